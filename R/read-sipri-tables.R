# SIPRI's import/export tables: one party's transfers, a row a partner and a column a year.

PARTY_NAMES <- list(
  supplier = c("supplier", "suppliers", "seller", "exporter"),
  recipient = c("recipient", "recipients", "buyer", "importer")
)

#' Read years, even if a spreadsheet has formatted them as amounts
#' @param text Character vector.
#' @return Integer vector, `NA` where the text is no year.
#' @noRd
as_year <- function(text) {
  digits <- sub("^([12])[., ]?([0-9]{3})(?:[.,]0+)?;*$", "\\1\\2", text, perl = TRUE)
  (1900:2099)[match(digits, 1900:2099)]
}

#' Read the tables under one header
#' @param header Character vector.
#' @param body List from `new_cells()`. The rows below the header, without SIPRI's notes.
#' @param title Character vector. The old layout's title, if there is one.
#' @param input List from `network_input()`, whose `parties` are those that the user named.
#' @return List of lists from `new_sipri_part()`.
#' @noRd
table_parts <- function(header, body, title, input) {
  column <- c(which(name_key(header) %in% unlist(PARTY_NAMES)), 1L)[1]
  is_footer <- grepl("^total\\b", body$columns[[column]], ignore.case = TRUE, perl = TRUE)
  # A lone cell is a remark, or a partner without deliveries.
  filled <- Reduce(`+`, lapply(body$columns, nzchar))
  rows <- which(is_footer | filled > 1 | !nzchar(body$columns[[column]]))
  # Each footer closes a table, since those who stack tables may leave out the later headers.
  tables <- split(rows, (cumsum(is_footer) - is_footer)[rows])
  is_lone_total <- function(rows) identical(name_key(body$columns[[column]][rows]), "total")
  tables <- Filter(Negate(is_lone_total), tables)
  lapply(unname(tables), function(rows) {
    table_part(header, slice_cells(body, rows), is_footer[rows], column, title, input)
  })
}

#' Read one table
#' @inheritParams table_parts
#' @param is_footer Logical vector. Only the last row can be a footer.
#' @param column Integer. The column that names the partners.
#' @return List from `new_sipri_part()`.
#' @noRd
table_part <- function(header, body, is_footer, column, title, input) {
  partners <- body$columns[[column]][!is_footer]
  # A footer without fields after it may have been cut in the middle of the name.
  footer <- body$columns[[column]][is_footer & body$fields > 1]
  refuse_totals(header[column], partners, c(footer, title), input)
  width <- max(which(nzchar(header)))
  misfit <- !is_footer & (body$fields < width | row_extents(body) > width)
  bad <- which(misfit | !nzchar(body$columns[[column]]))
  if (length(bad) > 0) refuse_sipri_row(body$line[bad[1]], input)
  owner <- table_owner(header[column], c(footer, title), body$line[1], input)
  years <- year_columns(header, body, column, input)
  text <- unlist(body$columns[years])
  # The volumes are whole, so a mark before three digits is a spreadsheet's, between thousands.
  text <- gsub("^([1-9][0-9]{0,2})[.,]([0-9]{3})$", "\\1\\2", text, perl = TRUE)
  volumes <- matrix(parse_volumes(text, body$line, input), ncol = length(years))
  total <- if (length(footer) > 0) volumes[is_footer, ]
  volumes <- t(volumes[!is_footer, , drop = FALSE])
  cells <- which(!is.na(volumes), arr.ind = TRUE)
  parties <- list(rep(owner$name, nrow(cells)), partners[cells[, 2]])
  if (owner$role == "recipient") parties <- rev(parties)
  if (is.null(total) && !owner$given) {
    warn_as("footer", c(
      "The table of {.val {owner$name}} in {input$label} has no row of totals.",
      i = "If you did not delete that row, the file is cut short: download it again."
    ))
  }
  found <- sum(volumes, na.rm = TRUE)
  stated <- sum(total, na.rm = TRUE)
  # Each rounding is off by at most 0.5. Many of them cancel, to a deviation of sqrt(n / 12), but
  # every recorded 0 errs the same way.
  rounded <- sum(!is.na(c(volumes, total)))
  slack <- min(0.5 * rounded, 1.5 * sqrt(rounded) + 0.5 * sum(volumes == 0, na.rm = TRUE))
  year <- as_year(header[years])[cells[, 1]]
  new_sipri_part(
    parties[[1]], parties[[2]], year, volumes[cells], "table",
    shortfall = if (stated - found > slack) sprintf("%s (%.0f of %.0f)", owner$name, found, stated)
  )
}

#' Find the columns of years, and refuse others that stand among them
#' @inheritParams table_part
#' @return Integer vector, from the first year to the last.
#' @noRd
year_columns <- function(header, body, column, input) {
  years <- order(as_year(header), na.last = NA)
  is_summary <- grepl("total|percent|share|rank|^[0-9]{8}$", name_key(header))
  # The years run between the partners and the first summary, if the table has one.
  block <- cumsum(is_summary)
  is_near <- block %in% block[years] & (any(is_summary) | seq_along(header) < max(years))
  unknown <- setdiff(which(is_near & !is_summary), c(column, years))
  unknown <- unknown[vapply(body$columns[unknown], holds_numbers, NA)]
  bad <- c(unknown, years[duplicated(as_year(header[years]))])
  if (length(bad) > 0) {
    abort_file(
      "has {.val {header[bad[1]]}} above column {bad[1]} of the rows from line {body$line[1]},
       where a year of its own should be.",
      "Mend the header, or remove the column.", input, "sipri"
    )
  }
  years
}

#' Refuse a table whose rows, or whose owner, are not single parties
#' @param heading String. The header's cell above the partners.
#' @param partners Character vector.
#' @param captions Character vector. The footer and the title, where the file has them.
#' @inheritParams table_parts
#' @return `NULL`, invisibly.
#' @noRd
refuse_totals <- function(heading, partners, captions, input) {
  keys <- name_key(c(partners, caption_party(captions)$name))
  world <- "(?i)^total world|(from|to|by) (all\\b|the top|the largest|world\\b)"
  what <- if (any(grepl(world, captions, perl = TRUE))) {
    "world totals by country"
  } else if (any(keys %in% SIPRI_CATEGORIES) || grepl("categor", name_key(heading))) {
    "totals by weapon category"
  } else if (any(keys %in% SIPRI_REGIONS) || grepl("region", name_key(heading))) {
    "totals by region"
  }
  if (!is.null(what)) refuse_sipri_file(paste0("holds ", what, ", which are not a network."), input)
}

#' Read whose table it is from a footer or a title
#' @inheritParams refuse_totals
#' @return List of the strings `name` and `role`, or `NULL`. Only "from" and "to" tell the role:
#'   SIPRI writes both "exports from" and "imports from" of a supplier.
#' @noRd
caption_party <- function(captions) {
  pattern <- "(?i)^(?:total|tiv of arms) (?:ex|im)ports? (from|to) +(.+?)(?:, *[0-9]{4}.*)?$"
  found <- regmatches(captions, regexec(pattern, captions, perl = TRUE))
  found <- Filter(length, found)
  if (length(found) > 0) {
    role <- if (fold_case(found[[1]][2]) == "from") "supplier" else "recipient"
    list(name = found[[1]][3], role = role)
  }
}

#' Find whose table it is
#' @inheritParams refuse_totals
#' @param line Integer. Where the table's rows begin.
#' @return List of the strings `name` and `role`, and the flag `given`: did the user name it?
#' @noRd
table_owner <- function(heading, captions, line, input) {
  roles <- names(PARTY_NAMES)
  roles <- roles[!vapply(PARTY_NAMES, function(keys) name_key(heading) %in% keys, NA)]
  owner <- caption_party(captions)
  if (!is.null(owner) && !owner$role %in% roles) {
    abort_file(
      "lists {owner$role}s from line {line}, in the table of the {owner$role} {.val {owner$name}}.",
      "Download the table again: its header and its footer disagree.", input, "sipri"
    )
  }
  if (!is.null(owner)) {
    return(c(owner, given = FALSE))
  }
  given <- intersect(roles, names(input$parties))
  if (length(given) != 1) refuse_lost_party(roles, line, input)
  list(name = input$parties[[given]], role = given, given = TRUE)
}
