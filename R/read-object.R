# From any object of R to ties.

#' Check a network on behalf of a user's call
#' @inheritParams count_network
#' @param call Environment of the function that the user called.
#' @return List from `build_network()`.
#' @noRd
network_data <- function(x, nodes = NULL, from = NULL, to = NULL, weight = NULL,
                         transform = "none", layer = NULL, period = NULL, two_mode = NA,
                         call = rlang::caller_env()) {
  transform <- check_choice(transform, TRANSFORMS, call = call)
  columns <- list(from = from, to = to, weight = weight, layer = layer)
  input <- network_input(call, columns, period = period, two_mode = two_mode)
  build_network(object_ties(x, input), nodes, transform, input)
}

#' Take the ties out of any supported object
#' @param x Any object.
#' @param input List from `network_input()`.
#' @return List from `new_ties()`.
#' @noRd
object_ties <- function(x, input) {
  if (inherits(x, "igraph")) {
    igraph_ties(x, input)
  } else if (inherits(x, "network")) {
    statnet_ties(x, input)
  } else if (rlang::is_scalar_integerish(attr(x, "n", exact = TRUE)) && NCOL(x) > 1) {
    statnet_list_ties(x, input)
  } else if (is.data.frame(x)) {
    frame_ties(x, input)
  } else if (inherits(x, "ftable")) {
    matrix_ties(as.table(x), input)
  } else if (holds_layers(x) && !isTRUE(input$is_layer)) {
    list_ties(if (length(dim(x)) == 3) array_layers(x, input) else x, input)
  } else if (is_edge_matrix(x, input)) {
    frame_ties(as.data.frame(x, stringsAsFactors = FALSE), input)
  } else if (is.array(x) || inherits(x, "Matrix")) {
    matrix_ties(x, input)
  } else {
    abort_as("argument", c(
      "{input$label} must be a matrix, a table, a data frame of edges, or an igraph, network or
       tidygraph object, not {describe_value(x)}.",
      i = if (rlang::is_string(x)) "Read a file with {.fn read_network}."
    ), input$call)
  }
}

#' Name the columns of an edge list, or the edge attributes of a graph
#' @inheritParams object_ties
#' @return Character vector, or `NULL`.
#' @noRd
column_names <- function(x) {
  if (inherits(x, "igraph")) igraph::edge_attr_names(x) else if (is.data.frame(x)) names(x)
}

#' Is this a list of networks, or an array of them?
#' @inheritParams object_ties
#' @return Flag.
#' @noRd
holds_layers <- function(x) {
  is_network <- function(part) is.object(part) || is.array(part)
  is_list <- is.list(x) && (!is.object(x) || inherits(x, c("network.list", "by")))
  length(dim(x)) == 3 || (is_list && length(dim(x)) < 2 && any(vapply(x, is_network, NA)))
}
