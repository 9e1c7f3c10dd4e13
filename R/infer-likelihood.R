#' The log likelihood of a fit, and how to compare fits
#'
#' `logLik()` gives the log probability of the observed counts, *given* the estimates of the covert
#' positions, node effects, dispersions and coefficients. The overt positions are integrated out.
#' The clusters play no part in it, as they describe the positions and not the counts.
#'
#' @section Comparing models:
#' [AIC()] and [BIC()] work, but do not choose by them. They count each coordinate of each node as a
#' free parameter, although the clusters hold the nodes together, and their theory needs many
#' observations for each parameter. They cannot see `K` at all. Likelihood ratio tests fail for the
#' same reasons, so `anova()` stops with an error. Use one of these:
#' * [model_grid()] compares numbers of clusters.
#' * [elbo()] compares dimensions, families and terms, with the positions integrated out.
#' * [cross_validate()] compares any fits by how well they predict held-out dyads.
#' * [auto_mlpcm()] makes these choices for you.
#' * [confint()][confint.mlpcm_fit] tells whether a covariate matters within one model.
#'
#' A covariate that the map already reproduces can have a clear coefficient and yet predict no
#' better. [tidy()][tidy.mlpcm_fit] says more.
#'
#' @param object A fit from [mlpcm()] or [lpcm()].
#' @param ... Not used.
#' @return An object of class `logLik`. Its `nobs` is the number of observed dyads. Its `df` counts
#'   the coordinates, effects, dispersions and coefficients, less the `d * (d + 1) / 2` shifts and
#'   turns of the map, which change no distance. For a fit that used the approximate pass, the sum
#'   over the zeros is approximate too.
#' @examples
#' truth <- simulate_lpcm(30, rbind(c(-1, 0), c(1, 0)), tau = 4, beta = 1, seed = 1)
#' plane <- lpcm(truth$network, K = 2, seed = 1)
#' logLik(plane)
#'
#' # Better than AIC(): the higher ELBO wins
#' c(line = elbo(update(plane, d = 1)), plane = elbo(plane))
#' @importFrom stats logLik
#' @export
logLik.mlpcm_fit <- function(object, ...) {
  warn_unused_dots(...)
  fit <- as_fit(object)
  fit$control$method <- "marginal"
  problem <- core_problem(fit)
  if (!fit$approximate) problem[c("tiers", "small_rate")] <- list(0, SCORING_SHARE^2 * SMALL_RATE)
  structure(
    core_log_likelihood(problem, fitted_prior(fit), current(fit)$parameters),
    df = count_parameters(fit) - fit$d * (fit$d + 1) / 2, nobs = stats::nobs(fit), class = "logLik"
  )
}

#' @rdname logLik.mlpcm_fit
#' @importFrom stats anova
#' @export
anova.mlpcm_fit <- function(object, ...) {
  abort_as("argument", c(
    "A likelihood ratio test does not hold for these models: each node has its own parameters.",
    i = "Compare fits with {.fn elbo} or {.fn cross_validate}, and judge a covariate by
         {.fn confint}. See {.code ?logLik.mlpcm_fit}."
  ), environment())
}

#' Count the parameters that set the rates
#' @param fit List of class `mlpcm_fit`.
#' @return Number.
#' @noRd
count_parameters <- function(fit) {
  layout <- core_layout(edgeless_problem(fit))
  kinds <- c("position", "log_overt_precision", "factor_mean", "law_logs", "link_logs")
  as.double(sum(lengths(layout[kinds])))
}
