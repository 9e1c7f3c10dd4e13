#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' Coefficients and tidy tables of a fit
#'
#' A coefficient is a covariate's effect *at a given distance on the map*. The map can stand in for
#' a covariate: if clusters follow schools, both explain why schoolmates have ties. The coefficient
#' then depends on `d`, `K` and the other terms, by more than its interval shows, so compare it
#' across the fits that do about equally well.
#'
#' If the network was made with `transform = "log2"`, the model describes the transformed counts. A
#' coefficient then multiplies the *number of doublings* in a weight, and not the weight.
#'
#' @param x,object A fit from [mlpcm()] or [lpcm()].
#' @param ... For `tidy()`, must be empty: give the later arguments by name. Otherwise not used.
#' @param conf.int Flag: compute intervals? `NA` does so if the fit has converged and
#'   they take a few seconds at most, which is up to about 700 nodes.
#' @param conf.level Number between 0 and 1: the probability that an interval is to hold.
#' @param exponentiate Flag: give `exp()` of each estimate and of the ends of its interval? That is
#'   the factor by which one more unit of the covariate multiplies the rate. As in broom,
#'   `std.error` stays on the log scale, and so does `bias`.
#' @param component String: `"tie"` for the log rate, or `"amount"` for the second part of the
#'   families in [mlpcm_families]. For `tidy()`, `NULL` takes all.
#' @return
#' * `coef()`: a named numeric vector of the intercept and the coefficients of any covariates, on
#'   the scale of the log rate and in the covariates' own units. With layers, each layer has its
#'   own, named `term:layer`. Any `reciprocity` comes last, as log odds.
#' * `tidy()`: the same as a data frame `term, estimate, std.error, bias, conf.low, conf.high`. The
#'   last four are from [confint()][confint.mlpcm_fit], and `NA` if no intervals were computed.
#'   Each interval is centred on `estimate - bias`, and under the marginal method `bias` is 0. A
#'   family in two parts adds the column `component`.
#' * `glance()`: a data frame with one row: `model, family, nodes, edges, nobs, d, K, occupied,
#'   elbo, evidence, picl, iterations, converged, size, background`. The last two are `NA` in a
#'   model that lacks them.
#' * `nobs()`: the number of observed dyads in the likelihood.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' coef(fit)
#' tidy(fit)
#' tidy(fit, exponentiate = TRUE)
#' glance(fit)
#' nobs(fit)
#' @export
tidy.mlpcm_fit <- function(x, ..., conf.int = NA, conf.level = 0.95, # nolint: object_name_linter.
                           exponentiate = FALSE, component = NULL) {
  check_no_dots(...)
  fit <- as_fit(x)
  tails <- check_level(conf.level, "conf.level", environment())
  is_wanted <- if (identical(conf.int, NA)) has_quick_intervals(fit) else check_flag(conf.int)
  check_flag(exponentiate)
  if (!is.null(component)) component <- check_component(component, fit, environment())
  response <- if (is_wanted) new_response(fit, length(term_factors(fit)))
  finish_tidy(coefficient_table(fit, tails, response, component), fit, exponentiate)
}

#' Put a table of coefficients on the scale that was asked for, and say if it could mislead
#' @param table Data frame, as from `tidy()`.
#' @inheritParams has_quick_intervals
#' @inheritParams tidy.mlpcm_fit
#' @return `table`.
#' @noRd
finish_tidy <- function(table, fit, exponentiate) {
  note <- transform_note(fit)
  if (!is.null(note) && (exponentiate || length(free_covariates(fit)) > 0)) {
    inform_as("transform", "{note}")
  }
  scaled <- c("estimate", "conf.low", "conf.high")
  if (exponentiate) table[scaled] <- exp(table[scaled])
  table
}

#' Tabulate the coefficients
#' @inheritParams calibrated_intervals
#' @param response Environment from `new_response()`, or `NULL` to leave the intervals out.
#' @param component String, or `NULL` for all.
#' @return Data frame, as from `tidy()`.
#' @noRd
coefficient_table <- function(fit, tails, response, component = NULL) {
  components <- coefficient_rows(fit)$component
  rows <- unlist(lapply(component %||% COMPONENTS, function(own) which(components == own)))
  estimates <- coefficient_estimates(fit)[rows]
  table <- data.frame(term = names(estimates), estimate = unname(estimates))
  columns <- c(std.error = "deviation", bias = "bias", conf.low = "lower", conf.high = "upper")
  table[names(columns)] <- NA_real_
  if (!is.null(response)) {
    selection <- list(kind = "coefficients", terms = rows)
    table[names(columns)] <- calibrated_intervals(fit, selection, tails, response)[columns]
  }
  if (family_of(fit)$has_weights) table$component <- components[rows]
  table
}

#' Are the intervals of the coefficients worth computing unasked?
#' @param fit List of class `mlpcm_fit`.
#' @return Flag.
#' @noRd
has_quick_intervals <- function(fit) {
  solves <- length(term_factors(fit)) + 1
  is_small <- solves * pass_size(fit)^2 <= 1e6
  fit$converged && (is_small || (is_layered(fit) && flat_layout(fit)$size <= QUICK_PARAMETERS))
}

#' @rdname tidy.mlpcm_fit
#' @export
glance.mlpcm_fit <- function(x, ...) {
  warn_unused_dots(...)
  fit <- as_fit(x)
  grid <- model_grid(fit)
  law <- law_estimates(fit)
  data.frame(
    model = fit$model, family = fit$family,
    nodes = length(fit$data$nodes), edges = sum(!is.na(fit$data$edges$weight)),
    nobs = stats::nobs(fit), d = fit$d, K = fit$K, occupied = grid$occupied[grid$selected],
    elbo = elbo(fit), evidence = grid$evidence[grid$selected], picl = picl(fit),
    iterations = length(current(fit)$trace) - 1L, converged = fit$converged,
    size = law[["size"]] %||% NA_real_, background = law[["background"]] %||% NA_real_
  )
}
