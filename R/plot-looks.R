# How the nodes and edges of an export look: as on the map, in Gephi's units.

#' Place, size and colour the nodes
#' @param fit List of class `mlpcm_fit`.
#' @return Data frame `size, color` and, if there is a map, `x, y`, with a row a node.
#' @noRd
node_looks <- function(fit) {
  places <- last_places(fit)
  strays <- is_stray(fit)[places]
  colours <- cluster_colours(fit)[hard_labels(current(fit)$parameters)[places]]
  edges <- fit$data$edges[which(fit$data$edges$weight > 0), ]
  degrees <- tabulate(c(edges$from, edges$to), length(places))
  looks <- data.frame(
    size = round(4 + 16 * sqrt(degrees / max(degrees, 1)), 2),
    color = replace(colours, strays, "#CCCCCC")
  )
  if (fit$d == 0) {
    return(looks)
  }
  points <- page_layout(fit)$points[places, , drop = FALSE]
  points <- cbind(points, 0.2 * diff(range(points)) * scatter_evenly(length(places)))[, 1:2]
  # The canvas grows with the nodes, so that they keep their room.
  points <- points * 60 * sqrt(length(places)) / max(diff(range(points[!strays, 1])), 1e-6)
  # Nothing ties the strays to any place, so they wait in rows below the map.
  ends <- apply(points[!strays, , drop = FALSE], 2, range)
  across <- max(diff(ends[, 1]) %/% 20, 1)
  turns <- seq_len(sum(strays)) - 1
  points[strays, 1] <- ends[1, 1] + 20 * (turns %% across)
  points[strays, 2] <- ends[1, 2] - 20 * (3 + turns %/% across)
  cbind(x = round(points[, 1], 2), y = round(points[, 2], 2), looks)
}

#' Give the edges their widths, and mark the hostile ones
#' @param weights Numeric vector, as the model sees them.
#' @return Data frame `thickness, color, shape` with a row an edge. `NA` is the usual.
#' @noRd
edge_looks <- function(weights) {
  is_known <- !is.na(weights)
  is_hostile <- is_known & weights < 0
  thickness <- rep(NA, length(weights))
  if (length(unique(abs(weights[is_known]))) > 1) {
    thickness[is_known] <- round(1 + 4 * log_share(abs(weights[is_known])), 2)
  }
  data.frame(
    thickness,
    color = ifelse(is_hostile, HOSTILE_COLOUR, ifelse(is_known, NA, "transparent")),
    shape = ifelse(is_hostile, "dashed", NA)
  )
}
