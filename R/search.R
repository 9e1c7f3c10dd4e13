# A search is made of stages. Each takes values and returns one.

STAND_STILL <- list(tol = 0, max_iter = 0)

#' Gather what the stages of a search need
#' @param request List from `new_request()`.
#' @param clock Environment from `with_clock()`.
#' @param call Environment of the function that the user called.
#' @param effort List from `search_effort()`.
#' @return List of the arguments, and the `problem` for the core.
#' @noRd
new_search <- function(request, clock, call, effort = search_effort(request)) {
  list(
    request = request, effort = effort, problem = search_problem(request, effort), clock = clock,
    call = call
  )
}

#' Make the same search for another model
#' @param search List from `new_search()`.
#' @inheritParams new_search
#' @return List from `new_search()`.
#' @noRd
search_for <- function(search, request, effort = search$effort) {
  new_search(request, search$clock, search$call, effort)
}

#' Describe a model to the core, with the shortcuts that a search may take
#' @inheritParams new_search
#' @return List, as from `core_problem()`.
#' @noRd
search_problem <- function(request, effort) {
  problem <- core_problem(request)
  # Noisy steps are more, so each must leave out most of the pairs to be worth it.
  is_noisy <- problem$group_nodes > 0 && pass_size(request, max) > 3 * STEP_NODES
  shortcuts <- c(
    effort[c("dyad_tol", "rounding")],
    tiers = zero_tiers(request), step_nodes = if (is_noisy) STEP_NODES else 0
  )
  replace(problem, names(shortcuts), shortcuts)
}

#' Run the tasks of one stage, on threads or as futures
#' @inheritParams search_for
#' @param stage Function of the core that takes a problem and tasks.
#' @param tasks List.
#' @param status String. What the progress bar says.
#' @return List of solutions. It lacks those of tasks that failed, or that a stop cut short.
#' @noRd
run_stage <- function(search, stage, tasks, status) {
  if (length(tasks) == 0 || should_stop(search$clock, status)) {
    return(list())
  }
  problem <- search$problem
  tick <- function() should_stop(search$clock)
  outcomes <- if (length(tasks) > 1 && has_future_plan()) {
    map_futures(tasks, run_task, list(stage, problem, search$clock$deadline), tick, search$call)
  } else {
    problem$tick <- tick
    stage(problem, tasks)
  }
  if (has_future_plan()) should_stop(search$clock)
  drop_failures(Filter(Negate(is.null), outcomes), search)
}

#' Run one task in a worker
#' @param task List.
#' @param deadline Number. The time at which to stop, in seconds since 1970.
#' @param problem List from `core_problem()`.
#' @inheritParams run_stage
#' @return A solution, or `NULL`.
#' @noRd
run_task <- function(task, stage, problem, deadline) {
  problem$threads <- 1L
  problem$tick <- function() as.double(Sys.time()) > deadline
  stage(problem, list(task))[[1]]
}

#' Report the runs that failed, and go on with the others
#' @param outcomes List of solutions and errors.
#' @inheritParams search_for
#' @return List of solutions.
#' @noRd
drop_failures <- function(outcomes, search) {
  causes <- vapply(outcomes, function(outcome) {
    if (inherits(outcome, "error")) {
      conditionMessage(outcome)
    } else if (all(is.finite(outcome$elbo))) {
      NA_character_
    } else {
      "The ELBO is not finite at the start: check `init`, `prior` and any offset."
    }
  }, "")
  failed <- !is.na(causes)
  if (any(failed)) {
    cause <- c(x = "{causes[failed][1]}")
    if (all(failed)) abort_as("fit", c("The fit failed.", cause), search$call)
    warn_as("task", c("{sum(failed)} of {length(failed)} runs failed; the others go on.", cause))
  }
  outcomes[!failed]
}

#' Sort solutions
#' @param solutions List.
#' @return `solutions`, the highest ELBO first.
#' @noRd
best_first <- function(solutions) {
  solutions[order(-vapply(solutions, `[[`, 0, "elbo"))]
}

#' Run a stage that must give a result
#' @inheritParams run_stage
#' @return List of solutions. After a stop it may be only that of the first task, as far as it gets
#'   in a moment.
#' @noRd
run_or_stand <- function(search, stage, tasks, status) {
  solutions <- run_stage(search, stage, tasks, status)
  if (length(solutions) > 0) {
    return(solutions)
  }
  tasks[[1]]$rule$max_iter <- 0
  # A sketch has no rule, and ends when it is first asked to.
  if (identical(stage, core_sketch)) search$problem$tick <- function() TRUE
  drop_failures(stage(hurried_problem(search), tasks[1]), search)
}

#' Give the problem of a search, with a thinner sample of the zeros once it has been stopped
#' @inheritParams search_for
#' @return List from `core_problem()`.
#' @noRd
hurried_problem <- function(search) {
  is_sampled <- isTRUE(search$problem$tiers > 0) && search$clock$stopped
  if (is_sampled) replace(search$problem, "tiers", search$problem$tiers + 2) else search$problem
}
