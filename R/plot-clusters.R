# The map in short: a disc a cluster, and the ties between them.

#' Draw the clusters and their ties
#' @inheritParams plot_latent
#' @return A ggplot.
#' @noRd
plot_clusters <- function(fit, dims, layer, call) {
  page <- page_layout(fit, if (!is.null(dims)) check_dims(dims, fit$d, call))
  layer <- check_layer(layer, fit, call)
  members <- cluster_members(fit, layer)
  # With drift, a cluster may have ties though it has no members left.
  places <- if (is.null(layer)) which(!is_stray(fit)) else members$place
  middles <- vapply(page_cores(fit, page, places), colMeans, numeric(2))
  discs <- data.frame(cluster = as.integer(colnames(middles)))
  discs$name <- wrapped(names(fit$palette)[discs$cluster], 20)
  discs$size <- tabulate(members$cluster, fit$K)[discs$cluster]
  discs$.x <- middles[1, ]
  is_plane <- ncol(page$points) == 2
  discs$.y <- if (is_plane) middles[2, ] else discs$cluster
  discs$.colour <- factor(discs$cluster, seq_len(fit$K))
  largest <- min(16, 55 / sqrt(nrow(discs)))
  diameters <- largest * sqrt(discs$size / max(discs$size))
  tags <- cbind(discs, .extent = diameters / 85 * units_per_inch(discs, is_plane)[1])

  pairs <- tie_table(fit, clustered_edges(fit, layer), ordered = FALSE)
  # A line for every pair would hide the few that matter.
  most <- if (fit$K <= 5) 4 else if (fit$K <= 20) 2 else 1
  friendly <- strongest_pairs(pairs, most, discs)
  hostile <- if (has_hostile_ties(fit)) {
    pairs[c("ties", "expected")] <- list(pairs$hostile, 1)
    strongest_pairs(pairs, most, discs)
  }
  ends <- ggplot2::aes(xend = .data$xend, yend = .data$yend)
  ticks <- log_breaks(if (nrow(friendly) > 0) friendly$ratio else 1)
  reach <- 0.06 * max(diff(range(discs$.x)), diff(range(discs$.y)), 1)
  margins <- list2DF(lapply(discs[c(".x", ".y")], function(axis) range(axis) + c(-reach, reach)))
  axes <- axis_part(page$dims, fit, fit$K)

  ggplot2::ggplot(discs, ggplot2::aes(.data$.x, .data$.y)) +
    ggplot2::geom_segment(
      utils::modifyList(ends, ggplot2::aes(linewidth = log(.data$ratio))), friendly,
      colour = "grey45", alpha = 0.7
    ) +
    list(if (NROW(hostile) > 0) {
      ggplot2::geom_curve(
        ends, hostile,
        curvature = 0.15, colour = HOSTILE_COLOUR, linetype = HOSTILE_DASHES,
        linewidth = 0.25 + 0.6 * log_share(hostile$ties)
      )
    }) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$size, fill = .data$.colour), shape = 21, colour = "white"
    ) +
    label_part(discs, integer(), diameters, tags, is_plane)$layers +
    category_scale("Cluster", fit$palette, legend = FALSE) +
    ggplot2::scale_size_area(
      max_size = largest, breaks = unique(ceiling(signif(max(discs$size) * c(0.1, 0.5), 1))),
      guide = ggplot2::guide_legend(order = 1, override.aes = list(fill = "grey55"))
    ) +
    ggplot2::scale_linewidth(range = c(0.15, 1.8), breaks = ticks$breaks, labels = ticks$labels) +
    axes$layers +
    ggplot2::geom_blank(data = margins) +
    ggplot2::labs(
      size = "Nodes", linewidth = "Ties over\nthose expected\nfrom degrees",
      subtitle = if (!is.null(layer)) layer_names(fit, layer)
    ) +
    plot_style(c(
      if (fit$K > 5) {
        sprintf("Lines join each cluster to its%s closest by ties.", c("", " two")[most])
      },
      if (NROW(hostile) > 0) "Dashed red curves join each to those it has most hostile ties with.",
      axes$note
    ))
}

#' Pick the pairs of clusters to join
#' @inheritParams closest_clusters
#' @param most Integer. How many each cluster picks.
#' @param discs Data frame `cluster, .x, .y`.
#' @return Rows of `pairs`, with their ends `.x, .y` and `xend, yend`.
#' @noRd
strongest_pairs <- function(pairs, most, discs) {
  closest <- closest_clusters(pairs)
  closest <- closest[closest$rank <= most, ]
  picked <- paste(pmin(closest$from, closest$to), pmax(closest$from, closest$to))
  pairs <- pairs[paste(pairs$from, pairs$to) %in% picked, ]
  pairs[c(".x", ".y")] <- discs[match(pairs$from, discs$cluster), c(".x", ".y")]
  pairs[c("xend", "yend")] <- discs[match(pairs$to, discs$cluster), c(".x", ".y")]
  pairs
}
