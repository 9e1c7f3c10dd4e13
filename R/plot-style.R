# What the plots share: the theme and the scales.

#' @importFrom rlang .data
NULL

NODE_KEY <- list(size = 3, shape = 21)

#' Give the theme and the caption
#' @param notes Character vector of sentences for the caption, or `NULL`.
#' @param grid Flag. Draw grid lines?
#' @return List to add to a ggplot.
#' @noRd
plot_style <- function(notes = NULL, grid = FALSE) {
  caption <- if (length(notes) > 0) wrapped(paste(notes, collapse = " "), 90)
  list(
    ggplot2::labs(caption = caption),
    ggplot2::theme_bw(base_size = 11),
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      panel.grid.major = if (grid) {
        ggplot2::element_line(colour = "grey93", linewidth = 0.3)
      } else {
        ggplot2::element_blank()
      },
      strip.background = ggplot2::element_blank(),
      strip.text = ggplot2::element_text(size = ggplot2::rel(0.85)),
      legend.title = ggplot2::element_text(size = ggplot2::rel(0.85)),
      legend.key.height = ggplot2::unit(0.85, "lines"),
      legend.margin = ggplot2::margin(0, 0, 0, 0),
      plot.caption = ggplot2::element_text(hjust = 0, colour = "grey30", size = ggplot2::rel(0.72)),
      plot.caption.position = "plot"
    )
  )
}

#' Break text into lines
#' @param text Character vector.
#' @param width Number. The most characters in a line, unless one word has more.
#' @return Character vector.
#' @noRd
wrapped <- function(text, width) {
  vapply(strwrap(text, width, simplify = FALSE), paste, "", collapse = "\n")
}

#' Say what the weights of a fit are
#' @param fit List of class `mlpcm_fit`.
#' @return String, to title a legend.
#' @noRd
weight_title <- function(fit) {
  switch(fit$family, amount = "Amount", ordinal = "Rating", "Count")
}

#' Title the legend of a column
#' @param column String. A column of `augment()`.
#' @return String. A vertex attribute keeps its name.
#' @noRd
column_title <- function(column) {
  titles <- c(
    cluster = "Cluster", probability = "Probability\nof cluster", dispersion = "Overt\ndispersion",
    sender_effect = "Sender\neffect", receiver_effect = "Receiver\neffect",
    node_effect = "Node\neffect"
  )
  if (column %in% names(titles)) titles[[column]] else column
}

#' Colour the nodes
#' @param colour Any object. The user's argument.
#' @param nodes Data frame from `augment()`.
#' @param palette Character vector from `cluster_colours()`.
#' @param call Environment of the function that the user called.
#' @param legend Flag. Do the clusters need a legend?
#' @return List of the `values` to map to `fill`, and their `scale`.
#' @noRd
node_colours <- function(colour, nodes, palette, call, legend = TRUE) {
  if (is.null(colour)) {
    scale <- ggplot2::scale_fill_manual(values = "grey55", guide = "none")
    values <- factor(rep("node", nrow(nodes)))
    return(list(values = values, scale = list(scale, ggplot2::labs(fill = NULL))))
  }
  values <- node_column(colour, nodes, "colour", call)
  title <- column_title(colour)
  if (colour == "cluster") {
    scale <- category_scale(title, palette, legend = legend && length(palette) > 1)
    return(list(values = factor(values, seq_along(palette)), scale = scale))
  }
  if (is.numeric(values)) {
    guide <- ggplot2::guide_colourbar(order = 1)
    scale <- ggplot2::scale_fill_viridis_c(na.value = "grey80", guide = guide)
    return(list(values = values, scale = list(scale, ggplot2::labs(fill = title))))
  }
  values <- factor(values)
  if (nlevels(values) <= length(PALETTE)) {
    return(list(values = values, scale = category_scale(title, PALETTE[seq_len(nlevels(values))])))
  }
  common <- levels(values)[sort(order(-tabulate(values))[seq_len(length(PALETTE) - 1)])]
  rest <- if (anyNA(values)) "(other or missing)" else "(other)"
  scale <- category_scale(title, PALETTE[seq_along(common)], rest)
  list(values = factor(values, common), scale = scale)
}

#' Make the fill scale for categories
#' @param title String.
#' @param colours Character vector with a value a category. Any names are for the legend.
#' @param rest String. The legend's name for `NA`.
#' @param legend Flag. Show a legend?
#' @return List to add to a ggplot. The title is apart from the scale, so that it outlives it.
#' @noRd
category_scale <- function(title, colours, rest = "(missing)", legend = TRUE) {
  guide <- category_guide(length(colours), override.aes = NODE_KEY)
  label <- function(breaks) {
    wrapped(ifelse(is.na(breaks), rest, names(colours)[strtoi(breaks)] %||% breaks), 22)
  }
  list(ggplot2::labs(fill = title), ggplot2::scale_fill_manual(
    values = unname(colours), na.value = "grey62", drop = FALSE, labels = label,
    guide = if (legend) guide else "none"
  ))
}

#' Make the legend for categories
#' @param count Integer. How many there are.
#' @param ... Arguments of `ggplot2::guide_legend()`.
#' @return A ggplot2 guide, in columns short enough to leave room for the other legends.
#' @noRd
category_guide <- function(count, ...) {
  ggplot2::guide_legend(order = 1, ncol = if (count > 8) ceiling(count / 8), ...)
}

#' Choose the size of a typical point
#' @param count Number. How many points there are.
#' @return Number, in ggplot2's millimetres.
#' @noRd
point_size <- function(count) {
  min(2.6, 2.6 * (150 / count)^0.33)
}

#' Size the nodes
#' @param size Any object. The user's argument.
#' @param typical Number. The size of a node in the middle.
#' @inheritParams node_colours
#' @return List of the `values` to map to `size`, their `scale`, the `diameters` that it gives them,
#'   and any `note` for the caption.
#' @noRd
node_sizes <- function(size, nodes, typical, call) {
  values <- if (!is.null(size)) node_column(size, nodes, "size", call)
  if (length(unique(values)) <= 1) {
    scale <- ggplot2::scale_size_area(max_size = typical, guide = "none")
    scale <- list(scale, ggplot2::labs(size = NULL))
    return(list(values = rep(1, nrow(nodes)), scale = scale, diameters = typical))
  }
  known <- values[!is.na(values)]
  guide <- ggplot2::guide_legend(
    order = 2, override.aes = list(fill = "grey55", colour = "transparent", shape = 21)
  )
  breaks <- pretty(known, 4)
  breaks <- breaks[breaks >= min(known) & breaks <= max(known)]
  if (length(breaks) > 4) breaks <- breaks[c(TRUE, FALSE)]
  smallest <- 0.55 * typical
  scale <- if (all(known >= 0) && any(known > 0)) {
    largest <- typical * min(sqrt(max(known) / stats::median(known)), 9 / max(typical, 2.6))
    ggplot2::scale_size_area(
      max_size = largest, breaks = breaks, guide = guide,
      # One outlier would otherwise shrink all the others out of sight.
      oob = function(x, range) pmax(x, range[2] * (smallest / largest)^2)
    )
  } else {
    sizes <- c(smallest, 1.7 * typical)
    ggplot2::scale_size(range = sizes, breaks = breaks, guide = guide)
  }
  scale$na.value <- smallest
  note <- if (identical(size, "dispersion") && anyNA(values) && ".side" %in% names(nodes)) {
    "Only the second side has a dispersion."
  } else if (anyNA(values)) {
    sprintf("Drawn smallest, as the size is missing: %s.", count_of(sum(is.na(values)), "node"))
  }
  list(
    values = values, scale = list(scale, ggplot2::labs(size = column_title(size))),
    diameters = scale$map(values, range(known)), note = note
  )
}

#' Choose the breaks of a legend on the log scale
#'
#' Plots map `log(weight)` themselves, as ggplot2 3.5 renamed the argument that transforms a scale.
#' @param values Positive numbers.
#' @return List of `breaks`, on the log scale, and their `labels`.
#' @noRd
log_breaks <- function(values) {
  ends <- range(values)
  breaks <- if (ends[2] > 4 * ends[1]) grDevices::axisTicks(log10(ends), log = TRUE, nint = 3)
  if (length(breaks) < 2) breaks <- unique(ends)
  if (length(breaks) > 5) breaks <- breaks[seq(1, length(breaks), by = 2)]
  labels <- if (all(breaks >= 1e-6 & breaks < 1e8)) {
    formatC(breaks, format = "fg", digits = 2, big.mark = ",", decimal.mark = ".")
  } else {
    formatC(breaks, format = "g", digits = 2, decimal.mark = ".")
  }
  list(breaks = log(breaks), labels = trimws(labels))
}

#' Place weights between the least and the greatest, on the log scale
#' @param values Positive numbers, in any unit.
#' @return Numeric vector from 0 to 1, which is 1 if they are all alike.
#' @noRd
log_share <- function(values) {
  logs <- log(values)
  if (length(unique(logs)) > 1) (logs - min(logs)) / diff(range(logs)) else rep(1, length(logs))
}

#' Write the ticks of an axis in full
#' @param breaks Numeric vector.
#' @return Character vector. Close values of an ELBO in the millions stay distinct.
#' @noRd
full_numbers <- function(breaks) {
  format(breaks, digits = 12, big.mark = ",", decimal.mark = ".", scientific = FALSE, trim = TRUE)
}

#' Place the ticks of an axis on whole numbers
#' @param limits Two numbers.
#' @return Numeric vector.
#' @noRd
whole_breaks <- function(limits) {
  unique(round(pretty(limits, if (diff(limits) < 13) 12 else 4)))
}

#' Spread numbers evenly over (0, 1), in no order
#'
#' This thins and jitters without touching the caller's random stream.
#' @param count Integer.
#' @return Numeric vector.
#' @noRd
scatter_evenly <- function(count) {
  (seq_len(count) * (sqrt(5) - 1) / 2) %% 1
}

#' Pick the largest values
#' @param values Numeric vector.
#' @param most Number. How many to pick; among ties they are spread evenly.
#' @return Integer vector of places, that of the largest value last.
#' @noRd
pick_largest <- function(values, most) {
  utils::tail(order(values, scatter_evenly(length(values))), min(most, length(values)))
}

#' Say that only some things are drawn
#' @param shown,total Numbers.
#' @param template String for `sprintf()`, which takes both as text.
#' @return String, or `NULL` if all or none are drawn.
#' @noRd
thinning_note <- function(shown, total, template) {
  if (shown > 0 && shown < total) sprintf(template, with_commas(shown), with_commas(total))
}
