# The fast path for long files. Making an R string of every line costs more than all the rest of
# the reading, so only the top of a file is looked at line by line if the "bulk" below needs no
# cleaning.

TOP_LINES <- 1000L

#' Split off the bulk of a file, if it needs no decoding and has no comments
#' @param bytes Raw vector.
#' @param input List from `network_input()`.
#' @return List of `top` (raw vector) and `bulk` (string in UTF-8, or `NULL` if `top` is all).
#' @noRd
split_bulk <- function(bytes, input) {
  whole <- list(top = bytes, bulk = NULL)
  cut <- grepRaw("\n", utils::head(bytes, 2^18), fixed = TRUE, all = TRUE)[TOP_LINES]
  is_utf8 <- all(c(marked_encoding(bytes), input$encoding) == "UTF-8")
  is_long <- isTRUE(cut < length(bytes) & length(bytes) <= MOST_BYTES)
  if (!all(is_utf8, is_long) || length(grepRaw(as.raw(0), bytes, fixed = TRUE)) > 0) {
    return(whole)
  }
  top <- bytes[seq_len(cut)]
  bulk <- rawToChar(bytes[(cut + 1):length(bytes)])
  Encoding(bulk) <- "UTF-8"
  # A lone carriage return ends a line too, and would put the line numbers out.
  ascii <- rawToChar(top[top < 128])
  # The top must show the table, and not only a long preamble.
  rows <- gregexpr("(?m)^[^#%\\s,;|]", ascii, perl = TRUE)[[1]]
  is_table <- length(rows) > TOP_LINES / 2 && !grepl("\r[^\n]", ascii, perl = TRUE)
  is_cut_in_quotes <- sum(top == charToRaw("\"")) %% 2 == 1
  # There must be nothing for decode_lines() or the rules for comments to change.
  special <- "[\\x01-\\x08\\x0b\\x0c\\x0e-\\x1f#%`]|\r(?!\n)"
  untidy <- paste(UNTIDY_PATTERNS, collapse = "|")
  is_clean <- function() {
    !grepl(special, bulk, perl = TRUE, useBytes = TRUE) && validUTF8(bulk) &&
      (Encoding(bulk) != "UTF-8" || !grepl(untidy, bulk, perl = TRUE))
  }
  if (all(is_table, !is_cut_in_quotes) && is_clean()) list(top = top, bulk = bulk) else whole
}

#' Add the rows of the bulk to those of the top
#' @param cells List from `new_cells()`.
#' @param bulk String from `split_bulk()`.
#' @inheritParams split_bulk
#' @return List from `new_cells()`.
#' @noRd
append_bulk <- function(cells, bulk, input) {
  width <- cells$fields[length(cells$fields)]
  rest <- regular_cells(bulk, cells$separator, width, input)
  if (is.null(rest)) {
    lines <- c(character(TOP_LINES), strsplit(gsub("\r", "", bulk, fixed = TRUE), "\n", TRUE)[[1]])
    if (all(is_empty_line(lines))) {
      return(cells)
    }
    rest <- text_cells(lines, cells$separator, input)
  }
  column <- function(part, k) {
    if (k <= length(part$columns)) part$columns[[k]] else character(length(part$line))
  }
  width <- max(length(cells$columns), length(rest$columns))
  fields <- c(cells$fields, rest$fields)
  line <- c(cells$line, rest$line)
  check_grid_size(fields, line, input)
  columns <- lapply(seq_len(width), function(k) c(column(cells, k), column(rest, k)))
  new_cells(columns, line, fields, cells$separator)
}

#' Split the bulk at once, if each of its lines is a plain row
#' @inheritParams append_bulk
#' @param separator String.
#' @param width Integer. The number of fields that each line must have.
#' @return List from `new_cells()`, or `NULL`.
#' @noRd
regular_cells <- function(bulk, separator, width, input) {
  if (width < 2 || width > 100) {
    return(NULL)
  }
  bare <- if (separator == " ") "[^\"\\s]++" else sprintf("[^\"\r\n%s]*+", separator)
  field <- sprintf("(?:\"[^\"\r\n]++\"|%s)", bare)
  row <- sprintf("%1$s(?:[%2$s]%1$s){%3$d}\r?$", field, separator, width - 1)
  irregular <- sprintf("(*LF)(?m)^(?:[\t ,;|]*+\r?$|\"?sep=|(?!%s))", row)
  if (grepl(irregular, bulk, perl = TRUE, useBytes = TRUE)) {
    return(NULL)
  }
  bytes <- charToRaw(bulk)
  count <- length(grepRaw("\n", bytes, fixed = TRUE, all = TRUE)) + (bytes[length(bytes)] != 10)
  has_quotes <- grepl("\"", bulk, fixed = TRUE, useBytes = TRUE)
  columns <- fread_rows(bulk, count, separator, width, has_quotes, input)
  new_cells(columns, TOP_LINES + seq_len(count), separator = separator)
}

#' Cut the long sections out of a graph file that hold nothing but numbers
#' @inheritParams split_bulk
#' @param pattern String. A Perl pattern that matches such a section, in whole lines.
#' @return List of the `bytes` with those lines left empty, and of `numbers`: a list from
#'   `in_rows()` for each section, named by its first line, whose `text` is numeric.
#' @noRd
cut_numbers <- function(bytes, pattern) {
  found <- gregexpr(pattern, rawToChar(bytes), perl = TRUE, useBytes = TRUE)[[1]]
  ends <- found + attr(found, "match.length") - 1L
  breaks <- grepRaw("\n", bytes, fixed = TRUE, all = TRUE)
  numbers <- list()
  pieces <- list()
  done <- 0
  for (at in which(ends - found > 5000)) {
    read <- function(reader, ...) {
      connection <- rawConnection(bytes[found[at]:ends[at]])
      on.exit(close(connection))
      reader(connection, quote = "", ...)
    }
    # The reader of words names the line of a faulty number.
    text <- tryCatch(read(scan, quiet = TRUE), error = function(error) NULL)
    if (length(text) == 0) next
    counts <- read(utils::count.fields, blank.lines.skip = FALSE)
    before <- findInterval(c(found[at] - 1, ends[at]), breaks)
    line <- before[1] + rep.int(seq_along(counts), counts)
    numbers[[as.character(before[1] + 1L)]] <- in_rows(list(text = text, line = line))
    pieces <- c(pieces, list(bytes[(done + 1):(found[at] - 1)], rep(as.raw(10), diff(before))))
    done <- ends[at]
  }
  list(bytes = c(unlist(pieces), bytes[done + seq_len(length(bytes) - done)]), numbers = numbers)
}
