# SIPRI's trade registers: a row a deal, or a row a deal and year. They are written without
# quotation marks, so a separator or a line break in their free text shifts or splits a record.

STATUS_PATTERN <- "(?i)^(new$|second.hand)"
REGISTER_NAMES <- list(
  tiv = c("tivdeliveryvalues", "tivdeliveryvalue", "sipritivofdeliveredweapons", "tiv"),
  year = c("deliveryyear", "yearsofdelivery", "yearsofdeliveries", "year"),
  status = "status",
  comments = "comments"
)

#' Find the columns of a register
#' @param header Character vector.
#' @return Named integer vector `supplier, recipient, tiv, year, status, comments`, `NA` for those
#'   that it lacks.
#' @noRd
register_columns <- function(header) {
  keys <- name_key(header)
  vapply(c(PARTY_NAMES, REGISTER_NAMES), function(names) which(keys %in% names)[1], 0L)
}

#' Is this row the header of a register?
#' @param row Character vector.
#' @return Flag.
#' @noRd
is_register_header <- function(row) {
  found <- !is.na(register_columns(row))
  found[["tiv"]] && (found[["supplier"]] || found[["recipient"]])
}

#' Read a register
#' @inheritParams table_parts
#' @return List from `new_sipri_part()`.
#' @noRd
register_part <- function(header, body, input) {
  columns <- register_columns(header)
  body <- slice_cells(body, which(!name_key(body$columns[[1]]) %in% TOTAL_NAMES))
  body <- join_broken_records(body, columns)
  shifts <- record_shifts(header, body, columns, input)
  grid <- do.call(cbind, body$columns)
  take <- function(name, shift = 0L) grid[cbind(seq_along(body$line), columns[[name]] + shift)]
  parties <- lapply(rlang::set_names(names(PARTY_NAMES)), function(role) {
    if (!is.na(columns[[role]])) {
      return(take(role))
    }
    if (is.null(input$parties[[role]])) refuse_lost_party(role, body$line[1], input)
    rep(input$parties[[role]], length(body$line))
  })
  nameless <- Reduce(`|`, lapply(parties, function(names) !nzchar(names) | is_number_like(names)))
  if (any(nameless)) refuse_sipri_row(body$line[nameless][1], input)
  tiv <- parse_volumes(take("tiv", shifts$tiv), body$line, input)
  year <- delivery_years(take("year", shifts$year), body$line, input)
  if (is.na(columns[["year"]])) {
    inform_as("sipri", "{input$label} has no column for the year of delivery, so the years are
                        {.code NA}.")
  }
  if (anyNA(tiv)) {
    inform_as("sipri", "Left out {sum(is.na(tiv))} row{?s} of {input$label} with an empty TIV,
                        which means no delivery; the first is in line {body$line[is.na(tiv)][1]}.")
  }
  # What tells one record from another, where files overlap: the weapon and the order.
  details <- grep("id$|designation|^(yearoforder|orderdate)$", name_key(header))
  record <- do.call(paste, c(list(character(length(tiv))), body$columns[details]))
  kept <- !is.na(tiv)
  kind <- if (is.na(columns[["comments"]])) "deliveries" else "deals"
  new_sipri_part(
    parties$supplier[kept], parties$recipient[kept], year[kept], tiv[kept], kind, record[kept]
  )
}

#' Join the records that a line break in `Comments` has split
#' @inheritParams table_parts
#' @param columns Integer vector from `register_columns()`.
#' @return List from `new_cells()`.
#' @noRd
join_broken_records <- function(body, columns) {
  comments <- columns[["comments"]]
  if (anyNA(columns[c("comments", "status")]) || columns[["tiv"]] < comments) {
    return(body)
  }
  extents <- row_extents(body)
  is_piece <- extents < columns[["status"]]
  start <- cummax(seq_along(is_piece) * !is_piece)
  after_comments <- max(columns, na.rm = TRUE) - comments
  # A record's last piece ends with the columns that follow `Comments`.
  last <- which(is_piece & c(!is_piece[-1], TRUE) & start > 0 & body$fields > after_comments)
  last <- last[!nzchar(body$columns[[columns[["tiv"]]]][start[last]])]
  joined <- integer()
  for (row in last) {
    is_padded <- body$fields[row] >= columns[["tiv"]]
    end <- if (is_padded) max(extents[row], after_comments + 1) else body$fields[row]
    values <- cell_row(body, row)[end - after_comments + seq_len(after_comments)]
    for (k in seq_along(values)) body$columns[[comments + k]][start[row]] <- values[k]
    body$fields[start[row]] <- max(body$fields[start[row]], comments + after_comments)
    joined <- c(joined, (start[row] + 1):row)
  }
  slice_cells(body, setdiff(seq_along(is_piece), joined))
}

#' Find how far stray separators have pushed each record's year and volume
#' @inheritParams table_parts
#' @inheritParams join_broken_records
#' @return List of the integer vectors `year` and `tiv`.
#' @noRd
record_shifts <- function(header, body, columns, input) {
  extents <- row_extents(body)
  width <- max(which(nzchar(header)))
  # The last column, of Yes and No, can have an empty header.
  is_last <- width == columns[["tiv"]] && length(body$columns) > width
  if (is_last && any(body$columns[[width + 1]] %in% c("Yes", "No"))) width <- width + 1L
  shifts <- cbind(year = integer(length(extents)), tiv = pmax(extents - width, 0L))
  odd <- shifts[, "tiv"] > 0
  # SIPRI's own order is the year, the status, perhaps comments, and three volumes.
  before_volumes <- columns[["status"]] + !is.na(columns[["comments"]])
  can_realign <- columns[["year"]] < columns[["status"]] && columns[["tiv"]] == before_volumes + 3
  if (isTRUE(can_realign)) {
    # A record that ends in an empty cell can be shifted without being longer.
    status <- body$columns[[columns[["status"]]]]
    unit_volume <- body$columns[[columns[["tiv"]] - 2]]
    odd <- odd | !grepl(STATUS_PATTERN, status, perl = TRUE) | is_word(unit_volume)
  }
  for (row in which(odd)) {
    excess <- shifts[row, "tiv"]
    shifts[row, ] <- NA
    if (isTRUE(can_realign)) shifts[row, ] <- realign_record(cell_row(body, row), excess, columns)
  }
  bad <- which(is.na(shifts[, "year"]) | body$fields < width + shifts[, "tiv"])
  if (length(bad) > 0) refuse_sipri_row(body$line[bad[1]], input)
  list(year = shifts[, "year"], tiv = shifts[, "tiv"])
}

#' Align a record by its `Status`, whose few values show where its neighbours are
#' @param row Character vector.
#' @param excess Integer. How far the record's content runs past the header.
#' @inheritParams join_broken_records
#' @return Integer vector: the shifts of the year and the volume, `NA` if they are unclear.
#' @noRd
realign_record <- function(row, excess, columns) {
  year <- grep(STATUS_PATTERN, row[columns[["status"]]:length(row)], perl = TRUE)[1] - 1L
  if (is.na(year)) {
    return(if (excess == 0) c(0L, 0L) else c(NA, NA))
  }
  # Only `Comments` can hold a stray separator after the status.
  tiv <- year
  if (!is.na(columns[["comments"]])) {
    tiv <- max(tiv, excess, which(is_word(row)) - columns[["comments"]])
  }
  # A list of years that was itself split leaves its last year in the year's place.
  splits_years <- year > 0 && !is.na(as_year(row[columns[["year"]] + year - 1]))
  if (splits_years || tiv < excess) c(NA, NA) else c(year, tiv)
}

#' Read the year of each delivery
#' @param text Character vector: a year, a list or a range of years, or nothing.
#' @param lines Integer vector. The line of each.
#' @inheritParams table_parts
#' @return Integer vector, `NA` unless there is exactly one year.
#' @noRd
delivery_years <- function(text, lines, input) {
  year <- "(19|20)[0-9]{2}"
  listed <- grepl(sprintf("^%1$s( *[-;,\u2013 ] *%1$s)+;?$", year), text, perl = TRUE)
  bad <- which(is.na(as_year(text)) & !listed & !text %in% c(NA, "", MISSING_MARKS))
  if (length(bad) > 0) {
    abort_file(
      "has {.val {text[bad[1]]}} in line {lines[bad[1]]}, where the year of delivery should be.",
      "Mend the line, or download the file again.", input, "sipri"
    )
  }
  as_year(text)
}
