#' Decide how hard to search
#'
#' A pass over the dyads costs more as the network grows, so fewer are spent.
#' @param request List from `new_request()`.
#' @return List: the number of `starts`, and how many are `rivals` on the exact bound; whether it
#'   `uses_paths` for one more; the stopping rules `trial`, `rough`, `refit` and `final`; the core's
#'   `dyad_tol` and `rounding`; the `moves` of src/search/relocation.h; whether it only `screens`
#'   the values of K; and the margin for a `tie`.
#' @noRd
search_effort <- function(request) {
  control <- request$control
  nodes <- length(request$data$nodes)
  reach <- max(pass_size(request), nodes)
  cells <- length(model_cells(request)$node)
  is_paper <- control$method == "paper"
  # In nats an iteration. The paper's ELBO has cheaper passes, and no noise from a sample.
  usual <- cells * min(max(reach, 100), 1e4) * 1e-7
  tol <- control$tol %||% if (is_paper) 0.01 else if (is_marginal(request)) usual else usual / 10
  max_iter <- control$max_iter %||% if (is_paper) 50000 else 5000
  # A tolerance that was asked for holds for the map too, which scales the prior.
  rough <- if (is.null(control$tol)) min(10 * usual, cells * 1e-3) else tol
  starts <- control$starts %||% if (nodes < 50000) 8 else 2
  rivals <- control$starts %||% min(max(2400 %/% reach, 1), starts)
  list(
    starts = starts, rivals = rivals, uses_paths = rivals < starts,
    trial = list(tol = max(rough, usual), max_iter = min(max_iter, 60)),
    rough = list(tol = rough, max_iter = max_iter),
    refit = list(tol = rough / 3, max_iter = min(max_iter, 40)),
    final = list(tol = tol, max_iter = max_iter, is_last = TRUE),
    # The solver takes one more step once it is this close, so its results are far closer.
    # A sample of the zeros errs by more than the overt integral does.
    dyad_tol = min(max(tol, 1e-9), if (zero_tiers(request) > 0) 1e-3 else 1e-4),
    # Single precision would drown a tolerance that is finer than the usual ones.
    rounding = if (is_marginal(request) && tol >= cells * 1e-5) tol / 10 else 0,
    moves = list(rounds = 1200 %/% max(reach, 85), trials = 3, gambles = 6, mirrors = 6),
    screens = reach >= if (is_marginal(request)) 400 else 5000,
    # A few nats are a tie, and a large network is fitted less finely.
    tie = max(3, nodes / 100)
  )
}
