#' Find the components of a network, whatever the directions and layers of its ties
#' @param data List from `build_network()`.
#' @return Numeric vector with the component of each node.
#' @noRd
network_components <- function(data) {
  ties <- observed_edges(data$edges)
  graph <- igraph::make_graph(rbind(ties$from, ties$to), length(data$nodes), directed = FALSE)
  igraph::components(graph)$membership
}

#' Name the *strays*: the nodes that are too cut off to tell anything of the clusters
#'
#' They are the isolates, and the components with fewer ties than the root of the largest one's.
#' @inheritParams network_components
#' @return Character vector.
#' @noRd
stray_nodes <- function(data) {
  ties <- observed_edges(data$edges)
  pairs <- list(from = pmin(ties$from, ties$to), to = pmax(ties$from, ties$to))
  components <- network_components(data)
  ends <- pairs$from[!duplicated(dyad_cells(pairs, length(data$nodes)))]
  sizes <- tabulate(components[ends], max(components))
  data$nodes[sizes[components] < sqrt(max(sizes))]
}
