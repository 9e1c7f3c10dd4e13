calls <- data.frame(
  year = c(10, 9, 9, 10, 12), from = c("a", "a", "a", "b", "c"), to = c("b", "b", "b", "c", "a"),
  n = 1:5
)
layered_edges <- function(graph) paste(igraph::E(graph)$layer, spell_edges(graph))
layers_in <- function(graph) network_data(graph)$layers
CALLS <- c("9 a>b:5", "10 a>b:1", "10 b>c:4", "12 c>a:5")

test_that("every form of layers gives one network, which survives a second reading", {
  expected <- count_network(calls, layer = "year")
  expect_identical(layered_edges(expected), CALLS)
  expect_identical(
    layers_in(expected),
    list(names = c("9", "10", "12"), times = c(9, 10, 12), members = rep(list(1:3), 3))
  )
  file <- withr::local_tempfile()
  utils::write.csv(calls, file)
  ends <- lapply(calls[c("from", "to")], factor, letters[1:3])
  cube <- stats::xtabs(calls$n ~ ends$from + ends$to + calls$year)
  forms <- list(
    count_network(calls, layer = 1), read_network(file, layer = "year"), count_network(expected),
    count_network(cube), count_network(unclass(cube)), count_network(rev(asplit(unclass(cube), 3))),
    count_network(igraph::graph_from_data_frame(calls[c(2:4, 1)]), layer = "year"),
    count_network(transform(calls, year = factor(year, c(12, 9, 10, 11))), layer = "year")
  )
  for (form in forms) expect_identical(network_data(form), network_data(expected))
})

test_that("without `layer`, repeated edges add up, whatever the columns are called", {
  named <- stats::setNames(calls, c("layer", "from", "to", "n"))
  for (x in list(named, igraph::graph_from_data_frame(named[c(2:4, 1)]))) {
    expect_edges(suppressMessages(count_network(x)), c("a>b:6", "b>c:4", "c>a:5"))
  }
  expect_identical(
    quick_fit(named, 1, d = 1, layers = "drift")$data$layers$names, c("9", "10", "12")
  )
})

test_that("a node is absent where a list, an array or `nodes` leaves it out", {
  members <- list(1:2, 1:3, c(1L, 3L))
  expect_identical(layers_in(count_network(split(calls[-1], calls$year)))$members, members)
  staff <- data.frame(name = letters[unlist(members)], year = rep(c(9, 10, 12), lengths(members)))
  staff$initial <- toupper(staff$name)
  declared <- count_network(calls, layer = "year", nodes = staff)
  expect_identical(layers_in(declared)$members, members)
  expect_identical(igraph::V(declared)$initial, LETTERS[1:3])
  expect_identical(layers_in(igraph::induced_subgraph(declared, 3:1))$members, members)
  cube <- array(1 - diag(3), c(3, 3, 3))
  cube[3, , 1] <- cube[, 3, 1] <- cube[2, , 3] <- cube[, 2, 3] <- NA
  expect_identical(layers_in(count_network(cube))$members, members)
  expect_false(anyNA(igraph::E(count_network(cube))$weight))
  expect_refusal(
    count_network(calls, layer = "year", nodes = staff[-1, ]), "layer",
    "\"a\" has an edge in the layer \"9\""
  )
  staff$initial[3] <- "Z"
  expect_notice(
    count_network(calls, layer = "year", nodes = staff), "message_attributes", "initial"
  )
})

test_that("only times and ordered factors have an order", {
  calls$year <- c("late", "early", "early", "late", "last")
  expect_null(layers_in(count_network(calls, layer = "year"))$times)
  expect_refusal(lpcm(count_network(calls, layer = "year"), layers = "drift"), "layer", "no order")
  calls$year <- ordered(calls$year, c("early", "late", "last"))
  layers <- layers_in(count_network(calls, layer = "year"))
  expect_identical(layers[1:2], list(names = levels(calls$year), times = c(1, 2, 3)))
  calls$year <- c("2020-1-5", "2020-01-05", "2019-12-31", "2019-12-31", "2019-12-31")
  expect_length(layers_in(quietly(count_network(calls, layer = "year")))$names, 2)
})

test_that("sipri_network() makes a layer a year", {
  transfers <- data.frame(
    supplier = c("A", "A", "A", "B"), recipient = c("B", "B", "C", "C"),
    year = c(2021, 2021, 2023, 2021), tiv = c(3, 4, 0, 15)
  )
  arms <- sipri_network(transfers, by_year = TRUE)
  expect_identical(layered_edges(arms), c("2021 B>A:3", "2021 C>B:4", "2023 C>A:1"))
  expect_identical(igraph::E(arms)$tiv, c(7, 15, 0))
  expect_refusal(sipri_network(transfers, years = 2021, by_year = TRUE), "layer", "only one layer")
  expect_refusal(sipri_network(transfers[-3], by_year = TRUE), "column", "year")
})

test_that("bad layers are refused", {
  refuse <- function(x, text, ...) expect_refusal(count_network(x, ...), "layer", text)
  counts <- small_counts(6)
  refuse(list(a = counts, b = 0 * counts), "\"b\" of `x` has no edges")
  refuse(transform(calls, n = c(1, 1, 1, 1, 0)), "\"12\" of `x` has no edges", layer = "year")
  refuse(list(a = counts), "only one layer")
  refuse(transform(calls, year = 9), "only one layer", layer = "year")
  refuse(
    transform(calls, year = c(9, 9, NA, 10, 10)), "(row 3) has a missing layer", layer = "year"
  )
  refuse(transform(calls, year = c("a", " ", "b", "b", "b")), "missing layer", layer = "year")
  refuse(list(a = counts, counts), "Layer 2")
  refuse(list(unname(counts), unname(counts)[-1, -1]), "cannot be matched")
  refuse(list(igraph::make_ring(6), unname(counts)), "one is directed")
  refuse(list(count_network(calls, layer = "year"), counts), "layers of its own")
  refuse(data.frame(from = "a", to = "b", at = 1:2001), "period = \"month\"", layer = "at")
  signed <- list(a = counts, b = -counts)
  expect_refusal(count_network(signed, transform = "round"), "weight", "in the layer \"b\"")
  expect_refusal(count_network(counts, layer = 1), "argument", "Leave `layer` out")
  expect_refusal(mlpcm(counts, layers = "drift"), "layer", "single network")
  apart <- list(counts, `dimnames<-`(counts, list(letters[1:6], letters[1:6])))
  expect_refusal(mlpcm(apart), "layer", "in two layers")
  expect_refusal(fast_fit(small_layers()), "argument", "layers = \"shared\"")
})

test_that("layers along the first dimension of an array are found there", {
  layers <- counts_of(drifting_network(1, 6, 3, 0, 2))
  cells <- simplify2array(layers)
  turned <- expect_notice(count_network(aperm(cells, c(3, 1, 2))), "message_layer", "first holds")
  expect_edges(turned, spell_edges(count_network(cells)))
})

test_that("a column named layer is not added up in silence", {
  edges <- data.frame(from = "a", to = "b", layer = 1:2)
  for (x in list(edges, igraph::graph_from_data_frame(cbind(edges, weight = 1)))) {
    expect_edges(expect_notice(count_network(x), "message_layer", "added up"), "a>b:2")
  }
})

test_that("a list of layers takes the nodes of each from a table too", {
  layers <- list(x = data.frame(from = "a", to = "b"), y = data.frame(from = "b", to = "a"))
  nodes <- data.frame(name = c("a", "b", "a", "b", "c"), layer = c("x", "x", "y", "y", "y"))
  absent <- igraph::graph_attr(count_network(layers, nodes = nodes), "mlpcm_layers")$absent
  expect_identical(absent, list(x = "c", y = character()))
})
