# The outlines of the clusters on the latent plot.

#' Outline the members of each cluster
#' @inheritParams node_part
#' @inheritParams project_nodes
#' @param is_inside Logical vector. Which nodes are in view?
#' @param by_cluster Flag. Does the fill scale show the clusters?
#' @return List of `layers`.
#' @noRd
outline_part <- function(nodes, is_inside, dims, by_cluster) {
  spans <- vapply(nodes[is_inside, c(".x", ".y")], function(axis) diff(range(axis)), 0)
  is_numbered <- length(dims) == 2 && all(is_inside)
  groups <- nodes[intersect(c("cluster", ".panel"), names(nodes))]
  members <- split(cbind(nodes[c(".x", ".y")], groups), groups, drop = TRUE)
  clusters <- sort(unique(nodes$cluster))
  if (length(clusters) == 1) {
    return(list())
  }
  margin <- 0.025 * if (length(dims) == 2) rep(max(spans), 2) else spans
  angles <- seq_len(36) * 2 * pi / 36
  # The hull of a circle around each corner has round corners itself.
  hulls <- do.call(rbind, lapply(members, function(own) {
    corners <- own[grDevices::chull(own$.x, own$.y), ]
    x <- c(outer(corners$.x, margin[1] * cos(angles), `+`))
    y <- c(outer(corners$.y, margin[2] * sin(angles), `+`))
    rim <- grDevices::chull(x, y)
    data.frame(.x = x[rim], .y = y[rim], own[1, names(groups), drop = FALSE], row.names = NULL)
  }))
  hulls$.colour <- factor(hulls$cluster, if (by_cluster) levels(nodes$.colour) else clusters)
  outline <- function(mapping, ...) {
    ggplot2::geom_polygon(
      mapping, hulls, ...,
      colour = "grey35", linewidth = 0.25, linetype = "22", show.legend = FALSE
    )
  }
  # Where colour cannot tell the clusters apart, their numbers do.
  is_numbered <- is_numbered && (!by_cluster || length(clusters) > length(PALETTE))
  list(layers = list(
    if (by_cluster) {
      outline(ggplot2::aes(group = .data$cluster, fill = .data$.colour), alpha = 0.07)
    } else {
      outline(ggplot2::aes(group = .data$cluster), fill = NA)
    },
    if (is_numbered) {
      # Each goes beyond the corner that is farthest from the middle of the plot.
      x <- hulls$.x - mean(range(hulls$.x))
      y <- hulls$.y - mean(range(hulls$.y))
      reach <- sqrt(x^2 + y^2)
      corners <- hulls
      corners[c(".x", ".y")] <- hulls[c(".x", ".y")] + margin[1] * cbind(x, y) / reach
      corners <- corners[order(-reach), ]
      ggplot2::geom_text(
        ggplot2::aes(label = .data$cluster), corners[!duplicated(corners[names(groups)]), ],
        size = 3, fontface = "bold", colour = "grey25"
      )
    }
  ))
}
