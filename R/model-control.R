#' Control how a model is fitted
#'
#' The defaults suit most networks. Use this to repeat the paper's algorithm, to search harder or
#' less hard, or to limit the time. [mlpcm_glossary] explains the ELBO, starts and passes.
#'
#' @section Methods:
#' `"marginal"` integrates the overt positions out, and approximates the posterior of everything
#' else. Its ELBO gives the estimates, the intervals and the predictions, and compares models. It
#' draws a rough map from each of several starts, climbs from the best of them, and then finds the
#' clusters on that map.
#'
#' `"fast"` runs the same search on the ELBO of Lu and Rastelli, which approximates the overt
#' positions too. It is quicker, but cruder: its coefficients are too small, and it cannot compare
#' models. It has no negative binomial family and no background. For intervals and predictions, such
#' a fit is first refined by the marginal method, so an interval need not hold its own estimate.
#'
#' `"paper"` is Algorithm 2 of Lu and Rastelli, step for step, from their start and for each `K`
#' anew. It is there to reproduce their results: it is far slower, stops short of the optimum,
#' depends on the order of the nodes, and takes at most 1,000 of them.
#'
#' @section Large networks:
#' A network of 10,000 nodes has 100 million dyads, nearly all of them zeros between distant nodes.
#' The approximate pass visits every edge, but only the zeros within random groups of nodes. Above
#' about 6,000 nodes, the climb takes many cheap steps, each with new groups, so the ELBO need not
#' rise at every one. Up to about 32,000 nodes the fit is then finished and scored on all pairs.
#' Beyond, the ELBO and PICL are estimates. The fast method sums the zeros on a lattice instead,
#' which takes `d` up to 3 and no covariates but `sender()` and `receiver()`.
#'
#' From 400 nodes the marginal method takes two more short cuts. What the zeros with a low rate add
#' to the ELBO is estimated in part from a sample. And the values of `K` are compared with the
#' positions held fixed, so that only the best one is run to convergence.
#'
#' @section Long fits:
#' Ctrl-C, or the time limit, ends the search and returns the best fit so far with a warning. That
#' fit is marked as not converged, and `update(fit, init = fit)` resumes from it, without the starts
#' that were not yet tried. Finishing it takes a few more passes over the network; a second Ctrl-C
#' abandons it. So does the first in a search's first two seconds, so that it ends a loop of fits.
#'
#' @section Several machines:
#' After [future::plan()], starts, values of `K`, folds and chains run as futures, with one thread
#' each, and report to progressr. The fit is identical to that of a sequential run.
#'
#' @param ... Must be empty: give the arguments by name.
#' @param method String: `"marginal"`, `"fast"` or `"paper"`.
#' @param starts Whole number of starts. `NULL` takes 8, or 2 from 50,000 nodes. The starts vote on
#'   the tree of clusters, so more of them make it steadier. `1` also turns off the moving of nodes.
#' @param tol Number: the gain in ELBO per iteration below which a run has converged. `NULL` grows
#'   with the network, and is 0.01 for the paper's method.
#' @param max_iter Whole number: the most iterations in one run. `NULL` is 5,000, or 50,000
#'   for the paper's method.
#' @param threads Whole number of threads. It never changes the result.
#' @param approximate Flag: use the approximate pass? `NA` uses it above 2,500 nodes where it can.
#'   `FALSE` also turns off the sampling of zeros.
#' @param progress Flag: show the progress of fits that last more than a few seconds?
#' @param time_limit Number of seconds after which the search ends. In [cross_validate()] it holds
#'   for each fold.
#' @return A list of class `mlpcm_control`, for the argument `control` of [mlpcm()].
#' @examples
#' mlpcm(bay_bikes, K = 5, control = mlpcm_control(starts = 1, threads = 1))
#' @export
mlpcm_control <- function(..., method = c("marginal", "fast", "paper"), starts = NULL,
                          tol = NULL, max_iter = NULL, threads = 2, approximate = NA,
                          progress = rlang::is_interactive(), time_limit = Inf) {
  check_no_dots(...)
  control <- list(
    method = check_choice(method, c("marginal", "fast", "paper")),
    starts = if (!is.null(starts)) check_number(starts, 1, 10000, whole = TRUE),
    tol = if (!is.null(tol)) check_number(tol, 0),
    max_iter = if (!is.null(max_iter)) check_number(max_iter, 0, whole = TRUE),
    threads = check_number(threads, 1, 1024, whole = TRUE),
    approximate = if (identical(approximate, NA)) NA else check_flag(approximate),
    progress = check_flag(progress),
    time_limit = if (identical(time_limit, Inf)) Inf else check_number(time_limit, 0)
  )
  structure(control, class = "mlpcm_control")
}

#' @rdname mlpcm_control
#' @param x A control object.
#' @export
print.mlpcm_control <- function(x, ...) {
  warn_unused_dots(...)
  shown <- vapply(x, function(value) if (is.null(value)) "automatic" else format(value), "")
  writeLines(c("<mlpcm_control>", paste(" ", format(names(x)), shown)))
  invisible(x)
}

#' Does a model use the marginal bound, and not the paper's ELBO?
#' @param fit List with the element `control` of a fit.
#' @return Flag.
#' @noRd
is_marginal <- function(fit) {
  identical(fit$control$method, "marginal")
}

#' Check a control object
#' @param control Any object.
#' @param call Environment of the function that the user called.
#' @return List of class `mlpcm_control`.
#' @noRd
check_control <- function(control, call) {
  if (!inherits(control, "mlpcm_control")) {
    abort_argument(control, "the result of `mlpcm_control()`", "control", call)
  }
  # Users may have edited the list since it was made.
  do.call("mlpcm_control", unclass(control))
}
