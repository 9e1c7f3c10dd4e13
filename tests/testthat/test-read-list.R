test_that("a list may hold a table of edges and one of nodes", {
  graph <- expect_size(quiet_case("edges-and-nodes.rds"), 3, 3, 3)
  expect_null(edge_layers(graph))
  expect_identical(igraph::V(graph)$status, c("cook", "cook", "porter"))
  counts <- withr::with_seed(1, random_counts(4))
  people <- data.frame(who = rownames(counts), age = 31:34)
  for (x in list(list(people, edges_of(counts)), list(counts, people))) {
    expect_identical(igraph::V(expect_network(count_network(x), counts))$age, 31:34)
  }
  graph <- count_network(counts, nodes = people)
  expect_true(igraph::identical_graphs(count_network(igraph::as_data_frame(graph, "both")), graph))
})

test_that("the ends may be rows of the table of nodes", {
  nodes <- data.frame(name = c("Ash", "Birch", "Cedar"))
  for (first in 0:1) {
    links <- data.frame(source = first + 0:1, target = first + 1:2)
    both <- list(nodes = nodes, links = links)
    graph <- expect_notice(count_network(both), "message_nodes", paste("nodes, from", first))
    expect_edges(graph, c("Ash>Birch:1", "Birch>Cedar:1"))
  }
})

test_that("two rings are still two layers", {
  ring <- data.frame(who = letters[1:3], whom = letters[c(2, 3, 1)])
  expect_length(unique(edge_layers(quietly(count_network(list(ring, ring[3:1, ]))))), 2)
})
