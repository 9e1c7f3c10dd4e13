# From a path to lines of UTF-8 text, whatever the compression, encoding and line ends.

UNTIDY_PATTERNS <- c(
  invisible = "[\ufeff\u200b\u001a]",
  space = "[\u00a0\u2007\u2009\u202f\f\v]",
  combining = "[\u0300-\u036f\u1100-\u11ff\u3099\u309a]"
)
URL_PATTERN <- "^(https?|ftps?|file)://"

#' Refuse a file
#' @param problem String in cli markup. What is wrong; it follows the file's name.
#' @param remedy Character vector in cli markup.
#' @param input List from `network_input()`.
#' @param kind String. The error's class, as in `abort_as()`.
#' @param env Environment in which the text is interpolated.
#' @return Does not return.
#' @noRd
abort_file <- function(problem, remedy, input, kind = "file", env = parent.frame()) {
  bullets <- c(paste("{input$label}", problem), rlang::set_names(remedy, rep("i", length(remedy))))
  abort_as(kind, bullets, input$call, rlang::env(env, input = input))
}

#' Name a file for messages
#' @param file String. A path or a URL.
#' @return String.
#' @noRd
file_label <- function(file) {
  encodeString(basename(file), quote = "\"")
}

#' Run another package's reader, and take its warnings as signs of damage
#' @param code The call of the reader.
#' @param problem String, as in `abort_file()`.
#' @param remedy String, as in `abort_file()`.
#' @inheritParams abort_file
#' @return The value of `code`.
#' @noRd
read_or_abort <- function(code, problem, input,
                          remedy = "Export or download it again: it may be damaged or cut short.") {
  faults <- character()
  note <- function(condition) faults <<- c(faults, conditionMessage(condition))
  # Leaving at a warning would skip the reader's own clean-up.
  value <- tryCatch(
    withCallingHandlers(code, warning = function(condition) {
      note(condition)
      invokeRestart("muffleWarning")
    }),
    error = note
  )
  if (length(faults) > 0) {
    faults <- iconv(faults[1], "UTF-8", "UTF-8", sub = "byte")
    abort_file(paste0(problem, ": {trimws(faults)}"), remedy, input)
  }
  value
}

#' Read the bytes of a file or a URL, unpacking gzip
#' @param file String.
#' @inheritParams abort_file
#' @return Raw vector, not empty.
#' @noRd
read_bytes <- function(file, input) {
  path <- file
  if (grepl(URL_PATTERN, file, useBytes = TRUE)) {
    path <- tempfile()
    on.exit(unlink(path))
    read_or_abort(
      utils::download.file(file, path, mode = "wb", quiet = TRUE), "could not be downloaded", input,
      "Check the address, or download the file and give its path."
    )
  }
  if (dir.exists(path)) abort_file("is a folder.", "Give the path of one file.", input)
  if (!file.exists(path)) {
    abort_file("does not exist.", "Check the path {.path {file}}, from {.path {getwd()}}.", input)
  }
  bytes <- read_or_abort(
    readBin(normalizePath(path), "raw", file.size(path)), "could not be opened", input,
    "Check that you may read it, and that no other program has locked it."
  )
  if (has_signature(bytes, c(0x1f, 0x8b))) {
    bytes <- read_or_abort(unpack_gzip(path, bytes), "could not be unpacked", input)
  }
  if (length(bytes) == 0) abort_file("is empty.", "Export or download it again.", input)
  bytes
}

#' Do these bytes begin with those?
#' @param bytes Raw vector.
#' @param signature Numeric vector of byte values.
#' @return Flag.
#' @noRd
has_signature <- function(bytes, signature) {
  identical(utils::head(bytes, length(signature)), as.raw(signature))
}

#' Unpack a gzip file
#' @param path String.
#' @param packed Raw vector. The file's bytes.
#' @return Raw vector.
#' @noRd
unpack_gzip <- function(path, packed) {
  connection <- gzfile(path, "rb")
  on.exit(close(connection))
  chunks <- list(raw())
  while (length(chunk <- readBin(connection, "raw", 2^22)) > 0) chunks <- c(chunks, list(chunk))
  bytes <- unlist(chunks)
  # R does not report every early end, but a whole file closes with the size of its last member.
  if (length(packed) < 18 || sum(as.integer(utils::tail(packed, 4)) * 256^(0:3)) > length(bytes)) {
    stop("it ends too early.", call. = FALSE)
  }
  bytes
}

#' Decode a file into lines
#' @inheritParams has_signature
#' @param input List from `network_input()`. Its `encoding`, if set, is used unless the file has a
#'   byte-order mark. Its `recode_remedy`, if set, tells the user how to correct a guess.
#' @return Character vector in UTF-8, an element for each line of the file.
#' @noRd
decode_lines <- function(bytes, input) {
  encoding <- marked_encoding(bytes)
  if (is.null(encoding)) encoding <- input$encoding
  if (!is.null(encoding) && encoding != "UTF-8") bytes <- convert_bytes(bytes, encoding, input)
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

#' Convert bytes to UTF-8
#' @inheritParams decode_lines
#' @param encoding String.
#' @return Raw vector.
#' @noRd
convert_bytes <- function(bytes, encoding, input) {
  # iconv() leaves raw input as it was where it fails, so failures are marked instead.
  fault <- "\001\002\003"
  converted <- iconv(list(bytes), encoding, "UTF-8", sub = fault, toRaw = TRUE)[[1]]
  if (is.null(converted) || length(grepRaw(fault, converted, fixed = TRUE)) > 0) {
    abort_file(
      "is not valid {encoding} text.", "Save it as UTF-8; it may also be damaged or cut short.",
      input, "encoding"
    )
  }
  converted
}

#' Turn bytes into one string, unless they are not text
#' @inheritParams decode_lines
#' @return String of unknown encoding.
#' @noRd
bytes_to_text <- function(bytes, input) {
  if (length(bytes) > .Machine$integer.max) {
    abort_file(
      "holds more than 2 GB of text.",
      "Read it with {.fn data.table::fread}, and pass the result to {.fn count_network}.", input
    )
  }
  position <- grepRaw(as.raw(0), bytes, fixed = TRUE)
  if (length(position) == 0) {
    text <- rawToChar(bytes)
    position <- regexpr("[\001-\010]", text, perl = TRUE, useBytes = TRUE)
  }
  if (position > 0) {
    abort_file(
      "is not plain text: line {sum(bytes[seq_len(position)] == 10) + 1} holds the control byte
       {as.integer(bytes[position])}.",
      "Save it as CSV or xlsx. Unpack an archive first, and load R's own files with {.fn readRDS}
       or {.fn load}.", input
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
