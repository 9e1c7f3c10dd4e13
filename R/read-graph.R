# GraphML, GML and Pajek files, read by igraph, and Matrix Market files, read by Matrix.

GRAPH_FILE_PATTERNS <- c(
  GraphML = "<graphml[\\s>]",
  GML = "(?m:^\\s*graph\\s*\\[)",
  Pajek = "(?im:^\\s*\\*vertices\\s)",
  "Matrix Market" = "^%%MatrixMarket"
)

#' Tell a graph file by its first lines
#' @param lines Character vector.
#' @return String, one of the names of `GRAPH_FILE_PATTERNS`, or `NULL` for a table.
#' @noRd
graph_file_kind <- function(lines) {
  top <- paste(substr(utils::head(lines, 100), 1, 2000), collapse = "\n")
  found <- vapply(GRAPH_FILE_PATTERNS, grepl, NA, top, perl = TRUE)
  if (any(found)) names(which(found))[1]
}

#' Refuse markup that would otherwise be split as a table
#' @inheritParams graph_file_kind
#' @param input List from `network_input()`.
#' @return `NULL`, invisibly.
#' @noRd
refuse_markup <- function(lines, input) {
  top <- substr(paste(utils::head(lines, 20), collapse = " "), 1, 200)
  markup <- "(?i)^\\s*(<[?!]|<html|<gexf|[[{]\\s*[[{\"\\\\]|(strict )?(di)?graph\\b[^,;]*[{])"
  if (grepl(markup, top, perl = TRUE)) {
    abort_file(
      "is a web page or other markup (XML, JSON, RTF or DOT), and not a table.",
      "Export the network as CSV, xlsx, GraphML, GML or Pajek.", input, "format"
    )
  }
}

#' Take the ties out of a graph file
#' @inheritParams refuse_markup
#' @param kind String from `graph_file_kind()`.
#' @return List from `new_ties()`.
#' @noRd
graph_file_ties <- function(lines, kind, input) {
  lines <- switch(kind,
    GraphML = plain_graphml(lines, input),
    Pajek = plain_pajek(lines, input),
    lines
  )
  path <- tempfile()
  on.exit(unlink(path))
  writeLines(lines, path, useBytes = TRUE)
  problem <- paste("could not be read as", kind)
  if (kind == "Matrix Market") {
    need_package("Matrix", "read a Matrix Market file", input$call)
    return(matrix_ties(read_or_abort(Matrix::readMM(path), problem, input), input))
  }
  # igraph warns of what it ignores, such as the drawing instructions of an editor.
  graph <- read_or_abort(suppressWarnings(igraph::read_graph(path, tolower(kind))), problem, input)
  igraph_ties(name_vertices(graph, kind), input)
}

#' Refuse a file with both directed and undirected edges, to which igraph gives one direction
#' @inheritParams refuse_markup
#' @return Does not return.
#' @noRd
refuse_mixed_edges <- function(input) {
  abort_file(
    "has both directed and undirected edges.",
    "Replace each undirected edge by two directed ones.", input, "format"
  )
}

#' Make GraphML safe to hand to igraph
#' @inheritParams refuse_markup
#' @return Character vector of lines.
#' @noRd
plain_graphml <- function(lines, input) {
  has <- function(pattern) any(grepl(pattern, lines, perl = TRUE))
  directed <- has("edgedefault=[\"']directed") || has("<edge [^>]*directed=[\"']true")
  undirected <- has("edgedefault=[\"']undirected") || has("<edge [^>]*directed=[\"']false")
  if (directed && undirected) refuse_mixed_edges(input)
  # The text is UTF-8 by now, whatever it declares.
  lines[1] <- sub("(<[?]xml[^>]*encoding=[\"'])[^\"']*", "\\1UTF-8", lines[1])
  lines
}

#' Make Pajek safe to hand to igraph
#' @inheritParams refuse_markup
#' @return Character vector of lines.
#' @noRd
plain_pajek <- function(lines, input) {
  lines <- trimws(lines)
  lines <- lines[nzchar(lines) & !startsWith(lines, "%")]
  is_heading <- startsWith(lines, "*")
  section <- c("", fold_case(sub("\\s.*", "", lines[is_heading])))[cumsum(is_heading) + 1]
  used <- unique(section[!is_heading])
  if (any(startsWith(used, "*arcs")) && any(startsWith(used, "*edges"))) refuse_mixed_edges(input)
  # igraph would give these edges no weight, where Pajek means 1.
  is_edge <- section %in% c("*arcs", "*edges") & !is_heading
  weighted <- grepl("^\\S+\\s+\\S+\\s+[-+.0-9]", lines, perl = TRUE)
  if (any(is_edge & weighted)) {
    lines[is_edge & !weighted] <- sub("^(\\S+\\s+\\S+)", "\\1 1", lines[is_edge & !weighted])
  }
  # The last heading sets the direction, even if nothing follows it.
  lines[section %in% c(used, "*vertices")]
}

#' Name the vertices of a graph from a file, and mark its text as UTF-8
#' @param graph An igraph graph.
#' @inheritParams graph_file_ties
#' @return An igraph graph.
#' @noRd
name_vertices <- function(graph, kind) {
  attributes <- lapply(as.list(igraph::vertex_attr(graph)), function(values) {
    if (is.character(values)) Encoding(values) <- "UTF-8"
    if (is.character(values) && kind == "GML") decode_entities(values) else values
  })
  candidates <- intersect(c("name", if (kind == "GML") "label", "id"), rlang::names2(attributes))
  is_usable <- function(ids) !anyDuplicated(ids) && !any(ids %in% c(NA, NaN, ""))
  key <- Filter(function(name) is_usable(attributes[[name]]), candidates)[1]
  others <- attributes[setdiff(names(attributes), c(key, "id"))]
  names(others)[names(others) == "name"] <- "label"
  names(others) <- make.unique(rlang::names2(others))
  if (!is.na(key)) {
    igraph::vertex_attr(graph) <- c(list(name = attributes[[key]]), others)
  }
  graph
}

#' Decode the character references of GML, which igraph leaves in part
#' @param text Character vector.
#' @return Character vector.
#' @noRd
decode_entities <- function(text) {
  coded <- grep("&#?[a-z0-9]+;", text)
  found <- gregexpr("&#[0-9]{1,6};", text[coded])
  regmatches(text[coded], found) <- lapply(regmatches(text[coded], found), function(references) {
    intToUtf8(as.integer(gsub("[^0-9]", "", references)), multiple = TRUE)
  })
  text[coded] <- gsub("&amp;", "&", gsub("&quot;", "\"", text[coded], fixed = TRUE), fixed = TRUE)
  text
}
