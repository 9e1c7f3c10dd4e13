# Data frames: which layout they have, and matrices kept in one.

#' Take the ties out of a data frame
#' @param x A data frame.
#' @param input List from `network_input()`.
#' @return List from `new_ties()`.
#' @noRd
frame_ties <- function(x, input) {
  columns <- as.list(x)
  names(columns) <- rlang::names2(columns)
  if (length(columns) == 1 && length(dim(columns[[1]])) == 2) {
    return(object_ties(columns[[1]], input))
  }
  row_names <- if (is.character(attr(x, "row.names"))) rownames(x)
  columns <- lapply(columns, plain_column)
  columns <- drop_remarks(columns[labels_first(columns)], input)
  layout <- if (isTRUE(input$layout %in% c("edges", "adjacency"))) input$layout
  layout <- layout %||% frame_layout(columns, row_names, input)
  layout_ties(columns, layout, if (.row_names_info(x) > 0) rownames(x), input)
}

#' Move a column that names all the others to the front
#' @inheritParams frame_layout
#' @return Integer vector: the new order of the columns.
#' @noRd
labels_first <- function(columns) {
  if (length(columns) < 4 || NROW(columns[[1]]) != length(columns) - 1) {
    return(seq_along(columns))
  }
  names_others <- function(at) {
    !is.numeric(columns[[at]]) && setequal(as.character(columns[[at]]), names(columns)[-at])
  }
  at <- Position(names_others, seq_along(columns), nomatch = 1)
  union(at, seq_along(columns))
}

#' Take the ties out of columns whose layout is known
#' @param layout String from `frame_layout()`.
#' @inheritParams frame_layout
#' @return List from `new_ties()`.
#' @noRd
layout_ties <- function(columns, layout, row_names, input) {
  if (layout == "labelled" && are_placeholders(names(columns))) {
    names(columns)[-1] <- paste0("V", seq_along(columns[-1]))
  }
  switch(layout,
    edges = edge_list_ties(columns, input),
    adjacency = {
      partners <- partner_columns(columns)
      nomination_ties(
        columns, if (length(partners) > 0) partners else seq_along(columns)[-1], input
      )
    },
    labelled = cell_ties(columns[-1], columns[[1]], input),
    matrix = cell_ties(columns, row_names, input)
  )
}

#' Tell an edge list from a matrix
#' @param columns Named list of vectors.
#' @param row_names Character vector or `NULL`.
#' @inheritParams frame_ties
#' @return String: `"edges"`, `"adjacency"`, `"matrix"`, or `"labelled"` for a matrix led by a
#'   column of names.
#' @noRd
frame_layout <- function(columns, row_names, input) {
  names <- names(columns)
  if (length(columns) < 2 || length(input$columns) > 0) {
    "edges"
  } else if (isTRUE(input$two_mode) && is_incidence_frame(columns)) {
    if (holds_row_labels(columns)) "labelled" else "matrix"
  } else if (labels_agree(names, row_names)) {
    "matrix"
  } else if (has_end_names(names) && !labels_agree(names[-1], columns[[1]], share = 1)) {
    "edges"
  } else if (length(columns) > 2 && labels_agree(names[-1], columns[[1]])) {
    "labelled"
  } else if (length(partner_columns(columns)) > 0) {
    "adjacency"
  } else {
    unlabelled_layout(columns, row_names, input)
  }
}

#' Does the first column of a matrix of two modes name its rows?
#' @inheritParams frame_layout
#' @return Flag. Numbers do if they differ, and count the rows or stand under a name for ids.
#' @noRd
holds_row_labels <- function(columns) {
  first <- as.character(columns[[1]])
  names <- names(columns)
  is_set_off <- is_id_name(names[1]) || name_key(names[1]) %in% c(PERSON_WORDS, "name") ||
    (is_word(names[1]) && all(is_number_like(names[-1])))
  !holds_numbers(first) || (!anyDuplicated(first) && (is_set_off || are_in_turn(first)))
}

#' Do these columns, which are known to have two modes, hold a matrix?
#' @inheritParams frame_layout
#' @return Flag.
#' @noRd
is_incidence_frame <- function(columns) {
  has_roles <- has_end_names(names(columns)) || any(name_key(names(columns)) %in% WEIGHT_NAMES)
  if (has_roles || !all(vapply(columns[-1], holds_counts, NA)) || is_long_table(columns)) {
    return(FALSE)
  }
  # Read as edges, a narrow matrix would be full of loops, or have only 0 and 1 as receivers.
  length(columns) > 3 ||
    (
      length(columns) == 3 && NROW(columns[[1]]) > 5 && all(unlist(columns[-1]) %in% 0:1) &&
        0 %in% columns[[3]]
    )
}

#' Are these the columns of a matrix that is not square, with words for its rows and columns?
#' @inheritParams frame_layout
#' @return Flag.
#' @noRd
is_named_incidence <- function(columns, row_names) {
  has_labels <- !holds_numbers(columns[[1]])
  labels <- if (has_labels) columns[[1]] else row_names
  if (!is.atomic(labels) || length(labels) %in% c(0, 1, length(columns) - has_labels)) {
    return(FALSE)
  }
  is_worded <- all(!anyDuplicated(labels), is_word(as.character(labels)))
  is_worded && !are_placeholders(names(columns)) && is_incidence_frame(columns) &&
    !any(are_times(columns))
}

#' Do column names repeat the labels of the rows?
#' @param names Character vector of column names.
#' @param labels A vector of row labels, or `NULL`.
#' @param share Number. The least share of the shorter of the two that must be found in the other.
#' @return Flag.
#' @noRd
labels_agree <- function(names, labels, share = 0.6) {
  if (!is.atomic(labels) || length(labels) == 0 || length(labels) > 10 * length(names) + 10) {
    return(FALSE)
  }
  labels <- if (is.numeric(labels)) spell_numbers(as.double(labels)) else as.character(labels)
  # data.frame() names bare columns X1, X2, ..., which match small ids or counts by chance.
  if (!all(validUTF8(c(names, labels))) || are_placeholders(c("X1", names))) {
    return(FALSE)
  }
  found <- sum(!is.na(match_labels(names, labels)))
  found >= max(min(2, length(names)), share * min(length(names), length(labels)))
}

#' Tell an edge list from a matrix by shape alone
#' @inheritParams frame_layout
#' @return String, as `frame_layout()`.
#' @noRd
unlabelled_layout <- function(columns, row_names, input) {
  size <- NROW(columns[[1]])
  if (is.na(input$two_mode) && is_named_incidence(columns, row_names)) {
    return(if (holds_numbers(columns[[1]])) "matrix" else "labelled")
  }
  if (any(!length(columns) %in% c(size, size + 1), name_key(names(columns)) %in% WEIGHT_NAMES)) {
    return("edges")
  }
  numeric <- vapply(columns, holds_counts, NA)
  if (length(columns) == size + 1) {
    has_labels <- any(size > 2 & !numeric[1], names(columns)[1] %in% ROW_NUMBER_NAMES)
    return(if (all(has_labels, numeric[-1])) "labelled" else "edges")
  }
  if (all(numeric)) square_layout(columns, input) else "edges"
}

#' Tell whether a square of numbers is a matrix or a few edges
#' @inheritParams frame_layout
#' @return String, `"matrix"` or `"edges"`.
#' @noRd
square_layout <- function(columns, input) {
  size <- length(columns)
  diagonal <- vapply(seq_len(size), function(i) as.character(columns[[i]][i]), "")
  is_hollow <- all(diagonal %in% c("0", "FALSE", "", NA, MISSING_MARKS, DASHES))
  has_roles <- any(are_times(columns)) || (size <= 6 && all(c("i", "j") %in% names(columns)))
  if (has_roles && !is_hollow) {
    return("edges")
  }
  if (size > 3 || (size == 3 && is_hollow)) {
    return("matrix")
  }
  if (size == 2 && !is_hollow) {
    return("edges")
  }
  abort_as("format", c(
    "{input$label} could be a matrix of {size} nodes or a list of {size} edges.",
    i = "For edges, use {.code {remedy_call(input, from = 1, to = 2)}}.",
    i = "For a matrix, pass a data frame through {.fn as.matrix}, or read a file with
         {.code format = \"matrix\"}."
  ), input$call)
}

#' Could this be a column of a matrix?
#' @param cells A vector.
#' @return Flag. It holds numbers, or nothing but flags and marks for no number.
#' @noRd
holds_counts <- function(cells) {
  holds_numbers(cells) ||
    all(as.character(cells) %in% c(NA, "", MISSING_MARKS, DASHES, names(FLAG_VALUES)))
}

#' Take the ties out of the columns of a matrix
#' @inheritParams frame_layout
#' @param labels A vector of row labels, or `NULL`.
#' @return List from `new_ties()`.
#' @noRd
cell_ties <- function(columns, labels, input) {
  size <- NROW(columns[[1]])
  if (!is.null(labels)) labels <- as_node_names(labels, input)
  cells <- as_weight_columns(
    if (isTRUE(input$two_mode)) columns else clear_diagonal(columns, labels), input,
    blank = 0
  )
  cells <- matrix(unlist(cells, use.names = FALSE), size, length(columns))
  dimnames(cells) <- list(labels, names(columns))
  matrix_ties(cells, input)
}

#' Empty the cells of the diagonal that were struck out by hand
#' @inheritParams cell_ties
#' @return Named list of vectors.
#' @noRd
clear_diagonal <- function(columns, labels) {
  rows <- match(names(columns), labels)
  # Only a square has a diagonal.
  if (all(is.na(rows)) && NROW(columns[[1]]) == length(columns)) rows <- seq_along(columns)
  for (column in which(vapply(columns, is.character, NA))) {
    cell <- columns[[column]][rows[column]]
    # Without labels to go by, only the usual marks can be told from a faulty count.
    is_mark <- cell %in% c(DASHES, "x", "X") ||
      (!is.na(cell) && !is.null(labels) && is_word(cell) && !grepl("[0-9]", cell, useBytes = TRUE))
    if (is_mark) {
      columns[[column]][rows[column]] <- ""
    }
  }
  columns
}
