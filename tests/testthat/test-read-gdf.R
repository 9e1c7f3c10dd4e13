test_that("labels name the nodes, and the direction that is assumed is said", {
  graph <- expect_notice(read_case("sections.gdf"), "message_direction", "as undirected")
  expect_edges(graph, c("Ash>Birch:3", "Ash>Cedar:5", "Birch>Cedar:4"))
  expect_identical(igraph::V(graph)$team, c("red", "red", "blue"))
  expect_file(c("edgedef>node1,node2", "a,b", "b,a"), c("a>b:1", "b>a:1"))
})

test_that("fields have either quotation marks, types and defaults", {
  lines <- c(
    "nodedef> name VARCHAR,label VARCHAR, color VARCHAR,age INT default 4",
    "s1,'say \"a\", b','1,2,3',", "s2, \"d'Arc\" ,'4,5,6',2",
    "edgedef>node1,node2,directed BOOLEAN,weight", "s2,s1,true,3"
  )
  graph <- expect_file(lines, "d'Arc>say \"a\", b:3")
  expect_identical(igraph::vertex_attr(graph)[-1], list(color = c("1,2,3", "4,5,6"), age = c(4, 2)))
  expect_refusal(read_lines(c(lines, "s1,s2,true,1,5")), "file", "line 6 has 5 fields")
  expect_refusal(read_lines(lines[1:3]), "file", "one table of edges")
})
