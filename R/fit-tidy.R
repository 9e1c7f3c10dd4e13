#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' Coefficients and tidy tables of a fit
#'
#' @param x,object A fit from [mlpcm()] or [lpcm()].
#' @param ... For `tidy()`, must be empty: give the later arguments by name. Otherwise not used.
#' @param conf.int Flag: compute calibrated intervals? `NA` does so if the fit has converged and
#'   they take a few seconds at most, which is up to about 700 nodes.
#' @param conf.level Number between 0 and 1: the probability that an interval is to hold.
#' @return
#' * `coef()`: a named numeric vector of the intercept and the coefficients of any covariates, on
#'   the scale of the log rate and in the covariates' own units.
#' * `tidy()`: the same as a data frame `term, estimate, std.error, bias, conf.low, conf.high`. The
#'   last four are from [confint()][confint.mlpcm_fit], and `NA` if no intervals were computed.
#'   Each interval is centred on `estimate - bias`, and under the marginal method `bias` is 0.
#' * `glance()`: a data frame with one row: `model, family, nodes, edges, nobs, d, K, occupied,
#'   elbo, evidence, picl, iterations, converged, size, background`. The last two are `NA` in a
#'   model that lacks them.
#' * `nobs()`: the number of observed dyads in the likelihood.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' coef(fit)
#' tidy(fit)
#' glance(fit)
#' nobs(fit)
#' @export
tidy.mlpcm_fit <- function(x, ..., conf.int = NA, conf.level = 0.95) { # nolint: object_name_linter.
  check_no_dots(...)
  fit <- as_fit(x)
  tails <- check_level(conf.level, "conf.level", environment())
  estimates <- stats::coef(fit)
  table <- data.frame(term = names(estimates), estimate = unname(estimates))
  columns <- c(std.error = "deviation", bias = "bias", conf.low = "lower", conf.high = "upper")
  table[names(columns)] <- NA_real_
  if (if (identical(conf.int, NA)) has_quick_intervals(fit) else check_flag(conf.int)) {
    selection <- select_terms(fit, NULL, NULL, environment())
    table[names(columns)] <- calibrated_intervals(fit, selection, tails)[columns]
  }
  table
}

#' Are the intervals of the coefficients worth computing unasked?
#' @param fit List of class `mlpcm_fit`.
#' @return Flag.
#' @noRd
has_quick_intervals <- function(fit) {
  solves <- length(free_covariates(fit)) + 2
  fit$converged && solves * length(fit$data$nodes)^2 <= 1e6
}

#' @rdname tidy.mlpcm_fit
#' @export
coef.mlpcm_fit <- function(object, ...) {
  fit <- as_fit(object)
  map <- coefficient_map(fit)
  (map$matrix %*% current(fit)$parameters$factor_mean[seq_along(map$shift)])[, 1] + map$shift
}

#' @rdname tidy.mlpcm_fit
#' @export
glance.mlpcm_fit <- function(x, ...) {
  fit <- as_fit(x)
  grid <- model_grid(fit)
  law <- law_estimates(fit)
  data.frame(
    model = fit$model, family = fit$family,
    nodes = length(fit$data$nodes), edges = sum(!is.na(fit$data$edges$weight)),
    nobs = stats::nobs(fit), d = fit$d, K = fit$K, occupied = grid$occupied[grid$selected],
    elbo = elbo(fit), evidence = grid$evidence[grid$selected], picl = picl(fit),
    iterations = length(current(fit)$trace) - 1L, converged = fit$converged,
    size = law$size %||% NA_real_, background = law$background %||% NA_real_
  )
}

#' @rdname tidy.mlpcm_fit
#' @importFrom stats nobs
#' @export
nobs.mlpcm_fit <- function(object, ...) {
  fit <- as_fit(object)
  size <- length(fit$data$nodes)
  unobserved <- sum(is.na(fit$data$edges$weight)) * if (fit$data$directed) 1 else 2
  (size * (size - 1) - unobserved) / if (treats_as_directed(fit)) 1 else 2
}

#' The nodes of a fit, with their results
#'
#' @param x A fit from [mlpcm()] or [lpcm()].
#' @param ... Not used.
#' @return `augment()` gives a data frame with a row a node: its `name`, its most probable `cluster`
#'   and that cluster's `probability`, the coordinates `x1` to `xd`, the overt `dispersion`, any
#'   `sender_effect`, `receiver_effect` or (if undirected) `node_effect`, and then the vertex
#'   attributes. An attribute that has the name of a result gets a suffix, as in `cluster.1`.
#'
#'   [igraph::as.igraph()] gives the network, with those columns as its vertex attributes.
#' @examples
#' network <- count_network(bay_bikes, nodes = bay_stations, weight = "trips")
#' fit <- mlpcm(network, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' head(augment(fit))
#' igraph::as.igraph(fit)
#' @export
augment.mlpcm_fit <- function(x, ...) {
  fit <- as_fit(x)
  labels <- unname(cluster_labels(fit))
  columns <- c(
    list(
      name = fit$data$nodes, cluster = labels,
      probability = cluster_probabilities(fit)[cbind(seq_along(labels), labels)]
    ),
    as.data.frame(`rownames<-`(latent_positions(fit), NULL)),
    list(dispersion = unname(overt_dispersion(fit))),
    node_effects(fit),
    fit$data$node_attributes
  )
  list2DF(stats::setNames(columns, make.unique(names(columns))))
}

#' @rdname augment.mlpcm_fit
#' @importFrom igraph as.igraph
#' @export
as.igraph.mlpcm_fit <- function(x, ...) {
  data <- as_fit(x)$data
  data$node_attributes <- as.list(augment(x))[-1]
  data_graph(data)
}
