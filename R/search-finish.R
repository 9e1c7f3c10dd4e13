# The last stage of auto_mlpcm(): from the tree to a fit that keeps its clusters.

#' Fit the model with the clusters of the tree's best division, or with one if that is enough
#' @param tree List from `grow_tree()`, or `NULL`.
#' @inheritParams search_clusters
#' @return A candidate.
#' @noRd
finish_tree <- function(search, tree, layout, scale) {
  request <- search$request
  if (is.null(tree)) {
    return(unfitted_candidate(search, layout, scale))
  }
  division <- best_division(tree)
  may_be_one <- 1 %in% (request$requested_k %||% 1) && tree$best > 1
  if (may_be_one && is_one_cloud(request, layout, division$labels)) {
    division <- list(chances = matrix(1, nrow(layout$U)))
  }
  fit_division(division, search, layout, scale)
}

#' Does one cloud explain the map as well as a division does?
#'
#' The ties cannot tell, as any region of a cloud has more ties within than its degrees would give.
#' @inheritParams grow_tree
#' @inheritParams main_pairs
#' @param labels Integer vector with a value a place.
#' @return Flag. With two modes it must hold of each side too, since a large side without groups
#'   would drown those of the other.
#' @noRd
is_one_cloud <- function(request, parameters, labels) {
  nodes <- which(!request$data$nodes %in% request$strays)
  all(vapply(unique(c(list(nodes), matrix_sides(request, nodes))), function(own) {
    places <- last_places(request)[own]
    score <- function(labels) normal_mixture_score(parameters$U[places, , drop = FALSE], labels)
    # The map of a large cloud is not quite normal, which is worth a little for each node.
    score(labels[places]) - score(rep(1, length(own))) < max(3, length(own) / 500)
  }, NA))
}

#' Give the evidence for normal clusters of one shape, by EM and Schwarz's penalty
#' @param points Matrix with a row a point.
#' @param labels Integer vector. The clusters to start from.
#' @return Number, up to a constant.
#' @noRd
normal_mixture_score <- function(points, labels) {
  shares <- 0 + outer(labels, unique(labels), `==`)
  d <- ncol(points)
  for (round in 1:20) {
    sizes <- colSums(shares) + 1e-9
    centres <- crossprod(shares, points) / sizes
    within <- (crossprod(points) - crossprod(centres * sqrt(sizes))) / nrow(points)
    root <- chol(within + diag(COLLAPSED_SD^2, d))
    whiten <- function(x) t(backsolve(root, t(x), transpose = TRUE))
    heights <- log(sizes) - rowSums(whiten(centres)^2) / 2
    logs <- sweep(tcrossprod(whiten(points), whiten(centres)), 2, heights, `+`)
    highest <- logs[cbind(seq_len(nrow(logs)), max.col(logs, ties.method = "first"))]
    totals <- rowSums(exp(logs - highest))
    shares <- exp(logs - highest) / totals
  }
  sum(highest + log(totals)) - sum(whiten(points)^2) / 2 - nrow(points) * sum(log(diag(root))) -
    (d + 1) / 2 * sum(log1p(sizes)) + lfactorial(length(sizes))
}

#' Describe a climb of the bound with the memberships held
#' @inheritParams with_memberships
#' @inheritParams cluster_task
#' @return List, for `core_ascend()`.
#' @noRd
holding_task <- function(shares, search, layout, scale, rule) {
  start <- with_memberships(layout, shares, place_weights(search$request))
  c(cluster_task(ncol(shares), search, start, scale, 3L, rule), hold = TRUE)
}

#' Climb the bound with the memberships of a division held
#' @param division List of its `chances` and any `labels`.
#' @inheritParams holding_task
#' @return A candidate.
#' @noRd
fit_division <- function(division, search, layout, scale) {
  task <- holding_task(division$chances, search, layout, scale, search$effort$final)
  solution <- run_or_stand(search, core_ascend, list(task), "Finishing")[[1]]
  solution$parameters$labels <- division[["labels"]]
  as_candidate(solution, search, scale)
}

#' Score the other levels of the tree on the map of the finished one
#' @param candidate List from `finish_tree()`.
#' @inheritParams finish_tree
#' @return A grid.
#' @noRd
with_levels <- function(candidate, tree, search, scale) {
  others <- which(tree$K != candidate$K & tree$K %in% (search$request$requested_k %||% tree$K))
  tasks <- lapply(others, function(level) {
    shares <- division_chances(search$request, candidate$parameters, tree$labels[, level])
    holding_task(shares, search, candidate$parameters, scale, STAND_STILL)
  })
  merge_grids(list(candidate), fit_candidates(tasks, search, scale))
}
