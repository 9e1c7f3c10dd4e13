# The tree of clusters: a few nested divisions of the nodes, from the maps and the ties together.
#
# tree  for each level, coarse to fine, its `K`, `score` and `stability`; `labels`, with a row a
#       place and a column a level; and which level is the `best` division, or 1 if there is none.
#       `overlaps` is like `labels`, and has the stability of each place's own cluster

# The numbers of clusters that the tree looks at.
TREE_SIZES <- unique(c(1:20, round(20 * 1.1^(1:26))))
# Below this stability, the starts are said to disagree.
STABLE <- 0.8

#' Grow the tree
#' @inheritParams best_map
#' @param parameters List, as the core gives it: the map of the fit.
#' @param wanted Integer vector: the values of K that the best division may have. `NULL` is any.
#' @return A tree, with the `chances` of each place in the clusters of its best division; or `NULL`
#'   if the search is stopped.
#' @noRd
grow_tree <- function(search, sketches, parameters, wanted = NULL) {
  request <- search$request
  pairs <- main_pairs(request, parameters)
  sizes <- TREE_SIZES[TREE_SIZES <= pairs$n / 2 & !has_no_map(request, parameters)]
  sizes <- sort(unique(as.integer(c(1, sizes, wanted))))
  pairs$tick <- function() should_stop(search$clock, "Finding groups")
  found <- if (!pairs$tick()) {
    core_divide(pairs, sketches, pmin(sizes, pairs$n), c(request$seed, 2L))
  }
  if (length(found) == 0) {
    return(NULL)
  }
  stability <- vapply(found, `[[`, 0, "stability")
  # So many clusters are hard to read, and worth it only if the starts agree on them.
  allowed <- which(sizes %in% (wanted %||% sizes[sizes <= MOST_K | stability >= STABLE]))
  scores <- division_scores(found, sizes, search$effort$tie)
  # Where every pair has a tie, the ties' part is little but the price of the labels.
  by_map <- vapply(found[allowed], function(own) mean(own$map - found[[1]]$map), 0)
  if (max(by_map) > search$effort$tie) allowed <- setdiff(allowed, 1)
  best <- allowed[simplest_best(scores[allowed, , drop = FALSE])]
  # Starts that agree on every division may still prefer different ones.
  preferred <- allowed[apply(scores[allowed, , drop = FALSE], 2, which.max)]
  agreement <- vapply(found[preferred], function(own) {
    igraph::compare(own$labels, found[[best]]$labels, "adjusted.rand")
  }, 0)
  stability[best] <- min(stability[best], mean(ifelse(preferred == best, 1, agreement)))
  levels <- pick_levels(sizes, best, stability)
  by_place <- function(own, name) {
    replace(rep(NA, length(request$data$nodes)), pairs$nodes, own[[name]])[place_owners(request)]
  }
  voted <- lapply(found[levels], by_place, "labels")
  chances <- Map(division_chances, list(request), list(parameters), voted, sizes[levels])
  labels <- do.call(cbind, Map(likeliest_labels, chances, voted))
  labels <- nest_levels(labels, chances, match(best, levels))
  K <- apply(labels, 2, function(own) length(unique(own)))
  # Nesting can leave two levels the same.
  kept <- sort(order(levels != best)[!duplicated(K[order(levels != best)])])
  list(
    K = K[kept], score = rowMeans(scores)[levels[kept]], stability = stability[levels[kept]],
    labels = labels[, kept, drop = FALSE], best = match(best, levels[kept]),
    chances = chances[[match(best, levels)]],
    overlaps = do.call(cbind, lapply(found[levels[kept]], by_place, "overlaps"))
  )
}

#' Score the divisions by the ties and the map together
#' @param found List from `core_divide()`.
#' @param sizes Integer vector. Their numbers of clusters, whose labels could come in any order.
#' @param tie Number of nats.
#' @return Matrix of leads over one cluster, with a row a division and a column a start. The map of
#'   a very sparse network is too blurred to earn the price of any labels, and then it is left out.
#' @noRd
division_scores <- function(found, sizes, tie) {
  lead <- function(part) {
    do.call(rbind, lapply(found, function(own) own[[part]] - found[[1]][[part]]))
  }
  ties <- lead("ties") + lfactorial(sizes)
  both <- ties + lead("map")
  if (simplest_best(both) == 1 && max(rowMeans(ties)) > tie) ties else both
}

#' Divide a fit's own map into a given number of clusters
#' @inheritParams grow_tree
#' @param K Integer.
#' @return List from `best_division()`.
#' @noRd
divide_map <- function(search, parameters, K) {
  places <- last_places(search$request)[!search$request$data$nodes %in% search$request$strays]
  blur <- rep(mean(parameters$sigma2), ncol(parameters$U))
  maps <- rep(list(list(map = parameters$U[places, , drop = FALSE], blur = blur)), 4)
  best_division(grow_tree(search, maps, parameters, K) %||% rlang::interrupt())
}

#' Take the best division out of a tree
#' @param tree List from `grow_tree()`.
#' @return List of its `chances` and `labels`.
#' @noRd
best_division <- function(tree) {
  list(chances = tree$chances, labels = tree$labels[, tree$best])
}

#' Find the simplest division that ties with the best
#' @param scores Matrix with a row a division, coarse to fine, and a column a start.
#' @return Integer: the first row that is behind by no more than the starts differ in that.
#' @noRd
simplest_best <- function(scores) {
  behind <- -sweep(scores, 2, scores[which.max(rowMeans(scores)), ])
  which(rowMeans(behind) <= sqrt(rowMeans((behind - rowMeans(behind))^2)))[1]
}

#' Choose the levels to offer
#'
#' Two are coarser than the best division and two finer: the most stable in each of four ranges.
#' @param sizes Rising integer vector of K, from 1.
#' @param best Integer. The place of the best division among them.
#' @param stability Numeric vector with a value for each.
#' @return Rising integer vector of places.
#' @noRd
pick_levels <- function(sizes, best, stability) {
  K <- sizes[best]
  ends <- c(1, max(K / 2, 1), K, max(1.3 * K, K + 1), 2.5 * K)
  ranges <- findInterval(sizes, ends, left.open = TRUE)
  rivals <- setdiff(which(ranges %in% 1:4 & K > 1), best)
  picks <- vapply(split(rivals, ranges[rivals]), function(places) {
    places[which.max(stability[places])]
  }, 0L)
  sort(unique(c(1L, best, unname(picks))))
}

#' Make each level nest in the one before
#' @param labels Integer matrix with a row a place and a column a level, coarse to fine.
#' @param chances List with a matrix for each level: a row a place, and a column a cluster.
#' @param anchor Integer. This level keeps its labels, and the others follow it.
#' @return `labels`.
#' @noRd
nest_levels <- function(labels, chances, anchor) {
  top <- function(values) max.col(values, ties.method = "first")
  for (level in rev(seq_len(anchor - 1))) {
    finer <- labels[, level + 1]
    labels[, level] <- top(rowsum(chances[[level]], finer))[match(finer, sort(unique(finer)))]
  }
  for (level in seq_along(chances)[-seq_len(anchor)]) {
    coarser <- labels[, level - 1]
    parents <- sort(unique(coarser))[top(t(rowsum(chances[[level]], coarser)))]
    children <- top((1e-300 + chances[[level]]) * outer(coarser, parents, `==`))
    labels[, level] <- ifelse(coarser %in% parents, children, length(parents) + coarser)
  }
  labels[] <- apply(labels, 2, function(own) match(own, sort(unique(own))))
  labels
}
