test_that("a random network with awkward names comes back from every format", {
  withr::local_seed(8)
  for (trial in 1:6) {
    names <- sample(UNRULY_NAMES, if (trial == 1) length(UNRULY_NAMES) else 3 + trial)
    named <- random_counts(length(names), names)
    for (format in names(WRITERS)) {
      expect_network(suppressMessages(read_lines(WRITERS[[format]](named))), named, format)
    }
    numbered <- random_counts(3 + trial, as.character(seq_len(3 + trial)))
    for (format in names(NUMBERED_WRITERS)) {
      expect_network(read_lines(NUMBERED_WRITERS[[format]](numbered)), numbered, format)
    }
  }
})

test_that("a graph file may be packed, or saved by Windows", {
  counts <- withr::with_seed(8, random_counts(4, c("007", "a & b", "NA", "Z\u00fcrich")))
  for (format in c("gml", "gexf", "pajek_arcs", "dl_edges")) {
    lines <- WRITERS[[format]](counts)
    expect_network(read_network(local_file(lines, "\r\n", "UTF-16LE")), counts, format)
    expect_network(
      suppressMessages(read_network(local_file(lines, "\r\n", "latin1"))), counts, format
    )
    for (pack in list(gzfile, bzfile, xzfile)) {
      path <- withr::local_tempfile()
      connection <- pack(path, "wb")
      writeBin(file_bytes(local_file(lines)), connection)
      close(connection)
      expect_network(read_network(path), counts, format)
      expect_refusal(read_lines(utils::head(file_bytes(path), -12)), "file", "unpacked")
    }
  }
})

test_that("a damaged graph file gives a classed error or a graph", {
  withr::local_seed(9)
  counts <- random_counts(4, c("007", "a & b", "NA", "Z\u00fcrich"))
  for (write in c(WRITERS[names(WRITERS) != "rds"], NUMBERED_WRITERS)) {
    bytes <- file_bytes(local_file(write(counts)))
    for (trial in 1:8) {
      graph <- read_or_null(read_network, damage(bytes))
      expect_true(is.null(graph) || igraph::is_simple(graph))
    }
  }
})

test_that("a file that is cut short is refused, where its format can tell", {
  counts <- withr::with_seed(9, random_counts(6))
  closed <- c("igraph_graphml", "gml", "gexf", "pajek_matrix", "dl_matrix", "dl_embedded")
  for (write in c(WRITERS[closed], NUMBERED_WRITERS[1:2])) {
    bytes <- file_bytes(local_file(write(counts)))
    expect_refusal(read_lines(utils::head(bytes, -14)), "file", "could not be read as")
  }
})

test_that("what a few bytes declare is not believed", {
  expect_refusal(read_lines("*Vertices 2000000000"), "size", "The limit for Pajek is 5,000,000")
  expect_refusal(read_lines(c("dl n=99999999999", "data:")), "size", "declares")
  expect_refusal(read_lines(c("dl n=3000000", "data:", "0 1")), "file", "do not fill")
  banner <- "%%MatrixMarket matrix array real general"
  expect_refusal(read_lines(c(banner, "4000000 4000000", "1")), "file", "entries")
  expect_refusal(read_lines(c("graph [", rep("a [", 1e4))), "file", "nested over 100 deep")
  expect_refusal(read_lines(c("<graphml>", rep("<graph>", 1e4))), "file", "GraphML")
})

test_that("XML may not declare entities, which could name another file", {
  secret <- local_file("Elm")
  lines <- c(
    sprintf("<!DOCTYPE g [<!ENTITY e SYSTEM 'file://%s'>]>", secret),
    "<graphml><graph><node id='a'><data key='name'>&e;</data></node></graph></graphml>"
  )
  expect_refusal(read_lines(lines), "format", "declares XML entities")
})

test_that("undirected edges among directed ones are mutual, in every format", {
  files <- list(
    c("*Vertices 3", "*Arcs", "1 2", "*Edges", "2 3"),
    c(
      "<graphml><graph edgedefault='directed'><node id='1'/><node id='2'/><node id='3'/>",
      "<edge source='1' target='2'/><edge source='2' target='3' directed='false'/>",
      "</graph></graphml>"
    ),
    c(
      "<gexf><graph defaultedgetype='directed'><nodes><node id='1'/><node id='2'/><node id='3'/>",
      "</nodes><edges><edge source='1' target='2'/><edge source='2' target='3' type='mutual'/>",
      "</edges></graph></gexf>"
    ),
    c("Source,Target,Type", "1,2,Directed", "2,3,Undirected")
  )
  for (lines in files) {
    graph <- expect_notice(read_lines(lines), "message_mixed", "read as mutual")
    expect_edges(graph, c("1>2:1", "2>3:1", "3>2:1"))
  }
})

test_that("two modes are recognised alike from every source", {
  cells <- matrix(
    c(4, 7, 0, 0, 0, 2), 3, dimnames = list(c("Alder", "Birch", "Cedar"), c("North", "South"))
  )
  graph <- count_network(cells, two_mode = TRUE)
  written <- function(format) {
    path <- withr::local_tempfile()
    suppressWarnings(write_by_igraph(graph, path, format))
    read_network(path)
  }
  labels <- c("row labels:", "Alder,Birch,Cedar", "col labels:", "North,South")
  sources <- list(
    read_case("two-mode.net"), written("gml"), written("graphml"),
    read_lines(c("dl nr=3, nc=2", labels, "data:", row_lines(cells))),
    read_lines(c("dl nr=3 nc=2 format=edgelist2", labels, "data:", "1 1 4", "2 1 7", "3 2 2")),
    read_lines(serialize(graph, NULL))
  )
  for (source in sources) {
    expect_edges(source, c("Alder>North:4", "Birch>North:7", "Cedar>South:2"))
    expect_identical(node_sides(source), c(FALSE, FALSE, FALSE, TRUE, TRUE))
  }
  wide <- cbind(cells, East = c(1, 0, 0), West = 0)
  frame <- as.data.frame(wide)
  tables <- suppressMessages(list(
    count_network(frame), count_network(data.frame(tree = rownames(wide), frame, row.names = NULL)),
    read_lines(utils::capture.output(utils::write.csv(wide)))
  ))
  for (table in tables) expect_identical(node_sides(table), rep(c(FALSE, TRUE), 3:4))
})

test_that("other markup is refused", {
  for (text in c("<!DOCTYPE html>", "[[1, 2]]", "digraph g {", "<graph label='x'>", "(tlp")) {
    expect_refusal(read_lines(c(text, "a b")), "format", "other markup")
  }
})
