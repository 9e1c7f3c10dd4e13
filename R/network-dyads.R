# Values of dyads that travel with a network, for a formula to name. Each is a matrix of senders by
# receivers, named by node, or an array with a third dimension named by layer. It holds numbers,
# with 0 on any diagonal, or it is a factor.

#' Make a matrix of each column that has one value for every dyad
#' @param ties List from `settle_sides()`, without loops, and with its zeros and repeats.
#' @param data List from `build_network()`, made of `ties`.
#' @return Named list of matrices and arrays, or `NULL`. Those that came with a graph are taken to
#'   its present nodes and layers.
#' @noRd
dyad_matrices <- function(ties, data) {
  if (is.null(ties$dyad_table)) {
    return(dyads_among(ties$dyad_attributes, data))
  }
  sides <- matrix_sides(list(data = data))
  size <- prod(lengths(sides))
  if (length(ties$from) < max(layer_dyads(data), 1) || size > DENSE_LIMIT^2) {
    return(NULL)
  }
  at <- list(from = match(ties$from, sides[[1]]), to = match(ties$to, sides[[2]]))
  if (!ties$directed) at <- list(from = c(at$from, at$to), to = c(at$to, at$from))
  cells <- dyad_cells(at, length(sides[[1]]))
  # Two nodes that are never in the same layer need no row.
  needs_row <- dyad_marks(network_blocks(list(data = data), data$edges[0, ]), data)
  if (any(replace(needs_row[sides[[1]], sides[[2]]], cells, FALSE))) {
    return(NULL)
  }
  rows <- rep_len(seq_along(ties$from), length(cells))
  labels <- dyad_labels(data)
  can_vary <- !is.null(data$layers) && prod(lengths(labels)) <= DENSE_LIMIT^2
  Filter(Negate(is.null), lapply(ties$dyad_table(), function(column) {
    values <- column[ties$origin[rows]]
    told <- which(!is.na(values) | !is.na(ties$weight[rows]))
    fill_dyads(values[told], cells[told], labels[1:2]) %||%
      if (can_vary) fill_dyads(values[told], (cells + size * (ties$layer[rows] - 1))[told], labels)
  }))
}

#' Put values into their cells
#' @param values Double vector or factor.
#' @param cells Numeric vector. The cell of each.
#' @param labels List of character vectors, for the dimensions.
#' @return A matrix or an array, with `NA` for the other dyads; or `NULL` if a cell has two values.
#' @noRd
fill_dyads <- function(values, cells, labels) {
  x <- values[rep(NA_integer_, prod(lengths(labels)))]
  if (!is.factor(x)) x[rep_len(outer(labels[[1]], labels[[2]], "=="), length(x))] <- 0
  x[cells] <- values
  if (identical(x[cells], values)) structure(x, dim = lengths(labels), dimnames = labels)
}

#' Take matrices of dyads to the nodes and layers of a network
#' @param matrices List from `dyad_matrices()`.
#' @inheritParams dyad_matrices
#' @return Named list of those that have all its nodes, and any layers.
#' @noRd
dyads_among <- function(matrices, data) {
  Filter(Negate(is.null), lapply(matrices, function(x) {
    at <- Map(match, dyad_labels(data)[seq_along(dim(x))], dimnames(x))
    if (!anyNA(unlist(at)) && all(lengths(at) > 0)) do.call(`[`, c(list(x), at, drop = FALSE))
  }))
}

#' Name the senders, the receivers and the layers
#' @inheritParams dyad_matrices
#' @return List of three character vectors. The last is `NULL` for a single network.
#' @noRd
dyad_labels <- function(data) {
  sides <- matrix_sides(list(data = data))
  list(data$nodes[sides[[1]]], data$nodes[sides[[2]]], data$layers$names)
}

#' Mark the dyads that are in some block
#' @param blocks List from `network_blocks()`, whose edges are the dyads to leave out.
#' @inheritParams dyad_matrices
#' @return Logical matrix of all nodes by all nodes.
#' @noRd
dyad_marks <- function(blocks, data) {
  marks <- matrix(FALSE, length(data$nodes), length(data$nodes))
  for (block in blocks) {
    own <- matrix(FALSE, length(block$nodes), length(block$nodes))
    own[block$senders, block$receivers] <- TRUE
    own[cbind(block$edges$from, block$edges$to)] <- FALSE
    if (!data$directed) own <- own & t(own)
    marks[block$nodes, block$nodes] <- marks[block$nodes, block$nodes] | own
  }
  `diag<-`(marks, FALSE)
}
