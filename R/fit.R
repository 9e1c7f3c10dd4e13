# The fit object. docs/design.md lists its elements; a change to them needs a new FORMAT_VERSION, a
# migration in `as_fit()` and a saved fixture.

FORMAT_VERSION <- 5L

#' Make a fit
#' @param request List from `new_request()`.
#' @param result List `grid`, `scale`, `laid_out` and `stopped` from a search, which may also have
#'   its `agreement`, its `choice` and the side that is `clustered`.
#' @return List of class `mlpcm_fit`.
#' @noRd
new_fit <- function(request, result) {
  request$clustered <- result$clustered %||% "both"
  result$clustered <- NULL
  result$groups <- result[["groups"]]
  result$is_division <- isTRUE(result$is_division)
  result$grid <- lapply(result$grid, finish_candidate, request, result$is_division)
  fit <- structure(c(list(format_version = FORMAT_VERSION), request, result), class = "mlpcm_fit")
  with_selected(fit, fit$choice$K %||% best_candidate(fit$grid, fit$criterion)$K)
}

#' Make a candidate fit to be shown
#' @param candidate List from `as_candidate()`.
#' @inheritParams new_fit
#' @param is_division Flag. Are its memberships those of a division of the tree?
#' @return `candidate`.
#' @noRd
finish_candidate <- function(candidate, request, is_division) {
  if (request$d == 0) {
    return(candidate)
  }
  if (!is_division) candidate$parameters <- with_chances(candidate$parameters, request)
  sort_clusters(turn_to_axes(candidate, by_clusters = is_division))
}

#' Add the probabilities that a fit reports, where they are not those of its factors
#' @inheritParams hard_labels
#' @inheritParams new_fit
#' @param keep Flag. Keep the factors' own labels, and their probabilities but for the strays?
#' @return `parameters`.
#' @noRd
with_chances <- function(parameters, request, keep = !is_marginal(request)) {
  is_blank <- is_stray(request)
  if (!keep) {
    parameters$chances <- mixture_chances(request, parameters)
  } else if (any(is_blank)) {
    sizes <- parameters$delta
    parameters$labels <- hard_labels(parameters)
    parameters$chances <- parameters$Pi
    parameters$chances[is_blank, ] <- rep(sizes / sum(sizes), each = sum(is_blank))
  }
  parameters
}

#' Select one candidate of a fit's grid
#' @param fit List of class `mlpcm_fit`.
#' @param K Integer.
#' @return `fit`.
#' @noRd
with_selected <- function(fit, K) {
  fit$K <- K
  fit$converged <- current(fit)$converged && !fit$stopped
  fit
}

#' Check a fit that a user gives
#' @param fit Any object.
#' @param arg String. The argument's name.
#' @param call Environment of the function that the user called.
#' @return List of class `mlpcm_fit`, in the current format.
#' @noRd
as_fit <- function(fit, arg = rlang::caller_arg(fit), call = rlang::caller_env()) {
  if (!inherits(fit, "mlpcm_fit") || !is.list(fit) || !is.numeric(fit$format_version)) {
    abort_argument(fit, "a fit from `mlpcm()` or `lpcm()`", arg, call)
  }
  if (fit$format_version > FORMAT_VERSION) {
    abort_as("format", c(
      "{.arg {arg}} was saved by a newer version of {.pkg mlpcm}, in format {fit$format_version}.",
      i = "Update the package to read it."
    ), call)
  }
  if (fit$format_version == 1) fit <- from_format_1(fit)
  if (fit$format_version == 2) fit <- from_format_2(fit)
  if (fit$format_version == 3) fit <- from_format_3(fit)
  if (fit$format_version == 4) fit <- from_format_4(fit)
  fit
}

#' Give the selected candidate
#' @inheritParams with_selected
#' @return List from `as_candidate()`.
#' @noRd
current <- function(fit) {
  fit$grid[[match(fit$K, grid_values(fit$grid))]]
}

#' Number the clusters by falling size
#' @param candidate List from `as_candidate()`.
#' @return `candidate`.
#' @noRd
sort_clusters <- function(candidate) {
  parameters <- candidate$parameters
  order <- order(
    -tabulate(hard_labels(parameters), candidate$K), -parameters$delta,
    method = "radix"
  )
  candidate$parameters <- with_clusters(parameters, order)
  candidate
}

#' Turn the positions to their principal axes
#'
#' The turn is about the origin, where the prior is centred, so that the ELBO stays as it is. Each
#' axis points towards its longer tail.
#' @inheritParams sort_clusters
#' @param by_clusters Flag. Take the axes of the cluster centres first, which separate them best?
#' @return `candidate`.
#' @noRd
turn_to_axes <- function(candidate, by_clusters = FALSE) {
  positions <- candidate$parameters$U
  # Sorted, so that rounding is the same whatever the order of the nodes.
  sorted <- positions[order(positions[, 1], method = "radix"), , drop = FALSE]
  centred <- sorted - rep(colMeans(sorted), each = nrow(sorted))
  scatter <- crossprod(centred)
  if (by_clusters) {
    sizes <- colSums(candidate$parameters$Pi)
    centres <- sweep(candidate$parameters$mu, 2, colMeans(sorted))
    # The positions still settle the axes along which the centres do not differ.
    scatter <- crossprod(centres * sqrt(sizes)) + 0.01 * scatter
  }
  axes <- eigen(scatter, symmetric = TRUE)$vectors
  points_back <- colSums((centred %*% axes)^3) < 0
  axes[, points_back] <- -axes[, points_back]
  turn <- function(points) {
    # Not %*%, as a tuned BLAS rounds a row differently according to its place.
    Reduce(`+`, lapply(seq_len(nrow(axes)), function(axis) outer(points[, axis], axes[axis, ])))
  }
  candidate$parameters$U <- turn(positions)
  candidate$parameters$mu <- turn(candidate$parameters$mu)
  if (!is.null(candidate$overt)) candidate$overt$positions <- turn(candidate$overt$positions)
  candidate
}

#' Fit a model whose arguments have been checked
#' @param request List from `new_request()`, or a fit, whose results are then ignored.
#' @param init List from `check_init()`, or `NULL`.
#' @param call Environment of the function that the user called.
#' @param open Character vector: the settings that `auto_mlpcm()` is to choose. `NULL` for a model
#'   that is spelt out.
#' @return List of class `mlpcm_fit`.
#' @noRd
fit_request <- function(request, init = NULL, call = rlang::caller_env(), open = NULL) {
  request <- replace(unclass(request)[REQUEST_FIELDS], "clustered", "both")
  request$strays <- if (request$d > 0) stray_nodes(request$data) else character()
  # The core has one prior for all that stays out of the mixture, and one of two modes may need it.
  request$sets_apart <- is_marginal(request) && !has_two_modes(request)
  if (request$control$method == "paper") {
    return(new_fit(request, search_paper(request, init, call)))
  }
  result <- search_network(request, init, call, open)
  new_fit(with_settings(request, result$choice$settings %||% settings_of(request)), result)
}

#' Warn of a fit that is not at an optimum
#' @param fit List of class `mlpcm_fit`.
#' @return `NULL`, invisibly.
#' @noRd
warn_unconverged <- function(fit) {
  resume <- c(i = "Resume it with {.code update(fit, init = fit)}.")
  if (fit$stopped) {
    warn_as("stopped", c(
      "The search was stopped early. This is its best fit so far, which has not converged.", resume
    ))
  } else if (!fit$converged) {
    warn_as("convergence", c(
      "The fit has not converged within {.arg max_iter}.", resume,
      i = "Or raise {.arg max_iter} in {.fn mlpcm_control}."
    ))
  }
}

#' Warn of a fit whose nodes all lie in one place
#' @inheritParams warn_unconverged
#' @return `NULL`, invisibly.
#' @noRd
warn_collapsed <- function(fit) {
  if (fit$converged && fit$d > 0 && has_no_map(fit, current(fit)$parameters)) {
    has_terms <- fit$background || any(lengths(fit$terms) > 0)
    warn_as("collapsed", c(
      "The best fit has no map: all nodes lie in one place, so their positions mean nothing.",
      i = "Under this model, the ties give too little evidence that distance matters.",
      i = if (fit$d > 1) "A smaller {.arg d} may give a map.",
      i = if (has_terms) "Fewer terms may leave distance something to explain."
    ))
  }
}
