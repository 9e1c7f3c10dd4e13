# What the words within a column's name say of its role.

ROLE_WORDS <- list(
  from = c(
    "from", "source", "sender", "sending", "origin", "origins", "originating", "src", "orig",
    "exporter", "exporting", "caller", "citing", "donor", "departure", "start", "previous"
  ),
  to = c(
    "to", "target", "receiver", "receiving", "destination", "destinations", "dst", "dest",
    "importer", "importing", "callee", "cited", "recipient", "arrival", "end", "current"
  )
)
TIME_WORDS <- c(
  "year", "yr", "month", "day", "date", "time", "timestamp", "datetime", "ts", "wave", "week",
  "quarter", "period", "hour", "onset", "terminus", "unixtime", "epoch", "timestep", "timeset"
)
# From 1995 to 2039, in seconds.
UNIX_RANGE <- c(8e8, 2.2e9)
# A column with one of these words describes an end, and does not name it.
DETAIL_WORDS <- c(
  TIME_WORDS, "lat", "latitude", "lon", "lng", "long", "longitude", "count", "total", "population",
  "pop", "gdp", "age", "size", "at", "weight", "distance", "type", "data"
)

#' Split names into their words
#' @param names Character vector.
#' @return List of character vectors in lower case.
#' @noRd
name_words <- function(names) {
  names <- plain_ascii(iconv(as_utf8(as.character(names)), "UTF-8", "UTF-8", sub = "byte"))
  names <- gsub("(?<=[a-z])(?=[A-Z])", " ", names, perl = TRUE)
  lapply(strsplit(fold_case(names), "[\\x01-/:-@\\[-`{-~]+", perl = TRUE), setdiff, c("", NA))
}

#' Find the two ends by the words within their names
#' @inheritParams name_words
#' @param alike Flag. Must the rest of the two names be the same, as in `to_station, from_station`?
#' @return Two integers, of which one may be `NA` unless `alike`; or `NULL`.
#' @noRd
ends_by_words <- function(names, alike) {
  words <- name_words(names)
  has <- function(list) vapply(words, function(own) any(own %in% list), NA)
  roles <- lapply(ROLE_WORDS, has)
  is_end <- xor(roles$from, roles$to) & !has(DETAIL_WORDS) & lengths(words) <= 4
  rests <- vapply(words, function(own) toString(sort(setdiff(own, unlist(ROLE_WORDS)))), "")
  from <- which(is_end & roles$from)
  to <- which(is_end & roles$to)
  paired <- from[rests[from] %in% rests[to] & nzchar(rests[from])]
  if (length(paired) > 0) {
    c(paired[1], to[match(rests[paired[1]], rests[to])])
  } else if (!alike && max(length(from), length(to)) == 1) {
    c(from[1], to[1])
  }
}

#' Find the columns that hold times
#' @param columns Named list of vectors.
#' @return Logical vector.
#' @noRd
are_times <- function(columns) {
  names <- rlang::names2(columns)
  # In "trips per year" or "total time", the time is a unit or an amount.
  is_named <- vapply(name_words(names), function(own) {
    utils::tail(c("", own), 1) %in% TIME_WORDS && !any(own %in% c("per", "total", WEIGHT_NAMES))
  }, NA)
  # In "s, t, w" it is the target.
  is_t <- names %in% c("t", "T") & (seq_along(names) != 2 | all(c("i", "j") %in% names))
  is_named | vapply(seq_along(columns), function(at) {
    column <- columns[[at]]
    if (!is.atomic(column) || length(column) == 0 || inherits(column, c("Date", "POSIXt"))) {
      return(inherits(column, c("Date", "POSIXt")))
    }
    text <- iconv(as.character(utils::head(column, 1000)), "latin1", "ASCII", sub = "?")
    text <- text[!text %in% c(NA, "", MISSING_MARKS)]
    numbers <- plain_numbers(text)
    is_vague <- grepl("^V[0-9]+$", names[at])
    dated <- "^(\\d{4}[-/]\\d\\d[-/]\\d\\d|\\d{4}-[WQ]\\d|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}\\b)"
    is_stamp <- !is.na(unix_scale(numbers, if (is_vague) c(1e8, 1e10) else UNIX_RANGE))
    length(text) > 0 && any(
      grepl(dated, text[1]) && all(grepl(dated, text)), is_t[at] & !anyNA(numbers),
      is_vague & all(numbers %in% 1900:2100),
      at > 2 & is_stamp & (is_vague | grepl("(?i)when|_at$|stamp|creat", names[at], perl = TRUE))
    )
  }, NA)
}

#' Turn a matrix round if its headings say that the rows receive
#' @param ties List from `new_ties()`.
#' @param headings Character vector. Those of the rows come before those of the columns.
#' @param input List from `network_input()`.
#' @return `ties`.
#' @noRd
with_axis_roles <- function(ties, headings, input) {
  words <- unlist(Filter(function(own) length(own) <= 5, name_words(headings)))
  sends <- unique(words[words %in% unlist(ROLE_WORDS)] %in% ROLE_WORDS$from)
  if (!identical(sends, c(FALSE, TRUE)) || isTRUE(ties$two_mode)) {
    return(ties)
  }
  inform_as("columns", "By the headings of {input$label}, its columns send and its rows receive.")
  replace(ties, c("from", "to"), ties[c("to", "from")])
}

#' Which names are those of ids or of row numbers?
#' @inheritParams name_words
#' @return Logical vector.
#' @noRd
is_id_name <- function(names) {
  last <- vapply(name_words(names), function(own) utils::tail(c("", own), 1), "")
  last %in% c("id", "index", "key", "") | names == "X"
}
