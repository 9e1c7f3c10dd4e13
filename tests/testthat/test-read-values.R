#' Draw a list of contacts: a time, and two people who meet again and again
contacts <- function(ids, rows = 400) {
  pairs <- t(replicate(rows / 5, sort(sample(ids, 2))))[sample(rows / 5, rows, TRUE), ]
  data.frame(t = 20 * sort(sample(0:150, rows, TRUE)), i = pairs[, 1], j = pairs[, 2])
}
table_file <- function(table, header = FALSE, sep = " ", env = parent.frame()) {
  rows <- do.call(paste, c(unname(table), sep = sep))
  local_file(c(if (header) paste(names(table), collapse = sep), rows), env = env)
}
met <- function(table) spell_edges(count_network(data.frame(from = table$i, to = table$j)))

test_that("a list of contacts has its time first", {
  graph <- expect_notice(read_case("contacts-tij.tsv"), "message_weight", "\"V1\" holds times")
  expect_size(graph, 4, 4, 6)
  expect_identical(igraph::V(graph)$group, c("A", "A", "B", "B"))
  expect_size(quiet_case("contacts-tij.tsv", from = 2, to = 3), 4, 4, 6)
  expect_size(quiet_case("contacts-t-header.csv"), 4, 4, 5)
  expect_edges(quiet_case("u-i.csv"), c("1>2:1", "1>3:1", "2>3:1"))
})

test_that("a clock is no node and no weight, wherever it starts and whatever follows the ends", {
  withr::local_seed(1)
  for (ids in list(0:29, 1400:1440, sample(3000, 30), paste0("p", 1:30))) {
    table <- contacts(ids)
    classes <- lapply(table[-1], function(own) match(own, ids) %% 4)
    forms <- list(
      table, table[c(2, 3, 1)], table[rev(seq_len(400)), ], cbind(table, classes),
      cbind(table, lapply(classes, paste0, "B")), transform(table, t = t + 1.4e9)[sample(400), ]
    )
    for (form in forms) expect_edges(quietly(read_network(table_file(form))), met(table))
    named <- cbind(X = 1:400, stats::setNames(table, c("frame", "id1", "id2")))
    expect_edges(quietly(count_network(named)), met(table))
  }
})

test_that("ids and weights are no clock, even if they are sorted", {
  withr::local_seed(2)
  for (trial in 1:20) {
    counts <- random_counts(sample(5:40, 1))
    counts[counts > 0] <- sample(sample(c(3, 40, 5000), 1), sum(counts > 0), TRUE)
    edges <- numbered_edges(counts)
    edges <- edges[order(edges[[sample(3, 1)]]), ]
    expect_edges(quietly(read_network(table_file(edges))), spell_edges(count_network(edges)))
  }
})

test_that("advice works when it is followed", {
  withr::local_seed(3)
  table <- contacts(101:130)
  expect_edges(follow_advice(table_file(table[sample(400), ]), "mlpcm_error_column"), met(table))
  stamped <- transform(table, t = 1.4e9 + 2000 * seq_len(400))
  days <- edge_layers(follow_advice(table_file(stamped), "mlpcm_message_weight"))
  expect_setequal(days, format(.POSIXct(stamped$t, "UTC"), "%F"))
  trade <- test_path("fixtures", "cases", "trade-trailing-comma.csv")
  expect_refusal(read_network(trade), "column", "from = \"reporterISO\", to = \"partnerISO\"")
  graph <- follow_advice(trade, "mlpcm_error_column", from = "reporterISO", to = "partnerISO")
  expect_edges(graph, c("AAA>BBB:1", "BBB>CCC:2", "CCC>AAA:8"))
  gravity <- test_path("fixtures", "cases", "gravity-table.csv")
  expect_size(quietly(read_network(gravity)), 4, 11, 33)
  unnamed <- local_file(sub("flow|trade", "tons", readLines(gravity)))
  expect_size(follow_advice(unnamed, "mlpcm_error_column"), 4, 11, 33)
})

test_that("two modes may each be numbered from 1", {
  for (graph in list(
    quiet_case("ratings-own-ids.csv"), quiet_case("ratings-own-ids.csv", two_mode = TRUE),
    quiet_case("ratings-own-ids.csv", two_mode = TRUE, from = 1, to = 2, weight = 3)
  )) {
    expect_identical(node_sides(expect_size(graph, 8, 8, 24)), rep(c(FALSE, TRUE), c(5, 3)))
  }
  faulty <- data.frame(from = c(1, 2, 3, 1), to = c(4, 5, 6, 2))
  expect_refusal(count_network(faulty, two_mode = TRUE), "two_mode", "within one side")
})

test_that("a long table is no matrix", {
  withr::local_seed(4)
  ratings <- expand.grid(user = 1:12, item = 1:30)[sample(360, 300), ]
  ratings <- cbind(ratings, stars = sample(5, 300, TRUE), when = sample(9e8:1e9, 300))
  total <- sum(ratings$stars)
  for (sep in c("\t", "::")) {
    path <- table_file(ratings, sep = sep)
    expect_size(quietly(read_network(path, two_mode = TRUE)), 42, 300, total)
    expect_size(follow_advice(path, "mlpcm_warning_two_mode"), 42, 300, total)
  }
  expect_refusal(count_network(unname(as.matrix(ratings))), "shape", "from = 1, to = 2")
  ratings$when <- sample(24, 300, TRUE)
  graph <- follow_advice(table_file(ratings), "mlpcm_error_column", two_mode = TRUE)
  expect_size(graph, 42, 300, total)
})

test_that("numbers may name the rows and the columns of two modes", {
  lines <- c("user,1,2,3,4", "7,0,1,0,2", "9,1,0,0,0", "12,0,0,3,1")
  expect_file(lines, c("7>2:1", "7>4:2", "9>1:1", "12>3:3", "12>4:1"), two_mode = TRUE)
})

test_that("a comment may name the columns", {
  expect_file(c("# timestamp,user_a,user_b", "0,7,8", "0,8,9"), c("7>8:1", "8>9:1"))
})
