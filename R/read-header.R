# Whether the first row of a table is a header.

#' Is this row the header of an edge list, by its names?
#' @param row Character vector.
#' @inheritParams table_ties
#' @return Flag.
#' @noRd
is_edge_header <- function(row, input) {
  chosen <- unlist(Filter(is.character, input$columns))
  has_end_names(row) || (length(chosen) > 0 && all(name_key(chosen) %in% name_key(row)))
}

#' Is the first row a header with no cell above the row names, as `write.table()` writes it?
#' @inheritParams table_ties
#' @return Flag.
#' @noRd
lacks_corner <- function(cells) {
  width <- cells$fields[2]
  if (is.na(width) || width < 3 || cells$fields[1] != width - 1) {
    return(FALSE)
  }
  names <- cell_row(cells, 1)[seq_len(width - 1)]
  labels <- cells$columns[[1]][-1]
  numbered <- all(grepl("^[0-9]+$", labels)) && !any(is_number_like(names))
  counts <- cells$columns[[2]][-1]
  is_matrix <- labels_agree(names, labels, share = 1) && !all(is_word(counts))
  !anyDuplicated(labels) && (numbered || is_matrix)
}

#' Which cells cannot be counts?
#' @param text Character vector.
#' @return Logical vector.
#' @noRd
is_word <- function(text) {
  !is_number_like(text) & !text %in% c("", MISSING_MARKS, names(FLAG_VALUES), DASHES)
}

#' Is the first row a header?
#' @inheritParams table_ties
#' @return Flag.
#' @noRd
has_header <- function(cells, format, input) {
  first <- cell_row(cells, 1)
  if (format != "matrix" && is_edge_header(first, input)) {
    return(TRUE)
  }
  rest <- lapply(cells$columns, function(column) utils::head(column, 1001)[-1])
  if (length(nomination_columns(first)) > 0 && !any(first[nzchar(first)] %in% unlist(rest))) {
    return(TRUE)
  }
  is_count <- vapply(rest, holds_counts, NA)
  if (format != "edges" && length(first) > 2 && all(is_count[-1])) {
    verdict <- has_matrix_header(cells, first, format, input)
    if (!is.na(verdict)) {
      return(verdict)
    }
  }
  has_edge_header(cells, first, vapply(rest, holds_numbers, NA), input)
}

#' Is the first row the labels of a matrix's columns?
#' @param first Character vector. The first row.
#' @inheritParams table_ties
#' @return Flag, or `NA` if the cells do not look like a matrix with a header.
#' @noRd
has_matrix_header <- function(cells, first, format, input) {
  labels <- cells$columns[[1]][-1]
  if (all(!is_number_like(first[1]), !anyDuplicated(first)) && labels_agree(first[-1], labels)) {
    return(TRUE)
  }
  if (are_in_turn(labels) && identical(first[-1], labels)) refuse_header(cells, input)
  # Numbers may label the columns of two modes, beside a corner that is no id or count.
  is_run <- length(first) > 3 && isTRUE(all(diff(plain_numbers(first[-1])) == 1))
  is_corner <- !nzchar(first[1]) | (is_word(first[1]) & (is_run | !any(is_word(labels))))
  if (all(is_corner, !anyDuplicated(first), nzchar(first[-1]), length(first) > 3)) {
    return(TRUE)
  }
  could_label <- any(
    format == "matrix", are_in_turn(first), any(is_word(first)) && !any(is_word(labels))
  )
  if ((length(labels) == length(first) && could_label) || all(is_word(first[-1]))) TRUE else NA
}

#' Do these cells count up from 0 or 1, further than counts would by chance?
#' @inheritParams is_word
#' @return Flag.
#' @noRd
are_in_turn <- function(text) {
  length(text) > 3 && (all(text == seq_along(text)) || all(text == seq_along(text) - 1L))
}

#' Is the first row the unfamiliar names of an edge list's columns?
#' @inheritParams has_matrix_header
#' @param is_numeric Logical vector. Which columns hold numbers below the first row?
#' @return Flag.
#' @noRd
has_edge_header <- function(cells, first, is_numeric, input) {
  ends <- utils::head(first, 2)
  has_ids <- any(is_number_like(ends)) || occurs_below(ends, 1, cells)
  if (has_ids || !any(is_word(first))) {
    return(FALSE)
  }
  if (any(is_word(first) & is_numeric) || any(name_key(first) %in% WEIGHT_NAMES)) {
    return(TRUE)
  }
  if (any(is_number_like(first)) || length(first) < 2) {
    return(FALSE)
  }
  if (are_placeholders(first)) TRUE else refuse_header(cells, input)
}

#' Ask whether the first row is a header
#' @inheritParams table_ties
#' @return Does not return.
#' @noRd
refuse_header <- function(cells, input) {
  abort_file(
    "begins in line {cells$line[1]} with {.val {utils::head(cell_row(cells, 1), 4)}}, which could
     be a header or a row.",
    "Say which, with {.code {remedy_call(input, header = TRUE)}} or {.code header = FALSE}.",
    input, "format"
  )
}
