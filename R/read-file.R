# From the bytes of any file to ties.

#' Take the ties out of any supported file
#' @param bytes Raw vector.
#' @inheritParams read_network
#' @param input List from `network_input()`.
#' @return List from `new_ties()`.
#' @noRd
file_ties <- function(bytes, format, header, input) {
  kind <- binary_format(bytes)
  member <- if (any(kind %in% c("xlsx", "tar"))) {
    archive_member(bytes, if (kind == "tar") kind else "zip", input)
  }
  if (!is.null(member)) {
    if (isTRUE(input$is_member)) abort_file("is an archive within another.", "Unpack it.", input)
    if (member$was_chosen) input$sheet <- NULL
    input[c("label", "is_member")] <- list(describe_value(member$name), TRUE)
    file_ties(member$bytes, format, header, input)
  } else if (any(kind %in% c("xlsx", "xls"))) {
    table_ties(workbook_cells(bytes, input), format, header, input)
  } else if (!is.null(kind)) {
    object_ties(read_object(bytes, kind, input), replace(input, "layout", format))
  } else {
    text_ties(bytes, format, header, input)
  }
}

#' Take the ties out of a file of text
#' @inheritParams file_ties
#' @return List from `new_ties()`.
#' @noRd
text_ties <- function(bytes, format, header, input) {
  input$encoding <- input$encoding %||% declared_encoding(bytes)
  parts <- split_bulk(bytes, input)
  lines <- decode_lines(parts$top, input)
  all_lines <- function() if (is.null(parts$bulk)) lines else decode_lines(bytes, input)
  is_open <- format == "auto" && length(input$columns) == 0
  kind <- graph_format(lines) %||% if (all(is_open, is.na(header)) && is_sif(lines, input)) "SIF"
  # NetworkX's lines are a table too, for one who names their columns.
  has_ends <- any(c("from", "to") %in% names(input$columns))
  if (!is.null(kind) && !all(has_ends, kind == "NetworkX's edge list")) {
    sections <- GRAPH_FORMATS[[kind]]$numbers
    if (!is.null(sections) && !is.null(parts$bulk)) {
      cut <- cut_numbers(bytes, sections)
      bytes <- cut$bytes
      input$numbers <- cut$numbers
    }
    return(graph_file_ties(all_lines(), kind, input))
  }
  if (!is.null(input$sheet)) {
    abort_file("is not a workbook.", "Leave {.arg sheet} out.", input, "argument")
  }
  refuse_unknown_format(lines, input)
  # MovieLens puts two colons between its fields.
  if (isTRUE(mean(grepl("^\\w+(::[\\w.]+){2,}$", utils::head(lines, 20), perl = TRUE)) > 0.7)) {
    bytes <- charToRaw(paste(gsub("::", ",", all_lines(), fixed = TRUE), collapse = "\n"))
    return(text_ties(bytes, format, header, replace(input, "encoding", "UTF-8")))
  }
  could_list <- any(is_open, format == "adjacency") && !isTRUE(header) && has_ragged_rows(lines)
  ties <- if (could_list) adjacency_line_ties(all_lines(), format == "adjacency", input)
  ties %||% text_table_ties(lines, parts$bulk, format, header, input)
}

#' Take the ties out of a table in a text file
#' @param lines Character vector. The top of the file.
#' @param bulk String from `split_bulk()`, or `NULL`.
#' @inheritParams file_ties
#' @return List from `new_ties()`.
#' @noRd
text_table_ties <- function(lines, bulk, format, header, input) {
  # The first line of a KONECT or SNAP file declares its kind.
  declares <- function(pattern) grepl(pattern, lines[1], perl = TRUE)
  names <- if (declares("^% *(a?sym|bip) [a-z]+\\s*$")) c("from", "to", "weight", "time")
  has_two_modes <- declares("^% *bip [a-z]+\\s*$")
  # KONECT numbers the nodes of each side from 1.
  if (has_two_modes) input[c("two_mode", "prefixes")] <- list(TRUE, c("row", "column"))
  cells <- uncommented_cells(lines, input)
  if (!is.null(bulk)) cells <- append_bulk(cells, bulk, input)
  ties <- table_ties(cells, format, header, input, names)
  ties$directed <- ties$directed && !declares("^% *sym [a-z]+\\s*$|^# *Undirected graph")
  if (has_two_modes) ties$two_mode <- TRUE
  ties
}
