# The other columns of an edge table that lists every dyad, which are covariates of pairs.

#' Set aside the columns of an edge list that may describe its dyads
#' @param ties List from `new_ties()`.
#' @param columns Named list of vectors: the columns without a role.
#' @param input List from `network_input()`.
#' @return `ties`, maybe with a `dyad_table`: a function that reads those columns as numbers.
#' @noRd
with_dyad_table <- function(ties, columns, input) {
  is_usable <- function(x) {
    is.null(dim(x)) && (is.numeric(x) || is.logical(x) || is.character(x) && isTRUE(input$is_file))
  }
  columns <- Filter(is_usable, columns[nzchar(names(columns))])
  # If every dyad is listed, even of two modes, some node meets half of the nodes.
  degrees <- if (length(columns) > 0) tabulate(ties$from, ties$size) + tabulate(ties$to, ties$size)
  if (max(degrees, 0) < max(ties$size / 2, 1)) {
    return(ties)
  }
  ties$dyad_table <- function() {
    numbers <- lapply(rlang::set_names(seq_along(columns), names(columns)), function(at) {
      tryCatch(as_weight_columns(columns[at], input)[[1]], mlpcm_error = function(error) NULL)
    })
    Filter(function(values) !all(is.na(values)), numbers)
  }
  ties
}

#' Give the ties of several layers the columns that all of them have
#' @inheritParams with_dyad_table
#' @param parts List of lists from `new_ties()`, whose ties are those of `ties` in turn.
#' @return `ties`, maybe with a `dyad_table` or `dyad_attributes`.
#' @noRd
with_shared_dyads <- function(ties, parts) {
  agreed <- function(one, other) {
    one[vapply(names(one), function(name) identical(one[[name]], other[[name]]), NA)]
  }
  ties$dyad_attributes <- Reduce(agreed, lapply(parts, `[[`, "dyad_attributes"))
  if (all(vapply(parts, function(part) !is.null(part$dyad_table), NA))) {
    ties$origin <- seq_along(ties$from)
    ties$dyad_table <- function() {
      tables <- lapply(unname(parts), function(part) lapply(part$dyad_table(), `[`, part$origin))
      shared <- rlang::set_names(as.character(Reduce(intersect, lapply(tables, names))))
      lapply(shared, function(name) unlist(lapply(tables, `[[`, name)))
    }
  }
  ties
}
