from_a <- function(weight, to = paste0("n", seq_along(weight))) data.frame(from = "a", to, weight)
weights_of <- function(graph) igraph::edge_attr(graph, "weight")
closeness <- c("stranger", "acquaintance", "friend", "confidant")
rated <- function(at, ...) from_a(ordered(closeness[at], closeness), ...)

test_that("amounts and ratings come through every route as they are", {
  for (values in list(c(1e-12, 0.1, 2.5, 1e13 + 0.25, 3e15, 1e-300), c(-2, -1, -0.5, 1, 2, 4))) {
    cells <- matrix(0, 3, 3, dimnames = rep(list(c("a", "b", "c")), 2))
    ends <- cbind(rep(1:3, each = 2), c(2, 3, 1, 3, 1, 2))
    cells[ends] <- values
    edges <- data.frame(from = letters[ends[, 1]], to = letters[ends[, 2]], weight = values)
    forms <- list(cells, Matrix::Matrix(cells, sparse = TRUE), edges, count_network(edges))
    for (x in forms) expect_identical(weights_of(expect_silent(count_network(x))), values)
    text <- sprintf("%.17g", values)
    files <- list(
      c("from,to,weight", paste(edges$from, edges$to, text, sep = ",")),
      c("from;to;weight", paste(edges$from, edges$to, chartr(".", ",", text), sep = ";")),
      c("*Vertices 3", "*Arcs", paste(ends[, 1], ends[, 2], text)),
      c("dl n=3 format=edgelist1", "data:", paste(ends[, 1], ends[, 2], text)),
      c("%%MatrixMarket matrix coordinate real general", "3 3 6", paste(ends[, 1], ends[, 2], text))
    )
    for (lines in files) expect_identical(weights_of(read_lines(lines)), values)
  }
})

test_that("only what arithmetic left off a whole number is snapped", {
  values <- c(0.1 * 3 * 10, -0.1 * 3 * 10, 1 + 1e-9, 1e-17)
  expect_identical(weights_of(count_network(from_a(values))), c(3, -3, 1 + 1e-9, 1e-17))
})

test_that("a minus may be typeset, also in a column without a name", {
  lines <- c("a b \u22122", "b c \u20131.5", "c a \u22121e\u22123")
  expect_identical(weights_of(quietly(read_lines(lines))), c(-2, -1.5, -0.001))
  expect_refusal(read_lines(c("from,to,net", "a,b,2-", "b,c,1-")), "number", "\"2-\" in line 2")
})

test_that("negative codes for no answer do not pass for ratings in silence", {
  coded <- list(c(1:5, -9), c(-5:5, -9, -8), c(-10:10, -99), c(1:30, -1), c(0.5, 20.25, -999))
  for (values in coded) {
    graph <- expect_notice(count_network(from_a(values), two_mode = FALSE), "warning_codes", "NA")
    expect_identical(min(weights_of(graph)), min(values))
  }
  expect_notice(count_network(from_a(c(2, -99))), "warning_codes", "to \"n2\" (row 2)")
  for (values in list(-1:4, -10:10, -9:9, c(-1, 1), c(-10, -9, 3))) {
    expect_silent(count_network(from_a(values), two_mode = FALSE))
  }
})

test_that("ratings of one dyad are never added up", {
  expect_refusal(count_network(from_a(c(1, -1), "b")), "weight", "rated both -1 and 1")
  expect_refusal(count_network(rated(2:3, "b")), "weight", "\"acquaintance\" and \"friend\"")
  both_ways <- data.frame(
    from = c("a", "b", "a", "c"), to = c("b", "a", "c", "a"), weight = c(-1, -1, 2, 2),
    type = "undirected"
  )
  graph <- expect_notice(count_network(both_ways), "message_weight", "2 ratings")
  expect_edges(graph, c("a>b:-1", "a>c:2"))
  by_year <- cbind(from_a(c(1, -1), "b"), year = 1:2)
  expect_edges(count_network(by_year, layer = "year"), c("a>b:1", "a>b:-1"))
})

test_that("an ordered factor counts from no tie, and keeps its labels", {
  graph <- expect_notice(count_network(rated(c(1, 2, 4, NA))), "message_weight", "\"stranger\"")
  expect_edges(graph, c("a>n2:1", "a>n3:3", "a>n4:NA"))
  data <- network_data(graph)
  expect_identical(data$levels, closeness)
  expect_identical(data_among(data, 1:2, data$edges[0, ])$levels, closeness)
  expect_null(network_data(graph, weight = FALSE)$levels)
  expect_null(network_data(graph, transform = "log2")$levels)
  expect_null(network_data(igraph::set_edge_attr(graph, "weight", value = 7))$levels)
  expect_identical(network_data(list(x = rated(2:3), y = graph))$levels, closeness)
  expect_refusal(count_network(list(x = from_a(2:3), y = graph)), "layer", "other levels")
})

test_that("an ordered factor of numbers stands for those numbers", {
  data <- network_data(from_a(ordered(c(-1, 2, 5))))
  expect_identical(data$edges$weight, c(-1, 2, 5))
  expect_null(data$levels)
})

test_that("ratings in words are refused with the remedy, or pointed out", {
  for (text in c("\"friend\" in row 1", "ordered factor", "family = \"ordinal\"")) {
    expect_refusal(count_network(from_a(c("friend", "foe"))), "number", text)
  }
  signs <- data.frame(from = "a", to = c("b", "c"), sign = c("+", "-"))
  expect_notice(count_network(signs), "message_weight", "whatever its \"sign\"")
})

test_that("a column named as an amount or a rating is the weight, unless one is named so", {
  edges <- data.frame(from = "a", to = c("b", "c"), km = c(10, 20), flow = c(0.5, 7))
  graph <- expect_notice(count_network(edges), "message_weight", "Using \"flow\"")
  expect_identical(weights_of(graph), edges$flow)
  expect_identical(weights_of(count_network(cbind(edges, n = 3:4))), c(3, 4))
  survey <- stats::setNames(rated(2:3), c("from", "to", "rating"))
  expect_identical(quietly(network_data(survey))$levels, closeness)
})

test_that("totals are found among small amounts, and not in one huge flow", {
  edges <- data.frame(
    from = rep(c("a", "b", "c"), each = 3),
    to = c("b", "c", "World", "a", "c", "World", "a", "b", "World"),
    weight = c(0.1, 0.2, 0.3, 0.05, 0.15, 0.2, 0.3, 0.4, 0.7)
  )
  graph <- expect_notice(count_network(edges), "message_total", "World")
  expect_identical(node_names(graph), c("a", "b", "c"))
  flows <- matrix(30, 6, 6, dimnames = rep(list(letters[1:6]), 2)) - diag(30, 6)
  flows[cbind(c(1, 1, 6), c(2, 6, 2))] <- 1e9
  flows[cbind(c(3, 6), c(6, 3))] <- 1e3
  expect_identical(node_names(expect_silent(count_network(flows))), letters[1:6])
})

test_that("real amounts and ratings are read as they are", {
  folders <- shared_file("data", c("amounts", "ratings"))
  files <- list.files(folders, "(edges|pairs)[.]csv$", full.names = TRUE)
  expect_length(files, 8)
  for (file in files) {
    table <- utils::read.csv(file)
    ties <- table[table$from != table$to & !table$weight %in% 0, ]
    for (graph in expect_silent(list(read_network(file), count_network(table)))) {
      edges <- igraph::as_data_frame(graph)
      rows <- match(paste(ties$from, ties$to), paste(edges$from, edges$to))
      expect_identical(nrow(edges), nrow(ties))
      expect_identical(edges$weight[rows], as.double(ties$weight))
    }
  }
})
