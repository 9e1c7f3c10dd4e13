# The estimates of a fit, on the user's scale.

#' @rdname tidy.mlpcm_fit
#' @export
coef.mlpcm_fit <- function(object, ..., component = c("tie", "amount")) {
  warn_unused_dots(..., .usual = "complete")
  fit <- as_fit(object)
  component <- check_component(component, fit, environment())
  coefficient_estimates(fit)[coefficient_rows(fit)$component == component]
}

#' Give the estimate of each of `coefficient_rows()`
#' @param fit List of class `mlpcm_fit`.
#' @return Named numeric vector.
#' @noRd
coefficient_estimates <- function(fit) {
  parameters <- current(fit)$parameters
  values <- user_coefficients(fit, parameters$factor_mean[term_factors(fit)])
  returns <- parameters$law_logs[law_names(fit) == "reciprocity"]
  stats::setNames(c(values, returns), coefficient_rows(fit)$name)
}

#' @rdname tidy.mlpcm_fit
#' @importFrom stats nobs
#' @export
nobs.mlpcm_fit <- function(object, ...) {
  warn_unused_dots(..., .usual = "use.fallback")
  fit <- as_fit(object)
  observed <- sum(layer_dyads(fit$data)) - sum(is.na(fit$data$edges$weight))
  observed * if (treats_as_directed(fit) && !fit$data$directed) 2 else 1
}

#' Give the estimates of the law's parameters
#' @param fit List of class `mlpcm_fit`.
#' @return List with an element for each of `law_names()`.
#' @noRd
law_estimates <- function(fit) {
  values <- law_values(fit, matrix(current(fit)$parameters$law_logs, 1), stats::coef(fit)[[1]])
  as.list(stats::setNames(c(values), law_names(fit)))
}

#' Give the learnt spread of the node effects
#' @param fit List of class `mlpcm_fit`.
#' @return Numeric vector of standard deviations, named as `effect_factors()`.
#' @noRd
effect_deviations <- function(fit) {
  parameters <- current(fit)$parameters
  slope <- parameters$law_logs[law_names(fit) == "activity"]
  vapply(effect_pools(fit), function(pool) {
    factors <- pool$roots
    partners <- function(values) if (length(pool$partners) > 0) values[pool$partners] else 0
    deviations <- parameters$factor_mean[factors] - partners(slope * parameters$factor_mean)
    squares <-
      sum(deviations^2 + parameters$factor_var[factors] + partners(slope^2 * parameters$factor_var))
    sqrt((fit$prior$effect_rate + squares / 2) / (fit$prior$effect_shape + length(factors) / 2))
  }, 0)
}

#' Give the estimates of one walk
#' @param fit List of class `mlpcm_fit`.
#' @param walk String: `"position"`, or a kind of effect.
#' @return List of the variances `step` and `jump`, and the `rate`. A walk without steps has those
#'   of the prior.
#' @noRd
walk_estimates <- function(fit, walk) {
  at <- match(sprintf("%s_%s", walk, WALK_PARTS), link_priors(fit)$name)
  logs <- current(fit)$parameters$link_logs[at]
  if (anyNA(at)) logs <- WALK_MEANLOGS[[if (walk == "position") walk else "effect"]]
  as.list(stats::setNames(exp(logs), WALK_PARTS))
}

#' Give the factor by which each layer stretches distances
#' @inheritParams walk_estimates
#' @return Numeric vector with a value a layer, whose geometric mean is 1.
#' @noRd
layer_scales <- function(fit) {
  link_logs <- current(fit)$parameters$link_logs
  count <- length(layer_members(fit))
  logs <- if (has_scales(fit)) link_logs[seq_len(count)] else numeric(count)
  exp(logs - mean(logs))
}

#' Give the prior of a fit's own clusters to the core
#' @param fit List of class `mlpcm_fit`.
#' @return List from `core_prior()`.
#' @noRd
fitted_prior <- function(fit) {
  core_prior(fit, current(fit)$prior)
}
