# Small files for the tests of the readers.

#' Write a file that lasts until the test ends
#' @param content Character vector of lines, or a raw vector.
#' @param eol String. What ends each line.
#' @param encoding String.
#' @return String. The path.
local_file <- function(content, eol = "\n", encoding = "UTF-8", env = parent.frame()) {
  if (is.character(content)) {
    text <- enc2utf8(paste0(content, eol, collapse = ""))
    content <- iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]
  }
  path <- withr::local_tempfile(.local_envir = env)
  writeBin(content, path)
  path
}

#' Pack bytes as gzip does
#' @param bytes Raw vector.
#' @return Raw vector.
gzip_bytes <- function(bytes) {
  path <- withr::local_tempfile()
  connection <- gzfile(path, "wb")
  writeBin(bytes, connection)
  close(connection)
  file_bytes(path)
}

file_bytes <- function(path) readBin(path, "raw", file.size(path))
sample_file <- function(name) system.file("extdata", name, package = "mlpcm", mustWork = TRUE)
sample_lines <- function(name) readLines(sample_file(name))
quietly <- function(code) suppressMessages(suppressWarnings(code))

read_lines <- function(lines, ...) read_network(local_file(lines), ...)
read_sipri_lines <- function(lines, ...) read_sipri(local_file(lines), ...)

#' Spell the edges of a graph
#' @param graph An igraph graph.
#' @return Character vector such as `"a>b:2"`.
spell_edges <- function(graph) {
  ends <- igraph::as_edgelist(graph)
  sprintf("%s>%s:%s", ends[, 1], ends[, 2], igraph::edge_attr(graph, "weight"))
}

expect_edges <- function(graph, edges) testthat::expect_identical(spell_edges(graph), edges)
node_names <- function(graph) igraph::vertex_attr(graph, "name")

#' Expect one of the package's errors
#' @param code The call.
#' @param kind String. The class after `mlpcm_error_`.
#' @param text String that the message holds, however it is wrapped.
#' @return The condition, invisibly.
expect_refusal <- function(code, kind, text) {
  error <- testthat::expect_error(suppressMessages(code), class = paste0("mlpcm_error_", kind))
  message <- gsub("\\s+", " ", cli::ansi_strip(conditionMessage(error)))
  testthat::expect_match(message, text, fixed = TRUE)
  invisible(error)
}

#' Expect one of the package's messages or warnings
#' @inheritParams expect_refusal
#' @param class String. The class after `mlpcm_`.
#' @return The value of `code`.
expect_notice <- function(code, class, text) {
  notices <- character()
  value <- suppressMessages(withCallingHandlers(code, condition = function(notice) {
    if (inherits(notice, paste0("mlpcm_", class))) {
      notices <<- c(notices, gsub("\\s+", " ", cli::ansi_strip(conditionMessage(notice))))
      rlang::cnd_muffle(notice)
    }
  }))
  testthat::expect_match(paste(notices, collapse = "\n"), text, fixed = TRUE)
  invisible(value)
}

# The network that many small files hold.
TRIANGLE <- c("Alder>Birch:4", "Birch>Cedar:7", "Cedar>Alder:2")

read_case <- function(name, ...) read_network(testthat::test_path("fixtures", "cases", name), ...)

#' Expect the edges of a file, whatever is said while it is read
#' @param lines Character vector.
#' @param edges Character vector, as from `spell_edges()`.
#' @param directed Flag.
#' @param ... For `read_network()`.
#' @return The graph, invisibly.
expect_file <- function(lines, edges, directed = TRUE, ...) {
  graph <- suppressMessages(read_lines(lines, ...))
  testthat::expect_identical(spell_edges(graph), edges, info = paste(lines, collapse = "\n"))
  testthat::expect_identical(igraph::is_directed(graph), directed)
  invisible(graph)
}

edge_layers <- function(graph) igraph::edge_attr(graph, "layer")
node_sides <- function(graph) igraph::vertex_attr(graph, "type")

spell_layers <- function(graph) paste(edge_layers(graph), spell_edges(graph))
quiet_case <- function(name, ...) suppressMessages(read_case(name, ...))

#' Expect the size of a network
#' @param graph An igraph graph.
#' @param nodes,ties,total Numbers. Unobserved dyads are no ties.
#' @return `graph`, invisibly.
expect_size <- function(graph, nodes, ties, total) {
  weights <- stats::na.omit(igraph::edge_attr(graph, "weight"))
  found <- c(igraph::vcount(graph), length(weights), sum(weights))
  testthat::expect_equal(found, c(nodes, ties, total))
  invisible(graph)
}

#' Run the first call that a question or a notice advises
#' @param file String. A path.
#' @param class String. The class of that condition.
#' @param ... For `read_network()`.
#' @return An igraph graph.
follow_advice <- function(file, class, ...) {
  condition <- rlang::catch_cnd(
    withCallingHandlers(read_network(file, ...), mlpcm_message = function(notice) {
      if (!inherits(notice, class)) rlang::cnd_muffle(notice)
    }),
    class
  )
  text <- gsub("\\s+", " ", cli::ansi_strip(conditionMessage(condition)))
  quietly(eval(str2lang(regmatches(text, regexpr("read_network[(]file[^`]*", text)))))
}

#' Give each of some dates an edge of its own, and find its layer
#' @param when Vector.
#' @param period String or `NULL`.
#' @return Character vector.
cut_dates <- function(when, period = NULL) {
  events <- data.frame(from = seq_along(when), to = 0, when = when)
  graph <- suppressMessages(count_network(events, layer = "when", period = period))
  edge_layers(graph)[order(as.integer(igraph::as_edgelist(graph)[, 1]))]
}
