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
  first <- if (found[1] > 0) as.vector(found) else integer()
  last <- first + (attr(found, "match.length") - 1L)
  # Collecting garbage is what makes a long file slow, so no vector has a number for each byte.
  bytes <- charToRaw(whole)
  quoted <- bytes[first] == as.raw(0x22)
  at <- which(quoted)
  quoted[at] <- bytes[last[at]] == as.raw(0x22) & last[at] > first[at]
  at <- at[quoted[at]]
  first[at] <- first[at] + 1L
  last[at] <- last[at] - 1L
  text <- substr(rep(whole, length(first)), first, last)
  if (Encoding(whole) == "bytes") Encoding(text) <- "UTF-8"
  counts <- diff(c(0L, findInterval(cumsum(nchar(lines, "bytes") + 1), first)))
  list(text = text, quoted = quoted, line = rep.int(seq_along(lines), counts))
}

#' Number the words of each line
#' @param words List of vectors with a value a word.
#' @return `words`, with the `row` among the lines that have words, and the `place` within it.
#' @noRd
in_rows <- function(words) {
  counts <- tabulate(words$line)
  counts <- counts[counts > 0]
  words$row <- rep.int(seq_along(counts), counts)
  words$place <- sequence(counts)
  words
}

#' Take one word of each row
#' @param words List from `in_rows()`.
#' @param place Integer.
#' @return Character vector with a value a row, `NA` where the row is shorter.
#' @noRd
words_at <- function(words, place) {
  counts <- tabulate(words$row, max(words$row, 0))
  words$text[replace(cumsum(counts) - counts + place, counts < place, NA)]
}

#' Read the numbers of nodes
#' @inheritParams plain_numbers
#' @param size Integer. The number of nodes.
#' @param lines Integer vector. The line of each.
#' @inheritParams abort_damaged
#' @param numbers Numeric vector. What `text` stands for.
#' @return Integer vector.
#' @noRd
node_numbers <- function(text, size, lines, input, numbers = plain_numbers(text)) {
  bad <- which(is.na(numbers) | numbers < 1 | numbers > size | numbers != trunc(numbers))[1]
  if (!is.na(bad)) {
    word <- as.character(text[bad])
    abort_damaged("line {lines[bad]} has {.val {word}} for a node from 1 to {size}", input)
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
  # An id of more digits than a double holds would be rounded.
  is_exact <- !any(grepl("^\\s*[0-9]{16,}\\s*$", text[which(numbers > 1e15)]))
  if (is_exact && all(is.na(text) | !is.na(numbers) | is.nan(numbers))) numbers else text
}

#' Cut lines at their commas, except within single or double quotation marks
#' @inheritParams split_words
#' @return List from `in_rows()`, whose `text` is trimmed and `NA` if it is empty.
#' @noRd
comma_words <- function(lines) {
  filled <- grep("\\S", lines, perl = TRUE, useBytes = TRUE)
  pattern <- "[ \t]*+(?:\"(?:[^\"\n]++|\"\")*+\"[ \t]*+,|'[^\n]{0,2000}?'[ \t]*+,|[^,\n]*+,)"
  words <- split_words(sprintf("%s,", lines[filled]), pattern)
  text <- trimws(substr(words$text, 1, nchar(words$text) - 1))
  quoted <- grep("^([\"']).*\\1$", text, perl = TRUE)
  inner <- substr(text[quoted], 2, nchar(text[quoted]) - 1)
  text[quoted] <- ifelse(startsWith(text[quoted], "\""), gsub("\"\"", "\"", inner), inner)
  in_rows(list(text = replace(text, !nzchar(text), NA), line = filled[words$line]))
}

#' Refuse a row with too few or too many words
#' @param words List from `in_rows()`.
#' @param least,most Integer vectors with a value a row, or one for all.
#' @inheritParams abort_damaged
#' @return `NULL`, invisibly.
#' @noRd
check_widths <- function(words, least, most, input) {
  rows <- max(words$row, 0)
  filled <- !is.na(words$text)
  widths <- replace(integer(rows), words$row[filled], words$place[filled])
  bad <- which(widths < least | widths > most)[1]
  if (!is.na(bad)) {
    abort_damaged(
      "line {words$line[match(bad, words$row)]} has {widths[bad]} field{?s}, which its section does
       not allow", input
    )
  }
}
