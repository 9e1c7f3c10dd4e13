ends <- list(c("Birch", "Cedar", "Alder"), c("Alder", "Birch", "Cedar"))

test_that("the words within a name give the direction, whatever the order", {
  for (name in c("destination-first.csv", "to-station-first.csv")) {
    expect_edges(suppressMessages(read_case(name)), TRIANGLE)
  }
  headers <- list(
    c("Country of destination", "Country of origin"), c("endStation", "startStation"),
    c("importer_iso3", "exporter_iso3"), c("Recipient name", "Donor"), c("Host", "Origin country"),
    c("cited_paper", "citing_paper"), c("j", "i")
  )
  for (header in headers) {
    table <- stats::setNames(data.frame(ends, c(4, 7, 2)), c(header, "count"))
    expect_edges(suppressMessages(count_network(table)), TRIANGLE)
  }
})

test_that("a year or a date is neither an end nor a weight", {
  graph <- expect_notice(read_case("year-first.csv"), "message_weight", "\"v\" as the weight")
  expect_edges(graph, c("4>8:4", "8>12:7", "12>4:2"))
  expect_identical(
    unique(edge_layers(suppressMessages(read_case("year-first.csv", layer = "t")))),
    c("2021", "2022")
  )
  for (
    time in list(
      list(Year = 2001:2003), list(when = as.Date("2001-01-01") + 1:3), list(start_time = 1:3)
    )
  ) {
    table <- data.frame(time, seller = ends[[2]], buyer = ends[[1]])
    expect_edges(suppressMessages(count_network(table)), sub(".$", "1", TRIANGLE))
    expect_edges(suppressMessages(count_network(cbind(table, deals = c(4, 7, 2)))), TRIANGLE)
  }
})

test_that("a table of arms transfers is sent to its own function", {
  transfers <- quietly(read_sipri(sample_file("sipri-deals.csv")))
  expect_refusal(mlpcm(transfers), "column", "sipri_network()")
})

test_that("a matrix whose headings say that the rows receive is turned round", {
  lines <- c(
    "Destination,Origin,,", ",Alder,Birch,Cedar", "Alder,0,0,2", "Birch,4,0,0", "Cedar,0,7,0"
  )
  expect_edges(expect_notice(read_lines(lines), "message_columns", "columns send"), TRIANGLE)
  table <- table(to = rep(ends[[1]], c(4, 7, 2)), from = rep(ends[[2]], c(4, 7, 2)))
  expect_edges(suppressMessages(count_network(table)), TRIANGLE)
})
