# The one interpretation of a graph file, whatever its format.

#' Hold what a graph file says
#' @param ids Character vector. What the edges call the nodes.
#' @param from,to Vectors of ids, or integer vectors of positions among them.
#' @param directed Logical vector with a value an edge, or one for all.
#' @param nodes,edges Named lists of attributes. An edge that has no weight of its own has `NA`, and
#'   one whose weight is written as missing has `NaN`.
#' @param naming Character vector. The attributes of `nodes` that may name them, the best first.
#' @param layer Factor with a value an edge, or `NULL`.
#' @param sides Logical vector with a value a node, or `NULL` for one mode.
#' @param usual_weight Number. What an edge without a weight counts for.
#' @param spells,lives Data frames from `new_spells()` for the edges and the nodes, or `NULL`.
#' @param presence List of a `node`'s id and a `layer` for each layer that it is in, or `NULL`.
#' @return List of the arguments.
#' @noRd
graph_tables <- function(ids, from, to, directed, nodes = list(), edges = list(), naming = "label",
                         layer = NULL, sides = NULL, usual_weight = 1, spells = NULL, lives = NULL,
                         presence = NULL) {
  as.list(environment())
}

#' Take the ties out of a graph file
#' @inheritParams refuse_unknown_format
#' @param format String from `graph_format()`.
#' @return List from `new_ties()`.
#' @noRd
graph_file_ties <- function(lines, format, input) {
  input[c("format", "prefers_point")] <- list(format, TRUE)
  graph <- with_positions(do.call(GRAPH_FORMATS[[format]]$reader, list(lines, input)), input)
  named <- name_graph_nodes(graph, input)
  if (!is.null(graph$layer) && is.null(input$columns$layer)) {
    used <- droplevels(graph$layer)
    empty <- setdiff(levels(graph$layer), levels(used))
    if (length(empty) > 0) {
      inform_as("layer", "Left out {.val {empty}} of {input$label}, which {?has/have} no edges.")
    }
    graph$edges$layer <- if (nlevels(used) > 1) used
    if (nlevels(used) > 1) input$columns$layer <- "layer"
  }
  input$usual_weight <- graph$usual_weight
  input <- with_time_request(
    input, rbind(graph$spells, graph$lives), setdiff(names(graph$edges), GEXF_TIMES)
  )
  input$place <- function(row) paste("edge", row)
  ties <- graph_ties(
    cbind(graph$from, graph$to), length(graph$ids), TRUE, named$names, named$attributes,
    graph$edges, input
  )
  ties <- with_directions(ties, graph$directed, input)
  ties <- with_spells(ties, graph$spells, graph$lives, input)
  if (!is.null(graph$presence) && identical(ties$layer_column, "layer")) {
    is_used <- graph$presence$layer %in% ties$layer
    ties$presence <- list(
      node = match(graph$presence$node, graph$ids)[is_used], layer = graph$presence$layer[is_used]
    )
  }
  if (is.null(graph$sides) || isFALSE(input$two_mode)) ties else with_sides(ties, graph$sides)
}

#' Find the ends of the edges among the nodes
#' @param graph List from `graph_tables()`.
#' @inheritParams abort_damaged
#' @return `graph`, whose ends are positions. A node that only an edge names is added.
#' @noRd
with_positions <- function(graph, input) {
  ids <- graph$ids
  if (anyNA(ids) || anyNA(graph$from) || anyNA(graph$to)) {
    abort_damaged("a node has no id, or an edge lacks an end", input)
  }
  if (anyDuplicated(ids)) {
    abort_damaged("two nodes have the id {.val {ids[anyDuplicated(ids)]}}", input)
  }
  if (!is.character(graph$from)) {
    return(graph)
  }
  graph$ids <- union(ids, c(graph$from, graph$to))
  unlisted <- setdiff(graph$ids, ids)
  if (length(unlisted) > 0) {
    inform_as("nodes", "Added {length(unlisted)} node{?s} that only the edges of {input$label} name,
                        such as {.val {unlisted[1]}}.")
    graph$nodes <- lapply(graph$nodes, `[`, seq_along(graph$ids))
  }
  replace(graph, c("from", "to"), lapply(graph[c("from", "to")], match, graph$ids))
}

#' Choose the names of the nodes
#' @inheritParams with_positions
#' @return List of the `names`, and the other `attributes`. A node without a label keeps its id.
#' @noRd
name_graph_nodes <- function(graph, input) {
  attributes <- graph$nodes
  for (key in intersect(graph$naming, names(attributes))) {
    labels <- as_node_names(attributes[[key]], input)
    names <- ifelse(is.na(labels), graph$ids, labels)
    if (!anyDuplicated(names)) {
      others <- attributes[names(attributes) != key]
      return(list(names = names, attributes = check_node_attributes(others, input$call)))
    }
    inform_as("nodes", "The {key} {.val {names[anyDuplicated(names)]}} is given to several nodes of
                        {input$label}, so it cannot name them.")
  }
  list(names = graph$ids, attributes = check_node_attributes(attributes, input$call))
}

#' Say what an edge without a weight counts for, by the program that wrote the file
#' @inheritParams graph_format
#' @return Number. igraph leaves a weight out only where it is missing.
#' @noRd
writer_weight <- function(lines) {
  if (any(grepl("Created by igraph|Creator \"igraph", utils::head(lines, 10)))) NaN else 1
}

#' Hold what a file says that is a matrix
#' @param sizes Two integers: the rows and the columns.
#' @param from,to Integer vectors. The row and the column of each entry.
#' @param weight Vector of their values.
#' @param has_two_modes Flag.
#' @param labels Character vector for the rows and, with two modes, then the columns; or `NULL`.
#' @inheritParams graph_tables
#' @return List from `graph_tables()`.
#' @noRd
matrix_tables <- function(sizes, from, to, weight, directed, has_two_modes, labels = NULL,
                          layer = NULL) {
  ids <- as.character(seq_len(sizes[1]))
  if (has_two_modes) ids <- c(sprintf("row%s", ids), sprintf("column%d", seq_len(sizes[2])))
  graph_tables(
    ids, from, to + has_two_modes * sizes[1], directed,
    if (is.null(labels)) list() else list(label = labels),
    list(weight = weight),
    layer = layer, sides = if (has_two_modes) seq_along(ids) > sizes[1]
  )
}
