# Where each cluster of senders sees a node: a panel a receiver.

#' Draw the positions that some nodes show to each cluster
#' @inheritParams plot_overt
#' @param fit The fit of a single network, from `with_level_labels()`.
#' @return A ggplot.
#' @noRd
plot_views <- function(fit, receivers, dims, call) {
  dims <- check_dims(dims, fit$d, call)
  receivers <- drawn_receivers(receivers, fit, call)
  labels <- hard_labels(current(fit)$parameters)
  nodes <- data.frame(name = fit$data$nodes, cluster = labels, latent_positions(fit))
  nodes <- project_nodes(nodes, dims)
  views <- cluster_views(fit, receivers)
  views[c(".x", ".y")] <- views[c(paste0("x", dims), "cluster")[1:2]]
  titles <- sprintf(
    "%s\n%.0f%% between clusters", shorten(nodes$name[receivers], 30),
    100 * views$between[match(nodes$name[receivers], views$receiver)]
  )
  panels <- function(names) factor(match(names, nodes$name[receivers]), seq_along(receivers))
  covert <- cbind(nodes[receivers, ], panel = panels(nodes$name[receivers]))
  views$panel <- panels(views$receiver)
  views[c("from_x", "from_y")] <- covert[as.integer(views$panel), c(".x", ".y")]
  # In one dimension a region is a bar in its cluster's row.
  angles <- if (length(dims) == 2) seq_len(48) * 2 * pi / 48 else c(0, pi)
  rims <- views[rep(seq_len(nrow(views)), each = length(angles)), ]
  radii <- sqrt(stats::qchisq(0.95, length(dims)) * rims$variance)
  rims[c(".x", ".y")] <- list(rims$.x + radii * cos(angles), rims$.y + radii * sin(angles))
  others <- nodes[setdiff(pick_largest(numeric(nrow(nodes)), CLOUD_LIMIT), which(is_stray(fit))), ]
  axes <- axis_part(dims, fit, max(labels))

  ggplot2::ggplot(views, ggplot2::aes(.data$.x, .data$.y, colour = factor(.data$cluster))) +
    list(
      ggplot2::geom_point(data = others, size = 0.5 * point_size(nrow(others)), alpha = 0.45),
      ggplot2::geom_polygon(data = rims, fill = NA, linewidth = 0.35, show.legend = FALSE),
      ggplot2::geom_segment(
        ggplot2::aes(xend = .data$from_x, yend = .data$from_y),
        linewidth = 0.4, show.legend = FALSE
      ),
      ggplot2::geom_point(
        ggplot2::aes(fill = factor(.data$cluster)),
        shape = 24, size = 2.8, colour = "black", show.legend = FALSE
      ),
      ggplot2::geom_point(data = covert, shape = 3, size = 2.4, stroke = 0.9, colour = "black"),
      ggplot2::scale_colour_manual(
        "Cluster",
        values = stats::setNames(fit$palette, seq_along(fit$palette)),
        aesthetics = c("colour", "fill")
      ),
      ggplot2::guides(
        colour = ggplot2::guide_legend(override.aes = list(size = 2.5, alpha = 1)), fill = "none"
      ),
      ggplot2::facet_wrap(
        "panel",
        labeller = ggplot2::as_labeller(function(at) titles[as.integer(at)])
      ),
      axes$layers,
      plot_style(c(
        "A cross is the covert position.",
        "A triangle is where one cluster sees the node, in its 95% region.",
        "A broker has most of its dispersion between the clusters, and a noisy node within them.",
        overt_note(fit, receivers), axes$note
      ))
    )
}
