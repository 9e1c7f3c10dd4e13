# The search runs on the nodes in natural order, so that a network gives the same fit in whatever
# order its nodes come.

#' Run a search on the nodes in natural order
#' @inheritParams new_search
#' @param stages Function from a search to a list with a `grid`, the side that is `clustered`, the
#'   `starts` from `sample_layouts()` and any `choice`.
#' @return That list, with its `grid` in the order of `request`, the flag `stopped`, and in place of
#'   the starts their `agreement`.
#' @noRd
search_in_order <- function(request, stages, call) {
  order <- natural_order(request$data$nodes)
  sorted <- reorder_request(request, order)
  with_clock(request$control, function(clock) {
    result <- stages(new_search(sorted, clock, call))
    settings <- result$choice$settings %||% settings_of(request)
    from <- with_settings(sorted, settings)
    to <- with_settings(request, settings)
    K <- result$choice$K %||% best_candidate(result$grid, request$criterion)$K
    selected <- result$grid[[match(K, grid_values(result$grid))]]
    result$agreement <- count_agreement(result$starts, selected, place_owners(from))
    result$starts <- NULL
    result$grid <- lapply(result$grid, function(candidate) {
      candidate$parameters <- transfer_parameters(candidate$parameters, from, to, order(order))
      candidate
    })
    result
  })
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
