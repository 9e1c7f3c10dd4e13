graphml <- function(keys, body) {
  c(
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'",
    "xmlns:y='http://www.yworks.com/xml/graphml'>",
    keys, "<graph edgedefault='directed'>", body, "</graph></graphml>"
  )
}

test_that("weights are found under a key for all, and under a key for each type", {
  expect_edges(read_case("key-for-all.graphml"), TRIANGLE)
  expect_edges(read_case("two-weight-keys.graphml"), TRIANGLE)
})

test_that("defaults fill in, types are kept, and names are decoded once", {
  keys <- c(
    "<key id='d0' for='node' attr.name='hardy' attr.type='boolean'><default>true</default></key>",
    "<key id='d1' for='edge' attr.name='weight' attr.type='int'><default>5</default></key>"
  )
  graph <- expect_file(graphml(keys, c(
    "<node id='AT&amp;T'><data key='d0'>False</data></node><node id='b'/>",
    "<edge source='AT&amp;T' target='b'/>",
    "<edge source='b' target='AT&amp;T'><data key='d1'>2</data></edge>"
  )), c("AT&T>b:5", "b>AT&T:2"))
  expect_identical(igraph::vertex_attr(graph, "hardy"), c(FALSE, TRUE))
})

test_that("nested graphs are flattened, ports ignored and hyperedges refused", {
  body <- c(
    "<node id='a'><port name='north'/></node><node id='b'><graph><node id='b::c'/>",
    "<edge source='b::c' target='a' targetport='north'/></graph></node>",
    "<edge source='a' target='b'/>"
  )
  expect_file(graphml(NULL, body), c("a>b:1", "b::c>a:1"))
  hyperedge <- "<hyperedge><endpoint node='a'/></hyperedge>"
  expect_refusal(read_lines(graphml(NULL, c(body, hyperedge))), "shape", "hyperedges")
})

test_that("the text of a drawing is kept as a label", {
  node <- paste0(
    "<node id='n%d'><data key='g'>",
    "<y:ShapeNode><y:NodeLabel>%s</y:NodeLabel></y:ShapeNode></data></node>"
  )
  graph <- expect_file(graphml(
    "<key id='g' for='node' yfiles.type='nodegraphics'/>",
    c(sprintf(node, 0:1, c("Alder", "Birch")), "<edge source='n0' target='n1'/>")
  ), "n0>n1:1")
  expect_identical(igraph::vertex_attr(graph, "label"), c("Alder", "Birch"))
})

test_that("the encoding that a file declares does not mislead", {
  lines <- c(
    "<?xml version='1.0' encoding='UTF-16'?>",
    graphml(NULL, "<node id='p'/><node id='\u00e9'/><edge source='\u00e9' target='p'/>")
  )
  expect_edges(read_network(local_file(lines, encoding = "UTF-16LE")), "\u00e9>p:1")
})

test_that("a nested graph has its own direction, and names stay as they are written", {
  expect_edges(
    quiet_case("graphml-nested-default.graphml"), c("Ivo>Mae:1", "Mae>Tam:1", "Tam>Mae:1")
  )
  expect_edges(read_case("graphml-long-names.graphml"), "1234567890123456789>1234567890123459999:1")
  expect_edges(read_case("graphml-latin2.graphml"), "\u0141ucja>Mae:1")
})
