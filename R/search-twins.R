# A mixture with more clusters than it needs can lay two of them on top of each other. Such twins
# share every node in the same proportion, and so are one cluster under two labels.

#' Give a twin's label to half of another cluster, if the evidence prefers that
#'
#' Only a `K` that the user has fixed needs this: a search over `K` prefers the smaller one.
#' @param candidate List from `as_candidate()`.
#' @inheritParams search_clusters
#' @return A candidate.
#' @noRd
part_twins <- function(candidate, search, scale) {
  twins <- first_twins(candidate$parameters$Pi)
  spare <- which(twins != seq_along(twins))[1]
  if (is.na(spare) || search$effort$screens) {
    return(candidate)
  }
  merged <- candidate$parameters
  merged$Pi[, twins[spare]] <- rowSums(merged$Pi[, c(twins[spare], spare)])
  tasks <- lapply(setdiff(unique(twins), twins[spare]), function(cluster) {
    halved <- halve_cluster(merged, cluster, spare)
    cluster_task(candidate$K, search, halved, scale, 3L, search$effort$final)
  })
  best_candidate(c(list(candidate), fit_candidates(tasks, search, scale)), "evidence")
}

#' Cut a cluster in two, across its longest axis
#' @param parameters List, as the core gives it.
#' @param cluster,spare Integers: the cluster, and the label that one half takes.
#' @return `parameters`.
#' @noRd
halve_cluster <- function(parameters, cluster, spare) {
  shares <- parameters$Pi[, cluster]
  offsets <- sweep(parameters$U, 2, parameters$mu[cluster, ])
  axis <- eigen(crossprod(offsets * sqrt(shares)), symmetric = TRUE)$vectors[, 1]
  is_beyond <- c(offsets %*% axis > 0)
  parameters$Pi[, c(cluster, spare)] <- shares * cbind(!is_beyond, is_beyond)
  parameters
}
