# Files that hold objects: R's own, Stata's and SPSS's.

#' Read the network in a file of objects
#' @inheritParams binary_format
#' @param format String from `binary_format()`.
#' @param input List from `network_input()`.
#' @return Any object.
#' @noRd
read_object <- function(bytes, format, input) {
  problem <- sprintf("could not be read as a file of %s", if (format == "rds") "R" else format)
  if (format == "rds") {
    return(read_or_abort(unserialize(bytes), problem, input))
  }
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(bytes, path)
  if (format != "RData") {
    need_package("haven", paste("read a file of", format), input$call)
    read <- if (format == "Stata") haven::read_dta else haven::read_sav
    return(as.data.frame(read_or_abort(read(path), problem, input)))
  }
  objects <- new.env()
  objects <- read_or_abort(mget(load(path, objects), objects), problem, input)
  is_graph <- vapply(objects, inherits, NA, c("igraph", "network"))
  is_table <- vapply(objects, function(x) length(dim(x)) > 1 || holds_layers(x), NA)
  objects <- objects[c(which(is_graph), which(is_table & !is_graph))]
  if (length(objects) == 0) {
    abort_file(
      "holds no graph, matrix or data frame.", "Look at it with {.fn load}.", input, "format"
    )
  }
  objects[[choose_part(names(objects), "object", input)]]
}

#' Make a column from Stata or SPSS a plain one
#' @param column A vector.
#' @return `column`, with `NA` for the codes that it declares missing, and Stata's periods as text.
#'   One with value labels keeps them in the attribute `value_labels`.
#' @noRd
plain_column <- function(column) {
  about <- function(name) attr(column, name, exact = TRUE)
  unit <- sub("^%-?t([wmqh]).*", "\\1", c(about("format.stata"), "")[1])
  parts <- unname(c(w = 52, m = 12, q = 4, h = 2)[unit])
  if (!is.na(parts) && is.numeric(column)) {
    # Stata counts these periods from 1960, and begins a week on each 1 January.
    year <- 1960 + c(unclass(column)) %/% parts
    part <- c(unclass(column)) %% parts
    text <- switch(unit,
      w = format(as.Date(sprintf("%.0f-01-01", year), "%Y-%m-%d") + 7 * part),
      q = sprintf("%.0f Q%.0f", year, part + 1),
      sprintf("%.0f-%02.0f", year, part * 12 / parts + 1)
    )
    return(replace(text, is.na(year), NA))
  }
  if (!inherits(column, "haven_labelled")) {
    return(column)
  }
  values <- as.vector(unclass(column))
  range <- about("na_range") %||% c(NA, NA)
  values[which(values %in% about("na_values") | (values >= range[1] & values <= range[2]))] <- NA
  structure(values, value_labels = about("labels"))
}

#' Replace codes by their value labels, if every code in some columns has one of its own
#' @param columns List of vectors from `plain_column()`.
#' @return List of vectors.
#' @noRd
with_value_labels <- function(columns) {
  labels <- lapply(columns, attr, "value_labels")
  if (any(lengths(labels) == 0)) {
    return(columns)
  }
  named <- Map(function(codes, labels) names(labels)[match(codes, labels)], columns, labels)
  is_whole <- identical(lapply(named, is.na), lapply(columns, function(codes) is.na(c(codes))))
  if (is_whole && !any(vapply(lapply(labels, names), anyDuplicated, 0) > 0)) named else columns
}
