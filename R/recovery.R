#' Compare a fit with the truth
#'
#' @inheritParams latent_positions
#' @param truth The result of [simulate_mlpcm()] or [simulate_lpcm()], or any list with `clusters`
#'   (a vector of labels), `positions` (a matrix) or both. They are matched to the nodes by name if
#'   they have names.
#' @return A data frame with one row. A measure that `truth` does not allow is `NA`.
#' * `vi`: the variation of information between the clusterings, in bits. 0 is a perfect match.
#' * `ari`: the adjusted Rand index. 1 is a perfect match, and chance gives 0.
#' * `procrustes`: the root mean squared distance from the true covert positions, after
#'   [align_positions()].
#' * `mae`: the mean absolute error of the squared distances between covert positions, as in the
#'   paper. Above 2,000 nodes it is taken over about four million evenly spread pairs.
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
  result <- data.frame(vi = NA_real_, ari = NA_real_, procrustes = NA_real_, mae = NA_real_)
  clusters <- truth[["clusters"]]
  if (!is.null(clusters)) {
    if (!is.atomic(clusters) || anyNA(clusters)) {
      abort_argument(clusters, "a vector of labels without NA", "truth$clusters", call)
    }
    clusters <- align_to_nodes(clusters, nodes, "truth$clusters", call)
    result[c("vi", "ari")] <- compare_clusterings(cluster_labels(fit), clusters)
  }
  if (!is.null(truth[["positions"]])) {
    target <- check_positions(truth[["positions"]], "truth$positions", call)
    target <- align_to_nodes(target, nodes, "truth$positions", call)
    result[c("procrustes", "mae")] <- compare_positions(latent_positions(fit), target)
  }
  result
}

#' Compare two clusterings
#' @param first,second Vectors of labels.
#' @return List of the variation of information in bits, and the adjusted Rand index.
#' @noRd
compare_clusterings <- function(first, second) {
  first <- match(first, unique(first))
  second <- match(second, unique(second))
  if (identical(first, second)) {
    # igraph's index is 0 / 0 for two trivial clusterings.
    return(list(0, 1))
  }
  list(igraph::compare(first, second, "vi") / log(2), igraph::compare(first, second, "adjusted.rand"))
}

#' Compare two sets of positions
#' @param x,target Matrices with the same rows. The one with fewer columns is padded with zeros.
#' @return List of the Procrustes error and the mean absolute error of squared distances.
#' @noRd
compare_positions <- function(x, target) {
  size <- nrow(x)
  pad <- function(points) {
    unname(cbind(points, matrix(0, size, max(ncol(x), ncol(target)) - ncol(points))))
  }
  padded <- list(x = pad(x), target = pad(target))
  residuals <- align_positions(padded$x, padded$target) - padded$target
  # Pairing each node with the one `shift` places on, for all shifts, visits each dyad once.
  shifts <- round(seq(1, size - 1, length.out = min(size - 1, ceiling(4e6 / size))))
  errors <- vapply(shifts, function(shift) {
    partners <- (seq_len(size) + shift - 1) %% size + 1
    squares <- lapply(padded, function(points) rowSums((points - points[partners, ])^2))
    mean(abs(squares$x - squares$target))
  }, 0)
  list(sqrt(sum(residuals^2) / size), mean(errors))
}

#' Align positions with others
#'
#' A latent space can be shifted, turned and mirrored without changing any distance. This finds the
#' one such move that brings `x` closest to `target`. It never stretches `x`.
#'
#' @param x,target Numeric matrices of the same size with a row a node, or fits. If both have row
#'   names, rows are matched by name.
#' @return `x` after the move, as a matrix with its own names.
#' @examples
#' target <- matrix(c(0, 1, 0, 0, 0, 2), ncol = 2)
#' align_positions(target[, 2:1] + 5, target)
#' @export
align_positions <- function(x, target) {
  call <- environment()
  as_points <- function(value, arg) {
    if (inherits(value, "mlpcm_fit")) latent_positions(value) else check_positions(value, arg, call)
  }
  x <- as_points(x, "x")
  target <- as_points(target, "target")
  if (!is.null(rownames(x)) && !is.null(rownames(target))) {
    target <- align_to_nodes(target, rownames(x), "target", call)
  }
  if (!identical(dim(x), dim(target))) {
    abort_as("argument", c(
      "{.arg x} is {nrow(x)} x {ncol(x)}, but {.arg target} is {nrow(target)} x {ncol(target)}.",
      i = "They must have the same nodes and dimensions."
    ), call)
  }
  centred <- sweep(x, 2, colMeans(x))
  turn <- svd(crossprod(centred, sweep(target, 2, colMeans(target))))
  x[] <- sweep(centred %*% turn$u %*% t(turn$v), 2, colMeans(target), `+`)
  x
}
