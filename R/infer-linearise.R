# The quantities of a selection, as R/infer-quantities.R describes it, to first order.

#' Express a selection in the core's parameters
#' @inheritParams check_selection
#' @param selection A selection.
#' @return A set of quantities, as R/infer-response.R describes, with their `estimate`. Dispersions,
#'   scales and positive parameters of the law are on the log scale.
#' @noRd
linearise <- function(fit, selection) {
  layout <- flat_layout(fit)
  parameters <- current(fit)$parameters
  cells <- selection$cells
  places <- selection$places
  plain <- function(estimate, ...) c(plain_quantities(...), list(estimate = unname(c(estimate))))
  switch(selection$kind,
    coefficients = {
      ids <- coefficient_rows(fit)$id[selection$terms]
      weight <- unname(coefficient_map(fit)$matrix[as.integer(ids), , drop = FALSE])
      factors <- term_factors(fit)[selection$terms - ids + c(col(weight))]
      index <- matrix(layout$factor_mean[factors], nrow(weight))
      index[is.na(ids), ] <- layout$law_logs[match("reciprocity", law_names(fit))]
      weight[is.na(ids), ] <- 1 / ncol(weight)
      list(
        index = index, weight = weight,
        estimate = unname(coefficient_estimates(fit)[selection$terms])
      )
    },
    dispersion = plain(
      log(cell_dispersions(fit)[cells]),
      layout$log_overt_precision[dispersion_slots(fit)[cells]], -1
    ),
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
    background = {
      intercept <- linearise(fit, list(kind = "coefficients", terms = 1))
      list(
        index = cbind(intercept$index, layout$law_logs[law_names(fit) == "background"]),
        weight = cbind(intercept$weight, 1), estimate = law_estimates(fit)$background
      )
    },
    distance = {
      at <- function(values, end) values[selection$dyads[[end]], , drop = FALSE]
      apart <- at(parameters$U, "from") - at(parameters$U, "to")
      distance <- sqrt(rowSums(apart^2))
      direction <- directions(apart, distance)
      list(
        index = cbind(at(layout$position, "from"), at(layout$position, "to")),
        weight = cbind(direction, -direction), estimate = distance
      )
    },
    {
      at <- match(selection$kind, law_names(fit))
      plain(parameters$law_logs[at], layout$law_logs[at])
    }
  )
}

#' Scale steps to the length 1
#' @param steps Matrix with a row a step.
#' @param lengths Numeric vector. Their lengths.
#' @return Matrix like `steps`. Between nodes that coincide, any direction is as good as another.
#' @noRd
directions <- function(steps, lengths) {
  replace(steps / lengths, lengths == 0, 1 / sqrt(ncol(steps)))
}
