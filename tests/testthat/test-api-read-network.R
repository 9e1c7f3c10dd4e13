lines <- c("from,to,weight", "a,b,2", "b,c,1200")

test_that("the samples hold one network", {
  edges <- expect_silent(read_network(sample_file("letters-edges.csv")))
  matrix <- expect_silent(read_network(sample_file("letters-matrix.csv")))
  expect_true(igraph::identical_graphs(edges, matrix))
  expect_identical(sum(igraph::E(edges)$weight), 1294)
})

test_that("the arguments of count_network() apply", {
  graph <- read_lines(
    c("Calls", "n,p,q,r", "1,a,b,7"),
    from = "q", to = "p", weight = "r", transform = "log2", nodes = c("z", "b", "a")
  )
  expect_edges(graph, "b>a:3")
  expect_identical(node_names(graph), c("z", "b", "a"))
})

test_that("arguments are checked at the door", {
  expect_refusal(read_network(), "argument", "`file` is missing")
  expect_refusal(read_network(c("a", "b")), "argument", "`file` must be a single string")
  expect_refusal(read_lines(lines, fromat = "edges"), "argument", "Did you mean `format`?")
  expect_refusal(read_lines(lines, format = "csv"), "argument", "`format` must be one of")
  expect_refusal(read_lines(lines, header = "yes"), "argument", "TRUE, FALSE or NA")
  expect_refusal(read_lines(lines, decimal = ";"), "argument", "`decimal` must be one of")
  expect_refusal(read_lines(lines, encoding = "runes"), "argument", "iconvlist()")
  expect_refusal(read_lines(lines, sheet = 0), "argument", "`sheet` must be")
  expect_refusal(read_lines(lines, sheet = 1), "argument", "is not a workbook")
})

test_that("errors name the file as it is, its line, and the user's call", {
  path <- file.path(withr::local_tempdir(), "{odd} 100% (copy).csv")
  writeLines(c("Title", "", lines, "# note", "c,a,Inf"), path)
  error <- expect_refusal(read_network(path), "weight", "\"{odd} 100% (copy).csv\" must be")
  expect_match(conditionMessage(error), "line\\s+7")
  expect_identical(error$call[[1]], quote(read_network))
})

test_that("a random network in a random dialect reads back", {
  withr::local_seed(20)
  for (turn in 1:200) {
    counts <- random_named_counts()
    dialect <- random_dialect()
    path <- local_file(dialect_bytes(counts, dialect))
    graph <- suppressMessages(read_network(path))
    expect_network(graph, counts, paste(turn, toString(encodeString(unlist(dialect)))))
  }
})

test_that("a file that is cut short gives a classed error or its first rows", {
  edges <- edges_of(withr::with_seed(1, random_counts(4)))
  edges$weight <- pmin(edges$weight, 9)
  path <- withr::local_tempfile()
  utils::write.csv(edges, path, row.names = FALSE)
  whole <- spell_edges(read_network(path))
  bytes <- file_bytes(path)
  for (size in seq_along(bytes)) {
    graph <- read_or_null(read_network, bytes[seq_len(size)])
    # A row that ends at its last comma has an empty count, which a message reports.
    found <- grep(":NA$", if (!is.null(graph)) spell_edges(graph), value = TRUE, invert = TRUE)
    expect_identical(found, whole[seq_along(found)], label = paste(size, "bytes"))
  }
})

test_that("a matrix or a gzip file that is cut short is refused", {
  matrix <- file_bytes(sample_file("letters-matrix.csv"))
  packed <- gzip_bytes(file_bytes(sample_file("letters-edges.csv")))
  # The last cell of this matrix is on the diagonal, so the two last cuts lose nothing.
  for (bytes in list(utils::head(matrix, -3), utils::head(packed, -1))) {
    read <- Filter(function(size) {
      !is.null(read_or_null(read_network, bytes[seq_len(size)]))
    }, rev(seq(length(bytes), 1, by = -3)))
    expect_length(read, 0)
  }
})

test_that("a damaged file gives a classed error or a checked graph", {
  withr::local_seed(21)
  for (turn in 1:150) {
    bytes <- damage(dialect_bytes(random_named_counts(), random_dialect()))
    graph <- read_or_null(read_network, bytes)
    weights <- if (!is.null(graph)) igraph::E(graph)$weight
    expect_true(all(is.na(weights) | weights >= 1))
  }
})

test_that("the real networks are read as read.csv() reads them", {
  for (path in list.files(shared_file("data", "networks"), "edges", full.names = TRUE)) {
    edges <- utils::read.csv(path, colClasses = c("character", "character", "numeric"),
      na.strings = ""
    )
    edges <- edges[edges$from != edges$to, ]
    found <- spell_edges(suppressMessages(read_network(path)))
    wanted <- sprintf("%s>%s:%s", edges$from, edges$to, edges$weight)
    expect_identical(sort(found, method = "radix"), sort(wanted, method = "radix"))
  }
  path <- shared_file("data", "paper", "SS2_MixedLPCM_Y.csv")
  counts <- matrix(as.matrix(utils::read.csv(path)), 100, dimnames = list(1:100, 1:100))
  expect_network(read_network(path), counts)
})
