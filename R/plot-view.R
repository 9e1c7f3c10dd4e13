# What the latent plot shows of a fit: a single network, one layer, or a panel for each of several.

#' Lay out the nodes and edges to draw
#' @inheritParams plot_latent
#' @return List of the `nodes`, a data frame like `augment()` with each row's `.place`; the `edges`,
#'   a data frame `from, to, weight` by those rows; the number of `panels`; the nodes' `strengths`;
#'   a `note`; and any ggplot2 `layers` for the sides. `nodes` may have `.panel` and `.side`.
#' @noRd
latent_view <- function(fit, layer, call) {
  count <- length(layer_members(fit))
  layers <- unique(check_layer(layer, fit, call, single = FALSE))
  layers <- layers %||% even_sample(count, if (count <= 8) 8 else 6)
  if (length(layers) > 2 * PANEL_LIMIT) {
    abort_as("size", c(
      "{.arg layer} names {length(layers)} layers, and each needs a panel.",
      i = "Give at most {2 * PANEL_LIMIT}."
    ), call)
  }
  fits <- layer_fits(fit, layers, scaled = FALSE)
  tables <- lapply(fits, augment)
  sizes <- vapply(tables, nrow, 0L)
  nodes <- if (length(tables) == 1) tables[[1]] else do.call(rbind, tables)
  nodes$.place <- unlist(lapply(layer_slices(fit)[layers], `[[`, "places"))
  names <- layer_names(fit, layers)
  if (is_layered(fit)) nodes$.panel <- factor(rep(names, sizes), names)
  symbols <- if (has_two_modes(fit)) {
    nodes$.side <- factor(nodes[["type"]], c(FALSE, TRUE), c("First", "Second"))
    list(ggplot2::labs(shape = "Side"), ggplot2::scale_shape_manual(
      values = c(First = 24, Second = 21), drop = FALSE,
      guide = ggplot2::guide_legend(order = 2, override.aes = list(fill = "grey55", size = 2.5))
    ))
  }
  edges <- Map(function(own, before) {
    edges <- own$data$edges
    data.frame(edges[c("from", "to")] + before, weight = family_of(fit)$observe(edges$weight))
  }, fits, cumsum(sizes) - sizes)
  list(
    nodes = nodes, edges = do.call(rbind, edges), panels = length(layers),
    strengths = unlist(lapply(fits, node_strengths)), layers = symbols,
    note = if (is.null(layer)) thinning_note(length(layers), count, "Drawn: %s of the %s layers.")
  )
}

#' Draw one layer of a fit as a single network
#' @inheritParams plot_latent
#' @param draw Function from the fit of a single network, and the number of its layer, to a ggplot.
#' @return A ggplot. With no `layer` named, it is of the last period, or else the first layer.
#' @noRd
plot_one_layer <- function(fit, layer, draw, call) {
  layer <- check_layer(layer, fit, call) %||% if (drifts(fit)) length(layer_members(fit)) else 1L
  draw(layer_fits(fit, layer)[[1]], layer) + ggplot2::labs(subtitle = layer_names(fit, layer))
}

#' Find the part of the map to show
#' @param zoom Any object. The user's argument.
#' @param nodes Data frame from `project_nodes()`.
#' @param call Environment of the function that the user called.
#' @return List of the flag `is_inside` for each row of `nodes`, the limits `x` and `y`, and a
#'   `note`. The last three are `NULL` for the whole map.
#' @noRd
zoom_window <- function(zoom, nodes, call) {
  if (is.null(zoom)) {
    return(list(is_inside = rep(TRUE, nrow(nodes))))
  }
  if (length(zoom) == 0 || !(is.numeric(zoom) || is.character(zoom) || is.factor(zoom))) {
    abort_argument(zoom, "numbers of clusters, or names of nodes as text", "zoom", call)
  }
  if (is.numeric(zoom) && !all(zoom %in% nodes$cluster)) {
    abort_as("argument", c(
      "{.arg zoom} asks for cluster {setdiff(zoom, nodes$cluster)[1]}, but no node is in such a
       cluster.",
      i = "Give any of {sort(unique(nodes$cluster))}, or names of nodes as text."
    ), call)
  }
  names <- unique(nodes$name)
  is_chosen <- if (is.numeric(zoom)) {
    nodes$cluster %in% zoom
  } else {
    nodes$name %in% names[find_nodes(as.character(zoom), names, "zoom", call)]
  }
  # The few stragglers of a large cluster would leave its core as small as before.
  tail <- if (is.numeric(zoom) && sum(is_chosen) > 100) 0.02 else 0
  ends <- vapply(nodes[is_chosen, c(".x", ".y")], stats::quantile, numeric(2), c(tail, 1 - tail))
  # The rate halves over a distance of 0.83, so this shows a lone node with its neighbours.
  reach <- pmax(
    1.1 * diff(ends) / 2, 0.3 * max(diff(ends)), if (sum(is_chosen) == 1) 0.83 else 0.01
  )
  limits <- lapply(1:2, function(axis) mean(ends[, axis]) + c(-1, 1) * reach[axis])
  is_inside <- findInterval(nodes$.x, limits[[1]]) == 1 & findInterval(nodes$.y, limits[[2]]) == 1
  list(
    is_inside = is_inside, x = limits[[1]], y = limits[[2]],
    note = thinning_note(
      sum(is_inside), nrow(nodes), "Zoomed to %s of the %s nodes, and the edges among them."
    )
  )
}

#' Leave the strays out of a view
#' @param view List from `latent_view()`.
#' @param names Character vector of those to leave out.
#' @return `view`.
#' @noRd
without_nodes <- function(view, names) {
  kept <- which(!view$nodes$name %in% names)
  hidden <- length(intersect(names, view$nodes$name))
  if (hidden == 0 || length(kept) == 0) {
    return(view)
  }
  view$nodes <- view$nodes[kept, ]
  view$strengths <- view$strengths[kept]
  view$edges[c("from", "to")] <- lapply(view$edges[c("from", "to")], match, kept)
  view$edges <- view$edges[!is.na(view$edges$from + view$edges$to), ]
  note <- sprintf("Not drawn: %s cut off from the rest.", count_of(hidden, "node"))
  replace(view, "note", list(c(view$note, note)))
}
