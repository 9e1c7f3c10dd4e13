deals <- sample_lines("sipri-deals.csv")
deliveries <- sample_lines("sipri-deliveries.csv")
expect_unchanged <- function(lines, original) {
  testthat::expect_identical(read_sipri_lines(lines), read_sipri_lines(original))
}
pad <- function(lines) paste0(lines, strrep(",", 19 - nchar(gsub("[^,]", "", lines))))

test_that("a deal has a year only if it was delivered in one", {
  transfers <- read_sipri_lines(deals)
  expect_identical(transfers$year, c(NA, 2023L, 2024L, 2023L, NA, 2022L))
  expect_identical(transfers$tiv, c(45, 4.8, 7.25, 1.8, 0, 3))
  expect_identical(unlist(transfers[1, 1:2]), c(supplier = "Aldoria", recipient = "Brevania"))
})

test_that("the register of deliveries and the old dump agree", {
  transfers <- read_sipri_lines(deliveries)
  expect_identical(transfers$tiv, c(18, 27, 4.8, 7.25, 0.15))
  expect_identical(transfers$year, c(2021L, 2022L, 2023L, 2024L, 2022L))
  expect_identical(read_sipri(sample_file("sipri-dump.txt")), transfers)
})

test_that("the preamble and the last header may be missing", {
  expect_unchanged(deals[-(1:5)], deals)
  expect_unchanged(sub("Local production", "", deliveries), deliveries)
  expect_unchanged(sub(",Local production", "", deliveries), deliveries)
})

test_that("stray separators shift nothing", {
  for (stray in list(c("patrol boat", "boat, fast, small"), c("Aid", "Aid, 2025, New"))) {
    lines <- sub(stray[1], stray[2], deals)
    expect_unchanged(lines, deals)
    expect_unchanged(pad(lines), deals)
  }
  lines <- sub("Local production", "", sub("APC", "APC, wheeled", deliveries))
  expect_unchanged(lines, deliveries)
  dump <- sample_lines("sipri-dump.txt")
  expect_unchanged(sub("APC", "APC; wheeled", dump), dump)
})

test_that("a record that a line break has split is joined", {
  for (comment in c("Aid\nfor all", "Aid\n", "Aid\nmore\nand, more", "Aid, late\nfor all")) {
    lines <- unlist(strsplit(sub("Aid", comment, deals), "\n"))
    expect_unchanged(lines, deals)
    expect_unchanged(pad(lines), deals)
  }
})

test_that("an empty TIV is no delivery, and a message says so", {
  lines <- sub(",7.25$", ",", deals)
  transfers <- expect_notice(read_sipri_lines(lines), "message_sipri", "line 9")
  expect_identical(transfers$tiv, c(45, 4.8, 1.8, 0, 3))
  for (shifted in list(sub("patrol boat", "a, b", lines), sub("New,,7", "New,a, b,7", lines))) {
    expect_identical(suppressMessages(read_sipri_lines(shifted)), transfers)
    expect_identical(suppressMessages(read_sipri_lines(pad(shifted))), transfers)
  }
})

test_that("a deleted column of parties is asked for, and taken", {
  lines <- c("Recipient,Delivery year,TIV delivery values", "Drovia,2020,3")
  expect_refusal(read_sipri_lines(lines), "sipri", "does not name the supplier")
  expect_identical(read_sipri_lines(lines, supplier = "Galdor")$supplier, "Galdor")
})

test_that("a register without its years says so", {
  lines <- c("Supplier,Recipient,TIV delivery values", "Galdor,Drovia,3")
  transfers <- expect_notice(read_sipri_lines(lines), "message_sipri", "no column for the year")
  expect_identical(transfers$year, NA_integer_)
  expect_unchanged(sub("(s)", "\uff08s\uff09", deals, fixed = TRUE), deals)
})

test_that("records that cannot be aligned are refused with their line", {
  refuse <- function(text, lines) expect_refusal(read_sipri_lines(lines), "sipri", text)
  refuse("row in line 8", sub(",Aid", "", deals))
  refuse("row in line 7", sub("2021; 2022; 2023", "2021,2022,2023", deals))
  refuse("row in line 9", sub("4.8,No", "4,8,No", deliveries))
  refuse("row in line 9", sub("Estmark", "", deliveries))
  refuse("\"soon\" in line 9", sub("2023", "soon", deliveries))
})
