absent <- function(graph) igraph::graph_attr(graph, "mlpcm_layers")$absent

test_that("times are added up with a message, whose advice keeps them apart", {
  cases <- list(
    "gexf-timed-count.gexf" = c("2001 Ivo>Mae:3", "2002 Ivo>Mae:5", "2002 Mae>Tam:2"),
    "gexf-spells.gexf" = paste(rep(c(2001, 2003), each = 2), c("Ivo>Mae:1", "Mae>Tam:1")),
    "gexf-lifetimes.gexf" = c("2001 Ivo>Mae:1", "2002 Ivo>Mae:1", "2002 Mae>Tam:1"),
    "pajek-times.net" = c("1 Ivo>Mae:3", "2 Ivo>Mae:2", "2 Mae>Tam:1", "3 Mae>Tam:1"),
    "gephi-dynamic-weight.csv" = c("2021 Ash>Birch:5", "2021 Birch>Cedar:2", "2022 Ash>Birch:3")
  )
  for (name in names(cases)) {
    graph <- follow_advice(test_path("fixtures", "cases", name), "mlpcm_message_layer")
    expect_identical(spell_layers(graph), cases[[name]])
  }
  expect_edges(quiet_case("gexf-timed-count.gexf"), c("Ivo>Mae:8", "Mae>Tam:2"))
  expect_edges(quiet_case("pajek-times.net"), c("Ivo>Mae:5", "Mae>Tam:1"))
  expect_size(quiet_case("gephi-dynamic-weight.csv"), 3, 2, 10)
})

test_that("`layer` may call the times as the file does", {
  expect_size(read_case("gexf-timed-count.gexf", layer = "start"), 3, 3, 10)
  expect_size(read_case("gexf-spells.gexf", layer = "timestamp"), 3, 4, 4)
  graph <- expect_size(read_case("gexf-lifetimes.gexf", layer = "start"), 3, 3, 3)
  expect_identical(absent(graph), list("2001" = "Tam", "2002" = character()))
  graph <- read_case("gephi-timeset.csv", layer = "timeset")
  expect_identical(edge_layers(graph), c("2021", "2021", "2022", "2022"))
  expect_identical(absent(read_case("pajek-times.net", layer = "time"))[["1"]], "Tam")
})

test_that("networkDynamic's spells stop short of their ends, and may have values", {
  skip_if_not_installed("network")
  graph <- expect_notice(read_case("spells-networkDynamic.rds"), "message_layer", "added up")
  expect_edges(graph, c("1>2:3", "2>3:1"))
  x <- readRDS(test_path("fixtures", "cases", "spells-networkDynamic.rds"))
  expect_identical(
    spell_layers(count_network(x, layer = "time")), c("0 1>2:1", "1 2>3:1", "2 1>2:1", "5 1>2:1")
  )
  x$mel[[1]]$atl$weight.active <- list(list(4, 6), rbind(0:1, 2:3))
  x$mel[[2]]$atl$weight.active <- list(list(7), rbind(1:2))
  x$val[[3]]$active <- rbind(c(1, Inf))
  graph <- count_network(x, layer = "time")
  expect_identical(spell_layers(graph), c("0 1>2:4", "1 2>3:7", "2 1>2:6"))
  expect_identical(absent(graph)[["0"]], "3")
})

test_that("a spell counts once in each period that it touches, while its nodes live", {
  lines <- c(
    "<gexf><graph defaultedgetype='directed'><nodes><node id='a'/><node id='b'/>",
    "<node id='c' start='2020-03-31'/></nodes><edges><edge source='b' target='c'/>",
    "<edge source='a' target='b' start='2020-01-15' endopen='2020-04-01'/></edges></graph></gexf>"
  )
  graph <- quietly(read_lines(lines, layer = "time", period = "month"))
  expect_identical(
    spell_layers(graph),
    c(paste0("2020-0", 1:3, " a>b:1"), "2020-03 b>c:1", "2020-04 b>c:1")
  )
  expect_refusal(read_lines(sub("04-01", "01-01", lines), layer = "time"), "layer", "ends before")
  expect_refusal(read_lines(sub("04-01", "04-31", lines), layer = "time"), "layer", "is no date")
})

test_that("where only the nodes have times, the edges last as long as they do", {
  lines <- c("*Vertices 3", "1 a [1-3]", "2 b [1-3]", "3 c [3]", "*Arcs", "1 2", "2 3")
  expect_identical(
    spell_layers(read_lines(lines, layer = "time")), c(paste(1:3, "a>b:1"), "3 b>c:1")
  )
  expect_refusal(read_lines(lines[1:4], layer = "end"), "layer", "no layers")
})

test_that("intervals that touch share no time, and Gephi's points are no intervals", {
  lines <- c("Source,Target,Weight", "a,b,\"<[1, 3, 5]; [3, 4, 2]>\"")
  expect_identical(
    spell_layers(read_lines(lines, layer = "time")), paste0(1:4, " a>b:", c(5, 5, 2, 2))
  )
  lines <- c("Source,Target,timeset", "a,b,\"<[1, 3, 7]>\"", "b,a,\"<[1, 7]>\"")
  expect_identical(edge_layers(read_lines(lines, layer = "time")), c("1", "1", "3", "7", "7"))
})
