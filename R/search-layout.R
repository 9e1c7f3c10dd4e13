# The search for the best layout, with one cluster. docs/algorithm.md gives the reasons.

# The starts take these recipes in turn. src/search/starts.h explains them.
RECIPES <- data.frame(
  random = c(FALSE, FALSE, FALSE, TRUE, FALSE, TRUE, TRUE, TRUE),
  lifted = c(FALSE, TRUE, FALSE, TRUE, TRUE, TRUE, FALSE, FALSE),
  covert_first = c(FALSE, FALSE, TRUE, TRUE, TRUE, FALSE, TRUE, FALSE)
)

# Rough runs whose ELBOs are this close have found the same optimum.
SAME_OPTIMUM <- 0.3

#' Fit by the marginal or the fast method
#' @inheritParams fit_request
#' @return List `grid`, `scale`, `laid_out`, `stopped` and `agreement`, for `new_fit()`.
#' @noRd
search_network <- function(request, init, call) {
  if (!is.null(init)) {
    order <- natural_order(request$data$nodes)
    init$parameters <- if (is.null(init$parameters$sigma2)) {
      list(U = init$parameters$U[order, , drop = FALSE])
    } else {
      transfer_parameters(init$parameters, request, reorder_request(request, order), order)
    }
  }
  search_in_order(request, function(search) {
    map <- if (is.null(init$scale)) search_layout(search, init$parameters)
    is_stopped <- search$clock$stopped
    rivals <- lapply(map$layouts %||% list(init), function(layout) {
      is_capped <- isFALSE(layout$converged) && !is.null(request$control$max_iter)
      found <- search_sides(search, layout$parameters, init)
      if (is_marginal(request)) {
        grid <- rescore_grid(found$grid, on_side(search, found$clustered))
        found$grid <- keep_better_start(grid, init)
      }
      c(found, list(laid_out = !is_stopped && !is_capped, starts = map$starts))
    })
    rivals[[which.max(vapply(rivals, function(rival) max(grid_scores(rival$grid, "evidence")), 0))]]
  }, call)
}

#' Find the best layout with one cluster
#' @param search List from `new_search()`.
#' @param init List of parameters, or of `U` alone, or `NULL` to try the recipes.
#' @return List of the `starts` from `sample_layouts()`, and of `layouts`: the best solution and, if
#'   that has no map, the best one that has.
#' @noRd
search_layout <- function(search, init) {
  if (is_layered(search$request)) {
    return(search_layered_layout(search, init))
  }
  if (is_marginal(search$request)) {
    take_over <- adopt_layouts
    scouted <- search_cheaper(search, scout_problem(search), if (!is.null(init)) init["U"])
    layouts <- adopt_layouts(search, scouted$layouts)
  } else {
    take_over <- restart_layouts
    scouted <- search_layouts(search, init)
    layouts <- scouted$layouts
  }
  # All nodes in one place is a local optimum of many models. A PoisLPCM has no other way to explain
  # a tie than by distance, so its layout gets a chance before that is accepted.
  is_flat <- is_collapsed(layouts[[1]]$parameters) || is_collapsed(scouted$layouts[[1]]$parameters)
  if (is_flat && is.null(init) && !should_stop(search$clock)) {
    scouted <- search_cheaper(search, covert_problem(search), NULL)
    layouts <- best_first(c(layouts, take_over(search, scouted$layouts)))
  }
  has_map <- !vapply(layouts, function(layout) is_collapsed(layout$parameters), NA)
  list(layouts = layouts[union(1, utils::head(which(has_map), 1))], starts = scouted$starts)
}

#' Search for layouts under another model or bound
#' @inheritParams search_layout
#' @param problem List from `core_problem()`.
#' @return List of solutions, the best first.
#' @noRd
search_cheaper <- function(search, problem, init) {
  found <- search_layouts(replace(search, "problem", list(problem)), init)
  replace(found, "layouts", list(distinct_layouts(found$layouts, search$effort$finalists)))
}

#' Describe the PoisLPCM with the same terms, under the paper's ELBO if that can be
#' @inheritParams search_layout
#' @return List from `core_problem()`.
#' @noRd
covert_problem <- function(search) {
  family <- if (family_of(search$request)$in_paper_elbo) search$request$family else "poisson"
  changes <- list(
    mixed = FALSE, marginal = !has_paper_pass(search$request), background = FALSE,
    family = family
  )
  replace(search$problem, names(changes), changes)
}

#' Start the search again from the positions of some layouts
#' @inheritParams settle_layouts
#' @return List of solutions.
#' @noRd
restart_layouts <- function(search, layouts) {
  restart <- function(layout) search_layouts(search, layout$parameters["U"])$layouts
  unlist(lapply(layouts, restart), recursive = FALSE)
}

#' Give the prior under which layouts are searched for
#' @inheritParams search_layout
#' @return List from `core_prior()`.
#' @noRd
layout_prior <- function(search) {
  core_prior(search$request, cluster_prior(search$request, 1L, scale = NULL))
}

#' Find the best few layouts with one cluster, for the search's present problem
#' @inheritParams search_layout
#' @return List of solutions, the best first.
#' @noRd
search_layouts <- function(search, init) {
  effort <- search$effort
  prior <- layout_prior(search)
  is_contest <- is.null(init) && effort$starts + effort$community_starts > 1
  tasks <- start_tasks(search, init, prior, if (is_contest) effort$trial else effort$rough)
  stage <- if (is.null(init$sigma2)) core_start else core_ascend
  layouts <- try_starts(search, stage, tasks)
  if (length(layouts) == 0) {
    # After Ctrl-C there is nothing to save, so it goes on as an interrupt.
    if (search$clock$interrupted) rlang::interrupt()
    return(list(layouts = list(stand_still(search, stage, tasks[[1]]))))
  }
  starts <- if (is_contest) sample_layouts(layouts)
  if (is_contest) {
    layouts <- settle_layouts(search, distinct_layouts(layouts, effort$finalists), prior)
  }
  layouts <- relocate_nodes(search, distinct_layouts(layouts, effort$finalists), prior)
  list(layouts = layouts, starts = starts)
}

#' Run the starts
#'
#' If the first four all reach one optimum, the network is an easy one, and the rest run only if the
#' user asked for them.
#' @inheritParams run_stage
#' @return List of solutions, the best first.
#' @noRd
try_starts <- function(search, stage, tasks) {
  first <- seq_along(tasks) <= if (is.null(search$request$control$starts)) 4 else Inf
  layouts <- run_stage(search, stage, tasks[first], "Trying starts")
  elbos <- vapply(layouts, `[[`, 0, "elbo")
  if (length(elbos) < 4 || diff(range(elbos)) > SAME_OPTIMUM) {
    layouts <- c(layouts, run_stage(search, stage, tasks[!first], "Trying starts"))
  }
  best_first(layouts)
}

#' Run layouts on to their optima
#' @inheritParams start_tasks
#' @param layouts List of solutions.
#' @return List of solutions, the best first.
#' @noRd
settle_layouts <- function(search, layouts, prior) {
  task <- list(prior = prior, rule = search$effort$rough, seed = 0L, K = 0)
  tasks <- lapply(layouts, function(layout) c(task, layout["parameters"]))
  settled <- run_stage(search, core_ascend, tasks, "Settling the best starts")
  best_first(c(settled, if (length(settled) < length(layouts)) layouts))
}

#' Describe the starts
#' @inheritParams search_layout
#' @param prior List from `core_prior()`.
#' @param rule List `tol, max_iter`.
#' @return List of tasks: for `core_ascend()` if `init` is whole, else for `core_start()`.
#' @noRd
start_tasks <- function(search, init, prior, rule) {
  task <- function(number, ...) {
    list(prior = prior, rule = rule, seed = c(search$request$seed, 1L, number), ...)
  }
  if (!is.null(init$sigma2)) {
    list(task(1L, K = 1, parameters = init))
  } else if (!is.null(init)) {
    list(task(1L, positions = init$U))
  } else {
    by_recipe <- lapply(seq_len(search$effort$starts), function(number) {
      recipe <- lapply(RECIPES, `[`, (number - 1) %% nrow(RECIPES) + 1)
      c(task(number, warm_up = search$effort$trial), recipe)
    })
    c(by_recipe, community_tasks(search, prior, rule))
  }
}

#' Stand in for a stage that was stopped before any task had a value
#' @inheritParams run_stage
#' @param task List. The first task.
#' @return A solution that has taken no step.
#' @noRd
stand_still <- function(search, stage, task) {
  task$rule <- STAND_STILL
  drop_failures(stage(search$problem, list(task)), search)[[1]]
}

#' Keep the best layouts that are not the same optimum, nor hopelessly behind
#' @param layouts List of solutions, the best first.
#' @param most Integer.
#' @return List of at most `most` solutions.
#' @noRd
distinct_layouts <- function(layouts, most) {
  elbos <- vapply(layouts, `[[`, 0, "elbo")
  has_chance <- elbos >= elbos[1] - 0.02 * abs(elbos[1])
  utils::head(layouts[c(TRUE, -diff(elbos) > SAME_OPTIMUM) & has_chance], most)
}

#' Move nodes to better optima
#' @inheritParams settle_layouts
#' @return List of solutions, the best first.
#' @noRd
relocate_nodes <- function(search, layouts, prior) {
  effort <- search$effort
  if (effort$moves$rounds == 0) {
    return(layouts)
  }
  tasks <- lapply(seq_along(layouts), function(number) {
    task <- list(prior = prior, rule = effort$refit, seed = c(search$request$seed, 2L, number))
    c(task, effort$moves, layouts[[number]]["parameters"])
  })
  moved <- run_stage(search, core_relocate, tasks, "Moving nodes")
  best_first(c(moved, if (length(moved) < length(layouts)) layouts))
}
