# GraphML, and what it shares with GEXF. The text is pasted a column at a time: xml2 would take
# minutes to build a large network element by element.

#' Write XML elements
#' @param .name String.
#' @param ... Named vectors: the attributes. `NULL` and `NA` leave one out.
#' @param .inner Character vector of XML.
#' @param .call Environment of the function that the user called.
#' @return Character vector.
#' @noRd
xml_tags <- function(.name, ..., .inner = "", .call = NULL) {
  given <- Filter(Negate(is.null), list(...))
  attributes <- Map(function(values, name) {
    text <- xml_escaped(values, .call)
    replace(sprintf(" %s=\"%s\"", name, text), is.na(text), "")
  }, given, names(given))
  ends <- replace(sprintf(">%s</%s>", .inner, .name), !nzchar(.inner), "/>")
  do.call(paste0, c(list("<", .name), unname(attributes), list(ends, recycle0 = TRUE)))
}

#' Spell values as XML text
#' @inheritParams exact_text
#' @param call Environment of the function that the user called.
#' @return Character vector.
#' @noRd
xml_escaped <- function(values, call) {
  text <- exact_text(values)
  if (!is.character(values)) {
    return(sub("Inf", "INF", text, fixed = TRUE))
  }
  is_illegal <- grepl("[\\x01-\\x08\\x0B\\x0C\\x0E-\\x1F]", text, perl = TRUE, useBytes = TRUE)
  if (any(is_illegal)) {
    abort_as("encoding", c(
      "XML cannot hold the control character in {.val {text[is_illegal][1]}}.",
      i = "Remove it, or write a CSV file."
    ), call)
  }
  # A parser would turn a bare tab or line end in an attribute into a blank.
  marks <- c(amp = "&", lt = "<", gt = ">", quot = "\"", "#9" = "\t", "#10" = "\n", "#13" = "\r")
  for (name in names(marks)) text <- gsub(marks[[name]], sprintf("&%s;", name), text, fixed = TRUE)
  text
}

#' Name the types of attributes, as both formats do
#' @param columns List of vectors.
#' @return Character vector.
#' @noRd
xml_types <- function(columns) {
  types <- c(logical = "boolean", integer = "long", double = "double", character = "string")
  unname(types[vapply(columns, typeof, "")])
}

#' Write the values of attributes
#' @param columns List of vectors of one length.
#' @param keys Character vector with the id of each.
#' @param tags Function from a key and a column to elements.
#' @return Character vector with the elements of each row, without those of missing values; or `""`.
#' @noRd
xml_values <- function(columns, keys, tags) {
  Reduce(paste0, Map(function(values, key) {
    replace(tags(key, values), is.na(values), "")
  }, columns, keys), "")
}

XML_DECLARATION <- "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"

#' Write an export as GraphML
#' @inheritParams csv_lines
#' @inheritParams xml_escaped
#' @return Character vector of lines.
#' @noRd
graphml_lines <- function(export, call) {
  data <- export$data
  columns <- list(
    node = c(list(name = data$nodes), export$looks, export$nodes),
    edge = replace(export$edges, "weight", list(known_weights(export$edges$weight)))
  )
  # Gephi shows `label`, and igraph `name`.
  if (!is.null(export$looks)) columns$node$label <- data$nodes
  keys <- Map(function(own, kind) sprintf("%s%d", kind, seq_along(own)), columns, c("v", "e"))
  values <- Map(xml_values, columns, keys, list(function(key, values) {
    xml_tags("data", key = key, .inner = xml_escaped(values, call))
  }))
  types <- lapply(columns, xml_types)
  types$edge[1] <- "double"
  # An id may hold few of the characters that a name may.
  ids <- sprintf("n%d", seq_along(data$nodes))
  c(
    XML_DECLARATION, "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">",
    xml_tags(
      "key",
      id = unlist(keys), `for` = rep(names(keys), lengths(keys)),
      attr.name = unlist(lapply(columns, names)), attr.type = unlist(types), .call = call
    ),
    sprintf("<graph edgedefault=\"%s\">", if (data$directed) "directed" else "undirected"),
    xml_tags("node", id = ids, .inner = values$node),
    xml_tags(
      "edge",
      source = ids[data$edges$from], target = ids[data$edges$to], .inner = values$edge
    ),
    "</graph>", "</graphml>"
  )
}

#' Spell weights, of which none may be left out, as that would mean 1
#' @param weights Numeric vector.
#' @return Character vector.
#' @noRd
known_weights <- function(weights) {
  replace(exact_text(weights), is.na(weights), "NaN")
}
