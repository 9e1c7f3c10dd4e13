# Which column holds the weights, which hold times, and what only looks like a count.

# These may also describe a tie that is counted, so they yield to `WEIGHT_NAMES`.
AMOUNT_NAMES <- c("amount", "flow", "flows", "trade", "exports", "imports", "volume")
RATING_NAMES <- c("rating", "sign")

#' Find the column of weights
#' @inheritParams end_columns
#' @param taken Integer vector of the columns that have another role.
#' @param times Integer vector from `time_columns()`.
#' @return Integer, or `NULL` if each row is one event.
#' @noRd
weight_column <- function(columns, taken, times, input) {
  names <- rlang::names2(columns)
  if (!is.null(input$columns$weight)) {
    return(if (!isFALSE(input$columns$weight)) chosen_column("weight", names, input))
  }
  others <- setdiff(seq_along(columns), c(taken, row_number_column(columns)))
  named <- others[name_key(names[others]) %in% WEIGHT_NAMES]
  if (length(named) == 1) {
    return(named)
  }
  others <- setdiff(others, times)
  numeric <- if (length(named) > 0) named else likely_weights(columns, others)
  if (length(numeric) == 0) {
    inform_unused_ratings(columns[others], input)
    # Without a header, digits amid other text may be counts, as in "a b weight=3".
    has_digits <- function(column) any(grepl("[0-9]", utils::head(column, 1000)))
    disguised <- if (are_placeholders(names)) Filter(has_digits, columns[others])
    if (length(disguised) > 0) ask_for_weight(names(disguised), input)
    return(NULL)
  }
  if (length(numeric) > 1 || is_id_name(names[numeric])) {
    ask_for_weight(names[numeric], input, length(numeric) >= max(2, length(columns) - 2))
  }
  inform_as("weight", c(
    "Using {.val {names[numeric]}} as the weight.",
    i = if (are_placeholders(names)) "If it is a time or a code, use {.code weight = FALSE}."
  ))
  numeric
}

#' Find the columns that could be the weight, where none has a name for it
#' @inheritParams end_columns
#' @param among Integer vector of the columns without a role.
#' @return Integer vector: the one that is named as an amount or a rating, or else all of numbers.
#' @noRd
likely_weights <- function(columns, among) {
  is_numeric <- vapply(columns[among], holds_numbers, NA)
  is_usable <- is_numeric | (vapply(columns[among], is.ordered, NA) & !any(is_numeric))
  is_named <- is_usable & name_key(names(columns)[among]) %in% c(AMOUNT_NAMES, RATING_NAMES)
  among[if (sum(is_named) == 1) is_named else is_numeric]
}

#' Point out a column of ratings in words, without which foes would pass for friends
#' @param columns Named list of vectors: those without a role, none of which holds numbers.
#' @inheritParams chosen_column
#' @return `NULL`, invisibly.
#' @noRd
inform_unused_ratings <- function(columns, input) {
  is_rating <- vapply(columns, is.ordered, NA) | name_key(names(columns)) %in% RATING_NAMES
  name <- names(columns)[is_rating][1]
  if (any(is_rating)) {
    inform_as("weight", c(
      "Each edge of {input$label} counts as 1, whatever its {.val {name}}.",
      i = "To keep ratings, give numbers or an ordered factor, and name that column in
           {.arg weight}."
    ))
  }
}

#' Give the labels of ratings
#' @param column A vector of weights.
#' @return Character vector for an ordered factor, or else `NULL`. A factor whose labels are numbers
#'   stands for those numbers, ordered or not.
#' @noRd
rating_levels <- function(column) {
  if (is.ordered(column) && any(is_word(levels(column)))) levels(column)
}

#' Ask which column is the weight
#' @param candidates Character vector of column names.
#' @inheritParams chosen_column
#' @param could_be_matrix Flag.
#' @return Does not return.
#' @noRd
ask_for_weight <- function(candidates, input, could_be_matrix = FALSE) {
  abort_as("column", c(
    "It is unclear whether {input$label} holds its counts in
     {.or {encodeString(candidates, quote = '\"')}}.",
    i = "Name the counts, as in {.code {remedy_call(input, weight = candidates[1])}}, or count each
         edge once with {.code weight = FALSE}.",
    i = if (isTRUE(input$is_file) && could_be_matrix) {
      "If it is a matrix, use {.code format = \"matrix\"}, and for one that is not square
       {.code two_mode = TRUE}."
    }
  ), input$call)
}

#' Find the weight of each edge
#' @inheritParams frame_layout
#' @param column Integer or `NULL`, from `weight_column()`.
#' @param count Integer. The number of edges.
#' @return Double vector.
#' @noRd
column_weights <- function(columns, column, count, input) {
  if (is.null(column)) {
    return(rep(1, count))
  }
  levels <- rating_levels(columns[[column]])
  if (!is.null(levels)) {
    weight <- match(as.character(columns[[column]]), levels, incomparables = NA) - 1
    if (0 %in% weight) {
      inform_as("weight", "In {input$label}, the first level, {.val {levels[1]}}, is no tie.")
    }
    return(weight)
  }
  weight <- as_weight_columns(columns[column], input)[[1]]
  labels <- attr(columns[[column]], "value_labels")
  no_answer <- "(?i)missing|refus|know|no answer|not (appl|ask|ascert)"
  codes <- labels[grepl(no_answer, names(labels), perl = TRUE) & labels %in% stats::na.omit(weight)]
  if (length(codes) > 0) {
    warn_as("codes", c(
      "In {input$label}, the count {codes[[1]]} has the label {.val {names(codes)[1]}}.",
      i = "It is kept as a count. If it is a code, replace it by {.code NA}."
    ))
  }
  unknown <- which(is.na(weight))
  blank <- unknown[columns[[column]][unknown] %in% c("", NaN)]
  if (length(blank) > 0) {
    inform_as("unobserved", c(
      "{length(blank)} edge{?s} of {input$label} {?has/have} no count, and {?is/are} taken as not
       observed.",
      i = "The first is in {input$place(blank[1])}."
    ))
  }
  weight
}

#' Find the columns of an edge list, or the attributes of edges, that hold times
#' @inheritParams end_columns
#' @param ends Two integers, or none for a graph.
#' @return Integer vector.
#' @noRd
time_columns <- function(columns, ends) {
  names <- rlang::names2(columns)
  is_time <- are_times(columns) | name_key(names) %in% c("start", "end")
  others <- setdiff(which(!is_time), c(ends, row_number_column(columns)))
  if (length(ends) == 2) {
    before <- others[others == min(ends) - 1 & !name_key(names[others]) %in% WEIGHT_NAMES]
    role <- if (length(before) == 1) leading_role(columns[c(before, ends)]) else "end"
    # Without a name, a number that leads ties which recur is a time even in rows out of order.
    is_time[before] <- role == "time" ||
      (role == "doubtful" && are_placeholders(names) && has_repeats(columns[ends]))
    for (at in if (are_placeholders(names)) utils::head(others[others > max(ends)], 10)) {
      is_time[at] <- runs_like_clock(columns[[at]], columns[ends], 20)
    }
  }
  setdiff(which(is_time), ends)
}

#' Say that the times or the layers in a column are added up
#' @param columns Named list of vectors: those that hold times or layers, and have no role.
#' @param has_weights Flag.
#' @inheritParams chosen_column
#' @return `NULL`, invisibly.
#' @noRd
inform_added_up <- function(columns, has_weights, input) {
  counts <- vapply(columns, function(column) length(unique(column)), 0)
  is_time <- name_key(names(columns)) != "layer"
  is_event <- !has_weights & is_time & vapply(columns, holds_numbers, NA)
  at <- which(counts > 1 | is_event)[1]
  if (is.na(at) || !is.null(input$columns$layer) || isTRUE(input$is_layer)) {
    return(invisible())
  }
  name <- names(columns)[at]
  # The advice must work: many times need a period, and only dates have one.
  period <- input$period
  can_cut <- TRUE
  if (counts[at] > 200 && is.null(period)) {
    labels <- sample_rows(columns[at])[[1]]
    days <- tryCatch(
      period_dates(labels, replace(input, "period", "month"))$days,
      mlpcm_error = function(error) NULL
    )
    if (length(days) > 0) {
      period <- c("day", "month", "year")[findInterval(diff(range(days)), c(0, 100, 4000))]
    }
    can_cut <- length(days) > 0 || counts[at] <= MOST_LAYERS
  }
  remedy <- if (can_cut) {
    "To keep them apart, use {.code {remedy_call(input, layer = name, period = period)}}."
  } else {
    "To keep them apart, cut them into periods, and give that column as {.arg layer}."
  }
  if (is_event[at]) {
    inform_as("weight", c(
      "{.val {name}} holds times, so each row of {input$label} counts as one event, and they are
       added up.",
      i = remedy
    ))
  } else {
    inform_as("layer", c("The rows of {input$label} are added up over {.val {name}}.", i = remedy))
  }
}

#' Point out counts that look like a survey's codes for no answer
#' @param ties List from `new_ties()`.
#' @param is_bare Flag. Are they a square matrix in a file without labels, as RSiena's are?
#' @inheritParams chosen_column
#' @return `ties`. Only where RSiena's codes are beyond doubt do they become what they stand for.
#' @noRd
with_missing_codes <- function(ties, is_bare, input) {
  most <- max(ties$weight, 0, na.rm = TRUE)
  if (!most %in% c(9:11, 99, 999, 9999, 99999)) {
    return(ties)
  }
  weight <- replace(ties$weight, ties$from == ties$to | is.na(ties$weight), 0)
  is_code <- weight %in% if (most <= 11) 9:11 else most - 0:2
  rest <- max(abs(weight[!is_code]), 0)
  # One who did not answer, or was not there, has the code for everyone.
  is_whole_row <- function(code) any(tabulate(ties$from[weight == code]) == ties$size - 1)
  has_row <- ties$size >= 5 && any(vapply(unique(weight[is_code]), is_whole_row, NA))
  if (all(is_bare, most <= 11, rest == 1, has_row)) {
    warn_as("codes", c(
      "{input$label} has RSiena's codes: 9 and 10 are read as not observed, and 11 as a tie.",
      i = "If they are counts, read the file with {.fn read.table}, and pass it to
           {.fn count_network}."
    ))
    ties$weight[is_code] <- c(NA, NA, 1)[match(weight[is_code], 9:11)]
    return(slice_ties(ties, which(ties$from != ties$to)))
  }
  # Small codes are common counts too, so only a matrix that is otherwise 0 and 1 gives them away.
  is_apart <- if (most <= 11) {
    all(rest == 1, !isTRUE(ties$is_edge_list), sum(weight == 1) > sum(is_code), sum(is_code) >= 3)
  } else {
    all(rest < most / 4, sum(is_code) >= 2, sum(!is_code & weight != 0) >= 2)
  }
  is_silent <- has_row & rest < 8 & (is_bare | (rest == 1 & 9 %in% weight))
  if (rest > 0 && (is_apart || is_silent)) {
    warn_as("codes", c(
      "{input$label} has {sum(is_code)} count{?s} of {.or {sort(unique(weight[is_code]))}}, and no
       other above {rest}. RSiena and SPSS use such codes for what was not observed.",
      i = "They are kept as counts. If they are codes, replace them by {.code NA}."
    ))
  }
  ties
}
