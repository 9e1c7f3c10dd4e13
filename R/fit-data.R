# A fit holds its network as plain vectors, since a saved igraph object may not load under another
# version of igraph.

#' Take a network apart
#' @param graph An igraph graph from `count_network()`.
#' @return List `nodes` (names), `edges` (data frame `from, to, weight`, with nodes by number),
#'   `directed`, `node_attributes` and `edge_attributes` (named lists).
#' @noRd
graph_data <- function(graph) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  nodes <- as.list(igraph::vertex_attr(graph))
  edges <- as.list(igraph::edge_attr(graph))
  list(
    nodes = nodes[["name"]],
    edges = list2DF(list(
      from = as.integer(ends[, 1]), to = as.integer(ends[, 2]),
      weight = as.double(edges[["weight"]])
    )),
    directed = igraph::is_directed(graph),
    node_attributes = nodes[names(nodes) != "name"],
    edge_attributes = edges[names(edges) != "weight"]
  )
}

#' Put a network together
#' @param data List from `graph_data()`.
#' @return An igraph graph, as from `count_network()`.
#' @noRd
data_graph <- function(data) {
  graph <- igraph::make_empty_graph(length(data$nodes), directed = data$directed)
  graph <- igraph::add_edges(graph, rbind(data$edges$from, data$edges$to))
  # Edges first: once the vertices have names, igraph 1.3 spells out a name for every edge.
  igraph::edge_attr(graph) <- c(list(weight = data$edges$weight), data$edge_attributes)
  igraph::vertex_attr(graph) <- c(list(name = data$nodes), data$node_attributes)
  graph
}

#' Put values in the order of the nodes
#' @param values Vector with an element a node, or a matrix with a row a node.
#' @param nodes Character vector of node names.
#' @param arg String. The name of the argument that gave `values`.
#' @param call Environment of the function that the user called.
#' @return `values`, named by `nodes`.
#' @noRd
align_to_nodes <- function(values, nodes, arg, call) {
  labels <- if (is.matrix(values)) rownames(values) else names(values)
  rows <- match_nodes(labels, NROW(values), nodes, arg, call)
  if (is.matrix(values)) {
    `rownames<-`(values[rows, , drop = FALSE], nodes)
  } else {
    stats::setNames(values[rows], nodes)
  }
}

#' Find each node among labelled or unlabelled values
#' @param labels Character vector, or `NULL` if the values are in the order of the nodes.
#' @param size Integer. The number of values.
#' @inheritParams align_to_nodes
#' @return Integer vector with the place of each node's value.
#' @noRd
match_nodes <- function(labels, size, nodes, arg, call) {
  if (is.null(labels)) {
    if (size != length(nodes)) {
      abort_as("argument", c(
        "{.arg {arg}} has values for {size} node{?s}, but the network has {length(nodes)}.",
        i = "Give one for each node."
      ), call)
    }
    return(seq_len(size))
  }
  rows <- match(nodes, labels)
  lacking <- nodes[is.na(rows)]
  if (length(lacking) > 0) {
    abort_as("argument", c(
      "{.arg {arg}} has no value for the node {.val {lacking[1]}}.",
      i = "Name its values by node, or drop the names to take them in the order of the nodes."
    ), call)
  }
  repeated <- intersect(labels[duplicated(labels)], nodes)
  if (length(repeated) > 0) {
    abort_as("argument", "{.arg {arg}} names the node {.val {repeated[1]}} twice.", call)
  }
  rows
}

#' Look up the nodes that a user names
#' @param wanted Vector of node names. Numbers are places, unless some node is named by a number.
#' @inheritParams align_to_nodes
#' @return Integer vector of node numbers.
#' @noRd
find_nodes <- function(wanted, nodes, arg, call) {
  if (!is.atomic(wanted) || is.logical(wanted) || anyNA(wanted)) {
    abort_argument(wanted, "names of nodes", arg, call)
  }
  labels <- as.character(wanted)
  if (is.numeric(wanted)) {
    labels <- format(wanted, scientific = FALSE, trim = TRUE, digits = 15, drop0trailing = TRUE)
    has_numeric_names <- any(grepl("^-?[0-9.]+$", nodes, useBytes = TRUE))
    if (!has_numeric_names && all(wanted %in% seq_along(nodes))) {
      return(as.integer(wanted))
    }
  }
  found <- match(labels, nodes)
  if (anyNA(found)) {
    unknown <- labels[is.na(found)][1]
    abort_as("argument", c(
      "{.arg {arg}} names {.val {unknown}}, which is not a node of the network.",
      i = "Did you mean {.val {nearest_name(unknown, utils::head(nodes, 1e5))}}?"
    ), call)
  }
  found
}

# The most nodes for which anything is computed or returned for every dyad.
DENSE_LIMIT <- 5000

#' Refuse a result that has a value for too many dyads
#' @param dyads Number. How many dyads the result would have.
#' @param remedy String. What to do instead.
#' @param call Environment of the function that the user called.
#' @return `NULL`, invisibly.
#' @noRd
check_dense_size <- function(dyads, remedy, call) {
  if (dyads > DENSE_LIMIT^2) {
    abort_as("size", c(
      "The result would hold {with_commas(dyads)} dyads. The limit is
       {with_commas(DENSE_LIMIT^2)}, which is all those of {with_commas(DENSE_LIMIT)} nodes.",
      i = "{remedy}"
    ), call)
  }
}
