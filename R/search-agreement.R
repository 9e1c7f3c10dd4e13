# Whether the starts of a search agreed. They are short runs, so the comparison is a coarse one.

AGREEMENT_NODES <- 300
SAME_MAP_CORRELATION <- 0.9
SAME_CLUSTERS_ARI <- 0.8

#' Count the starts that reached a candidate's map, and its clusters
#' @param starts List of matrices of positions, with a row a node, or `NULL`.
#' @param candidate List from `as_candidate()`.
#' @param owners Integer vector from `place_owners()`. A node that drifts counts at its mean.
#' @return List `starts, map, clusters` of counts, and the candidate's `K`; or `NULL`.
#' @noRd
count_agreement <- function(starts, candidate, owners) {
  parameters <- lapply(candidate$parameters[c("U", "Pi")], function(values) {
    rowsum(values, owners) / tabulate(owners)
  })
  if (length(starts) < 2 || nrow(parameters$U) < 4 || is_collapsed(parameters)) {
    return(NULL)
  }
  rows <- even_sample(nrow(parameters$U), AGREEMENT_NODES)
  positions <- parameters$U[rows, , drop = FALSE]
  labels <- hard_labels(parameters)[rows]
  distances <- stats::dist(positions)
  starts <- lapply(starts, function(start) start[rows, , drop = FALSE])
  own <- nearest_mean(positions, labels)
  has_map <- vapply(starts, function(start) {
    others <- stats::dist(start)
    !is_collapsed(list(U = start)) && stats::cor(distances, others) > SAME_MAP_CORRELATION
  }, NA)
  has_clusters <- vapply(starts, function(start) {
    found <- nearest_mean(start, labels)
    identical(found, own) ||
      isTRUE(igraph::compare(found, own, "adjusted.rand") > SAME_CLUSTERS_ARI)
  }, NA)
  list(starts = length(starts), map = sum(has_map), clusters = sum(has_clusters), K = candidate$K)
}

#' Give each point to the cluster whose mean is nearest
#' @param points Matrix with a row a point.
#' @param labels Integer vector. The clusters that give the means.
#' @return Integer vector.
#' @noRd
nearest_mean <- function(points, labels) {
  means <- rowsum(points, labels) / c(rowsum(rep(1, length(labels)), labels))
  max.col(t(2 * tcrossprod(means, points) - rowSums(means^2)), ties.method = "first")
}
