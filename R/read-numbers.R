# Numbers that come as text, in any convention for decimals and thousands.

MISSING_MARKS <- c("NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", ".", "?")
DASHES <- c("-", "--", "\u2013", "\u2014")
FLAG_VALUES <- c("TRUE" = 1, "True" = 1, "true" = 1, "FALSE" = 0, "False" = 0, "false" = 0)
# The minus sign, and the en dash that word processors put for it.
MINUS_BYTES <- "\\xe2\\x88\\x92|\\xe2\\x80\\x93"
# Bytes, so that it also passes the marks that group thousands. Amounts of money and a ledger's
# negatives pass too, so that such a column is refused and not overlooked.
NUMBER_LIKE_PATTERN <- paste0(
  "^[ ']*(?:[$]|\\xc2\\xa3|\\xe2\\x82\\xac)? *(?:[-+(]|", MINUS_BYTES, ")?",
  "[.,]?[0-9][0-9.,' \\x80-\\xff]*(?:[eE](?:[-+]|", MINUS_BYTES, ")?[0-9]+)?[-)%$]? *$"
)

#' Does this text look like a number?
#' @param text Character vector.
#' @return Logical vector.
#' @noRd
is_number_like <- function(text) {
  grepl(NUMBER_LIKE_PATTERN, text, perl = TRUE, useBytes = TRUE)
}

#' Turn columns into weights
#' @param columns Named list of vectors: numbers, flags, or their text.
#' @param input List from `network_input()`. Its `decimal`, if set, is the decimal mark;
#'   with `prefers_point`, 1.234 has decimals unless other numbers say otherwise; and its
#'   `number_remedy`, if set, tells how to mend a value.
#' @param blank Number. What empty text stands for.
#' @return List of double vectors.
#' @noRd
as_weight_columns <- function(columns, input, blank = NA_real_) {
  is_text <- vapply(columns, function(column) is.character(column) || is.factor(column), NA)
  usable <- vapply(columns, function(column) is.numeric(column) || is.logical(column), NA)
  unusable <- which(!(is_text | usable) | lengths(columns) != vapply(columns, NROW, 0))
  if (length(unusable) > 0) {
    abort_as("weight", c(
      "The counts in {.val {names(columns)[unusable[1]]}} of {input$label} must be numbers, not
       {describe_value(columns[[unusable[1]]])}."
    ), input$call)
  }
  columns[!is_text] <- lapply(columns[!is_text], function(column) as.vector(as.double(column)))
  if (any(is_text)) {
    size <- length(columns[[1]])
    text <- unlist(lapply(columns[is_text], as.character), use.names = FALSE)
    numbers <- parse_numbers(text, blank, input, function(cell) (cell - 1) %% size + 1)
    offsets <- (seq_len(sum(is_text)) - 1) * size
    columns[is_text] <- lapply(offsets, function(offset) numbers[offset + seq_len(size)])
  }
  columns
}

#' Read numbers from text that shares one convention
#' @param text Character vector.
#' @inheritParams as_weight_columns
#' @param row_of Function from a position in `text` to a row of the input.
#' @return Double vector.
#' @noRd
parse_numbers <- function(text, blank, input, row_of = identity) {
  distinct <- unique(text)
  clean <- trimws(iconv(as_utf8(distinct), "UTF-8", "UTF-8", sub = "byte"), whitespace = "[\\h\\v]")
  clean <- sub("^[\u2013\uff0d](?=[0-9.,])", "-", sub("^'", "", plain_ascii(clean)), perl = TRUE)
  refuse <- function(which, problem, remedy) {
    abort_as("number", c(
      "The value {.val {clean[which]}} in {input$place(row_of(match(distinct[which], text)))} of
       {input$label} {problem}.",
      rlang::set_names(remedy, "i")
    ), input$call)
  }
  numbers <- read_with_mark(clean, choose_decimal_mark(clean, input, refuse))
  is_flag <- clean %in% names(FLAG_VALUES)
  numbers[is_flag] <- FLAG_VALUES[clean[is_flag]]
  numbers[clean %in% ""] <- blank
  unread <- which(is.na(numbers) & !clean %in% c(NA, "", MISSING_MARKS))
  if (length(unread) > 0) {
    refuse(unread[1], "is not a number", input$number_remedy %||% c(
      "Write a number, or {.code NA} if it was not observed.",
      if (!grepl("[0-9]", clean[unread[1]])) {
        "For ratings in words, give an edge list whose weight is an ordered factor, with no tie as
         its first level, and use {.code family = \"ordinal\"}."
      }
    ))
  }
  numbers[match(text, distinct)]
}

#' Read numbers under one convention
#' @inheritParams parse_numbers
#' @param mark String. The decimal mark, `"."` or `","`; the other may group thousands.
#' @return Double vector, `NA` where the text is no number under that convention.
#' @noRd
read_with_mark <- function(text, mark) {
  group <- sprintf("[%s'\\h]", if (mark == ".") "," else ".")
  whole <- sprintf("(?:[0-9]+|[1-9][0-9]{0,2}(?:%1$s[0-9]{2,3})*%1$s[0-9]{3})", group)
  pattern <- sprintf("^[-+]?(?:%s(?:[%2$s][0-9]*)?|[%2$s][0-9]+)(?:[eE][-+]?[0-9]+)?$", whole, mark)
  valid <- grepl(pattern, text, perl = TRUE) | text %in% c("Inf", "-Inf", "inf", "-inf")
  numbers <- rep(NA_real_, length(text))
  numbers[valid] <- as.numeric(chartr(mark, ".", gsub(group, "", text[valid], perl = TRUE)))
  numbers
}

#' Find the decimal mark from the numbers themselves
#' @inheritParams parse_numbers
#' @param refuse Function of a position in `text`, a problem and a remedy, that signals an error.
#' @return String, `"."` or `","`.
#' @noRd
choose_decimal_mark <- function(text, input, refuse) {
  if (!is.null(input$decimal)) {
    return(input$decimal)
  }
  marked <- grep("[.,]", text)
  point <- read_with_mark(text[marked], ".")
  comma <- read_with_mark(text[marked], ",")
  if (sum(is.na(point)) != sum(is.na(comma))) {
    return(if (sum(is.na(point)) < sum(is.na(comma))) "." else ",")
  }
  unclear <- marked[which(point != comma)]
  if (isTRUE(input$prefers_point)) unclear <- unclear[grepl(",", text[unclear], fixed = TRUE)]
  if (length(unclear) > 0 && identical(is.na(point), is.na(comma))) {
    refuse(
      unclear[1], "could have decimals or thousands",
      "Remove the marks between thousands, or give the decimal mark to {.fn read_network}, as
       {.code decimal = \".\"} or {.code decimal = \",\"}."
    )
  }
  "."
}
