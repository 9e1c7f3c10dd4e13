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
  named <- check_labels(labels %||% (size <= 40), nodes, node_strengths(fit), call)
  clusters <- unname(cluster_labels(fit))
  places <- order(order(clusters, latent_positions(fit)[, 1]))
  width <- ceiling(size / bins)
  cells <- adjacency_cells(plotted_edges(fit, mirror = TRUE), places, width)
  named <- named[order(places[named])]
  breaks <- if (length(named) > 0) places[named]
  names <- if (length(named) > 0) nodes[named]

  ggplot2::ggplot(cells) +
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$left, xmax = .data$right, ymin = .data$top, ymax = .data$bottom,
      fill = log(.data$weight)
    )) +
    cell_scale(cells$weight, if (width > 1) "Mean count" else "Count") +
    block_layers(clusters, fit$K) +
    ggplot2::scale_x_continuous(breaks = breaks, labels = names, expand = c(0, 0)) +
    ggplot2::scale_y_reverse(breaks = breaks, labels = names, expand = c(0, 0)) +
    ggplot2::coord_fixed(clip = "off") +
    ggplot2::labs(
      x = if (fit$data$directed) "Receiver" else "Node",
      y = if (fit$data$directed) "Sender" else "Node"
    ) +
    plot_style(c(
      if (width > 1) sprintf("Each cell is the mean over %1$s by %1$s nodes.", with_commas(width)),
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
#' @param edges Data frame from `plotted_edges()`.
#' @param places Integer vector. The row of each node.
#' @param width Number. The nodes in a block.
#' @return Data frame `left, right, top, bottom, weight`, without the blocks whose mean is 0. One
#'   in which no dyad was observed has the weight `NA`.
#' @noRd
adjacency_cells <- function(edges, places, width) {
  size <- length(places)
  block <- (places - 1) %/% width
  members <- tabulate(block + 1)
  cell <- block[edges$from] * length(members) + block[edges$to]
  totals <- rowsum(cbind(edges$weight, is.na(edges$weight)), cell, na.rm = TRUE)
  row <- sort(unique(cell)) %/% length(members)
  column <- sort(unique(cell)) %% length(members)
  observed <- as.double(members[row + 1]) * (members[column + 1] - (row == column)) - totals[, 2]
  cells <- data.frame(
    left = column * width + 0.5, right = pmin((column + 1) * width, size) + 0.5,
    top = row * width + 0.5, bottom = pmin((row + 1) * width, size) + 0.5,
    weight = unname(ifelse(observed > 0, totals[, 1] / observed, NA))
  )
  cells[!cells$weight %in% 0, ]
}

#' Shade the cells by their weight
#' @param weights Positive numbers, or `NA`.
#' @param title String.
#' @return A ggplot2 scale for `log(weight)`.
#' @noRd
cell_scale <- function(weights, title) {
  known <- weights[!is.na(weights)]
  varies <- length(unique(known)) > 1
  ticks <- log_breaks(if (varies) known else 1)
  ggplot2::scale_fill_gradient(
    name = title, low = if (varies) "#D3DCE6" else "#0B1F3A", high = "#0B1F3A",
    na.value = "#F4B6C2", breaks = ticks$breaks, labels = ticks$labels,
    guide = if (varies) ggplot2::guide_colourbar(order = 2) else "none"
  )
}

#' Mark the clusters with lines between them and bars beside them
#' @param clusters Integer vector with a value a node.
#' @param K Integer. The number of clusters.
#' @return List of layers and a scale.
#' @noRd
block_layers <- function(clusters, K) {
  sizes <- tabulate(clusters)
  borders <- c(0, cumsum(sizes)) + 0.5
  ends <- range(borders)
  margin <- 0.5 - 0.02 * length(clusters)
  rules <- data.frame(x = borders, xend = borders, y = ends[1], yend = ends[2])
  bars <- data.frame(
    x = utils::head(borders, -1), xend = borders[-1], y = margin, yend = margin,
    cluster = factor(seq_along(sizes), seq_len(K))
  )
  on_both_axes <- function(lines) {
    turned <- lines
    turned[c("x", "xend", "y", "yend")] <- lines[c("y", "yend", "x", "xend")]
    rbind(lines, turned)
  }
  mapping <- ggplot2::aes(.data$x, .data$y, xend = .data$xend, yend = .data$yend)
  list(
    ggplot2::geom_segment(mapping, on_both_axes(rules), colour = "grey35", linewidth = 0.25),
    if (length(sizes) > 1) {
      list(
        ggplot2::geom_segment(
          utils::modifyList(mapping, ggplot2::aes(colour = .data$cluster)), on_both_axes(bars),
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
