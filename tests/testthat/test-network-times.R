test_that("times are read however they are spelt, with their gaps", {
  gaps <- function(...) as.vector(diff(label_times(c(...))))
  for (labels in list(
    c("9", "10", "13"), c("t9", "t10", "t13"), c("Wave 9", "wave 10", "wave 13"),
    c("1999", "2000", "2003"), c("FY1999", "FY2000", "FY2003"), c("1st", "2nd", "5th"),
    c("2019-12", "2020-01", "2020-04"), c("2019-12", "2020-1", "2020-4"),
    c("12/2019", "1/2020", "4/2020"), c("201912", "202001", "202004"),
    c("Dec 2019", "Jan 2020", "April 2020"), c("Dec-19", "Jan-20", "Apr-20"),
    c("2019-12-01", "2020-01-01", "2020-04-01"), c("2019M12", "2020M01", "2020M04"),
    c("2019-12-31", "2020-01-01", "2020-01-04"), c("31/12/2019", "1/1/2020", "4/1/2020"),
    c("12/31/2019", "1/1/2020", "1/4/2020"), c("31.12.19", "01.01.20", "04.01.20"),
    c("20191231", "20200101", "20200104"), c("31 Dec 2019", "1 Jan 2020", "4 January 2020"),
    c("December 31, 2019", "January 1, 2020", "January 4, 2020"),
    c("31-Dec-19", "01-Jan-20", "04-Jan-20"),
    c("2019-12-31T08:00:00Z", "2020-01-01T08:00:00Z", "2020-01-04T08:00:00Z"),
    c("Feb", "march", "June"), c("Monday", "Tue", "Friday"), c("1997/98", "1998/99", "2001/02")
  )) {
    expect_equal(gaps(labels), c(1, 3), label = toString(labels))
  }
  expect_equal(gaps("2019 Q4", "2020Q1", "Q4 2020"), c(3, 9))
  expect_equal(gaps("2020-W53", "2021-W01", "2021-W04"), c(7, 21))
  expect_equal(gaps("1990-1995", "1995-2000", "2005-2010"), c(5, 10))
  expect_equal(gaps("11:30 am", "12:30 pm", "3:30 pm"), c(1, 3) / 24)
})

test_that("what is not a time, or could be two, has no order", {
  for (labels in list(
    c("advice", "friends"), c("a1", "b2"), c("03/04/2020", "04/03/2020"), c("2020", "later"),
    c("market 1", "decision 2"), c("1", "Inf"), c("marriage", "business")
  )) {
    expect_null(label_times(labels), label = toString(labels))
  }
})

test_that("dated events are cut into periods", {
  dates <- as.Date(c("2019-12-29", "2019-12-30", "2020-01-05", "2020-04-01"))
  cut_up <- function(when, period) {
    events <- data.frame(from = "a", to = "b", when = when)
    edges <- igraph::as_data_frame(quietly(count_network(events, layer = "when", period = period)))
    paste(edges$layer, edges$weight)
  }
  instants <- as.POSIXct(paste(dates, "23:30"), tz = "America/New_York")
  for (when in list(dates, format(dates, "%d/%m/%Y"), instants, 86400 * as.double(dates))) {
    expect_identical(cut_up(when, "year"), c("2019 2", "2020 2"))
    expect_identical(cut_up(when, "quarter"), c("2019 Q4 2", "2020 Q1 1", "2020 Q2 1"))
    expect_identical(cut_up(when, "month"), c("2019-12 2", "2020-01 1", "2020-04 1"))
    expect_identical(cut_up(when, "week"), c("2019-12-23 1", "2019-12-30 2", "2020-03-30 1"))
    expect_identical(cut_up(when, "day"), paste(dates, 1))
  }
  expect_refusal(cut_up(c("01/02/2020", "01/03/2020"), "month"), "layer", "as.Date")
  expect_refusal(cut_up(c("a", "b"), "month"), "layer", "needs dates")
  expect_refusal(count_network(small_counts(), period = "year"), "argument", "layer = \"date\"")
})

test_that("months, weekdays and short years may run across their end", {
  order_of <- function(layer) {
    graph <- quietly(count_network(data.frame(from = "a", to = "b", layer), layer = "layer"))
    igraph::graph_attr(graph, "mlpcm_layers")$names
  }
  for (labels in list(
    c("Nov", "Dec", "Jan", "Feb"), c("Sat", "Sun", "Mon"), c("30 Dec", "31 Dec", "2 Jan"),
    c("13/01/65", "13/01/72", "13/01/04"), c("Jan", "Apr", "Jul", "Oct")
  )) {
    expect_identical(order_of(rev(labels)), labels)
  }
  school_year <- month.abb[c(9:12, 1:8)]
  expect_identical(order_of(factor(school_year, school_year)), school_year)
  expect_identical(order_of(factor(school_year)), month.abb)
  expect_identical(cut_dates(c("13/01/65", "13/01/72"), "year"), c("1965", "1972"))
})
