tables <- read_sipri(sample_file("sipri-tables.csv"))
deals <- read_sipri(sample_file("sipri-deals.csv"))

test_that("the paper's network is reproduced cell for cell", {
  path <- shared_file("data", "sipri", "163_Countries_TIV_2024.csv")
  transfers <- expect_notice(read_sipri(path), "warning_footer", "fall short")
  graph <- sipri_network(transfers, ego = "United States")
  reference <- shared_file("reference", "sipri_us_ego_2024.csv")
  expect_network(graph, as.matrix(utils::read.csv(reference, row.names = 1, check.names = FALSE)))
  edges <- igraph::edge_attr(graph)
  expect_equal(
    c(igraph::vcount(graph), igraph::ecount(graph), sum(edges$weight), max(edges$tiv)),
    c(58, 191, 807, 716)
  )
})

test_that("edges run from recipient to supplier, summed over years before the transform", {
  graph <- sipri_network(tables[tables$supplier == "Aldoria", ][1:3, ])
  expect_edges(graph, c("Brevania>Aldoria:11", "Caldera Isles>Aldoria:6"))
  expect_identical(igraph::E(graph)$tiv, c(1460, 45))
  expect_true(igraph::identical_graphs(expect_silent(count_network(graph)), graph))
  reversed <- tables[rev(seq_len(nrow(tables))), ]
  expect_true(igraph::identical_graphs(sipri_network(reversed), sipri_network(tables)))
})

test_that("a recorded 0 has weight 1 under every transform", {
  small <- data.frame(supplier = "a", recipient = c("b", "c"), tiv = c(0, 3))
  for (transform in c("log2", "round", "none")) {
    edges <- igraph::edge_attr(expect_silent(sipri_network(small, transform = transform)))
    expect_identical(c(edges$weight[1], edges$tiv[1]), c(1, 0))
  }
})

test_that("without a transform the TIV is kept, and a recorded 0 is the smallest delivery", {
  small <- data.frame(supplier = "a", recipient = c("b", "c", "d"), tiv = c(0, 0.04, 312.75))
  edges <- igraph::edge_attr(sipri_network(small, transform = "none"))
  expect_identical(edges, list(weight = c(0.04, 0.04, 312.75), tiv = small$tiv))
})

test_that("a deal with nothing delivered makes no edge", {
  graph <- expect_notice(sipri_network(deals), "message_sipri", "1 deal with nothing delivered")
  expect_edges(graph, c(
    "Brevania>Aldoria:6", "Brevania>Estmark:3", "Caldera Isles>Aldoria:3", "Drovia>Estmark:2"
  ))
})

test_that("`years` keeps those years, and warns of deals that span years", {
  expect_identical(sum(igraph::E(expect_silent(sipri_network(tables, years = 2023)))$tiv), 241)
  graph <- expect_notice(sipri_network(deals, years = 2023), "warning_years", "45 of the 62 TIV")
  expect_edges(graph, "Brevania>Estmark:3")
  expect_refusal(sipri_network(tables, years = 1999), "empty", "from 2023 to 2024")
})

test_that("only states are actors unless all are asked for, and unknown parties never are", {
  transfers <- data.frame(
    supplier = c("a", "a", "a", "a", "Unknown supplier(s)"),
    recipient = c("b", "Front*", "League**", "unknown rebel group*", "b"), tiv = 1
  )
  states <- expect_notice(sipri_network(transfers), "message_actors", "Left out 4 transfers")
  expect_identical(node_names(states), c("a", "b"))
  all <- expect_notice(sipri_network(transfers, actors = "all"), "message_actors", "Left out 2")
  expect_identical(node_names(all), c("a", "b", "Front*", "League**"))
  expect_refusal(sipri_network(transfers[-1, ]), "empty", "No deliveries between known states")
})

test_that("`ego` keeps the neighbours, without the ego and the isolates", {
  graph <- sipri_network(tables, ego = "aldoria")
  expect_identical(node_names(graph), c("Brevania", "Caldera Isles", "Drovia", "Estmark"))
  expect_equal(igraph::ecount(graph), 4)
  renamed <- transform(tables, supplier = sub("Estmark", "Turkiye", supplier))
  expect_edges(sipri_network(renamed, ego = "Turkey"), c("Drovia>Brevania:1", "Galdor>Brevania:5"))
  expect_refusal(sipri_network(tables, ego = "Aldorra"), "ego", "Did you mean \"Aldoria\"?")
  expect_refusal(sipri_network(tables, ego = "Fenwick"), "empty", "1 partner here")
})

test_that("arguments are checked at the door", {
  expect_refusal(sipri_network(), "argument", "`transfers` is missing")
  expect_refusal(sipri_network("file.csv"), "argument", "a data frame from `read_sipri()`")
  expect_refusal(sipri_network(tables[-4]), "column", "lacks the column \"tiv\"")
  expect_refusal(sipri_network(tables[-3], years = 2024), "column", "lacks the column \"year\"")
  expect_refusal(sipri_network(transform(tables, tiv = -tiv)), "argument", "Row 1 of `transfers`")
  expect_refusal(sipri_network(tables[0, ]), "empty", "No deliveries")
  expect_refusal(sipri_network(tables, year = 2024), "argument", "Did you mean `years`?")
  expect_refusal(sipri_network(tables, years = "2024"), "argument", "`years` must be whole numbers")
  expect_refusal(sipri_network(tables, ego = NA), "argument", "the name of one country")
  expect_refusal(sipri_network(tables, actors = "rebels"), "argument", "`actors` must be one of")
})

test_that("years are summed into periods that keep their order and gaps", {
  yearly <- data.frame(supplier = "a", recipient = "b", year = c(2000:2005, 2010), tiv = 1:7 / 2)
  periods <- function(...) network_data(sipri_network(yearly, transform = "none", ...))
  data <- expect_silent(periods(by_year = 2))
  expect_identical(data$layers$names, c("2000-2001", "2002-2003", "2004-2005", "2010"))
  expect_identical(data$edges$weight, c(1.5, 3.5, 5.5, 3.5))
  expect_identical(data$layers$times, c(2000, 2002, 2004, 2010))
  data <- periods(by_year = 5, years = 1998:2006)
  expect_identical(data$layers$names, c("1998-2002", "2003-2006"))
  expect_identical(periods(by_year = 1), periods(by_year = TRUE))
  for (wrong in list(0, 2.5, NA, "5", 1:2)) {
    expect_refusal(periods(by_year = wrong), "argument", "a whole number of years")
  }
})
