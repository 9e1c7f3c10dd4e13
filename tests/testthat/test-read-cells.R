test_that("ragged lines become a grid that remembers them", {
  cells <- text_cells(c("title", "", " a ,\"b,c\",NA", "007,"), ",", network_input(NULL))
  expect_identical(cells$columns, list(c("title", "a", "007"), c("", "b,c", ""), c("", "NA", "")))
  expect_identical(cells[c("line", "fields")], list(line = c(1L, 3L, 4L), fields = c(1L, 3L, 2L)))
})

test_that("files without rows, or with a runaway line, are refused", {
  expect_refusal(read_lines(c("", " ", ",,", "# note")), "file", "has no rows")
  runaway <- c("from,to", rep("a,b", 2000), strrep("a,", 5000))
  expect_refusal(read_lines(runaway), "format", "5001 fields in line 2002")
})
