WRITTEN_NAMES <- c(
  AWKWARD_NAMES, "=1+1", "@x", "-2", "+a", "007", "1E5", "SEPT2", "NA", "a,\"b\"", "R&amp;D",
  "two\nlines", "a;b", "'q"
)

written <- function(x, format, ..., env = parent.frame()) {
  write_network(x, withr::local_tempfile(fileext = paste0(".", format), .local_envir = env), ...)
}

# A network's ties, whatever the order of its nodes.
ties_by_name <- function(graph) {
  edges <- igraph::as_data_frame(graph)
  if (!igraph::is_directed(graph)) {
    edges[1:2] <- list(pmin(edges$from, edges$to), pmax(edges$from, edges$to))
  }
  list(
    nodes = sort(igraph::V(graph)$name), directed = igraph::is_directed(graph),
    ties = sort(paste(edges$from, edges$to, edges[["layer"]], sprintf("%a", edges$weight)))
  )
}

expect_reads_back <- function(x, format, ..., network = x) {
  back <- suppressMessages(read_network(written(x, format), ...))
  expect_identical(ties_by_name(back), ties_by_name(network), label = format)
  invisible(back)
}

awkward_network <- function() {
  counts <- plot_counts()
  counts[24, ] <- counts[, 24] <- 0
  counts[1, 2] <- NA
  counts[2, 1] <- 123456789012
  names <- c(WRITTEN_NAMES, letters[20:24])
  nodes <- data.frame(
    name = names, "<a> \"b\"" = rev(names), age = c(NA, 1:23) / 7, is_old = c(NA, 1:23 > 9),
    check.names = FALSE
  )
  count_network(`dimnames<-`(counts, list(names, names)), nodes = nodes)
}

xml_of <- function(file) xml2::xml_ns_strip(xml2::read_xml(file))
field_of <- function(xml, path, name) xml2::xml_attr(xml2::xml_find_all(xml, path), name)

test_that("each format reads back, with isolates, unobserved dyads and any name", {
  network <- awkward_network()
  undirected <- count_network(igraph::add_vertices(igraph::make_ring(5), 1))
  for (format in c("gexf", "graphml", "csv")) {
    back <- expect_reads_back(network, format)
    if (format != "csv") expect_identical(igraph::vertex_attr(back), igraph::vertex_attr(network))
    expect_reads_back(undirected, format)
  }
})

test_that("igraph reads the GraphML of a fit", {
  network <- awkward_network()
  igraph::E(network)$weight <- pmin(igraph::E(network)$weight, 20)
  fit <- plot_fit(network)
  graph <- igraph::read_graph(written(fit, "graphml"), "graphml")
  # igraph 1.3 leaves an ampersand as an entity.
  names <- gsub("&#38;", "&", `Encoding<-`(igraph::V(graph)$name, "UTF-8"), fixed = TRUE)
  expect_identical(names, fit$data$nodes)
  expect_equal(igraph::as_edgelist(graph, FALSE), igraph::as_edgelist(network, FALSE))
  expect_equal(igraph::E(graph)$weight, igraph::E(network)$weight)
  expect_equal(igraph::V(graph)$cluster, augment(fit)$cluster)
  expect_equal(igraph::V(graph)$x1, augment(fit)$x1)
})

test_that("the nodes of GEXF lie and look as on the map", {
  fit <- plot_fit()
  xml <- xml_of(written(fit, "gexf"))
  expect_identical(field_of(xml, "//node", "label"), letters[1:24])
  numbers <- function(path, name) as.double(field_of(xml, paste0("//node/viz:", path), name))
  places <- cbind(numbers("position", "x"), numbers("position", "y"))
  expect_gt(cor(dist(places), dist(latent_positions(fit))), 0.9999)
  channels <- lapply(c("r", "g", "b"), numbers, path = "color")
  expect_identical(do.call(rgb, c(channels, maxColorValue = 255)), PALETTE[cluster_labels(fit)])
  degrees <- igraph::degree(igraph::as.igraph(fit))
  expect_equal(rank(numbers("size", "value")), unname(rank(degrees)))
})

test_that("GEXF and GraphML keep the order, the ids and the types of their schemas", {
  for (fit in structured_fits()[c("rich.drift", "rich.shared", "plain.sides")]) {
    file <- written(fit, "gexf")
    spaces <- as.character(xml2::xml_ns(xml2::read_xml(file)))
    expect_setequal(spaces, c("http://gexf.net/1.3", "http://gexf.net/1.3/viz"))
    xml <- xml_of(file)
    parts <- xml2::xml_name(xml2::xml_children(xml2::xml_find_first(xml, "//graph")))
    expect_identical(rle(parts)$values, c("attributes", "nodes", "edges"))
    for (kind in c("node", "edge")) {
      expect_equal(anyDuplicated(field_of(xml, paste0("//", kind), "id")), 0)
      keys <- field_of(xml, sprintf("//attributes[@class='%s']/attribute", kind), "id")
      expect_true(all(field_of(xml, sprintf("//%s//attvalue", kind), "for") %in% keys))
    }
    types <- c("boolean", "long", "double", "string")
    expect_true(all(field_of(xml, "//attribute", "type") %in% types))

    xml <- xml_of(written(fit, "graphml"))
    expect_identical(rle(xml2::xml_name(xml2::xml_children(xml)))$values, c("key", "graph"))
    expect_match(field_of(xml, "//node | //key", "id"), "^[a-z0-9]+$")
    expect_true(all(field_of(xml, "//data", "key") %in% field_of(xml, "//key", "id")))
    expect_true(all(field_of(xml, "//key", "attr.type") %in% types))
  }
})

test_that("layers and two modes read back, and a drifting fit has its times", {
  for (fit in structured_fits()[1:6]) {
    network <- data_graph(fit$data)
    for (format in c("gexf", "graphml", "csv")) {
      layer <- if (is_layered(fit)) if (format == "gexf") "time" else "layer"
      sides <- has_two_modes(fit)
      back <- expect_reads_back(fit, format, layer = layer, two_mode = sides, network = network)
      expect_equal(sum(igraph::vertex_attr(back, "type")), sum(fit$data$sides))
      if (format == "gexf") expect_identical(back$mlpcm_layers, network$mlpcm_layers)
    }
  }
  fit <- structured_fits()$plain.drift
  xml <- xml_of(written(fit, "gexf"))
  key <- field_of(xml, "//attributes[@mode='dynamic']/attribute[@title='x1']", "id")
  values <- sprintf("//node[@id='n3']//attvalue[@for='%s']", key)
  own <- augment(fit)[augment(fit)$name == "n3", ]
  expect_identical(field_of(xml, values, "timestamp"), c("2001", "2005"))
  expect_identical(as.double(field_of(xml, values, "value")), own$x1)

  relations <- count_network(list(likes = small_counts(8), "<hates>" = small_counts(8, 2)))
  expect_reads_back(relations, "gexf", layer = "kind")
  days <- list("2024-01-30" = small_counts(8), "2024-02-02" = small_counts(8, 2))
  days <- suppressMessages(count_network(days))
  expect_reads_back(days, "gexf", layer = "time")
})

test_that("no cell of a CSV file is a formula, or a name that would become a number", {
  fit <- suppressMessages(plot_fit(awkward_network(), family = "binary"))
  for (table in c("edges", "nodes")) {
    file <- written(fit, "csv", table = table)
    expect_identical(readBin(file, "raw", 3), as.raw(c(0xEF, 0xBB, 0xBF)))
    cells <- utils::read.csv(file, na.strings = character(), encoding = "UTF-8")
    text <- unlist(Filter(is.character, cells))
    expect_false(any(grepl("^[-=+@]", text)))
    expect_true(all(c("\t007", "\t1E5", "\tSEPT2", "\t=1+1") %in% text))
  }
  expect_equal(cells$x1, augment(fit)$x1)
})

test_that("hostile ties are red and dashed, and widths do not depend on the unit", {
  fit <- with_amounts(plot_fit(), hostile = TRUE)
  xml <- xml_of(written(fit, "gexf"))
  weights <- as.double(field_of(xml, "//edge[viz:shape/@value='dashed'][viz:color]", "weight"))
  expect_identical(weights, Filter(function(weight) weight < 0, fit$data$edges$weight))
  widths <- field_of(xml, "//viz:thickness", "value")
  expect_equal(range(as.double(widths)), c(1, 5))
  fit$data$edges$weight <- fit$data$edges$weight / 3e7
  xml <- xml_of(written(fit, "gexf"))
  expect_identical(field_of(xml, "//viz:thickness", "value"), widths)
  expect_identical(as.double(field_of(xml, "//edge", "weight")), fit$data$edges$weight)
})

test_that("an attribute called label does not rename the nodes", {
  network <- count_network(plot_counts(), nodes = data.frame(id = letters[1:24], name = 24:1))
  back <- expect_reads_back(network, "gexf")
  expect_equal(igraph::V(back)$label.1, 24:1)
})

test_that("what cannot be written is refused, and leaves the file alone", {
  counts <- plot_counts()
  file <- withr::local_tempfile(fileext = ".gexf", lines = "old")
  expect_refusal(write_network(counts), "argument", "a path")
  expect_refusal(write_network(counts, "{x}.xlsx"), "argument", "End it in")
  expect_refusal(write_network(counts, file, level = 2), "argument", "no clusters")
  expect_refusal(write_network(counts, file, table = "nodes"), "argument", "is for CSV")
  expect_refusal(write_network(counts, file, levl = 2), "argument", "level")
  expect_refusal(write_network(counts, file.path(file, "a.csv")), "file", "folder that exists")
  rownames(counts)[1] <- colnames(counts)[1] <- "bell\a"
  expect_refusal(write_network(counts, file), "encoding", "control character")
  expect_identical(readLines(file), "old")
})
