gexf <- function(attributes, nodes, edges, graph = "defaultedgetype='directed'") {
  c(
    "<gexf xmlns='http://www.gexf.net/1.2draft' xmlns:viz='http://www.gexf.net/1.2draft/viz'>",
    "<meta><creator>A gardener</creator></meta>", sprintf("<graph %s>", graph), attributes,
    "<nodes>", nodes, "</nodes><edges>", edges, "</edges></graph></gexf>"
  )
}
two_trees <- "<node id='0' label='Alder'/><node id='1' label='Birch'/>"

test_that("an edge has the weight 1, and no direction, unless the file says otherwise", {
  expect_edges(read_case("triangle.gexf"), replace(TRIANGLE, 3, "Cedar>Alder:1"))
  expect_file(gexf(NULL, two_trees, "<edge source='1' target='0'/>", ""), "Alder>Birch:1", FALSE)
})

test_that("attributes have their titles, types and defaults, also within a hierarchy", {
  attributes <- c(
    "<attributes class='node'><attribute id='0' title='height' type='float'/>",
    "<attribute id='1' title='hardy' type='boolean'><default>true</default></attribute>",
    "</attributes>"
  )
  nodes <- c(
    "<node id='a' label='Alder'><attvalues><attvalue for='0' value='2.5'/></attvalues>",
    "<viz:size value='9'/><nodes><node id='b' label='Birch'><attvalues>",
    "<attvalue for='1' value='false'/></attvalues></node></nodes></node>"
  )
  graph <- expect_file(gexf(attributes, nodes, "<edge source='b' target='a'/>"), "Birch>Alder:1")
  expect_identical(
    igraph::vertex_attr(graph)[-1], list(hardy = c(TRUE, FALSE), height = c(2.5, NA))
  )
})

test_that("weights that change over time add up, or become layers", {
  lines <- gexf(NULL, two_trees, c(
    "<edge source='0' target='1'><attvalues><attvalue for='weight' value='2' start='2001'/>",
    "<attvalue for='weight' value='5' start='2002'/></attvalues></edge>",
    "<edge source='1' target='0' weight='3' start='2002'/>"
  ))
  expect_file(lines, c("Alder>Birch:7", "Birch>Alder:3"))
  graph <- expect_file(lines, c("Alder>Birch:2", "Alder>Birch:5", "Birch>Alder:3"), layer = "start")
  expect_identical(edge_layers(graph), c("2001", "2002", "2002"))
})

test_that("the weight is the edge's own, a lone count, or else the default", {
  graph <- expect_notice(read_case("gexf-lone-number.gexf"), "message_weight", "\"calls\"")
  expect_edges(graph, c("Ivo>Mae:7", "Mae>Tam:4"))
  expect_edges(read_case("gexf-weight-default.gexf"), c("Ivo>Mae:9", "Mae>Tam:2"))
  lines <- readLines(test_path("fixtures", "cases", "gexf-lone-number.gexf"))
  lines <- sub("\"7\"", "\"7.5\"", lines)
  graph <- expect_notice(read_lines(lines), "message_weight", "each counts as 1")
  expect_edges(graph, c("Ivo>Mae:1", "Mae>Tam:1"))
})

test_that("values stay with their own node, and version 1.0 has other words", {
  expect_identical(igraph::V(read_case("gexf-nested-values.gexf"))$role, c("parent", "child", NA))
  expect_edges(read_case("gexf-version-1-0.gexf"), c("Ivo>Mae:3", "Mae>Ivo:2"))
})
