# What separates the fields of a line, and what quotation marks protect.

SEPARATORS <- c("\t", ";", "|", ",", " ")

#' Find the separator
#' @param lines Character vector, without comments.
#' @param is_header Function that tells whether a character vector is a header that it knows.
#' @return String, one of `SEPARATORS`. A space stands for any run of blanks.
#' @noRd
find_separator <- function(lines, is_header) {
  lines <- utils::head(lines, 300)
  lines <- lines[!is_empty_line(lines)]
  bare <- gsub("\"[^\"]*\"", "x", lines, perl = TRUE)
  shares <- vapply(SEPARATORS[1:4], function(mark) sum(grepl(mark, bare, fixed = TRUE)), 0)
  shares <- shares / max(length(lines), 1)
  top <- gsub("\"", "", utils::head(lines, 40), fixed = TRUE)
  for (mark in SEPARATORS[1:4][shares > 0]) {
    if (any(vapply(strsplit(top, mark, fixed = TRUE), is_header, NA))) {
      return(mark)
    }
  }
  # A title can read like a header too, but then the rows do not match its width.
  words <- strsplit(trimws(top[!grepl("[\t;|,]", top)]), " +")
  widths <- count_fields(lines, " ")
  if (any(vapply(words, function(row) mean(widths == length(row)) > 0.7 && is_header(row), NA))) {
    return(" ")
  }
  # In "a b 1,5" the comma is a decimal mark, and in "1<tab>2 3" the tab is one blank among others.
  with_commas <- grep(",", bare, fixed = TRUE, value = TRUE)
  amid_blanks <- "^(?=\\s*\\S+\\s+\\S+\\s+\\S).*(?<!\\S)[0-9]+,[0-9]+(?!\\S)"
  if (isTRUE(mean(grepl(amid_blanks, with_commas, perl = TRUE)) > 0.6)) shares[","] <- 0
  if (any(grepl("^([0-9]+ +[0-9]+\t|[0-9]+\t[0-9]+ +[0-9])", bare))) shares["\t"] <- 0
  if (max(shares) >= 0.5) SEPARATORS[which.max(shares)] else " "
}

#' Spell the patterns of quoted fields
#' @param separator String.
#' @return List of Perl patterns: `closed` matches a quoted field, `open` one that the line leaves
#'   unfinished, and `outside` is a prefix that makes a pattern pass over closed fields.
#' @noRd
quote_patterns <- function(separator) {
  mark <- if (separator == " ") " \t" else separator
  padding <- if (separator == " ") "" else " *+"
  start <- sprintf("(?<![^%s])%s\"(?:[^\"]++|\"\")*+", mark, padding)
  closed <- sprintf("%s\"%s(?![^%s])", start, padding, mark)
  outside <- paste0(closed, "(*SKIP)(*FAIL)|")
  list(closed = closed, open = paste0(outside, start, "$"), outside = outside)
}

#' Join the lines that a quoted field spans
#' @param lines Character vector.
#' @inheritParams quote_patterns
#' @param input List from `network_input()`.
#' @return `lines`, with each record in its first line and the lines that it took left empty.
#' @noRd
join_quoted_lines <- function(lines, separator, input) {
  quoted <- grep("\"", lines, fixed = TRUE, useBytes = TRUE)
  patterns <- quote_patterns(separator)
  open <- quoted[grepl(patterns$open, lines[quoted], perl = TRUE)]
  stray_break <- paste0(patterns$open, "(*SKIP)(*FAIL)|", BREAK_MASK)
  for (first in open) {
    last <- first
    while (grepl(patterns$open, lines[first], perl = TRUE)) {
      # A field that runs on for more than 100 lines is a forgotten mark.
      last <- last + match(TRUE, grepl("\"", lines[last + 1:100], fixed = TRUE))
      span <- if (!is.na(last)) first:last
      record <- paste(lines[span], collapse = BREAK_MASK)
      if (is.na(last) || last - first > 100 || grepl(stray_break, record, perl = TRUE)) {
        abort_file(
          "has a quotation mark in line {first} that is never closed.",
          "Close or remove it; the file may also be cut short.", input, "format"
        )
      }
      lines[span] <- c(record, rep("", last - first))
    }
  }
  lines
}

#' Count the fields of each line
#' @inheritParams join_quoted_lines
#' @return Integer vector.
#' @noRd
count_fields <- function(lines, separator) {
  if (separator == " ") lines <- squeeze_blanks(lines)
  others <- sprintf("%s|[^%s]++", quote_patterns(separator)$closed, separator)
  nchar(gsub(others, "", lines, perl = TRUE, useBytes = TRUE), "bytes") + 1L
}

#' Reduce each run of blanks between fields to one space
#' @inheritParams join_quoted_lines
#' @return Character vector, without the comments that end some lines.
#' @noRd
squeeze_blanks <- function(lines) {
  outside <- quote_patterns(" ")$outside
  odd <- grep("\t|  |^ | $| [#%] ", lines, perl = TRUE, useBytes = TRUE)
  trimmed <- gsub(paste0(outside, "^\\s+|\\s+(?:[#%]\\s.*)?$"), "", lines[odd], perl = TRUE)
  lines[odd] <- gsub(paste0(outside, "[ \t]+"), " ", trimmed, perl = TRUE)
  lines
}
