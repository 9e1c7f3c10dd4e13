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
  # An ellipse is true on a plane only.
  if (!is.null(dims) || !isFALSE(ellipses)) dims <- check_dims(dims, fit$d, call)
  max_edges <- check_limit(max_edges, 0, "max_edges", call)
  check_flag(outlines, call = call)
  by_cluster <- identical(colour, "cluster")
  check_pies(pies, colour, call)
  view <- latent_view(fit, layer, call)
  asked <- lapply(Filter(Negate(is.numeric), list(labels, ellipses, zoom)), as.character)
  if (!isTRUE(labels)) view <- without_nodes(view, setdiff(fit$strays, unlist(asked)))
  page <- page_layout(fit, dims)
  is_plane <- ncol(page$points) == 2
  all_nodes <- project_nodes(view$nodes, dims, page$points[view$nodes$.place, , drop = FALSE])
  colours <- node_colours(colour, all_nodes, fit$palette, call, fit$K <= length(PALETTE))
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
  notable <- notable_nodes(fit, size, names)
  named <- rows_of(latent_labels(labels, view, sizes$values, names, notable$names, call))
  ringed <- if (isTRUE(ellipses)) unique(nodes$name) else ellipses
  ringed <- rows_of(names[check_picked(ringed, names, NULL, "ellipses", call)])
  has_cores <- length(unique(all_nodes$cluster)) > 1 && (by_cluster || outlines)
  cores <- if (has_cores) cluster_cores(all_nodes, is_plane)
  tags <- if (has_cores && is_plane) cluster_tags(cores, fit$palette, window)

  parts <- list(
    edge_part(edges, nodes, max_edges, fit),
    if (has_cores && outlines) outline_part(cores, nodes, is_plane, by_cluster),
    ellipse_part(fit, nodes, ringed, dims),
    if (pies) {
      pie_part(nodes, cluster_chances(current(fit)$parameters)[nodes$.place, , drop = FALSE])
    } else {
      node_part(nodes)
    },
    label_part(nodes, named, sizes$diameters, tags, is_plane),
    list(layers = list(colours$scale, sizes$scale), note = sizes$note),
    notable["note"],
    axis_part(page$dims, fit, max(nodes$cluster), window),
    panel_part(nodes, is_plane),
    view[c("layers", "note")]
  )
  ggplot2::ggplot(nodes, ggplot2::aes(.data$.x, .data$.y)) +
    lapply(parts, `[[`, "layers") +
    plot_style(unlist(lapply(parts, `[[`, "note")))
}

#' Check that pies can be drawn
#' @inheritParams plot_latent
#' @return `NULL`, invisibly.
#' @noRd
check_pies <- function(pies, colour, call) {
  if (check_flag(pies, call = call) && !identical(colour, "cluster")) {
    abort_as("argument", c(
      "Pies are coloured by cluster, so {.arg colour} cannot be {describe_value(colour)}.",
      i = "Drop {.arg colour} or {.arg pies}."
    ), call)
  }
}

#' Find the nodes that may be labelled for their size
#' @inheritParams plot_latent
#' @param names Character vector of the nodes that are drawn.
#' @return List of their `names` and, if sizes are dispersions and none stands out, a `note`.
#' @noRd
notable_nodes <- function(fit, size, names) {
  if (!identical(size, "dispersion") || fit$model != "mlpcm") {
    return(list(names = names, note = NULL))
  }
  names <- fit$data$nodes[stands_out(fit)]
  list(names = names, note = if (length(names) == 0) dispersed_text(fit))
}

#' Give each node its place on the page
#' @param nodes Data frame from `augment()`.
#' @param dims Integer vector from `check_dims()`.
#' @param points Matrix or data frame with a row a node, and one or two columns.
#' @return `nodes`, with the columns `.x` and `.y`.
#' @noRd
project_nodes <- function(nodes, dims, points = nodes[paste0("x", dims)]) {
  nodes$.x <- points[, 1]
  nodes$.y <- if (ncol(points) == 2) {
    points[, 2]
  } else {
    nodes$cluster + 0.6 * (scatter_evenly(nrow(nodes))[rank(nodes$.x, ties.method = "first")] - 0.5)
  }
  nodes
}

#' Draw the axes of the latent space
#' @param dims Integer vector from `check_dims()`, or `NULL` if the map is unfolded.
#' @inheritParams plot_latent
#' @param rows Integer. The number of rows that a plot of one dimension has.
#' @param window List from `zoom_window()`.
#' @return List of `layers` and `note`.
#' @noRd
axis_part <- function(dims, fit, rows, window = list()) {
  if (is.null(dims)) {
    return(list(
      layers = list(
        ggplot2::coord_fixed(xlim = window$x, ylim = window$y), ggplot2::labs(x = NULL, y = NULL),
        ggplot2::scale_x_continuous(breaks = NULL), ggplot2::scale_y_continuous(breaks = NULL)
      ),
      note = c(window$note, sprintf(paste(
        "The map's %d dimensions are unfolded by t-SNE, which keeps neighbours but not distances;",
        "for a true plane, give dims."
      ), fit$d))
    ))
  }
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

#' Give each layer a panel, in the rows and columns that make those largest
#' @param nodes Data frame from `project_nodes()`, with any `.panel`.
#' @inheritParams cluster_cores
#' @return List of `layers`.
#' @noRd
panel_part <- function(nodes, is_plane) {
  count <- nlevels(nodes[[".panel"]])
  spans <- if (is_plane) pmax(c(diff(range(nodes$.x)), diff(range(nodes$.y))), 1e-6) else c(4, 3)
  rows <- seq_len(count)
  scales <- pmin(5.6 / ceiling(count / rows) / spans[1], (4.2 / rows - 0.3) / spans[2])
  list(layers = if (count > 0) {
    ggplot2::facet_wrap(
      ggplot2::vars(.data$.panel),
      nrow = which.max(scales), labeller = ggplot2::label_wrap_gen(22)
    )
  })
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
