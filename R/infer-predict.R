#' Predict counts and ties
#'
#' Says what to expect of a new count between two nodes: its mean, the probability of a tie, or how
#' likely a given count is. A prediction allows for the overt position, and for the uncertainty in
#' the two nodes' positions and effects, the receiver's dispersion and the coefficients. A dyad that
#' was not observed is imputed in just this way. [fitted()][fitted.mlpcm_fit] differs in that it
#' uses each dyad's own count to locate the overt position.
#'
#' Nothing is rescaled to match the data. The means of a Poisson [lpcm()] fit add up to the observed
#' total, and those of any other model do so roughly if it suits the network. [check_fit()] says
#' when they do not. If predictions are too sure of themselves, fit `family = "amount"` or
#' `background = TRUE`. With reciprocity, a dyad is predicted given its reverse, where that was
#' observed.
#'
#' @section Other values of the covariates:
#' A column of `newdata` that is named after a covariate replaces its fitted values, which answers
#' "what if?". The nodes keep their positions and effects. Name the column as the term is named in
#' [formula()][update.mlpcm_fit] or [coef()]: `same(city)` takes 0 and 1, and `sender(city)` takes
#' cities. For a function of a matrix, such as `log(km)`, a column `km` will do. A message names the
#' columns that are not used.
#'
#' @section Intervals:
#' A *confidence* interval is for the dyad's mean count, or its probability of a tie. A *prediction*
#' interval is for a new count, so it is wider, its ends are whole numbers, and it holds at least
#' the stated share. Both come from 2,000 or more draws, which are the same in every call.
#'
#' The draws take the two nodes and the coefficients as independent of each other, as the
#' variational fit does, so in simulations a 95% confidence interval holds 89% to 95%.
#' [sample_posterior()] does without that. A mean count is skewed, so a tiny
#' one can lie above its own interval.
#'
#' @section Layers and forecasts:
#' With layers, `layer` or a column `layer` of `newdata` says which one is meant. A node that is
#' absent from it is predicted from the other layers. Where positions drift, it may also be a time
#' that was not observed, such as a later year, and with no layer named it is the period after the
#' last.
#'
#' Such a forecast starts each node from where it was last, and allows for its steps and jumps
#' since. The intercept, the coefficients and the effects grow uncertain, but in such a way that
#' they are expected to multiply a rate by as much as they last did. So no trend is extended, though
#' the total falls as the nodes wander apart. A warning says if the level of the counts has
#' changed too abruptly to forecast from.
#'
#' @param object A fit from [mlpcm()] or [lpcm()].
#' @param newdata Data frame with the node names `from` and `to` and, for the log density, a count
#'   `weight`. It may have covariates too. `NULL` takes all dyads of up to 5,000 nodes, with their
#'   observed counts.
#' @param type String: the `"mean"` count, the `"probability"` that it is at least 1, or the
#'   `"log_density"` of `weight`. Under the binary family the first two are the same, and any
#'   positive weight is a tie. `"conditional"` is the mean given a tie, and `"levels"` the
#'   probability of each rating, with a column or a last dimension for each.
#' @param ... Must be empty: give the later arguments by name.
#' @param layer For a fit with layers: the name of one or, where positions drift, another time.
#' @param interval String: which interval to add, if any.
#' @param level Number between 0 and 1: the probability that an interval is to hold.
#' @param widen Flag. It has no effect, and is accepted so that older code runs.
#' @return A numeric vector with a value for each row of `newdata` or, without it, an N x N matrix
#'   whose rows send and whose diagonal is 0. The log density of a missing count is `NA`. With
#'   two modes the matrix is the first side by the second. A shared map with no `layer` named gives
#'   an array with a matrix for each.
#'
#'   With an interval, a data frame `estimate, lower, upper` with a row a dyad. Without `newdata`,
#'   the columns `from`, `to` and any `layer` come first.
#' @seealso [cross_validate()] to score predictions.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' trips <- data.frame(from = "Market at 4th", to = c("Market at 10th", "Japantown"), weight = 300)
#' predict(fit, trips)
#' predict(fit, trips, type = "probability")
#' predict(fit, trips, type = "log_density")
#' predict(fit, trips, interval = "prediction", level = 0.8)
#' @importFrom stats predict
#' @export
predict.mlpcm_fit <- function(object, newdata = NULL,
                              type = c(
                                "mean", "probability", "log_density", "conditional", "levels"
                              ), ..., widen = TRUE, layer = NULL,
                              interval = c("none", "confidence", "prediction"), level = 0.95) {
  check_no_dots(...)
  fit <- as_fit(object)
  call <- environment()
  type <- check_choice(type, PREDICTION_TYPES)
  check_flag(widen)
  interval <- check_interval(interval, level, type, call, family_of(fit)$has_weights)
  dyads <- check_newdata(newdata, fit, type, layer, call)
  if (type == "levels") {
    return(predict_levels(fit, dyads, call))
  }
  predict_dyads(fit, dyads, type, predictor(fit), interval, call)
}

PREDICTION_TYPES <- c("mean", "probability", "log_density", "conditional", "levels")

#' Check the dyads to predict
#' @inheritParams predict.mlpcm_fit
#' @param fit List of class `mlpcm_fit`.
#' @param call Environment of the function that the user called.
#' @inheritParams new_covariates
#' @return List `from, to, weight` and any `new_covariates()`, which all dyads go without. It
#'   has a `target` from `layer_targets()` for each dyad, or for each matrix wanted.
#' @noRd
check_newdata <- function(newdata, fit, type, layer, call, is_kept = FALSE) {
  if (is.null(newdata)) {
    target <- check_targets(layer, NULL, fit, call)
    count <- prod(lengths(matrix_sides(fit)), length(target))
    check_dense_size(count, "List the dyads that you want in `newdata`.", call)
    return(list(target = target))
  }
  dyads <- across_sides(check_dyads(newdata, fit, "newdata", call), fit, call)
  dyads$target <- rep_len(check_targets(layer, newdata, fit, call), nrow(newdata))
  weight <- if (type == "log_density") newdata[["weight"]] else numeric(nrow(newdata))
  if (is.null(weight)) {
    abort_as("argument", c(
      "{.arg newdata} has no column {.field weight}.",
      i = "Add the counts whose log density you want."
    ), call)
  }
  if (is.logical(weight)) weight <- as.double(weight)
  if (is.factor(weight) && !is.null(fit$data$levels)) {
    weight <- replace(match(weight, fit$data$levels, 0) - 1, is.na(weight), NA)
  }
  check_new_weights(weight, fit, call)
  is_above <- weight > max(fit$data$edges$weight, na.rm = TRUE)
  if (!is.null(transform_note(fit)) && any(is_above, na.rm = TRUE)) {
    inform_as("transform", c(
      "{.code newdata$weight} is read as log2 counts, but exceeds all those of the fit.",
      i = "Transform raw weights first, with {.code floor(log2(weight + 1) + 0.5)}."
    ))
  }
  c(dyads, list(weight = as.double(weight)), new_covariates(newdata, fit, call, is_kept))
}

#' Refuse weights of the wrong kind, and warn of those that a fit rules out
#' @param weight Vector: the column of `newdata`.
#' @inheritParams check_newdata
#' @return `NULL`, invisibly.
#' @noRd
check_new_weights <- function(weight, fit, call) {
  family <- family_of(fit)
  if (!is.numeric(weight)) abort_argument(weight[1], family$needs, "newdata$weight", call)
  weight <- weight[!is.na(weight)]
  is_outside <- !family$takes(weight, coding_of(fit))
  # Levels are learnt from the network, and new data may go beyond them.
  is_bad <- is_outside & is.null(weight_levels(fit)) | is.infinite(weight) |
    !family$has_weights & weight > 2^53
  if (any(is_bad)) abort_argument(weight[is_bad][1], family$needs, "newdata$weight", call)
  if (any(is_outside)) {
    warn_as("unseen", c(
      "The fit's network has no {family$noun} of {describe_value(weight[is_outside][1])}, so its log
       density is {.code -Inf}.",
      i = if (sum(is_outside) > 1) "There {?is/are} {sum(is_outside) - 1} more like it.",
      i = "If the weights are counts, fit them with {.code family = \"amount\"}."
    ))
  }
  invisible()
}

#' Check which layers or times to predict
#' @inheritParams check_newdata
#' @return Numeric vector from `layer_targets()`.
#' @noRd
check_targets <- function(layer, newdata, fit, call) {
  column <- newdata[["layer"]]
  if (!is.null(layer)) {
    if (length(layer) != 1) abort_argument(layer, "the name of one layer", "layer", call)
    if (!is.null(column)) {
      abort_as("argument", c(
        "{.arg layer} is given, and {.arg newdata} has a column {.field layer} too.",
        i = "Keep one of them."
      ), call)
    }
    layer_targets(layer, fit, call)
  } else if (length(own_targets(fit)) == 1 || identical(nrow(newdata), 0L)) {
    1L
  } else if (!is.null(column)) {
    layer_targets(column, fit, call)
  } else if (drifts(fit)) {
    refuse_unnamed_times(newdata, fit, call)
    warn_unsteady(fit, max(layer_periods(fit)) + 1) # The period after the last
  } else if (is.null(newdata)) {
    own_targets(fit)
  } else {
    abort_as("argument", c(
      "{.arg newdata} has no column {.field layer}, and the rates differ between the layers.",
      i = "Add one, or give {.arg layer}. The layers are {.val {layer_names(fit)}}."
    ), call)
  }
}

#' Refuse to forecast for rows that seem to name their times under another heading
#' @inheritParams check_newdata
#' @return `NULL`, invisibly.
#' @noRd
refuse_unnamed_times <- function(newdata, fit, call) {
  terms <- unlist(lapply(fit$terms$covariates, function(term) {
    c(term$name, make.names(term$name), all.vars(term_expression(term)))
  }))
  others <- as.list(newdata)[setdiff(names(newdata), c("from", "to", "weight", terms))]
  names_layers <- function(column) all(as.character(column) %in% layer_names(fit))
  times <- names(others)[are_times(others) | vapply(others, names_layers, NA)]
  if (length(times) > 0) {
    abort_as("argument", c(
      "{.arg newdata} has times in {.field {times[1]}}, but no column {.field layer}.",
      i = "Rename that column, or drop it to forecast the period after the last."
    ), call)
  }
}

#' Lead dyads from the first of two modes to the second
#' @param dyads List `from, to` of integer vectors.
#' @inheritParams check_newdata
#' @return `dyads`.
#' @noRd
across_sides <- function(dyads, fit, call) {
  leads <- function(from, to) has_role(fit, "sender", from) & has_role(fit, "receiver", to)
  is_back <- !leads(dyads$from, dyads$to)
  within <- which(is_back & !leads(dyads$to, dyads$from))
  if (length(within) > 0) {
    abort_as("two_mode", c(
      "Row {within[1]} of {.arg newdata} joins two nodes within one side.",
      i = "A network of two modes has no such dyads: drop those rows."
    ), call)
  }
  Map(function(own, other) replace(own, is_back, other[is_back]), dyads, rev(dyads))
}

#' Prepare to predict from a fit
#' @inheritParams check_newdata
#' @return Function of dyads (a list `from, to, weight, target`) and a type, which
#'   gives a numeric vector. Given an interval too, it gives the lower ends and then the upper.
#' @noRd
predictor <- function(fit) {
  fit <- on_marginal_bound(fit)
  across_layers(function(target) layer_predictor(fit, target))
}

#' Predict listed dyads, or all
#' @inheritParams check_newdata
#' @param dyads List from `check_newdata()`.
#' @param forecast Function from `predictor()`.
#' @inheritParams interval_request
#' @return Numeric vector, matrix or array; with an interval, a data frame.
#' @noRd
predict_dyads <- function(fit, dyads, type, forecast, interval = NULL, call = NULL) {
  if (!is.null(interval)) {
    return(predict_intervals(fit, dyads, type, forecast, interval, call))
  }
  at <- function(dyads) {
    is_missing <- is.na(dyads$weight)
    dyads$weight[is_missing] <- 0
    if (type != "log_density") {
      return(forecast(dyads, type))
    }
    is_outside <- !family_of(fit)$takes(dyads$weight, coding_of(fit))
    dyads$weight[is_outside] <- 0
    replace(replace(forecast(dyads, type), is_outside, -Inf), is_missing, NA)
  }
  if (!is.null(dyads$from)) {
    return(at(dyads))
  }
  all_at <- function(target) {
    counts <- observed_matrix(fit, match(target, own_targets(fit)))
    dyad_matrix(fit, function(dyads) {
      dyads$weight <- counts[matrix_index(fit, dyads)]
      dyads$target <- rep(target, length(dyads$from))
      at(dyads)
    })
  }
  if (length(dyads$target) == 1) {
    return(all_at(dyads$target))
  }
  simplify2array(stats::setNames(lapply(dyads$target, all_at), layer_names(fit)))
}

#' Predict the probability of each level of a rating
#' @inheritParams predict_dyads
#' @return What `predict_dyads()` gives, with a last dimension for the levels.
#' @noRd
predict_levels <- function(fit, dyads, call) {
  levels <- weight_levels(fit)
  if (is.null(levels)) {
    abort_as("argument", c(
      "{.code family = \"{fit$family}\"} has no levels.",
      i = "For the probability of any one weight, use {.code type = \"log_density\"}."
    ), call)
  }
  forecast <- predictor(fit)
  chances <- lapply(levels, function(level) {
    predict_dyads(fit, dyads, "mean", function(dyads, type) {
      exp(forecast(replace(dyads, "weight", list(rep(level, length(dyads$from)))), "log_density"))
    })
  })
  if (is.null(dyads$from)) simplify2array(chances) else do.call(cbind, chances)
}
