#' Move a fit to the nearest peak of the marginal bound
#'
#' The factors of the paper's ELBO are too narrow for intervals or predictions, so those always come
#' from here.
#' @param fit List of class `mlpcm_fit`.
#' @return `fit` if its method is `"marginal"`. Else a fit of that method, turned to match `fit`.
#' @noRd
on_marginal_bound <- function(fit) {
  if (is_marginal(fit)) {
    return(fit)
  }
  # Where passes are cheap, the climb goes on until its path no longer shows in the result.
  tol <- if (pass_size(fit) <= 50) 1e-11
  fit$control <- mlpcm_control(tol = tol, threads = fit$control$threads)
  fitted <- current(fit)$parameters
  effort <- search_effort(fit)
  task <- c(adoption(fitted_prior(fit), effort$final), list(parameters = fitted))
  peak <- core_ascend(search_problem(fit, effort), list(task))[[1]]$parameters
  peak[c("U", "mu")] <- lapply(peak[c("U", "mu")], procrustes_move(peak$U, fitted$U))
  fit$grid[[match(fit$K, grid_values(fit$grid))]]$parameters <- peak
  fit
}
