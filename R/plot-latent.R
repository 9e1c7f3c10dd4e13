# The latent plot is a stack of parts. Each is a list of `layers` and a `note` for the caption, made
# from the table of placed nodes; to draw something more, add a part in `plot_latent()`.

# In a crowd, the nodes' rims would hide their fill.
RIM_LIMIT <- 5000

#' Draw the covert positions
#' @param fit List of class `mlpcm_fit`.
#' @inheritParams plot.mlpcm_fit
#' @param call Environment of the function that the user called.
#' @return A ggplot.
#' @noRd
plot_latent <- function(fit, colour, size, pies, outlines, ellipses, labels, max_edges, dims,
                        layer, zoom, call) {
  dims <- check_dims(dims, fit$d, call)
  max_edges <- check_limit(max_edges, 0, "max_edges", call)
  check_flag(outlines, call = call)
  by_cluster <- identical(colour, "cluster")
  if (check_flag(pies, call = call) && !by_cluster) {
    abort_as("argument", c(
      "Pies are coloured by cluster, so {.arg colour} cannot be {describe_value(colour)}.",
      i = "Drop {.arg colour} or {.arg pies}."
    ), call)
  }
  view <- latent_view(fit, layer, call)
  asked <- lapply(Filter(Negate(is.numeric), list(labels, ellipses, zoom)), as.character)
  if (!isTRUE(labels)) view <- without_nodes(view, setdiff(fit$strays, unlist(asked)))
  all_nodes <- project_nodes(view$nodes, dims)
  colours <- node_colours(colour, all_nodes, fit$K, call)
  all_nodes$.colour <- colours$values
  window <- zoom_window(zoom, all_nodes, call)
  shown <- which(window$is_inside)
  nodes <- view$nodes <- all_nodes[shown, ]
  view$strengths <- view$strengths[shown]
  edges <- view$edges[window$is_inside[view$edges$from] & window$is_inside[view$edges$to], ]
  edges[c("from", "to")] <- lapply(edges[c("from", "to")], match, shown)
  sizes <- node_sizes(size, nodes, point_size(nrow(nodes)) * if (pies) 1.4 else 1, call)
  nodes$.size <- sizes$values
  names <- unique(all_nodes$name)
  rows_of <- function(chosen) order(match(nodes$name, chosen), na.last = NA)
  named <- rows_of(latent_labels(labels, view, sizes$values, names, call))
  ringed <- if (isTRUE(ellipses)) unique(nodes$name) else ellipses
  ringed <- rows_of(names[check_picked(ringed, names, NULL, "ellipses", call)])

  parts <- list(
    edge_part(edges, nodes, max_edges, fit$data$directed && !has_two_modes(fit)),
    if (outlines) outline_part(all_nodes, window$is_inside, dims, by_cluster),
    ellipse_part(fit, nodes, ringed, dims),
    if (pies) {
      pie_part(nodes, cluster_chances(current(fit)$parameters)[nodes$.place, , drop = FALSE])
    } else {
      node_part(nodes)
    },
    label_part(nodes, named, sizes$diameters, dims),
    list(layers = list(colours$scale, sizes$scale), note = sizes$note),
    axis_part(dims, fit, max(nodes$cluster), window),
    view[c("layers", "note")]
  )
  ggplot2::ggplot(nodes, ggplot2::aes(.data$.x, .data$.y)) +
    lapply(parts, `[[`, "layers") +
    plot_style(unlist(lapply(parts, `[[`, "note")))
}

#' Give each node its place on the page
#' @param nodes Data frame from `augment()`.
#' @param dims Integer vector from `check_dims()`.
#' @return `nodes`, with the columns `.x` and `.y`.
#' @noRd
project_nodes <- function(nodes, dims) {
  coordinates <- nodes[paste0("x", dims)]
  nodes$.x <- coordinates[[1]]
  nodes$.y <- if (length(dims) == 2) {
    coordinates[[2]]
  } else {
    nodes$cluster + 0.6 * (scatter_evenly(nrow(nodes))[rank(nodes$.x, ties.method = "first")] - 0.5)
  }
  nodes
}

#' Draw the axes of the latent space
#' @inheritParams project_nodes
#' @inheritParams plot_latent
#' @param rows Integer. The number of rows that a plot of one dimension has.
#' @param window List from `zoom_window()`.
#' @return List of `layers` and `note`.
#' @noRd
axis_part <- function(dims, fit, rows, window = list()) {
  titles <- paste("Dimension", dims)
  layers <- if (length(dims) == 2) {
    list(
      ggplot2::coord_fixed(xlim = window$x, ylim = window$y),
      ggplot2::labs(x = titles[1], y = titles[2])
    )
  } else {
    list(
      ggplot2::scale_y_reverse(breaks = seq_len(rows)), ggplot2::labs(x = titles, y = "Cluster"),
      if (!is.null(window$x)) ggplot2::coord_cartesian(xlim = window$x)
    )
  }
  note <- if (!is.null(fit$choice) && fit$K > 1 && setequal(dims, 1:2)) {
    "This view has %s of %s dimensions: the plane that best separates the clusters."
  } else {
    "This view has %s of %s dimensions."
  }
  list(layers = layers, note = c(window$note, thinning_note(length(dims), fit$d, note)))
}

#' Draw the nodes as discs
#' @param nodes Data frame from `project_nodes()`, with the columns `.colour` and `.size`.
#' @param count Integer. The number of nodes in the whole plot.
#' @return List of `layers`.
#' @noRd
node_part <- function(nodes, count = nrow(nodes)) {
  # The largest first, so that they hide no small one.
  nodes <- nodes[order(-nodes$.size), ]
  mapping <- ggplot2::aes(fill = .data$.colour, size = .data$.size)
  stroke <- point_size(count) / 9
  rim <- if (count <= RIM_LIMIT) "white" else "transparent"
  if (is.null(nodes[[".side"]])) {
    discs <- ggplot2::geom_point(mapping, nodes, shape = 21, colour = rim, stroke = stroke)
    return(list(layers = discs))
  }
  # The side with fewer nodes goes on top, and has dark rims.
  mapping <- utils::modifyList(mapping, ggplot2::aes(shape = .data$.side))
  sides <- split(nodes, nodes$.side)[order(-tabulate(nodes$.side, 2))]
  list(layers = list(
    ggplot2::geom_point(mapping, sides[[1]], colour = rim, stroke = stroke),
    if (length(unique(nodes$.size)) > 1) {
      ggplot2::geom_point(mapping, sides[[2]], colour = "grey15", stroke = 0.3)
    } else {
      ggplot2::geom_point(
        mapping, sides[[2]], colour = "grey15", stroke = 0.3,
        size = 0.85 * point_size(nrow(sides[[2]]))
      )
    }
  ))
}
