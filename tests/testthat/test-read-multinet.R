test_that("actors have their attributes, and layers no direction unless they say so", {
  graph <- expect_size(read_case("layers.mpx"), 4, 5, 5)
  expect_identical(edge_layers(graph), rep(c("tea", "chess"), 2:3))
  expect_identical(igraph::V(graph)$team, c("red", "red", "blue", "blue"))
  expect_false(igraph::is_directed(graph))
})

test_that("a layer has its own direction, attributes and nodes, and holds an edge once", {
  lines <- c(
    "-- invented", "#TYPE multiplex", "#LAYERS", "likes,DIRECTED", "kin,UNDIRECTED",
    "#EDGE ATTRIBUTES", "likes,rank,NUMERIC", "note,STRING", "#VERTICES", "d,kin", "#EDGES",
    "a,b,likes,3,x", "b,a,likes,2,y", "a,c,kin,z", "c,a,kin,z"
  )
  graph <- quietly(read_lines(lines))
  expect_identical(spell_layers(graph), c("likes a>b:3", "likes b>a:2", "kin a>c:1", "kin c>a:1"))
  expect_identical(igraph::E(graph)$note, c("x", "y", "z", "z"))
  absent <- igraph::graph_attr(graph, "mlpcm_layers")$absent
  expect_identical(absent, list(likes = c("d", "c"), kin = "b"))
  expect_refusal(read_lines(c(lines, "a,b")), "file", "line 16 has 2 fields")
  expect_refusal(read_lines(c(lines, "#TIMES")), "file", "unknown section")
})

test_that("edges between layers are not dropped in silence", {
  lines <- c("#TYPE", "multilayer", "#EDGES", "a,x,b,x", "a,y,b,y", "a,x,b,y")
  graph <- expect_notice(read_lines(lines), "warning_layer", "1 edge")
  expect_identical(spell_layers(graph), c("x a>b:1", "y a>b:1"))
})
