# The edges of a fit, as the plots draw them.

ARROW_LIMIT <- 300
EDGE_WIDTHS <- c(0.12, 0.4)
HOSTILE_DASHES <- "42"

#' Total the weights of each node, without the hostile ones
#' @param fit List of class `mlpcm_fit`.
#' @param ends Character vector. The ends at which an edge counts: any of `"from"` and `"to"`.
#' @return Numeric vector with a value a node.
#' @noRd
node_strengths <- function(fit, ends = c("from", "to")) {
  edges <- core_edges(fit)
  weights <- rep(pmax(edges$weight, 0, na.rm = TRUE), length(ends))
  node_totals(weights, unlist(edges[ends], use.names = FALSE), length(fit$data$nodes))
}

#' Draw the edges of the latent plot
#' @param all_edges Data frame `from, to, weight`, by the rows of `nodes`.
#' @inheritParams node_strengths
#' @param nodes Data frame from `project_nodes()`.
#' @param max_edges Number.
#' @return List of `layers`, which include their scales, and any `note` for the caption.
#' @noRd
edge_part <- function(all_edges, nodes, max_edges, fit) {
  all_edges <- all_edges[!is.na(all_edges$weight), ]
  panels <- split(seq_len(nrow(all_edges)), nodes[[".panel"]][all_edges$from] %||% 1)
  sizes <- abs(all_edges$weight)
  picked <- lapply(panels, function(rows) rows[pick_largest(sizes[rows], max_edges)])
  edges <- all_edges[unlist(picked), ]
  if (nrow(edges) == 0) {
    return(list())
  }
  lines <- data.frame(
    from = nodes$name[edges$from], to = nodes$name[edges$to], weight = edges$weight,
    x = nodes$.x[edges$from], y = nodes$.y[edges$from],
    xend = nodes$.x[edges$to], yend = nodes$.y[edges$to]
  )
  lines$.panel <- nodes[[".panel"]][edges$from]
  # Small panels have no room for arrowheads, and on a sample of like edges they tell little.
  has_heads <- fit$data$directed && !has_two_modes(fit) && length(panels) == 1 &&
    (length(unique(sizes)) > 1 || nrow(lines) == nrow(all_edges))
  heads <- if (has_heads) arrowheads(utils::tail(lines, ARROW_LIMIT))
  ticks <- log_breaks(abs(lines$weight))
  varies <- length(unique(abs(lines$weight))) > 1
  # Among many edges only the heaviest are dark, or they would all merge into a blot.
  greys <- if (nrow(lines) > 1000) c(84, 82, 77, 65, 20) else c(82, 68, 30)
  if (!varies) greys <- greys[c(2, 2)]
  stops <- seq(EDGE_WIDTHS[1], EDGE_WIDTHS[2], length.out = length(greys))
  shade <- function(at) grDevices::grey(stats::approx(stops, greys, at, rule = 2)$y / 100, 0.8)
  # The shade follows the width, which leaves the colour scale free for the user.
  mapping <- ggplot2::aes(
    .data$x, .data$y,
    xend = .data$xend, yend = .data$yend,
    linewidth = log(abs(.data$weight)), colour = ggplot2::after_scale(shade(.data$linewidth))
  )
  draw <- function(lines, dashes, legend, ...) {
    is_hostile <- lines$weight < 0
    list(
      if (!all(is_hostile)) {
        ggplot2::geom_segment(
          mapping, lines[!is_hostile, ], ...,
          inherit.aes = FALSE, show.legend = legend
        )
      },
      if (any(is_hostile)) {
        ggplot2::geom_segment(
          mapping[names(mapping) != "colour"], lines[is_hostile, ], ...,
          colour = HOSTILE_COLOUR, alpha = 0.7, linetype = dashes, inherit.aes = FALSE,
          show.legend = legend & all(is_hostile)
        )
      }
    )
  }
  arrow <- ggplot2::arrow(angle = 18, length = ggplot2::unit(1.3, "mm"), type = "closed")
  kind <- if (length(unique(sizes)) > 1) "the heaviest %s" else "a sample of %s"
  list(
    layers = list(
      draw(lines, HOSTILE_DASHES, NA),
      if (has_heads) draw(heads, "solid", FALSE, arrow = arrow, linejoin = "mitre"),
      ggplot2::scale_linewidth(
        range = if (varies) EDGE_WIDTHS else c(0.2, 0.2),
        breaks = ticks$breaks, labels = ticks$labels,
        guide = if (varies) ggplot2::guide_legend(order = 3) else "none"
      ),
      ggplot2::labs(linewidth = weight_title(fit), colour = NULL)
    ),
    note = c(
      if (any(lines$weight < 0)) "Dashed red lines are hostile ties.",
      thinning_note(nrow(lines), nrow(all_edges), paste("Drawn:", kind, "of the %s edges.")),
      thinning_note(NROW(heads), nrow(lines), paste("Arrowheads:", kind, "of %s."))
    )
  )
}

#' Place the arrowheads
#'
#' They sit part of the way along, where no node hides them and those of a mutual pair stay apart.
#' @param lines Data frame with the columns `xend, yend`.
#' @param starts Two strings. The columns in which the lines begin.
#' @return `lines`, each cut to a stub that ends at its arrowhead.
#' @noRd
arrowheads <- function(lines, starts = c("x", "y")) {
  start <- lines[starts]
  step <- lines[c("xend", "yend")] - start
  lines[starts] <- start + 0.65 * step
  lines[c("xend", "yend")] <- start + 0.66 * step
  lines
}
