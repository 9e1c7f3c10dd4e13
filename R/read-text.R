# From bytes to lines of UTF-8 text, whatever the encoding and line ends.

UNTIDY_PATTERNS <- c(
  invisible = "[\ufeff\u200b\u001a]",
  space = "[\u00a0\u2007\u2009\u202f\f\v]",
  combining = "[\u0300-\u036f\u1100-\u11ff\u3099\u309a]"
)

#' Decode a file into lines
#' @inheritParams has_signature
#' @param input List from `network_input()`. Its `encoding`, if set, is used unless the file has a
#'   byte-order mark. Its `recode_remedy`, if set, tells the user how to correct a guess.
#' @return Character vector in UTF-8, an element for each line of the file.
#' @noRd
decode_lines <- function(bytes, input) {
  encoding <- marked_encoding(bytes)
  if (is.null(encoding)) encoding <- input$encoding
  if (!is.null(encoding) && encoding != "UTF-8") {
    # iconv() leaves raw input as it was where it fails, so failures are marked instead.
    bytes <- iconv(list(bytes), encoding, "UTF-8", sub = "\001\002\003", toRaw = TRUE)[[1]]
    if (is.null(bytes) || length(grepRaw("\001\002\003", bytes, fixed = TRUE)) > 0) {
      abort_file(
        "is not valid {encoding} text.", "Save it as UTF-8; it may also be damaged or cut short.",
        input, "encoding"
      )
    }
  }
  text <- bytes_to_text(bytes, input)
  if (grepl("\r", text, fixed = TRUE, useBytes = TRUE)) {
    text <- gsub("\r{0,2}\n|\r", "\n", text, perl = TRUE, useBytes = TRUE)
  }
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  if (grepl("[^\t\n -~]", text, perl = TRUE, useBytes = TRUE)) {
    odd <- grep("[^\t -~]", lines, perl = TRUE, useBytes = TRUE)
    lines[odd] <- tidy_unicode(repair_utf8(lines[odd], odd, input), input)
  }
  lines
}

#' Find the encoding that a file declares, or that its zero bytes betray
#' @inheritParams has_signature
#' @return String, or `NULL`.
#' @noRd
marked_encoding <- function(bytes) {
  marks <- list(
    "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
    "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff), "UTF-8" = c(0xef, 0xbb, 0xbf)
  )
  marked <- names(marks)[vapply(marks, has_signature, NA, bytes = bytes)]
  is_zero <- matrix(bytes[seq_len(2 * min(length(bytes) %/% 2, 500))] == 0, nrow = 2)
  zeros <- rowSums(is_zero) / max(ncol(is_zero), 1)
  if (length(marked) > 0) {
    marked[1]
  } else if (max(zeros) > 0.4 && min(zeros) < 0.05) {
    c("UTF-16BE", "UTF-16LE")[which.max(zeros)]
  }
}

#' Turn bytes into one string, unless they are not text
#' @inheritParams decode_lines
#' @return String of unknown encoding.
#' @noRd
bytes_to_text <- function(bytes, input) {
  check_file_size(length(bytes), input)
  position <- grepRaw(as.raw(0), bytes, fixed = TRUE)
  if (length(position) == 0) {
    text <- rawToChar(bytes)
    position <- regexpr("[\001-\010]", text, perl = TRUE, useBytes = TRUE)
  }
  if (position > 0) {
    abort_file(
      "is not plain text: line {sum(bytes[seq_len(position)] == 10) + 1} holds the control byte
       {as.integer(bytes[position])}.",
      "Save it as CSV or xlsx.", input
    )
  }
  text
}

#' Read the bytes that are not UTF-8 as Windows-1252, if that gives plausible words
#' @param lines Character vector of unknown encoding.
#' @param numbers Integer vector. Their line numbers.
#' @inheritParams decode_lines
#' @return Character vector in UTF-8.
#' @noRd
repair_utf8 <- function(lines, numbers, input) {
  invalid <- which(!validUTF8(lines))
  skip_valid <- paste0(
    "(?:[\\xc2-\\xdf]|[\\xe0-\\xef][\\x80-\\xbf]|[\\xf0-\\xf4][\\x80-\\xbf]{2})[\\x80-\\xbf]",
    "(*SKIP)(*FAIL)|"
  )
  # Western words seldom have four accents in a row, and five bytes have no meaning there.
  foreign <- paste0(skip_valid, "[\\x80-\\xff]{4}|[\\x81\\x8d\\x8f\\x90\\x9d]")
  repaired <- lines[invalid]
  is_foreign <- grepl(foreign, repaired, perl = TRUE, useBytes = TRUE)
  strays <- unique(charToRaw(paste(repaired[!is_foreign], collapse = "")))
  for (byte in as.list(strays[strays > 127])) {
    letter <- iconv(list(byte), "CP1252", "UTF-8", sub = "?")
    pattern <- paste0(skip_valid, "\\x", byte)
    repaired <- gsub(pattern, letter, repaired, perl = TRUE, useBytes = TRUE)
  }
  bad <- numbers[invalid[is_foreign | !validUTF8(repaired)]]
  if (length(bad) > 0) {
    abort_file(
      "has an unknown encoding: line {bad[1]} is neither UTF-8 nor Windows-1252.",
      c("Save it as UTF-8.", input$recode_remedy), input, "encoding"
    )
  }
  if (length(invalid) > 0 && !is.null(input$recode_remedy)) {
    inform_as("encoding", c(
      "Reading {input$label} as Windows-1252, since line {numbers[invalid[1]]} is not UTF-8.",
      i = input$recode_remedy
    ))
  }
  lines[invalid] <- repaired
  Encoding(lines) <- "UTF-8"
  lines
}

#' Remove the differences between texts that nobody can see
#' @param text Character vector in UTF-8.
#' @inheritParams abort_file
#' @return Character vector with plain spaces, composed accents and no byte-order marks.
#' @noRd
tidy_unicode <- function(text, input) {
  text <- gsub(UNTIDY_PATTERNS[["invisible"]], "", text, perl = TRUE)
  text <- gsub(UNTIDY_PATTERNS[["space"]], " ", text, perl = TRUE)
  split <- grep(UNTIDY_PATTERNS[["combining"]], text, perl = TRUE)
  if (length(split) > 0) {
    need_package("utf8", "read accents that are stored apart from their letters", input$call)
    text[split] <- utf8::utf8_normalize(text[split])
  }
  text
}

#' Find the code page that XML declares
#' @inheritParams has_signature
#' @return String, or `NULL` if there is none, or the text is UTF-8 all the same.
#' @noRd
declared_encoding <- function(bytes) {
  pattern <- "^<[?]xml[ -=?-~]*encoding *= *[\"']([A-Za-z0-9_-]+)"
  name <- sub(pattern, "\\1", rawToChar(grepRaw(pattern, utils::head(bytes, 200), value = TRUE)))
  is_page <- nzchar(name) && !grepl("^(utf|ucs|(us-)?ascii)", name, ignore.case = TRUE)
  if (is_page && is_encoding(name) && !validUTF8(rawToChar(bytes[bytes != 0]))) name
}

#' Does iconv() know this encoding?
#' @param name Any object.
#' @return Flag.
#' @noRd
is_encoding <- function(name) {
  rlang::is_string(name) && !inherits(try(iconv("", name, "UTF-8"), silent = TRUE), "try-error")
}
