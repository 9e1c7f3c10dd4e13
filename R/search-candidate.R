#' Score a solution
#' @param solution List from the core.
#' @inheritParams search_clusters
#' @param scores List from `network_scores()`.
#' @return A candidate: a list `K, prior, parameters, elbo, constant, picl, trace, converged`, and
#'   `overt` from the paper's method or `gain` from the marginal one. `elbo` and `trace` are
#'   complete: less `constant`, they are on the paper's scale.
#' @noRd
as_candidate <- function(solution, search, scale, scores = NULL) {
  parameters <- solution$parameters
  K <- ncol(parameters$Pi)
  clusters <- cluster_prior(search$request, K, scale)
  prior <- core_prior(search$request, clusters)
  scores <- scores %||% network_scores(solution, search, prior)
  edgeless <- edgeless_problem(search$request)
  candidate <- list(
    K = K,
    prior = clusters,
    parameters = parameters,
    elbo = solution$elbo + scores$correction,
    constant = core_elbo_constant(search$problem, prior, K),
    picl = scores$picl + core_cluster_picl(edgeless, prior, parameters),
    trace = solution$trace + scores$correction,
    converged = solution$converged
  )
  candidate$overt <- solution$overt
  if (search$problem$marginal) candidate$gain <- core_membership_gain(edgeless, parameters)
  candidate
}

#' Give the scores that take a pass over the dyads, and do not depend on the clusters
#' @inheritParams as_candidate
#' @param prior List from `core_prior()`.
#' @return List of the network's part of `picl`, and the `correction` that a finer pass makes to an
#'   approximate ELBO of the paper.
#' @noRd
network_scores <- function(solution, search, prior) {
  problem <- hurried_problem(search)
  correction <- 0
  if (search$request$approximate && !problem$marginal) {
    problem$near_rate <- SCORING_SHARE * NEAR_RATE
    correction <- core_elbo(problem, prior, solution$parameters)$value - solution$elbo
  }
  picl <- solution$network_picl %||% core_network_picl(problem, prior, solution$parameters)
  list(picl = picl, correction = correction)
}

#' Evaluate the bound by a finer pass than the search's
#' @inheritParams network_scores
#' @param parameters List, as the core gives it.
#' @param rounding Number. The nats by which single precision may leave it out.
#' @return Number.
#' @noRd
fine_elbo <- function(search, prior, parameters, rounding = 0) {
  problem <- replace(search$problem, "rounding", rounding)
  if (search$request$approximate) {
    problem$tiers <- max(problem$tiers - 1, 0)
  } else {
    problem[c("tiers", "small_rate", "fine_rule")] <- list(0, SCORING_SHARE * SMALL_RATE, TRUE)
  }
  core_elbo(problem, prior, parameters)$value
}

#' Score the best candidate of a grid by a finer pass, and move the others with it
#'
#' What the search's pass leaves out hardly depends on K, and its noise is the same for all of them.
#' @param grid A grid.
#' @param best One of its candidates.
#' @inheritParams search_clusters
#' @return `grid`.
#' @noRd
rescore_grid <- function(grid, search, best = best_candidate(grid, search$request$criterion)) {
  if (search$clock$stopped) {
    return(grid)
  }
  fine <- fine_elbo(search, core_prior(search$request, best$prior), best$parameters)
  lapply(grid, function(candidate) {
    for (name in c("elbo", "trace")) candidate[[name]] <- candidate[[name]] - best$elbo + fine
    candidate
  })
}

#' Keep a resumed fit from ending below its start
#'
#' The climb follows the search's pass. Near the peak, the finer one can rank two points otherwise.
#' @param grid A grid from `rescore_grid()`.
#' @inheritParams search_network
#' @return `grid`.
#' @noRd
keep_better_start <- function(grid, init) {
  start <- init$candidate
  if (!identical(grid_values(grid), start$K) || !identical(grid[[1]]$prior, start$prior)) {
    return(grid)
  }
  start$parameters <- init$parameters
  start$trace <- start$elbo
  start$converged <- grid[[1]]$converged
  merge_grids(grid, list(start))
}
