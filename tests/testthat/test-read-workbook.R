skip_if_not_installed("readxl")
skip_if_not_installed("openxlsx")

local_workbook <- function(sheets, ..., env = parent.frame()) {
  path <- withr::local_tempfile(fileext = ".xlsx", .local_envir = env)
  openxlsx::write.xlsx(sheets, path, ...)
  path
}
counts <- withr::with_seed(7, random_counts(4, c("007", "100000", "NA", "Z\u00fcrich")))

test_that("edge lists and matrices are read from anywhere on a sheet", {
  expect_network(read_network(local_workbook(edges_of(counts), startRow = 3, startCol = 2)), counts)
  expect_network(read_network(local_workbook(as.data.frame(counts), rowNames = TRUE)), counts)
})

test_that("numbers are spelt in full, and dates are no counts", {
  edges <- data.frame(from = 100000, to = 2, when = as.Date("2020-01-01"))
  expect_edges(expect_silent(read_network(local_workbook(edges))), "100000>2:1")
  edges$n <- 1.234
  expect_edges(read_network(local_workbook(edges)), "100000>2:1.234")
  path <- local_workbook(transform(edges, n = -n), startRow = 4)
  expect_refusal(read_network(path, transform = "round"), "weight", "(row 5) is -1.234")
})

test_that("the sheet is the first table, or the one asked for", {
  path <- local_workbook(list(
    notes = data.frame(note = "none"), calls = edges_of(counts), mail = data.frame(from = 1, to = 2)
  ))
  expect_network(expect_notice(read_network(path), "message_sheet", "sheet \"calls\""), counts)
  expect_edges(expect_silent(read_network(path, sheet = "mail")), "1>2:1")
  expect_edges(read_network(path, sheet = 3), "1>2:1")
  expect_refusal(read_network(path, sheet = "post"), "argument", "has no sheet \"post\"")
  expect_refusal(read_network(path, sheet = 1), "file", "no table of two or more columns")
})

test_that("a workbook that is cut short is refused", {
  bytes <- file_bytes(local_workbook(edges_of(counts)))
  for (size in c(4, 100, length(bytes) - 30)) {
    expect_refusal(read_lines(bytes[seq_len(size)]), "file", "could not be opened as a workbook")
  }
})

test_that("a SIPRI table may be a workbook", {
  path <- sample_file("sipri-table-old.csv")
  grid <- utils::read.csv(path, header = FALSE, colClasses = "character")
  expect_identical(read_sipri(local_workbook(grid, colNames = FALSE)), read_sipri(path))
})
