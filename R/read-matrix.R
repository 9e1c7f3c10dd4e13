# Matrices, dense or sparse, and tables.

#' Is this matrix an edge list?
#' @param x Any object.
#' @param input List from `network_input()`.
#' @return Flag. `TRUE` if it holds text, or its columns are named or chosen as an edge list's.
#' @noRd
is_edge_matrix <- function(x, input) {
  if (!is.matrix(x) || is.table(x)) {
    return(FALSE)
  }
  chosen <- any(c("from", "to", "layer") %in% names(input$columns)) && nrow(x) != ncol(x)
  named <- has_end_names(colnames(x)) && !setequal(colnames(x), rownames(x))
  is.character(x) || chosen || named
}

#' Take the ties out of a matrix
#' @param x A base array, a table or a Matrix.
#' @param input List from `network_input()`.
#' @return List from `new_ties()`.
#' @noRd
matrix_ties <- function(x, input) {
  refuse_columns(input, "a matrix")
  if (is.matrix(x) && is.numeric(x)) x <- drop_margins(x, input)
  has_two_modes <- is_incidence_matrix(x, input)
  is_labelled_table <- is.table(x) && sum(lengths(dimnames(x)) > 0) == 2
  check_matrix(x, has_two_modes || is_labelled_table, input)
  cells <- matrix_cells(x, input)
  if (has_two_modes) {
    return(incidence_ties(x, cells, input))
  }
  # A cross-tabulation leaves out the nodes that never send, or never receive.
  if (is_labelled_table) {
    senders <- as_unique_names(rownames(x), input)
    receivers <- as_unique_names(colnames(x), input)
    names <- union(senders, receivers)
    # table() sorts text by the locale, which is no order of the user's.
    ordered <- setequal(senders, receivers) && is.unsorted(rownames(x))
    to <- match(receivers, names)[cells$column]
    ties <- c(new_ties(names, cells$row, to, cells$value, ordered = ordered), is_edge_list = TRUE)
    return(with_axis_roles(ties, names(dimnames(x)), input))
  }
  labels <- align_labels(rownames(x), colnames(x), nrow(x), input)
  ties <- new_ties(labels$names, cells$row, labels$receivers[cells$column], cells$value, nrow(x))
  is_bare <- isTRUE(input$is_file) && is.null(labels$names)
  with_axis_roles(with_missing_codes(ties, is_bare, input), names(dimnames(x)), input)
}

#' Refuse a matrix of the wrong shape or type
#' @inheritParams matrix_ties
#' @param may_be_oblong Flag.
#' @return `NULL`, invisibly.
#' @noRd
check_matrix <- function(x, may_be_oblong, input) {
  if (length(dim(x)) != 2) {
    abort_as("shape", c(
      "{input$label} must have 2 dimensions, senders and receivers, not {length(dim(x))}.",
      i = if (length(dim(x)) > 2) "Only a third dimension can hold layers. Sum over any other."
    ), input$call)
  }
  if (nrow(x) != ncol(x) && !may_be_oblong) {
    abort_as("shape", c(
      "The matrix in {input$label} must be square, but it has {nrow(x)} row{?s} and {ncol(x)}
       column{?s}.",
      i = "It needs one row and one column for each node.",
      i = "If its rows and columns are two modes, use
           {.code {remedy_call(input, two_mode = TRUE)}}.",
      i = if (ncol(x) %in% 2:10) {
        "If it is an edge list, use {.code {remedy_call(input, from = 1, to = 2)}}."
      }
    ), input$call)
  }
  if (is.array(x) && !is.numeric(x) && !is.logical(x)) {
    abort_as("weight", c(
      "{input$label} must hold numbers, not values of type {typeof(x)}."
    ), input$call)
  }
}

#' List the cells of a matrix that are not zero, without making a sparse one dense
#' @inheritParams matrix_ties
#' @return List of integer `row` and `column`, and double `value`.
#' @noRd
matrix_cells <- function(x, input) {
  if (!inherits(x, "Matrix")) {
    index <- as.vector(which(x != 0 | is.na(x)))
    position <- arrayInd(index, dim(x))
    return(list(row = position[, 1], column = position[, 2], value = as.double(x[index])))
  }
  need_package("Matrix", "read a sparse matrix", input$call)
  # The general form spells out what symmetric and unit-triangular classes leave implicit.
  if (class(x)[1] != "dgCMatrix") {
    x <- methods::as(methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix"), "dMatrix")
  }
  list(row = x@i + 1L, column = rep.int(seq_len(ncol(x)), diff(x@p)), value = x@x)
}

#' Match the columns of a square matrix to its rows
#' @param rows,columns Character vectors of labels, or `NULL`.
#' @param size Integer. The number of nodes.
#' @inheritParams matrix_ties
#' @return List of `names` (character or `NULL`) and `receivers`, the node of each column.
#' @noRd
align_labels <- function(rows, columns, size, input) {
  in_turn <- seq_len(size)
  if (are_placeholders(columns) && !setequal(rows, columns)) columns <- NULL
  if (is.null(rows) || is.null(columns)) {
    labels <- c(rows, columns)
    return(list(names = if (!is.null(labels)) as_unique_names(labels, input), receivers = in_turn))
  }
  rows <- as_unique_names(rows, input)
  columns <- as_unique_names(columns, input)
  receivers <- match_labels(columns, rows)
  if (all(is.na(receivers)) && are_placeholders(rows)) {
    return(list(names = columns, receivers = in_turn))
  }
  if (anyNA(receivers)) {
    abort_as("shape", c(
      "The rows and the columns of {input$label} must name the same nodes.",
      x = "The column {.val {columns[is.na(receivers)][1]}} has no row, and the row
           {.val {rows[setdiff(in_turn, receivers)][1]}} has no column.",
      i = "Correct the names, or give the network as an edge list.",
      i = "If they are two modes, use {.code {remedy_call(input, two_mode = TRUE)}}."
    ), input$call)
  }
  list(names = rows, receivers = receivers)
}

#' Did R make these labels up?
#' @param labels Character vector or `NULL`.
#' @return Flag. `TRUE` for V1, V2, ... and the like.
#' @noRd
are_placeholders <- function(labels) {
  prefixes <- c("", "V", "X", "...")
  any(vapply(prefixes, function(prefix) identical(labels, paste0(prefix, seq_along(labels))), NA))
}

#' Find the row of each column label
#' @param columns,rows Character vectors of labels.
#' @return Integer vector, `NA` for a column without a row.
#' @noRd
match_labels <- function(columns, rows) {
  exact <- match(columns, rows)
  if (!anyNA(exact)) {
    return(exact)
  }
  # read.csv() turns the column "New York" into New.York, and 007 into X007 while its row becomes 7.
  mangled <- match(columns, make.names(rows, unique = TRUE))
  numbered <- match(sub("^X?0*([0-9]+)$", "\\1", columns), rows)
  folded <- match(fold_case(as_utf8(columns)), fold_case(as_utf8(rows)))
  candidates <- list(exact, mangled, numbered, folded)
  found <- vapply(candidates, function(index) sum(!is.na(unique(index))), 0)
  candidates[[which.max(replace(found, vapply(candidates, anyDuplicated, 0, NA) > 0, -1))]]
}

#' Is this matrix one of two modes?
#' @param x A matrix, a table or a Matrix.
#' @param input List from `network_input()`.
#' @return Flag. Unless the user says so, it is not one that could be a faulty square matrix, or an
#'   edge list.
#' @noRd
is_incidence_matrix <- function(x, input) {
  if (length(dim(x)) != 2 || !is.na(input$two_mode)) {
    return(length(dim(x)) == 2 && input$two_mode)
  }
  shares_labels <- !all(is.na(match_labels(colnames(x) %||% character(), rownames(x) %||% "")))
  is_labelled <- !is.null(rownames(x)) && !is.null(colnames(x)) && !are_placeholders(colnames(x))
  could_be_other <- !is_labelled && (ncol(x) <= 3 || nrow(x) == 1 || ncol(x) == nrow(x) + 1)
  # A column of Unix times shows a list of events.
  is_stamp <- function(at) !is.na(unix_scale(x[, at], UNIX_RANGE))
  has_times <- is.numeric(x) && ncol(x) <= 10 && any(vapply(seq_len(ncol(x)), is_stamp, NA))
  all(nrow(x) != ncol(x), !is.table(x), !shares_labels, !could_be_other, !has_times)
}

#' Take the ties out of a matrix of two modes
#' @inheritParams is_incidence_matrix
#' @param cells List from `matrix_cells()`.
#' @return List from `new_ties()`.
#' @noRd
incidence_ties <- function(x, cells, input) {
  side <- function(labels, count, prefix) {
    as_unique_names(labels %||% sprintf("%s%d", prefix, seq_len(count)), input)
  }
  if (is.na(input$two_mode) && !isTRUE(input$is_later_layer)) {
    inform_as("two_mode", "{input$label} is not square, so its rows and columns are two modes.")
  }
  rows <- side(rownames(x), nrow(x), "row")
  names <- join_sides(rows, side(colnames(x), ncol(x), "column"))
  ties <- new_ties(names, cells$row, nrow(x) + cells$column, cells$value)
  with_sides(with_missing_codes(ties, FALSE, input), seq_along(names) > nrow(x))
}
