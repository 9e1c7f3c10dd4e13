# The outlines of the clusters on the latent plot. They follow the cores: a hull around every member
# would be stretched over the other clusters by a few.

#' Find the dense parts of a cluster
#' @param rows Integer vector. Its members.
#' @param points Matrix with two columns and a row for each node on the page.
#' @return List of integer vectors, the largest first. Of many members they hold a sample. A cluster
#'   that is scattered among the others has no core, and gets its most central member.
#' @noRd
core_pieces <- function(rows, points) {
  sample <- rows[pick_largest(numeric(length(rows)), 300)]
  count <- length(sample)
  if (count < 3) {
    return(list(sample))
  }
  distances <- as.matrix(stats::dist(points[sample, ]))
  reach <- apply(distances, 1, function(own) sort.int(own)[min(1 + ceiling(sqrt(count)), count)])
  centre <- sample[which.min(reach)]
  around <- which(sqrt(colSums((t(points) - points[centre, ])^2)) <= stats::median(reach))
  if (mean(around %in% rows) < 0.1) {
    return(list(centre))
  }
  limit <- 2 * stats::median(reach)
  core <- which(reach <= limit)
  links <- stats::hclust(stats::as.dist(distances[core, core]), "single")
  pieces <- stats::cutree(links, h = max(limit, 0.06 * diff(range(points[, 1]))))
  pieces <- unname(split(sample[core], pieces)[order(-tabulate(pieces))])
  pieces[lengths(pieces) >= min(0.2 * count, max(lengths(pieces)))]
}

#' Find the cores of the clusters in each panel
#' @param nodes Data frame `.x, .y, cluster`, with any `.panel`.
#' @param is_plane Flag. Without it, each cluster has a row to itself.
#' @return Data frame with those columns, the `.piece` of each node in a core, and the `.members` of
#'   its cluster.
#' @noRd
cluster_cores <- function(nodes, is_plane = TRUE) {
  panels <- split(seq_len(nrow(nodes)), nodes[[".panel"]] %||% 1, drop = TRUE)
  pieces <- unlist(lapply(panels, function(rows) {
    points <- cbind(nodes$.x[rows], if (is_plane) nodes$.y[rows] else 1e6 * nodes$cluster[rows])
    pieces <- lapply(split(seq_along(rows), nodes$cluster[rows]), core_pieces, points)
    lapply(unlist(pieces, recursive = FALSE), function(piece) rows[piece])
  }), recursive = FALSE)
  groups <- intersect(c("cluster", ".panel"), names(nodes))
  nodes$.members <- stats::ave(nodes$cluster, nodes[groups], FUN = length)
  cores <- nodes[unlist(pieces), c(".x", ".y", groups, ".members")]
  replace(cores, ".piece", list(rep(seq_along(pieces), lengths(pieces))))
}

#' Outline the core of each cluster
#' @param cores Data frame from `cluster_cores()`.
#' @param nodes Data frame of the nodes in view, with the column `.colour`.
#' @inheritParams cluster_cores
#' @param by_cluster Flag. Does the fill scale show the clusters?
#' @return List of `layers` and `note`.
#' @noRd
outline_part <- function(cores, nodes, is_plane, by_cluster) {
  spans <- vapply(nodes[c(".x", ".y")], function(axis) diff(range(axis)), 0)
  margin <- (if (nrow(nodes) > 300) 0.012 else 0.025) * if (is_plane) rep(max(spans), 2) else spans
  angles <- seq_len(36) * 2 * pi / 36
  # The hull of a circle around each corner has round corners itself.
  hulls <- do.call(rbind, lapply(split(cores, cores$.piece), function(own) {
    corners <- own[grDevices::chull(own$.x, own$.y), ]
    x <- c(outer(corners$.x, margin[1] * cos(angles), `+`))
    y <- c(outer(corners$.y, margin[2] * sin(angles), `+`))
    rim <- grDevices::chull(x, y)
    data.frame(.x = x[rim], .y = y[rim], own[1, -(1:2)], row.names = NULL)
  }))
  outline <- function(mapping, ...) {
    ggplot2::geom_polygon(
      mapping, hulls, ...,
      colour = "grey35", linewidth = 0.25, linetype = "22", show.legend = FALSE
    )
  }
  hulls$.colour <- factor(hulls$cluster, levels(nodes$.colour))
  is_lone <- tabulate(cores$.piece)[cores$.piece] == 1 & cores$.members > 2
  scattered <- sort(intersect(cores$cluster[is_lone], nodes$cluster))
  list(
    layers = if (by_cluster) {
      outline(ggplot2::aes(group = .data$.piece, fill = .data$.colour), alpha = 0.07)
    } else {
      outline(ggplot2::aes(group = .data$.piece), fill = NA)
    },
    note = if (length(scattered) > 0) {
      sprintf("Scattered, with one member ringed: cluster %s.", toString(scattered, width = 60))
    }
  )
}
