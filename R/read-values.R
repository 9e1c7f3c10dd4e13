# What the values in a column say of its role, where its name does not.

PERSON_WORDS <- c("user", "customer", "person", "actor", "author", "member", "student", "reader")
THING_WORDS <- c(
  "item", "movie", "film", "product", "event", "book", "song", "track", "paper", "group", "course"
)

#' Take the rows by which the columns of a long table are judged
#' @param columns List of vectors.
#' @return List of character vectors: runs of rows from all over the table, in their order.
#' @noRd
sample_rows <- function(columns) {
  size <- NROW(columns[[1]])
  rows <- seq_len(size)
  if (size > 5000) rows <- c(outer(1:100, round(seq(0, size - 100, length.out = 50)), `+`))
  lapply(columns, function(column) {
    if (is.atomic(column) && !is.array(column)) as.character(column[rows]) else character()
  })
}

#' Measure how much two columns look like the two ends of ties among the same nodes
#' @param one,other Character vectors.
#' @return Number from 0 to 1: the share of values that they have in common. It is 0 if they meet
#'   within a row as often as chance has it, since the ends of a tie differ.
#' @noRd
end_likeness <- function(one, other) {
  values <- setdiff(c(one, other), c(NA, ""))
  if (length(values) < 2 || length(one) != length(other)) {
    return(0)
  }
  counts <- lapply(list(one, other), function(own) tabulate(match(own, values), length(values)))
  chance <- sum(as.double(counts[[1]]) * counts[[2]]) / length(one)
  loops <- sum(one == other & one %in% values)
  if (loops > chance / 4 && (loops < 4 * chance || loops > length(one) / 2)) {
    return(0)
  }
  (sum(do.call(pmin, counts)) / length(one) + mean(counts[[1]] > 0 & counts[[2]] > 0)) / 2
}

#' Find the two columns that are most like the ends
#' @param columns Named list of vectors.
#' @param among Integer vector of at least two columns. The first 30 are compared.
#' @return Two integers. The first two, if no pair shares its values.
#' @noRd
likeliest_ends <- function(columns, among) {
  among <- utils::head(among, 30)
  text <- sample_rows(columns[among])
  pairs <- utils::combn(length(among), 2)
  likeness <- apply(pairs, 2, function(at) end_likeness(text[[at[1]]], text[[at[2]]]))
  among[pairs[, which.max(likeness)]]
}

#' Does this column run like a clock beside ties that recur?
#' @param column A vector.
#' @param ends List of two vectors.
#' @param least Integer. How many different values it must have.
#' @return Flag. Its numbers nearly always rise, or nearly always fall. A list of weights may be
#'   sorted too, but it has each dyad once.
#' @noRd
runs_like_clock <- function(column, ends, least) {
  numbers <- plain_numbers(sample_rows(list(column))[[1]])
  numbers <- numbers[is.finite(numbers)]
  steps <- sign(diff(numbers))
  steps <- steps[steps != 0]
  isTRUE(length(unique(numbers)) >= least && abs(mean(steps)) >= 0.8) && has_repeats(ends)
}

#' Does a dyad recur?
#' @inheritParams runs_like_clock
#' @return Flag.
#' @noRd
has_repeats <- function(ends) {
  numbers <- lapply(ends, function(ids) match(ids, ids))
  anyDuplicated(dyad_cells(list(from = numbers[[1]], to = numbers[[2]]), length(ends[[1]]))) > 0
}

#' Judge the first of three columns, which leads a list of contacts with their time
#' @param columns Named list of at least three vectors.
#' @return `"end"`, `"time"`, or `"doubtful"` if it is likely no end, but may be no time either.
#' @noRd
leading_role <- function(columns) {
  text <- sample_rows(columns[1:3])
  if (!holds_numbers(columns[[1]]) || any(lengths(text) == 0)) {
    return("end")
  }
  is_stamp <- vapply(text, function(own) !is.na(unix_scale(plain_numbers(own), UNIX_RANGE)), NA)
  is_stamp <- is_stamp[1] && !is_stamp[2]
  later <- end_likeness(text[[2]], text[[3]])
  shared <- mean(text[[1]] %in% text[[2]])
  # Layers, and times that count from 0, share their small numbers with the nodes.
  is_pair <- later >= 0.25 && end_likeness(text[[1]], text[[2]]) < later / 2 &&
    (shared == 0 || length(text[[1]]) >= 20)
  is_clock <- (is_pair || is_stamp) && runs_like_clock(columns[[1]], columns[2:3], 2)
  if (any(is_clock, is_stamp & later > 0)) {
    return("time")
  }
  if (any(is_pair, is_stamp)) "doubtful" else "end"
}

#' Find two columns that describe the ends, such as the class of each
#' @param columns Named list of vectors.
#' @param ends,others Integer vectors of columns.
#' @return Two integers, or none. Each node has one value in them, at whichever end it is.
#' @noRd
describing_columns <- function(columns, ends, others) {
  if (length(others) < 2 || !are_placeholders(names(columns))) {
    return(integer())
  }
  nodes <- unlist(sample_rows(columns[ends]))
  for (first in utils::head(others[(others + 1) %in% others], 10)) {
    values <- unlist(sample_rows(columns[first + 0:1]))
    is_fixed <- identical(unname(values[match(nodes, nodes)]), unname(values))
    is_telling <- length(unique(values)) > 1 || !holds_numbers(values)
    if (all(is_fixed, is_telling, length(unique(nodes)) <= 0.75 * length(nodes))) {
      return(first + 0:1)
    }
  }
  integer()
}

#' Is this a table with a row an event, and so no matrix, though it holds only numbers?
#' @param columns Named list of vectors.
#' @return Flag. It has times or ids by name, or it is narrow and begins with two columns that are
#'   seldom 0, as ids are.
#' @noRd
is_long_table <- function(columns) {
  first <- sample_rows(columns[1:2])
  if (!anyDuplicated(columns[[1]]) && !holds_numbers(columns[[1]])) {
    return(FALSE)
  }
  is_narrow <- length(columns) <= 10 && NROW(columns[[1]]) > 5 * length(columns)
  has_ids <- anyDuplicated(columns[[1]]) > 0 && mean(unlist(first) %in% c("0", "", NA)) < 0.1
  all(is_id_name(names(columns)[1:2])) || (length(columns) <= 10 && any(are_times(columns))) ||
    (is_narrow && has_ids) || names_two_kinds(names(columns)[1:2])
}

#' Do these name a kind of person and a kind of thing, as `userId, movieId` do?
#' @param names Two strings.
#' @return Flag.
#' @noRd
names_two_kinds <- function(names) {
  keys <- sub("s?(id)?$", "", name_key(names))
  any(keys %in% PERSON_WORDS) && any(keys %in% THING_WORDS)
}

#' Point out two columns of ids that may each be numbered on its own
#' @param ties List from `new_ties()`.
#' @param names Two strings. The names of those columns.
#' @param input List from `network_input()`.
#' @return `ties`, which declare `two_mode` if the names leave no doubt.
#' @noRd
with_own_numbering <- function(ties, names, input) {
  if (!is.na(input$two_mode) || has_end_names(names) || !are_numbered_apart(ties)) {
    return(ties)
  }
  if (names_two_kinds(names)) {
    inform_as("two_mode", c(
      "Reading {.val {names[1]}} and {.val {names[2]}} as two modes, each with its own numbers.",
      i = "If the nodes are of one kind, use {.code {remedy_call(input, two_mode = FALSE)}}."
    ))
    return(replace(ties, "two_mode", TRUE))
  }
  # Among the same nodes, the two ends would reach about as far, and meet by design or not at all.
  ids <- lapply(ties[c("from", "to")], function(at) as.numeric(ties$names[unique(at)]))
  reach <- vapply(ids, max, 0)
  shorter <- ids[[which.min(reach)]]
  if (min(reach) < 0.8 * max(reach) && length(shorter) >= min(reach) && any(ties$from == ties$to)) {
    warn_as("two_mode", c(
      "The senders of {input$label} are numbered up to {reach[1]}, and its receivers up to
       {reach[2]}. They are read as the same nodes, but may be two modes.",
      i = "Say which, with {.code {remedy_call(input, two_mode = TRUE)}} or {.code FALSE}."
    ))
  }
  ties
}
