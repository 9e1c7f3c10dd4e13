# The parts of the prior that are scaled to the data. docs/algorithm.md gives the reasons.

#' Settle the prior on the clusters
#' @param request List from `new_request()`.
#' @param K Integer. The number of clusters.
#' @param scale List from `layout_scale()`, or `NULL` while there is no layout: the paper's values
#'   then stand in.
#' @return List with the elements `CLUSTER_PRIOR_NAMES`.
#' @noRd
cluster_prior <- function(request, K, scale) {
  given <- request$prior
  if (is.null(scale)) {
    return(lapply(given[CLUSTER_PRIOR_NAMES], `%||%`, 1))
  }
  variance <- function(K) max(0.2, core_within_variance(scale$positions, K, request$seed))
  xi <- given[["xi"]] %||% 6
  list(
    omega2 = given$omega2 %||% variance(1L),
    xi = xi,
    psi = given$psi %||% max(xi * variance(K), scale$least_rate),
    delta = given$delta %||% 3
  )
}

#' Keep enough of a layout to scale priors by
#' @param parameters List, as the core gives it.
#' @param edges List from `core_edges()`.
#' @return List of at most 2,000 `positions`, evenly spread over the nodes, and the `least_rate`
#'   that `psi` may have.
#' @noRd
layout_scale <- function(parameters, edges) {
  size <- nrow(parameters$U)
  dispersion <- if (length(parameters$a) > 0) (parameters$b / parameters$a)[edges$to] else 0
  # The precision with which an edge holds its two ends together
  stiffness <- 2 * edges$weight / (1 + 2 * edges$weight * dispersion)
  information <- rowsum(rep(stiffness, 2), c(edges$from, edges$to), reorder = FALSE, na.rm = TRUE)
  noise <- 1 / stats::median(information[information > 0])
  list(
    positions = parameters$U[round(seq(1, size, length.out = min(size, 2000))), , drop = FALSE],
    least_rate = 0.05 * length(parameters$U) * noise
  )
}
