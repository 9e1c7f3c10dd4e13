test_that("RSiena's codes are no counts", {
  graph <- expect_notice(read_case("siena-codes.dat"), "warning_codes", "RSiena's codes")
  expect_size(graph, 6, 8, 8)
  expect_equal(sum(is.na(igraph::E(graph)$weight)), 14)
  cells <- as.matrix(utils::read.table(test_path("fixtures", "cases", "siena-codes.dat")))
  graph <- expect_notice(count_network(cells), "warning_codes", "kept as counts")
  expect_equal(sum(igraph::E(graph)$weight), sum(cells) - sum(diag(cells)))
})

test_that("a code that stands far above the counts is pointed out, and a count is not", {
  edges <- data.frame(from = "a", to = letters[2:5], n = c(2, 99, 3, 99))
  expect_notice(count_network(edges), "warning_codes", "2 counts of 99, and no other above 3")
  expect_silent(count_network(transform(edges, n = c(2, 99, 60, 99))))
  withr::local_seed(1)
  for (rate in rep(c(1, 3, 6), 10)) {
    expect_silent(count_network(matrix(rpois(64, rate), 8) * (1 - diag(8))))
  }
})

test_that("what SPSS declares missing was not observed", {
  skip_if_not_installed("haven")
  edges <- data.frame(from = c("Ivo", "Mae", "Tam"), to = c("Mae", "Tam", "Ivo"))
  for (missing in list(list(na_values = 99), list(na_range = c(90, Inf)))) {
    edges$weight <- do.call(haven::labelled_spss, c(list(c(1, 99, 3), c(refused = 99)), missing))
    expect_edges(count_network(edges), c("Ivo>Mae:1", "Mae>Tam:NA", "Tam>Ivo:3"))
  }
  edges$weight <- haven::labelled(c(1, 8, 3), c(refused = 8))
  expect_notice(count_network(edges), "warning_codes", "8 has the label \"refused\"")
})

test_that("times are not added up in silence", {
  edges <- data.frame(from = "a", to = "b", year = 2020:2021, n = 2:3)
  for (x in list(edges, igraph::graph_from_data_frame(edges))) {
    graph <- expect_notice(count_network(x), "message_layer", "count_network(x, layer = \"year\")")
    expect_edges(graph, "a>b:5")
  }
})
