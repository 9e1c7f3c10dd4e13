# The intervals of predict(). The core takes them from draws, whose random numbers are made here.

INTERVAL_KINDS <- c("none", "confidence", "prediction")
MOST_INTERVAL_DYADS <- 1e6

#' Check which interval is wanted
#' @inheritParams predict.mlpcm_fit
#' @inheritParams check_newdata
#' @param has_weights Flag. Has the family two parts?
#' @return `NULL` for none, or a list of the flag `is_prediction`, the `tails` and `jump_variance`.
#' @noRd
check_interval <- function(interval, level, type, call, has_weights = FALSE) {
  interval <- check_choice(interval, INTERVAL_KINDS, call = call)
  tails <- check_level(level, "level", call)
  if (interval == "none") {
    return(NULL)
  }
  types <- c("mean", if (interval == "confidence") "probability", if (has_weights) "conditional")
  if (!type %in% types) {
    abort_as("argument", c(
      "There is no {interval} interval for {.code type = \"{type}\"}.",
      i = "A prediction interval is for a count, so it takes {.code type = \"mean\"}. A confidence
           interval is for the mean or the probability. A family in two parts has both
           given a tie, too."
    ), call)
  }
  list(is_prediction = interval == "prediction", tails = tails, jump_variance = 0)
}

#' Describe an interval to the core
#' @inheritParams check_newdata
#' @param interval List from `check_interval()`, or `NULL`.
#' @param values Named list of the law's parameters: the fit's, or a vector of the sampler's draws.
#' @param draws Integer. How many draws the sampler has given, if any.
#' @return List, which is empty for no interval. Its matrices `luck` and `factors` have a row a
#'   draw, and as columns the fields of `Luck` in src/law/interval.h and of `FactorDraw`.
#' @noRd
interval_request <- function(fit, interval, values, draws = NULL) {
  if (is.null(interval)) {
    return(list())
  }
  # So many that about 50 lie beyond each end
  count <- min(max(round(50 / interval$tails[1]), 2000), 50000)
  if (!is.null(draws)) count <- if (interval$is_prediction) max(count, draws) else draws
  # Each column has one value in each of `count` equal strata.
  levels <- with_seed(
    1L, (vapply(1:9, function(at) sample.int(count), integer(count)) - 0.5) / count
  )
  dim(levels) <- c(count, 9)
  scatter <- function(along, across) {
    cbind(stats::qnorm(along), stats::qchisq(across, max(fit$d - 1, 0)))
  }
  luck <- cbind(
    scatter(levels[, 1], levels[, 2]), family_of(fit)$gain(levels[, 3], values), levels[, 4],
    stats::qnorm(levels[, 4])
  )
  c(interval, list(
    draws = count, luck = luck[seq_len(count * interval$is_prediction), , drop = FALSE],
    factors = cbind(
      stats::qnorm(levels[, 5:6, drop = FALSE]), scatter(levels[, 7], levels[, 8]), levels[, 9]
    )
  ))
}

#' Predict dyads with their intervals
#' @inheritParams predict_dyads
#' @inheritParams interval_request
#' @inheritParams check_newdata
#' @return Data frame `estimate, lower, upper`. If no dyads were listed, their names come first.
#' @noRd
predict_intervals <- function(fit, dyads, type, forecast, interval, call) {
  labels <- NULL
  if (is.null(dyads$from)) {
    targets <- dyads$target
    sides <- matrix_sides(fit)
    if (prod(lengths(sides), length(targets)) > MOST_INTERVAL_DYADS) {
      abort_as("size", c(
        "Intervals for all dyads have a limit of {with_commas(MOST_INTERVAL_DYADS)} dyads.",
        i = "List those that you want in {.arg newdata}."
      ), call)
    }
    pairs <- sort_dyads(dyads_into(sides[[2]], senders = sides[[1]]))
    dyads <- lapply(pairs[c("from", "to")], rep, length(targets))
    labels <- lapply(dyads, function(ends) fit$data$nodes[ends])
    dyads$weight <- numeric(length(dyads$from))
    dyads$target <- rep(targets, each = length(pairs$from))
    if (length(targets) > 1) labels$layer <- layer_names(fit, dyads$target)
  }
  ends <- matrix(forecast(dyads, type, interval), ncol = 2)
  list2DF(c(labels, list(estimate = forecast(dyads, type), lower = ends[, 1], upper = ends[, 2])))
}
