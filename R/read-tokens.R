# Words of text, for the formats that are not tables. Nothing here loops over the words.

QUOTED_WORD <- "\"[^\"\n]*+\""

# The names of the characters 160 to 255, which GML takes from HTML.
LATIN_ENTITIES <- strsplit(paste(
  "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn",
  "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave",
  "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml",
  "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN",
  "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute",
  "icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml",
  "yacute thorn yuml"
), " ")[[1]]

#' Cut lines into words
#' @param lines Character vector in UTF-8.
#' @param pattern String. A Perl pattern in ASCII that matches one word.
#' @return List of vectors with a value a word: its `text` without quotation marks, whether it was
#'   `quoted`, and its `line`.
#' @noRd
split_words <- function(lines, pattern) {
  whole <- paste(lines, collapse = "\n")
  # Places in bytes are found at once, where places in characters are counted from the start.
  Encoding(whole) <- "bytes"
  found <- gregexpr(pattern, whole, perl = TRUE, useBytes = TRUE)[[1]]
  first <- found[found > 0]
  last <- first + attr(found, "match.length")[found > 0] - 1L
  bytes <- charToRaw(whole)
  quoted <- bytes[first] == 0x22 & bytes[last] == 0x22 & last > first
  text <- substr(rep(whole, length(first)), first + quoted, last - quoted)
  Encoding(text) <- "UTF-8"
  list(text = text, quoted = quoted, line = findInterval(first, c(1L, which(bytes == 0x0a) + 1L)))
}

#' Number the words of each line
#' @param words List of vectors with a value a word.
#' @return `words`, with the `row` among the lines that have words, and the `place` within it.
#' @noRd
in_rows <- function(words) {
  starts <- !duplicated(words$line)
  words$row <- cumsum(starts)
  words$place <- seq_along(starts) - which(starts)[words$row] + 1L
  words
}

#' Take one word of each row
#' @param words List from `in_rows()`.
#' @param place Integer.
#' @return Character vector with a value a row, `NA` where the row is shorter.
#' @noRd
words_at <- function(words, place) {
  own <- words$place == place
  replace(rep(NA_character_, max(words$row, 0)), words$row[own], words$text[own])
}

#' Read the numbers of nodes
#' @inheritParams plain_numbers
#' @param size Integer. The number of nodes.
#' @param lines Integer vector. The line of each.
#' @inheritParams abort_damaged
#' @return Integer vector.
#' @noRd
node_numbers <- function(text, size, lines, input) {
  numbers <- plain_numbers(text)
  bad <- which(is.na(numbers) | numbers < 1 | numbers > size | numbers != trunc(numbers))[1]
  if (!is.na(bad)) {
    abort_damaged("line {lines[bad]} has {.val {text[bad]}} for a node from 1 to {size}", input)
  }
  as.integer(numbers)
}

#' Decode character references such as `&amp;` and `&#252;`, once
#' @inheritParams plain_numbers
#' @return Character vector. A reference that names no character stays.
#' @noRd
decode_entities <- function(text) {
  pattern <- "&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[a-zA-Z0-9]{2,6});"
  coded <- grep(pattern, text, perl = TRUE)
  found <- gregexpr(pattern, text[coded], perl = TRUE)
  named <- c(
    amp = 38, lt = 60, gt = 62, quot = 34, apos = 39, stats::setNames(160:255, LATIN_ENTITIES)
  )
  regmatches(text[coded], found) <- lapply(regmatches(text[coded], found), function(references) {
    keys <- gsub("[&;]", "", references)
    codes <- ifelse(startsWith(keys, "#"), plain_numbers(sub("^#", "0", keys)), named[keys])
    letters <- intToUtf8(
      replace(codes, !codes %in% c(9, 10, 13) & !codes >= 32, NA), multiple = TRUE
    )
    ifelse(is.na(letters), references, letters)
  })
  text
}

#' Spread named values over their owners
#' @param owners Integer vector. The node or edge of each value.
#' @param names,values Character vectors.
#' @param count Integer. The number of owners.
#' @inheritParams abort_damaged
#' @return Named list of character vectors, `NA` where an owner lacks a value. Of several, it has
#'   the last.
#' @noRd
spread_values <- function(owners, names, values, count, input) {
  distinct <- unique(names)
  if (as.double(length(distinct)) * count > 100 * length(values) + 1e7) {
    abort_damaged("its {length(distinct)} attributes are too many, and too rare, to keep", input)
  }
  lapply(split(seq_along(names), factor(names, distinct)), function(at) {
    replace(rep(NA_character_, count), owners[at], values[at])
  })
}

#' Give an attribute the type that its values have
#' @inheritParams plain_numbers
#' @return Double vector if every value is a number, with `NaN` for one that is written as missing.
#'   Else `text`.
#' @noRd
as_numbers_if_all <- function(text) {
  numbers <- replace(plain_numbers(text), trimws(text) %in% c("NA", "NAN", ""), NaN)
  if (all(is.na(text) | !is.na(numbers) | is.nan(numbers))) numbers else text
}
