counts <- withr::with_seed(8, random_counts(4, c("007", "a & b", "NA", "Z\u00fcrich")))
pajek <- c("*Vertices 3", "1 \"a\"", "2 \"b c\"", "3 \"d\"")

graph_bytes <- function(format) {
  graph <- count_network(counts)
  if (format == "pajek") igraph::V(graph)$id <- node_names(graph)
  path <- withr::local_tempfile()
  ids <- if (format == "gml") list(id = as.double(seq_len(nrow(counts))))
  do.call(igraph::write_graph, c(list(graph, path, format), ids))
  file_bytes(path)
}

test_that("what igraph writes is read back, packed or not", {
  for (format in c("graphml", "gml", "pajek")) {
    expect_network(read_lines(graph_bytes(format)), counts, format)
    expect_network(read_lines(gzip_bytes(graph_bytes(format))), counts, format)
  }
})

test_that("GML is named by its labels, and GraphML by its ids", {
  gml <- c(
    "graph [ directed 1", "node [ id 0 label \"Z&#252;rich\" ] node [ id 1 label \"b\" ]",
    "edge [ source 1 target 0 value 3 ] ]"
  )
  expect_edges(read_lines(gml), "b>Z\u00fcrich:3")
  graphml <- c(
    "<?xml version=\"1.0\" encoding=\"UTF-16\"?>",
    "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\"><graph edgedefault=\"directed\">",
    "<node id=\"p\"/><node id=\"q\"/><edge source=\"q\" target=\"p\"/></graph></graphml>"
  )
  expect_edges(read_network(local_file(graphml, encoding = "UTF-16LE")), "q>p:1")
  mixed <- sub("<edge ", "<edge directed=\"false\" ", graphml)
  expect_refusal(read_lines(mixed), "format", "both directed and undirected")
})

test_that("Pajek's empty sections and omitted weights mean what Pajek means", {
  graph <- read_lines(c("% note", pajek, "*Arcs", "2 1 4", "2 3", "*Edges"))
  expect_true(igraph::is_directed(graph))
  expect_edges(graph, c("b c>a:4", "b c>d:1"))
  mixed <- c(pajek, "*Arcs", "1 2", "*Edges", "2 3")
  expect_refusal(read_lines(mixed), "format", "both directed and undirected")
})

test_that("Matrix Market is not taken for an edge list", {
  skip_if_not_installed("Matrix")
  lines <- c("%%MatrixMarket matrix coordinate integer symmetric", "3 3 1", "2 1 4")
  expect_edges(read_lines(lines), c("1>2:4", "2>1:4"))
})

test_that("a graph file that is cut short or damaged gives a classed error or a graph", {
  withr::local_seed(9)
  for (format in c("graphml", "gml")) {
    bytes <- graph_bytes(format)
    expect_refusal(read_lines(utils::head(bytes, -40)), "file", "could not be read as G")
  }
  for (format in rep(c("graphml", "gml", "pajek"), 20)) {
    graph <- read_or_null(read_network, damage(graph_bytes(format)))
    expect_true(is.null(graph) || igraph::is_simple(graph))
  }
})

test_that("other markup is refused", {
  for (text in c("<!DOCTYPE html>", "{\"nodes\": [1, 2]}", "digraph g {")) {
    expect_refusal(read_lines(c(text, "a b")), "format", "other markup")
  }
})
