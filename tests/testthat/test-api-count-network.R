pair <- data.frame(from = c("a", "b"), to = c("b", "a"), weight = c(2, 5))

test_that("every form of a network gives the same graph, without a word", {
  for (seed in 1:3) {
    counts <- withr::with_seed(seed, random_counts(size = 4 * seed))
    forms <- network_forms(counts)
    for (name in names(forms)) {
      graph <- expect_silent(count_network(forms[[name]]))
      expect_network(graph, counts, name)
      expect_true(igraph::identical_graphs(graph, count_network(counts)), label = name)
    }
  }
})

test_that("a checked graph passes through unchanged", {
  nodes <- data.frame(name = c("b", "c", "a"), floor = 1:3)
  graph <- count_network(transform(pair, weight = c(NA, 5)), nodes = nodes)
  expect_true(igraph::identical_graphs(expect_silent(count_network(graph)), graph))
})

test_that("arguments are checked at the door", {
  expect_refusal(count_network(), "argument", "`x` is missing")
  expect_refusal(count_network(list(1)), "argument", "must be a matrix, a table")
  expect_refusal(count_network("edges.csv"), "argument", "read_network")
  expect_refusal(count_network(pair, wieght = "n"), "argument", "Did you mean `weight`?")
  expect_refusal(count_network(pair, transform = "log"), "argument", "`transform` must be one of")
  for (column in list(0, 1.5, NA, TRUE, c("a", "b"), NA_real_, Inf)) {
    expect_refusal(count_network(pair, from = column), "argument", "name or position of one column")
  }
  expect_refusal(count_network(diag(2), weight = "n"), "argument", "`x` is a matrix")
  expect_refusal(count_network(igraph::make_ring(3), to = 2), "argument", "`x` is a graph")
})

test_that("errors are attributed to the user's call", {
  fit <- function(x) data_graph(network_data(x, call = environment()))
  expect_identical(expect_error(fit(matrix(1, 5, 2)))$call[[1]], quote(fit))
  expect_identical(expect_error(count_network(-pair[3]))$call[[1]], quote(count_network))
})

test_that("a missing package is named, with its purpose", {
  expect_refusal(need_package("not.installed", "fly", NULL), "package", "is needed to fly")
})
