# From a path or a URL to bytes, whatever their compression.

MOST_BYTES <- .Machine$integer.max
# gzip, xz, and bzip2 at each of its levels
PACKED_SIGNATURES <- c(
  list(c(0x1f, 0x8b), c(0xfd, 0x37, 0x7a, 0x58, 0x5a, 0)),
  lapply(sprintf("BZh%d1AY", 1:9), charToRaw)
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

#' Read the bytes of a file or a URL, unpacking it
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
  check_file_size(file.size(path), input)
  bytes <- read_or_abort(
    readBin(normalizePath(path), "raw", file.size(path)), "could not be opened", input,
    "Check that you may read it, and that no other program has locked it."
  )
  if (any(vapply(PACKED_SIGNATURES, has_signature, NA, bytes = bytes))) {
    bytes <- unpack(path, bytes, input)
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

#' Refuse a file that is too large to hold
#' @param size Number of bytes.
#' @inheritParams abort_file
#' @return `NULL`, invisibly.
#' @noRd
check_file_size <- function(size, input) {
  if (size > MOST_BYTES) {
    abort_file(
      "holds more than 2 GB.",
      "Read it with {.fn data.table::fread}, and pass the result to {.fn count_network}.", input,
      "size"
    )
  }
}

#' Unpack a file
#' @param path String.
#' @param packed Raw vector. The file's bytes.
#' @inheritParams abort_file
#' @return Raw vector.
#' @noRd
unpack <- function(path, packed, input) {
  with_connection <- function(read) {
    connection <- gzfile(path, "rb")
    on.exit(close(connection))
    read_or_abort(read(connection), "could not be unpacked", input)
  }
  # The first pass keeps nothing, so that a file that is too large takes no memory.
  size <- with_connection(function(connection) {
    size <- 0
    while (size <= MOST_BYTES && (more <- length(readBin(connection, "raw", 2^22))) > 0) {
      size <- size + more
    }
    size
  })
  check_file_size(size, input)
  # R does not report every early end. But gzip closes with the size of its last member, and bzip2
  # with a mark that may begin at any bit.
  bits <- function(bytes) paste(rev(as.integer(rawToBits(rev(as.raw(bytes))))), collapse = "")
  is_cut <- if (has_signature(packed, PACKED_SIGNATURES[[1]])) {
    length(packed) < 18 || sum(as.integer(utils::tail(packed, 4)) * 256^(0:3)) > size
  } else if (has_signature(packed, charToRaw("BZh"))) {
    !grepl(bits(c(0x17, 0x72, 0x45, 0x38, 0x50, 0x90)), bits(utils::tail(packed, 11)), fixed = TRUE)
  }
  with_connection(function(connection) {
    if (isTRUE(is_cut)) stop("it ends too early.", call. = FALSE)
    readBin(connection, "raw", size)
  })
}
