rows <- sprintf("n%d,n%d,%d", 1:1500, 2:1501, 1:1500)

# Lone carriage returns keep a file off the fast path.
expect_same_as_slow_path <- function(lines, eol = "\n") {
  fast <- quietly(read_network(local_file(lines, eol)))
  slow <- quietly(read_network(local_file(lines, "\r")))
  testthat::expect_true(igraph::identical_graphs(fast, slow))
  testthat::expect_gte(igraph::ecount(fast), 1500)
}

test_that("plain long files take the fast path", {
  input <- network_input(NULL)
  for (eol in c("\n", "\r\n")) {
    parts <- split_bulk(file_bytes(local_file(c(rows, "\u00e9,\"a,b\",1"), eol)), input)
    expect_identical(regular_cells(parts$bulk, ",", 3, input)$line, 1001:1501)
  }
  expect_null(split_bulk(file_bytes(local_file(rows, "\r")), input)$bulk)
})

test_that("the fast path agrees with the slow one, whatever comes late in the file", {
  late <- list(
    NULL, "", ",,", "# note", "a , b , 2", "\"a,b\",\" c \",2", "\"a\"\"b\",c\",2", "a,b,2,",
    "a\u00a0b,\u00e9,2", "NA,007,", "from,to,n", "Total,,9"
  )
  for (line in late) expect_same_as_slow_path(c("from,to,n", rows, line))
  expect_same_as_slow_path(c("from,to,n", rows), "\r\n")
  expect_same_as_slow_path(c("% asym positive", gsub(",", " ", rows)))
  expect_same_as_slow_path(c("# note", gsub(",", "\t", rows)))
  expect_same_as_slow_path(c(rep("# note", 1200), "from,to,n", rows))
  unended <- utils::head(file_bytes(local_file(c("from,to,n", rows))), -1)
  expect_identical(spell_edges(read_lines(unended))[1500], "n1500>n1501:1500")
})

test_that("late faults are reported with their line", {
  expect_refusal(read_lines(c("from,to,n", rows, "a,b,x")), "number", "line 1502")
  expect_refusal(read_lines(c("from,to,n", rows, "", "a,b")), "format", "line 1503")
  expect_refusal(read_lines(c("from,to,n", rows, "a,b,1,2")), "format", "line 1502")
})

test_that("long sections of numbers in Pajek and DL are read as their words would be", {
  arcs <- sprintf("%d %d %d", 1:1500, 2:1501, 1:1500)
  partners <- sprintf("%d %d %d", 1:1499, 2:1500, 3:1501)
  matrix <- as.character(withr::with_seed(1, random_counts(70)))
  pajek <- c("% note", "*Vertices 1501", "1 \"a\"")
  files <- list(
    c(pajek, "*Arcs", arcs, "*Edges"), c(pajek, "*Arcs", "", paste0("  ", arcs, ".0 "), "1\t3"),
    c(pajek, "*Arcs :1", arcs, "*Edges :2", arcs, "*Arcs", "1 3 [2]"),
    c(pajek, "*Arcslist", partners), c(pajek, "*Arcs", arcs, "1 3 c Red"),
    c("*Vertices 70", "*Matrix", matrix), c("dl n=70", "data:", matrix),
    c("dl n=1501 format=edgelist1", "data:", arcs, "1 3"),
    c("dl n=1501 format=nodelist1", "data:", partners),
    c("dl n=1501 format=edgelist1 labels embedded", "data:", paste0("0", arcs[1]), arcs[-1])
  )
  for (lines in files) {
    for (eol in c("\n", "\r\n")) expect_same_as_slow_path(lines, eol)
  }
  top <- c("dl n=1501 format=edgelist1", "data:")
  expect_refusal(read_lines(c(top, arcs, "", "1 1502")), "file", "line 1504 has \"1502\"")
  expect_refusal(read_lines(c(pajek, "*Arcs", arcs, "1 3 1.2.3")), "file", "line 1505 has the")
})
