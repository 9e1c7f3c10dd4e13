# What the writers of files share. An export is a list:
#
# data    the network, from `build_network()`
# nodes   named list of attributes, with a value a node
# places  data frame of names and attributes: a row a node or, where positions drift, a cell
# moving  the names of the attributes that differ between a node's places
# looks   data frame `x, y, size, color` with a row a node, some of those columns, or `NULL`
# edges   named list of attributes, with a value an edge: `weight`, any `layer`, and others
# seen    the weights as the model sees them

#' Gather what is to be written
#' @param fit List with the elements `data` and `family` of a fit.
#' @param places Data frame from `node_results()`.
#' @param looks Data frame, or `NULL`.
#' @return An export.
#' @noRd
export_tables <- function(fit, places = c(list(name = fit$data$nodes), fit$data$node_attributes),
                          looks = NULL) {
  data <- fit$data
  plain <- function(columns, taken) {
    columns <- lapply(columns, function(values) {
      if (is.list(values)) values <- vapply(values, toString, "")
      if (is.numeric(values) || is.logical(values)) values else as_utf8(as.character(values))
    })
    stats::setNames(columns, utils::tail(make.unique(c(taken, names(columns))), length(columns)))
  }
  places <- list2DF(plain(places, c("label", names(looks))))
  nodes <- as.list(places[last_places(fit), -seq_len(1 + drifts(fit)), drop = FALSE])
  own <- list(weight = data$edges$weight)
  own$layer <- layer_names(fit, data$edges[["layer"]])
  results <- utils::head(names(nodes), length(nodes) - length(data$node_attributes))
  list(
    data = data, nodes = nodes, places = places, looks = looks,
    moving = if (drifts(fit)) results,
    edges = c(own, plain(data$edge_attributes, c(names(own), "kind", "label"))),
    seen = family_of(fit)$observe(data$edges$weight)
  )
}

#' Spell values so that they read back exactly
#' @param values Vector of numbers, flags or text.
#' @return Character vector, with `NA` where a value is missing.
#' @noRd
exact_text <- function(values) {
  if (is.logical(values)) {
    c("false", "true")[values + 1]
  } else if (is.numeric(values)) {
    spell_numbers(as.double(values))
  } else {
    values
  }
}

#' Write a table of an export as CSV
#' @param export An export.
#' @param table String: `"edges"` or `"nodes"`.
#' @return Character vector of lines.
#' @noRd
csv_lines <- function(export, table) {
  data <- export$data
  columns <- if (table == "nodes") {
    c(list(id = export$places$name), export$places[-1])
  } else {
    # Without a row, a node that has no ties would be lost.
    alone <- setdiff(seq_along(data$nodes), unlist(data$edges[c("from", "to")]))
    ends <- list(source = c(data$edges$from, alone), target = c(data$edges$to, alone))
    if (!is.null(data$sides)) {
      is_second <- data$sides[alone]
      ends$source[-seq_len(nrow(data$edges))][is_second] <- match(FALSE, data$sides)
      ends$target[-seq_len(nrow(data$edges))][!is_second] <- match(TRUE, data$sides)
    }
    rows <- seq_along(ends$source)
    edges <- lapply(export$edges, `[`, rows)
    edges$weight[rows > nrow(data$edges)] <- 0
    if (!is.null(data$layers)) edges$layer[rows > nrow(data$edges)] <- data$layers$names[1]
    type <- rep(if (data$directed) "directed" else "undirected", length(rows))
    c(lapply(ends, function(nodes) data$nodes[nodes]), list(type = type), edges)
  }
  cells <- lapply(unname(columns), function(values) {
    text <- if (is.character(values)) csv_text(values) else toupper(exact_text(values))
    replace(text, is.na(values), "NA")
  })
  lines <- c(
    paste(csv_text(make.unique(names(columns))), collapse = ","),
    do.call(paste, c(cells, sep = ","))
  )
  # Excel takes a file without this mark to be in the machine's own encoding.
  if (anyNA(iconv(lines, "UTF-8", "ASCII"))) lines[1] <- paste0("\ufeff", lines[1])
  lines
}

#' Quote text so that a spreadsheet keeps it as text
#' @param text Character vector.
#' @return Character vector. Readers of networks trim the tab that guards a value.
#' @noRd
csv_text <- function(text) {
  is_formula <- grepl("^\\s*[-=+@]", text, perl = TRUE)
  is_altered <- grepl(paste0(
    "^(0\\d+|\\d{12,}|[\\d.]+e[-+]?\\d+|\\d*[.]\\d*0|\\d\\d?[-/:]\\d+([-/:]\\d+)?|true|false|",
    "(jan|feb|mar|march|apr|may|jun|jul|aug|sept?|oct|nov|dec)[- ]?\\d+)$"
  ), text, perl = TRUE, ignore.case = TRUE)
  guards <- ifelse(is_formula | is_altered, "\t", "")
  sprintf("\"%s%s\"", guards, gsub("\"", "\"\"", text, fixed = TRUE))
}
