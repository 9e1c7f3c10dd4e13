# Adjacency lists: a row for each node, with all its partners. A survey's nominations are one.

# What a cell holds where there is no partner, unless a node has that name.
NO_PARTNER <- c("", "0", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "None", "none", ".", "-", "?")

#' Find the columns that number a node's partners, as `friend1, friend2` do
#' @param names Character vector of column names.
#' @return Integer vector, which is empty if there are none.
#' @noRd
nomination_columns <- function(names) {
  keys <- name_key(names)
  stems <- ifelse(grepl("^\\D+\\d{1,2}$", keys, perl = TRUE), sub("\\d+$", "", keys), NA)
  stem <- stats::na.omit(stems[duplicated(stems)])[1]
  columns <- which(stems == stem)
  # Columns such as `node1, node2` or `V1, V2` are ends, whatever stands before them.
  is_pair <- length(columns) == 2 && stem %in% c("id", "node", "nodeid", "vertex", PERSON_WORDS)
  if (all(columns > 1, !stem %in% c("v", "x"), !is_pair)) columns else integer()
}

#' Find the columns of a table that list each row's partners
#' @param columns Named list of vectors.
#' @return Integer vector, which is empty unless the table is an adjacency list.
#' @noRd
partner_columns <- function(columns) {
  ids <- columns[[1]]
  if (length(columns) < 3 || !all(vapply(columns, is.atomic, NA)) || anyDuplicated(ids)) {
    return(integer())
  }
  numbered <- nomination_columns(names(columns))
  if (length(numbered) == 0 && (holds_numbers(ids) || has_end_names(names(columns)))) {
    return(integer())
  }
  ids <- as.character(ids)
  shares <- vapply(columns, function(cells) {
    cells <- as.character(cells)
    mean(cells[cells %in% ids | !cells %in% c(NA, NO_PARTNER)] %in% ids)
  }, 0)
  if (length(numbered) > 0) {
    cells <- do.call(
      cbind, lapply(columns[numbered], function(cells) as.character(utils::head(cells, 200)))
    )
    # A row of counts repeats its values, where a row of partners does not.
    repeats <- apply(cells, 1, anyDuplicated, incomparables = c(NA, NO_PARTNER))
    is_list <- isTRUE(mean(shares[numbered], na.rm = TRUE) >= 0.5) && mean(repeats > 0) <= 0.2
    return(if (is_list) numbered else integer())
  }
  listing <- unname(which(shares >= 0.5))[-1]
  if (identical(listing[1:2], 2:3)) {
    union(
      listing, which(!vapply(columns, holds_numbers, NA) & are_placeholders(names(columns)))[-1]
    )
  } else {
    integer()
  }
}

#' Take the ties out of a table that is an adjacency list
#' @inheritParams partner_columns
#' @param partners Integer vector. The columns that hold them; the others are vertex attributes.
#' @param input List from `network_input()`.
#' @return List from `new_ties()`.
#' @noRd
nomination_ties <- function(columns, partners, input) {
  text <- lapply(columns[c(1, partners)], as_node_names, input)
  ties <- adjacency_ties(
    text[[1]], rep(seq_along(text[[1]]), length(partners)), unlist(text[-1], use.names = FALSE),
    input
  )
  attributes <- lapply(columns[-c(1, partners)], function(values) {
    if (isTRUE(input$is_file)) values <- as_numbers_if_all(values)
    values[match(ties$names, text[[1]])]
  })
  replace(ties, "vertex_attributes", list(check_node_attributes(attributes, input$call)))
}

#' Hold the ties of an adjacency list
#' @param ids Character vector. The node of each row.
#' @param rows,partners Vectors with a value a cell: its row and its text.
#' @inheritParams nomination_ties
#' @return List from `new_ties()`.
#' @noRd
adjacency_ties <- function(ids, rows, partners, input) {
  if (anyNA(ids) || !all(nzchar(ids))) {
    abort_as("nodes", c(
      "There is no sender in {input$place(which(is.na(ids) | !nzchar(ids))[1])} of {input$label}.",
      i = "Complete or remove the row."
    ), input$call)
  }
  kept <- partners %in% ids | !partners %in% c(NA, NO_PARTNER)
  outsiders <- setdiff(partners[kept], ids)
  inform_as("adjacency", c(
    "Reading {input$label} as an adjacency list: each row is a node and its partners.",
    i = if (length(outsiders) > 0) {
      "{length(outsiders)} partner{?s} {?has/have} no row, such as {.val {outsiders[1]}}. If that is
       a code for no answer, remove it."
    }
  ))
  names <- union(ids, outsiders)
  ties <- new_ties(
    names, match(ids, names)[rows[kept]], match(partners[kept], names), rep(1, sum(kept)),
    ordered = FALSE, rows = rows[kept]
  )
  c(ties, is_edge_list = TRUE)
}
