# Node names: how ids become text, and the order in which names are put.

#' Order names as people do, whatever the locale
#'
#' Runs of digits compare by value, case is ignored, and bytes break ties.
#' @param names Character vector without `NA`.
#' @return Integer vector. The permutation that sorts `names`.
#' @noRd
natural_order <- function(names) {
  names <- as_utf8(names)
  all_numbers <- all(grepl("^[0-9]{1,15}$", names, perl = TRUE, useBytes = TRUE))
  key <- if (all_numbers) as.numeric(names) else natural_key(names)
  order(key, names, method = "radix")
}

#' Rewrite names so that their bytes sort naturally
#' @param names Character vector in UTF-8.
#' @return Character vector.
#' @noRd
natural_key <- function(names) {
  # Each number is led by its length in unary, so 45 becomes 99|45 and sorts before 999|123.
  key <- gsub("0*([0-9]+)", "\\1\001\\1", fold_case(names), perl = TRUE, useBytes = TRUE)
  key <- gsub("[0-8](?=[0-9]*+\001)", "9", key, perl = TRUE, useBytes = TRUE)
  Encoding(key) <- "UTF-8"
  key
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

#' Turn ids into node names
#' @param ids Atomic vector or factor.
#' @param input List from `network_input()`.
#' @return Character vector in UTF-8, `NA` where an id is missing or empty.
#' @noRd
as_node_names <- function(ids, input) {
  if (!is.atomic(ids) || length(dim(ids)) > 1) {
    abort_as("nodes", c(
      "The node ids in {input$label} must be text, numbers or factors, not {describe_value(ids)}."
    ), input$call)
  }
  is_number <- is.double(ids) && is.numeric(ids) && !inherits(ids, "integer64")
  names <- if (is_number) spell_numbers(as.vector(unclass(ids))) else as_utf8(as.character(ids))
  invalid <- !validUTF8(names)
  if (any(invalid)) {
    abort_as("encoding", c(
      "The node name {.val {iconv(names[invalid][1], 'UTF-8', 'ASCII', sub = 'byte')}} in
       {input$label} is not valid text.",
      i = "Convert the names with {.fn iconv}, or read the file with {.fn read_network}."
    ), input$call)
  }
  names[!nzchar(names)] <- NA
  spell_out_powers(names)
}

#' Restore round ids, as `factor()`, `names<-` and `write.csv()` spell 100000 as 1e+05
#' @param names Character vector.
#' @return Character vector.
#' @noRd
spell_out_powers <- function(names) {
  pattern <- "^[1-9](\\.[0-9]*[1-9])?e\\+(0[5-9]|1[0-5])$"
  powers <- grep(pattern, names, perl = TRUE, useBytes = TRUE)
  powers <- powers[names[powers] == as.character(as.numeric(names[powers]))]
  replace(names, powers, spell_numbers(as.numeric(names[powers])))
}

#' Spell numbers in full, so that different numbers never share a name
#' @param numbers Double vector.
#' @return Character vector, `NA` where `numbers` is.
#' @noRd
spell_numbers <- function(numbers) {
  text <- sprintf("%.0f", numbers + 0)
  fractional <- which(numbers != trunc(numbers))
  text[fractional] <- sprintf("%.15g", numbers[fractional])
  inexact <- fractional[as.numeric(text[fractional]) != numbers[fractional]]
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text[is.na(numbers)] <- NA
  text
}

#' Turn the labels of a set of nodes into names, one for each
#' @inheritParams as_node_names
#' @return Character vector of unique names.
#' @noRd
as_unique_names <- function(ids, input) {
  names <- as_node_names(ids, input)
  if (anyNA(names)) {
    abort_as("nodes", c(
      "Node {which(is.na(names))[1]} of {input$label} has no name.",
      i = "Name every node. If the name is the text {.val NA}, keep it from becoming a missing
           value, as with {.code na.strings = \"\"}."
    ), input$call)
  }
  if (anyDuplicated(names)) {
    abort_as("nodes", c(
      "The name {.val {names[anyDuplicated(names)]}} is given to several nodes of {input$label}.",
      i = "Give each node a name of its own."
    ), input$call)
  }
  names
}

#' Point out names that are probably one node, typed in two ways
#' @param names Character vector of unique names in UTF-8.
#' @inheritParams as_node_names
#' @return `NULL`, invisibly.
#' @noRd
report_lookalikes <- function(names, input) {
  keys <- names
  odd <- grep("[^0-9a-z_]", names, perl = TRUE)
  keys[odd] <- gsub("^\\s+|[\\s.]+$", "", fold_case(plain_ascii(names[odd])), perl = TRUE)
  twin <- anyDuplicated(keys)
  if (twin > 0) {
    inform_as("lookalikes", c(
      "{input$label} has names that look alike, such as {.val {names[keys == keys[twin]]}}.",
      i = "They are kept as different nodes. If they are one, spell them the same."
    ))
  }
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
