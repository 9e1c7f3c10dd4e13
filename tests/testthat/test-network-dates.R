read_dated <- function(name, ...) read_case(sprintf("date-%s.csv", name), layer = "when", ...)

test_that("weeks, days of the year, hours and Unix times fall in their own periods", {
  periods <- function(name, period) edge_layers(suppressMessages(read_dated(name, period = period)))
  expect_identical(periods("iso-week-day", "month"), c("2021-01", "2021-01", "2021-03"))
  expect_identical(periods("ordinal", "month"), c("2021-01", "2021-01", "2022-01"))
  expect_identical(periods("hour-digits", "year"), c("2019", "2020", "2021"))
  expect_identical(periods("iso-week-year", "year"), c("2020", "2020", "2021"))
  expect_identical(periods("unix-milliseconds", "month"), c("2021-03", "2021-04", "2021-05"))
})

test_that("any day comes back from any spelling that R gives it", {
  withr::local_locale(c(LC_TIME = "C"))
  days <- withr::with_seed(1, as.Date("1995-01-01") + sample(11000, 60))
  forms <- c(
    "%F", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y-%j",
    "%G-W%V-%u", "%GW%V%u", "%d%b%Y", "%d-%b-%y", "%A, %B %d, %Y", "%Y%m%d23", "%Y%m%dT235900Z",
    "%a, %d %b %Y 23:59:00 -0700 (PDT)", "%a %b %d 00:10:00 +0000 %Y", "%m/%d/%Y 11:30 PM",
    "%FT23:59:59.999Z"
  )
  for (form in forms) {
    expect_identical(cut_dates(format(days, form), "day"), format(days), label = form)
  }
  expect_identical(cut_dates(format(days, "%G-W%V"), "year"), format(days, "%G"))
  weeks <- format(days - as.integer(format(days, "%u")) + 1)
  expect_identical(cut_dates(format(days, "%G-W%V"), "week"), weeks)
})

test_that("a message says how dates were read, with the first and the last", {
  expect_notice(
    read_dated("iso-week-day"), "message_dates", "days of ISO weeks, from 2021-01-04 to 2021-03-05"
  )
  expect_notice(
    read_dated("unix-milliseconds", period = "month"), "message_dates", "Unix time in milliseconds"
  )
  events <- data.frame(from = "a", to = "b", when = as.Date("2021-01-01") + 0:1)
  expect_silent(count_network(expect_silent(count_network(events, layer = "when"))))
})

test_that("what is not a date in just one way is not cut into periods", {
  expect_refusal(read_dated("two-digit-year", period = "year"), "layer", "or year-month-day")
  expect_refusal(read_dated("no-year", period = "week"), "layer", "\"7 Mar\" has no year")
  expect_refusal(read_dated("week-53", period = "year"), "layer", "\"2018-W53\" is no date")
  for (odd in c("2021-02-30", "2021-366", "2021-13", "2021 x 3", "2021-01-05 25:00")) {
    expect_refusal(cut_dates(c("2021-03-01", odd), "month"), "layer", paste0(odd, "\" is no date"))
  }
  expect_refusal(cut_dates(c("2021 Q1", "2021 Q2"), "month"), "layer", "the times are quarters")
  expect_refusal(cut_dates(c(31220, 117240), "day"), "layer", "plain numbers")
})

test_that("short years and no years are read where that leaves no doubt", {
  days <- as.Date("2021-01-20") + 0:40
  expect_identical(cut_dates(format(days, "%d/%m/%y"), "day"), format(days))
  expect_identical(cut_dates(c("30 Dec", "31 Dec", "2 Jan"), "month"), c("Dec", "Dec", "Jan"))
})

test_that("different times are never one layer", {
  graph <- expect_notice(read_dated("week-53"), "message_dates", "no order")
  expect_length(unique(edge_layers(graph)), 3)
  expect_identical(igraph::E(suppressMessages(read_dated("offsets")))$weight, c(1, 3, 2))
  for (labels in list(c("2020-13", "2020-14", "2021-01"), c("1990-1995", "1990-2000"))) {
    expect_identical(cut_dates(labels), labels)
  }
  for (step in c(3600, 2400, 0.25)) {
    instants <- .POSIXct(1635640200 + step * 0:2, "Europe/Berlin")
    events <- data.frame(from = "a", to = "b", weight = 1:3, when = instants)
    expect_identical(igraph::E(count_network(events, layer = "when"))$weight, c(1, 2, 3))
  }
})

test_that("Stata's periods count from 1960", {
  stata <- function(values, format) structure(values, format.stata = format)
  expect_identical(cut_dates(stata(c(734, 735, 746), "%tm"), "year"), c("2021", "2021", "2022"))
  expect_identical(cut_dates(stata(c(244, 247), "%tq")), c("2021 Q1", "2021 Q4"))
  expect_identical(cut_dates(stata(c(122, 123), "%th")), c("2021-01", "2021-07"))
  expect_identical(cut_dates(stata(c(3172, 3173), "%tw")), c("2021-01-01", "2021-01-08"))
})
