# Every kind of input is first reduced to "ties". This file turns ties into a checked network.
# That is a list of plain vectors, which a fit can hold: a saved igraph object may not load under
# another version of igraph.

#' Hold the ties of a network before they are checked
#' @param names Character vector of unique node names, or `NULL` if the nodes have none.
#' @param from,to Integer vectors of positions among the nodes.
#' @param weight Double vector, one for each tie.
#' @param size Integer. The number of nodes.
#' @param directed Flag.
#' @param ordered Flag. Did the input put the nodes in an order of its own?
#' @param rows Integer vector, the input's row for each tie, or `NULL` if it has no rows.
#' @param vertex_attributes,edge_attributes Named lists of vectors.
#' @return List of the arguments. A reader may add the `layer` of each tie and its kin, as
#'   R/network-layers.R describes; that it `is_edge_list`; whether it declares `two_mode`; an
#'   earlier `transform`; the `levels` of a weight that was an ordered factor; the `origin` of each
#'   tie among the edges of its input; and a `dyad_table` or `dyad_attributes`, for
#'   `dyad_matrices()`.
#' @noRd
new_ties <- function(names, from, to, weight, size = length(names), directed = TRUE,
                     ordered = TRUE, rows = NULL, vertex_attributes = list(),
                     edge_attributes = list()) {
  list(
    names = names, from = from, to = to, weight = weight, size = size, directed = directed,
    ordered = ordered, rows = rows, vertex_attributes = vertex_attributes,
    edge_attributes = edge_attributes
  )
}

#' Check ties, and make a network of them
#' @param ties List from `new_ties()`.
#' @param nodes `NULL`, a vector or a data frame, as in `count_network()`.
#' @param transform String, as in `count_network()`.
#' @param input List from `network_input()`.
#' @return List `nodes` (names), `edges` (data frame `from, to, weight`, with nodes by number),
#'   `directed`, `node_attributes` and `edge_attributes` (named lists). It may have `sides`;
#'   `layers`, with a column `layer` in `edges`; a `transform` of `"log2"`; `levels`, the labels of
#'   the weights 0, 1, 2, ...; and `dyad_attributes`, from `dyad_matrices()`.
#' @noRd
build_network <- function(ties, nodes, transform, input) {
  listed <- split_presence(nodes, ties, input)
  ties <- settle_nodes(ties, listed$nodes, input)
  if (!is.null(listed$layer)) {
    ties$presence <- list(node = match(listed[["name"]], ties$names), layer = listed$layer)
  }
  has_layers <- !is.null(ties[["layer"]])
  if (has_layers) {
    ties <- number_layers(ties, input)
  } else if (!is.null(input$period)) {
    abort_as("argument", c(
      "{.arg period} cuts dates into layers, but no column of dates is named.",
      i = "Name it, as in {.code {remedy_call(input, layer = ties$time_name %||% 'date')}}."
    ), input$call)
  }
  ties <- drop_loops(settle_sides(ties, input), input)
  check_weights(ties, transform, input)
  warn_of_negative_codes(ties, input)
  as_given <- ties
  ties <- transform_weights(join_repeats(ties, input), transform, input)
  if (has_layers) ties <- settle_members(ties, input)
  data <- list(
    nodes = ties$names,
    edges = list2DF(list(
      from = as.integer(ties$from), to = as.integer(ties$to), weight = as.double(ties$weight)
    )),
    directed = ties$directed,
    node_attributes = if (length(ties$vertex_attributes) > 0) ties$vertex_attributes else list(),
    edge_attributes = if (length(ties$edge_attributes) > 0) ties$edge_attributes else list()
  )
  data$edges$layer <- ties[["layer"]]
  data$layers <- ties[["layers"]]
  data$sides <- ties[["sides"]]
  data$transform <- if (transform == "log2") transform else ties[["transform"]]
  data$levels <- if (transform != "log2") ties[["levels"]]
  dyad_attributes <- dyad_matrices(as_given, data)
  if (length(dyad_attributes) > 0) data$dyad_attributes <- dyad_attributes
  data
}

#' Give a network as the package's network type
#' @param data List from `build_network()`.
#' @return An igraph graph, as `count_network()` describes.
#' @noRd
data_graph <- function(data) {
  graph <- igraph::make_empty_graph(length(data$nodes), directed = data$directed)
  graph <- igraph::add_edges(graph, as.vector(rbind(data$edges$from, data$edges$to)))
  # The edges come first: once the vertices have names, igraph spells out a name for every edge.
  own <- list(weight = data$edges$weight)
  if (!is.null(data$layers)) {
    own$layer <- data$layers$names[data$edges$layer]
    absent <- lapply(data$layers$members, function(at) data$nodes[-at])
    graph <- igraph::set_graph_attr(graph, "mlpcm_layers", list(
      names = data$layers$names, ordered = !is.null(data$layers$times),
      absent = stats::setNames(absent, data$layers$names)
    ))
  }
  kept <- c(mlpcm_transform = "transform", mlpcm_levels = "levels", mlpcm_dyads = "dyad_attributes")
  for (name in names(kept)[kept %in% names(data)]) {
    graph <- igraph::set_graph_attr(graph, name, data[[kept[name]]])
  }
  others <- data$edge_attributes[!names(data$edge_attributes) %in% names(own)]
  igraph::edge_attr(graph) <- c(own, others)
  if (is.null(data$sides) && is.logical(data$node_attributes[["type"]])) {
    graph <- igraph::set_graph_attr(graph, "two_mode", FALSE)
  }
  igraph::vertex_attr(graph) <- c(list(name = data$nodes), data$node_attributes)
  graph
}

#' Keep some ties
#' @inheritParams build_network
#' @param index Integer vector of the ties to keep, in their new order.
#' @return List from `new_ties()`.
#' @noRd
slice_ties <- function(ties, index) {
  fields <- c("from", "to", "weight", "rows", intersect(c("layer", "origin"), names(ties)))
  ties[fields] <- lapply(ties[fields], `[`, index)
  ties$edge_attributes <- lapply(ties$edge_attributes, `[`, index)
  ties
}

#' Name a dyad for a message
#' @inheritParams build_network
#' @param tie Integer. Which tie.
#' @return String.
#' @noRd
describe_dyad <- function(ties, tie, input) {
  ends <- encodeString(ties$names[c(ties$from[tie], ties$to[tie])], quote = "\"")
  place <- if (!is.null(ties$rows)) sprintf(" (%s)", input$place(ties$rows[tie]))
  if (is.null(place) && !is.null(ties[["layers"]])) {
    place <- paste(" in the layer", encodeString(ties$layers$names[ties$layer[tie]], quote = "\""))
  }
  paste0("from ", ends[1], " to ", ends[2], place)
}

#' Drop the ties of nodes to themselves
#' @inheritParams build_network
#' @return List from `new_ties()`.
#' @noRd
drop_loops <- function(ties, input) {
  is_loop <- ties$from == ties$to
  if (!any(is_loop)) {
    return(ties)
  }
  looped <- unique(ties$from[which(is_loop & ties$weight != 0)])
  if (length(looped) > 0) {
    inform_as("loops", "Dropped the self loops of {length(looped)} node{?s}: the model has no
                        diagonal.")
  }
  slice_ties(ties, which(!is_loop))
}
