# Which side of a two-mode network the clusters are fitted to. A side that has many nodes and no
# groups would otherwise drown those of the other.

#' Fit the clusters to all nodes and, with two modes, to each side alone
#' @inheritParams search_clusters
#' @param init List from `check_init()`, or `NULL`. A finished fit keeps its scale and its side.
#' @return List of the best `grid`, its `scale`, and which side is `clustered`.
#' @noRd
search_sides <- function(search, layout, init = NULL) {
  sides <- search$request$data$sides
  # A side needs a few nodes for each cluster.
  is_large <- c(sum(sides %in% FALSE), sum(sides)) >= 3 * max(search$request$requested_k, 2)
  choices <- if (is.null(init$scale)) c("both", c("first", "second")[is_large]) else init$clustered
  rivals <- list()
  for (side in choices) {
    if (length(rivals) > 0 && search$clock$stopped) break
    own <- on_side(search, side)
    scale <- init$scale %||% layout_scale(layout, own$request)
    grid <- search_clusters(own, layout, scale)
    rivals[[side]] <- list(grid = grid, scale = scale, clustered = side)
  }
  scores <- vapply(rivals, function(rival) max(grid_scores(rival$grid, "evidence")), 0)
  rivals[[which.max(scores + search$effort$tie * (names(rivals) == "both"))]]
}

#' Make the same search for the clusters of one side
#' @inheritParams search_clusters
#' @param side String: `"first"`, `"second"` or `"both"`.
#' @return List from `new_search()`.
#' @noRd
on_side <- function(search, side) {
  search_for(search, replace(search$request, "clustered", side))
}
