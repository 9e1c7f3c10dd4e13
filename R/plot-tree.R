# The tree plot: a row a level, a disc a cluster.

#' Draw the levels of a fit
#' @param fit List of class `mlpcm_fit`, at the level that gives the colours.
#' @param own That fit with its own clusters, and its `tree`.
#' @param call Environment of the function that the user called.
#' @return A ggplot.
#' @noRd
plot_tree <- function(fit, own, call) {
  levels <- cluster_levels(own)
  members <- cluster_members(fit)
  labels <- lapply(levels$level, function(level) {
    hard_labels(current(at_level(own, level, call))$parameters)[members$place]
  })
  # The finest clusters are evenly spaced, and each coarser one lies amid its own.
  turn <- do.call(order, labels)
  leaves <- match(labels[[length(labels)]], unique(labels[[length(labels)]][turn]))
  discs <- do.call(rbind, Map(function(clusters, parents, level) {
    do.call(rbind, lapply(split(seq_along(clusters), clusters), function(rows) {
      shares <- tabulate(members$cluster[rows], fit$K) / length(rows)
      is_coarser <- levels$K[level] < fit$K && max(shares) < 1
      data.frame(
        level, cluster = clusters[rows[1]], parent = parents[rows[1]], size = length(rows),
        .x = mean(range(leaves[rows])), .colour = if (is_coarser) NA else which.max(shares)
      )
    }))
  }, labels, c(NA, utils::head(labels, -1)), levels$level))
  discs$.colour <- factor(discs$.colour, seq_len(fit$K))
  above <- match(paste(discs$level - 1, discs$parent), paste(discs$level, discs$cluster))
  # Down from the parent, across, and down again
  branches <- data.frame(
    branch = seq_along(above), .x = c(discs$.x[above], discs$.x[above], discs$.x, discs$.x),
    level = discs$level + rep(c(-1, -0.45, -0.45, 0), each = nrow(discs))
  )[!is.na(above), ]
  shown <- levels$level == (fit[["level"]] %||% which(levels$selected))
  # A number sits below its disc, which may be too small to hold it. Many take two rows.
  numbers <- discs[discs$level > 1, ]
  drops <- 0.02 + 0.045 * sqrt(numbers$size / nrow(members))
  is_staggered <- max(leaves) > 36 & stats::ave(numbers$.x, numbers$level, FUN = rank) %% 2 == 0
  numbers$level <- numbers$level + nrow(levels) * (drops + 0.025 * is_staggered)
  titles <- paste0(
    "Level ", levels$level, ", K = ", levels$K,
    ifelse(levels$K > 1, sprintf("\nstability %.2f", levels$stability), "")
  )

  ggplot2::ggplot(`rownames<-`(discs, NULL), ggplot2::aes(.data$.x, .data$level)) +
    ggplot2::annotate(
      "rect", xmin = -Inf, xmax = Inf, ymin = which(shown) - 0.3, ymax = which(shown) + 0.4,
      fill = "grey94"
    ) +
    ggplot2::geom_path(
      ggplot2::aes(group = .data$branch), branches, colour = "grey55", linewidth = 0.3
    ) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$size, fill = .data$.colour),
      shape = 21, colour = "white", stroke = 0.3
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$cluster), numbers,
      hjust = ifelse(numbers$level > nrow(levels), 0.5, -0.2),
      size = if (max(leaves) > 30) 2.1 else 2.9, check_overlap = TRUE
    ) +
    category_scale("Cluster", fit$palette, legend = FALSE) +
    ggplot2::scale_size_area(max_size = 13, guide = "none") +
    ggplot2::scale_x_continuous(breaks = NULL, expand = c(0.01, 0.8)) +
    ggplot2::scale_y_reverse(breaks = levels$level, labels = titles, expand = c(0, 0.15)) +
    ggplot2::expand_limits(y = 0.7) +
    ggplot2::labs(x = NULL, y = NULL) +
    plot_style(c(
      "Each disc is a cluster, with its number, and its area is its size.",
      sprintf("The colours are those of the map with K = %d.", fit$K),
      if (nrow(levels) == 1) "The ties show no groups, so there is one level."
    )) +
    ggplot2::theme(panel.border = ggplot2::element_blank(), axis.ticks = ggplot2::element_blank())
}
