# What the XML formats share. Elements are found by their local names, whatever their namespace.

#' Parse XML, without entities of its own
#' @inheritParams read_gml
#' @return List with a value an element, in the order of the file: the xml2 `nodes`, their local
#'   `name`, and the position of their `parent`.
#' @noRd
parse_xml <- function(lines, input) {
  # An entity can name another file, or grow without bound.
  if (any(grepl("<!ENTITY", lines, fixed = TRUE))) {
    abort_file(
      "declares XML entities, which are not read.", "Write them out, or export it again.", input,
      "format"
    )
  }
  # The text is UTF-8 by now, whatever it declares.
  text <- sub("^\\s*<[?]xml[^>]*>", "", paste(lines, collapse = "\n"), perl = TRUE)
  # The parser warns only of what does no harm, such as an odd namespace.
  document <- read_or_abort(
    suppressWarnings(xml2::read_xml(charToRaw(text), "UTF-8", options = "NONET")),
    paste("could not be read as", input$format), input
  )
  nodes <- xml2::xml_find_all(document, "/descendant::*", ns = character())
  # Each element fills the top place on a stack, and opens one for each child. So the parents
  # follow from the numbers of children, where a query for each element would take far longer.
  children <- xml2::xml_length(nodes)
  place <- cumsum(c(1L, children - 1L))[seq_along(children)]
  parent <- integer(length(place))
  parent[order(place)] <- c(0L, rep(seq_along(place), children))[
    order(c(1L, sequence(children, place)))
  ]
  list(nodes = nodes, name = sub("^.*:", "", xml2::xml_name(nodes)), parent = parent)
}

#' Find the children of some elements
#' @param xml List from `parse_xml()`.
#' @param parents Integer vector of positions.
#' @param ... Strings. The name of the children, and then of theirs.
#' @return Integer vector of positions.
#' @noRd
xml_below <- function(xml, parents, ...) {
  for (name in c(...)) {
    named <- which(xml$name == name)
    parents <- named[xml$parent[named] %in% parents]
  }
  parents
}

#' Read an XML attribute of some elements, or their text
#' @inheritParams xml_below
#' @param at Integer vector of positions.
#' @param name String, or `NULL` for the text.
#' @return Character vector.
#' @noRd
xml_field <- function(xml, at, name = NULL) {
  nodes <- structure(unclass(xml$nodes)[at], class = "xml_nodeset")
  as.character(if (is.null(name)) xml2::xml_text(nodes) else xml2::xml_attr(nodes, name))
}

#' Choose the graph of an XML file
#' @inheritParams xml_below
#' @inheritParams abort_damaged
#' @return Integer vector: its position, and then those of all the elements within it.
#' @noRd
xml_graph <- function(xml, input) {
  graphs <- xml_below(xml, 1, "graph")
  if (length(graphs) == 0) abort_damaged("it has no graph", input)
  ids <- xml_field(xml, graphs, "id")
  at <- graphs[choose_part(ifelse(is.na(ids), as.character(seq_along(ids)), ids), "graph", input)]
  branch <- cumsum(xml$parent == 1)
  which(branch == branch[at])
}

#' List the attributes that a file declares
#' @inheritParams xml_field
#' @param name,type Strings. The XML attributes that hold those.
#' @return Data frame for `xml_attributes()`.
#' @noRd
xml_keys <- function(xml, at, name, type) {
  keys <- list2DF(lapply(c(id = "id", name = name, type = type), xml_field, xml = xml, at = at))
  keys$name[is.na(keys$name)] <- keys$id[is.na(keys$name)]
  defaults <- xml_below(xml, at, "default")
  keys$default <- xml_field(xml, defaults)[match(at, xml$parent[defaults])]
  keys
}

#' Gather the values of nodes or edges into attributes
#' @param keys Data frame `id, name, type, default` of the attributes that are declared.
#' @param ids,values Character vectors: the key and the text of each value.
#' @inheritParams spread_values
#' @return Named list of vectors. Keys of one name make one attribute.
#' @noRd
xml_attributes <- function(keys, owners, ids, values, count, input) {
  if (anyNA(ids) || anyNA(keys$id)) abort_damaged("a value or a key has no id", input)
  names <- ifelse(ids %in% keys$id, keys$name[match(ids, keys$id)], ids)
  has_default <- !is.na(keys$default) & !is.na(keys$name)
  kept <- !is.na(names)
  attributes <- spread_values(
    c(rep(min(count, 1), sum(has_default)), owners[kept]), c(keys$name[has_default], names[kept]),
    c(keys$default[has_default], values[kept]), count, input
  )
  Map(function(text, name) {
    own <- keys[keys$name %in% name, ]
    text[is.na(text)] <- stats::na.omit(own$default)[1]
    if (identical(unique(own$type), "boolean")) {
      unname(c(true = TRUE, "1" = TRUE, false = FALSE, "0" = FALSE)[fold_case(trimws(text))])
    } else if (all(own$type %in% c("string", NA)) && fold_case(name) != "weight") {
      text
    } else {
      as_numbers_if_all(text)
    }
  }, attributes, names(attributes))
}
