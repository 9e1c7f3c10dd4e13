# One network in every form that count_network() takes.

#' Draw a matrix of counts
#' @param size Integer. The number of nodes.
#' @param names Character vector of node names, in natural order.
#' @return Matrix with a zero diagonal. A ring of edges keeps any node from being an isolate.
random_counts <- function(size = 12, names = paste0("n", seq_len(size))) {
  counts <- matrix(rpois(size^2, 3) * rbinom(size^2, 1, 0.4), size, dimnames = list(names, names))
  ring <- cbind(seq_len(size), c(seq_len(size)[-1], 1))
  counts[ring] <- counts[ring] + 1
  diag(counts) <- 0
  counts
}

#' List the cells of a named matrix that are not zero
#' @param counts Matrix with names.
#' @return Data frame `from, to, weight`, sorted by sender and receiver.
edges_of <- function(counts) {
  cells <- which(t(counts != 0 | is.na(counts)), arr.ind = TRUE)[, 2:1, drop = FALSE]
  names <- rownames(counts)
  data.frame(from = names[cells[, 1]], to = names[cells[, 2]], weight = as.double(counts[cells]))
}

#' Give one network in all its forms
#' @param counts Matrix from `random_counts()`.
#' @return Named list of objects that `count_network()` takes without a message. Forms whose
#'   package is not installed are left out.
network_forms <- function(counts = withr::with_seed(1, random_counts())) {
  edges <- edges_of(counts)
  events <- edges[rep(seq_len(nrow(edges)), edges$weight), c("from", "to")]
  factors <- as.data.frame(lapply(events, factor, levels = rownames(counts)))
  vertices <- data.frame(name = rownames(counts))
  graph <- igraph::graph_from_data_frame(edges, vertices = vertices)
  forms <- list(
    matrix = counts,
    columns_reversed = counts[, rev(colnames(counts))],
    table = table(factors),
    xtabs = stats::xtabs(~ from + to, factors),
    edges = edges,
    edges_reversed = edges[rev(seq_len(nrow(edges))), ],
    edges_renamed = data.frame(Count = edges$weight, TARGET = edges$to, Source = edges$from),
    events = events,
    event_factors = factors,
    frame = as.data.frame(counts),
    frame_labelled = data.frame(node = rownames(counts), counts, row.names = NULL),
    igraph = graph,
    multigraph = igraph::graph_from_data_frame(events, vertices = vertices)
  )
  if (requireNamespace("Matrix", quietly = TRUE)) {
    forms$sparse <- Matrix::Matrix(counts, sparse = TRUE)
    forms$triplet <- methods::as(forms$sparse, "TsparseMatrix")
    forms$dense <- Matrix::Matrix(counts, sparse = FALSE)
  }
  if (requireNamespace("network", quietly = TRUE)) {
    forms$network <- network::network(
      counts,
      matrix.type = "adjacency", ignore.eval = FALSE, names.eval = "weight"
    )
  }
  if (requireNamespace("tidygraph", quietly = TRUE)) {
    forms$tidygraph <- tidygraph::as_tbl_graph(graph)
  }
  forms
}

#' Expect a graph to be exactly the network in a named matrix
#' @param graph An igraph graph.
#' @param counts Matrix with names.
#' @param label String. What a failure calls the graph.
#' @return `graph`, invisibly.
expect_network <- function(graph, counts, label = "graph") {
  ends <- igraph::as_edgelist(graph)
  found <- list(
    igraph::vertex_attr(graph, "name"), ends[, 1], ends[, 2], igraph::edge_attr(graph, "weight")
  )
  wanted <- c(list(rownames(counts)), unname(as.list(edges_of(counts))))
  testthat::expect_identical(found, wanted, label = label)
  invisible(graph)
}
