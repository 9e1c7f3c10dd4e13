# Small facts about the parameters that the core gives.

#' Give each node's most probable cluster
#' @param parameters List, as the core gives it. A finished fit may add `chances`, and a division of
#'   the tree its `labels`.
#' @return Integer vector.
#' @noRd
hard_labels <- function(parameters) {
  parameters[["labels"]] %||% max.col(cluster_chances(parameters), ties.method = "first")
}

# The rate halves over a distance of 0.83, so within a twentieth of that it is the same for all.
COLLAPSED_SD <- 0.04

#' Do all nodes lie in one place?
#' @inheritParams hard_labels
#' @return Flag.
#' @noRd
is_collapsed <- function(parameters) {
  ncol(parameters$U) == 0 || sum(apply(parameters$U, 2, stats::var)) < COLLAPSED_SD^2
}

#' Keep some clusters, in a given order
#' @inheritParams hard_labels
#' @param clusters Integer vector.
#' @return `parameters`.
#' @noRd
with_clusters <- function(parameters, clusters) {
  parameters$Pi <- parameters$Pi[, clusters, drop = FALSE]
  parameters$chances <- parameters[["chances"]][, clusters, drop = FALSE]
  if (!is.null(parameters[["labels"]])) parameters$labels <- match(parameters$labels, clusters)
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

#' Give some parameters other memberships, and the clusters that suit those
#' @inheritParams hard_labels
#' @param shares Matrix with a row a place and a column a cluster.
#' @param weights Numeric vector with a value a place.
#' @return `parameters`. The clusters take no account of the prior.
#' @noRd
with_memberships <- function(parameters, shares, weights) {
  positions <- parameters$U
  d <- ncol(positions)
  # A trace of every place keeps an empty cluster finite.
  counted <- (shares + 1e-9) * weights
  sizes <- colSums(counted)
  centres <- crossprod(counted, positions) / sizes
  squares <- c(crossprod(counted, rowSums(positions^2) + d * parameters$sigma2))
  scatter <- squares - sizes * rowSums(centres^2)
  parameters[c("chances", "labels")] <- NULL
  replace(parameters, c("Pi", "mu", "xi", "psi", "omega2", "delta"), list(
    shares, centres, d * sizes / 2, scatter / 2, scatter / d / sizes / (1 + sizes), sizes
  ))
}

#' Give the probability of each cluster for each place
#' @inheritParams hard_labels
#' @return Matrix with a row a place: the `chances` of a finished fit, or else the factors' own.
#' @noRd
cluster_chances <- function(parameters) {
  parameters[["chances"]] %||% parameters$Pi
}
