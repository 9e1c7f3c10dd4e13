ends <- data.frame(from = c("a", "b", "a"), to = c("b", "c", "c"))
weighted <- c("a>b:4", "a>c:6", "b>c:5")
unweighted <- c("a>b:1", "a>c:1", "b>c:1")

test_that("the usual names are recognised in any case and order", {
  usual <- list(
    c("FROM", "To", "Weight"), c("source", "target", "COUNT"), c("Sender", "Receiver", "n"),
    c("origin", "destination", "Value"), c("source_id", "target_id", "Freq")
  )
  for (names in usual) {
    edges <- stats::setNames(cbind(ends, 4:6), names)
    expect_edges(expect_silent(count_network(cbind(year = 2020, edges[3:1]))), weighted)
  }
})

test_that("columns can be chosen by name or position", {
  edges <- data.frame(p = 4:6, q = ends$to, r = ends$from, weight = 9)
  expect_edges(count_network(edges, from = "r", to = "Q", weight = "p"), weighted)
  expect_edges(count_network(edges, from = 3, to = 2, weight = 1), weighted)
  expect_edges(count_network(edges, from = 3, to = 2, weight = FALSE), unweighted)
  expect_refusal(count_network(edges, from = "s"), "column", "no such column")
  expect_refusal(count_network(edges, from = 9), "column", "no such column")
  expect_refusal(count_network(edges, from = 2, to = "q"), "column", "must be different columns")
  expect_refusal(count_network(cbind(edges, p = 1), weight = "p"), "column", "several such columns")
})

test_that("a lone numeric column is the weight, and a message says so", {
  edges <- cbind(ends, kind = "call", minutes = 4:6)
  expect_edges(expect_notice(count_network(edges), "message_weight", "\"minutes\""), weighted)
  expect_edges(expect_silent(count_network(cbind(ends, when = Sys.Date()))), unweighted)
})

test_that("an unclear weight is asked for", {
  expect_refusal(count_network(cbind(ends, p = 1, q = 2)), "column", "in \"p\" or \"q\"")
  expect_refusal(count_network(cbind(ends, n = 1, value = 2)), "column", "weight = \"n\"")
  expect_refusal(count_network(cbind(ends, call_id = 1:3)), "column", "weight = FALSE")
  expect_refusal(count_network(cbind(ends, paid = "$5")), "number", "is not a number")
})

test_that("rows that have a time and no count are events, and a message says so", {
  for (edges in list(cbind(ends, year = 2020), cbind(ends, V3 = 1.6e9))) {
    expect_edges(expect_notice(count_network(edges), "message_weight", "holds times"), unweighted)
  }
})

test_that("row numbers are neither an end nor the weight", {
  expect_edges(expect_silent(count_network(cbind(X = 1:3, ends))), unweighted)
  calls <- data.frame(X = 1:3, caller = ends$from, callee = ends$to, n = 4:6)
  graph <- expect_notice(count_network(calls), "message_columns", "\"caller\" as the sender")
  expect_edges(graph, weighted)
})

test_that("unclear ends are asked for", {
  calls <- data.frame(call = 1:3, who = ends$from, whom = ends$to)
  expect_refusal(count_network(calls), "column", "unclear which columns")
  triples <- data.frame(who = ends$from, verb = "likes", whom = ends$to)
  expect_refusal(count_network(triples), "column", "unclear which columns")
  expect_refusal(count_network(cbind(ends, source = "x")), "column", "unclear which columns")
})
