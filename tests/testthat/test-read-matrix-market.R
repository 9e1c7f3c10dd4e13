test_that("a symmetric matrix has no direction", {
  graph <- read_case("symmetric.mtx")
  expect_false(igraph::is_directed(graph))
  expect_edges(graph, c("1>2:4", "1>3:2", "2>3:7"))
  banner <- "%%MatrixMarket matrix coordinate real symmetric"
  expect_file(c(banner, "2 2 2", "2 1 4.000e+00", "1 2 4"), "1>2:4", FALSE)
  array <- c("%%MatrixMarket matrix array integer symmetric", "3 3", 0, 4, 2, 0, 7, 0)
  expect_file(array, spell_edges(graph), FALSE)
})

test_that("one percent sign makes a header too, however long the file", {
  expect_edges(read_case("one-percent.mtx"), c("1>2:1", "1>4:1", "2>3:1"))
  lines <- c(
    "%MatrixMarket matrix coordinate pattern symmetric", "3001 3001 3000", paste(2:3001, 1)
  )
  expect_file(lines, paste0("1>", 2:3001, ":1"), FALSE)
})

test_that("a matrix that is not square has two modes", {
  lines <- c("%%MatrixMarket matrix coordinate integer general", "1 2 1", "1 2 5")
  expect_identical(node_sides(expect_file(lines, "row1>column2:5")), c(FALSE, TRUE, TRUE))
})

test_that("what holds no counts is refused", {
  lines <- c("%%MatrixMarket matrix coordinate complex general", "2 2 1", "1 2 5 1")
  expect_refusal(read_lines(lines), "format", "no matrix of counts")
})
