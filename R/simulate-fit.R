#' Simulate networks from a fit
#'
#' Draws new overt positions and counts for every dyad, observed or not, at the fitted positions,
#' dispersions, effects and coefficients. The intercept is moved so that the expected total is the
#' one that was observed. That is a small move if the model suits the network; [check_fit()] reports
#' a large one.
#'
#' @param object A fit from [mlpcm()] or [lpcm()].
#' @param nsim Whole number of networks.
#' @param seed Whole number that makes the draw repeatable and leaves R's random stream as it was,
#'   or `NULL` to use that stream.
#' @param ... Must be empty.
#' @return A list of `nsim` igraph graphs with the fit's nodes, as from [count_network()]. They are
#'   directed, unless the fit is by [lpcm()] to an undirected graph.
#' @seealso [check_fit()] to compare them with the observed network.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' simulate(fit, seed = 1)[[1]]
#' @importFrom stats simulate
#' @export
simulate.mlpcm_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  fit <- as_fit(object)
  nsim <- check_number(nsim, 1, 1e6, whole = TRUE)
  seed <- check_seed(seed)
  call <- environment()
  map_simulations(fit, levelled_factors(fit, call), nsim, seed, identity, call)
}

#' Simulate from a fit, and keep something of each network
#' @param fit List of class `mlpcm_fit`.
#' @param factors Numeric vector, laid out as the core's `factor_mean`.
#' @param nsim,seed Integers.
#' @param keep Function of an igraph graph.
#' @param call Environment of the function that the user called.
#' @return List of the values of `keep`.
#' @noRd
map_simulations <- function(fit, factors, nsim, seed, keep, call) {
  with_seed(seed, lapply(seq_len(nsim), function(again) keep(draw_from_fit(fit, factors, call))))
}

#' Draw one network at a fit's positions and dispersions
#' @inheritParams map_simulations
#' @return An igraph graph. It uses R's random stream.
#' @noRd
draw_from_fit <- function(fit, factors, call) {
  dispersions <- unname(overt_dispersion(fit))
  draw_network(fit, current(fit)$parameters$U, dispersions, factors, FALSE, call)$network
}

#' Set the intercept so that simulations have the observed total
#'
#' The expected total is taken from trial networks, which unlike a sum over dyads is near-linear.
#' @inheritParams map_simulations
#' @return Numeric vector, laid out as the core's `factor_mean`.
#' @noRd
levelled_factors <- function(fit, call) {
  parameters <- current(fit)$parameters
  factors <- parameters$factor_mean
  effects <- unlist(effect_factors(fit))
  # The fit matched each node's total with the mean of exp(effect), not with exp of the mean.
  factors[effects] <- factors[effects] + parameters$factor_var[effects] / 2
  weights <- core_edges(fit)$weight
  trials <- min(max(2e5 %/% length(weights), 2), 30)
  # Ties grow more slowly than rates, so one correction does not reach them.
  with_seed(1L, for (round in seq_len(if (fit$family == "binary") 3 else 1)) {
    totals <- vapply(seq_len(trials), function(again) {
      sum(edges_where_observed(draw_from_fit(fit, factors, call), fit)$weight)
    }, 0)
    factors[1] <- factors[1] + log(trials * sum(weights, na.rm = TRUE) / max(sum(totals), 1))
  })
  factors
}

#' List the edges of a simulated network at the dyads that were observed
#' @param network An igraph graph with the nodes of `fit`.
#' @inheritParams map_simulations
#' @return Data frame `from, to, weight`, with an undirected edge listed both ways.
#' @noRd
edges_where_observed <- function(network, fit) {
  ends <- igraph::as_edgelist(network, names = FALSE)
  drawn <- list(
    edges = list(from = ends[, 1], to = ends[, 2], weight = as.double(igraph::E(network)$weight)),
    directed = igraph::is_directed(network)
  )
  edges <- list2DF(core_edges(list(data = drawn, family = fit$family)))
  fit$data$edges <- fit$data$edges[is.na(fit$data$edges$weight), ]
  hidden <- core_edges(fit)
  size <- length(fit$data$nodes)
  edges[!dyad_cells(edges, size) %in% dyad_cells(hidden, size), ]
}
