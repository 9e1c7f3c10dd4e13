# The terms of the log rate beyond the intercept and the distance: node effects and covariates.
# A covariate is a list `name, kind, values, offset, centre, scale, range`; src/law/rate_terms.h
# has the kinds. The core sees it centred and scaled, so that its units change nothing.

ROLES <- c("sender", "receiver")

#' Check the arguments `effects` and `covariates`
#' @inheritParams mlpcm
#' @param request List with the elements `model` and `data` of a request.
#' @param call Environment of the function that the user called.
#' @return List `effects`, a character vector, and `covariates`, a list.
#' @noRd
check_terms <- function(effects, covariates, request, call) {
  if (length(effects) > 0 && (!is.character(effects) || !all(effects %in% ROLES))) {
    offender <- if (is.character(effects)) setdiff(effects, ROLES)[1] else effects
    abort_argument(offender, "any of \"sender\" and \"receiver\"", "effects", call)
  }
  covariates <- read_covariates(covariates, request, call)
  covariates <- lapply(covariates, standardise_covariate, call = call)
  check_rank(covariates, length(request$data$nodes), call)
  list(effects = intersect(ROLES, effects), covariates = covariates)
}

#' List the covariates that have a coefficient
#' @param fit List of class `mlpcm_fit`, or a request.
#' @return List of covariates.
#' @noRd
free_covariates <- function(fit) {
  Filter(function(term) !term$offset, fit$terms$covariates)
}

#' Find the node effects among the core's factors
#' @inheritParams free_covariates
#' @return List of integer vectors, named `sender`, `receiver` or, if undirected, `node`.
#' @noRd
effect_factors <- function(fit) {
  groups <- fit$terms$effects
  if (length(groups) > 0 && !treats_as_directed(fit)) groups <- "node"
  size <- length(fit$data$nodes)
  first <- 1 + length(free_covariates(fit)) + size * (seq_along(groups) - 1)
  stats::setNames(lapply(first, `+`, seq_len(size)), groups)
}

#' Give the node effects
#' @param fit List of class `mlpcm_fit`.
#' @return List of numeric vectors, named `sender_effect` and so on.
#' @noRd
node_effects <- function(fit) {
  means <- current(fit)$parameters$factor_mean
  effects <- lapply(effect_factors(fit), function(factors) means[factors])
  stats::setNames(effects, sprintf("%s_effect", names(effects)))
}

#' Give the learnt spread of the node effects
#' @inheritParams node_effects
#' @return Numeric vector of standard deviations, named as `effect_factors()`.
#' @noRd
effect_deviations <- function(fit) {
  parameters <- current(fit)$parameters
  vapply(effect_factors(fit), function(factors) {
    squares <- sum(parameters$factor_mean[factors]^2 + parameters$factor_var[factors])
    sqrt((fit$prior$effect_rate + squares / 2) / (fit$prior$effect_shape + length(factors) / 2))
  }, 0)
}

#' Map the core's coefficients to the user's scale
#' @inheritParams free_covariates
#' @return List of a square `matrix` with named rows and a vector `shift`: the user's intercept and
#'   coefficients are `matrix %*% factors + shift`.
#' @noRd
coefficient_map <- function(fit) {
  field <- function(terms, name) vapply(terms, `[[`, 0, name)
  free <- free_covariates(fit)
  offsets <- Filter(function(term) term$offset, fit$terms$covariates)
  map <- diag(1 / c(1, field(free, "scale")), length(free) + 1)
  map[1, -1] <- -field(free, "centre") / field(free, "scale")
  rownames(map) <- c("(Intercept)", vapply(free, `[[`, "", "name"))
  list(matrix = map, shift = c(-sum(field(offsets, "centre")), numeric(length(free))))
}

#' Give the variational factors of the coefficients and node effects
#' @inheritParams node_effects
#' @return List of matrices `mean, variance`, which is empty for the paper's models.
#' @noRd
term_parameters <- function(fit) {
  parameters <- current(fit)$parameters
  moments <- function(factors, names, scale = 1) {
    means <- stats::setNames(parameters$factor_mean[factors] / scale, names)
    cbind(mean = means, variance = parameters$factor_var[factors] / scale^2)
  }
  result <- lapply(effect_factors(fit), moments, names = fit$data$nodes)
  names(result) <- sprintf("%s_effects", names(result))
  free <- free_covariates(fit)
  if (length(free) > 0) {
    result$coefficients <- moments(
      seq_along(free) + 1, vapply(free, `[[`, "", "name"), vapply(free, `[[`, 0, "scale")
    )
  }
  result
}
