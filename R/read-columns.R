# Which columns of an edge list are the sender and the receiver.
# Names are compared as name_key() spells them.

END_NAMES <- list(
  from = c(
    "from", "source", "sender", "origin", "src", "orig", "tail", "ego", "exporter", "fromnode"
  ),
  to = c(
    "to", "target", "receiver", "destination", "dst", "dest", "head", "alter", "importer",
    "tonode", "recipient", "tgt"
  )
)
WEIGHT_NAMES <- c("weight", "weights", "count", "counts", "n", "value", "freq", "frequency")
ROW_NUMBER_NAMES <- c("", "X", "...1", "Unnamed: 0")

#' Find the columns that are named as senders or as receivers
#' @param names Character vector of column names.
#' @param end String, `"from"` or `"to"`.
#' @return Integer vector. Columns such as `source_id` count only if none has the plain name.
#' @noRd
find_end_columns <- function(names, end) {
  keys <- name_key(names)
  plain <- which(keys %in% END_NAMES[[end]])
  if (length(plain) > 0) plain else which(sub("(id|name|node)$", "", keys) %in% END_NAMES[[end]])
}

#' Are these the column names of an edge list?
#' @inheritParams find_end_columns
#' @return Flag.
#' @noRd
has_end_names <- function(names) {
  (length(find_end_columns(names, "from")) > 0 && length(find_end_columns(names, "to")) > 0) ||
    (length(names) <= 50 && !is.null(ends_by_words(names, alike = TRUE)))
}

#' Find the column that the user chose
#' @param arg String. The argument that chooses it.
#' @inheritParams find_end_columns
#' @param input List from `network_input()`.
#' @return Integer, or `NULL` if the argument was not given.
#' @noRd
chosen_column <- function(arg, names, input) {
  choice <- input$columns[[arg]]
  if (is.null(choice)) {
    return(NULL)
  }
  found <- which(if (is.numeric(choice)) seq_along(names) == choice else names == choice)
  if (length(found) == 0 && is.character(choice)) {
    found <- which(name_key(names) == name_key(choice))
  }
  if (length(found) != 1) {
    abort_as("column", c(
      "{.arg {arg}} is {describe_value(choice)}, but {input$label} has
       {if (length(found) == 0) 'no such column' else 'several such columns'}.",
      i = if (length(names) > 0) "Choose, by name or position, among {.val {names}}."
    ), input$call)
  }
  found
}

#' Find the sender's and the receiver's column
#' @param columns Named list of vectors.
#' @inheritParams chosen_column
#' @return Integer vector of length 2.
#' @noRd
end_columns <- function(columns, input) {
  names <- names(columns)
  ends <- lapply(c(from = "from", to = "to"), chosen_column, names, input)
  weight <- if (!isFALSE(input$columns$weight)) chosen_column("weight", names, input)
  taken <- c(unlist(ends), weight, chosen_column("layer", names, input))
  if (anyDuplicated(taken)) {
    abort_as("column", c(
      "{.arg from}, {.arg to}, {.arg weight} and {.arg layer} must be different columns."
    ), input$call)
  }
  for (end in names(ends)[lengths(ends) == 0]) {
    ends[[end]] <- setdiff(find_end_columns(names, end), taken)
  }
  if (all(lengths(ends) == 1)) {
    return(unlist(ends, use.names = FALSE))
  }
  usable <- setdiff(
    which(!name_key(names) %in% WEIGHT_NAMES & !are_times(columns)),
    c(taken, row_number_column(columns))
  )
  found <- usable[ends_by_words(names[usable], alike = FALSE)]
  if (length(found) == 0 && all(c("i", "j") %in% names[usable])) found <- match(c("i", "j"), names)
  # A lone word, as in "Data source", counts only in a column that would be an end anyway.
  if (anyNA(found)) found[!found %in% utils::head(usable, 2)] <- NA
  for (end in which(lengths(ends) != 1 & !is.na(found[1:2]))) {
    if (!found[end] %in% unlist(ends[-end])) ends[[end]] <- found[end]
  }
  free <- setdiff(usable, unlist(ends))
  ends_by_position(columns, ends, free, input)
}

#' Find the row numbers that `write.csv()` and pandas put before a table
#' @inheritParams end_columns
#' @return 1, or `NULL` if there are none.
#' @noRd
row_number_column <- function(columns) {
  unnamed <- length(columns) > 2 && names(columns)[1] %in% ROW_NUMBER_NAMES
  if (unnamed && holds_numbers(columns[[1]]) && !anyDuplicated(columns[[1]])) 1L
}

#' Take the first columns as the ends that have no telling name, if nothing speaks against it
#' @inheritParams end_columns
#' @param ends List of two integer vectors, the columns named as sender and as receiver.
#' @param free Integer vector of the columns without a role.
#' @return Integer vector of length 2.
#' @noRd
ends_by_position <- function(columns, ends, free, input) {
  open <- lengths(ends) == 0
  candidates <- sort(unique(c(unlist(ends), free)))
  leader <- if (all(open) && length(free) > 2) leading_role(columns[free]) else "end"
  if (leader == "time") free <- free[-1]
  if (!any(open)) free <- integer()
  ends[open] <- free[seq_len(sum(open))]
  ends <- unlist(ends, use.names = FALSE)
  names <- names(columns)
  is_clear <- all(length(ends) == 2, !is.na(ends), leader != "doubtful")
  if (!is_clear || !are_likely_ends(columns, ends, free)) {
    if (length(candidates) < 2) candidates <- seq_along(columns)
    likely <- likeliest_ends(columns, candidates)
    if (all(nzchar(names[likely]), !anyDuplicated(names))) likely <- names[likely]
    abort_as("column", c(
      "It is unclear which columns of {input$label} are the sender and the receiver.",
      i = "The columns are {.val {names}}.",
      i = "Name them, as in {.code {remedy_call(input, from = likely[1], to = likely[2])}}."
    ), input$call)
  }
  if (!are_placeholders(names) || !identical(ends, 1:2)) {
    inform_as("columns", "Using {.val {names[ends[1]]}} as the sender and {.val {names[ends[2]]}}
                          as the receiver.")
  }
  ends
}

#' Could these two columns, chosen by position, be the ends?
#' @inheritParams ends_by_position
#' @param ends Integer vector of length 2.
#' @return Flag. `FALSE` if one looks like a row number, a date or a verb beside the real ends.
#' @noRd
are_likely_ends <- function(columns, ends, free) {
  if (length(setdiff(free, ends)) == 0) {
    return(TRUE)
  }
  numeric <- vapply(columns[ends], holds_numbers, NA)
  ids <- lapply(columns[ends], function(column) as.character(unique(column)))
  is_stamp <- is_id_name(names(columns)[ends])
  overlap <- any(ids[[1]] %in% ids[[2]])
  # In "a likes b" it is the third column that repeats the names of the first.
  rivals <- Filter(Negate(holds_numbers), columns[setdiff(free, ends)])
  has_rival <- any(vapply(rivals, function(column) any(unlist(ids) %in% column), NA))
  overlap || (numeric[1] == numeric[2] && is_stamp[1] == is_stamp[2] && !has_rival)
}

#' Does this column hold numbers, even if as text with a few faults?
#' @param column A vector.
#' @return Flag.
#' @noRd
holds_numbers <- function(column) {
  if (!is.character(column) && !is.factor(column)) {
    return(is.numeric(column))
  }
  text <- as.character(column)
  text <- utils::head(text[!text %in% c(NA, "", MISSING_MARKS, DASHES)], 1000)
  length(text) > 0 && mean(is_number_like(text)) >= 0.5
}
