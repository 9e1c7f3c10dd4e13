# Edge lists: a row for each edge.

#' Take the ties out of the columns of an edge list
#' @inheritParams frame_layout
#' @return List from `new_ties()`.
#' @noRd
edge_list_ties <- function(columns, input) {
  if (length(columns) < 2) {
    abort_as("column", c(
      "{input$label} has {length(columns)} column{?s}, but an edge list needs a sender and a
       receiver."
    ), input$call)
  }
  is_chosen <- any(c("from", "to", "weight") %in% names(input$columns))
  if (all(c("supplier", "recipient", "year", "tiv") %in% names(columns)) && !is_chosen) {
    abort_as("column", c(
      "{input$label} is a table of arms transfers, whose volumes are not yet counts.",
      i = "Make a network of it with {.fn sipri_network}."
    ), input$call)
  }
  ends <- end_columns(columns, input)
  columns[ends] <- with_value_labels(columns[ends])
  senders <- index_ids(columns[[ends[1]]], input)
  receivers <- index_ids(columns[[ends[2]]], input)
  if (!is.null(input$prefixes)) {
    senders$names <- sub("^", input$prefixes[1], senders$names)
    receivers$names <- sub("^", input$prefixes[2], receivers$names)
  }
  names <- setdiff(c(senders$names, receivers$names), NA)
  report_lookalikes(names, input)
  from <- match(senders$names, names)[senders$index]
  to <- match(receivers$names, names)[receivers$index]
  layer <- chosen_column("layer", names(columns), input)
  unused <- if (is.null(layer) && !isTRUE(input$is_layer)) setdiff(
    which(name_key(names(columns)) == "layer"), ends
  )
  if (length(unused) > 0) {
    inform_as("layer", c(
      "The layers of {input$label} are added up.",
      i = "To keep them apart, use {.code {remedy_call(input, layer = names(columns)[unused[1]])}}."
    ))
  }
  counts <- weight_column(columns, c(ends, layer, unused), input)
  weight <- column_weights(columns, counts, length(from), input)
  ties <- new_ties(names, from, to, weight, ordered = FALSE, rows = seq_along(from))
  ties$is_edge_list <- TRUE
  ties <- with_layer_column(ties, columns, layer, input)
  if (anyNA(from) || anyNA(to)) ties <- drop_empty_rows(ties, columns, input)
  # Gephi writes the direction of each edge in the column `Type`.
  types <- Filter(is.atomic, columns[setdiff(which(name_key(names(columns)) == "type"), ends)])
  if (length(types) > 0) {
    types <- types[[1]][ties$rows]
    types <- name_key(unique(types))[match(types, unique(types))]
    if ("directed" %in% types || identical(unique(types), "undirected")) {
      ties <- with_directions(ties, !types %in% "undirected", input)
    }
  }
  drop_total_nodes(ties, input)
}

#' Give ties the layers in a column
#' @param ties List from `new_ties()`.
#' @inheritParams frame_layout
#' @param column Integer, or `NULL` for no layers.
#' @return `ties`.
#' @noRd
with_layer_column <- function(ties, columns, column, input) {
  if (is.null(column)) {
    return(ties)
  }
  values <- with_value_labels(columns[column])[[1]]
  ties$layer <- if (is.factor(values)) values else layer_labels(values, input)
  replace(ties, "layer_column", names(columns)[column])
}

#' Make a column from Stata or SPSS a plain one
#' @param column A vector.
#' @return `column`. One with value labels keeps them in the attribute `value_labels`.
#' @noRd
without_value_labels <- function(column) {
  if (!inherits(column, "haven_labelled")) {
    return(column)
  }
  structure(as.vector(unclass(column)), value_labels = attr(column, "labels", exact = TRUE))
}

#' Replace codes by their value labels, if every code in some columns has one of its own
#' @param columns List of vectors from `without_value_labels()`.
#' @return List of vectors.
#' @noRd
with_value_labels <- function(columns) {
  labels <- lapply(columns, attr, "value_labels")
  if (any(lengths(labels) == 0)) {
    return(columns)
  }
  named <- Map(function(codes, labels) names(labels)[match(codes, labels)], columns, labels)
  is_whole <- identical(lapply(named, is.na), lapply(columns, function(codes) is.na(c(codes))))
  if (is_whole && !any(vapply(lapply(labels, names), anyDuplicated, 0) > 0)) named else columns
}

#' Name each distinct id once, since a long list repeats few
#' @param ids A column of ids.
#' @inheritParams frame_ties
#' @return List of `names` (character) and `index` (integer), so that `names[index]` is the column.
#' @noRd
index_ids <- function(ids, input) {
  if (is.object(ids) || !is.atomic(ids) || is.array(ids)) ids <- as_node_names(ids, input)
  distinct <- unique(ids)
  names <- as_node_names(distinct, input)
  # pandas writes the ids of a whole column as 1.0, 2.0, ..., maybe of just one of the two.
  if (isTRUE(input$is_file) && all(grepl("^[0-9]+[.]0$", names, perl = TRUE))) {
    names <- sub(".0", "", names, fixed = TRUE)
  }
  list(names = names, index = match(ids, distinct))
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
  weight <- as_weight_columns(columns[column], input)[[1]]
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

#' Drop rows that are wholly empty and a closing total, and refuse others that lack an end
#' @param ties List from `new_ties()`.
#' @inheritParams frame_layout
#' @return List from `new_ties()`.
#' @noRd
drop_empty_rows <- function(ties, columns, input) {
  lacking <- which(is.na(ties$from) | is.na(ties$to))
  filled <- lapply(columns, function(column) !column[lacking] %in% c(NA, ""))
  bad <- lacking[Reduce(`|`, filled)]
  ends <- c(ties$from[length(ties$from)], ties$to[length(ties$to)])
  if (sum(is.na(ends)) == 1 && name_key(ties$names[ends[!is.na(ends)]]) %in% TOTAL_NAMES) {
    inform_as("total", "Dropped the total in {input$place(length(ties$from))} of {input$label}.")
    bad <- setdiff(bad, length(ties$from))
  }
  if (length(bad) > 0) {
    abort_as("nodes", c(
      "There is no {if (is.na(ties$from[bad[1]])) 'sender' else 'receiver'} in
       {input$place(bad[1])} of {input$label}.",
      i = "Complete or remove the row; isolates go in {.arg nodes}.",
      i = if (anyNA(lapply(columns, `[`, bad[1]))) {
        "If the id is the text {.val NA}, read the file with {.fn read_network}, which keeps it."
      }
    ), input$call)
  }
  ties <- slice_ties(ties, -lacking)
  arrange_nodes(ties, ties$names[sort(unique(c(ties$from, ties$to)))])
}

#' Direct the ties one by one
#' @inheritParams with_layer_column
#' @param directed Logical vector with a value a tie, or one for all.
#' @return `ties`, in which an undirected tie among directed ones runs both ways.
#' @noRd
with_directions <- function(ties, directed, input) {
  ties$directed <- any(directed) || length(directed) == 0
  mutual <- which(!directed)
  if (!ties$directed || length(mutual) == 0) {
    return(ties)
  }
  inform_as("mixed", "{input$label} has both directed and undirected edges. The {length(mutual)}
                      undirected {?one is/ones are} read as mutual.")
  ends <- list(c(ties$from, ties$to[mutual]), c(ties$to, ties$from[mutual]))
  replace(slice_ties(ties, c(seq_along(directed), mutual)), c("from", "to"), ends)
}
