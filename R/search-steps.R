# The search, from a request to the results of a fit. docs/algorithm.md gives the reasons.

#' Fit by the marginal or the fast method
#' @inheritParams fit_request
#' @return List `grid`, `scale`, `laid_out`, `stopped` and any `clustered`, `tree`, `agreement`,
#'   `choice`, `groups` and `is_division`, for `new_fit()`.
#' @noRd
search_network <- function(request, init, call, open = NULL) {
  search_in_order(request, init, call, function(search, init) {
    if (request$d == 0) {
      fit_without_map(search, open)
    } else if (is.null(open)) {
      fit_asked_model(search, init)
    } else {
      fit_best_model(search, open)
    }
  })
}

#' Run a search on the nodes in natural order, so that their order in the network changes nothing
#' @inheritParams fit_request
#' @param stages Function of a search and `init`, both in that order. It gives a list, with any
#'   `grid`, `tree` and `choice`.
#' @return That list in the order of `request`, with the flag `stopped`.
#' @noRd
search_in_order <- function(request, init, call, stages) {
  order <- natural_order(request$data$nodes)
  sorted <- reorder_request(request, order)
  if (!is.null(init)) {
    init$parameters <- if (is.null(init$parameters$sigma2)) {
      list(U = init$parameters$U[order, , drop = FALSE])
    } else {
      transfer_parameters(init$parameters, request, sorted, order)
    }
  }
  result <- with_clock(request$control, function(clock) {
    stages(new_search(sorted, clock, call), init)
  })
  settings <- result$choice$settings %||% settings_of(request)
  restore <- function(parameters) {
    from <- with_settings(sorted, settings)
    transfer_parameters(parameters, from, with_settings(request, settings), order(order))
  }
  result$grid <- lapply(result$grid, function(candidate) {
    replace(candidate, "parameters", list(restore(candidate$parameters)))
  })
  if (!is.null(result$tree)) result$tree <- restore(result$tree[names(result$tree) != "chances"])
  result
}

#' Find the map of one model, and the mixture that its criterion prefers
#' @inheritParams best_map
#' @inheritParams fit_request
#' @return List, as from `search_network()`.
#' @noRd
fit_asked_model <- function(search, init) {
  request <- search$request
  sketches <- if (is.null(init)) draw_sketches(search, request$d)
  mapper <- search_for(search, in_one_cloud(request))
  map <- if (is.null(init$scale)) best_map(mapper, sketches, init$parameters) else init
  groups <- if (!is.null(init$scale)) init[["groups"]]
  if (learns_dispersions(request) && is.null(groups)) {
    learnt <- learn_dispersions(mapper, map)
    map[names(learnt$layout)] <- learnt$layout
    groups <- learnt$groups
  }
  search$request$groups <- groups
  is_capped <- isFALSE(map$converged) && !is.null(request$control$max_iter)
  laid_out <- !search$clock$stopped && !is_capped
  found <- if (isTRUE(init$is_division)) {
    division <- list(chances = map$parameters$Pi, labels = map$parameters[["labels"]])
    held <- fit_division(division, search, map$parameters, init$scale)
    list(grid = list(held), scale = init$scale, clustered = "both", is_division = TRUE)
  } else {
    search_sides(search, map$parameters, init)
  }
  if (is_marginal(request)) {
    found$grid <- rescore_grid(found$grid, on_side(search, found$clustered))
    found$grid <- keep_better_start(found$grid, init)
  }
  best <- best_candidate(found$grid, request$criterion)
  found$agreement <- count_agreement(map$rivals, best, place_owners(request))
  if (length(sketches) > 1 && !search$clock$stopped) {
    found$tree <- grow_tree(search, sketches, best$parameters)
  }
  c(found, list(laid_out = laid_out, groups = groups))
}

#' Choose the open settings of a model, and take its clusters from the tree
#' @inheritParams walk_models
#' @return List, as from `search_network()`. Its `choice` has the `settings`, the `table` of
#'   `model_choice()`, the `open` settings, and the `K` that was chosen.
#' @noRd
fit_best_model <- function(search, open) {
  request <- search$request
  most <- most_dimensions(search)
  sketches <- draw_sketches(search, if ("d" %in% open) c(request$d, most) else request$d)
  sizes <- Filter(function(size) size > 0, vapply(sketches, function(own) ncol(own$layout), 0L))
  request$d <- sort(sizes)[(length(sizes) + 1) %/% 2]
  search <- search_for(search, in_one_cloud(request))
  # Nodes can pass each other in as many dimensions as they need, so one start is enough there.
  if ("d" %in% open) search$effort[c("rivals", "uses_paths")] <- list(1, FALSE)
  walk <- walk_models(search, best_map(search, sketches, NULL), open)
  laid_out <- !search$clock$stopped
  search <- search_for(search, with_step(request, walk$best))
  layout <- walk$best$layout$parameters
  scale <- layout_scale(layout, search$request)
  tree <- grow_tree(search, sketches, layout, request$requested_k)
  found <- finish_tree(search, tree, layout, scale)
  list(
    grid = rescore_grid(with_levels(found, tree, search, scale), search, found), scale = scale,
    laid_out = laid_out, tree = tree, is_division = TRUE, groups = walk$best[["groups"]],
    choice = list(
      settings = walk$best$settings, table = step_table(walk), open = open, K = found$K
    )
  )
}

#' Fit effects and covariates alone
#' @inheritParams fit_best_model
#' @return List, as from `fit_best_model()`, with one cluster.
#' @noRd
fit_without_map <- function(search, open) {
  request <- search$request
  map <- best_map(search, NULL, list(U = matrix(0, length(request$data$nodes), 0)))
  walk <- walk_models(search, map, open)
  search <- search_for(search, with_settings(request, walk$best$settings))
  task <- list(
    prior = layout_prior(search), rule = search$effort$final, seed = 0L, K = 0,
    parameters = walk$best$layout$parameters
  )
  climbed <- run_or_stand(search, core_ascend, list(task), "Finishing")[[1]]
  found <- as_candidate(climbed, search, NULL)
  labels <- matrix(1L, length(place_owners(request)))
  list(
    grid = rescore_grid(list(found), search), laid_out = FALSE,
    tree = list(K = 1L, score = 0, stability = 1, labels = labels, best = 1L),
    choice = if (length(open) > 0) {
      list(settings = walk$best$settings, table = step_table(walk), open = open, K = 1L)
    }
  )
}

#' Leave the strays in the mixture while that is one cloud, if effects can explain their zeros
#' @param request List from `new_request()`.
#' @return `request`.
#' @noRd
in_one_cloud <- function(request) {
  replace(request, "sets_apart", request$sets_apart && length(request$terms$effects) == 0)
}

#' Reorder the nodes of a model that is yet to be fitted
#' @param request List from `new_request()`.
#' @param order Integer vector. The old number of each node in the new order.
#' @return `request`, without the attributes of its network.
#' @noRd
reorder_request <- function(request, order) {
  if (!is.unsorted(order)) {
    return(request)
  }
  new_number <- order(order)
  edges <- request$data$edges
  edges$from <- new_number[edges$from]
  edges$to <- new_number[edges$to]
  data <- request$data
  request$data <- list(nodes = data$nodes[order], edges = edges, directed = data$directed)
  request$data$sides <- data$sides[order]
  if (!is.null(data$layers)) {
    members <- lapply(data$layers$members, function(nodes) sort(new_number[nodes]))
    request$data$layers <- replace(data$layers, "members", list(members))
  }
  request$terms$covariates <- lapply(request$terms$covariates, covariate_among, order)
  request
}
