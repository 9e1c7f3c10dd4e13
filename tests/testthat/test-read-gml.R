test_that("an edge without a weight counts once, and a message says so", {
  graph <- expect_notice(read_case("unweighted-edge.gml"), "message_weight", "counts as 1")
  expect_edges(graph, replace(TRIANGLE, 2, "Birch>Cedar:1"))
})

test_that("an edge that igraph left without a weight was not observed", {
  path <- withr::local_tempfile()
  edges <- data.frame(from = c("a", "b"), to = c("b", "c"), weight = c(NA, 3))
  for (format in c("gml", "graphml")) {
    write_by_igraph(count_network(edges), path, format)
    expect_edges(suppressMessages(read_network(path)), c("a>b:NA", "b>c:3"))
  }
})

test_that("labels are decoded once, and drawings and comments are passed over", {
  graph <- expect_file(c(
    "# drawn by hand", "graph [ comment \"a [ trap\"",
    "node [ id 7 label \"Z&uuml;rich &amp;amp; Z&#252;ri\" height 3 graphics [ x 1.5 id 9 ] ]",
    "node [ id 2 ]", "edge [ source 2 target 7 value 3 LabelGraphics [ weight 9 ] ] ]"
  ), "Z\u00fcrich &amp; Z\u00fcri>2:3", directed = FALSE)
  expect_identical(igraph::vertex_attr(graph, "height"), c(3, NA))
})

test_that("labels that repeat do not merge nodes", {
  lines <- c(
    "graph [ directed 1 node [ id 1 label \"a\" ] node [ id 2 label \"a\" ]",
    "edge [ source 2 target 1 ] ]"
  )
  expect_edges(expect_notice(read_lines(lines), "message_nodes", "several nodes"), "2>1:1")
  expect_refusal(read_lines(sub("id 2", "id 1", lines)), "file", "two nodes have the id")
})

test_that("an edge may have a direction of its own", {
  expect_edges(quiet_case("gml-edge-directed.gml"), c("Ivo>Mae:3", "Mae>Tam:4", "Tam>Mae:4"))
  expect_edges(quiet_case("gml-edge-directed-bare.gml"), c("Ivo>Mae:1", "Mae>Tam:1", "Tam>Mae:1"))
})

test_that("a file may be one line, and its ids padded", {
  for (name in c("gml-one-line.gml", "gml-padded-ids.gml")) expect_size(read_case(name), 2, 1, 1)
})
