# The argument `nodes`, and the order of the nodes.

NODE_COLUMN_NAMES <- c("name", "id", "node", "nodeid", "vertex", "vertexnames", "label")

#' Name and order the nodes, and add those of `nodes`
#' @inheritParams build_network
#' @return List from `new_ties()`, with names.
#' @noRd
settle_nodes <- function(ties, nodes, input) {
  unnamed <- is.null(ties$names)
  if (unnamed) ties$names <- as.character(seq_len(ties$size))
  if (is.null(nodes)) {
    return(if (ties$ordered) ties else arrange_nodes(ties, ties$names[natural_order(ties$names)]))
  }
  listed <- node_table(nodes, ties$names, input$call)
  if (unnamed && length(listed$names) == ties$size && !all(ties$names %in% listed$names)) {
    ties$names <- listed$names
  }
  absent <- setdiff(ties$names, listed$names)
  if (length(absent) > 0) {
    nearest <- nearest_name(absent[1], setdiff(listed$names, ties$names))
    abort_as("nodes", c(
      "{.arg nodes} lacks {length(absent)} node{?s} of {input$label}, such as {.val {absent[1]}}.",
      i = if (!is.null(nearest)) "The nearest there is {.val {nearest}}.",
      i = if (length(listed$names) == 1 && file.exists(listed$names)) {
        "{.arg nodes} takes a table, and not its path: read the file first, as with {.fn read.csv}."
      } else {
        "List every node, spelt as in {input$label}."
      }
    ), input$call)
  }
  ties <- arrange_nodes(ties, if (ties$ordered) union(ties$names, listed$names) else listed$names)
  ties$has_node_list <- TRUE
  rows <- match(ties$names, listed$names)
  ties$vertex_attributes[names(listed$attributes)] <- lapply(listed$attributes, `[`, rows)
  ties
}

#' Put the nodes in a new order
#' @inheritParams build_network
#' @param names Character vector that holds all of the present names, and maybe more.
#' @return List from `new_ties()`.
#' @noRd
arrange_nodes <- function(ties, names) {
  position <- match(ties$names, names)
  ties$from <- position[ties$from]
  ties$to <- position[ties$to]
  if (!is.null(ties[["presence"]])) ties$presence$node <- position[ties$presence$node]
  ties$vertex_attributes <- lapply(ties$vertex_attributes, `[`, match(seq_along(names), position))
  ties$names <- names
  ties$size <- length(names)
  ties
}

#' Split the argument `nodes` into names and attributes
#' @param nodes A vector or a data frame.
#' @param used Character vector. The names in the network.
#' @param call Environment of the function that the user called.
#' @return List of `names` (character) and `attributes` (named list of vectors).
#' @noRd
node_table <- function(nodes, used, call) {
  input <- network_input(call, label = "`nodes`")
  if (is.atomic(nodes) && length(dim(nodes)) < 2) {
    return(list(names = as_unique_names(nodes, input), attributes = list()))
  }
  if (is.matrix(nodes)) nodes <- as.data.frame(nodes, stringsAsFactors = FALSE)
  if (!is.data.frame(nodes) || ncol(nodes) == 0) {
    abort_argument(nodes, "a vector of names or a data frame with a row a node", "nodes", call)
  }
  columns <- as.list(nodes)
  if (.row_names_info(nodes) > 0) columns <- c(columns, list(.row = rownames(nodes)))
  key <- node_name_column(columns, used, input)
  attributes <- columns[setdiff(seq_len(ncol(nodes)), key)]
  list(
    names = as_unique_names(columns[[key]], input),
    attributes = check_node_attributes(attributes, call)
  )
}

#' Find the column of `nodes` that holds the names
#' @param columns Named list of vectors. The row names, if any, come last as `.row`.
#' @inheritParams node_table
#' @param input List from `network_input()`.
#' @return Integer. Of the likely columns, the first that covers the most of `used`.
#' @noRd
node_name_column <- function(columns, used, input) {
  likely <- c(match(NODE_COLUMN_NAMES, name_key(names(columns))), 1L, match(".row", names(columns)))
  likely <- unique(likely[!is.na(likely)])
  covered <- vapply(columns[likely], function(ids) sum(used %in% as_node_names(ids, input)), 0)
  likely[which.max(covered)]
}

#' Make columns fit to be vertex attributes
#' @param attributes Named list of columns.
#' @inheritParams node_table
#' @return Named list of vectors. A column `name` becomes `label`, as igraph reserves the former.
#' @noRd
check_node_attributes <- function(attributes, call) {
  nested <- vapply(attributes, function(column) length(dim(column)) > 1, NA)
  if (any(nested)) {
    abort_as("nodes", c(
      "The column {.val {names(attributes)[nested][1]}} of {.arg nodes} has columns of its own.",
      i = "Give each attribute a plain column."
    ), call)
  }
  labels <- rlang::names2(attributes)
  labels[labels == "name"] <- "label"
  labels[!nzchar(labels)] <- "attribute"
  rlang::set_names(attributes, make.unique(labels))
}

#' Keep one value of an attribute for each node
#' @param values Vector.
#' @param owners Character vector. The node of each value.
#' @param names Character vector of all node names.
#' @param attribute String. Its name.
#' @return Vector with the first value of each node that is not `NA`.
#' @noRd
first_values <- function(values, owners, names, attribute) {
  known <- which(!is.na(values))
  kept <- values[known[match(names, owners[known])]]
  if (!identical(kept[match(owners[known], names)], values[known])) {
    inform_as("attributes", "The vertex attribute {.val {attribute}} differs between layers. Each
                             node keeps its first value.")
  }
  kept
}
