# The search runs on the nodes in natural order, so that a network gives the same fit in whatever
# order its nodes come.

#' Run a search on the nodes in natural order
#' @inheritParams run_search
#' @return List from `run_search()`, with its `grid` in the order of `request`, and the `agreement`
#'   of its starts from `count_agreement()`.
#' @noRd
search_in_order <- function(request, stages, call) {
  order <- natural_order(request$data$nodes)
  run_search(reorder_request(request, order), function(search) {
    result <- stages(search)
    K <- result$choice$K %||% best_candidate(result$grid, request$criterion)$K
    selected <- result$grid[[match(K, grid_values(result$grid))]]
    result$agreement <- count_agreement(search$starts, selected)
    result$grid <- lapply(result$grid, function(candidate) {
      candidate$parameters <- reorder_parameters(candidate$parameters, order(order), search$request)
      candidate
    })
    result
  }, call)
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
  request$data <- list(
    nodes = request$data$nodes[order], edges = edges, directed = request$data$directed
  )
  request$terms$covariates <- lapply(request$terms$covariates, function(term) {
    term$values <- if (term$kind == "matrix") term$values[order, order] else term$values[order]
    term
  })
  request
}

#' Reorder the nodes of variational parameters
#' @param parameters List, as the core takes it. Any element may be missing.
#' @inheritParams reorder_request
#' @param request List from `new_request()`, or a fit.
#' @return List.
#' @noRd
reorder_parameters <- function(parameters, order, request) {
  for (name in intersect(c("U", "Pi"), names(parameters))) {
    parameters[[name]] <- parameters[[name]][order, , drop = FALSE]
  }
  for (name in intersect(c("sigma2", "a", "b"), names(Filter(length, parameters)))) {
    parameters[[name]] <- parameters[[name]][order]
  }
  for (name in intersect(c("factor_mean", "factor_var"), names(parameters))) {
    for (factors in effect_factors(request)) {
      parameters[[name]][factors] <- parameters[[name]][factors[order]]
    }
  }
  parameters
}
