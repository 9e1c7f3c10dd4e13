# What happens to a plot after the user has added to it. Nodes are filled discs, so their colour is
# ggplot2's `fill`. Users add `scale_colour_*()` all the same, and mean the nodes by it.

#' Mark a plot as one of ours
#' @param plot A ggplot.
#' @return `plot`, with the class `mlpcm_plot` too.
#' @noRd
new_plot <- function(plot) {
  class(plot) <- c("mlpcm_plot", class(plot))
  plot
}

#' @rdname plot.mlpcm_fit
#' @usage NULL
#' @exportS3Method ggplot2::ggplot_build
ggplot_build.mlpcm_plot <- function(plot, ...) { # nolint: object_name_linter.
  ggplot2::ggplot_build(without_idle_titles(plain_plot(plot)), ...)
}

#' Turn one of our plots into an ordinary ggplot
#' @inheritParams new_plot
#' @return A ggplot.
#' @noRd
plain_plot <- function(plot) {
  class(plot) <- setdiff(class(plot), "mlpcm_plot")
  plot <- with_colour_scale_used(plot)
  is_ours <- function(mapping) identical(mapping, quote(.data$.colour))
  fill_of <- function(mapping) {
    if (rlang::is_quosure(mapping$fill)) rlang::quo_get_expr(mapping$fill)
  }
  has_nodes <- vapply(plot$layers, function(layer) is_ours(fill_of(layer$mapping)), NA)
  if (any(has_nodes) && !is.null(fill_of(plot$mapping)) && !is_ours(fill_of(plot$mapping))) {
    warn_as("argument", c(
      "{.code aes(fill = )} does not recolour the nodes, though it may retitle their legend.",
      i = "Name a column instead, as in {.code plot(fit, colour = \"city\")}."
    ))
    # The labels would inherit it, and ask the nodes' scale for more colours than it has.
    plot$mapping$fill <- NULL
  }
  scale <- plot$scales$get_scales("fill")
  # A scale for categories says that the numbers are codes.
  if (is.numeric(plot$data[[".colour"]]) && !is.null(scale) && scale$is_discrete()) {
    plot$layers[has_nodes] <-
      lapply(plot$layers[has_nodes], with_mapping, fill = rlang::quo(factor(.data$.colour)))
  }
  plot
}

#' Give a job to a colour scale that no layer uses
#' @inheritParams new_plot
#' @return A ggplot. A scale for categories colours the nodes, and one for numbers the edges.
#' @noRd
with_colour_scale_used <- function(plot) {
  scale <- plot$scales$get_scales("colour")
  colours <- Filter(Negate(is.null), lapply(all_mappings(plot), `[[`, "colour"))
  if (is.null(scale) || !all(vapply(colours, is_after_scale, NA))) {
    return(plot)
  }
  is_edge <- vapply(plot$layers, is_edge_layer, NA)
  if (!scale$is_discrete() && any(is_edge)) {
    plot$layers[is_edge] <- lapply(plot$layers[is_edge], function(layer) {
      with_mapping(layer, colour = layer$mapping$linewidth)
    })
    return(plot + ggplot2::labs(colour = plot$labels$colour %||% "Log weight"))
  }
  scale <- scale$clone()
  scale$aesthetics <- "fill"
  old <- plot$scales$get_scales("fill")
  if (identical(scale$guide, "legend") && !is.null(old)) {
    scale$guide <- if (old$is_discrete()) old$guide else category_guide(0, override.aes = NODE_KEY)
  }
  plot$scales <- plot$scales$clone()
  plot$scales$scales <- Filter(
    function(own) !any(c("colour", "fill") %in% own$aesthetics), plot$scales$scales
  )
  plot + scale + ggplot2::labs(fill = plot$labels$colour %||% plot$labels$fill, colour = NULL)
}

#' List the mappings of a plot and of its layers
#' @inheritParams new_plot
#' @return List of mappings.
#' @noRd
all_mappings <- function(plot) {
  c(list(plot$mapping), lapply(plot$layers, function(layer) layer$mapping))
}

#' Drop the titles of legends that a plot does not have, of which ggplot2 4 would complain
#' @inheritParams new_plot
#' @return A ggplot.
#' @noRd
without_idle_titles <- function(plot) {
  idle <- setdiff(c("shape", "size", "linewidth"), unlist(lapply(all_mappings(plot), names)))
  plot + ggplot2::labs(!!!rlang::rep_named(idle, list(NULL)))
}

#' Is an aesthetic computed from the others, and so in no need of a scale?
#' @param mapping A quosure, or any other object.
#' @return Flag.
#' @noRd
is_after_scale <- function(mapping) {
  rlang::is_quosure(mapping) && rlang::quo_is_call(mapping, "after_scale")
}

#' Does a layer draw the network's edges?
#' @param layer A ggplot2 layer.
#' @return Flag.
#' @noRd
is_edge_layer <- function(layer) {
  all(c("from", "to", "weight") %in% names(layer$data)) && is_after_scale(layer$mapping$colour)
}

#' Copy a layer, with some aesthetics mapped anew
#' @inheritParams is_edge_layer
#' @param ... Named quosures. `NULL` drops a mapping.
#' @return A ggplot2 layer.
#' @noRd
with_mapping <- function(layer, ...) {
  mapping <- utils::modifyList(as.list(layer$mapping), list(...))
  ggplot2::ggproto(NULL, layer, mapping = ggplot2::aes(!!!mapping))
}
