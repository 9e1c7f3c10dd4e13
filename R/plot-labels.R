# The names of nodes and clusters on the map. ggrepel keeps them apart; a few are first led to free
# places, since the nodes that matter tend to sit in the thick of the network.

#' Choose the nodes to name on the latent plot
#' @param labels Any object. The user's argument.
#' @param view List from `latent_view()`.
#' @param sizes Numeric vector with a value for each row of the view's nodes.
#' @param all_names Character vector. The nodes that the user may name, in view or not.
#' @param notable Character vector. The nodes whose size may earn them a name unasked.
#' @param call Environment of the function that the user called.
#' @return Character vector.
#' @noRd
latent_labels <- function(labels, view, sizes, all_names, notable, call) {
  if (is.character(labels) || is.factor(labels)) {
    return(all_names[check_picked(labels, all_names, NULL, "labels", call)])
  }
  nodes <- view$nodes
  is_first <- !duplicated(nodes$name)
  names <- nodes$name[is_first]
  by_name <- function(values) {
    if (view$panels > 1) values <- stats::ave(replace(values, is.na(values), 0), nodes$name)
    values[is_first]
  }
  top <- function(labels, importance) names[check_picked(labels, names, importance, "labels", call)]
  has_sizes <- length(unique(sizes)) > 1
  strengths <- by_name(view$strengths)
  if (!is.null(labels)) {
    return(top(labels, if (has_sizes) by_name(sizes) else strengths))
  }
  # The largest nodes tend to lie at the rim, and the busiest in the core of one cluster. So the
  # busiest are taken from each cluster in turn.
  groups <- paste(nodes$cluster, nodes[[".side"]])[is_first]
  in_turn <- strengths / (1 + max(strengths)) - stats::ave(-strengths, groups, FUN = rank)
  count <- ceiling(6 / view$panels^0.5)
  largest <- if (has_sizes) utils::head(intersect(names[order(-by_name(sizes))], notable), count)
  # The names of many clusters leave no room for the busiest.
  has_room <- length(unique(nodes$cluster)) * view$panels^0.5 <= length(PALETTE)
  chosen <- as.character(union(largest, if (has_room) top(2 * count - length(largest), in_turn)))
  # A dozen long names would bury the map.
  chosen[cumsum(nchar(chosen)) <= 130]
}

#' Keep names apart, in the same way each time, and without a draw from the user's random stream
#' @param ... Arguments of `ggrepel::geom_text_repel()`.
#' @return A ggplot2 layer.
#' @noRd
repelled_text <- function(...) {
  layer <- ggrepel::geom_text_repel(..., bg.colour = "white", bg.r = 0.18, max.overlaps = Inf)
  parent <- layer$geom
  # ggrepel draws its random numbers as late as when the page is drawn.
  layer$geom <- ggplot2::ggproto(NULL, parent, draw_layer = function(self, ...) {
    lapply(ggplot2::ggproto_parent(parent, self)$draw_layer(...), function(grob) {
      `class<-`(grob, c("mlpcm_labels", class(grob)))
    })
  })
  layer
}

#' @importFrom grid makeContent
#' @export
makeContent.mlpcm_labels <- function(x) {
  class(x) <- class(x)[-1]
  with_seed(1L, makeContent(x))
}

#' Place the name of each cluster in the middle of each piece of its core
#' @param cores Data frame from `cluster_cores()`.
#' @param palette Character vector with a value a cluster, named as those are.
#' @param window List from `zoom_window()`.
#' @return Data frame `name, .x, .y, .extent` and any `.panel`, or `NULL`. The extent is the
#'   standard deviation across the piece.
#' @noRd
cluster_tags <- function(cores, palette, window) {
  if (!is.null(window$x)) {
    cores <- cores[findInterval(cores$.x, window$x) == 1 & findInterval(cores$.y, window$y) == 1, ]
  }
  do.call(rbind, lapply(split(cores, cores$.piece), function(own) {
    points <- scale(own[c(".x", ".y")], scale = FALSE)
    data.frame(
      name = wrapped(names(palette)[own$cluster[1]], 20), .x = mean(own$.x), .y = mean(own$.y),
      .extent = sqrt(mean(points^2)), own[1, names(own) == ".panel", drop = FALSE]
    )
  }))
}

#' Name the clusters and some nodes
#' @inheritParams node_part
#' @param named Integer vector of node numbers.
#' @param diameters Numeric vector. The drawn size of each node, or of all.
#' @param tags Data frame from `cluster_tags()`, or `NULL`.
#' @inheritParams cluster_cores
#' @return List of `layers`. All names are in one, so that none hides another.
#' @noRd
label_part <- function(nodes, named, diameters, tags, is_plane) {
  if (length(named) + NROW(tags) == 0) {
    return(list())
  }
  nodes <- nodes[intersect(c("name", ".x", ".y", ".panel"), names(nodes))]
  nodes[c(".diameter", ".face")] <- list(diameters, "plain")
  panels <- max(nlevels(nodes[[".panel"]]), 1)
  is_crowded <- length(named) > 20 || panels > 1
  # A cluster's name lies on it, unless it would hide much of it.
  per_inch <- units_per_inch(nodes, is_plane) * sqrt(panels)
  is_beside <- tags$.extent / per_inch[1] < 0.04 + 0.02 * nchar(as.character(tags$name))
  is_led <- c(rep(!is_crowded, length(named)), is_beside)
  if (!is.null(tags)) {
    tags[c(".diameter", ".face")] <- list(ifelse(is_beside, 4, NA), "bold")
    named <- c(named, nrow(nodes) + seq_len(nrow(tags)))
    nodes <- rbind(nodes, tags[names(nodes)])
  }
  shifts <- data.frame(x = numeric(length(named)), y = 0)
  turn <- order(nodes$.face[named] == "plain")
  for (rows in split(seq_len(nrow(nodes)), nodes[[".panel"]] %||% 1, drop = TRUE)) {
    led <- turn[is_led[turn] & named[turn] %in% rows]
    shifts[led, ] <- label_shifts(nodes[rows, ], match(named[led], rows), is_plane, per_inch)
  }
  # A long line must reach its node's centre, or it could seem to mean a neighbour.
  nodes$.diameter[named[is_led]] <- 0.1
  is_small <- is_crowded || NROW(tags) > 20 || any(nchar(tags$name) > 4)
  sizes <- c(plain = if (is_crowded) 2.4 else 2.9, bold = if (is_small) 3 else 3.9)
  if (NROW(tags) > 50 * panels) sizes[["bold"]] <- 2.2
  list(layers = repelled_text(
    ggplot2::aes(
      label = .data$name, point.size = .data$.diameter, fontface = .data$.face,
      size = ggplot2::after_scale(unname(sizes[.data$fontface]))
    ), nodes[named, ],
    # In one dimension the vertical axis is reversed.
    nudge_x = shifts$x, nudge_y = if (is_plane) shifts$y else -shifts$y,
    colour = "black", show.legend = FALSE,
    box.padding = 0.15, min.segment.length = 0.15, segment.size = 0.3, max.time = 2
  ))
}

#' Measure text by its longest line
#' @param text Character vector.
#' @return Numeric vector, in characters.
#' @noRd
text_width <- function(text) {
  lines <- strsplit(text, "\n", fixed = TRUE)
  vapply(lines, function(own) max(nchar(own, "width"), 0), 0)
}

#' Reckon the scale of a panel of R Markdown's default size, since the page is not known yet
#' @inheritParams label_shifts
#' @return Two numbers.
#' @noRd
units_per_inch <- function(nodes, equal_axes) {
  per_inch <- pmax(c(diff(range(nodes$.x)) / 4.8, diff(range(nodes$.y)) / 3.6), 1e-6)
  if (equal_axes) rep(max(per_inch), 2) else per_inch
}

#' Find a place near each named node that hides little
#' @param nodes Data frame with the columns `name`, `.x`, `.y` and `.diameter`. That is `NA`
#'   for a name that stays where it is.
#' @inheritParams label_part
#' @param equal_axes Flag.
#' @param per_inch Two numbers: the plot's units to an inch, across and up.
#' @return Data frame `x, y`: the step from each named node to its label, in the plot's units.
#' @noRd
label_shifts <- function(nodes, named, equal_axes, per_inch = units_per_inch(nodes, equal_axes)) {
  x <- nodes$.x / per_inch[1]
  y <- nodes$.y / per_inch[2]
  fixed <- which(is.na(nodes$.diameter))
  radius <- replace(nodes$.diameter / 60, fixed, 0.1)
  obstacles <- data.frame(x, y, across = radius, up = radius, cost = 1)
  obstacles$cost[named] <- 5
  obstacles$cost[fixed] <- 20
  obstacles <- obstacles[union(c(named, fixed), pick_largest(radius, 1000)), ]
  tries <- expand.grid(angle = seq_len(24) * pi / 12, gap = c(0.08, 0.16, 0.25, 0.4, 0.6))

  shifts <- data.frame(x = numeric(length(named)), y = numeric(length(named)))
  placed <- obstacles[0, ]
  for (label in seq_along(named)) {
    node <- named[label]
    across <- 0.03 * text_width(nodes$name[node]) + 0.04
    up <- 0.08 * lengths(strsplit(nodes$name[node], "\n", fixed = TRUE))
    boxes <- data.frame(
      x = x[node] + (radius[node] + tries$gap + across) * cos(tries$angle),
      y = y[node] + (radius[node] + tries$gap + up) * sin(tries$angle),
      across = across, up = up, cost = 20
    )
    is_outside <- abs(boxes$x - mean(range(x))) + across > diff(range(x)) / 2 + 0.3 |
      abs(boxes$y - mean(range(y))) > diff(range(y)) / 2 + 0.15
    half <- (radius[node] + tries$gap) / 2 * cbind(cos(tries$angle), sin(tries$angle))
    leaders <- data.frame(
      x = x[node] + half[, 1], y = y[node] + half[, 2],
      across = abs(half[, 1]), up = abs(half[, 2]), cost = 5
    )
    costs <- hidden_cost(boxes, rbind(obstacles, placed)) + hidden_cost(leaders, placed)
    best <- which.min(costs + 4 * tries$gap + 10 * is_outside)
    placed <- rbind(placed, boxes[best, ], leaders[best, ])
    shifts[label, ] <- c(boxes$x[best] - x[node], boxes$y[best] - y[node]) * per_inch
  }
  shifts
}

#' Total what each box would hide
#' @param boxes,obstacles Data frames of rectangles: their centres `x, y`, half their sides,
#'   `across` and `up`, and the `cost` of hiding them.
#' @return Numeric vector with a value a box.
#' @noRd
hidden_cost <- function(boxes, obstacles) {
  meets <- function(centre, half) {
    abs(outer(boxes[[centre]], obstacles[[centre]], `-`)) <
      outer(boxes[[half]], obstacles[[half]], `+`)
  }
  colSums(t(meets("x", "across") & meets("y", "up")) * obstacles$cost)
}
