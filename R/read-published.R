# What a table has around it when it is made for people: headings, remarks and notes.

NOTE_PATTERN <- paste0(
  "(?i)^(?:(?:data )?(?:sources?|notes?|fuente|quelle|fonte|nb|n[.]b[.])\\s*(?::|$)|",
  "[*\u2020\u00a9]|copyright\\b|\\(c\\))"
)

#' Drop the notes below a table
#' @inheritParams table_ties
#' @return List from `new_cells()`.
#' @noRd
drop_footer <- function(cells, input) {
  count <- length(cells$line)
  rows <- seq_len(count)[-seq_len(max(2, count - 20))]
  if (length(rows) == 0 || length(cells$columns) < 2) {
    return(cells)
  }
  last <- slice_cells(cells, rows)
  first <- last$columns[[1]]
  is_alone <- row_extents(last) == 1
  is_sentence <- grepl("\\S\\s+\\S+\\s+\\S|:", first, perl = TRUE)
  follows_gap <- cells$line[rows] > cells$line[rows - 1] + 1
  is_note <- grepl(NOTE_PATTERN, first, perl = TRUE) | (is_alone & is_sentence) |
    (is_alone & follows_gap & grepl("\\s", first, perl = TRUE))
  for (start in which(is_note)) {
    is_known <- function(text) {
      Reduce(`|`, lapply(cells$columns[1:2], function(ids) text %in% ids[seq_len(rows[start] - 1)]))
    }
    block <- slice_cells(last, start:length(rows))
    texts <- block$columns[[1]]
    has_counts <- vapply(
      seq_along(texts), function(row) any(is_number_like(cell_row(block, row))), NA
    )
    is_row <- (is_known(texts) & nzchar(texts)) | texts %in% cell_row(cells, 1)[-1] |
      (is_known(block$columns[[2]]) & nzchar(block$columns[[2]])) |
      (has_counts & !grepl("[\\s:]", texts, perl = TRUE) & block$fields == commonest(cells$fields))
    if (!any(is_row)) {
      inform_as("footer", "Skipped the notes from line {last$line[start]} of {input$label} on.")
      return(slice_cells(cells, seq_len(rows[start] - 1)))
    }
  }
  cells
}

#' Find a matrix by the names that its rows and columns share
#' @inheritParams table_ties
#' @return List of the `row` that names its columns and the `column` that names its rows, or `NULL`.
#' @noRd
locate_matrix <- function(cells) {
  if (length(cells$columns) < 3 || length(cells$line) > 2 * length(cells$columns) + 100) {
    return(NULL)
  }
  for (row in seq_len(min(length(cells$line) - 1, 40))) {
    for (column in seq_len(min(length(cells$columns) - 2, 3))) {
      if (heads_matrix(cells, row, column)) {
        return(list(row = row, column = column))
      }
    }
  }
  NULL
}

#' Is this cell the corner of a matrix whose nodes are named by words?
#' @inheritParams table_ties
#' @param row,column Integers.
#' @return Flag.
#' @noRd
heads_matrix <- function(cells, row, column) {
  names <- cell_row(cells, row)[-seq_len(column)]
  labels <- cells$columns[[column]][-seq_len(row)]
  paired <- which(names %in% labels & is_word(names))
  rows <- which(labels %in% names[paired])
  if (length(paired) < max(2, 0.4 * sum(nzchar(names))) || length(rows) != length(paired)) {
    return(FALSE)
  }
  body <- unlist(lapply(cells$columns[column + utils::head(paired, 50)], `[`, row + rows))
  is_short <- cells$fields[row] < cells$fields[row + rows[1]] &&
    cell_row(cells, row)[column] %in% labels
  !is_short && !any(body %in% labels[rows] & nchar(body) > 1) &&
    any(!is_word(body) & nzchar(body)) &&
    mean(is_word(body)) <= 0.1 + 1 / length(paired)
}

#' Take the ties out of a matrix that has headings, remarks or notes around it
#' @inheritParams table_ties
#' @param corner List from `locate_matrix()`.
#' @return List from `new_ties()`.
#' @noRd
published_matrix_ties <- function(cells, corner, input) {
  row <- corner$row
  names <- cell_row(cells, row)
  # A total may be named in the upper of two header rows.
  if (row > 1) names <- ifelse(nzchar(names), names, cell_row(cells, row - 1))
  below <- slice_cells(cells, -seq_len(row))
  labels <- below$columns[[corner$column]]
  labels <- ifelse(nzchar(labels), labels, below$columns[[1]])
  later <- seq_along(names)[-seq_len(corner$column)]
  has_number <- lapply(below$columns[later], function(text) !is_word(text) & nzchar(text))
  is_node <- labels %in% names[later] & nzchar(labels)
  rows <- which(is_node | Reduce(`|`, has_number))
  is_kept <- (names[later] %in% labels[is_node]) | vapply(below$columns[later], function(text) {
    holds_numbers(text[rows])
  }, NA)
  is_filled <- vapply(below$columns[later], function(text) any(nzchar(text[rows])), NA)
  remarks <- later[!is_kept & is_filled]
  if (length(remarks) > 0) {
    inform_as(
      "columns", "Skipped {.val {names[remarks]}} in {input$label}, which hold{?s/} no counts."
    )
  }
  skipped <- setdiff(seq_along(labels), rows)
  if (length(skipped) > 0) {
    inform_as(
      "title", "Skipped line {below$line[skipped[1]]} of {input$label}, which holds no counts."
    )
  }
  table <- slice_cells(cells, c(row, row + rows))
  table$fields[1] <- max(later[is_kept])
  table$columns <- table$columns[seq_len(table$fields[1])]
  if (length(remarks) == 0) table$columns <- slice_cells(cells, c(row, row + rows))$columns
  check_field_counts(table, TRUE, input)
  input <- with_cell_places(input, slice_cells(below, rows))
  columns <- lapply(below$columns[later[is_kept]], `[`, rows)
  ties <- cell_ties(rlang::set_names(columns, names[later[is_kept]]), labels[rows], input)
  above <- if (row > 1) cell_row(cells, row - 1) else ""
  beside <- if (1 %in% skipped) labels[1]
  ties <- with_axis_roles(
    ties, c(beside, above[seq_len(corner$column)], names[seq_len(corner$column)], above[later]),
    input
  )
  c(ties, place = input$place)
}

#' Drop the columns of remarks that close a matrix of two modes
#' @param columns Named list of vectors.
#' @inheritParams table_ties
#' @return `columns`.
#' @noRd
drop_remarks <- function(columns, input) {
  if (length(columns) < 5 || length(input$columns) > 0 || !all(vapply(columns, is.atomic, NA))) {
    return(columns)
  }
  last <- Position(holds_counts, columns, right = TRUE, nomatch = length(columns))
  kept <- columns[seq_len(last)]
  is_matrix <- last < length(columns) && last > 3 && !has_end_names(names(columns)) &&
    !any(are_times(columns)) && is_named_incidence(kept, NULL)
  if (!is_matrix) {
    return(columns)
  }
  remarks <- names(columns)[-seq_len(last)]
  inform_as("columns", "Skipped {.val {remarks}} in {input$label}, which hold{?s/} no counts.")
  kept
}
