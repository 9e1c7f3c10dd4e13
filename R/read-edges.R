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
  gephi <- gephi_columns(columns)
  columns <- gephi$columns
  input <- with_time_request(input, gephi$spells, names(columns)[!gephi$is_set])
  ends <- end_columns(columns, input)
  columns[ends] <- with_value_labels(columns[ends])
  ties <- end_ties(columns[ends], input)
  layer <- chosen_column("layer", names(columns), input)
  is_free <- all(is.null(layer), !isTRUE(input$is_layer))
  unused <- which(is_free & name_key(names(columns)) == "layer")
  times <- setdiff(time_columns(columns, ends), c(layer, which(gephi$is_set)))
  taken <- c(ends, layer, unused)
  described <- describing_columns(columns, ends, setdiff(seq_along(columns), c(taken, times)))
  counts <- weight_column(columns, c(taken, described), times, input)
  times <- setdiff(c(unused, times), c(ends, counts))
  if (!input$has_spells) inform_added_up(columns[times], !is.null(counts), input)
  ties$weight <- column_weights(columns, counts, length(ties$from), input)
  ties$weight_name <- if (!is.null(counts)) names(columns)[counts]
  ties$levels <- if (!is.null(counts)) rating_levels(columns[[counts]])
  ties$time_name <- if (length(times) > 0) names(columns)[times[1]]
  if (length(described) > 0) {
    groups <- unlist(lapply(columns[described], as.character), use.names = FALSE)
    ties$vertex_attributes$group <- groups[match(seq_len(ties$size), c(ties$from, ties$to))]
  }
  ties <- with_layer_column(ties, columns, layer, input)
  if (anyNA(c(ties$from, ties$to))) ties <- drop_empty_rows(ties, columns, input)
  ties <- with_own_numbering(ties, names(columns)[ends], input)
  ties <- with_directions(ties, row_directions(columns[-ends], ties$rows), input)
  ties <- with_spells(ties, gephi$spells, NULL, input)
  ties <- drop_total_nodes(with_missing_codes(ties, FALSE, input), input)
  with_dyad_table(ties, columns[-c(taken, described, counts, row_number_column(columns))], input)
}

#' Hold the ties between two columns of ids
#' @param ends List of two vectors.
#' @inheritParams frame_ties
#' @return List from `new_ties()`, without weights. An end that is empty is `NA`.
#' @noRd
end_ties <- function(ends, input) {
  senders <- index_ids(ends[[1]], input)
  receivers <- index_ids(ends[[2]], input)
  if (!is.null(input$prefixes)) {
    senders$names <- sub("^", input$prefixes[1], senders$names)
    receivers$names <- sub("^", input$prefixes[2], receivers$names)
  }
  names <- setdiff(c(senders$names, receivers$names), NA)
  report_lookalikes(names, input)
  from <- match(senders$names, names)[senders$index]
  to <- match(receivers$names, names)[receivers$index]
  ties <- new_ties(names, from, to, NULL, ordered = FALSE, rows = seq_along(from))
  c(ties, list(is_edge_list = TRUE, origin = ties$rows))
}

#' Read the direction of each row from the column `Type` that Gephi writes, or from `directed`
#' @inheritParams frame_layout
#' @param rows Integer vector.
#' @return Logical vector with a value a row, or one for all.
#' @noRd
row_directions <- function(columns, rows) {
  for (at in which(name_key(names(columns)) %in% c("type", "directed"))) {
    types <- if (is.atomic(columns[[at]])) columns[[at]][rows]
    types <- name_key(unique(types))[match(types, unique(types))]
    if (name_key(names(columns)[at]) == "directed") {
      types <- c("undirected", "directed")[match(types, c("false", "true"))]
    }
    if ("directed" %in% types || identical(unique(types), "undirected")) {
      return(!types %in% "undirected")
    }
  }
  TRUE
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
  ties$has_known_times <- inherits(values, c("Date", "POSIXt"))
  replace(ties, "layer_column", names(columns)[column])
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
