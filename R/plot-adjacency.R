# The adjacency plot. Its axes count nodes, whether a cell holds one dyad or a block of them.

# So many rows have cells large enough to show a rim.
RIMMED_ROWS <- 60

#' Draw the weights, in order of cluster
#' @inheritParams plot_latent
#' @param levels Integer matrix with a row a node and a column a level of the tree, or `NULL`.
#' @inheritParams plot.mlpcm_fit
#' @return A ggplot.
#' @noRd
plot_adjacency <- function(fit, levels, labels, bins, call) {
  bins <- check_number(bins, 2, 1000, whole = TRUE, call = call)
  nodes <- fit$data$nodes
  size <- length(nodes)
  named <- check_picked(labels %||% (size <= 40), nodes, node_strengths(fit), "labels", call)
  nest <- nested_clusters(fit, levels)
  along <- if (fit$d > 0) current(fit)$parameters$U[, 1] else -node_strengths(fit)
  ranking <- do.call(order, c(unname(nest), list(along)))
  sides <- lapply(matrix_sides(fit), function(side) intersect(ranking, side))
  widths <- ceiling(lengths(sides) / bins)
  edges <- list2DF(core_edges(fit))
  edges[c("from", "to")] <- Map(match, edges[c("from", "to")], sides)
  cells_of <- function(sign) {
    edges$weight <- pmax(sign * edges$weight, 0)
    adjacency_cells(edges, lengths(sides), widths, !has_two_modes(fit))
  }
  cells <- cells_of(1)
  ticks <- lapply(sides, function(side) {
    shown <- which(side %in% named)
    if (length(shown) > 0) list(breaks = shown, labels = nodes[side[shown]])
  })
  titles <- if (has_two_modes(fit)) {
    c("First side", "Second side")
  } else if (fit$data$directed) {
    c("Sender", "Receiver")
  } else {
    c("Node", "Node")
  }
  known <- cells$weight[!is.na(cells$weight)]
  varies <- length(unique(known)) > 1
  # A few tiny amounts would push all the others to the dark end.
  least <- if (varies) stats::quantile(known[known < max(known)], 0.02, names = FALSE, type = 1)
  shades <- log_breaks(if (varies) pmax(known, least) else 1)
  title <- weight_title(fit)
  blocks <- block_part(lapply(sides, function(side) nest[side, , drop = FALSE]), fit$palette)
  corners <- ggplot2::aes(
    xmin = .data$left, xmax = .data$right, ymin = .data$top, ymax = .data$bottom
  )

  ggplot2::ggplot(cells, corners) +
    ggplot2::geom_rect(ggplot2::aes(fill = log(.data$weight))) +
    ggplot2::scale_fill_gradientn(
      name = if (any(widths > 1)) paste("Mean", tolower(title)) else title,
      colours = if (varies) c("#D3DCE6", "#6F93BC", "#0B1F3A") else rep("#0B1F3A", 2),
      limits = if (varies) log(c(least, max(known))), oob = function(x, range) pmax(x, range[1]),
      na.value = "#F5E6B8", breaks = shades$breaks, labels = shades$labels,
      guide = if (varies) ggplot2::guide_colourbar(order = 2) else "none"
    ) +
    list(if (any(edges$weight < 0, na.rm = TRUE)) hostile_layer(cells_of(-1), cells)) +
    blocks$layers +
    ggplot2::scale_x_continuous(
      breaks = ticks[[2]]$breaks, labels = ticks[[2]]$labels, expand = c(0, 0)
    ) +
    ggplot2::scale_y_reverse(
      breaks = ticks[[1]]$breaks, labels = ticks[[1]]$labels, expand = c(0, 0),
      sec.axis = blocks$axis
    ) +
    ggplot2::coord_fixed(length(sides[[2]]) / length(sides[[1]]), clip = "off") +
    ggplot2::labs(x = titles[2], y = titles[1]) +
    plot_style(c(
      if (any(widths > 1)) {
        sprintf(
          "Each cell is the mean over %s by %s nodes.", with_commas(widths[1]),
          with_commas(widths[2])
        )
      },
      if (anyNA(cells$weight)) "Sand-coloured cells were not observed.",
      if (any(edges$weight < 0, na.rm = TRUE)) "Red cells are hostile: the darker, the more.",
      blocks$note
    )) +
    ggplot2::theme(
      panel.border = ggplot2::element_blank(),
      axis.ticks = ggplot2::element_blank(),
      axis.title.y = ggplot2::element_text(margin = ggplot2::margin(r = 8)),
      axis.text = ggplot2::element_text(size = if (length(named) > 25) 6 else 8),
      axis.text.y = ggplot2::element_text(margin = ggplot2::margin(r = 4)),
      axis.text.y.right = ggplot2::element_text(size = 7.5, face = "bold", colour = "black"),
      axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5)
    )
}

#' Average the weights over blocks of dyads
#' @param edges Data frame from `core_edges()`, by rows and columns.
#' @param sizes,widths Two numbers each: the rows and the columns in all, and in a block.
#' @param has_diagonal Flag.
#' @return Data frame `left, right, top, bottom, weight`, without the blocks whose mean is 0. One
#'   in which no dyad was observed has the weight `NA`.
#' @noRd
adjacency_cells <- function(edges, sizes, widths, has_diagonal) {
  members <- Map(function(size, width) tabulate((seq_len(size) - 1) %/% width + 1), sizes, widths)
  across <- length(members[[2]])
  cell <- (edges$from - 1) %/% widths[1] * across + (edges$to - 1) %/% widths[2]
  totals <- rowsum(cbind(edges$weight, is.na(edges$weight)), cell, na.rm = TRUE)
  row <- sort(unique(cell)) %/% across
  column <- sort(unique(cell)) %% across
  partners <- members[[2]][column + 1] - (has_diagonal & row == column)
  observed <- as.double(members[[1]][row + 1]) * partners - totals[, 2]
  cells <- data.frame(
    left = column * widths[2] + 0.5, right = pmin((column + 1) * widths[2], sizes[2]) + 0.5,
    top = row * widths[1] + 0.5, bottom = pmin((row + 1) * widths[1], sizes[1]) + 0.5,
    weight = unname(ifelse(observed > 0, totals[, 1] / observed, NA))
  )
  cells[!cells$weight %in% 0, ]
}

#' Draw the hostile cells
#' @param hostile,friendly Data frames from `adjacency_cells()`.
#' @return A ggplot2 layer. A cell that has both kinds is halved.
#' @noRd
hostile_layer <- function(hostile, friendly) {
  hostile <- hostile[!is.na(hostile$weight), ]
  rows <- max(hostile$bottom, friendly$bottom) / max(hostile$bottom - hostile$top)
  is_mixed <- paste(hostile$left, hostile$top) %in% paste(friendly$left, friendly$top)
  hostile$left[is_mixed] <- ((hostile$left + hostile$right) / 2)[is_mixed]
  ggplot2::geom_rect(
    data = hostile, fill = ggplot2::alpha(HOSTILE_COLOUR, 0.4 + 0.6 * log_share(hostile$weight)),
    colour = if (rows <= RIMMED_ROWS) "white" else NA, linetype = "22", linewidth = 0.4
  )
}
