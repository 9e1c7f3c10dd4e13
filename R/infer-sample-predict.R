# Predictions from the draws of the sampler.

#' Prepare to predict from draws
#' @param draws List of class `mlpcm_draws`. Its seed fixes the steps to a layer that lacks a node.
#' @param ndraws Any object. The user's argument.
#' @param call Environment of the function that the user called.
#' @return Function, as from `predictor()`.
#' @noRd
draw_predictor <- function(draws, ndraws, call) {
  fit <- as_fit(draws$fit)
  values <- t(draw_matrix(draws, check_number(ndraws, 1, whole = TRUE, call = call)))
  layout <- draw_layout(fit)
  parts <- lapply(layout, function(rows) values[rows, , drop = FALSE])
  map <- coefficient_map(fit)
  standard <- backsolve(map$matrix, matrix(parts$coefficients, length(map$shift)) - map$shift)
  values[layout$coefficients, ] <- standard
  parts$factors <- values[sort(c(layout$coefficients, layout$effects)), , drop = FALSE]
  law_logs <- t(as_law_logs(fit, t(parts$law), parts$coefficients[1, ]))
  law <- stats::setNames(asplit(parts$law, 1), law_names(fit))
  across_layers(function(target) {
    reach <- reach_layer(fit, target)
    single <- single_fit(fit, seq_along(fit$data$nodes), fit$data$edges[0, ], list(), reach$layer)
    problem <- core_problem(single)
    own <- with_seed(draws$seed, draws_in_layer(fit, parts, reach))
    function(dyads, type, interval = NULL) {
      regressors <- changed_regressors(single, dyads)
      changes <- regressors$new - regressors$old
      changes[, 1] <- changes[, 1] -
        regressors$new^2 %*% c(0, factor_drift(fit, reach)[reach$is_slope] / 2)
      core_predict_draws(
        problem, own$position, own$dispersion, own$factors, law_logs, dyads, changes, type,
        interval_request(fit, interval, law, ncol(values))
      )
    }
  })
}

#' Take draws to one layer or time
#' @inheritParams reach_layer
#' @param parts List of matrices with a column a draw, as `draw_layout()` names them, and `factors`.
#' @param reach List from `reach_layer()`.
#' @return List `position, dispersion, factors` of such matrices. It uses R's random stream.
#' @noRd
draws_in_layer <- function(fit, parts, reach) {
  links <- `rownames<-`(parts$links, link_priors(fit)$name)
  count <- ncol(links)
  step_deviations <- function(walk, gaps) {
    part <- function(name) {
      row <- paste0(walk, "_", name)
      usual <- walk_estimates(fit, walk)[[name]]^if (name == "rate") 1 else 0.5
      matrix(
        if (row %in% rownames(links)) links[row, ] else usual, length(gaps), count, byrow = TRUE
      )
    }
    has_jumped <- stats::runif(length(gaps) * count) < -expm1(-gaps * part("rate"))
    sqrt(gaps * part("step")^2 + has_jumped * part("jump")^2)
  }
  scatter <- function(means, deviations) means + deviations * stats::rnorm(length(means))
  by_axis <- rep(seq_along(reach$places), each = fit$d)
  position <- parts$position[(reach$places[by_axis] - 1) * fit$d + seq_len(fit$d), , drop = FALSE]
  if (drifts(fit)) {
    position <- scatter(position, step_deviations("position", reach$gap)[by_axis, , drop = FALSE])
  }
  if (shares_map(fit)) position <- sweep(position, 2, links[reach$layer, ], `*`)
  deviations <- matrix(sqrt(factor_drift(fit, reach)), length(reach$factors), count)
  for (kind in effect_kinds(fit)) {
    deviations[reach$kinds == kind, ] <-
      step_deviations(kind, reach$factor_gaps[reach$kinds == kind])
  }
  slots <- if (fit$model == "mlpcm") dispersion_slots(fit)[reach$cells]
  list(
    position = position,
    dispersion = parts$dispersion[slots, , drop = FALSE],
    factors = scatter(parts$factors[reach$factors, , drop = FALSE], deviations) -
      level_correction(reach, deviations^2)
  )
}
