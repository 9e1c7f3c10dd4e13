test_that("marks, headings, totals, remarks and notes are left out", {
  expect_edges(read_case("x-diagonal.csv"), TRIANGLE)
  expect_edges(
    expect_notice(read_case("totals-and-footer.csv"), "message_total", "\"Total\""), TRIANGLE
  )
  expect_edges(expect_notice(read_case("remarks.csv"), "message_footer", "line 6"), TRIANGLE)
  expect_file(c(
    "Table 3. Moves between woods", "", ",,Moved to,,,", "Code,Wood,Alder,Birch,Cedar,Remarks",
    "1,Alder,n.a.,4,0,", "2,Birch,0,n.a.,7,revised", "3,Cedar,2,0,n.a.,", "",
    "Note: invented, in full"
  ), TRIANGLE)
})

test_that("the names of the rows may be in any column", {
  expect_file(c("Cedar,Wood,Birch,Alder", "0,Alder,4,0", "7,Birch,0,0", "0,Cedar,0,2"), TRIANGLE)
})

test_that("a margin is known by its sums, under any name", {
  counts <- withr::with_seed(4, random_counts(6))
  sent <- rowSums(counts)
  received <- colSums(counts)
  tables <- list(
    cbind(counts, "Out Migration" = sent, "Net Migration" = received - sent),
    rbind(cbind(counts, Leavers = sent), Arrivals = c(received, sum(sent))),
    rbind(Realm = c(sum(sent), received), cbind(Realm = sent, counts)),
    rbind(counts, Insgesamt = received)
  )
  for (table in tables) {
    expect_network(
      expect_notice(count_network(table), "message_total", "Dropped the totals"), counts
    )
    expect_network(
      suppressMessages(read_lines(utils::capture.output(utils::write.csv(table)))), counts
    )
  }
})

test_that("no node of a random matrix is taken for a margin", {
  withr::local_seed(5)
  for (size in rep(3:6, 50)) {
    counts <- random_counts(size)
    expect_equal(igraph::vcount(count_network(counts)), size)
  }
})

test_that("a node that is the sum of the others is dropped, or pointed out", {
  expect_edges(expect_notice(read_case("world-total.csv"), "message_total", "World"), TRIANGLE)
  counts <- withr::with_seed(4, random_counts(8))
  edges <- rbind(
    edges_of(counts), data.frame(from = rownames(counts), to = "0", weight = rowSums(counts))
  )
  graph <- expect_notice(count_network(edges), "warning_total", "looks like the sum")
  expect_equal(igraph::vcount(graph), 9)
  edges <- data.frame(
    from = c("a", "a", "b", "b"), to = c("World", "b", "World", "a"), n = c(2, 9, 3, 8)
  )
  expect_equal(igraph::vcount(expect_silent(count_network(edges))), 3)
})

test_that("totals by any name are dropped together, and one that is off is pointed out", {
  graph <- expect_notice(
    read_case("margins-by-other-names.csv"), "warning_total", "\"Cedar\" is off by 50"
  )
  expect_size(graph, 3, 6, 5670)
  counts <- withr::with_seed(4, 10 * random_counts(6))
  slipped <- cbind(counts, Moved = rowSums(counts) + c(0, 900, 0, 0, 0, 0))
  expect_network(expect_notice(count_network(slipped), "warning_total", "off by 900"), counts)
})

test_that("a matrix of two modes may have remarks, but has no diagonal", {
  graph <- expect_notice(read_case("two-mode-remarks.csv"), "message_columns", "\"Remarks\"")
  expect_identical(node_sides(expect_size(graph, 8, 9, 20)), rep(c(FALSE, TRUE), c(5, 3)))
  expect_refusal(read_case("two-mode-text-cell.csv"), "number", "\"two\" in line 3")
})
