# Comments in text files: lines that begin with # or %.

#' Split a network's text file into cells, leaving out its comments
#' @param lines Character vector.
#' @param input List from `network_input()`.
#' @return List from `new_cells()`.
#' @noRd
uncommented_cells <- function(lines, input) {
  marked <- grep("^\\s*[#%]", lines, perl = TRUE, useBytes = TRUE)
  # Without a blank after it, the mark may be the first letter of a name, as in a hashtag.
  tight <- marked[grepl("^\\s*[#%][^\\s#%]", lines[marked], perl = TRUE)]
  top <- seq_len(min(length(lines), length(marked) + 300))
  sample <- lines[setdiff(top, marked)]
  if (sum(!is_empty_line(sample)) < 2) sample <- c(sample, lines[tight])
  separator <- find_separator(sample, function(row) is_edge_header(row, input))
  rows <- marked_rows(lines, tight, sample, separator, input)
  comments <- setdiff(marked, rows)
  header <- commented_header(lines, comments, sample, separator, input)
  lines[comments] <- ""
  lines[header$line] <- header$text
  text_cells(lines, separator, input)
}

#' Find the lines that begin like comments but are rows
#' @inheritParams uncommented_cells
#' @param tight Integer vector. The lines whose mark is followed by no blank.
#' @param sample Character vector. Some lines that are not comments.
#' @param separator String.
#' @return Integer vector of lines.
#' @noRd
marked_rows <- function(lines, tight, sample, separator, input) {
  width <- commonest(count_fields(sample[!is_empty_line(sample)], separator))
  rows <- tight[count_fields(lines[tight], separator) == width]
  if (length(rows) == 0) {
    return(rows)
  }
  mark <- if (separator == " ") "\\s" else separator
  marked_receiver <- sprintf("^ *[^%1$s]*[%1$s] *\"?[#%%](?!N/A)[^\\s#%%%1$s]", mark)
  if (any(grepl(marked_receiver, lines, perl = TRUE))) {
    return(rows)
  }
  names <- strsplit(sub("^\\s*[#%]", "", lines[rows]), sprintf("[%s]+", mark), perl = TRUE)
  rows <- rows[!vapply(names, is_edge_header, NA, input)]
  if (length(rows) > 0) {
    warn_as("comment", c(
      "Skipped {length(rows)} comment{?s} of {input$label} that could be {?a row/rows}, the first
       in line {rows[1]}.",
      i = "If a name begins with {.code #} or {.code %}, put it in quotation marks."
    ))
  }
  integer()
}

#' Find a header in the comments above the first row, as SNAP and NumPy write it
#' @inheritParams marked_rows
#' @param comments Integer vector of lines.
#' @return List of `line` (integer) and `text` (character), both empty if there is none.
#' @noRd
commented_header <- function(lines, comments, sample, separator, input) {
  top <- utils::head(lines, length(comments) + 300)
  first <- setdiff(which(!is_empty_line(top)), comments)[1]
  line <- utils::tail(comments[which(comments < first)], 1)
  mark <- if (separator %in% c(" ", "\t")) "[ \t]+" else sprintf(" *[%s] *", separator)
  split <- function(text) unlist(strsplit(trimws(text), mark))
  names <- split(sub("^\\s*[#%]+", "", lines[line]))
  fits <- length(line) == 1 && length(names) == count_fields(lines[first], separator)
  # Between blanks, any short remark has a word for each column.
  is_listed <- all(
    !separator %in% c(" ", "\t"), grepl("^[A-Za-z_][\\w.]*$", names, perl = TRUE),
    any(is_number_like(split(lines[first]))), !grepl("^V[0-9]+$", input$columns)
  )
  is_header <- fits && (is_listed || is_edge_header(names, input))
  if (is_header && !is_edge_header(split(lines[first]), input)) {
    list(line = line, text = paste(names, collapse = separator))
  } else {
    list(line = integer(), text = character())
  }
}
