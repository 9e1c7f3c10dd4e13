#' Intervals and covariances
#'
#' Says how uncertain a coefficient, a position, a distance or a dispersion is. A variational fit
#' treats its parameters as independent, so its own variances are too small. These intervals come
#' from the curvature of the ELBO at its peak instead, as those of `glm()` come from that of the
#' likelihood. The method is known as *linear response*.
#'
#' @section What the intervals mean:
#' They approximate posterior intervals around the fitted map, given `K`, `d` and the cluster
#' memberships. They know nothing of quite different maps that might fit as well. They are rough for
#' a node with one or two edges, and too narrow on a network with many such nodes.
#' [sample_posterior()] does without the approximation, and [check_fit()] tells whether the model
#' suits the network at all.
#'
#' Each interval is centred on its estimate, on the log scale for a dispersion or the size. The
#' exceptions are fits by `method = "fast"` or `"paper"`. Their estimates are biased, so their
#' intervals are centred on the nearest peak of the marginal bound, and need not hold them.
#'
#' Positions are taken after shifting and turning the space to match the fit, so their uncertainty
#' is that of each node relative to all the others.
#'
#' @section Large networks:
#' Up to 3,200 parameters (640 nodes in two dimensions, or 355 with both effects), the whole Hessian
#' is formed. Beyond that each quantity takes some hundreds of passes over the network. More than 40
#' quantities share those passes, which adds noise of a few percent to the widths; the two ends of a
#' distance then count as independent. `vcov()` takes at most 200 quantities of such a network.
#'
#' @param object A fit from [mlpcm()] or [lpcm()].
#' @param parm Which quantities: names or numbers of coefficients, `NULL` for all of those, or one
#'   of `"dispersion"`, `"position"`, `"effects"`, `"distance"`, `"size"` and `"background"`. A
#'   coefficient that has one of the first four names must be given by number. With a shared map
#'   it may also be `"scale"`, and it may name any parameter in [mlpcm_families].
#' @param level Number between 0 and 1: the probability that an interval is to hold.
#' @param ... Must be empty: give the later arguments by name.
#' @param nodes Vector of node names, or `NULL` for all. Distances are between each pair of them.
#' @param dyads Data frame `from, to` of node names: the distances wanted, in place of `nodes`.
#' @param layer For a fit with layers: the name of one, or `NULL` for all. Where positions drift,
#'   distances are within that layer, or else between the places where the nodes were last.
#' @param component String: which part's coefficients, as in [coef()][tidy.mlpcm_fit]. With a family
#'   in two parts, they have sandwich intervals; see [mlpcm_families].
#' @return For coefficients, `confint()` gives a matrix with a row each. Otherwise it gives a data
#'   frame whose columns `estimate, lower, upper` follow `name` (dispersions), `name, axis`
#'   (positions), `name, effect` (effects), `from, to` (distances) or `term` (the size and the
#'   background). What differs between layers has a column `layer` too.
#'
#'   `vcov()` gives the covariance matrix of the same quantities, in the same order. For
#'   dispersions, scales and the size it is that of their logarithms.
#' @examples
#' truth <- simulate_mlpcm(40, rbind(c(-1, 0), c(1, 0)), tau = 6, gamma = 10, beta = 1, seed = 1)
#' fit <- mlpcm(truth$network, K = 2, seed = 1)
#' confint(fit)
#' vcov(fit)
#' confint(fit, "dispersion", nodes = 1:3)
#' confint(fit, "distance", level = 0.9, nodes = 1:3)
#' vcov(fit, "position", nodes = 1)
#' @importFrom stats confint
#' @export
confint.mlpcm_fit <- function(object, parm = NULL, level = 0.95, ..., nodes = NULL, dyads = NULL,
                              layer = NULL, component = c("tie", "amount")) {
  check_no_dots(...)
  fit <- as_fit(object)
  tails <- check_level(level, "level", environment())
  selection <- check_selection(fit, parm, nodes, dyads, layer, environment(), component)
  interval_table(selection, calibrated_intervals(fit, selection, tails), tails)
}

#' @rdname confint.mlpcm_fit
#' @importFrom stats vcov
#' @export
vcov.mlpcm_fit <- function(object, parm = NULL, ..., nodes = NULL, dyads = NULL, layer = NULL,
                           component = c("tie", "amount")) {
  check_no_dots(...)
  fit <- as_fit(object)
  selection <- check_selection(fit, parm, nodes, dyads, layer, environment(), component)
  count <- nrow(selection$labels)
  most <- if (flat_layout(fit)$size > DENSE_PARAMETERS) 200 else DENSE_LIMIT
  if (count > most) {
    abort_as("size", c(
      "That is the covariance of {with_commas(count)} quantities. The limit for a network of this
       size is {with_commas(most)}.",
      i = "Ask for fewer {.arg nodes} or {.arg dyads}, or use {.fn confint}."
    ), environment())
  }
  response <- new_response(fit, count)
  quantities <- linearise(response$fit, selection)
  solve <- if (selection$kind == "coefficients") coefficient_covariance else response_covariance
  covariance <- solve(response, quantities)
  warn_unsound(response)
  names <- do.call(paste, c(unname(selection$labels), sep = ":"))
  `dimnames<-`(covariance, list(names, names))
}

#' Compute intervals by linear response
#' @inheritParams linearise
#' @inheritParams interval_table
#' @param response Environment from `new_response()`, if there is one already.
#' @return Data frame `estimate, deviation, bias, lower, upper`. The `bias` is how far the
#'   estimate lies above the peak of the marginal bound. For a dispersion or the size, it and the
#'   deviation are those of the logarithm.
#' @noRd
calibrated_intervals <- function(fit, selection, tails, response = NULL) {
  estimate <- linearise(fit, selection)$estimate
  response <- response %||% new_response(fit, length(estimate))
  quantities <- linearise(response$fit, selection)
  deviation <- sqrt(if (selection$kind == "distance") {
    distance_variances(response, quantities, selection$dyads)
  } else if (selection$kind == "coefficients") {
    pmax(diag(coefficient_covariance(response, quantities)), 0)
  } else {
    response_variances(response, quantities)
  })
  warn_unsound(response)
  law <- law_table(fit)
  is_log <- selection$kind %in% c("dispersion", "scale", law$name[law$is_log])
  scale <- if (is_log) exp else identity
  if (selection$kind == "distance") scale <- function(x) pmax(x, 0)
  centre <- quantities$estimate
  reach <- stats::qnorm(tails[2]) * deviation
  data.frame(
    estimate = scale(estimate), deviation = deviation, bias = estimate - centre,
    lower = scale(centre - reach), upper = scale(centre + reach)
  )
}

#' Give a 95% interval for the reciprocity, soon enough for a printout
#'
#' Reciprocity hardly depends on the other parameters, so a few steps find nearly all its variance.
#' @inheritParams linearise
#' @return Two numbers, or `NULL` for a fit that is large or has not converged.
#' @noRd
reciprocity_interval <- function(fit) {
  if (fit$converged && pass_size(fit) <= 2000) {
    selection <- list(kind = "reciprocity")
    response <- new_response(fit, 0, most_steps = 6L)
    ends <- suppressWarnings(calibrated_intervals(fit, selection, c(0.025, 0.975), response))
    c(ends$lower, ends$upper)
  }
}
