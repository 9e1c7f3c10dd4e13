# A *candidate* is the result for one number of clusters K, and a *grid* is a list of candidates in
# rising order of K.

#' List the numbers of clusters in a grid
#' @param grid List of candidates.
#' @return Integer vector.
#' @noRd
grid_values <- function(grid) {
  vapply(grid, `[[`, 0L, "K")
}

#' Count the clusters that are the most probable one of some node
#' @inheritParams grid_values
#' @return Integer vector.
#' @noRd
grid_occupied <- function(grid) {
  vapply(grid, function(candidate) length(unique(hard_labels(candidate$parameters))), 0L)
}

#' Count the clusters whose labels can be exchanged to give another solution
#' @param candidate List from `as_candidate()`. Only one of the marginal bound has a `gain`.
#' @return Integer. The paper's ELBO counts every occupied cluster, and so twins twice.
#' @noRd
distinct_clusters <- function(candidate) {
  labels <- unique(hard_labels(candidate$parameters))
  if (!is.null(candidate$gain)) labels <- unique(first_twins(candidate$parameters$Pi)[labels])
  length(labels)
}

#' Score each candidate
#'
#' The ELBO covers one order of the cluster labels, and the evidence all of them. Empty clusters are
#' alike, so counting their orders too would let the evidence grow with K for ever.
#' @inheritParams grid_values
#' @param criterion String: `"evidence"` or `"picl"`.
#' @return Numeric vector.
#' @noRd
grid_scores <- function(grid, criterion) {
  if (criterion == "picl") {
    vapply(grid, `[[`, 0, "picl")
  } else {
    vapply(grid, function(candidate) {
      sum(candidate$elbo, candidate$gain, lfactorial(distinct_clusters(candidate)))
    }, 0)
  }
}

#' Pick the candidate with the highest score
#' @inheritParams grid_scores
#' @return List from `as_candidate()`.
#' @noRd
best_candidate <- function(grid, criterion) {
  grid[[which.max(grid_scores(grid, criterion))]]
}

#' Join two grids
#' @param first,second Lists of candidates.
#' @return A grid with the candidate of highest ELBO for each K.
#' @noRd
merge_grids <- function(first, second) {
  candidates <- best_first(c(first, second))
  values <- grid_values(candidates)
  candidates[match(sort(unique(values)), values)]
}

#' Find the clusters that repeat an earlier one
#' @param membership Matrix with a row a node and a column a cluster.
#' @return Integer vector: for each cluster, the first one that it coincides with, or itself.
#' @noRd
first_twins <- function(membership) {
  products <- crossprod(membership)
  lengths <- sqrt(diag(products))
  max.col(products >= 0.99 * outer(lengths, lengths), ties.method = "first")
}
