# The marginal bound costs too much to search with. A cheaper one scouts for layouts, and the
# marginal bound then takes over the best of them.

#' Describe the cheapest model that still lays a network out as the one asked for does
#'
#' That is the paper's ELBO where it covers the model. Elsewhere the family or the background
#' absorbs much of what the overt positions would, and they are left out.
#' @param search List from `new_search()`.
#' @return List from `core_problem()`.
#' @noRd
scout_problem <- function(search) {
  request <- search$request
  on_paper_elbo <- length(beyond_paper_elbo(request)) == 0 && has_paper_pass(request)
  replace(search$problem, if (on_paper_elbo) "marginal" else "mixed", FALSE)
}

#' Does the paper's ELBO have the kind of pass that a model takes?
#' @param request List from `new_request()`.
#' @return Flag.
#' @noRd
has_paper_pass <- function(request) {
  is_square(request) && !(request$approximate && length(beyond_lattice(request)) > 0)
}

#' Climb the marginal bound from the layouts of a cheaper one
#' @inheritParams settle_layouts
#' @return List of solutions, the best first.
#' @noRd
adopt_layouts <- function(search, layouts) {
  task <- adoption(layout_prior(search), search$effort$adopt)
  tasks <- lapply(layouts, function(layout) c(task, layout["parameters"]))
  adopted <- run_stage(search, core_ascend, tasks, "Integrating the overt positions out")
  if (length(adopted) == 0) adopted <- list(stand_still(search, core_ascend, tasks[[1]]))
  best_first(adopted)
}

#' Describe a climb of the marginal bound from the fit of a cheaper one
#' @inheritParams start_tasks
#' @return List. With `parameters`, it is a task for `core_ascend()`.
#' @noRd
adoption <- function(prior, rule) {
  list(prior = prior, rule = rule, seed = 0L, K = 0, adopt = TRUE)
}

#' Evaluate the bound by a finer pass than the search's
#' @inheritParams start_tasks
#' @param parameters List, as the core gives it.
#' @return Number.
#' @noRd
fine_elbo <- function(search, prior, parameters) {
  problem <- replace(search$problem, "rounding", 0)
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
#' @inheritParams scout_problem
#' @return `grid`.
#' @noRd
rescore_grid <- function(grid, search) {
  best <- best_candidate(grid, search$request$criterion)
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
