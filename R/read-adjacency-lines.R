# Adjacency lists as lines of uneven length, which no grid of cells could hold. Those that fill a
# table are found among its columns, by R/read-adjacency.R.

#' Cut lines into the fields of an adjacency list
#' @param lines Character vector.
#' @return List from `in_rows()`. A colon or an arrow after the first node is left out.
#' @noRd
adjacency_words <- function(lines) {
  lines[grepl("^\\s*[#%]", lines, perl = TRUE, useBytes = TRUE) | is_empty_line(lines)] <- ""
  lines <- sub("^([^:>,;|\t]+?)\\s*(?::(?=\\s|$)|->)\\s*", "\"\\1\"\t", lines, perl = TRUE)
  top <- gsub("^\"[^\"]*\"\t|\"[^\"]*\"", "", utils::head(lines[nzchar(lines)], 300), perl = TRUE)
  marks <- Filter(function(mark) mean(grepl(mark, top, fixed = TRUE)) > 0.2, SEPARATORS[1:4])
  bare <- if (length(marks) > 0) sprintf(
    "[^%1$s\\s](?:[^%1$s\t\n]*[^%1$s\\s])?", marks[1]
  ) else "\\S++"
  in_rows(split_words(lines, paste(QUOTED_WORD, bare, sep = "|")))
}

#' Do the first lines of a file look like those of an adjacency list?
#' @inheritParams adjacency_words
#' @return Flag: they differ in length, and no node begins two or repeats within one.
#' @noRd
has_ragged_rows <- function(lines) {
  words <- adjacency_words(utils::head(lines, TOP_LINES))
  widths <- tabulate(words$row)
  later <- words$place > 1
  first <- words$text[words$row == 1]
  has_header <- length(nomination_columns(first)) > 0 && !any(first %in% words$text[words$row > 1])
  length(words$text) > 0 && mean(widths != commonest(widths)) >= 0.15 && !has_header &&
    !anyDuplicated(words_at(words, 1)) && !anyDuplicated(paste(words$row, words$text)[later])
}

#' Take the ties out of lines that may be an adjacency list
#' @inheritParams adjacency_words
#' @param is_sure Flag. Has the user said that they are?
#' @param input List from `network_input()`.
#' @return List from `new_ties()`, or `NULL` if the later fields are not mostly nodes.
#' @noRd
adjacency_line_ties <- function(lines, is_sure, input) {
  words <- adjacency_words(lines)
  ids <- words_at(words, 1)
  partners <- lapply(words, `[`, words$place > 1)
  third_on <- partners$text[partners$place > 2]
  is_numbered <- is_number_like(third_on)
  # Two nodes and a number are an edge and its weight, even if some lines lack that.
  could_be_edges <- all(is_numbered) &&
    (max(words$place, 0) <= 3 && all(tabulate(words$row) > 1) || !all(is_number_like(ids)))
  is_list <- !anyDuplicated(ids) && length(third_on) > 0 && !could_be_edges &&
    mean(third_on %in% ids) >= 0.6 &&
    mean(partners$text %in% ids) >= 0.6
  if (!is_sure && !is_list) {
    return(NULL)
  }
  if (length(ids) == 0) abort_file("has no rows.", "Export or download it again.", input)
  rows <- words$line[words$place == 1]
  input$place <- function(row) paste("line", rows[row])
  c(adjacency_ties(ids, partners$row, partners$text, input), place = input$place)
}
