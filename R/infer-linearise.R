# The quantities of a selection, as R/fit-quantities.R describes it, to first order.

#' Express a selection in the core's parameters
#' @inheritParams check_selection
#' @param selection A selection.
#' @return A set of quantities, as R/fit-response.R describes, with their `estimate`. Dispersions,
#'   scales and the size are on the log scale.
#' @noRd
linearise <- function(fit, selection) {
  layout <- flat_layout(fit)
  parameters <- current(fit)$parameters
  cells <- selection$cells
  places <- selection$places
  plain <- function(estimate, ...) c(plain_quantities(...), list(estimate = unname(c(estimate))))
  switch(selection$kind,
    coefficients = {
      ids <- term_table(fit)$id[selection$terms]
      weight <- unname(coefficient_map(fit)$matrix[ids, , drop = FALSE])
      factors <- term_factors(fit)[selection$terms - ids + c(col(weight))]
      list(
        index = matrix(layout$factor_mean[factors], nrow(weight)), weight = weight,
        estimate = unname(stats::coef(fit)[selection$terms])
      )
    },
    dispersion = plain(log(cell_dispersions(fit)[cells]), layout$log_overt_precision[cells], -1),
    position = plain(parameters$U[places, ], c(layout$position[places, ])),
    effects = plain(
      parameters$factor_mean[selection$factors], layout$factor_mean[selection$factors]
    ),
    scale = {
      count <- length(layer_members(fit))
      weight <- (diag(count) - 1 / count)[selection$layers, , drop = FALSE]
      list(
        index = matrix(layout$link_logs[c(col(weight))], nrow(weight)), weight = weight,
        estimate = log(layer_scales(fit))[selection$layers]
      )
    },
    size = plain(log(law_estimates(fit)$size), layout$law_logs[law_names(fit) == "size"]),
    background = {
      intercept <- linearise(fit, list(kind = "coefficients", terms = 1))
      list(
        index = cbind(intercept$index, layout$law_logs[law_names(fit) == "background"]),
        weight = cbind(intercept$weight, 1), estimate = law_estimates(fit)$background
      )
    },
    distance = linearise_distances(parameters$U, layout$position, selection$dyads)
  )
}

#' Express distances in the core's parameters
#' @param positions N x d matrix.
#' @param places N x d matrix. Where each coordinate lies among the parameters.
#' @param dyads List `from, to` of integer vectors.
#' @return A set of quantities, with their `estimate`.
#' @noRd
linearise_distances <- function(positions, places, dyads) {
  apart <- positions[dyads$from, , drop = FALSE] - positions[dyads$to, , drop = FALSE]
  distance <- sqrt(rowSums(apart^2))
  direction <- apart / distance
  # Between nodes that coincide, any direction is as good as another.
  direction[distance == 0, ] <- 1 / sqrt(ncol(positions))
  list(
    index = cbind(places[dyads$from, , drop = FALSE], places[dyads$to, , drop = FALSE]),
    weight = cbind(direction, -direction), estimate = distance
  )
}
