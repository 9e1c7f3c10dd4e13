#' Read the draws of the sampler
#'
#' @param x,object The result of [sample_posterior()].
#' @param ... Must be empty: give the later arguments by name.
#' @inheritParams confint.mlpcm_fit
#' @inheritParams predict.mlpcm_fit
#' @inheritParams tidy.mlpcm_fit
#' @inheritParams print.mlpcm_fit
#' @param type String. For `predict()` and `residuals()`, as for a fit. For `plot()`: `"latent"`
#'   draws a cloud of positions for each node, in the first two dimensions, and `"trace"` the chains
#'   of the intercept and the five other variables with the highest R-hat.
#' @param ndraws Whole number: the most draws to use. They are evenly spaced.
#' @return
#' * `summary()`: a data frame with a row a variable: `variable, mean, sd`, the central interval
#'   `lower, upper`, and `rhat, ess_bulk, ess_tail`.
#' * `confint()`: central intervals, in the same form as [for a fit][confint.mlpcm_fit]. The
#'   `estimate` is the posterior median.
#' * `coef()` and `vcov()`: the posterior medians of the coefficients, and their covariance matrix.
#' * `tidy()`: a data frame `term, estimate, std.error, conf.low, conf.high` of the coefficients,
#'   with their posterior medians and standard deviations.
#' * `predict()`: the posterior predictive, in the same form as for a fit.
#' * `fitted()`: the posterior mean of each dyad's expected count, in the same form as [for a
#'   fit][fitted.mlpcm_fit]. The overt positions are integrated out, where those of a fit are drawn
#'   towards the data. `residuals()` gives the observed counts less these.
#' * `plot()`: a ggplot.
#' @seealso [as.data.frame.mlpcm_draws()] to hand the draws to the posterior package.
#' @examplesIf requireNamespace("posterior", quietly = TRUE)
#' truth <- simulate_lpcm(12, matrix(0), tau = 2, beta = 2, seed = 1)
#' draws <- sample_posterior(lpcm(truth$network, K = 1, d = 1, seed = 1), seed = 1)
#' head(summary(draws))
#' confint(draws, "distance", nodes = 1:3)
#' predict(draws, data.frame(from = 1, to = 2:3), interval = "prediction")
#' plot(draws)
#' @export
summary.mlpcm_draws <- function(object, ..., level = 0.95) {
  check_no_dots(...)
  tails <- check_level(level, "level", environment())
  values <- draw_matrix(object)
  checks <- object$diagnostics
  table <- data.frame(
    variable = checks$variable, mean = colMeans(values), sd = apply(values, 2, stats::sd),
    central_intervals(values, tails)[c("lower", "upper")], checks[c("rhat", "ess_bulk")],
    ess_tail = by_variable(object$draws, posterior::ess_tail)
  )
  first <- draw_layout(as_fit(object$fit))$coefficients
  `rownames<-`(table[union(first, seq_len(nrow(table))), ], NULL)
}

#' @rdname summary.mlpcm_draws
#' @export
coef.mlpcm_draws <- function(object, ...) {
  warn_unused_dots(..., .usual = "complete")
  apply(coefficient_draws(object), 2, stats::median)
}

#' @rdname summary.mlpcm_draws
#' @export
vcov.mlpcm_draws <- function(object, ...) {
  check_no_dots(...)
  stats::cov(coefficient_draws(object))
}

#' @rdname summary.mlpcm_draws
#' @export
confint.mlpcm_draws <- function(object, parm = NULL, level = 0.95, ..., nodes = NULL,
                                dyads = NULL, layer = NULL) {
  check_no_dots(...)
  fit <- as_fit(object$fit)
  tails <- check_level(level, "level", environment())
  selection <- check_selection(fit, parm, nodes, dyads, layer, environment())
  values <- draw_matrix(object)
  layout <- draw_layout(fit)
  places <- matrix(layout$position, ncol = fit$d, byrow = TRUE)
  intervals <- if (selection$kind == "distance") {
    # A few dyads at a time, to spare memory
    rows <- seq_along(selection$dyads$from)
    do.call(rbind, lapply(c(list(integer()), unname(split(rows, rows %/% 500))), function(chunk) {
      squares <- lapply(seq_len(fit$d), function(axis) {
        at <- function(end) values[, places[selection$dyads[[end]][chunk], axis], drop = FALSE]
        (at("from") - at("to"))^2
      })
      central_intervals(sqrt(Reduce(`+`, squares)), tails)
    }))
  } else {
    columns <- switch(selection$kind,
      coefficients = layout$coefficients[selection$terms],
      dispersion = layout$dispersion[dispersion_slots(fit)[selection$cells]],
      position = places[selection$places, ],
      effects = sort(c(layout$coefficients, layout$effects))[selection$factors],
      scale = layout$links[selection$layers],
      layout$law[law_names(fit) == selection$kind]
    )
    central_intervals(values[, c(columns), drop = FALSE], tails)
  }
  interval_table(selection, intervals, tails)
}

#' @rdname summary.mlpcm_draws
#' @export
predict.mlpcm_draws <- function(object, newdata = NULL,
                                type = c("mean", "probability", "log_density", "conditional"), ...,
                                ndraws = 500, layer = NULL,
                                interval = c("none", "confidence", "prediction"),
                                level = 0.95) {
  check_no_dots(...)
  fit <- as_fit(object$fit)
  call <- environment()
  type <- check_choice(type, setdiff(PREDICTION_TYPES, "levels"))
  interval <- check_interval(interval, level, type, call)
  dyads <- check_newdata(newdata, fit, type, layer, call)
  predict_dyads(fit, dyads, type, draw_predictor(object, ndraws, call), interval, call)
}

#' @rdname summary.mlpcm_draws
#' @export
fitted.mlpcm_draws <- function(object, ..., ndraws = 500) {
  check_no_dots(...)
  fit <- as_fit(object$fit)
  forecast <- draw_predictor(object, ndraws, environment())
  shape <- by_layer_array(fit, empty_matrix, environment())
  shape + predict_dyads(fit, list(target = own_targets(fit)), "mean", forecast)
}

#' @rdname summary.mlpcm_draws
#' @export
residuals.mlpcm_draws <- function(object, type = c("response", "pearson"), ..., ndraws = 500) {
  check_no_dots(...)
  fit <- as_fit(object$fit)
  type <- check_choice(type, c("response", "pearson"))
  if (type == "pearson" && fit$model == "mlpcm") {
    abort_as("argument", c(
      "Pearson residuals need the overt positions, which the sampler integrates out.",
      i = "Use {.code residuals(draws$fit, \"pearson\")}."
    ), environment())
  }
  expected <- stats::fitted(object, ndraws = ndraws)
  law <- lapply(draw_layout(fit)$law, function(at) stats::median(draw_matrix(object)[, at]))
  variances <- family_of(fit)$variance(expected, stats::setNames(law, law_names(fit)))
  errors <- by_layer_array(fit, observed_matrix, environment()) - expected
  if (type == "response") errors else pearson_residuals(errors, variances)
}

#' @rdname summary.mlpcm_draws
#' @export
nobs.mlpcm_draws <- function(object, ...) {
  stats::nobs(object$fit, ...)
}

#' Pool the chains
#' @param draws List of class `mlpcm_draws`.
#' @param most Number. How many draws to keep at most, evenly spaced.
#' @return Matrix with a row a draw and a column a variable.
#' @noRd
draw_matrix <- function(draws, most = Inf) {
  values <- matrix(draws$draws, ncol = dim(draws$draws)[3])
  values[even_sample(nrow(values), most), , drop = FALSE]
}

#' Pool the draws of the coefficients
#' @inheritParams draw_matrix
#' @return Matrix with a row a draw and a named column a coefficient.
#' @noRd
coefficient_draws <- function(draws) {
  values <- draw_matrix(draws)[, draw_layout(as_fit(draws$fit))$coefficients, drop = FALSE]
  `colnames<-`(values, names(stats::coef(draws$fit)))
}

#' Summarise draws by their quantiles
#' @param values Matrix with a row a draw.
#' @param tails Two numbers from `check_level()`.
#' @return Data frame `estimate, lower, upper` with a row for each column of `values`.
#' @noRd
central_intervals <- function(values, tails) {
  quantiles <- vapply(seq_len(ncol(values)), function(column) {
    stats::quantile(values[, column], c(0.5, tails), names = FALSE)
  }, numeric(3))
  data.frame(estimate = quantiles[1, ], lower = quantiles[2, ], upper = quantiles[3, ])
}
