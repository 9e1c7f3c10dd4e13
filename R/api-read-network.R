#' Read a network from a file
#'
#' Reads an edge list, a matrix or a graph file, and checks it as [count_network()] does. The kind
#' of file is told from its content. Only SIF, which has no signature, is also known by its name.
#'
#' @section Files:
#' * Text with commas, semicolons, tabs, bars or blanks between the fields. Lines that begin with
#'   `#` or `%` are comments, as in the SNAP and KONECT collections.
#' * Excel workbooks, which need the package readxl.
#' * Adjacency lists and nomination lists: a row for each node, with all its partners.
#' * GraphML, GEXF, GML, GDF, SIF, Pajek networks and projects, UCINET DL, Matrix Market, multinet's
#'   `.mpx` and NetworkX's edge lists. Several relations or matrices in one file become layers.
#' * Node-link JSON, which needs the package jsonlite.
#' * RSiena's matrices, in which 9 and 10 were not observed and 11 is a tie.
#' * Stata and SPSS files, which need the package haven.
#' * `.rds` and `.RData` files. As with [load()], read only those that you trust.
#'
#' Any of these may be packed by gzip, bzip2 or xz, or lie in a zip or tar archive. A file in
#' sections of any other format is refused.
#'
#' The separator, the line ends and the decimal mark are detected, and so are UTF-8, UTF-16 and
#' Windows-1252. Titles above the table, notes below it, empty rows, totals and spaces around values
#' are left out.
#' Where a file can be read in two ways, the error names the line and the argument that settles it.
#'
#' Ids are read as text, so `007` and the country code `NA` survive. In a matrix an empty cell is
#' 0, and `NA` is a dyad that was not observed; in an edge list both are unobserved.
#'
#' @inheritSection count_network Edge lists
#' @inheritSection count_network Layers
#' @inheritSection count_network Two modes
#' @inheritSection count_network Weights
#' @param file Path or URL of one file.
#' @inheritParams count_network
#' @param format String, for a table: `"edges"`, `"matrix"`, `"adjacency"`, or `"auto"` to tell them
#'   apart by their names and shape.
#' @param header Is the table's first row a header? `NA` decides from the file.
#' @param decimal The decimal mark, `"."` or `","`. `NULL` decides from the numbers.
#' @param encoding The encoding of a text file without a byte-order mark, as [iconv()] names it.
#'   `NULL` means UTF-8 or, failing that, Windows-1252.
#' @param sheet Name or position of a workbook's sheet, of the network in a file that holds several,
#'   or of the file in an archive. `NULL` takes the first, but asks among the files of an archive.
#' @inherit count_network return
#' @seealso [read_sipri()] for SIPRI's arms transfers.
#' @examples
#' letters_sent <- read_network(system.file("extdata", "letters-edges.csv", package = "mlpcm"))
#' igraph::as_data_frame(letters_sent)
#'
#' # The same network as a matrix, saved with semicolons under a title
#' read_network(system.file("extdata", "letters-matrix.csv", package = "mlpcm"))
#' @export
read_network <- function(file, ..., nodes = NULL,
                         format = c("auto", "edges", "matrix", "adjacency"),
                         from = NULL, to = NULL, weight = NULL,
                         transform = c("none", "log2", "round"),
                         header = NA, decimal = NULL, encoding = NULL, sheet = NULL,
                         layer = NULL, period = NULL, two_mode = NA) {
  check_no_dots(...)
  call <- environment()
  if (missing(file)) abort_as("argument", "{.arg file} is missing: give a path.", call)
  check_string(file)
  format <- check_choice(format, c("auto", "edges", "matrix", "adjacency"))
  transform <- check_choice(transform, TRANSFORMS, call = call)
  if (!is.logical(header) || length(header) != 1) {
    abort_argument(header, "TRUE, FALSE or NA", "header", call)
  }
  if (!is.null(sheet) && !rlang::is_string(sheet)) check_number(sheet, min = 1, whole = TRUE)
  columns <- list(from = from, to = to, weight = weight, layer = layer)
  label <- describe_value(basename(file))
  input <- network_input(call, columns, label, "read_network(file", period, two_mode)
  if (!is.null(decimal)) input$decimal <- check_choice(decimal, c(".", ","))
  if (!is.null(encoding) && !is_encoding(encoding)) {
    abort_argument(encoding, "one of the names in `iconvlist()`", "encoding", call)
  }
  input$encoding <- encoding
  input$recode_remedy <- "If it has another encoding, name it, as in
                            {.code encoding = \"windows-1251\"}."
  input$sheet <- sheet
  input$given <- c(
    input$given,
    sheet = sheet, header = header[!is.na(header)], format = format[format != "auto"],
    decimal = decimal, encoding = encoding
  )
  ties <- file_ties(read_bytes(file, input), format, header, input)
  if (!is.null(ties$place)) input$place <- ties$place
  data_graph(build_network(ties, nodes, transform, input))
}
