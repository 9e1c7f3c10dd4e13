# Predictions in a layer for all nodes, present or not, and for a time that was not observed. Each
# node is taken from its nearest cell, and its walk adds the uncertainty of the way from there.

# A level that changes by this factor from one period to the next says little of the one after.
UNSTEADY_FACTOR <- 4

#' Place the layers that a user asks predictions for
#' @param layer Vector of names of layers or, where positions drift, of other times.
#' @inheritParams check_layer
#' @return Numeric vector: the number of each layer or, where positions drift, its time in periods.
#' @noRd
layer_targets <- function(layer, fit, call) {
  if (!drifts(fit) || anyNA(layer) || length(layer) == 0) {
    return(check_layer(layer, fit, call, single = FALSE))
  }
  names <- layer_names(fit)
  labels <- layer_labels(layer, network_input(call))
  others <- setdiff(labels, names)
  periods <- layer_periods(fit)
  if (length(others) == 0) {
    return(periods[match(labels, names)])
  }
  times <- as.vector(label_times(c(names, others)))
  is_placed <- !is.null(times) && !is.unsorted(times[seq_along(names)], strictly = TRUE)
  targets <- if (is_placed) layer_periods(fit, times)[-seq_along(names)]
  # A time far from all layers is more likely a slip, such as 1 for the first of some years.
  is_far <- if (is_placed) abs(targets - mean(periods)) > 50 + 2 * max(periods) else TRUE
  if (any(is_far)) {
    abort_as("argument", c(
      "{.arg layer} names {.val {others[is_far][1]}}, which is not a layer of the network, nor a
       time near them.",
      i = "Its layers are {.val {names}}.",
      i = "Spell another time as those are, or leave {.arg layer} out for the next period."
    ), call)
  }
  c(periods, warn_unsteady(fit, targets))[match(labels, c(names, others))]
}

#' Warn of forecasts whose level is a guess
#' @inheritParams check_layer
#' @param targets Numeric vector of times that were not observed, in periods.
#' @return `targets`.
#' @noRd
warn_unsteady <- function(fit, targets) {
  periods <- layer_periods(fit)
  edges <- observed_edges(fit$data$edges)
  totals <- node_totals(tie_strengths(fit, edges$weight), edges$layer, length(periods))
  hidden <- tabulate(fit$data$edges$layer[is.na(fit$data$edges$weight)], length(periods))
  steps <- abs(diff(log(pmax(totals, 0.5) / pmax(layer_dyads(fit$data) - hidden, 1))))
  # A leap matters if it leads to the layer that a forecast starts from, or has few steps beside it.
  nearest <- vapply(targets, function(target) which.min(abs(periods - target)), 0L)
  matters <- mean(steps^2) > 1 | seq_along(steps) %in% c(nearest - 1, nearest)
  leap <- which.max(steps * matters)
  if (matters[leap] && steps[leap] > log(UNSTEADY_FACTOR)) {
    warn_as("forecast", c(
      "The mean count changes {round(exp(steps[leap]))} times over from
       {.val {layer_names(fit, leap)}} to {.val {layer_names(fit, leap + 1)}}, so the level of a
       forecast is very uncertain.",
      i = "If a period was observed only in part, fit without it."
    ))
  }
  targets
}

#' Find where each node's parameters for a layer or time come from
#' @inheritParams check_layer
#' @param target Number from `layer_targets()`.
#' @return List: the nearest `layer` and its `distance` in periods; and for each node its nearest
#'   one of the `cells` and `places`, the `gap` from there, and the source of a layer's `factors`.
#'   Each of those has one of the `kinds` and `factor_gaps`, and the share of that gap which is
#'   `unseen`, as it lies beyond every layer. It `multiplies` a mean unless it moves a rating.
#' @noRd
reach_layer <- function(fit, target) {
  cells <- model_cells(fit)
  nodes <- seq_along(fit$data$nodes)
  numbers <- seq_along(layer_members(fit))
  distances <- if (drifts(fit)) abs(layer_periods(fit) - target) else as.double(numbers != target)
  by_distance <- order(distances[cells$layer], method = "radix")
  cell <- by_distance[match(nodes, cells$node[by_distance])]
  gap <- distances[cells$layer[cell]]
  layer <- which.min(distances)
  single <- replace(fit, c("data", "layers"), list(data_among(fit$data, nodes, list()), "none"))
  wanted <- model_factors(single)
  is_effect <- !wanted$kind %in% TERM_KINDS
  sources <- if (drifts(fit)) cells$layer[cell] else ifelse(gap > 0, 0, layer)
  factors <- find_factors(
    model_factors(fit), wanted$kind, wanted$id, ifelse(is_effect, sources[wanted$id], layer)
  )
  factor_gaps <- ifelse(is_effect, gap[wanted$id], distances[layer])
  list(
    layer = layer, distance = distances[layer], cells = cell, places = cell_places(fit)[cell],
    gap = gap, factors = factors, kinds = FACTOR_KINDS[wanted$kind], factor_gaps = factor_gaps,
    is_slope = !is_effect & wanted$id > 1,
    multiplies = wanted$kind < TERM_KINDS[2] | family_of(fit)$adds_up,
    unseen = ifelse(factor_gaps > 0, distances[layer] / factor_gaps, 0)
  )
}

#' Give the variance that the way to a layer adds to its factors
#' @inheritParams check_layer
#' @param reach List from `reach_layer()`.
#' @return Numeric vector with a value for each of `reach$factors`. Intercepts and coefficients go
#'   on changing as much as they did between the layers, but no further than the layers lie apart.
#' @noRd
factor_drift <- function(fit, reach) {
  added <- reach$factor_gaps
  for (kind in effect_kinds(fit)) {
    own <- reach$kinds == kind
    walk <- walk_estimates(fit, kind)
    # The jumps are averaged in.
    added[own] <- added[own] * walk$step - expm1(-added[own] * walk$rate) * walk$jump
  }
  if (drifts(fit)) {
    periods <- layer_periods(fit)
    terms <- matrix(current(fit)$parameters$factor_mean[term_factors(fit)], ncol = length(periods))
    walked <- reach$distance * colMeans(diff(t(terms))^2 / diff(periods))
    apart <- rowSums((terms - terms[, reach$layer])^2) / (length(periods) - 1)
    added[reach$kinds %in% FACTOR_KINDS[TERM_KINDS]] <- pmin(walked, apart)
  }
  added
}

#' Give what keeps a forecast's factors from raising its rates
#'
#' A variance v on the log scale multiplies a mean rate by exp(v / 2), which would be a trend that
#' no layer has shown. A coefficient's share of that is x^2 v / 2, and is taken off dyad by dyad.
#' @inheritParams factor_drift
#' @param added Numeric vector from `factor_drift()`, or a matrix with such a column for each draw.
#' @return Like `added`: what to take off each factor's mean.
#' @noRd
level_correction <- function(reach, added) {
  added / 2 * reach$unseen * (reach$multiplies & !reach$is_slope)
}

#' Prepare to predict all nodes' dyads in one layer, or at one time
#' @inheritParams reach_layer
#' @return Function, as from `predictor()`.
#' @noRd
layer_predictor <- function(fit, target) {
  reach <- reach_layer(fit, target)
  parameters <- slice_parameters(fit, reach, layer_scales(fit)[reach$layer])
  walk <- walk_estimates(fit, "position")
  gaps <- if (drifts(fit)) reach$gap else 0 * reach$gap
  parameters$sigma2 <- parameters$sigma2 + gaps * walk$step
  added <- factor_drift(fit, reach)
  parameters$factor_var <- parameters$factor_var + added
  parameters$factor_mean <- parameters$factor_mean - level_correction(reach, added)
  given_jumps <- function(jumps) {
    # Only the sum of the two ends' variances matters, so each takes half.
    parameters$sigma2 <- parameters$sigma2 + jumps * walk$jump / 2
    single <- single_fit(fit, seq_along(gaps), fit$data$edges[0, ], parameters, reach$layer)
    terms <- matrix(term_factors(single), ncol = length(model_components(fit)))
    function(dyads, type, interval = NULL) {
      regressors <- changed_regressors(single, dyads)
      shift <- function(slopes) {
        cbind(
          (regressors$new - regressors$old) %*% c(1, parameters$factor_mean[slopes]) -
            regressors$new^2 %*% c(0, (added * reach$multiplies)[slopes] / 2),
          (regressors$new^2 - regressors$old^2) %*% c(0, parameters$factor_var[slopes])
        )
      }
      none <- numeric(length(dyads$from))
      # What each dyad has beyond the fitted factors
      amendments <- cbind(
        shift(terms[-1, 1]), shift(terms[-1, ncol(terms)]), dyads[["one_jump"]] %||% none,
        dyads[["two_jumps"]] %||% none,
        if (has_reciprocity(fit)) seen_reverses(fit, dyads, reach) else none
      )
      core_predict(
        core_problem(single), fitted_prior(single), current(single)$parameters, dyads, amendments,
        type, interval_request(single, interval, law_estimates(single))
      )
    }
  }
  chances <- -expm1(-gaps * walk$rate)
  if (all(chances == 0)) {
    return(given_jumps(0))
  }
  function(dyads, type, interval = NULL) {
    ends <- cbind(chances[dyads$from], chances[dyads$to])
    one <- ends[, 1] * (1 - ends[, 2]) + ends[, 2] * (1 - ends[, 1])
    weights <- cbind((1 - ends[, 1]) * (1 - ends[, 2]), one, ends[, 1] * ends[, 2])
    if (!is.null(interval)) {
      dyads[c("one_jump", "two_jumps")] <- list(1 - weights[, 1], weights[, 3])
      return(given_jumps(0)(dyads, type, replace(interval, "jump_variance", walk$jump)))
    }
    values <- do.call(cbind, lapply(0:2, function(jumps) given_jumps(jumps)(dyads, type)))
    if (type == "log_density") log_row_sums(values + log(weights)) else rowSums(values * weights)
  }
}

#' Look up the reverse of each dyad
#' @inheritParams factor_drift
#' @param dyads List `from, to` of integer vectors.
#' @return Numeric vector: 1 for a tie, 0 for none, and `NA` if it was not observed in that layer.
#' @noRd
seen_reverses <- function(fit, dyads, reach) {
  size <- length(fit$data$nodes)
  edges <- with_layers(fit$data$edges)
  edges <- lapply(edges, `[`, edges$layer == reach$layer)
  found <- match(dyad_cells(list(from = dyads$to, to = dyads$from), size), dyad_cells(edges, size))
  is_seen <- reach$gap[dyads$from] == 0 & reach$gap[dyads$to] == 0
  replace(ifelse(is.na(found), 0, abs(sign(edges$weight[found]))), !is_seen, NA)
}

#' Add up each row of a matrix of logs
#' @param logs Numeric matrix.
#' @return Numeric vector of logs.
#' @noRd
log_row_sums <- function(logs) {
  top <- do.call(pmax, as.data.frame(logs))
  top + log(rowSums(exp(logs - top)))
}

#' Predict dyads that each have a layer
#' @param predictor_at Function from a target to a function like that from `predictor()`.
#' @return Function, as from `predictor()`. Its dyads have a `target` from `layer_targets()`.
#' @noRd
across_layers <- function(predictor_at) {
  forecast <- function(dyads, type, interval = NULL) {
    if (type == "conditional" && is.null(interval)) {
      chances <- forecast(dyads, "probability")
      # A tie whose chance rounds to 0 would be a single count.
      return(ifelse(chances > 0, forecast(dyads, "mean") / chances, 1))
    }
    values <- matrix(0, length(dyads$from), if (is.null(interval)) 1 else 2)
    for (target in unique(dyads$target)) {
      rows <- which(dyads$target == target)
      values[rows, ] <- predictor_at(target)(lapply(dyads, `[`, rows), type, interval)
    }
    c(values)
  }
  forecast
}

#' Give the targets of layers by their numbers
#' @inheritParams check_layer
#' @return Numeric vector with a value a layer, as from `layer_targets()`.
#' @noRd
own_targets <- function(fit) {
  if (drifts(fit)) layer_periods(fit) else seq_along(layer_members(fit))
}
