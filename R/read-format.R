# Which format a file has. Each graph format has one reader, which turns its lines into a table of
# nodes and a table of edges; R/read-graph-file.R interprets those.

# What the top of a file of each format matches, and its sections that `cut_numbers()` may read.
GRAPH_FORMATS <- list(
  JSON = list(pattern = "^\\s*(?:[{]\\s*\"|\\[\\s*[{])", reader = "read_json"),
  GraphML = list(pattern = "<(\\w+:)?graphml[\\s>]", reader = "read_graphml"),
  GEXF = list(pattern = "<(\\w+:)?gexf[\\s>]", reader = "read_gexf"),
  GML = list(
    pattern = "(?m:^[ \t]*+(?:\\w++[ \t]++(?:\"[^\"]*+\"|[0-9.]++)[ \t]*+)*+graph\\s*+\\[)",
    reader = "read_gml"
  ),
  Pajek = list(
    pattern = "(?im:^\\s*\\*vertices\\s)", reader = "read_pajek",
    numbers = "(?im)^[*](?:arcs|edges|matrix).*\n\\K[0-9. \t\r\n]++(?=^[*]|\\z)"
  ),
  "Matrix Market" = list(pattern = "(?i:^\\s*%%? ?MatrixMarket)", reader = "read_matrix_market"),
  "UCINET DL" = list(
    pattern = "(?i:^\\s*dl[\\s,:]+(n[rcm]?[\\s=]+\\d|(format|(\\w+ )?labels|diagonal|title)\\b))",
    reader = "read_dl",
    numbers = "(?is)(?:embedded|block|\\bbm\\b)(*COMMIT)(*F)|\ndata: *\r?\n\\K[0-9. \t\r\n]++\\z"
  ),
  GDF = list(pattern = "(?im:^\\s*(node|edge)def\\s*>)", reader = "read_gdf"),
  multinet = list(
    pattern = paste0(
      "(?m:^ *#(?:(?i:type\\s+multi(plex|layer))|ACTORS|LAYERS|[A-Z]+ ATTRIBUTES|",
      "EDGES(?=\\s+[^,\n]+,[^,\n]+,[^0-9]))[ \t]*$)"
    ),
    reader = "read_multinet"
  ),
  "NetworkX's edge list" = list(
    pattern = "^(?:\\s*+#.*+)*+\\s*+[^{\n]+[ \t,;|][{](?:['\"].*)?[}][ \t]*(?:\n|$)",
    reader = "read_networkx"
  ),
  SIF = list(reader = "read_sif")
)

# A few bytes can declare any number of nodes, and each then takes memory.
MOST_DECLARED_NODES <- 5e6
MOST_NESTING <- 100

#' Tell a graph file by its first lines
#' @param lines Character vector.
#' @return String, one of the names of `GRAPH_FORMATS`, or `NULL` if it has no signature.
#' @noRd
graph_format <- function(lines) {
  top <- paste(substr(utils::head(lines, TOP_LINES), 1, 2000), collapse = "\n")
  matches <- function(format) {
    !is.null(format$pattern) && grepl(format$pattern, top, perl = TRUE, useBytes = TRUE)
  }
  Find(function(name) matches(GRAPH_FORMATS[[name]]), names(GRAPH_FORMATS))
}

#' Refuse markup and files in sections, which would otherwise be split as a table
#' @inheritParams graph_format
#' @param input List from `network_input()`.
#' @return `NULL`, invisibly.
#' @noRd
refuse_unknown_format <- function(lines, input) {
  remedy <- "Export the network as CSV, xlsx, GraphML, GEXF, GML or Pajek."
  top <- substr(utils::head(lines, TOP_LINES), 1, 200)
  top <- utils::head(grep("^\\s*(#|//|$)", top, value = TRUE, invert = TRUE), 20)
  markup <- paste0(
    "(?i)^\\s*(<[?!]|<html|<\\w+( \\w+=|>\\s*<)|[[{]\\s*[[{\"\\\\]|[(]tlp\\b|",
    "(strict )?(di)?graph\\b[^,;]*[{])"
  )
  if (grepl(markup, paste(top, collapse = " "), perl = TRUE)) {
    abort_file(
      "is a web page or other markup (XML, RTF, DOT or the like), and not a table.", remedy, input,
      "format"
    )
  }
  line <- section_line(lines)
  if (!is.na(line)) {
    abort_file(
      "has sections, as line {line} shows, in a format that is not known.",
      c(remedy, "Or keep only its edges, and give its nodes as {.arg nodes}."), input, "format"
    )
  }
}

#' Find where a file that is no single table begins a section
#' @inheritParams graph_format
#' @return Integer, or `NA`.
#' @noRd
section_line <- function(lines) {
  headings <- paste0(
    "(?i)^\\s*(?:[*[]\\s*\\w*(?:node|edge|vert|arc|tie|link)\\w*(?: \\w+)?\\]?|",
    "(?:nodes|edges|links|vertices):|p (?:edge|col|sp|max|min) +\\d+ +\\d+|LEDA[.]GRAPH)\\s*$"
  )
  named <- grep(headings, lines, perl = TRUE, useBytes = TRUE)
  if (length(named) > 1 || any(grepl("^\\s*[*pL]", lines[named]))) {
    return(named[1])
  }
  # Whatever parts them, a list of nodes is known by the edges below it, which name only those.
  is_break <- grepl("^\\s*(?:[#%*].*|[^\\s,;|]*)[\\s,;|]*$", lines, perl = TRUE, useBytes = TRUE)
  is_mark <- grepl("^\\s*(?:[#%*]|$)", lines, perl = TRUE, useBytes = TRUE)
  rows <- which(!is_mark)
  word <- function(at, place) {
    pattern <- sprintf("^\\s*+(?:[^\\s,;|]++[\\s,;|]++){%d}(?<word>[^\\s,;|]*)", place - 1)
    captures(lines[at], pattern)[, 1]
  }
  last <- utils::tail(rows[which(diff(rows) > 1)], 1)
  above <- rows[rows <= max(last, 0)]
  below <- utils::head(rows[rows > max(last, 0) & !is_break[rows]], 200)[-1]
  ids <- word(above, 1)
  is_list <- all(
    length(above) > 2, length(below) > 0, !anyDuplicated(ids),
    c(word(below, 1), word(below, 2)) %in% ids, !word(above, 2) %in% ids[-1]
  )
  # In LGL, a comment names the node whose partners follow.
  marks <- grep("^# \\S+$", lines, perl = TRUE, useBytes = TRUE)
  is_lgl <- all(1 %in% marks, any(diff(marks) > 1)) &&
    any(substring(lines[marks], 3) %in% word(utils::head(rows, 1000), 1))
  if (is_list) last + 1L else if (is_lgl) 1L else NA
}

#' Refuse a graph file that breaks its format
#' @param problem String in cli markup.
#' @param input List from `network_input()`, with its `format`.
#' @param env Environment in which `problem` is interpolated.
#' @return Does not return.
#' @noRd
abort_damaged <- function(problem, input, env = parent.frame()) {
  abort_file(
    paste0("could not be read as ", input$format, ": ", problem, "."),
    "Mend it, or export it again: it may be cut short.", input,
    env = env
  )
}

#' Check a number of nodes that a file declares
#' @param text Character vector of length 1.
#' @inheritParams abort_damaged
#' @return Integer.
#' @noRd
declared_count <- function(text, input) {
  if (!isTRUE(grepl("^[0-9]+$", text))) {
    abort_damaged("it does not say how many nodes it has", input)
  }
  if (as.numeric(text) > MOST_DECLARED_NODES) {
    abort_file(
      "declares {text} nodes. The limit for {input$format} is {with_commas(MOST_DECLARED_NODES)}.",
      "Check that number, or give the network as an edge list.", input, "size"
    )
  }
  as.integer(text)
}

#' Choose one of the things in a file
#' @param names Character vector, not empty.
#' @param noun String. What each is.
#' @param input List from `network_input()`, with the user's `sheet`.
#' @return Integer. With none chosen it is the first, and a message names the others.
#' @noRd
choose_part <- function(names, noun, input) {
  sheet <- input$sheet
  if (is.null(sheet)) {
    if (length(names) > 1) {
      inform_as("sheet", c(
        "Reading the {noun} {.val {names[1]}} of {input$label}, which has {.val {names}}.",
        i = "Choose another with {.arg sheet}."
      ))
    }
    return(1L)
  }
  chosen <- which(if (is.numeric(sheet)) seq_along(names) == sheet else names == sheet)
  if (length(chosen) == 0) {
    abort_file("has no {noun} {.val {sheet}}.", "Choose among {.val {names}}.", input, "argument")
  }
  chosen[1]
}

#' Tell a file that is not text by its first bytes
#' @param bytes Raw vector, unpacked.
#' @return `"xlsx"`, which stands for any zip archive; `"xls"`, `"rds"`, `"RData"`, `"Stata"`,
#'   `"SPSS"`, `"tar"` or `NULL`.
#' @noRd
binary_format <- function(bytes) {
  begins <- function(...) any(vapply(lapply(c(...), charToRaw), has_signature, NA, bytes = bytes))
  top <- as.integer(bytes[1:4])
  if (begins("PK\003\004")) {
    "xlsx"
  } else if (has_signature(bytes, c(0xd0, 0xcf, 0x11, 0xe0))) {
    "xls"
  } else if (has_signature(bytes, c(0x58, 0x0a, 0, 0, 0))) {
    "rds"
  } else if (begins("RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n")) {
    "RData"
  } else if (begins("<stata_dta>") || (top[1] %in% 102:115 && top[2] %in% 1:2 && top[3] == 1)) {
    "Stata"
  } else if (begins("$FL2", "$FL3")) {
    "SPSS"
  } else if (identical(bytes[258:262], charToRaw("ustar")) && any(bytes[1:257] == 0)) {
    "tar"
  }
}
