# What the latent plot shows of a fit: a single network, one layer, or a panel for each of several.

#' Lay out the nodes and edges to draw
#' @inheritParams plot_latent
#' @return List of the `nodes`, a data frame like `augment()` with each row's `.place`; the `edges`,
#'   a data frame `from, to, weight` by those rows; the number of `panels`; and a `note`. With
#'   layers, `nodes` has the factor `.panel`. With two modes, it has the factor `.side`.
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
  if (has_two_modes(fit)) {
    nodes$.side <- factor(nodes[["type"]], c(FALSE, TRUE), c("First", "Second"))
  }
  edges <- Map(function(own, before) {
    edges <- plotted_edges(own)
    replace(edges, c("from", "to"), edges[c("from", "to")] + before)
  }, fits, cumsum(sizes) - sizes)
  list(
    nodes = nodes, edges = do.call(rbind, edges), panels = length(layers),
    strengths = unlist(lapply(fits, node_strengths)),
    note = if (is.null(layer)) thinning_note(length(layers), count, "Drawn: %s of the %s layers.")
  )
}

#' Give each layer its panel, and each side its symbol
#' @param view List from `latent_view()`.
#' @return List of `layers` and `note`.
#' @noRd
view_part <- function(view) {
  list(note = view$note, layers = list(
    if (!is.null(view$nodes[[".panel"]])) {
      ggplot2::facet_wrap(
        ggplot2::vars(.data$.panel),
        nrow = max(round(sqrt(view$panels / 1.5)), 1), labeller = ggplot2::label_wrap_gen(22)
      )
    },
    if (!is.null(view$nodes[[".side"]])) {
      list(ggplot2::labs(shape = "Side"), ggplot2::scale_shape_manual(
        values = c(First = 24, Second = 21), drop = FALSE,
        guide = ggplot2::guide_legend(order = 2, override.aes = list(fill = "grey55", size = 2.5))
      ))
    }
  ))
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
