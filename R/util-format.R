# Numbers and names as text.

#' Write whole numbers with thousands separators
#' @param x Numeric vector.
#' @return Character vector.
#' @noRd
with_commas <- function(x) {
  formatC(as.double(x), format = "f", digits = 0, big.mark = ",", decimal.mark = ".")
}

#' Write numbers with a fixed number of decimals
#' @inheritParams with_commas
#' @param digits Integer.
#' @return Character vector.
#' @noRd
with_decimals <- function(x, digits = 1) {
  formatC(x, format = "f", digits = digits)
}

#' Count things in words
#' @param count Number.
#' @param noun String whose plural adds an s.
#' @return String.
#' @noRd
count_of <- function(count, noun) {
  paste0(with_commas(count), " ", noun, if (count != 1) "s")
}

#' Fit users' names on one line
#' @param names Character vector.
#' @param width Integer. The most characters to show.
#' @return Character vector, with control characters escaped.
#' @noRd
shorten <- function(names, width = 50) {
  names <- encodeString(names)
  ifelse(nchar(names) > width, paste0(substr(names, 1, width - 3), "..."), names)
}

#' Lay out a labelled paragraph
#' @param label String.
#' @param text Character vector of sentences, or `NULL`.
#' @return Character vector of lines.
#' @noRd
labelled <- function(label, text) {
  if (length(text) == 0) {
    return(character())
  }
  strwrap(
    paste(text, collapse = " "),
    width = max(getOption("width"), 40) - 12,
    initial = format(label, width = 12), prefix = strrep(" ", 12)
  )
}
