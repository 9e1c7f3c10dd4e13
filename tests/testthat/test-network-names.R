ring_of <- function(ids) data.frame(from = ids, to = ids[c(seq_along(ids)[-1], 1)])

test_that("1, 5 and 10 are three nodes in natural order, whatever their type", {
  ids <- c(10, 1, 5)
  for (typed in list(ids, as.integer(ids), as.character(ids), factor(as.character(ids)))) {
    expect_edges(count_network(ring_of(typed)), c("1>5:1", "5>10:1", "10>1:1"))
  }
})

test_that("ids stay as they are", {
  expect_identical(node_names(count_network(ring_of(c("NA", "7", "007")))), c("007", "7", "NA"))
  large <- count_network(ring_of(c(1e5, 2^53)))
  expect_identical(node_names(large), c("100000", "9007199254740992"))
  expect_identical(node_names(count_network(ring_of(factor(c(1e5, 2))))), c("2", "100000"))
  mixed <- data.frame(from = c(100000, 2), to = c(2L, 100000L))
  expect_identical(node_names(count_network(mixed)), c("2", "100000"))
  expect_length(node_names(count_network(ring_of(c(0.3, 0.1 + 0.2)))), 2)
})

test_that("the order is natural in every locale", {
  sorted <- c(
    "2", "10", "a", "B", "b", "Dominica", "DR", "n2", "n02x", "n10", "\u00e9a", "\u00c9b"
  )
  shuffled <- withr::with_seed(1, sample(sorted))
  expect_identical(shuffled[natural_order(shuffled)], sorted)
  withr::local_locale(c(LC_COLLATE = "C", LC_CTYPE = "C"))
  expect_identical(shuffled[natural_order(shuffled)], sorted)
})

test_that("one name in two encodings is one node", {
  latin1 <- iconv("\u00e9", "UTF-8", "latin1")
  edges <- data.frame(from = c("\u00e9", "a"), to = c("a", latin1))
  expect_identical(node_names(count_network(edges)), c("a", "\u00e9"))
})

test_that("names that look alike stay apart, with a message", {
  for (twin in c("ash", "Ash ", "Ash.", "\uff21sh")) {
    graph <- expect_notice(count_network(ring_of(c("Ash", twin))), "message_lookalikes", "\"Ash\"")
    expect_length(node_names(graph), 2)
  }
})

test_that("unusable names are refused", {
  named <- function(...) matrix(0, 2, 2, dimnames = list(c(...), NULL))
  expect_refusal(count_network(named("a", "a")), "nodes", "\"a\" is given to several nodes")
  expect_refusal(count_network(named("a", NA)), "nodes", "Node 2 of `x` has no name")
  invalid <- `Encoding<-`("caf\xe9", "UTF-8")
  expect_refusal(count_network(ring_of(c("a", invalid))), "encoding", "\"caf<e9>\"")
  nested <- data.frame(from = I(list(1, 2:3)), to = 1:2)
  expect_refusal(count_network(nested), "nodes", "must be text, numbers or factors")
})

test_that("a round id is found under R's own spelling of it", {
  nodes <- c("7", "100000")
  expect_identical(find_nodes(as.character(c(1e5, 7)), nodes, "nodes", NULL), 2:1)
  expect_identical(
    align_to_nodes(setNames(1:2, c(1e5, 7)), nodes, "a", NULL), c("7" = 2L, "100000" = 1L)
  )
})
