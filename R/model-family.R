# A family, as R knows it. Its law is in the file of src/law/ that has the same `kName`.
#
# label           what a printout calls it, if it is not the paper's
# sees_only_ties  does an observation say only whether there is a tie?
# has_size        does it have a size to estimate?
# in_paper_elbo   can the fast method fit it?
# observe         function from counts to what is seen of them
# mean            function from a known rate to the mean observation
# variance        function from that mean and the size to the variance
# gain            function from levels and the size to quantiles of the gain in src/law/family.h
# baseline        function of observations, mean counts and one free number: the log density under
#                 the baseline of cross_validate()

POISSON <- list(
  label = NULL, sees_only_ties = FALSE, has_size = FALSE, in_paper_elbo = TRUE,
  observe = function(counts) counts,
  mean = function(rate) rate,
  variance = function(mean, size) mean,
  gain = function(levels, size) rep(1, length(levels)),
  baseline = function(seen, mean, free) {
    stats::dnbinom(seen, size = exp(free), mu = mean, log = TRUE)
  }
)

FAMILIES <- list(
  poisson = POISSON,
  binary = utils::modifyList(POISSON, list(
    label = "binary", sees_only_ties = TRUE,
    observe = function(counts) pmin(counts, 1),
    mean = function(rate) -expm1(-rate),
    variance = function(mean, size) mean * (1 - mean),
    baseline = function(seen, mean, free) {
      ifelse(seen > 0, log(-expm1(-exp(free) * mean)), -exp(free) * mean)
    }
  )),
  negbin = utils::modifyList(POISSON, list(
    label = "negative binomial", has_size = TRUE, in_paper_elbo = FALSE,
    variance = function(mean, size) mean + mean^2 / size,
    gain = function(levels, size) stats::qgamma(levels, size, size)
  ))
)

#' Give the family of a model
#' @param fit List with the element `family` of a fit.
#' @return An element of `FAMILIES`.
#' @noRd
family_of <- function(fit) {
  FAMILIES[[fit$family]]
}

#' Name the parameters that all ties share, beyond the terms of the log rate
#' @param fit List with the elements `family` and `background` of a fit.
#' @return Character vector, in the order of the core's `law_logs`.
#' @noRd
law_names <- function(fit) {
  c("size", "background")[c(family_of(fit)$has_size, isTRUE(fit$background))]
}

#' Put the size and the background on the user's scale
#' @inheritParams law_names
#' @param law_logs Matrix with a column for each of `law_names()`. The core measures the background
#'   against the intercept.
#' @param intercept Numeric vector with a value a row.
#' @return Matrix like `law_logs`, with column names.
#' @noRd
law_values <- function(fit, law_logs, intercept) {
  colnames(law_logs) <- names <- law_names(fit)
  law_logs[, names == "size"] <- exp(law_logs[, names == "size"])
  law_logs[, names == "background"] <- law_logs[, names == "background"] + intercept
  law_logs
}

#' Put the size and the background on the core's scale
#' @inheritParams law_values
#' @param values Matrix from `law_values()`.
#' @return Matrix like `values`.
#' @noRd
as_law_logs <- function(fit, values, intercept) {
  names <- law_names(fit)
  values[, names == "size"] <- log(values[, names == "size"])
  values[, names == "background"] <- values[, names == "background"] - intercept
  values
}
