rows <- c("a,b,2", "b,c,3")
edges <- c("a>b:2", "b>c:3")
counts <- withr::with_seed(5, random_counts(5, c("007", "a", "b c", "NA", "z")))
bare <- `dimnames<-`(counts, list(1:5, 1:5))

test_that("titles above a header are skipped", {
  titles <- list("Calls", c("Calls,,", ",,"), "Saved,2020-01-01", "Details,,Values", "From A to B")
  for (title in titles) {
    expect_edges(expect_silent(read_lines(c(title, "from,to,n", rows))), edges)
    expect_edges(quietly(read_lines(c(title, "caller,callee,n", rows))), edges)
  }
  spaced <- c("Calls from home to work", "from to n", "a b 2", "b c 3")
  expect_edges(expect_notice(read_lines(spaced), "message_title", "line 1"), edges)
})

test_that("a faulty first row is no title, and an edge is no header", {
  expect_refusal(read_lines(c("b,c", rows, "c,a,1")), "format", "2 fields in line 1")
  words <- c("arm,head", "head,tail", "tail,arm")
  expect_edges(read_lines(words), c("arm>head:1", "head>tail:1", "tail>arm:1"))
})

test_that("headers repeated by joining files are dropped", {
  expect_edges(read_lines(c("from,to", "a,b", "from,to", "b,c")), c("a>b:1", "b>c:1"))
})

test_that("whatever R writes is read back", {
  path <- withr::local_tempfile()
  for (write in list(utils::write.csv, utils::write.csv2, utils::write.table)) {
    write(counts, path)
    expect_network(read_network(path), counts)
    write(edges_of(counts), path)
    expect_network(read_network(path), counts)
    write(counts, path, row.names = FALSE)
    expect_network(read_network(path), counts)
    write(unname(counts), path)
    expect_network(read_network(path), bare)
    write(bare, path)
    expect_network(read_network(path), bare)
  }
  utils::write.table(counts, path, col.names = FALSE)
  expect_network(read_network(path), counts)
  utils::write.table(counts, path, row.names = FALSE, col.names = FALSE)
  expect_network(read_network(path), bare)
  expect_network(read_network(path, format = "matrix"), bare)
})

test_that("a matrix may have empty cells, a struck diagonal, totals and a named corner", {
  lines <- c("from/to,a,b,c,Total", "a,-,2,,2", "b,,x,3,3", "c,NA,,-,0", "Total,0,2,3,5")
  expect_edges(quietly(read_lines(lines)), c(edges, "c>a:NA"))
  expect_refusal(read_lines(c(",a,b,c", "a,0,1,-", "b,1,0,1", "c,1,1,0")), "number", "line 2")
})

test_that("`format` settles what a small square is", {
  square <- c("1 2 5", "2 3 6", "3 1 7")
  expect_refusal(read_lines(square), "format", "format = \"matrix\"")
  expect_edges(quietly(read_lines(square, format = "edges")), c("1>2:5", "2>3:6", "3>1:7"))
  expect_edges(read_lines(c("0 2", "1 0"), format = "matrix"), c("1>2:2", "2>1:1"))
  expect_edges(read_lines(c("a 0 2", "b 1 0"), format = "matrix"), c("a>b:2", "b>a:1"))
  expect_refusal(read_lines(c("0 1 1 1 1", "1 0 1 1 1")), "column", "If it is a matrix")
})

test_that("a point is a decimal mark unless semicolons or tabs cast doubt on it", {
  expect_edges(read_lines(c("from,to,n", "a,b,2.000")), "a>b:2")
  lines <- c("from;to;n", "a;b;2.000")
  expect_refusal(read_lines(lines), "number", "\"2.000\" in line 2")
  expect_edges(read_lines(lines, decimal = ","), "a>b:2000")
  expect_edges(read_lines(lines, decimal = "."), "a>b:2")
})

test_that("ids that pandas wrote as decimals are whole", {
  expect_edges(read_lines(c("from,to", "1.0,2", "2.0,1")), c("1>2:1", "2>1:1"))
})

test_that("an empty count is reported, and a disguised one asked for", {
  graph <- expect_notice(read_lines(c("from,to,n", "a,b,")), "message_unobserved", "line 2")
  expect_edges(graph, "a>b:NA")
  expect_refusal(read_lines(c("1 2 weight=3", "2 3 weight=4")), "column", "unclear")
})

test_that("ragged rows and lone headers are refused", {
  expect_refusal(read_lines(c("from,to,n", rows, "c,a")), "format", "2 fields in line 4, but 3")
  expect_refusal(read_lines(c("from,to,n", "a,b,1,5", "b,c,2,5")), "format", "4 fields in line 2")
  expect_refusal(read_lines(c("a b 1", "New York b 1", "b a 2")), "format", "quotation marks")
  expect_refusal(read_lines("from,to,n"), "file", "a header but no rows")
})
