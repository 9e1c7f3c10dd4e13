# The plots of a fit whose positions drift.

PATH_LIMIT <- 30

#' Draw the paths of some nodes
#' @inheritParams plot_latent
#' @inheritParams plot.mlpcm_fit
#' @return A ggplot.
#' @noRd
plot_paths <- function(fit, nodes, dims, call) {
  need_drift(fit, call)
  dims <- check_dims(dims, fit$d, call)
  cells <- augment(fit)[c("name", "layer", "cluster", axis_names(fit$d))]
  owners <- model_cells(fit)$node
  is_plane <- length(dims) == 2
  cells$.x <- if (is_plane) {
    cells[[paste0("x", dims[1])]]
  } else {
    layer_periods(fit)[model_cells(fit)$layer]
  }
  cells$.y <- cells[[paste0("x", dims[length(dims)])]]
  cells$.colour <- factor(cells$cluster, seq_len(fit$K))
  if (is.null(nodes)) {
    moves <- node_moves(fit, "net")
    has_moved <- any(moves$lower > 0)
    if (has_moved) moves <- moves[moves$lower > 0, ]
    names <- if (nrow(moves) > 0) moves$name[order(-moves$lower)] else fit$data$nodes
    chosen <- match(utils::head(names, 6), fit$data$nodes)
  } else {
    chosen <- unique(find_nodes(nodes, fit$data$nodes, "nodes", call))
    check_drawn(chosen, PATH_LIMIT, "nodes", "path", call)
  }
  paths <- cells[owners %in% chosen, ]
  steps <- lapply(drift_steps(fit), `[`, owners[drift_steps(fit)$to] %in% chosen)
  lines <- cbind(cells[steps$from, ], xend = cells$.x[steps$to], yend = cells$.y[steps$to])
  lengths <- sqrt((lines$xend - lines$.x)^2 + (lines$yend - lines$.y)^2)
  is_long <- is_plane & lengths > 0.04 * max(diff(range(cells$.x)), diff(range(cells$.y)))
  starts <- paths[!duplicated(paths$name), ]
  ends <- paths[!duplicated(paths$name, fromLast = TRUE), ]
  ends$label <- if (is_plane) paste0(ends$name, ", ", ends$layer) else ends$name
  segment <- ggplot2::aes(xend = .data$xend, yend = .data$yend)
  arrow <- ggplot2::arrow(angle = 18, length = ggplot2::unit(2, "mm"), type = "closed")
  others <- cells[if (is_plane) last_places(fit) else TRUE, ]
  axes <- if (is_plane) axis_part(dims, fit, 1) else time_axis(fit, paste("Dimension", dims))

  ggplot2::ggplot(paths, ggplot2::aes(.data$.x, .data$.y, fill = .data$.colour)) +
    ggplot2::geom_point(
      data = others, shape = 21, colour = "transparent", alpha = 0.3,
      size = 0.8 * point_size(nrow(others))
    ) +
    ggplot2::geom_segment(segment, lines, colour = "grey20", linewidth = 0.4) +
    ggplot2::geom_point(shape = 21, colour = "grey20", size = 1.3, stroke = 0.25) +
    ggplot2::geom_segment(
      segment, arrowheads(lines[is_long, ], c(".x", ".y")),
      colour = "grey20", linewidth = 0.4, arrow = arrow, arrow.fill = "grey20"
    ) +
    ggplot2::geom_point(data = starts, shape = 22, fill = "white", size = 2.2) +
    ggplot2::geom_point(data = ends, shape = 21, size = 3) +
    repelled_text(
      ggplot2::aes(label = .data$label), rbind(ends, cbind(starts, label = "")),
      size = 2.9, box.padding = 0.5, min.segment.length = 0.3,
      segment.size = 0.25, segment.colour = "grey55"
    ) +
    category_scale("Cluster", fit$palette, legend = fit$K > 1) +
    axes$layers +
    plot_style(c(
      "Each path runs from a white square to a large dot, with a small dot for each period.",
      if (is.null(nodes)) {
        paste(if (has_moved) "These nodes are" else "No node is", "sure to have moved.")
      },
      if (is_plane) "Pale dots are all nodes, where they were last.", axes$note
    ))
}

#' Draw time along the horizontal axis
#' @inheritParams plot_latent
#' @param title String or `NULL`. That of the vertical axis.
#' @param places Numeric vector. Where each layer lies.
#' @return List of `layers`.
#' @noRd
time_axis <- function(fit, title, places = layer_periods(fit)) {
  names <- layer_names(fit)
  shown <-
    seq(1, length(names), by = ceiling(length(names) / max(50 %/% (max(nchar(names)) + 2), 2)))
  list(layers = list(
    ggplot2::scale_x_continuous(breaks = places[shown], labels = names[shown], expand = c(0.02, 0)),
    ggplot2::labs(x = NULL, y = title)
  ))
}

#' Draw each node's cluster in each period
#' @inheritParams plot_paths
#' @return A ggplot.
#' @noRd
plot_membership <- function(fit, nodes, call) {
  need_drift(fit, call)
  cells <- augment(fit)[c("name", "layer", "cluster", "probability")]
  owners <- model_cells(fit)
  labels <- cell_matrix(fit, cells$cluster)
  changers <- which(apply(labels, 1, function(row) length(unique(row[!is.na(row)]))) > 1)
  rows <- if (!is.null(nodes)) {
    unique(find_nodes(nodes, fit$data$nodes, "nodes", call))
  } else if (length(changers) > 0) {
    changers
  } else {
    seq_along(fit$data$nodes)
  }
  if (length(rows) == 0) abort_argument(nodes, "names of nodes", "nodes", call)
  note <- if (is.null(nodes)) {
    thinning_note(
      length(changers), nrow(labels), "Drawn: the %s of the %s nodes that change cluster."
    )
  }
  if (is.null(nodes)) {
    first <- cells$cluster[match(rows, owners$node)]
    last <- cells$cluster[last_places(fit)[rows]]
    rows <- rows[order(first, last, rowSums(labels[rows, , drop = FALSE] == first, na.rm = TRUE))]
  }
  cells$.x <- owners$layer
  cells$.y <- match(owners$node, rows)
  cells$.colour <- factor(cells$cluster, seq_len(fit$K))
  is_named <- length(rows) <= NAMED_ROW_LIMIT
  ggplot2::ggplot(cells[!is.na(cells$.y), ], ggplot2::aes(.data$.x, .data$.y)) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$.colour, height = if (is_named) 0.85 * .data$probability else 1),
      width = 1
    ) +
    category_scale("Cluster", fit$palette) +
    ggplot2::scale_y_reverse(
      breaks = if (is_named) seq_along(rows), labels = if (is_named) fit$data$nodes[rows],
      expand = c(0, 0.3)
    ) +
    time_axis(fit, if (!is_named) "Nodes", seq_len(ncol(labels)))$layers +
    plot_style(c(
      if (is_named) "A band is thinner where the cluster is less sure.",
      note, if (length(changers) == 0) "No node changes cluster.",
      if (anyNA(labels[rows, ])) "A gap is a period in which the node was absent."
    )) +
    ggplot2::theme(axis.text.y = ggplot2::element_text(size = if (length(rows) > 30) 6 else 8))
}
