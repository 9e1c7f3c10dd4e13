#' Compare a fit with the truth
#'
#' @inheritParams latent_positions
#' @param truth The result of [simulate_mlpcm()] or [simulate_lpcm()], or any list with `clusters`
#'   (a vector of labels), `positions` (a matrix) or both. They are matched to the nodes by name if
#'   they have names. It may also have the `overt` positions, as the simulator gives them or as a
#'   d x N x N array in which `[, i, j]` is node `j` as `i` sees it.
#' @return A data frame with one row. A measure that `truth` does not allow is `NA`.
#' * `vi`: the variation of information between the clusterings, in bits. 0 is a perfect match.
#' * `ari`: the adjusted Rand index. 1 is a perfect match, and chance gives 0.
#' * `procrustes`: the root mean squared distance from the true covert positions, after
#'   [align_positions()].
#' * `mae`: the mean absolute error of the squared distances. Above 2,000 nodes it is taken over
#'   about four million evenly spread dyads.
#' * `mae_overt`: whether those are the distances from senders to overt positions, as in the paper.
#'   That needs the true ones: simulate with `overt = TRUE`, or from the PoisLPCM, where they are
#'   the covert ones. Otherwise they are the distances between covert positions.
#' @examples
#' truth <- simulate_mlpcm(60, rbind(c(-1, 0), c(1, 0)), tau = 6, gamma = 10, beta = 1, seed = 1)
#' assess_recovery(mlpcm(truth$network, K = 2, seed = 1), truth)
#' @export
assess_recovery <- function(fit, truth) {
  fit <- as_fit(fit)
  call <- environment()
  if (!is.list(truth) || (is.null(truth[["clusters"]]) && is.null(truth[["positions"]]))) {
    abort_argument(truth, "a list with `clusters` or `positions`", "truth", call)
  }
  nodes <- fit$data$nodes
  # Overt positions are compared in a square network only.
  if (!is_square(fit)) truth <- truth[intersect(c("clusters", "positions"), names(truth))]
  result <- data.frame(
    vi = NA_real_, ari = NA_real_, procrustes = NA_real_, mae = NA_real_, mae_overt = FALSE
  )
  clusters <- truth[["clusters"]]
  if (!is.null(clusters)) {
    if (!is.atomic(clusters) || anyNA(clusters)) {
      abort_argument(clusters, "a vector of labels without NA", "truth$clusters", call)
    }
    clusters <- align_to_nodes(clusters, nodes, "truth$clusters", call)
    labels <- lapply(list(cluster_labels(fit), clusters), function(own) match(own, unique(own)))
    compare <- function(method) igraph::compare(labels[[1]], labels[[2]], method)
    # igraph's index is 0 / 0 for two trivial clusterings.
    is_same <- identical(labels[[1]], labels[[2]])
    result$vi <- if (is_same) 0 else compare("vi") / log(2)
    result$ari <- if (is_same) 1 else compare("adjusted.rand")
  }
  if (!is.null(truth[["positions"]])) {
    target <- check_positions(truth[["positions"]], "truth$positions", call)
    target <- align_to_nodes(target, nodes, "truth$positions", call)
    result$procrustes <- procrustes_error(latent_positions(fit), target)
    result[c("mae", "mae_overt")] <- distance_error(fit, truth, unname(target), call)
  }
  result
}

#' Measure how far positions are from the true ones
#' @param x,target Matrices with the same rows. The one with fewer columns is padded with zeros.
#' @return Number.
#' @noRd
procrustes_error <- function(x, target) {
  pad <- function(points) {
    unname(cbind(points, matrix(0, nrow(x), max(ncol(x), ncol(target)) - ncol(points))))
  }
  sqrt(sum((align_positions(pad(x), pad(target)) - pad(target))^2) / nrow(x))
}

#' Measure how far squared distances are from the true ones
#' @inheritParams assess_recovery
#' @param target Matrix of the true covert positions, in the order of the fit's nodes.
#' @param call Environment of the function that the user called.
#' @return List of the mean absolute error, and a flag: was it taken to the overt positions?
#' @noRd
distance_error <- function(fit, truth, target, call) {
  size <- nrow(target)
  # Pairing each node with the one `shift` places on, for all shifts, visits each dyad once.
  shifts <- even_sample(size - 1, ceiling(4e6 / size))
  from <- rep(seq_len(size), length(shifts))
  dyads <- list(from = from, to = as.integer((from + rep(shifts, each = size) - 1) %% size + 1))

  overt <- truth[["overt"]]
  nodes <- fit$data$nodes
  d <- ncol(target)
  truly_seen <- if (is.null(overt)) {
    target[dyads$to, , drop = FALSE]
  } else if (is.data.frame(overt) && all(c(ROLES, axis_names(d)) %in% names(overt))) {
    listed <- list(from = match(overt$sender, nodes), to = match(overt$receiver, nodes))
    rows <- match(dyad_cells(dyads, size), dyad_cells(listed, size))
    as.matrix(overt[axis_names(d)])[rows, , drop = FALSE]
  } else if (is.numeric(overt) && identical(dim(overt), c(d, size, size))) {
    rows <- match(nodes, rownames(truth[["positions"]]) %||% nodes)
    cells <- dyad_cells(list(from = rows[dyads$from], to = rows[dyads$to]), size)
    t(matrix(overt, d)[, cells, drop = FALSE])
  }
  if (!is.numeric(truly_seen) || anyNA(truly_seen)) {
    wanted <- "a data frame or a d x N x N array with a position for every dyad"
    abort_argument(overt, wanted, "truth$overt", call)
  }
  to_overt <- !is.null(overt) || (!is.null(truth[["tau"]]) && is.null(truth[["gamma"]]))
  positions <- unname(latent_positions(fit))
  seen <- if (to_overt) overt_at(fit, dyads)$positions else positions[dyads$to, , drop = FALSE]
  errors <- rowSums((positions[from, ] - seen)^2) - rowSums((target[from, ] - truly_seen)^2)
  list(mean(abs(errors)), to_overt)
}
