# Starts from communities. Hop counts alone fold distant groups onto each other, since a few ties
# cross any distance. The rates of contact between whole groups do not.

# Smaller communities than the largest this many start at the centre.
MOST_COMMUNITIES <- 100

#' Lay a network out by its communities
#' @param request List from `new_request()`.
#' @param number Integer. Which of the fit's starts of this kind it is.
#' @return Matrix with a row a node.
#' @noRd
community_layout <- function(request, number) {
  size <- length(request$data$nodes)
  edges <- core_edges(request)
  edges <- lapply(edges, `[`, !is.na(edges$weight))
  # A few large counts would otherwise decide everything.
  edges$weight <- log1p(edges$weight)
  with_seed((as.double(request$seed) + number) %% .Machine$integer.max, {
    graph <- igraph::make_graph(rbind(edges$from, edges$to), size, directed = FALSE)
    found <- igraph::cluster_louvain(graph, edges$weight)$membership
    count <- min(MOST_COMMUNITIES, sum(tabulate(found) > 1))
    labels <- pmin(match(found, order(-tabulate(found))), count + 1)
    centres <- rbind(scale_to_distances(community_gaps(edges, labels, count), request$d), 0)
    centres[labels, , drop = FALSE] + stats::rnorm(size * request$d, sd = 0.3)
  })
}

#' Find how far apart the model would put some communities
#' @param edges List `from, to, weight`.
#' @param labels Integer vector. The community of each node.
#' @param count Integer. Communities with a higher label are left out.
#' @return `count` x `count` matrix of distances.
#' @noRd
community_gaps <- function(edges, labels, count) {
  side <- count + 1
  cells <- labels[edges$from] + side * (labels[edges$to] - 1)
  contacts <- matrix(node_totals(edges$weight, cells, side^2), side)
  # Half a contact keeps the distance between two communities that never meet finite.
  contacts <- (contacts + t(contacts))[-side, -side, drop = FALSE] + 0.5
  # Sizes and degrees cancel in this ratio.
  squares <- log(sqrt(outer(diag(contacts), diag(contacts))) / contacts)
  sqrt(pmax(squares, 0.1)) * (1 - diag(count))
}

#' Place points at about the given distances
#'
#' Classical scaling puts points that are all equally far apart on top of each other, so it is only
#' the start from which the stress is majorised.
#' @param gaps Symmetric matrix of distances.
#' @param d Integer. The dimension.
#' @return Matrix with a row a point.
#' @noRd
scale_to_distances <- function(gaps, d) {
  points <- matrix(stats::rnorm(nrow(gaps) * d, sd = 0.1), ncol = d)
  if (nrow(gaps) > 1) {
    # It warns where fewer axes than asked for are needed.
    axes <- suppressWarnings(stats::cmdscale(gaps, min(d, nrow(gaps) - 1)))
    points[, seq_len(ncol(axes))] <- points[, seq_len(ncol(axes))] + axes
  }
  for (sweep in 1:40) {
    squares <- outer(rowSums(points^2), rowSums(points^2), `+`) - 2 * tcrossprod(points)
    stretch <- gaps / sqrt(pmax(squares, 1e-12))
    points <- (rowSums(stretch) * points - stretch %*% points) / nrow(gaps)
  }
  points
}

#' Describe the starts from communities
#' @inheritParams start_tasks
#' @return List of tasks for `core_start()`: one, and a second if the search has many starts.
#' @noRd
community_tasks <- function(search, prior, rule) {
  lapply(seq_len(search$effort$community_starts), function(number) {
    list(
      prior = prior, rule = rule, seed = c(search$request$seed, 5L, number),
      positions = community_layout(search$request, number)
    )
  })
}
