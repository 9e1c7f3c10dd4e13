test_that("a header is told by words above numbers, and a row by its ids", {
  expect_edges(quietly(read_lines(c("i,j", "1,2", "2,3"))), c("1>2:1", "2>3:1"))
  expect_edges(quietly(read_lines(c("p,q,calls", "a,b,2"))), "a>b:2")
  expect_edges(read_lines(c("a,b", "b,c", "c,d")), c("a>b:1", "b>c:1", "c>d:1"))
  expect_edges(quietly(read_lines(c("a,b,2", "c,d,3"))), c("a>b:2", "c>d:3"))
  expect_refusal(read_lines(c("a,b,two", "b,c,3", "c,a,4")), "number", "\"two\" in line 1")
})

test_that("a first row that could be either is asked about", {
  lines <- c("p,q", "a,b", "b,c")
  expect_refusal(read_lines(lines), "format", "could be a header or a row")
  expect_edges(quietly(read_lines(lines, header = TRUE)), c("a>b:1", "b>c:1"))
  expect_edges(read_lines(lines, header = FALSE), c("a>b:1", "b>c:1", "p>q:1"))
})

test_that("numbers may label a matrix", {
  counts <- withr::with_seed(6, random_counts(4, as.character(0:3)))
  rows <- apply(counts, 1, paste, collapse = ",")
  expect_network(read_lines(c("0,1,2,3", rows)), counts)
  labelled <- paste0(0:3, ",", rows)
  expect_network(read_lines(c(",0,1,2,3", labelled)), counts)
  expect_refusal(read_lines(c("0,0,1,2,3", labelled)), "format", "could be a header or a row")
  expect_network(read_lines(c("0,0,1,2,3", labelled), header = TRUE), counts)
})
