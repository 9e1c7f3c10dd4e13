# The adjacency plot. Its axes count nodes, whether a cell holds one dyad or a block of them.

#' Draw the counts, in order of cluster
#' @inheritParams plot_latent
#' @inheritParams plot.mlpcm_fit
#' @return A ggplot.
#' @noRd
plot_adjacency <- function(fit, labels, bins, call) {
  bins <- check_number(bins, 2, 1000, whole = TRUE, call = call)
  nodes <- fit$data$nodes
  size <- length(nodes)
  named <- check_picked(labels %||% (size <= 40), nodes, node_strengths(fit), "labels", call)
  clusters <- unname(cluster_labels(fit))
  ranking <- order(clusters, latent_positions(fit)[, 1])
  sides <- lapply(matrix_sides(fit), function(side) intersect(ranking, side))
  widths <- ceiling(lengths(sides) / bins)
  edges <- list2DF(core_edges(fit))
  edges[c("from", "to")] <- Map(match, edges[c("from", "to")], sides)
  cells <- adjacency_cells(edges, lengths(sides), widths, !has_two_modes(fit))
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
  shades <- log_breaks(if (varies) known else 1)

  ggplot2::ggplot(cells) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$left, xmax = .data$right, ymin = .data$top, ymax = .data$bottom,
      fill = log(.data$weight)
    )) +
    ggplot2::scale_fill_gradient(
      name = if (any(widths > 1)) "Mean count" else "Count",
      low = if (varies) "#D3DCE6" else "#0B1F3A", high = "#0B1F3A",
      na.value = "#F4B6C2", breaks = shades$breaks, labels = shades$labels,
      guide = if (varies) ggplot2::guide_colourbar(order = 2) else "none"
    ) +
    block_layers(lapply(sides, function(side) clusters[side]), fit$K) +
    ggplot2::scale_x_continuous(
      breaks = ticks[[2]]$breaks, labels = ticks[[2]]$labels, expand = c(0, 0)
    ) +
    ggplot2::scale_y_reverse(
      breaks = ticks[[1]]$breaks, labels = ticks[[1]]$labels, expand = c(0, 0)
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
      if (anyNA(cells$weight)) "Pink cells were not observed."
    )) +
    ggplot2::theme(
      panel.border = ggplot2::element_blank(),
      axis.ticks = ggplot2::element_blank(),
      axis.title.y = ggplot2::element_text(margin = ggplot2::margin(r = 8)),
      axis.text = ggplot2::element_text(size = if (length(named) > 25) 6 else 8),
      axis.text.y = ggplot2::element_text(margin = ggplot2::margin(r = 4)),
      axis.text.x = ggplot2::element_text(angle = 90, hjust = 1, vjust = 0.5)
    )
}

#' Average the counts over blocks of dyads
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

#' Mark the clusters with lines between them and bars beside them
#' @param clusters List of two integer vectors: the cluster of each row, and of each column.
#' @param K Integer. The number of clusters.
#' @return List of layers and a scale.
#' @noRd
block_layers <- function(clusters, K) {
  count <- max(unlist(clusters))
  along <- function(own, other) {
    borders <- c(0, cumsum(tabulate(own, count))) + 0.5
    margin <- 0.5 - 0.02 * length(other)
    list(
      rules = data.frame(x = borders, xend = borders, y = 0.5, yend = length(other) + 0.5),
      bars = data.frame(
        x = utils::head(borders, -1), xend = borders[-1], y = margin, yend = margin,
        cluster = factor(seq_len(count), seq_len(K))
      )
    )
  }
  on_both_axes <- function(part) {
    turned <- along(clusters[[1]], clusters[[2]])[[part]]
    turned[c("x", "xend", "y", "yend")] <- turned[c("y", "yend", "x", "xend")]
    rbind(along(clusters[[2]], clusters[[1]])[[part]], turned)
  }
  mapping <- ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend)
  list(
    ggplot2::geom_segment(mapping, on_both_axes("rules"), colour = "grey35", linewidth = 0.25),
    if (count > 1) {
      list(
        ggplot2::geom_segment(
          utils::modifyList(mapping, ggplot2::aes(colour = .data$cluster)), on_both_axes("bars"),
          linewidth = 2
        ),
        ggplot2::scale_colour_manual(
          name = "Cluster", values = stats::setNames(distinct_colours(K), seq_len(K)),
          guide = category_guide(K)
        )
      )
    }
  )
}
