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
#'   directed, unless the fit is by [lpcm()] to an undirected graph. They have the fit's layers and
#'   sides.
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
  map_simulations(on_marginal_bound(fit), nsim, seed, data_graph, environment())
}

#' Simulate from a fit, and keep something of each network
#' @param fit List of class `mlpcm_fit`, from `on_marginal_bound()`.
#' @param nsim,seed Integers.
#' @param keep Function of a list like that from `build_network()`.
#' @param call Environment of the function that the user called.
#' @return List of the values of `keep`.
#' @noRd
map_simulations <- function(fit, nsim, seed, keep, call) {
  data <- replace(fit$data, c("directed", "edge_attributes"), list(treats_as_directed(fit), list()))
  problems <- lapply(layer_fits(fit), edgeless_problem)
  slices <- layer_slices(fit)
  scales <- layer_scales(fit)
  draw_parameters <- parameter_sampler(fit)
  draw_layer <- function(layer, values, nodes) {
    at <- slices[[layer]]
    drawn <- draw_edges(problems[[layer]], list(
      positions = scales[layer] * values$positions[at$places, , drop = FALSE],
      dispersions = values$dispersions[at$cells], factors = values$factors[at$factors],
      law_logs = values$law_logs
    ), FALSE, call)
    list(
      from = nodes[drawn$from], to = nodes[drawn$to], weight = drawn$weight,
      layer = rep(layer, length(drawn$from))
    )
  }
  with_seed(seed, lapply(seq_len(nsim), function(again) {
    layers <- Map(draw_layer, seq_along(slices), list(draw_parameters()), layer_members(fit))
    keep(replace(data, "edges", list(as_stored(sort_dyads(do.call(Map, c(c, layers))), data))))
  }))
}

#' Prepare to draw from the variational posterior
#' @inheritParams map_simulations
#' @return Function that uses R's random stream, and gives a list like `values` of `draw_edges()`.
#' @noRd
parameter_sampler <- function(fit) {
  parameters <- current(fit)$parameters
  walks <- c(list(position = position_steps(fit)), effect_pools(fit))
  posteriors <- step_posteriors(fit)
  # Noise is correlated along each walk, a round of steps at a time.
  rounds <- lapply(walks, function(steps) {
    depth <- integer(max(steps$from, steps$to, 0))
    for (at in seq_along(steps$to)) depth[steps$to[at]] <- depth[steps$from[at]] + 1L
    split(seq_along(steps$to), depth[steps$to])
  })
  scatter <- function(means, variances, kinds) {
    noise <- matrix(stats::rnorm(length(means)), length(variances), NCOL(means))
    for (kind in kinds) {
      steps <- walks[[kind]]
      for (at in rounds[[kind]]) {
        correlation <- posteriors[[kind]]$correlation[at]
        noise[steps$to[at], ] <- correlation * noise[steps$from[at], ] +
          sqrt(pmax(1 - correlation^2, 0)) * noise[steps$to[at], ]
      }
    }
    means + sqrt(variances) * c(noise)
  }
  size <- length(model_cells(fit)$node)
  firsts <- match(dispersion_slots(fit), dispersion_slots(fit))
  function() {
    has_overt <- length(parameters$a) > 0
    precisions <- if (has_overt) stats::rgamma(size, parameters$a, parameters$b) else rep(Inf, size)
    precisions <- precisions[firsts]
    list(
      positions = scatter(parameters$U, parameters$sigma2, "position"),
      # Under a vague prior a precision can round to 0.
      dispersions = 1 / pmax(precisions, 1e-100),
      factors = scatter(parameters$factor_mean, parameters$factor_var, effect_kinds(fit)),
      law_logs = parameters$law_logs
    )
  }
}

#' List the edges of a simulated network at the dyads that were observed
#' @param drawn List like that from `build_network()`, with the nodes of `fit`.
#' @param fit List of class `mlpcm_fit`.
#' @return Data frame `from, to, weight, layer`, with an undirected edge listed both ways.
#' @noRd
edges_where_observed <- function(drawn, fit) {
  edges <- list2DF(core_edges(list(data = drawn, family = fit$family)))
  fit$data$edges <- fit$data$edges[is.na(fit$data$edges$weight), ]
  size <- length(fit$data$nodes)
  edges[!dyad_keys(edges, size) %in% dyad_keys(core_edges(fit), size), ]
}
