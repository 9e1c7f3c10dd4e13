# The frame of the adjacency plot: the clusters' names, and a strip for each level of the tree.

#' Nest a fit's own clusters among the levels of its tree
#' @inheritParams plot_adjacency
#' @return Data frame with a row a node and a column a level, coarse to fine. The column `own` has
#'   the fit's clusters, and the others are named by their K. Strays have `NA`.
#' @noRd
nested_clusters <- function(fit, levels) {
  own <- hard_labels(current(fit)$parameters)
  others <- as.list(as.data.frame(levels))
  counts <- fit$tree$K[seq_along(others)]
  # The clusters of mlpcm() need not be a level. Then no level that cuts across them is shown.
  nests <- function(fine, coarse) length(unique(fine + max(fine) * coarse)) == length(unique(fine))
  names(others) <- counts
  nest <- list2DF(c(
    Filter(function(labels) nests(own, labels), others[counts > 1 & counts < fit$K]),
    list(own = own),
    Filter(function(labels) nests(labels, own), others[counts > fit$K])
  ))
  nest[is_stray(fit), ] <- NA
  nest
}

#' Mark the clusters and the levels
#' @param nests List of two data frames from `nested_clusters()`: for the rows and the columns.
#' @param palette Character vector of the clusters' colours, named as those are.
#' @return List of `layers`, the `axis` that names the clusters, and a `note`.
#' @noRd
block_part <- function(nests, palette) {
  sizes <- vapply(nests, nrow, 0L)
  runs <- function(labels) {
    runs <- rle(labels[!is.na(labels)])
    ends <- cumsum(runs$lengths) + 0.5
    data.frame(cluster = runs$values, start = ends - runs$lengths, end = ends)
  }
  rows <- runs(nests[[1]]$own)
  borders <- Map(function(nest, size) {
    unique(c(0.5, runs(nest$own)$end, size + 0.5))
  }, nests, sizes)
  rules <- rbind(
    data.frame(x = borders[[2]], xend = borders[[2]], y = 0.5, yend = sizes[1] + 0.5),
    data.frame(x = 0.5, xend = sizes[2] + 0.5, y = borders[[1]], yend = borders[[1]])
  )
  lines <- function(data, ...) {
    mapping <- ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend)
    ggplot2::geom_segment(mapping, data, ..., linewidth = 0.2, inherit.aes = FALSE)
  }
  part <- list(
    layers = list(lines(rules, colour = "grey45")), axis = ggplot2::waiver(),
    note = if (anyNA(nests, recursive = TRUE)) "Nodes that are cut off from the rest come last."
  )
  levels <- names(nests[[2]])
  if (length(palette) == 1 && length(levels) == 1) {
    return(part)
  }

  # The strips lie above the matrix, with the finest next to it. The own one is at its right too.
  depth <- 0.03 * sizes
  heights <- 0.5 - depth[1] * (rev(seq_along(levels)) - 0.3)
  strips <- do.call(rbind, Map(function(labels, level, height) {
    own <- runs(labels)
    data.frame(
      left = own$start, right = own$end, top = rep(height - 0.42 * depth[1], nrow(own)),
      bottom = rep(height + 0.42 * depth[1], nrow(own)),
      cluster = replace(own$cluster, level != "own", NA), row.names = NULL
    )
  }, nests[[2]], levels, heights))
  edge <- sizes[2] + 0.5 + depth[2] * c(0.3, 1.1, 1.3, if (nrow(rows) > 16) 5 else 2.4)
  strips <- rbind(strips, data.frame(
    left = edge[1], right = edge[2], top = rows$start, bottom = rows$end,
    cluster = rows$cluster
  ))
  strips$cluster <- factor(strips$cluster, seq_along(palette))
  # Of more clusters than there is room to name, the largest are named.
  rows <- rows[sort(pick_largest(rows$end - rows$start, 36)), ]
  middles <- (rows$start + rows$end) / 2
  places <- spread_out(middles, 0.027 * sizes[1], c(0.5, sizes[1] + 0.5))
  leaders <- data.frame(x = edge[3], xend = edge[4], y = middles, yend = places)
  part$layers <- c(part$layers, list(
    # The weights have the fill scale, so the clusters take that of colour.
    ggplot2::geom_rect(
      ggplot2::aes(colour = .data$cluster, fill = ggplot2::after_scale(.data$colour)), strips,
      linewidth = 0, show.legend = FALSE
    ),
    ggplot2::geom_rect(data = strips, fill = NA, colour = "white", linewidth = 0.3),
    ggplot2::scale_colour_manual(
      values = unname(palette), na.value = "grey72", drop = FALSE, guide = "none"
    ),
    lines(leaders, colour = "grey25"),
    if (length(levels) > 1) {
      counts <- replace(levels, levels == "own", length(palette))
      ggplot2::annotate(
        "text", edge[1], heights,
        label = paste("K =", counts), hjust = 0, size = 2.3, colour = "grey25"
      )
    }
  ))
  labels <- names(palette)[rows$cluster]
  part$axis <- ggplot2::dup_axis(name = NULL, breaks = places, labels = labels)
  part$note <- c(if (length(levels) > 1) "The strips above are levels of the tree.", part$note)
  part
}

#' Move labels along a line, as little as will keep them apart
#' @param places Rising numeric vector.
#' @param gap Number. The least distance between two.
#' @param limits Two numbers, between which there is room for all.
#' @return Numeric vector.
#' @noRd
spread_out <- function(places, gap, limits) {
  steps <- gap * (seq_along(places) - 1)
  pmin(pmax(stats::isoreg(places - steps)$yf, limits[1]), limits[2] - max(steps)) + steps
}
