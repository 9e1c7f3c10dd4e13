# Small facts about the parameters that the core gives.

#' Give each node's most probable cluster
#' @param parameters List, as the core gives it.
#' @return Integer vector.
#' @noRd
hard_labels <- function(parameters) {
  max.col(parameters$Pi, ties.method = "first")
}

# The rate halves over a distance of 0.83, so within a twentieth of that it is the same for all.
COLLAPSED_SD <- 0.04

#' Do all nodes lie in one place?
#' @inheritParams hard_labels
#' @return Flag.
#' @noRd
is_collapsed <- function(parameters) {
  sum(apply(parameters$U, 2, stats::var)) < COLLAPSED_SD^2
}

#' Keep some clusters, in a given order
#' @inheritParams hard_labels
#' @param clusters Integer vector.
#' @return `parameters`.
#' @noRd
with_clusters <- function(parameters, clusters) {
  parameters$Pi <- parameters$Pi[, clusters, drop = FALSE]
  parameters$mu <- parameters$mu[clusters, , drop = FALSE]
  for (name in CLUSTER_PRIOR_NAMES) parameters[[name]] <- parameters[[name]][clusters]
  parameters
}

#' Find the shift and turn that best lay some points on others
#' @param x,target Matrices of one shape, with a row a point.
#' @return Function that moves any such matrix of points.
#' @noRd
procrustes_move <- function(x, target) {
  centre <- function(points, on = points) sweep(points, 2, colMeans(on))
  turn <- svd(crossprod(centre(x), centre(target)))
  function(points) sweep(centre(points, x) %*% turn$u %*% t(turn$v), 2, colMeans(target), `+`)
}
