trees <- c("*Vertices 3", "1 \"Alder\"", "2 \"Birch\"", "3 \"Cedar\"")

test_that("a project gives its network, with partitions and vectors as attributes", {
  graph <- read_case("project.paj")
  expect_edges(graph, TRIANGLE)
  expect_identical(igraph::vertex_attr(graph, "height"), c(1, 2, 2))
  lines <- c("*Network spring", trees, "*Arcs", "1 2", "*Network autumn", trees, "*Arcs", "2 3")
  expect_edges(expect_notice(read_lines(lines), "message_sheet", "autumn"), "Alder>Birch:1")
  expect_file(lines, "Birch>Cedar:1", sheet = "autumn")
  expect_refusal(read_lines(lines, sheet = 3), "argument", "has no network 3")
})

test_that("empty sections, omitted weights and drawing instructions mean what Pajek means", {
  lines <- c("% note", trees, "*Arcs", "2 1 4 c Blue", "2 3", "3 1 c Red w 5", "*Edges")
  expect_file(lines, c("Birch>Alder:4", "Birch>Cedar:1", "Cedar>Alder:1"))
  expect_file(c(trees, "*Arcs", "*Edges", "3 1 2"), "Alder>Cedar:2", FALSE)
  expect_file(
    c(trees, "*Arcslist", "1 2 3", "3 1"), c("Alder>Birch:1", "Alder>Cedar:1", "Cedar>Alder:1")
  )
  expect_file(c(trees, "*edgeslist", "2 1 3"), c("Alder>Birch:1", "Birch>Cedar:1"), FALSE)
})

test_that("nodes may be labelled in part, in any order, and with coded letters", {
  lines <- c("*Vertices 3", "3 \"Z&#252;rich\" 0.1 0.2 ic Red", "1 Alder", "*Arcs", "3 2 4", "1 3")
  graph <- expect_file(lines, c("Alder>Z\u00fcrich:1", "Z\u00fcrich>2:4"))
  expect_identical(igraph::vertex_attr(graph, "y"), c(NA, NA, 0.2))
})

test_that("relations become layers, however they are marked", {
  headings <- c("*Arcs :1 \"shades\"", "*Arcs :2 \"feeds\"")
  for (links in list(
    c(headings[1], "1 2 4", headings[2], "2 3 7"), c(headings, "*Arcs", "2: 2 3 7", "1: 1 2 4")
  )) {
    expect_identical(edge_layers(expect_file(c(trees, links), TRIANGLE[1:2])), c("shades", "feeds"))
  }
})

test_that("a matrix of two modes has a row for each node of the first", {
  graph <- expect_file(
    c("*Vertices 3 1", trees[-1], "*Matrix", "4 2"), c("Alder>Birch:4", "Alder>Cedar:2")
  )
  expect_identical(node_sides(graph), c(FALSE, TRUE, TRUE))
})

test_that("a faulty line is named", {
  expect_refusal(
    read_lines(c(trees, "*Arcs", "1 4")), "file", "line 6 has \"4\" for a node from 1 to 3"
  )
  expect_refusal(read_lines(c(trees, "*Arcs", "1 2 3x")), "file", "line 6 has the weight")
})

test_that("a minus sign is no part of a node's number, and brackets in a label are no times", {
  expect_edges(read_case("pajek-negative-id.net"), c("1>2:3", "2>3:1"))
  lines <- c("*Vertices 2", "1 \"a [1] b\"", "*Arcs", "1 2")
  expect_edges(expect_silent(read_lines(lines)), "a [1] b>2:1")
})
