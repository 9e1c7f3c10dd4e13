#' Simulate a network from the model
#'
#' Draws each node's cluster and covert position, then the overt positions and the counts.
#' [mlpcm_glossary] states the model.
#'
#' @param n Whole number of nodes, at least 2.
#' @param mu K x d matrix of cluster centres. A vector gives the centres in one dimension.
#' @param tau Positive numbers: the precision of the covert positions, one for all clusters or one
#'   for each.
#' @param gamma Positive numbers: the precision of the overt positions, one for all nodes or one
#'   for each.
#' @param beta Number: the intercept.
#' @param ... Must be empty: give the later arguments by name.
#' @param clusters Whole numbers from 1 to K: the cluster of each node. `NULL` draws them.
#' @param proportions K numbers in proportion to which the clusters are drawn. `NULL` makes them
#'   equal.
#' @param seed Whole number that makes the draw repeatable and leaves R's random stream as it was,
#'   or `NULL` to use that stream.
#' @param overt Flag: return the overt positions too? They are available up to 5,000 nodes. Above
#'   500, asking for them changes which network a seed gives.
#' @param sender_effects,receiver_effects Numeric vectors with a value a node, which add to the log
#'   rate, or `NULL`. In an undirected network, each counts at both ends of a pair.
#' @param nodes Data frame with a row a node: their vertex attributes and, in a column `name`, their
#'   names. Without that they are named by number.
#' @param covariates As in [mlpcm()].
#' @param coefficients Numeric vector with a value for each covariate that is no offset, in their
#'   order or named as in [coef()].
#' @param family String, as in [mlpcm()]. `"binary"` turns each positive count into 1.
#' @param size Positive number: the size of the negative binomial family, which needs one.
#' @param background Number: the log of a rate that does not fall with distance, or `NULL` for none.
#' @param amount Named list, for the second part of the families `"amount"` and `"ordinal"`; see
#'   [mlpcm_families]. It may have the intercept `beta` (0), `coefficients` (those of the first
#'   part), the slope `closeness` (1), and `activity` (1), by which a node's effects on ties are
#'   multiplied to give those on weights. Amounts have a `shape` (1), a `shape_slope` (0) and a
#'   `top_slope` (1). Ratings have the possible `ratings` (`1:5`), and widths such as `width_2`.
#' @param reciprocity Number: the log odds that a tie prompts its return, or `NULL` for none.
#' @param directed Flag. `FALSE` draws one count for each pair.
#' @return A list of the `network` (an igraph graph, as from [count_network()]), the N x d matrix of
#'   covert `positions`, the integer vector of `clusters`, and the parameters `mu`, `tau`, `gamma`
#'   and `beta`, with any effects, coefficients, size and background. `overt` is a data frame
#'   `sender, receiver, x1` to `xd`, if asked for.
#' @seealso [assess_recovery()] to compare a fit with the result.
#' @examples
#' # The first simulation study of Lu and Rastelli
#' centres <- 1.25 * rbind(c(1, 1), c(1, -1), c(-1, -1), c(-1, 1))
#' truth <- simulate_mlpcm(
#'   100, centres,
#'   tau = c(8, 6, 4, 2), gamma = 10, beta = 1, clusters = rep(1:4, each = 25), seed = 1
#' )
#' truth$network
#'
#' simulate_lpcm(30, centres, tau = 4, beta = 1, directed = FALSE, seed = 1)$network
#' @export
simulate_mlpcm <- function(n, mu, tau, gamma, beta, ..., clusters = NULL, proportions = NULL,
                           seed = NULL, overt = FALSE, sender_effects = NULL,
                           receiver_effects = NULL, nodes = NULL, covariates = NULL,
                           coefficients = NULL,
                           family = c("poisson", "binary", "negbin", "amount", "ordinal"),
                           size = NULL, background = NULL, amount = NULL, reciprocity = NULL) {
  check_no_dots(...)
  simulate_model("mlpcm", environment())
}

#' @rdname simulate_mlpcm
#' @export
simulate_lpcm <- function(n, mu, tau, beta, ..., clusters = NULL, proportions = NULL, seed = NULL,
                          sender_effects = NULL, receiver_effects = NULL, nodes = NULL,
                          covariates = NULL, coefficients = NULL,
                          family = c("poisson", "binary", "negbin", "amount", "ordinal"),
                          size = NULL, background = NULL, directed = TRUE, amount = NULL,
                          reciprocity = NULL) {
  check_no_dots(...)
  simulate_model("lpcm", environment())
}

#' Simulate on behalf of either simulator
#' @param model String: `"mlpcm"` or `"lpcm"`.
#' @param call Environment of the simulator, which holds its arguments.
#' @return List, as `simulate_mlpcm()` describes.
#' @noRd
simulate_model <- function(model, call) {
  for (arg in c("n", "mu", "tau", if (model == "mlpcm") "gamma", "beta")) {
    if (eval(bquote(missing(.(as.name(arg)))), call)) {
      abort_as("argument", "{.arg {arg}} is missing, and has no default.", call)
    }
  }
  design <- simulation_design(model, call)
  truth <- simulation_truth(design, call)
  nodes <- design$data$nodes
  keep_overt <- check_flag(call$overt %||% FALSE, "overt", call)
  remedy <- "Use `overt = FALSE`."
  if (keep_overt) check_dense_size(length(nodes)^2, remedy, call)
  K <- nrow(truth$mu)
  clusters <- call$clusters
  if (!is.null(clusters)) {
    if (!is.null(call$proportions)) {
      abort_as("argument", "Give either {.arg clusters} or {.arg proportions}, not both.", call)
    }
    clusters <- check_numbers(clusters, 1, K, whole = TRUE, call = call)
    clusters <- align_to_nodes(clusters, nodes, "clusters", call)
  }
  shares <- check_numbers(call$proportions %||% rep(1, K), 0, arg = "proportions", call = call)
  if (length(shares) != K || sum(shares) == 0) {
    abort_argument(shares, sprintf("%d numbers that are not all 0", K), "proportions", call)
  }

  map <- coefficient_map(design)
  effects <- truth[sprintf("%s_effects", design$terms$effects)]
  if (!treats_as_directed(design)) effects <- Reduce(`+`, effects)
  part <- function(own, share) {
    c(backsolve(map$matrix, c(own$beta, own$coefficients) - map$shift), share * unlist(effects))
  }
  factors <- part(truth, 1)
  if (!is.null(truth$amount)) factors <- c(factors, part(truth$amount, truth$amount$activity))
  law <- as.double(c(truth, truth$amount)[law_names(design)])
  law_logs <- as_law_logs(design, matrix(law, 1), truth$beta)

  with_seed(check_seed(call$seed, call), {
    clusters <- stats::setNames(clusters %||% sample.int(K, length(nodes), TRUE, shares), nodes)
    noise <- matrix(stats::rnorm(length(nodes) * design$d), ncol = design$d)
    positions <- truth$mu[clusters, , drop = FALSE] + noise / sqrt(truth$tau[clusters])
    dimnames(positions) <- list(nodes, axis_names(design$d))
    drawn <- draw_edges(core_problem(design), list(
      positions = positions,
      dispersions = if (model == "mlpcm") 1 / truth$gamma else numeric(length(nodes)),
      factors = unname(factors), law_logs = c(law_logs)
    ), keep_overt, call)
  })
  data <- replace(design$data, "directed", treats_as_directed(design))
  data$edges <- list2DF(sort_dyads(drawn[c("from", "to", "weight")]))
  result <- c(list(network = data_graph(data), positions = positions, clusters = clusters), truth)
  if (keep_overt) {
    overt_of <- function(dyads) drawn$overt[dyad_cells(dyads, length(nodes)), , drop = FALSE]
    result$overt <-
      dyad_frame(design, seq_along(nodes), axis_names(design$d), remedy, call, overt_of)
  }
  result
}

#' Have the core draw the edges of a single network
#' @param problem List from `edgeless_problem()`.
#' @param values List of the N x d `positions`, the overt `dispersions`, and the `factors` and
#'   `law_logs` as the core lays them out.
#' @param keep_overt Flag.
#' @inheritParams simulate_model
#' @return List `from, to, weight, overt`. It uses R's random stream.
#' @noRd
draw_edges <- function(problem, values, keep_overt, call) {
  drawn <- core_simulate(
    problem, values$positions, values$dispersions, values$factors, values$law_logs, keep_overt
  )
  if (!all(is.finite(drawn$weight))) {
    abort_as("argument", c(
      "Some rates are too large to draw counts from.",
      i = "Lower the intercept, the effects or the coefficients."
    ), call)
  }
  drawn
}
