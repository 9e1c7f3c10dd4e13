# The other columns of an edge table that lists every dyad, which are covariates of pairs.

# Text with more values than this is a remark or an id.
MOST_CATEGORIES <- 20

#' Set aside the columns of an edge list that may describe its dyads
#' @param ties List from `new_ties()`.
#' @param columns Named list of vectors: the columns without a role.
#' @param input List from `network_input()`.
#' @return `ties`, maybe with a `dyad_table`: a function that reads those columns.
#' @noRd
with_dyad_table <- function(ties, columns, input) {
  is_usable <- function(x) {
    is.null(dim(x)) && (is.numeric(x) || is.logical(x) || is.character(x) || is.factor(x))
  }
  columns <- Filter(is_usable, columns[nzchar(names(columns))])
  # If every dyad is listed, even of two modes, some node meets half of the nodes.
  degrees <- if (length(columns) > 0) tabulate(ties$from, ties$size) + tabulate(ties$to, ties$size)
  if (max(degrees, 0) < max(ties$size / 2, 1)) {
    return(ties)
  }
  ties$dyad_table <- function() {
    Filter(function(values) !all(is.na(values)), lapply(columns, dyad_column, input))
  }
  ties
}

#' Read a column as numbers, or else as categories
#' @param column A vector.
#' @inheritParams with_dyad_table
#' @return Double vector, factor or `NULL`.
#' @noRd
dyad_column <- function(column, input) {
  if (is.character(column) && !holds_counts(column)) {
    levels <- setdiff(column, c(NA, "", if (isTRUE(input$is_file)) "NA"))
    column <- factor(column, levels[natural_order(levels)])
  }
  if (is.factor(column)) {
    return(if (nlevels(column) %in% 2:MOST_CATEGORIES) column)
  }
  tryCatch(as_weight_columns(list(column), input)[[1]], mlpcm_error = function(error) NULL)
}

#' Give the ties of several layers the columns that all of them have
#' @inheritParams with_dyad_table
#' @param parts List of lists from `new_ties()`, whose ties are those of `ties` in turn.
#' @return `ties`, maybe with a `dyad_table` or `dyad_attributes`.
#' @noRd
with_shared_dyads <- function(ties, parts) {
  join <- function(tables, combine) {
    shared <- rlang::set_names(as.character(Reduce(intersect, lapply(tables, names))))
    columns <- lapply(shared, function(name) lapply(unname(tables), `[[`, name))
    is_alike <- function(own) length(unique(vapply(own, is.factor, NA))) == 1
    lapply(Filter(is_alike, columns), combine)
  }
  ties$dyad_attributes <- join(lapply(parts, `[[`, "dyad_attributes"), function(matrices) {
    if (length(unique(matrices)) == 1) matrices[[1]] else stack_dyads(matrices, levels(ties$layer))
  })
  if (all(vapply(parts, function(part) !is.null(part$dyad_table), NA))) {
    ties$origin <- seq_along(ties$from)
    ties$dyad_table <- function() {
      join(lapply(parts, function(part) lapply(part$dyad_table(), `[`, part$origin)), unlist)
    }
  }
  ties
}

#' Stack the matrices that the layers came with
#' @param matrices List of matrices from `dyad_matrices()`.
#' @param layers Character vector. Their names.
#' @return An array over the nodes of them all.
#' @noRd
stack_dyads <- function(matrices, layers) {
  ends <- lapply(list(rownames, colnames), function(side) unique(unlist(lapply(matrices, side))))
  cells <- Map(function(x, layer) {
    at <- Map(match, dimnames(x), ends)
    outer(at[[1]], (at[[2]] - 1) * length(ends[[1]]), `+`) + (layer - 1) * prod(lengths(ends))
  }, matrices, seq_along(layers))
  fill_dyads(unlist(matrices), unlist(cells), c(ends, list(layers)))
}
