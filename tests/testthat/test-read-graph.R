test_that("a graph keeps its order, its isolates and its attributes", {
  graph <- igraph::make_graph(c("z", "a", "a", "z"), isolates = "m")
  igraph::V(graph)$floor <- 1:3
  igraph::E(graph)$weight <- c(2, 3)
  igraph::E(graph)$n <- c(8, 9)
  checked <- expect_silent(count_network(graph))
  expect_identical(igraph::vertex_attr(checked), list(name = c("z", "a", "m"), floor = 1:3))
  expect_identical(igraph::edge_attr(checked), list(weight = c(2, 3), n = c(8, 9)))
  expect_edges(count_network(graph, weight = "n"), c("z>a:8", "a>z:9"))
})

test_that("an undirected multigraph stays undirected, with its edges summed", {
  checked <- count_network(igraph::make_graph(c(1, 2, 2, 1, 3, 2), directed = FALSE))
  expect_false(igraph::is_directed(checked))
  expect_edges(checked, c("1>2:2", "2>3:1"))
})

test_that("the missing edges of a statnet network are unobserved, and deleted ones are gone", {
  skip_if_not_installed("network")
  x <- network::network.initialize(4)
  x <- network::add.edges(x, c(1, 2, 3, 4), c(2, 3, 1, 1))
  x <- network::set.edge.attribute(x, "count", c(5, 6, 7, 8))
  x <- network::set.edge.attribute(x, "na", TRUE, e = 3)
  x <- network::set.vertex.attribute(x, "team", c("p", "p", "q", "q"))
  x <- network::delete.edges(x, 1)
  graph <- count_network(x)
  expect_edges(graph, c("2>3:6", "3>1:NA", "4>1:8"))
  expect_identical(igraph::V(graph)$team, c("p", "p", "q", "q"))
  expect_equal(igraph::vcount(count_network(network::network.initialize(3))), 3)
  expect_refusal(count_network(network::network.initialize(3, hyper = TRUE)), "shape", "hypergraph")
})

test_that("an undirected network object that was filled from a matrix keeps its weights", {
  skip_if_not_installed("network")
  counts <- matrix(c(0, 4, 2, 4, 0, 7, 2, 7, 0), 3)
  net <- network::network.initialize(3, directed = FALSE)
  net[, , names.eval = "weight", add.edges = TRUE] <- counts
  expect_edges(count_network(net), c("1>2:4", "1>3:2", "2>3:7"))
})

test_that("statnet's edge list keeps its names, isolates, direction and sides", {
  skip_if_not_installed("network")
  net <- network::network.initialize(4, directed = FALSE)
  network::network.vertex.names(net) <- c("d", "c", "b", "a")
  net <- network::add.edges(
    net, c(1, 2), c(2, 3), names.eval = list("w", "w"), vals.eval = list(4, 7)
  )
  for (output in c("matrix", if (requireNamespace("tibble", quietly = TRUE)) "tibble")) {
    graph <- suppressMessages(count_network(network::as.edgelist(net, "w", output = output)))
    expect_edges(graph, c("d>c:4", "c>b:7"))
    expect_identical(node_names(graph), c("d", "c", "b", "a"))
    expect_false(igraph::is_directed(graph))
  }
  net <- network::network(matrix(c(1, 0, 1, 1, 0, 1), 2), bipartite = 2, directed = FALSE)
  expect_identical(node_sides(count_network(network::as.edgelist(net))), rep(c(FALSE, TRUE), 2:3))
})
