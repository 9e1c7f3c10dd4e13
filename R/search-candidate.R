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
  problem <- search$problem
  correction <- 0
  if (search$request$approximate && !problem$marginal) {
    problem$near_rate <- SCORING_SHARE * NEAR_RATE
    correction <- core_elbo(problem, prior, solution$parameters)$value - solution$elbo
  }
  picl <- solution$network_picl %||% core_network_picl(problem, prior, solution$parameters)
  list(picl = picl, correction = correction)
}
