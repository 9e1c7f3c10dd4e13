# From lines of text to "cells": a grid of text in which each row remembers its line.
# fread() splits the fields. It is handed only regular input, since on ragged or oddly quoted text
# it guesses, and may skip lines.

# Text files cannot hold these bytes (see bytes_to_text()), so they can stand in for others.
QUOTE_MASK <- "\001"
BREAK_MASK <- "\002"

#' Hold a grid of text
#' @param columns List of character vectors of one length, `""` where a cell is empty.
#' @param line Integer vector. The line of the file at which each row begins.
#' @param fields Integer vector. How many fields each row had before it was padded.
#' @param separator String, or `NULL` for a workbook.
#' @return List of the arguments.
#' @noRd
new_cells <- function(columns, line, fields = rep(length(columns), length(line)),
                      separator = NULL) {
  list(columns = unname(columns), line = line, fields = fields, separator = separator)
}

#' Keep some rows of a grid
#' @param cells List from `new_cells()`.
#' @param rows Integer vector.
#' @return List from `new_cells()`.
#' @noRd
slice_cells <- function(cells, rows) {
  new_cells(lapply(cells$columns, `[`, rows), cells$line[rows], cells$fields[rows], cells$separator)
}

#' Take one row of a grid
#' @inheritParams slice_cells
#' @param row Integer.
#' @return Character vector.
#' @noRd
cell_row <- function(cells, row) {
  vapply(cells$columns, `[`, "", row)
}

#' Find where each row's content ends
#' @inheritParams slice_cells
#' @return Integer vector. The position of the last cell that is not empty, or 0.
#' @noRd
row_extents <- function(cells) {
  extents <- integer(length(cells$line))
  for (column in seq_along(cells$columns)) extents[nzchar(cells$columns[[column]])] <- column
  extents
}

#' Find the commonest of some positive whole numbers
#' @param counts Integer vector.
#' @return Integer. The largest of those that are equally common, or 1 if there are none.
#' @noRd
commonest <- function(counts) {
  times <- tabulate(counts)
  max(which(times == max(times)))
}

#' Which lines hold nothing but separators, or belong to the packaging?
#' @param lines Character vector.
#' @return Logical vector.
#' @noRd
is_empty_line <- function(lines) {
  grepl("^(?:[\\s,;|]|\"\")*+$|^```|^\"?sep=.\"?\\s*$", lines, perl = TRUE, useBytes = TRUE)
}

#' Split lines into cells
#' @inheritParams join_quoted_lines
#' @return List from `new_cells()`, with at least one row and no empty rows.
#' @noRd
text_cells <- function(lines, separator, input) {
  lines <- join_quoted_lines(lines, separator, input)
  line <- which(!is_empty_line(lines))
  if (length(line) == 0) abort_file("has no rows.", "Export or download it again.", input)
  lines <- lines[line]
  if (separator == " ") lines <- squeeze_blanks(lines)
  fields <- count_fields(lines, separator)
  width <- max(fields)
  check_grid_size(fields, line, input)
  short <- which(fields < width)
  lines[short] <- paste0(lines[short], strrep(paste0(separator, "\"\""), width - fields[short]))
  quoted <- grep("\"", lines, fixed = TRUE, useBytes = TRUE)
  stray <- paste0(quote_patterns(separator)$outside, "\"")
  odd <- quoted[grepl(stray, lines[quoted], perl = TRUE)]
  lines[odd] <- gsub(stray, QUOTE_MASK, lines[odd], perl = TRUE)
  columns <- fread_rows(lines, length(lines), separator, width, length(quoted) > 0, input)
  new_cells(columns, line, fields, separator)
}

#' Refuse a row so long that padding the others would exhaust the memory
#' @inheritParams new_cells
#' @inheritParams join_quoted_lines
#' @return `NULL`, invisibly.
#' @noRd
check_grid_size <- function(fields, line, input) {
  if (as.double(max(fields)) * length(fields) > 20 * sum(as.double(fields)) + 1e6) {
    abort_file(
      "has {max(fields)} fields in line {line[which.max(fields)]}, and far fewer in the others.",
      "Mend that line; line ends may be missing from it.", input, "format"
    )
  }
}

#' Hand regular rows to fread()
#' @param text Character vector that holds the rows, one or many to an element.
#' @param count Integer. The number of rows.
#' @param has_quotes Flag.
#' @param width Integer. The number of fields in each.
#' @inheritParams join_quoted_lines
#' @return List of character vectors, trimmed and without their quotation marks.
#' @noRd
fread_rows <- function(text, count, separator, width, has_quotes, input) {
  path <- tempfile()
  on.exit(unlink(path))
  connection <- file(path, "wb")
  # Two plain rows lead, so that fread() has no doubt about where the table begins.
  writeLines(rep(paste(seq_len(width), collapse = separator), 2), connection)
  writeLines(text, connection, if (endsWith(text[1], "\n")) "" else "\n", useBytes = TRUE)
  close(connection)
  columns <- read_or_abort(
    fread_text(file = path, sep = separator, rows = count + 2, width = width),
    "could not be split into fields", input, "Save it again as CSV."
  )
  lapply(columns, function(column) {
    column <- column[2L + seq_len(count)]
    if (has_quotes) restore_quoted(column) else column
  })
}

#' Call fread() with every guess turned off
#' @param ... Where to read from, and `sep`.
#' @param rows,width Integers. The shape that the table must have.
#' @return List of character vectors.
#' @noRd
fread_text <- function(..., rows, width) {
  table <- data.table::fread(
    ...,
    header = FALSE, skip = 0, colClasses = "character", na.strings = NULL, encoding = "UTF-8",
    dec = ".", showProgress = FALSE, data.table = FALSE, nThread = 1, verbose = FALSE
  )
  if (any(dim(table) != c(rows, width))) stop("its quotation marks are unclear.", call. = FALSE)
  as.list(table)
}

#' Undo the masks and the escapes in a column, and trim what was quoted
#' @param column Character vector.
#' @return Character vector.
#' @noRd
restore_quoted <- function(column) {
  odd <- grep("[\"\001\002]|^\\s|\\s$", column, perl = TRUE, useBytes = TRUE)
  if (length(odd) == 0) {
    return(column)
  }
  text <- column[odd]
  # fread() leaves a doubled quotation mark doubled; asking it keeps this right if that changes.
  probe <- fread_text(text = "\"a\"\"b\",c\n", sep = ",", rows = 1, width = 2)[[1]]
  if (nchar(probe) == 4) text <- gsub("\"\"", "\"", text, fixed = TRUE)
  column[odd] <- trimws(chartr(paste0(QUOTE_MASK, BREAK_MASK), "\"\n", text))
  column
}
