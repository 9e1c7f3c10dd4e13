# One SIPRI file: its headers, and the table or register under each.

SIPRI_NOTE_PATTERN <- paste0(
  "(?i)^\\W*(volume of transfers|transfers of major|tiv of arms|figures (are|may)|a '[0?]'|",
  "an empty field|for (the method|more information)|source:|(data )?generated:|",
  "sipri (trend|transfers|arms)|database search|(c\\) )?stockholm international)|^#"
)

#' Hold the transfers of one table or register
#' @param supplier,recipient Character vectors.
#' @param year Integer vector.
#' @param tiv Double vector.
#' @param kind String. The layout.
#' @param record Character vector that tells apart the transfers of one pair and year.
#' @param shortfall String that says how far the rows fall short of their footer, or `NULL`.
#' @return List of `rows` (a data frame) and `shortfall`.
#' @noRd
new_sipri_part <- function(supplier, recipient, year, tiv, kind, record = character(length(tiv)),
                           shortfall = NULL) {
  rows <- data.frame(supplier, recipient, year, tiv, record, kind = rep(kind, length(tiv)))
  list(rows = rows, shortfall = shortfall)
}

#' Read all the tables and registers in a file
#' @param file String. A path or a URL.
#' @param input List from `network_input()`, whose `parties` are those that the user named.
#' @return List of lists from `new_sipri_part()`.
#' @noRd
sipri_file_parts <- function(file, input) {
  bytes <- read_bytes(file, input)
  if (has_signature(bytes, charToRaw("{\\rtf"))) {
    refuse_sipri_file("is a register in RTF, which has no TIV and so is not a network.", input)
  }
  if (any(binary_format(bytes) %in% c("xlsx", "xls"))) {
    cells <- workbook_cells(bytes, input)
  } else {
    lines <- decode_lines(bytes, input)
    separator <- find_separator(lines, function(row) is_sipri_header(trimws(row)))
    # A spreadsheet that expects semicolons pads each line of a comma-separated file with them.
    if (separator != ";") lines <- sub(";+$", "", lines, perl = TRUE)
    cells <- text_cells(lines, if (separator == " ") "," else separator, input)
  }
  first <- cells$columns[[1]]
  is_note <- grepl(SIPRI_NOTE_PATTERN, first, perl = TRUE)
  headers <- find_sipri_headers(cells, is_note, input)
  titles <- grep("(?i)^\\W*tiv of arms", first, perl = TRUE)
  ends <- c(headers[-1] - 1, length(first))
  parts <- lapply(seq_along(headers), function(k) {
    header <- cell_row(cells, headers[k])
    rows <- headers[k] + seq_len(ends[k] - headers[k])
    body <- slice_cells(cells, rows[!is_note[rows]])
    if (length(body$line) == 0) {
      list()
    } else if (is_register_header(header)) {
      list(register_part(header, body, input))
    } else {
      title <- first[utils::tail(titles[titles < headers[k] & titles > c(0, headers)[k]], 1)]
      table_parts(header, body, gsub("\"", "", title, fixed = TRUE), input)
    }
  })
  unlist(parts, recursive = FALSE)
}

#' Find the headers of a file, and make sure that no rows precede the first
#' @param cells List from `new_cells()`.
#' @param is_note Logical vector. Which rows are SIPRI's notes?
#' @inheritParams sipri_file_parts
#' @return Integer vector of rows, not empty.
#' @noRd
find_sipri_headers <- function(cells, is_note, input) {
  # A cheap sieve first, since a register has tens of thousands of rows.
  heading <- sprintf("(?i)^(%s)\\W*$", paste(unlist(PARTY_NAMES), collapse = "|"))
  likely <- Reduce(`|`, lapply(cells$columns, grepl, pattern = heading, perl = TRUE))
  likely <- which(likely | grepl("(?i)^$|categor|region$", cells$columns[[1]], perl = TRUE))
  headers <- Filter(function(row) is_sipri_header(cell_row(cells, row)), likely)
  if (length(headers) == 0) {
    refuse_sipri_file(
      "has no header of a SIPRI table or register with suppliers, recipients and their TIV.", input
    )
  }
  above <- slice_cells(cells, which(!is_note[seq_len(headers[1] - 1)]))
  numbers <- Reduce(`+`, lapply(above$columns, is_number_like))
  if (any(numbers > 1)) refuse_sipri_row(above$line[numbers > 1][1], input)
  headers
}

#' Read volumes of TIV
#' @param text Character vector. One column, or several one after another.
#' @param lines Integer vector. The line of each row.
#' @inheritParams sipri_file_parts
#' @return Double vector, `NA` for an empty cell.
#' @noRd
parse_volumes <- function(text, lines, input) {
  input$place <- function(cell) paste("line", lines[(cell - 1) %% length(lines) + 1])
  input$prefers_point <- TRUE
  input$number_remedy <- "Write the volume, or leave the cell empty if there was no delivery."
  volumes <- parse_numbers(text, NA_real_, input)
  bad <- which(volumes < 0 | is.infinite(volumes) | (is.na(volumes) & nzchar(text)))
  if (length(bad) > 0) {
    abort_file(
      "has {.val {text[bad[1]]}} in {input$place(bad[1])}, which is no volume of TIV.",
      input$number_remedy, input, "number"
    )
  }
  volumes
}

#' Refuse a file that holds no transfers between parties, and say what to download
#' @inheritParams abort_file
#' @return Does not return.
#' @noRd
refuse_sipri_file <- function(problem, input) {
  abort_file(problem, c(
    "From {.url https://armstransfers.sipri.org}, download as CSV either the transfer register, or
     the import/export table of one supplier or recipient, summarised by country.",
    "Read other networks with {.fn read_network}."
  ), input, "sipri")
}

#' Refuse a row that does not fit its header
#' @param line Integer.
#' @inheritParams sipri_file_parts
#' @return Does not return.
#' @noRd
refuse_sipri_row <- function(line, input) {
  abort_file(
    "has a row in line {line} that does not fit the header: a name or a field is missing, or there
     is one too many.",
    "Mend or remove the line, or download the file again: it may be cut short.", input, "sipri"
  )
}

#' Ask for the party that an edited file has lost
#' @param roles Character vector: `"supplier"`, `"recipient"`, or both if it could be either.
#' @inheritParams refuse_sipri_row
#' @return Does not return.
#' @noRd
refuse_lost_party <- function(roles, line, input) {
  abort_file(
    "does not name the {paste(roles, collapse = ' or the ')} of the rows from line {line}.",
    c(
      "Name that one party, as in {.code read_sipri(file, {roles[1]} = \"France\")}.",
      "If you did not edit the file, it is cut short: download it again."
    ), input, "sipri"
  )
}

#' Is this row the header of any of SIPRI's layouts?
#' @param row Character vector.
#' @return Flag. Tables of regions and of weapons count, so that they get their own error.
#' @noRd
is_sipri_header <- function(row) {
  keys <- name_key(row)
  is_year <- !is.na(as_year(row))
  is_register_header(row) || (any(is_year) && any(keys %in% unlist(PARTY_NAMES))) ||
    (isTRUE(is_year[2]) && grepl("^$|categor|region$", keys[1]))
}
