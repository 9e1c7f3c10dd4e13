# Nodes as pies of their cluster probabilities.

PIE_LIMIT <- 2000

#' Draw the nodes as pies
#' @inheritParams node_part
#' @param probabilities N x K matrix.
#' @return List of `layers` and `note`.
#' @noRd
pie_part <- function(nodes, probabilities) {
  count <- nrow(nodes)
  pied <- pick_largest(-nodes$probability, PIE_LIMIT)
  pied <- pied[order(-nodes$.size[pied])]
  mapping <- ggplot2::aes(
    fill = .data$.colour, size = .data$.size, group = .data$.pie,
    start = .data$.start, end = .data$.end
  )
  rim <- if (count <= RIM_LIMIT) "white" else "transparent"
  params <- list(shape = 21, colour = rim, stroke = point_size(count) / 9)
  if (!is.null(nodes[[".side"]])) {
    mapping <- utils::modifyList(mapping, ggplot2::aes(shape = .data$.side))
    params$shape <- NULL
  }
  # It takes the size scale and the legend of a point, and so stays round in any coordinates.
  geom <- ggplot2::ggproto("GeomMlpcmPie", ggplot2::GeomPoint,
    required_aes = c("x", "y", "start", "end"),
    draw_panel = function(data, panel_params, coord, ...) {
      pie_grob(coord$transform(data, panel_params))
    }
  )
  layer <- ggplot2::layer(
    geom = geom, stat = "identity", position = "identity",
    data = pie_slices(nodes[pied, ], probabilities[pied, , drop = FALSE]),
    mapping = mapping, params = params
  )
  list(
    layers = list(if (length(pied) < count) node_part(nodes[-pied, ], count)$layers, layer),
    note = thinning_note(length(pied), count, "The least certain %s of the %s nodes are pies.")
  )
}

#' Cut the pies
#' @inheritParams pie_part
#' @return `nodes` with a row a slice: `.pie` numbers its node, `.colour` is its cluster, and it
#'   runs from `.start` to `.end`, in turns.
#' @noRd
pie_slices <- function(nodes, probabilities) {
  K <- ncol(probabilities)
  ends <- probabilities %*% upper.tri(diag(K), diag = TRUE)
  # Thinner slices than this would not show.
  kept <- which(t(probabilities) >= 0.001, arr.ind = TRUE, useNames = FALSE)[, 2:1, drop = FALSE]
  slices <- nodes[kept[, 1], ]
  slices$.pie <- kept[, 1]
  slices$.colour <- factor(kept[, 2], seq_len(K))
  slices$.end <- ends[kept]
  slices$.start <- ends[kept] - probabilities[kept]
  slices
}

#' Turn slices into polygons
#' @param slices Data frame of a point's aesthetics with `start` and `end`, placed in the panel.
#' @return A grob, in which each pie's slices are followed by its rim.
#' @noRd
pie_grob <- function(slices) {
  rims <- slices[!duplicated(slices$group), ]
  rims[c("start", "end", "fill")] <- list(0, 1, NA)
  slices$colour <- NA
  shapes <- rbind(slices, rims)
  shapes <- shapes[order(shapes$group), ]

  corners <- ceiling(36 * (shapes$end - shapes$start)) + 2
  id <- rep(seq_len(nrow(shapes)), corners)
  corner <- sequence(corners)
  turns <- shapes$start[id] + (shapes$end - shapes$start)[id] * (corner - 1) / (corners[id] - 2)
  rim <- shapes$stroke * ggplot2::.stroke / 2
  # R draws a disc with a radius of 3/8 of its font size.
  radius <- 0.375 * (shapes$size * ggplot2::.pt + rim)[id]
  # The first of two sides has triangles, of the same area.
  to_triangle <- sqrt(pi / sqrt(27)) / cospi(2 * (turns %% (1 / 3)) - 1 / 3)
  radius <- radius * ifelse(id %in% which(shapes$shape == 24), to_triangle, 1)
  # A slice closes at the centre, and a rim on itself.
  is_last <- corner == corners[id]
  turns[is_last] <- 0
  radius[is_last & !is.na(shapes$fill[id])] <- 0
  grid::polygonGrob(
    grid::unit(shapes$x[id], "npc") + grid::unit(radius * sinpi(2 * turns), "pt"),
    grid::unit(shapes$y[id], "npc") + grid::unit(radius * cospi(2 * turns), "pt"),
    id.lengths = corners,
    gp = grid::gpar(col = shapes$colour, fill = shapes$fill, lwd = rim)
  )
}
