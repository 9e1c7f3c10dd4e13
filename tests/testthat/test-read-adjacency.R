friends <- paste0(
  c(
    "Alder>Birch", "Alder>Cedar", "Alder>Elm", "Birch>Cedar", "Cedar>Alder", "Cedar>Birch",
    "Elm>Alder"
  ), ":1"
)

test_that("adjacency lists and nominations give all their edges", {
  for (name in c("adjacency-list.txt", "nominations.csv")) {
    expect_edges(expect_notice(read_case(name), "message_adjacency", "adjacency list"), friends)
  }
  expect_file(
    c("Alder: Birch, Cedar, Elm", "Birch: Cedar", "Cedar: Alder, Birch", "Elm: Alder"), friends
  )
})

test_that("a random adjacency list of any length comes back whole", {
  withr::local_seed(3)
  for (size in c(8, 60, 1500)) {
    for (names in list(seq_len(size), paste0("pupil", seq_len(size)))) {
      partners <- lapply(seq_len(size), function(own) names[-own][sample(size - 1, sample(0:5, 1))])
      expected <- spell_edges(count_network(data.frame(
        from = rep(names, lengths(partners)), to = unlist(partners)
      ), two_mode = FALSE))
      for (mark in c(" ", ",", "\t")) {
        expect_file(
          unlist(Map(function(...) paste(c(...), collapse = mark), names, partners)), expected
        )
      }
      table <- data.frame(id = names, class = "a", friend = t(sapply(partners, `[`, 1:5)))
      expect_edges(suppressMessages(count_network(table)), expected)
      expect_file(
        utils::capture.output(utils::write.csv(table, row.names = FALSE, na = "")), expected
      )
    }
  }
})

test_that("a node without partners stays, and so do the other columns", {
  table <- data.frame(id = 1:3, age = c(11, 12, 13), friend1 = c(2, 1, 0), friend2 = c(0, 0, NA))
  graph <- suppressMessages(count_network(table))
  expect_edges(graph, c("1>2:1", "2>1:1"))
  expect_identical(igraph::vertex_attr(graph, "age"), c(11, 12, 13))
})

test_that("a list that could be edges is one only if the user says so", {
  lines <- c("1 2 3", "2 3 1", "3 1 2", "4 1 2")
  expect_file(lines, c("1>2:3", "2>3:1", "3>1:2", "4>1:2"))
  expect_equal(igraph::ecount(suppressMessages(read_lines(lines, format = "adjacency"))), 8)
})
