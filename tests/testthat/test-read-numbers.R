parse <- function(...) parse_numbers(c(...), NA_real_, network_input(NULL))

test_that("the numbers themselves show their convention", {
  expect_identical(parse("1,234", "2.5"), c(1234, 2.5))
  expect_identical(parse("1.234", "2,5"), c(1234, 2.5))
  expect_identical(parse("1.234.567", "1.234"), c(1234567, 1234))
  expect_identical(parse("0,125", "1,250"), c(0.125, 1.25))
  expect_identical(parse("1\u00a0234,5", "1'000", "1\u2019000"), c(1234.5, 1000, 1000))
  expect_identical(parse(" 1e3 ", "'7", "\uff11\uff12", "\u22121", "TRUE"), c(1000, 7, 12, -1, 1))
  expect_identical(parse("NA", "n/a", "", NA), rep(NA_real_, 4))
})

test_that("what is no number, or could be two, is refused with its place", {
  expect_refusal(parse("1", "ca. 5"), "number", "\"ca. 5\" in row 2 of `x` is not a number")
  expect_refusal(parse("0x10"), "number", "is not a number")
  expect_refusal(parse("1,5", "2.5"), "number", "is not a number")
  expect_refusal(parse("7", "1,234"), "number", "in row 2 of `x` could have decimals or thousands")
})

test_that("factors count by their labels, and dates are no counts", {
  edges <- data.frame(from = "a", to = c("b", "c"), n = factor(c(30, 4)))
  expect_edges(count_network(edges), c("a>b:30", "a>c:4"))
  edges$n <- as.Date("2020-01-01")
  expect_refusal(count_network(edges), "weight", "The counts in \"n\" of `x` must be numbers")
})
