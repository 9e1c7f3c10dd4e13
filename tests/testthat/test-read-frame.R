counts <- withr::with_seed(3, random_counts(4, c("007", "8", "New York", "x-ray")))

test_that("a matrix survives write.csv() and read.csv()", {
  path <- withr::local_tempfile()
  numbered <- withr::with_seed(3, random_counts(3, c("1", "5", "10")))
  for (matrix in list(counts, numbered)) {
    utils::write.csv(matrix, path)
    expect_network(count_network(utils::read.csv(path)), matrix)
    expect_network(count_network(utils::read.csv(path, row.names = 1)), matrix)
  }
})

test_that("a data frame may hold a matrix as its one column, or bare", {
  expect_network(count_network(data.frame(m = I(counts))), counts)
  bare <- counts
  dimnames(bare) <- list(1:4, 1:4)
  expect_network(count_network(as.data.frame(unname(counts))), bare)
  expect_network(count_network(data.frame(unname(counts))), bare)
})

test_that("a small square of numbers is not guessed at", {
  square <- data.frame(p = 1:3, q = c(2, 3, 1), r = 5)
  expect_refusal(count_network(square), "format", "a matrix of 3 nodes or a list of 3 edges")
  expect_edges(count_network(square, from = 1, to = 2, weight = 3), c("1>2:5", "2>3:5", "3>1:5"))
})

test_that("two columns are an edge list, even if one is named like a node", {
  edges <- data.frame(a = c("b", "c", "b"), b = c("c", "b", "d"))
  expect_edges(quietly(count_network(edges)), c("b>c:1", "b>d:1", "c>b:1"))
})

test_that("empty rows and a closing total are dropped, and half-empty rows refused", {
  edges <- data.frame(from = c("a", NA, "b", "Total"), to = c("b", "", "a", ""), n = c(1, NA, 2, 3))
  graph <- expect_notice(count_network(edges), "message_total", "row 4")
  expect_edges(graph, c("a>b:1", "b>a:2"))
  expect_identical(node_names(graph), c("a", "b"))
  edges$to[2] <- "a"
  expect_refusal(count_network(edges), "nodes", "There is no sender in row 2")
  expect_refusal(count_network(edges), "nodes", "If the id is the text \"NA\"")
})

test_that("Gephi's column `Type` sets the direction", {
  edges <- data.frame(Source = c("a", "b"), Target = c("b", "a"), Type = "Undirected")
  expect_edges(count_network(edges), "a>b:2")
  expect_false(igraph::is_directed(count_network(edges)))
  edges$Type[1] <- "Directed"
  expect_edges(suppressMessages(count_network(edges)), c("a>b:2", "b>a:1"))
})

test_that("an edge list needs two columns", {
  expect_refusal(count_network(data.frame(a = 1:3)), "column", "has 1 column")
  expect_refusal(count_network(data.frame()), "column", "has 0 columns")
})
