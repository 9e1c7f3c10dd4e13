# Where the places of a fit lie on the page. No plane shows many clusters of a map in many
# dimensions. Such a map is unfolded by t-SNE, which keeps neighbours together at the cost of
# distances.

# A plane will do if this share of the nodes have their nearest neighbour in their own cluster.
CLEAR_SHARE <- 0.9
# So many places are unfolded, in a few seconds. Each other one follows the nearest of these
# anchors in its cluster.
ANCHOR_LIMIT <- 2500
PERPLEXITY <- 30

# The last page, since one fit is mostly drawn many times.
last_page <- new.env(parent = emptyenv())

#' Lay out a fit on the page
#' @param fit List of class `mlpcm_fit`, with a map.
#' @param dims Integer vector from `check_dims()`, or `NULL` for the view that shows the clusters.
#' @return List of the `points`, a matrix with a row a place and one or two columns; and the `dims`
#'   that those are, or `NULL` if the map is unfolded.
#' @noRd
page_layout <- function(fit, dims = NULL) {
  parameters <- current(fit)$parameters
  plane <- list(dims = dims %||% seq_len(min(fit$d, 2)))
  plane$points <- parameters$U[, plane$dims, drop = FALSE]
  if (!is.null(dims) || fit$d <= 2 || fit$K == 1) {
    return(plane)
  }
  # A node that drifts is an anchor once, or it would be its own neighbour.
  members <- cluster_members(fit)
  members <- members[order(parameters$U[members$place, 1]), ]
  # A small cluster gets more than its share of a sample, so that it has a place of its own.
  turns <- scatter_evenly(nrow(members)) * sqrt(tabulate(members$cluster))[members$cluster]
  anchors <- members$place[rank(turns, ties.method = "first") <= ANCHOR_LIMIT]
  labels <- hard_labels(parameters)
  clarity <- function(points) {
    mean(labels[anchors][nearest_rows(points[anchors, ])] == labels[anchors])
  }
  # Rtsne would crash on nodes that all lie in one place.
  can_unfold <- length(anchors) >= 10 && !is_collapsed(list(U = parameters$U[anchors, ]))
  if (!can_unfold || clarity(plane$points) >= CLEAR_SHARE) {
    return(plane)
  }
  key <- list(parameters$U, anchors, labels[-anchors])
  if (!identical(last_page$key, key)) {
    list2env(list(points = unfold(parameters$U, anchors, labels), key = key), last_page)
  }
  # Where the clusters mingle in the map itself, true distances are worth more than a small gain.
  is_clearer <- clarity(last_page$points) > clarity(plane$points) + 0.05
  if (is_clearer) list(points = last_page$points) else plane
}

#' Unfold a map into two dimensions
#' @param positions Matrix with a row a place, on its principal axes.
#' @param anchors Integer vector of at least 10 rows.
#' @param labels Integer vector with the cluster of each place.
#' @return Matrix with a row a place, as widely spread as `positions` and wider than it is high.
#' @noRd
unfold <- function(positions, anchors, labels) {
  own <- positions[anchors, ]
  spread <- function(points) sqrt(sum(apply(points, 2, stats::var)))
  # Starting from the plane keeps its arrangement, and leaves nothing to chance.
  page <- with_seed(1L, Rtsne::Rtsne(
    own,
    perplexity = min(PERPLEXITY, (nrow(own) - 1) %/% 3), Y_init = 1e-4 * own[, 1:2] / spread(own),
    max_iter = 400, stop_lying_iter = 100, mom_switch_iter = 100, pca = FALSE,
    check_duplicates = FALSE
  ))$Y
  page <- scale(page, scale = FALSE) %*% svd(scale(page, scale = FALSE))$v
  page <- sweep(page, 2, ifelse(colSums(page * own[, 1:2]) < 0, -1, 1), `*`)
  # Distances mean nothing here, so the view may as well fill a page.
  page[, 1] <- page[, 1] * min(max(1.45 * diff(range(page[, 2])) / diff(range(page[, 1])), 1), 2)
  page <- page * spread(own) / spread(page)

  # A follower is as many gaps from its anchor on the page as it is on the map, up to a few.
  gap <- function(points) mean(sqrt(rowSums((points - points[nearest_rows(points), ])^2)))
  leaders <- match(seq_along(labels), anchors)
  for (rows in split(which(is.na(leaders)), labels[is.na(leaders)])) {
    kin <- which(labels[anchors] == labels[rows[1]] | !labels[rows[1]] %in% labels[anchors])
    leaders[rows] <- kin[nearest_rows(positions[rows, , drop = FALSE], own[kin, , drop = FALSE])]
  }
  steps <- (positions - own[leaders, ]) / max(gap(own), 1e-12)
  lengths <- pmin(sqrt(rowSums(steps^2)), 3) * 2.5 * gap(page)
  angles <- atan2(steps[, 2], steps[, 1])
  unname(page[leaders, ] + lengths * cbind(cos(angles), sin(angles)))
}

#' Find nearest neighbours, a few rows at a time
#' @param points Matrix with a row a point.
#' @param among Such a matrix, or `NULL` to look among the other rows of `points`.
#' @return Integer vector with a row number for each of `points`.
#' @noRd
nearest_rows <- function(points, among = NULL) {
  targets <- among %||% points
  targets <- cbind(targets, -rowSums(targets^2) / 2)
  unlist(lapply(in_batches(seq_len(nrow(points)), nrow(targets)), function(rows) {
    closeness <- tcrossprod(cbind(points[rows, , drop = FALSE], 1), targets)
    if (is.null(among)) closeness[cbind(seq_along(rows), rows)] <- -Inf
    max.col(closeness, ties.method = "first")
  }), use.names = FALSE)
}

#' Find the cores of a fit's clusters on the page
#' @inheritParams page_layout
#' @param page List from `page_layout()`.
#' @param places Integer vector. Those that count.
#' @return List with a matrix of points for each cluster that has any of `places`, named by its
#'   number: the largest piece of its core.
#' @noRd
page_cores <- function(fit, page, places = which(!is_stray(fit))) {
  points <- cbind(page$points, 0)[places, 1:2, drop = FALSE]
  members <- split(seq_along(places), hard_labels(current(fit)$parameters)[places])
  lapply(members, function(rows) points[core_pieces(rows, points)[[1]], , drop = FALSE])
}

#' Refuse a fit that has no map
#' @inheritParams page_layout
#' @param type String. The type of plot.
#' @param call Environment of the function that the user called.
#' @return `NULL`, invisibly.
#' @noRd
need_map <- function(fit, type, call) {
  if (fit$d == 0) {
    abort_as("argument", c(
      "{.code type = \"{type}\"} needs a map, but the fit has {.code d = 0}.",
      i = "Draw the ties with {.code type = \"adjacency\"}, or fit a map with
           {.code update(fit, d = 2)}."
    ), call)
  }
}
