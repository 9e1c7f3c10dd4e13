# Interactive versions of the plots. The method is registered when plotly loads.

#' @rdname plot.mlpcm_fit
#' @usage NULL
#' @exportS3Method plotly::ggplotly
ggplotly.mlpcm_plot <- function(p, ..., tooltip = NULL) { # nolint: object_name_linter.
  plot <- plain_plot(p)
  plot$data <- with_plotly_levels(plot$data)
  plot$layers <- Filter(Negate(is.null), lapply(plot$layers, plotly_layer, plot$data))
  plot <- without_idle_titles(plot)
  plot$labels$fill <- if (is.character(plot$labels$fill)) plotly_text(plot$labels$fill)
  has_text <- any(vapply(plot$layers, function(layer) "text" %in% names(layer$mapping), NA))
  widget <- plotly::ggplotly(plot, ..., tooltip = tooltip %||% if (has_text) "text" else "all")
  widget$x$data <- lapply(widget$x$data, function(trace) {
    # Outlines, edges and clusters' names would take the hover from the nodes, and split the legend.
    if (has_text && isTRUE(trace$mode %in% c("lines", "text"))) {
      trace[c("hoverinfo", "showlegend")] <- list("skip", FALSE)
    } else if (has_text && !is.null(trace$name)) {
      trace$showlegend <- nzchar(trace$name)
    }
    trace
  })
  # plotly adds the title of the sizes, for which it has no legend, to that of the colours.
  if (has_text && is.list(widget$x$layout$legend$title)) {
    widget$x$layout$legend$title$text <- plot$labels$fill %||% ""
  }
  # plotly has no caption, and a reader must still learn what the view leaves out.
  if (!is.null(plot$labels$caption)) {
    widget$x$layout$margin$b <- widget$x$layout$margin$b + 60
    if (is.list(widget$x$layout$xaxis$title)) widget$x$layout$xaxis$title$standoff <- 0
    widget$x$layout$annotations <- c(widget$x$layout$annotations, list(list(
      text = plotly_text(plot$labels$caption), font = list(size = 11, color = "#4D4D4D"),
      x = 0, y = 0, xref = "paper", yref = "paper", xanchor = "left", yanchor = "top",
      yshift = 48 - widget$x$layout$margin$b, align = "left", showarrow = FALSE
    )))
  }
  # Debian 12 builds plotly on an old plotly.js, which draws nothing with these buttons, and its
  # copy of this script for Internet Explorer fails. The map needs neither.
  widget$x$config$modeBarButtonsToAdd <- NULL
  widget$dependencies <- Filter(function(script) script$name != "typedarray", widget$dependencies)
  widget
}

#' Make a layer fit for plotly
#' @inheritParams is_edge_layer
#' @param data Data frame. The plot's own.
#' @return A ggplot2 layer, or `NULL` for one that plotly cannot draw.
#' @noRd
plotly_layer <- function(layer, data) {
  if (is.data.frame(layer$data)) {
    data <- with_plotly_levels(layer$data)
    layer <- with_mapping(layer)
    layer$data <- data
  }
  if (inherits(layer$geom, "GeomTextRepel")) {
    # The names of nodes come on hover.
    tags <- data[which(data[[".face"]] == "bold"), ]
    tags$name <- sprintf("<b>%s</b>", plotly_text(tags$name))
    return(if (nrow(tags) > 0) ggplot2::geom_text(ggplot2::aes(label = .data$name), tags))
  }
  if (!is.null(layer$geom_params$arrow)) {
    return(NULL)
  }
  if (inherits(layer$geom, "GeomCurve")) {
    layer <- ggplot2::geom_segment(layer$mapping, data, colour = HOSTILE_COLOUR, linetype = 2)
  } else if (identical(layer$aes_params$linetype, HOSTILE_DASHES)) {
    layer <- with_mapping(layer, linewidth = NULL)
    layer$aes_params <- list(colour = HOSTILE_COLOUR, linewidth = 0.2, linetype = "dashed")
  } else if (is_edge_layer(layer)) {
    # Each shade and width would be a trace of its own.
    layer <- with_mapping(layer, colour = NULL, linewidth = NULL)
    layer$aes_params <- list(colour = "grey75", linewidth = 0.15, alpha = 0.6)
  } else if (inherits(layer$geom, "GeomPoint") && all(c("name", "cluster") %in% names(data))) {
    if (".pie" %in% names(data)) data <- data[data$.colour == data$cluster, ]
    data$.hover <- paste0(
      "<b>", plotly_text(data$name), "</b><br>Cluster ", data$cluster,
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

#' Keep the names of categories and of layers as text
#' @param data Data frame of a plot or a layer.
#' @return `data`.
#' @noRd
with_plotly_levels <- function(data) {
  for (column in intersect(c(".colour", ".panel"), names(Filter(is.factor, data)))) {
    levels(data[[column]]) <- plotly_text(levels(data[[column]]))
  }
  data
}

#' Keep text from being read as HTML
#' @param text Character vector.
#' @return Character vector.
#' @noRd
plotly_text <- function(text) {
  text <- gsub(">", "&gt;", gsub("<", "&lt;", gsub("&", "&amp;", text, fixed = TRUE)))
  gsub("\n", "<br>", text, fixed = TRUE)
}
