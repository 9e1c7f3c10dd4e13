# Excel workbooks, read into the same cells as text files.

#' Read one sheet of a workbook
#' @inheritParams binary_format
#' @param input List from `network_input()`. Without a `sheet`, the first table is read.
#' @return List from `new_cells()`, with at least one row and no empty rows.
#' @noRd
workbook_cells <- function(bytes, input) {
  sheet <- input$sheet
  need_package("readxl", "read a workbook", input$call)
  path <- tempfile(fileext = paste0(".", binary_format(bytes)))
  on.exit(unlink(path))
  writeBin(bytes, path)
  if (binary_format(bytes) == "xlsx") {
    members <- read_or_abort(
      utils::unzip(path, list = TRUE), "could not be opened as a workbook", input
    )
    check_file_size(sum(members$Length), input)
  }
  sheets <- read_or_abort(readxl::excel_sheets(path), "could not be opened as a workbook", input)
  for (name in if (is.null(sheet)) sheets else sheets[choose_part(sheets, "sheet", input)]) {
    cells <- sheet_cells(path, name, input)
    if (length(cells$line) > 0 && length(cells$columns) > 1) {
      if (is.null(sheet) && length(sheets) > 1) {
        inform_as("sheet", "Reading the sheet {.val {name}} of {input$label}, which has
                            {.val {sheets}}.")
      }
      return(cells)
    }
  }
  abort_file("has no table of two or more columns.", "Give each field a column of its own.", input)
}

#' Read a sheet as text
#' @param path String.
#' @param name String. The sheet's name.
#' @inheritParams workbook_cells
#' @return List from `new_cells()`, without empty rows.
#' @noRd
sheet_cells <- function(path, name, input) {
  table <- read_or_abort(
    readxl::read_excel(
      path, name,
      range = readxl::cell_rows(c(1, NA)), col_names = FALSE, col_types = "list",
      progress = FALSE, .name_repair = "minimal"
    ),
    "could not be opened as a workbook", input
  )
  # Dates stay dates, so that they are never taken for counts.
  columns <- lapply(table, function(values) {
    text <- character(length(values))
    is_number <- vapply(values, is.numeric, NA)
    text[is_number] <- spell_numbers(as.double(unlist(values[is_number])))
    text[!is_number] <- vapply(values[!is_number], as.character, "")
    trimws(tidy_unicode(enc2utf8(replace(text, is.na(text), "")), input))
  })
  cells <- new_cells(columns, seq_len(nrow(table)))
  slice_cells(cells, which(row_extents(cells) > 0))
}
