#' Align positions with others
#'
#' A latent space can be shifted, turned and mirrored without changing any distance. This finds the
#' one such move that brings `x` closest to `target`. It never stretches `x`.
#'
#' @param x,target Numeric matrices with a row a node and as many columns, or fits. If both have row
#'   names, nodes are matched by name, and the two need share only some of them: at least one more
#'   than there are columns. Otherwise the rows are matched in order.
#' @return All of `x` after the move, as a matrix with its own names.
#' @examples
#' target <- matrix(c(0, 1, 0, 0, 0, 2), ncol = 2)
#' align_positions(target[, 2:1] + 5, target)
#'
#' # Two maps that share three nodes
#' old <- rbind(a = c(0, 0), b = c(1, 0), c = c(0, 2), d = c(3, 3))
#' new <- rbind(e = c(1, 1), c = c(2, 0), b = c(0, 1), a = c(0, 0))
#' align_positions(new, old)
#' @export
align_positions <- function(x, target) {
  call <- environment()
  as_points <- function(value, arg) {
    if (inherits(value, "mlpcm_fit")) latent_positions(value) else check_positions(value, arg, call)
  }
  x <- as_points(x, "x")
  target <- as_points(target, "target")
  common <- x
  if (!is.null(rownames(x)) && !is.null(rownames(target)) && ncol(x) == ncol(target)) {
    shared <- shared_nodes(rownames(x), rownames(target), ncol(x), c("x", "target"), call)
    common <- x[rownames(x) %in% shared, , drop = FALSE]
    target <- align_to_nodes(target, spell_out_powers(shared), "target", call)
  }
  if (!identical(dim(common), dim(target))) {
    abort_as("argument", c(
      "{.arg x} is {nrow(x)} x {ncol(x)}, but {.arg target} is {nrow(target)} x {ncol(target)}.",
      i = "They need the same dimensions, and row names unless they have the same nodes."
    ), call)
  }
  x[] <- procrustes_move(common, target)(x)
  x
}
