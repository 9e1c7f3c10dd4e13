# Formats with an edge or a few to a line, which are still no table: NetworkX's and Cytoscape's.

NETWORKX_LINE <- "^\\s*(?<ends>[^#{\\s][^{\\n]*?)[ \t,;|]+[{](?<values>(?:['\"].*)?)[}][ \t]*$"

#' Read NetworkX's edge list, in which a Python dictionary follows the ends
#' @inheritParams read_gml
#' @return List from `graph_tables()`.
#' @noRd
read_networkx <- function(lines, input) {
  rows <- grep("^\\s*[^#\\s]", lines, perl = TRUE)
  parts <- captures(lines[rows], NETWORKX_LINE)
  marks <- Filter(function(mark) all(grepl(mark, parts[, "ends"], fixed = TRUE)), SEPARATORS)
  ends <- strsplit(parts[, "ends"], sprintf(" *[%s] *", c(marks, " \t")[1]), perl = TRUE)
  if (any(lengths(ends) != 2)) {
    abort_damaged("line {rows[lengths(ends) != 2][1]} is not two nodes and a dictionary", input)
  }
  ends <- matrix(as.character(unlist(ends)), nrow = 2)
  string <- "'(?:[^'\\\\\n]++|\\\\.)*+'|\"(?:[^\"\\\\\n]++|\\\\.)*+\""
  nested <- sprintf("(?<nested>[[({](?:%s|[^][(){}'\"\n]++|(?&nested))*+[])}])", string)
  pairs <- split_words(
    parts[, "values"], sprintf("(?:%1$s) *: *(?:%1$s|%2$s|[^][(){},\n]++)++", string, nested)
  )
  # The marks around the key make it look quoted if the value is too.
  text <- ifelse(pairs$quoted, paste0("\"", pairs$text, "\""), pairs$text)
  items <- captures(text, sprintf("^(?<key>%s) *: *(?<value>.*?) *$", string))
  items[] <- sub("^(['\"])(.*)\\1$", "\\2", items, perl = TRUE)
  values <- sub("^(?:np|numpy)[.]\\w+[(](.*)[)]$", "\\1", items[, "value"], perl = TRUE)
  values <- sub("^None$", "NA", values)
  values <- spread_values(pairs$line, items[, "key"], values, ncol(ends), input)
  ids <- unique(c(ends))
  graph_tables(
    ids[natural_order(ids)], ends[1, ], ends[2, ], TRUE,
    edges = lapply(values, as_numbers_if_all)
  )
}

#' Cut the lines of SIF into words
#' @inheritParams read_gml
#' @return List from `in_rows()`. Where there are tabs, names may hold blanks.
#' @noRd
sif_words <- function(lines) {
  lines[grepl("^\\s*#", lines, perl = TRUE)] <- ""
  has_tabs <- any(grepl("\t", lines, fixed = TRUE))
  in_rows(split_words(lines, if (has_tabs) "\\S(?:[^\t\n]*\\S)?" else "\\S++"))
}

#' Are these lines of SIF, which has no signature?
#' @inheritParams read_gml
#' @return Flag. Each has a node, and then perhaps a relation, which is no node, and more nodes.
#' @noRd
is_sif <- function(lines, input) {
  is_named <- grepl("[.]sif([.]\\w+)?\"$", input$label, ignore.case = TRUE)
  lines <- utils::head(lines, TOP_LINES)
  words <- sif_words(lines)
  widths <- tabulate(words$row)
  relations <- words$text[words$place == 2]
  first <- words$text[words$row == 1]
  if (length(relations) == 0 || any(widths == 2, is_edge_header(first, input))) {
    return(FALSE)
  }
  sources <- words$text[words$place == 1]
  targets <- words$text[words$place > 2]
  is_plain <- all(
    is_word(relations), !relations %in% c(sources, targets), mean(grepl("[,;|]", lines)) < 0.5,
    max(widths) == 3 | min(widths) < max(widths)
  )
  # A number after a word is more likely a count, and a first row of its own words a header.
  is_linked <- any(targets %in% sources) && all(is_word(targets)) &&
    any(first %in% words$text[words$row > 1]) && anyDuplicated(relations) > 0
  is_named || (isTRUE(is_plain) && (is_linked || all(relations %in% c("pp", "pd"))))
}

#' Read Cytoscape's SIF
#' @inheritParams read_gml
#' @return List from `graph_tables()`, with a layer for each relation.
#' @noRd
read_sif <- function(lines, input) {
  words <- sif_words(lines)
  short <- match(2, tabulate(words$row))
  if (!is.na(short)) {
    abort_damaged("line {words$line[match(short, words$row)]} has a relation but no target", input)
  }
  targets <- lapply(words, `[`, words$place > 2)
  relations <- words_at(words, 2)[targets$row]
  inform_as("format", "Reading {input$label} as SIF: each line is a node, a relation and its
                       targets.")
  graph_tables(
    unique(words$text[words$place != 2]), words_at(words, 1)[targets$row], targets$text, TRUE,
    layer = factor(relations, unique(relations))
  )
}
