# The search over the number of clusters. A layout is a set of positions for all nodes, a candidate
# is the fit for one K, and a grid is a list of candidates in rising order of K.

# An automatic search ends once this many values of K have failed to beat the best.
PATIENCE <- 3
# It goes at least so far, as clusters in a ring can look like one until all are parted.
LEAST_K <- 6
MOST_K <- 30

#' Fit each number of clusters from a shared layout
#'
#' On a large network each K is first *screened*: its clusters are fitted while the positions stay
#' fixed. Only the best K is then run to convergence.
#' @param search List from `new_search()`.
#' @param layout List of parameters.
#' @param scale List from `layout_scale()`.
#' @return A grid.
#' @noRd
search_clusters <- function(search, layout, scale) {
  has_rivals <- length(search$request$requested_k) != 1
  screens <- search$effort$screens && has_rivals
  if (has_rivals && !screens) layout <- settle_for_rivals(search, layout, scale)
  rule <- if (screens) STAND_STILL else search$effort$final
  grid <- extend_grid(search, list(), mixture_fitter(search, layout, scale, rule))
  if (length(grid) == 0) {
    return(list(unfitted_candidate(search, layout, scale)))
  }
  if (screens) {
    return(refine_screened(grid, search, scale))
  }
  if (!has_rivals && is_marginal(search$request)) grid[[1]] <- part_twins(grid[[1]], search, scale)
  best <- best_candidate(grid, "evidence")
  has_moved <- search$effort$rivals > 1 && max(rowSums((best$parameters$U - layout$U)^2)) > 0.5^2
  if (has_moved) share_layout(grid, best, search, scale, rule, PATIENCE) else grid
}

#' Make a function that fits mixtures from one layout
#' @inheritParams cluster_task
#' @return Function from values of K, and the number of a random stream, to a list of candidates.
#' @noRd
mixture_fitter <- function(search, layout, scale, rule) {
  function(values, stream = 3L) {
    fit_candidates(lapply(values, cluster_task, search, layout, scale, stream, rule), search, scale)
  }
}

#' Restart the other values of K from the positions of the best
#'
#' Clusters can pull the positions into a better optimum, and the criterion would then compare luck.
#' @param grid A grid.
#' @param best One of its candidates.
#' @inheritParams cluster_task
#' @param within Number. Only values of K this near to the best restart.
#' @return A grid.
#' @noRd
share_layout <- function(grid, best, search, scale, rule, within = Inf) {
  fit_each <- mixture_fitter(search, best$parameters, scale, rule)
  values <- grid_values(grid)
  rivals <- values[values != best$K & abs(values - best$K) <= within]
  extend_grid(search, merge_grids(grid, fit_each(rivals, stream = 4L)), fit_each)
}

#' Run the best of some screened candidates to convergence, until it stays the best
#' @inheritParams share_layout
#' @return A grid.
#' @noRd
refine_screened <- function(grid, search, scale) {
  refine <- function(grid, candidate) {
    fit_each <- mixture_fitter(search, candidate$parameters, scale, search$effort$final)
    merge_grids(fit_each(candidate$K), grid)
  }
  refined <- integer()
  repeat {
    best <- best_candidate(grid, search$request$criterion)
    if (best$K %in% refined || search$clock$stopped) break
    refined <- c(refined, best$K)
    grid <- refine(grid, best)
    grid <- share_layout(grid, grid[[match(best$K, grid_values(grid))]], search, scale, STAND_STILL)
  }
  # The best K may have just restarted from another's layout.
  if (!best$converged && length(refined) > 1) refine(grid, best) else grid
}

#' Run the tasks of some numbers of clusters
#' @param tasks List from `cluster_task()`, all with one rule and the same positions.
#' @inheritParams search_clusters
#' @return List of candidates.
#' @noRd
fit_candidates <- function(tasks, search, scale) {
  stands_still <- length(tasks) > 0 && identical(tasks[[1]]$rule, STAND_STILL)
  # Where the positions stand still, the dyads add the same to each K, and are visited once.
  runner <- search
  if (stands_still && search$problem$marginal) runner$problem <- without_dyads(search$problem)
  solutions <- run_stage(runner, core_ascend, tasks, "Fitting the clusters")
  if (!stands_still || length(solutions) == 0) {
    return(lapply(solutions, as_candidate, search, scale))
  }
  prior <- tasks[[1]]$prior
  scores <- network_scores(solutions[[1]], search, prior)
  if (search$problem$marginal) {
    value <- function(problem) core_elbo(problem, prior, solutions[[1]]$parameters)$value
    scores$correction <- value(search$problem) - value(runner$problem)
  }
  lapply(solutions, as_candidate, search, scale, scores)
}

#' Stand in for the candidates of a search that was stopped before it had any
#' @inheritParams search_clusters
#' @return A candidate.
#' @noRd
unfitted_candidate <- function(search, layout, scale) {
  K <- search$request$requested_k[1] %||% 1L
  task <- cluster_task(K, search, layout, scale, 3L, STAND_STILL)
  as_candidate(core_ascend(search$problem, list(task))[[1]], search, scale)
}

#' Run a layout of one cluster to convergence, so that each K need not repeat that climb
#' @inheritParams search_clusters
#' @return List of parameters.
#' @noRd
settle_for_rivals <- function(search, layout, scale) {
  if (ncol(layout$Pi) > 1) {
    return(layout)
  }
  task <- cluster_task(1L, search, layout, scale, 3L, search$effort$final)
  settled <- run_stage(search, core_ascend, list(task), "Settling the layout")
  if (length(settled) > 0) settled[[1]]$parameters else layout
}

#' Describe the fit of one number of clusters
#' @param K Integer.
#' @inheritParams search_clusters
#' @param stream Integer. The number of the random stream to use.
#' @param rule List `tol, max_iter`.
#' @return List, for `core_ascend()`. A layout that has `K` clusters keeps them.
#' @noRd
cluster_task <- function(K, search, layout, scale, stream, rule) {
  list(
    prior = core_prior(search$request, cluster_prior(search$request, K, scale)),
    rule = rule,
    seed = c(search$request$seed, stream, K), K = if (ncol(layout$Pi) == K) 0 else K,
    parameters = layout
  )
}

#' Add values of K to a grid until none is left to try
#' @inheritParams search_clusters
#' @param grid A grid, which may be empty.
#' @param fit_each Function from values of K to a list of candidates.
#' @return A grid.
#' @noRd
extend_grid <- function(search, grid, fit_each) {
  request <- search$request
  largest <- min(MOST_K, length(request$data$nodes))
  tried <- grid_values(grid)
  repeat {
    best <- if (length(grid) == 0) 1 else best_candidate(grid, request$criterion)$K
    reach <- max(best + PATIENCE, LEAST_K)
    values <- setdiff(request$requested_k %||% seq_len(min(reach, largest)), tried)
    if (length(values) == 0 || search$clock$stopped) {
      return(grid)
    }
    tried <- c(tried, values)
    grid <- merge_grids(grid, fit_each(values))
  }
}
