# From cells to ties: where the table begins, whether it has a header, and what it holds.

#' Take the ties out of a file's cells
#' @param cells List from `new_cells()`.
#' @param format String, as in `read_network()`.
#' @param header Flag, or `NA` to decide from the cells.
#' @param input List from `network_input()`.
#' @param default_names Character vector. Names for the first columns, if there is no header.
#' @return List from `new_ties()`, and `place`, the function that gives a row's line.
#' @noRd
table_ties <- function(cells, format, header, input, default_names = NULL) {
  is_open <- all(format %in% c("auto", "matrix"), !isFALSE(header), length(input$columns) == 0)
  if (is_open && length(cells$line) == length(cells$columns)) {
    body <- rlang::set_names(lapply(cells$columns, `[`, -1), cell_row(cells, 1))
    cells$columns <- cells$columns[labels_first(body)]
  }
  corner <- if (is_open && !isTRUE(input$two_mode)) locate_matrix(cells)
  if (!is.null(corner)) {
    return(published_matrix_ties(cells, corner, input))
  }
  # Rows that end in a separator are no wider than their header.
  cells <- drop_footer(drop_empty_columns(cells), input)
  cells <- drop_empty_columns(drop_titles(cells, format, header, input))
  short_header <- !isFALSE(header) && lacks_corner(cells)
  if (short_header) {
    shifted <- c("", cell_row(cells, 1))[seq_along(cells$columns)]
    cells$columns <- Map(replace, cells$columns, 1, shifted)
    cells$fields[1] <- cells$fields[1] + 1L
  }
  if (is.na(header)) header <- short_header || has_header(cells, format, input)
  check_field_counts(cells, header, input)
  names <- paste0("V", seq_along(cells$columns))
  if (header) {
    names <- cell_row(cells, 1)
    # Where files were joined, the header recurs.
    rows <- if (all(is_number_like(names))) 1 else which(cells$columns[[1]] == names[1])
    for (column in seq_along(names)) rows <- rows[cells$columns[[column]][rows] == names[column]]
    cells <- slice_cells(cells, -rows)
  } else if (length(default_names) >= length(names)) {
    names <- default_names[seq_along(names)]
  }
  if (length(cells$line) == 0) {
    abort_file("has a header but no rows.", "Export or download it again.", input)
  }
  input <- with_cell_places(input, cells)
  columns <- rlang::set_names(cells$columns, names)
  if (format %in% c("auto", "matrix")) columns <- drop_remarks(columns, input)
  ties <- layout_ties(columns, table_layout(columns, format, input), NULL, input)
  ties$place <- input$place
  ties
}

#' Tell the readers of columns that these come from a file's cells
#' @inheritParams table_ties
#' @return `input`.
#' @noRd
with_cell_places <- function(input, cells) {
  unit <- if (is.null(cells$separator)) "row" else "line"
  lines <- cells$line
  input$place <- function(row) paste(unit, lines[row])
  input$is_file <- TRUE
  # Where commas or blanks separate the fields, a point is a decimal mark.
  replace(input, "prefers_point", !isTRUE(cells$separator %in% c(";", "\t", "|")))
}

#' Drop the rows above the table
#' @inheritParams table_ties
#' @return List from `new_cells()`.
#' @noRd
drop_titles <- function(cells, format, header, input) {
  top <- slice_cells(cells, seq_len(min(length(cells$line), 40)))
  rows <- lapply(seq_along(top$line), cell_row, cells = top)
  filled <- vapply(rows, function(row) sum(nzchar(row)), 0)
  named <- if (format != "matrix" && !isFALSE(header)) named_header_row(rows, cells, input)
  start <- if (length(named) == 1) named else first_table_row(rows, cells)
  if (start == 1) {
    return(cells)
  }
  doubtful <- which(filled[seq_len(start - 1)] >= if (length(named) == 1) filled[start] else 2)
  if (length(doubtful) > 0) {
    inform_as("title", "Skipped line {cells$line[doubtful[1]]} of {input$label} as a title: the
                        table begins in line {cells$line[start]}.")
  }
  slice_cells(cells, -seq_len(start - 1))
}

#' Find the row that names the columns of an edge list
#' @param rows List of character vectors. The first rows.
#' @inheritParams table_ties
#' @return Integer, or `NULL`.
#' @noRd
named_header_row <- function(rows, cells, input) {
  named <- which(vapply(rows, is_edge_header, NA, input))
  # A title such as "calls from A to B" has the names, but not the width.
  width <- commonest(utils::head(cells$fields, 1000))
  named <- named[order(abs(cells$fields[named] - width))]
  for (row in named) {
    # In a network of words, "head" and "tail" may be an edge like those above it.
    above <- unlist(lapply(rows[seq_len(row - 1)], utils::head, 2))
    if (row == 1 || cells$fields[row - 1] != width || !occurs_below(above, row, cells)) {
      return(row)
    }
  }
  NULL
}

#' Is any of this text an id further down, in the first two columns?
#' @param text Character vector.
#' @param row Integer. The row below which to look.
#' @inheritParams table_ties
#' @return Flag.
#' @noRd
occurs_below <- function(text, row, cells) {
  text <- text[nzchar(text)]
  any(vapply(utils::head(cells$columns, 2), function(ids) any(which(ids %in% text) > row), NA))
}

#' Find the first row that belongs to a table without known column names
#' @inheritParams named_header_row
#' @return Integer.
#' @noRd
first_table_row <- function(rows, cells) {
  width <- commonest(utils::head(cells$fields, 1000))
  for (start in seq_along(rows)) {
    row <- rows[[start]]
    filled <- row[nzchar(row)]
    fits <- cells$fields[start] == width && (length(filled) > 1 || is_number_like(filled[1]))
    if (fits && is_above_header(row, rows[start + 1][[1]], cells)) next
    if (fits || lacks_corner(slice_cells(cells, start:min(length(cells$line), start + 1000)))) {
      return(start)
    }
    # What begins with a node is a faulty row, which must be reported and not skipped.
    if (occurs_below(filled[1], start, cells) || all(is_number_like(filled))) {
      return(start)
    }
  }
  1L
}

#' Does this row merely group the names of the columns below it?
#' @param row,below Character vectors. `below` is `NULL` after the last row.
#' @inheritParams table_ties
#' @return Flag.
#' @noRd
is_above_header <- function(row, below, cells) {
  filled <- sum(nzchar(below))
  if (filled < length(row) - 1 || sum(nzchar(row)) >= filled || any(is_number_like(row))) {
    return(FALSE)
  }
  rest <- lapply(cells$columns, function(column) utils::head(column, 1000)[-(1:2)])
  any(is_word(below) & vapply(rest, holds_numbers, NA))
}

#' Drop the empty columns on either side of a table
#' @inheritParams table_ties
#' @return List from `new_cells()`.
#' @noRd
drop_empty_columns <- function(cells) {
  used <- which(vapply(cells$columns, function(column) any(nzchar(column)), NA))
  if (length(used) > 0 && length(cells$line) > 1) {
    cells$columns <- cells$columns[min(used):max(used)]
    cells$fields <- pmin(cells$fields, max(used)) - min(used) + 1L
  }
  cells
}

#' Refuse rows with too few or too many fields
#' @inheritParams table_ties
#' @return `NULL`, invisibly.
#' @noRd
check_field_counts <- function(cells, header, input) {
  width <- if (header) cells$fields[1] else commonest(cells$fields)
  bad <- which(cells$fields != width)
  if (length(bad) > 0) {
    extents <- row_extents(slice_cells(cells, bad))
    bad <- bad[cells$fields[bad] < width | extents > width]
  }
  if (length(bad) > 0) {
    abort_file(
      "has {cells$fields[bad[1]]} field{?s} in line {cells$line[bad[1]]}, but {width} in
       {if (header) 'its header' else 'most lines'}.",
      if (cells$fields[bad[1]] < width) {
        "Complete or remove the line; the file may also be cut short. If each line is a node and all
         its partners, use {.code format = \"adjacency\"}."
      } else {
        "Put quotation marks around names and numbers that hold the separator."
      },
      input, "format"
    )
  }
}

#' Tell an edge list from a matrix, unless the user did
#' @param columns Named list of character vectors.
#' @inheritParams table_ties
#' @return String, as `frame_layout()`.
#' @noRd
table_layout <- function(columns, format, input) {
  if (format != "matrix") {
    return(if (format != "auto") format else frame_layout(columns, NULL, input))
  }
  labels <- columns[[1]]
  has_labels <- !holds_counts(labels) || labels_agree(names(columns)[-1], labels) ||
    (!are_placeholders(names(columns)) && length(columns) == length(labels) + 1)
  if (isTRUE(input$two_mode)) has_labels <- has_labels || holds_row_labels(columns)
  if (has_labels && length(columns) > 1) "labelled" else "matrix"
}
