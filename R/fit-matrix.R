# Matrices and arrays with a value for every dyad.

#' Tabulate the counts as the model reads them
#' @inheritParams check_layer
#' @param layer Integer, or `NA` for a layer that was not observed.
#' @return Matrix from `empty_matrix()`, with `NA` for a dyad that was not observed.
#' @noRd
observed_matrix <- function(fit, layer = 1L) {
  counts <- empty_matrix(fit)
  sides <- matrix_sides(fit)
  present <- unlist(layer_members(fit)[layer])
  counts[!sides[[1]] %in% present, ] <- NA
  counts[, !sides[[2]] %in% present] <- NA
  loops <- intersect(sides[[1]], sides[[2]])
  counts[matrix_index(fit, list(from = loops, to = loops))] <- 0
  edges <- core_edges(fit)
  edges <- lapply(edges, `[`, edges$layer %in% layer)
  counts[matrix_index(fit, edges)] <- edges$weight
  counts
}

#' Find dyads in a network's matrix
#' @inheritParams check_layer
#' @param dyads List `from, to` of integer vectors.
#' @return Matrix of their rows and columns.
#' @noRd
matrix_index <- function(fit, dyads) {
  cbind(cumsum(has_role(fit, "sender"))[dyads$from], cumsum(has_role(fit, "receiver"))[dyads$to])
}

#' Make a matrix of zeros with a cell for each dyad
#' @inheritParams check_layer
#' @return Matrix with a named row a sender, and a named column a receiver.
#' @noRd
empty_matrix <- function(fit) {
  names <- lapply(matrix_sides(fit), function(nodes) fit$data$nodes[nodes])
  matrix(0, length(names[[1]]), length(names[[2]]), dimnames = names)
}

#' Compute a value for every dyad, a few columns at a time
#' @inheritParams check_layer
#' @param value_at Function from a list `from, to` to a numeric vector.
#' @return Matrix from `empty_matrix()`, in which any diagonal stays 0.
#' @noRd
dyad_matrix <- function(fit, value_at) {
  values <- empty_matrix(fit)
  sides <- matrix_sides(fit)
  for (receivers in in_batches(sides[[2]], nrow(values))) {
    dyads <- dyads_into(receivers, senders = sides[[1]])
    values[matrix_index(fit, dyads)] <- value_at(dyads)
  }
  values
}

#' Compute a value for every dyad of every layer
#' @inheritParams check_layer
#' @param matrix_of Function from the fit of a single network to a matrix that is named by node.
#' @return For a single network that matrix. Else an array, `NA` where a node is not in a layer.
#' @noRd
by_layer_array <- function(fit, matrix_of, call) {
  count <- prod(lengths(matrix_sides(fit)), length(layer_members(fit)))
  check_dense_size(count, "Use `predict()` for the dyads that you want.", call)
  if (!is_layered(fit)) {
    return(matrix_of(fit))
  }
  names <- c(dimnames(empty_matrix(fit)), list(layer_names(fit)))
  values <- array(NA_real_, lengths(names), names)
  fits <- layer_fits(fit)
  for (layer in seq_along(fits)) {
    own <- matrix_of(fits[[layer]])
    values[rownames(own), colnames(own), layer] <- own
  }
  values
}
