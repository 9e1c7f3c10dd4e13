# Covariates of pairs: one matrix for all layers, or one for each.

#' Read a covariate of pairs
#' @param x Any object.
#' @inheritParams abort_covariate
#' @param data List from `build_network()`.
#' @return List of terms: one, or one for each level of a factor or of text but the first.
#' @noRd
pair_terms <- function(x, name, data, call) {
  if (!is.array(x) || !(is.factor(x) || is.character(x))) {
    return(list(new_term(name, "matrix", pair_values(x, name, data, call))))
  }
  levels <- levels(x) %||% setdiff(x, NA)
  if (!is.factor(x)) levels <- levels[natural_order(levels)]
  codes <- array(match(x, levels), dim(x), dimnames(x))
  indicators <- lapply(seq_along(levels), function(at) pair_values(codes == at, name, data, call))
  used <- which(vapply(indicators, function(values) 1 %in% values, NA))
  if (length(used) < 2) abort_constant(name, call)
  lapply(used[-1], function(at) new_term(paste0(name, levels[at]), "matrix", indicators[[at]]))
}

#' Put the values of pairs in the order of the nodes and layers
#' @inheritParams pair_terms
#' @return Numeric N x N matrix with a zero diagonal, or an N x N x T array of such. It is `NA` only
#'   at dyads that were not observed, and always where a node is absent from the layer.
#' @noRd
pair_values <- function(x, name, data, call) {
  size <- length(data$nodes)
  blocks <- network_blocks(list(data = data), data$edges[is.na(data$edges$weight), ])
  if (length(dim(x)) != 3 && !rlang::is_bare_list(x)) {
    values <- align_pairs(x, seq_len(size), name, data, call)
    return(check_pairs(values, blocks, name, data, call))
  }
  slices <- match_layers(pair_matrices(x), name, data, call)
  values <- array(NA_real_, c(size, size, length(slices)))
  for (layer in seq_along(slices)) {
    slice <- slices[[layer]]
    members <- blocks[[layer]]$nodes
    # Without names, only its size tells whether a matrix leaves out the absent nodes.
    has_all <- is.null(unlist(dimnames(slice))) &&
      (NROW(slice) == size || identical(dim(slice), lengths(dyad_labels(data)[1:2])))
    nodes <- if (has_all) seq_len(size) else members
    kept <- match(members, nodes)
    values[members, members, layer] <- align_pairs(slice, nodes, name, data, call)[kept, kept]
    values[, , layer] <- check_pairs(values[, , layer], blocks[layer], name, data, call)
  }
  values
}

#' Split a covariate of pairs by layer
#' @param x A matrix, an array with three dimensions, or a list.
#' @return List, named by any names of the layers.
#' @noRd
pair_matrices <- function(x) {
  if (length(dim(x)) != 3) {
    return(if (is.list(x)) x else list(x))
  }
  slices <- lapply(seq_len(dim(x)[3]), function(at) array(x[, , at], dim(x)[-3], dimnames(x)[-3]))
  stats::setNames(slices, dimnames(x)[[3]])
}

#' Find the matrix of each layer
#' @param slices List from `pair_matrices()`.
#' @inheritParams pair_terms
#' @return List with an element a layer.
#' @noRd
match_layers <- function(slices, name, data, call) {
  layers <- data$layers$names
  if (is.null(layers)) {
    abort_covariate(
      name, "has values by layer, but the network has no layers.",
      "Give one matrix, or make layers with count_network(layer = ).", call
    )
  }
  if (is.null(names(slices))) {
    if (length(slices) != length(layers)) {
      fault <- sprintf("has %d layers, but the network has %d.", length(slices), length(layers))
      abort_covariate(name, fault, "Give a matrix for each layer, or one matrix for all.", call)
    }
    return(slices)
  }
  counts <- tabulate(match(names(slices), layers), length(layers))
  odd <- which(counts != 1)[1]
  if (!is.na(odd)) {
    abort_covariate(
      name, sprintf("has %d matrices for the layer %s.", counts[odd], describe_value(layers[odd])),
      "Name one for each layer, or drop the names to take them in the order of the layers.", call
    )
  }
  slices[layers]
}

#' Put one matrix in the order of some nodes
#' @inheritParams pair_terms
#' @param nodes Integer vector.
#' @return Square matrix with a zero diagonal. With two modes `x` may be the first side by the
#'   second, and the dyads that do not exist then take its mean.
#' @noRd
align_pairs <- function(x, nodes, name, data, call) {
  sides <- lapply(matrix_sides(list(data = data), nodes), match, nodes)
  nodes <- data$nodes[nodes]
  lacks_side <- any(dim(x) < length(nodes)) || !all(nodes %in% (rownames(x) %||% nodes))
  is_across <- !identical(sides[[1]], sides[[2]]) && lacks_side
  if (is_across || inherits(x, c("Matrix", "dist", "data.frame"))) {
    check_dense_size(length(nodes)^2, "Make the covariate from vertex attributes.", call)
    x <- if (inherits(x, "dist") && is.null(labels(x))) unname(as.matrix(x)) else as.matrix(x)
  }
  if (!is.matrix(x) || !(is.numeric(x) || is.logical(x))) {
    abort_covariate(
      name, paste0("must be a numeric matrix, not ", describe_value(x), "."),
      "For a vertex attribute, use a formula with same(), absdiff(), sender() or receiver().", call
    )
  }
  if (is_across) {
    rows <- match_nodes(rownames(x), nrow(x), nodes[sides[[1]]], name, call)
    across <- x[rows, match_nodes(colnames(x), ncol(x), nodes[sides[[2]]], name, call)]
    known <- across[is.finite(across)]
    x <- matrix(sum(known) / length(known), length(nodes), length(nodes))
    x[sides[[1]], sides[[2]]] <- across
  }
  rows <- match_nodes(rownames(x) %||% colnames(x), nrow(x), nodes, name, call)
  columns <- match_nodes(colnames(x) %||% rownames(x), ncol(x), nodes, name, call)
  if (max(rows) > nrow(x) || max(columns) > ncol(x)) {
    abort_covariate(name, "is not square.", "Give it a row and a column for each node.", call)
  }
  `diag<-`(x[rows, columns, drop = FALSE], 0)
}

#' Refuse a covariate that has no value at a dyad that was observed
#' @param values Numeric N x N matrix.
#' @param blocks List from `network_blocks()`: those that the values are for, with the dyads that
#'   were not observed as their edges.
#' @inheritParams pair_terms
#' @return `values`, with `NA` for whatever else is not finite.
#' @noRd
check_pairs <- function(values, blocks, name, data, call) {
  is_unknown <- !is.finite(values)
  if (!any(is_unknown)) {
    return(values)
  }
  bad <- which(is_unknown & dyad_marks(blocks, data), arr.ind = TRUE)
  if (nrow(bad) > 0) {
    abort_as("covariate", c(
      paste0(
        "The covariate {.code {name}} is NA or infinite from {.val {data$nodes[bad[1, 1]]}} to
         {.val {data$nodes[bad[1, 2]]}}",
        if (length(blocks) == 1 && !is.null(data$layers)) " in the layer {.val {blocks[[1]]$name}}",
        "."
      ),
      i = if (nrow(bad) > 1) "There {?is/are} {nrow(bad) - 1} more like it.",
      i = if (values[bad][1] %in% -Inf) {
        "The logarithm of 0 is infinite. Write {.code log1p(x)}, or set a least value, as in
         {.code log(pmax(x, 0.1))}."
      },
      i = "Give it a value for every dyad that was observed, or leave a dyad out by making its
           weight {.code NA}."
    ), call)
  }
  replace(values, is_unknown, NA)
}
