# Lists of dyads: vectors `from` and `to` of node numbers, and any `layer` and `weight`.

#' List the dyads that end at some nodes
#' @param receivers,senders Integer vectors.
#' @param size Integer. The number of nodes.
#' @return List `from, to` of integer vectors.
#' @noRd
dyads_into <- function(receivers, size, senders = seq_len(size)) {
  from <- rep(senders, length(receivers))
  to <- rep(receivers, each = length(senders))
  list(from = from[from != to], to = to[from != to])
}

#' Number dyads as the cells of an N x N matrix
#' @param dyads List `from, to` of integer vectors.
#' @inheritParams dyads_into
#' @return Numeric vector, as the numbers can exceed an integer.
#' @noRd
dyad_cells <- function(dyads, size) {
  dyads$from + (dyads$to - 1) * as.double(size)
}

#' Sort dyads
#' @inheritParams dyad_cells
#' @param keys Character vector. The elements to sort by, as far as there are such.
#' @return List like `dyads`.
#' @noRd
sort_dyads <- function(dyads, keys = c("layer", "from", "to")) {
  keys <- unname(as.list(dyads)[intersect(keys, names(dyads))])
  lapply(dyads, `[`, do.call(order, c(keys, method = "radix")))
}

#' Sum values by node
#' @param values Numeric vector.
#' @param nodes Integer vector. The node of each value.
#' @param size Integer. The number of nodes.
#' @return Numeric vector with a value a node.
#' @noRd
node_totals <- function(values, nodes, size) {
  replace(numeric(size), unique(nodes), rowsum(values, nodes, reorder = FALSE))
}

#' Keep the edges whose count is known
#' @param edges Data frame with a column `weight`.
#' @return Data frame.
#' @noRd
observed_edges <- function(edges) {
  edges[!is.na(edges$weight), ]
}

BATCH_DYADS <- 5e5

#' Split receivers into batches whose dyads take little memory
#' @param receivers Integer vector.
#' @param senders Number. How many each has.
#' @return List of integer vectors.
#' @noRd
in_batches <- function(receivers, senders) {
  split(receivers, ceiling(seq_along(receivers) * as.double(senders) / BATCH_DYADS))
}
