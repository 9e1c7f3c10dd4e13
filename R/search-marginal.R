# The marginal bound costs too much to search with. A cheaper one scouts for layouts, and the
# marginal bound then takes over the best of them.

#' Describe the cheapest model that still lays a network out as the one asked for does
#'
#' That is the paper's ELBO where it covers the model. Elsewhere the family or the background
#' absorbs much of what the overt positions would, and they are left out.
#' @param search Environment from `run_search()`.
#' @return List from `core_problem()`.
#' @noRd
scout_problem <- function(search) {
  cheaper <- if (length(beyond_paper_elbo(search$request)) == 0) "marginal" else "mixed"
  replace(search$problem, cheaper, FALSE)
}

#' Find the best layout with one cluster, under the marginal bound
#' @inheritParams search_layout
#' @return A solution.
#' @noRd
search_marginal_layout <- function(search, init) {
  problem <- search$problem
  search$problem <- scout_problem(search)
  scouted <- search_layouts(search, if (!is.null(init)) init["U"])
  search$problem <- problem

  prior <- layout_prior(search)
  tasks <- lapply(distinct_layouts(scouted, search$effort$finalists), function(layout) {
    c(adoption(prior, search$effort$rough), layout["parameters"])
  })
  adopted <- run_stage(search, core_ascend, tasks, "Integrating the overt positions out")
  if (length(adopted) == 0) {
    return(stand_still(search, core_ascend, tasks[[1]]))
  }
  best_first(adopted)[[1]]
}

#' Describe a climb of the marginal bound from the fit of a cheaper one
#' @inheritParams start_tasks
#' @return List. With `parameters`, it is a task for `core_ascend()`.
#' @noRd
adoption <- function(prior, rule) {
  list(prior = prior, rule = rule, seed = 0L, K = 0, adopt = TRUE)
}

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
  fit$control <- mlpcm_control(threads = fit$control$threads)
  fitted <- current(fit)$parameters
  effort <- search_effort(fit)
  task <- c(adoption(core_prior(fit), effort$final), list(parameters = fitted))
  problem <- replace(core_problem(fit), "dyad_tol", effort$dyad_tol)
  peak <- core_ascend(problem, list(task))[[1]]$parameters
  peak[c("U", "mu")] <- lapply(peak[c("U", "mu")], procrustes_move(peak$U, fitted$U))
  fit$grid[[match(fit$K, grid_values(fit$grid))]]$parameters <- peak
  fit
}
