# A network is a list of blocks. A block is a set of senders times a set of receivers, with the
# edges between them: a single network has one, and a layered network one for each layer. A *cell*
# is one node in one block.

#' Does a network have layers?
#' @param fit List with the element `data` of a fit.
#' @return Flag.
#' @noRd
is_layered <- function(fit) {
  !is.null(fit$data$layers)
}

#' Is a network neither layered nor of two modes?
#' @inheritParams is_layered
#' @return Flag.
#' @noRd
is_square <- function(fit) {
  !is_layered(fit) && is.null(fit$data$sides)
}

#' List the nodes of each layer
#' @inheritParams is_layered
#' @return List of rising integer vectors.
#' @noRd
layer_members <- function(fit) {
  fit$data$layers$members %||% list(seq_along(fit$data$nodes))
}

#' List the cells of some layers
#' @param layers List with the `members` of each.
#' @return List `node, layer` of integer vectors.
#' @noRd
layer_cells <- function(layers) {
  members <- layers$members
  list(node = unlist(members), layer = rep(seq_along(members), lengths(members)))
}

#' List the cells of a model
#' @inheritParams is_layered
#' @return List, as from `layer_cells()`.
#' @noRd
model_cells <- function(fit) {
  layer_cells(list(members = layer_members(fit)))
}

#' Look up cells
#' @param cells List from `layer_cells()`.
#' @param nodes,layers Integer vectors.
#' @return Integer vector, `NA` where a node is not in the layer.
#' @noRd
find_cells <- function(cells, nodes, layers) {
  match(nodes + 2^31 * layers, cells$node + 2^31 * cells$layer)
}

#' Keep the nodes that play a role
#' @param nodes Integer vector.
#' @param role String: `"sender"`, `"receiver"` or `"node"`.
#' @param sides Logical vector with a value a node, or `NULL` for one mode.
#' @return Integer vector.
#' @noRd
with_role <- function(nodes, role, sides) {
  if (is.null(sides)) nodes else nodes[sides[nodes] == (role == "receiver")]
}

#' Split dyads by layer, and number their ends within it
#' @param dyads List of vectors `from, to` and others, with `layer` if there are layers.
#' @param members List from `layer_members()`.
#' @return List with such a list for each layer, without `layer`.
#' @noRd
split_by_layer <- function(dyads, members) {
  if (is.null(dyads[["layer"]])) {
    return(list(dyads))
  }
  rows <- split(seq_along(dyads$layer), factor(dyads$layer, seq_along(members)))
  Map(function(nodes, rows) {
    own <- lapply(dyads[names(dyads) != "layer"], `[`, rows)
    replace(own, c("from", "to"), lapply(own[c("from", "to")], match, nodes))
  }, members, rows)
}

#' Count the dyads of each layer, or its pairs if it is undirected
#' @param data List from `build_network()`.
#' @return Numeric vector, with one value for a single network.
#' @noRd
layer_dyads <- function(data) {
  vapply(layer_members(list(data = data)), function(nodes) {
    size <- as.double(length(nodes))
    second <- sum(data$sides[nodes])
    if (is.null(data$sides)) size * (size - 1) / (2 - data$directed) else second * (size - second)
  }, 0)
}
