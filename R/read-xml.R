# What the XML formats share. Elements are found by their local names, whatever their namespace.

#' Parse XML, without entities of its own
#' @inheritParams read_gml
#' @return The root, as an xml2 node.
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
  xml2::xml_root(document)
}

#' Find elements by a path
#' @param node An xml2 node.
#' @param path String. An XPath in which `<a>` is the test for an element named `a`.
#' @return An xml2 node set, in the order of the file.
#' @noRd
find_elements <- function(node, path) {
  xml2::xml_find_all(node, gsub("<(\\w+)>", "local-name()='\\1'", path), ns = character())
}

#' Choose the graph of an XML file
#' @param root An xml2 node.
#' @inheritParams abort_damaged
#' @return An xml2 node.
#' @noRd
xml_graph <- function(root, input) {
  graphs <- find_elements(root, "*[<graph>]")
  if (length(graphs) == 0) abort_damaged("it has no graph", input)
  ids <- xml2::xml_attr(graphs, "id")
  graphs[[choose_part(ifelse(is.na(ids), as.character(seq_along(ids)), ids), "graph", input)]]
}

#' Find the nodes or the edges of a graph, with the elements that hold their values
#' @param graph An xml2 node.
#' @param kind String: `"node"` or `"edge"`.
#' @param way String. The XPath from one of them to its values.
#' @return List of the `records` and their `values`, both node sets, and the `owners` of those.
#' @noRd
xml_records <- function(graph, kind, way) {
  records <- find_elements(graph, sprintf("descendant::*[<%s>]", kind))
  values <- find_elements(graph, sprintf("descendant::*[<%s>]/%s", kind, way))
  counts <- if (length(values) > 0) {
    count <- sprintf("count(%s)", gsub("<(\\w+)>", "local-name()='\\1'", way))
    xml2::xml_find_num(records, count, ns = character())
  }
  list(records = records, values = values, owners = rep(seq_along(counts), counts))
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

#' List the attributes that a file declares
#' @param elements An xml2 node set, with an element for each.
#' @param name,type Strings. The XML attributes that hold those.
#' @param ... Strings. Further XML attributes to keep.
#' @return Data frame for `xml_attributes()`.
#' @noRd
xml_keys <- function(elements, name, type, ...) {
  fields <- c(id = "id", name = name, type = type, rlang::set_names(as.character(c(...))))
  keys <- list2DF(lapply(fields, function(field) as.character(xml2::xml_attr(elements, field))))
  keys$name[is.na(keys$name)] <- keys$id[is.na(keys$name)]
  default <- function(key) xml2::xml_text(find_elements(key, "*[<default>]"))[1]
  replace(keys, "default", list(vapply(elements, default, "")))
}
