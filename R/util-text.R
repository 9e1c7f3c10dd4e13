# Text, in the same way in every locale.

#' Convert text to UTF-8
#' @param text Character vector.
#' @return Character vector. Text that cannot be converted stays invalid, for `validUTF8()`.
#' @noRd
as_utf8 <- function(text) {
  locale <- l10n_info()
  has_code_page <- !locale[["UTF-8"]] && !Sys.getlocale("LC_CTYPE") %in% c("C", "POSIX")
  # Without a code page, enc2utf8() would spell the bytes of unmarked text as "<e9>".
  unmarked <- Encoding(text) %in% c("bytes", if (!has_code_page) "unknown")
  unmarked <- which(unmarked & grepl("[^\001-\177]", text, perl = TRUE, useBytes = TRUE))
  if (length(unmarked) > 0) Encoding(text[unmarked]) <- "UTF-8"
  enc2utf8(text)
}

#' Put Latin, Greek and Cyrillic letters in lower case
#'
#' `tolower()` depends on the locale.
#' @param text Character vector in UTF-8.
#' @return Character vector.
#' @noRd
fold_case <- function(text) {
  wide <- Encoding(text) == "UTF-8"
  text[!wide] <- gsub("([A-Z]+)", "\\L\\1", text[!wide], perl = TRUE)
  offset_32 <- c(0x41:0x5a, 0xc0:0xd6, 0xd8:0xde, 0x391:0x3a1, 0x3a3:0x3ab, 0x410:0x42f)
  offset_1 <- unlist(Map(seq, c(0x100, 0x139, 0x14a, 0x179), c(0x12e, 0x147, 0x176, 0x17d), 2))
  upper <- intToUtf8(c(offset_32, offset_1, 0x400:0x40f))
  lower <- intToUtf8(c(offset_32 + 32, offset_1 + 1, 0x450:0x45f))
  text[wide] <- chartr(upper, lower, text[wide])
  text
}

#' Replace full-width characters, curly apostrophes and the minus sign by their ASCII twins
#' @inheritParams fold_case
#' @return Character vector.
#' @noRd
plain_ascii <- function(text) {
  wide <- Encoding(text) == "UTF-8"
  # chartr() would read a hyphen amid the others as a range, so it comes last.
  ascii <- setdiff(0x21:0x7e, 0x2d)
  fancy <- intToUtf8(c(ascii + 0xfee0, 0x2018, 0x2019, 0x2212))
  text[wide] <- chartr(fancy, intToUtf8(c(ascii, 0x27, 0x27, 0x2d)), text[wide])
  text
}

#' Reduce a column's name to what identifies it
#' @param names Character vector.
#' @return Character vector in lower case, without spaces or ASCII punctuation.
#' @noRd
name_key <- function(names) {
  if (length(names) == 0) {
    return(character())
  }
  names <- iconv(as_utf8(as.character(names)), "UTF-8", "UTF-8", sub = "byte")
  gsub("[\\x01-/:-@\\[-`{-~]+", "", fold_case(plain_ascii(names)), perl = TRUE)
}

#' Read text as numbers, as programs write them
#' @param text Character vector.
#' @return Double vector, `NA` where the text is no number.
#' @noRd
plain_numbers <- function(text) {
  suppressWarnings(as.numeric(text))
}

#' Order names as people do, whatever the locale
#'
#' Runs of digits compare by value, case is ignored, and bytes break ties.
#' @param names Character vector without `NA`.
#' @return Integer vector. The permutation that sorts `names`.
#' @noRd
natural_order <- function(names) {
  names <- as_utf8(names)
  if (all(grepl("^[0-9]{1,15}$", names, perl = TRUE, useBytes = TRUE))) {
    return(order(as.numeric(names), names, method = "radix"))
  }
  # Each number is led by its length in unary, so 45 becomes 99|45 and sorts before 999|123.
  key <- gsub("0*([0-9]+)", "\\1\001\\1", fold_case(names), perl = TRUE, useBytes = TRUE)
  key <- gsub("[0-8](?=[0-9]*+\001)", "9", key, perl = TRUE, useBytes = TRUE)
  Encoding(key) <- "UTF-8"
  order(key, names, method = "radix")
}

#' Take the named groups of a pattern
#' @param text Character vector.
#' @param pattern String. A Perl pattern.
#' @return Character matrix with a column a group, `""` where it took no part.
#' @noRd
captures <- function(text, pattern) {
  found <- regexpr(pattern, text, perl = TRUE)
  first <- attr(found, "capture.start")
  last <- first + attr(found, "capture.length") - 1
  array(substring(rep(text, ncol(first)), first, last), dim(first), dimnames(first))
}
