# A network is a list of blocks. A block is a set of senders times a set of receivers, with the
# edges between them: a single network has one, and a layered network one for each layer. A *cell*
# is one node in one block.
#
# The `data` of a fit is saved, so it keeps the shape in which it was released: `layers`, the
# column `layer` of its edges, and `sides` are there only if the network has them. This file hides
# that. Elsewhere, ask what kind a network is only to choose what the user sees.

#' Give a network as a list of blocks
#' @param fit List with the element `data` of a fit.
#' @param edges List of vectors `from, to` and others, with any `layer`. `NULL` is none.
#' @return List with a list for each layer: its `nodes`; its `name` and `time`, if it has them; and,
#'   by their places among those nodes, its `senders`, `receivers` and `edges`.
#' @noRd
network_blocks <- function(fit, edges = fit$data$edges) {
  members <- layer_members(fit)
  edges <- with_layers(edges)
  Map(function(nodes, rows, layer) {
    own <- lapply(edges[names(edges) != "layer"], `[`, rows)
    own[c("from", "to")] <- list(match(own$from, nodes), match(own$to, nodes))
    list(
      nodes = nodes, name = layer_names(fit, layer), time = layer_times(fit)[layer],
      senders = which(has_role(fit, "sender", nodes)),
      receivers = which(has_role(fit, "receiver", nodes)), edges = own
    )
  }, members, rows_by_layer(fit, edges$layer), seq_along(members))
}

#' Does a network have layers?
#' @inheritParams network_blocks
#' @return Flag.
#' @noRd
is_layered <- function(fit) {
  !is.null(fit$data$layers)
}

#' Does a network have two modes?
#' @inheritParams network_blocks
#' @return Flag.
#' @noRd
has_two_modes <- function(fit) {
  !is.null(fit$data$sides)
}

#' Is a network one square block?
#' @inheritParams network_blocks
#' @return Flag.
#' @noRd
is_square <- function(fit) {
  !is_layered(fit) && !has_two_modes(fit)
}

#' List the nodes of each layer
#' @inheritParams network_blocks
#' @return List of rising integer vectors.
#' @noRd
layer_members <- function(fit) {
  fit$data$layers$members %||% list(seq_along(fit$data$nodes))
}

#' Name layers
#' @inheritParams network_blocks
#' @param layers Integer vector, or `TRUE` for all.
#' @return Character vector, or `NULL` for a single network, which so adds no column to a table.
#' @noRd
layer_names <- function(fit, layers = TRUE) {
  fit$data$layers$names[layers]
}

#' Give the times of the layers
#' @inheritParams network_blocks
#' @return Numeric vector, or `NULL` if they have no order.
#' @noRd
layer_times <- function(fit) {
  fit$data$layers$times
}

#' Name things that each layer has its own of
#' @inheritParams network_blocks
#' @param names Character vector.
#' @param layers Integer vector with a value a name, which is 0 for what all layers share.
#' @return Character vector: the name, and after a colon that of any layer.
#' @noRd
named_in_layer <- function(fit, names, layers) {
  if (is_layered(fit)) paste0(names, c("", paste0(":", layer_names(fit)))[layers + 1]) else names
}

#' Group rows by their layers
#' @inheritParams named_in_layer
#' @return List with an integer vector for each layer.
#' @noRd
rows_by_layer <- function(fit, layers) {
  numbers <- seq_along(layer_members(fit))
  # factor() would spell out every number.
  groups <- structure(match(layers, numbers), levels = as.character(numbers), class = "factor")
  unname(split(seq_along(layers), groups))
}

#' Tell which nodes play a role
#' @inheritParams network_blocks
#' @param role String: `"sender"`, `"receiver"` or `"node"`.
#' @param nodes Integer vector.
#' @return Logical vector with a value for each of `nodes`.
#' @noRd
has_role <- function(fit, role, nodes = seq_along(fit$data$nodes)) {
  if (has_two_modes(fit)) fit$data$sides[nodes] == (role == "receiver") else !logical(length(nodes))
}

#' List the rows and the columns of a network's matrix
#' @inheritParams has_role
#' @return List of two integer vectors: those of `nodes` that send, and those that receive.
#' @noRd
matrix_sides <- function(fit, nodes = seq_along(fit$data$nodes)) {
  list(nodes[has_role(fit, "sender", nodes)], nodes[has_role(fit, "receiver", nodes)])
}

#' Give every dyad its layer
#' @param dyads List of vectors `from, to` and others, with any `layer`.
#' @return List like `dyads`, with `layer`.
#' @noRd
with_layers <- function(dyads) {
  replace(as.list(dyads), "layer", list(dyads[["layer"]] %||% rep(1L, length(dyads$from))))
}

#' Put dyads in the shape of a network's own edges
#' @inheritParams with_layers
#' @param data List from `build_network()`.
#' @return Data frame, with a column `layer` only if `data` has layers.
#' @noRd
as_stored <- function(dyads, data) {
  list2DF(as.list(dyads)[names(dyads) != "layer" | !is.null(data$layers)])
}

#' Number dyads, and those of different layers apart
#' @inheritParams with_layers
#' @param size Integer. The number of nodes.
#' @return Numeric vector.
#' @noRd
dyad_keys <- function(dyads, size) {
  dyad_cells(dyads, size) + with_layers(dyads)$layer * as.double(size)^2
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
#' @inheritParams network_blocks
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
  width <- max(cells$node, nodes, 0, na.rm = TRUE)
  match(nodes + width * layers, cells$node + width * cells$layer)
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

#' Give the number of nodes of a square network whose pass costs as much as a model's
#' @inheritParams network_blocks
#' @param combine Function that joins the numbers of dyads in the layers.
#' @return Number.
#' @noRd
pass_size <- function(fit, combine = sum) {
  if (is_square(fit)) {
    return(length(fit$data$nodes))
  }
  sqrt(combine(layer_dyads(fit$data)) * (2 - fit$data$directed))
}

#' Keep some nodes of a network
#' @inheritParams as_stored
#' @param nodes Integer vector.
#' @param edges List `from, to, weight` and any `layer`, by the new numbers.
#' @param keep_layers Flag. Without it the result is a single network.
#' @return List like `data`.
#' @noRd
data_among <- function(data, nodes, edges, keep_layers = FALSE) {
  result <- list(
    nodes = data$nodes[nodes], edges = NULL, directed = data$directed,
    node_attributes = lapply(data$node_attributes, `[`, nodes), edge_attributes = list()
  )
  result$sides <- data$sides[nodes]
  result$levels <- data$levels
  if (keep_layers && !is.null(data$layers)) {
    result$layers <- data$layers
    result$layers$members <- lapply(data$layers$members, function(own) which(nodes %in% own))
  }
  replace(result, "edges", list(as_stored(edges, result)))
}

#' Add nodes to a network, after its own
#' @inheritParams as_stored
#' @param names Character vector.
#' @param is_sender Logical vector with a value a new node.
#' @param members List with an integer vector for each layer: the numbers of its new nodes.
#' @param attributes Named list of vectors with a value a new node. Any others are `NA`.
#' @return `data`.
#' @noRd
data_with_nodes <- function(data, names, is_sender, members, attributes) {
  data$nodes <- c(data$nodes, names)
  data$node_attributes <- Map(function(values, name) {
    if (is.null(attributes[[name]])) {
      return(values[seq_along(data$nodes)])
    }
    rbind(list2DF(list(v = values)), list2DF(list(v = attributes[[name]])))$v
  }, data$node_attributes, names(data$node_attributes))
  if (!is.null(data$layers)) data$layers$members <- Map(c, data$layers$members, members)
  if (!is.null(data$sides)) data$node_attributes$type <- data$sides <- c(data$sides, !is_sender)
  data
}
