# Graph objects: igraph (and so tidygraph) and statnet's network.

#' Take the ties out of an igraph graph
#' @param x An igraph graph.
#' @param input List from `network_input()`.
#' @return List from `new_ties()`.
#' @noRd
igraph_ties <- function(x, input) {
  x <- igraph::upgrade_graph(x)
  vertices <- as.list(igraph::vertex_attr(x))
  layers <- if ("layer" %in% igraph::edge_attr_names(x)) igraph::graph_attr(x, "mlpcm_layers")
  if (!is.null(layers)) input$columns$layer <- input$columns$layer %||% "layer"
  ties <- graph_ties(
    ends = igraph::as_edgelist(x, names = FALSE), size = igraph::vcount(x),
    directed = igraph::is_directed(x), labels = vertices[["name"]],
    vertices = vertices[names(vertices) != "name"], edges = as.list(igraph::edge_attr(x)), input
  )
  if (isFALSE(igraph::graph_attr(x, "two_mode"))) ties$two_mode <- FALSE
  ties$dyad_attributes <- igraph::graph_attr(x, "mlpcm_dyads")
  if (identical(ties$weight_name, "weight")) {
    if (identical(igraph::graph_attr(x, "mlpcm_transform"), "log2")) ties$transform <- "log2"
    levels <- igraph::graph_attr(x, "mlpcm_levels")
    # The labels no longer hold if the user has put the weights on another scale.
    if (!is.null(levels) && all(ties$weight %in% c(NA, seq_along(levels) - 1))) {
      ties$levels <- levels
    }
  }
  if (is.null(layers) || ties$layer_column != "layer") {
    return(ties)
  }
  # The user may have edited the edges since data_graph() described the layers.
  kept <- union(intersect(layers$names, ties$layer), ties$layer)
  as_layer <- function(values) factor(values, kept, ordered = layers$ordered)
  present <- lapply(kept, function(name) which(!ties$names %in% layers$absent[[name]]))
  ties$presence <- list(node = unlist(present), layer = as_layer(rep(kept, lengths(present))))
  ties$layer <- as_layer(ties$layer)
  replace(ties, "has_known_times", TRUE)
}

#' Take the ties out of a statnet network
#' @param x A network object.
#' @inheritParams igraph_ties
#' @return List from `new_ties()`.
#' @noRd
statnet_ties <- function(x, input) {
  need_package("network", "read a network object", input$call)
  if (network::is.hyper(x)) {
    abort_as("shape", c(
      "{input$label} is a hypergraph, but each edge must join two nodes."
    ), input$call)
  }
  vertex_values <- function(name) {
    simplify_values(network::get.vertex.attribute(x, name, unlist = FALSE))
  }
  edge_list <- function(name) {
    network::get.edge.attribute(
      x, name,
      unlist = FALSE, na.omit = FALSE, null.na = TRUE, deleted.edges.omit = TRUE
    )
  }
  edge_values <- function(name) simplify_values(edge_list(name))
  vertex_names <- setdiff(network::list.vertex.attributes(x), c("na", "vertex.names"))
  edge_names <- setdiff(network::list.edge.attributes(x), "na")
  # networkDynamic keeps spells in the attribute `active`, and timed values in `<name>.active`.
  is_dynamic <- inherits(x, "networkDynamic")
  timed <- if (is_dynamic) grep("(^|[.])active$", edge_names, value = TRUE)
  spells <- lapply(timed, function(name) statnet_spells(edge_list(name), name))
  spells <- do.call(rbind, c(list(new_spells()), spells))
  lives <- NULL
  if (is_dynamic && "active" %in% vertex_names) {
    lives <- statnet_spells(network::get.vertex.attribute(x, "active", unlist = FALSE), "active")
    vertex_names <- setdiff(vertex_names, "active")
  }
  edges <- lapply(rlang::set_names(setdiff(edge_names, timed)), edge_values)
  for (name in setdiff(spells$name, c(NA, names(edges)))) {
    own <- spells[spells$name %in% name, ]
    edges[[name]] <- as_numbers_if_all(own$value)[match(seq_along(edge_list("na")), own$owner)]
  }
  input <- with_time_request(input, rbind(spells, lives), names(edges))
  labels <- vertex_values("vertex.names")
  size <- network::network.size(x)
  vertices <- lapply(rlang::set_names(vertex_names), vertex_values)
  ties <- graph_ties(
    ends = network::as.matrix.network.edgelist(x, na.rm = FALSE), size = size,
    directed = network::is.directed(x),
    labels = if (!identical(labels, seq_len(size)) && !all(is.na(labels))) labels,
    vertices = check_node_attributes(vertices, input$call), edges, input
  )
  ties$weight[edge_values("na") %in% TRUE] <- NA
  if (!ties$directed && !network::is.multiplex(x)) ties <- drop_mirrored(ties)
  ties <- with_spells(ties, spells, lives, input)
  if (network::is.bipartite(x) && !isFALSE(input$two_mode)) {
    ties <- with_sides(ties, seq_len(size) > network::get.network.attribute(x, "bipartite"))
  }
  ties
}

#' Read the spells of networkDynamic
#' @param values List with an element an edge or a node: a matrix of onsets and termini, a list of
#'   values and such a matrix, or anything else for none.
#' @param name String. The attribute that holds them.
#' @return Data frame from `new_spells()`.
#' @noRd
statnet_spells <- function(values, name) {
  is_timed <- name != "active"
  times <- lapply(values, function(own) if (is_timed && length(own) == 2) own[[2]] else own)
  owners <- which(vapply(times, function(own) is.numeric(own) && NCOL(own) == 2, NA))
  counts <- vapply(times[owners], nrow, 0L)
  times <- do.call(rbind, c(list(matrix(0, 0, 2)), times[owners]))
  value <- if (is_timed) unlist(lapply(values[owners], function(own) lapply(own[[1]], toString)))
  new_spells(
    rep(owners, counts), times[, 1], times[, 2], TRUE,
    if (is_timed) sub("[.]active$", "", name) else NA, value %||% NA
  )
}

#' Keep one of each two undirected ties that mirror each other
#'
#' Filling an undirected `network` object from a matrix stores every edge from both ends.
#' @param ties List from `new_ties()`.
#' @return `ties`.
#' @noRd
drop_mirrored <- function(ties) {
  key <- function(from, to) paste(from, to, ties$weight, ties[["layer"]])
  is_twin <- ties$from > ties$to & key(ties$to, ties$from) %in% key(ties$from, ties$to)
  if (any(is_twin)) slice_ties(ties, which(!is_twin)) else ties
}

#' Take the ties out of statnet's edge list, whose attributes describe the nodes
#' @param x A matrix or a data frame with the attribute `n`.
#' @inheritParams igraph_ties
#' @return List from `new_ties()`.
#' @noRd
statnet_list_ties <- function(x, input) {
  size <- attr(x, "n", exact = TRUE)
  columns <- as.list(as.data.frame(unclass(x), stringsAsFactors = FALSE))
  edges <- columns[-(1:2)]
  if (is.matrix(x) && length(edges) == 1) names(edges) <- "weight"
  labels <- attr(x, "vnames", exact = TRUE)
  ends <- matrix(plain_numbers(unlist(columns[1:2])), ncol = 2)
  if (!all(ends %in% seq_len(size))) {
    abort_as(
      "nodes", "The ends of the edges in {input$label} must be numbers from 1 to {size}.",
      input$call
    )
  }
  ties <- graph_ties(
    ends, size, !isFALSE(attr(x, "directed")), if (length(labels) == size) labels, list(), edges,
    input
  )
  first_side <- attr(x, "bipartite")
  if (is.numeric(first_side) && first_side > 0) {
    ties$vertex_attributes$type <- seq_len(size) > first_side
  }
  if (ties$directed) ties else drop_mirrored(ties)
}

#' Turn a list of single values into a vector
#' @param values List.
#' @return A vector with `NA` for `NULL`, or `values` if some are not single.
#' @noRd
simplify_values <- function(values) {
  values[lengths(values) == 0] <- NA
  if (all(lengths(values) == 1)) unlist(values, use.names = FALSE) else values
}

#' Assemble the ties of a graph
#' @param ends Numeric matrix with a row an edge: the sender's and the receiver's position.
#' @param labels A vector of node labels, or `NULL`.
#' @param vertices,edges Named lists of attributes.
#' @inheritParams new_ties
#' @inheritParams igraph_ties
#' @return List from `new_ties()`.
#' @noRd
graph_ties <- function(ends, size, directed, labels, vertices, edges, input) {
  refuse_columns(input, "a graph", c("from", "to"))
  input$place <- function(row) paste("edge", row)
  # In a graph, `weight` is the weight by convention, whatever other attributes are called.
  by_convention <- is.null(input$columns$weight) && "weight" %in% names(edges)
  layer <- chosen_column("layer", names(edges), input)
  times <- time_columns(edges, integer())
  column <- match("weight", names(edges))
  if (!by_convention) column <- weight_column(edges, layer, times, input)
  # Where no edge is repeated, its times stay with it as an attribute.
  times <- setdiff(c(which(name_key(names(edges)) == "layer"), times), column)
  if (!isTRUE(input$has_spells) && length(times) > 0 && has_repeats(list(ends[, 1], ends[, 2]))) {
    inform_added_up(edges[times], !is.null(column), input)
  }
  # A graph file says what an edge counts for that it leaves without a weight.
  if (!is.null(column) && !is.null(input$usual_weight)) {
    lacking <- which(is.na(edges[[column]]) & !is.nan(edges[[column]]))
    if (length(lacking) > 0 && !is.nan(input$usual_weight)) {
      inform_as("weight", "{length(lacking)} edge{?s} of {input$label} {?has/have} no weight, and
                           count{?s/} as {input$usual_weight}.")
    }
    if (length(lacking) > 0) edges[[column]][lacking] <- input$usual_weight
  }
  ties <- new_ties(
    names = if (!is.null(labels)) as_unique_names(labels, input),
    from = as.integer(ends[, 1]), to = as.integer(ends[, 2]),
    weight = column_weights(edges, column, nrow(ends), input),
    size = size, directed = directed, vertex_attributes = vertices,
    edge_attributes = edges[setdiff(which(names(edges) != "weight"), c(column, layer))]
  )
  names(ties$edge_attributes) <- make.unique(sub("^$", "attribute", names(ties$edge_attributes)))
  ties$origin <- seq_along(ties$from)
  ties$weight_name <- if (!is.null(column)) names(edges)[column]
  ties$levels <- if (!is.null(column)) rating_levels(edges[[column]])
  with_layer_column(ties, edges, layer, input)
}
