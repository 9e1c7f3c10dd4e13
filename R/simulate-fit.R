#' Simulate networks from a fit
#'
#' Each network is drawn from the posterior predictive distribution, the one that
#' [predict()][predict.mlpcm_fit] describes. The positions, dispersions, effects and coefficients
#' are drawn from their variational posterior, and then the overt positions and the counts of every
#' dyad, observed or not. Nothing is rescaled: if the totals are far from the observed one, the
#' model does not suit the network, and [check_fit()] says so.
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
  map_simulations(on_marginal_bound(fit), nsim, seed, identity, environment())
}

#' Simulate from a fit, and keep something of each network
#' @param fit List of class `mlpcm_fit`, from `on_marginal_bound()`.
#' @param nsim,seed Integers.
#' @param keep Function of an igraph graph.
#' @param call Environment of the function that the user called.
#' @return List of the values of `keep`.
#' @noRd
map_simulations <- function(fit, nsim, seed, keep, call) {
  with_seed(seed, lapply(seq_len(nsim), function(again) {
    keep(draw_network(fit, draw_parameters(current(fit)$parameters), FALSE, call)$network)
  }))
}

#' Draw from the variational posterior
#' @param parameters List, as the core gives it.
#' @return List for `draw_network()`. It uses R's random stream.
#' @noRd
draw_parameters <- function(parameters) {
  scatter <- function(means, variances) means + sqrt(variances) * stats::rnorm(length(means))
  size <- nrow(parameters$U)
  has_overt <- length(parameters$a) > 0
  precisions <- if (has_overt) stats::rgamma(size, parameters$a, parameters$b) else rep(Inf, size)
  list(
    positions = scatter(parameters$U, parameters$sigma2),
    # Under a vague prior a precision can round to 0.
    dispersions = 1 / pmax(precisions, 1e-100),
    factors = scatter(parameters$factor_mean, parameters$factor_var),
    law_logs = parameters$law_logs
  )
}

#' List the edges of a simulated network at the dyads that were observed
#' @param network An igraph graph with the nodes of `fit`.
#' @param fit List of class `mlpcm_fit`.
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
