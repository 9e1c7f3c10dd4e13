# Interactive versions of the plots. The method is registered when plotly loads.

#' @rdname plot.mlpcm_fit
#' @usage NULL
#' @exportS3Method plotly::ggplotly
ggplotly.mlpcm_plot <- function(p, ..., tooltip = NULL) { # nolint: object_name_linter.
  plot <- plain_plot(p)
  # The names come on hover, and plotly draws no arrowheads.
  plot$layers <- Filter(function(layer) {
    !inherits(layer$geom, "GeomTextRepel") && is.null(layer$geom_params$arrow)
  }, plot$layers)
  plot$layers <- lapply(plot$layers, plotly_layer, plot$data)
  plot <- without_idle_titles(plot)
  has_text <- any(vapply(plot$layers, function(layer) "text" %in% names(layer$mapping), NA))
  widget <- plotly::ggplotly(plot, ..., tooltip = tooltip %||% if (has_text) "text" else "all")
  widget$x$data <- lapply(widget$x$data, function(trace) {
    # Outlines and edges would take the hover from the nodes, and split the legend.
    if (has_text && identical(trace$mode, "lines")) {
      trace[c("hoverinfo", "showlegend")] <- list("skip", FALSE)
    } else if (has_text && !is.null(trace$name)) {
      trace$showlegend <- nzchar(trace$name)
    }
    trace
  })
  widget
}

#' Make a layer fit for plotly
#' @inheritParams is_edge_layer
#' @param data Data frame. The plot's own.
#' @return A ggplot2 layer.
#' @noRd
plotly_layer <- function(layer, data) {
  if (is.data.frame(layer$data)) data <- layer$data
  if (is_edge_layer(layer)) {
    # Each shade and width would be a trace of its own.
    layer <- with_mapping(layer, colour = NULL, linewidth = NULL)
    layer$aes_params <- list(colour = "grey75", linewidth = 0.15, alpha = 0.6)
  } else if (inherits(layer$geom, "GeomPoint") && all(c("name", "cluster") %in% names(data))) {
    if (".pie" %in% names(data)) data <- data[data$.colour == data$cluster, ]
    # A name must not be read as HTML.
    names <- gsub(">", "&gt;", gsub("<", "&lt;", gsub("&", "&amp;", data$name, fixed = TRUE)))
    data$.hover <- paste0(
      "<b>", names, "</b><br>Cluster ", data$cluster,
      if (any(data[["dispersion"]] > 0, na.rm = TRUE)) {
        paste("<br>Dispersion", signif(data$dispersion, 3))
      }
    )
    layer <- with_mapping(
      layer,
      text = rlang::quo(.data$.hover), start = NULL, end = NULL, group = NULL
    )
    layer$data <- data
    layer$geom <- ggplot2::GeomPoint
  }
  layer
}
