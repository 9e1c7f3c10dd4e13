with_weights <- function(weight, from = "a", to = letters[seq_along(weight) + 1]) {
  data.frame(from, to, weight)
}

test_that("repeats are summed before the transform", {
  edges <- with_weights(c(1, 2, 4), to = "b")
  expect_edges(count_network(edges), "a>b:7")
  expect_edges(count_network(edges, transform = "log2"), "a>b:3")
})

test_that("the transforms follow their formulas", {
  volumes <- with_weights(c(0.5, 1, 2.5, 716))
  expect_identical(igraph::E(count_network(volumes, transform = "log2"))$weight, c(1, 1, 2, 9))
  expect_identical(igraph::E(count_network(volumes, transform = "round"))$weight, c(1, 1, 3, 716))
  expect_edges(count_network(with_weights(0.1 * 3 * 10)), "a>b:3")
  small <- with_weights(c(0.2, 3))
  graph <- expect_notice(count_network(small, transform = "round"), "message_transform", "1 small")
  expect_edges(graph, "a>c:3")
})

test_that("the order of the rows does not matter, even to sums of fractions", {
  withr::local_seed(2)
  edges <- data.frame(from = sample(5, 400, TRUE), to = sample(6:8, 400, TRUE), n = 1:400 / 10)
  graph <- count_network(edges, transform = "round")
  for (turn in 1:5) {
    shuffled <- count_network(edges[sample(400), ], transform = "round")
    expect_true(igraph::identical_graphs(shuffled, graph))
  }
})

test_that("zeros are no edges but keep their nodes, and NA is unobserved", {
  graph <- expect_silent(count_network(with_weights(c(0, NA, 2))))
  expect_edges(graph, c("a>c:NA", "a>d:2"))
  expect_identical(node_names(graph), letters[1:4])
  mixed <- with_weights(c(NA, 2), to = "b")
  expect_edges(expect_notice(count_network(mixed), "warning_weight", "both a count"), "a>b:NA")
})

test_that("a network without edges passes, to be judged by whoever fits it", {
  for (x in list(matrix(0, 3, 3), with_weights(1)[0, ], igraph::make_empty_graph(2))) {
    expect_equal(igraph::ecount(count_network(x)), 0)
  }
  expect_identical(node_names(count_network(count_network(matrix(0, 2, 2)))), c("1", "2"))
})

test_that("loops are dropped with a message", {
  looped <- with_weights(c(4, 1), to = c("a", "b"))
  expect_edges(expect_notice(count_network(looped), "message_loops", "of 1 node"), "a>b:1")
})

test_that("weights that cannot be taken are refused, with their dyad and row", {
  for (transform in c("round", "log2")) {
    expect_refusal(
      count_network(with_weights(c(1, -2, -3)), transform = transform), "weight",
      paste0(transform, "\"`, but the one from \"a\" to \"c\" (row 2) is -2")
    )
  }
  expect_refusal(count_network(with_weights(Inf)), "weight", "must be finite")
  expect_refusal(count_network(with_weights(c(1e308, 1e308), to = "b")), "weight", "must be finite")
})

test_that("names stay text in messages", {
  edges <- with_weights(-Inf, from = "{stop('run')}", to = "100% {.b x}")
  expect_refusal(count_network(edges), "weight", "from \"{stop('run')}\" to \"100% {.b x}\"")
})
