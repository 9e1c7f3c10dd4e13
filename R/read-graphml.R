# GraphML: <key> declares an attribute, and <data> gives a <node> or an <edge> its value.

#' Read GraphML
#' @inheritParams read_gml
#' @return List from `graph_tables()`. Nested graphs are flattened.
#' @noRd
read_graphml <- function(lines, input) {
  root <- parse_xml(lines, input)
  graph <- xml_graph(root, input)
  if (length(find_elements(graph, "descendant::*[<hyperedge>][1]")) > 0) {
    abort_file("has hyperedges.", "Each edge must join two nodes.", input, "shape")
  }
  keys <- xml_keys(find_elements(root, "*[<key>]"), "attr.name", "attr.type", "for", "yfiles.type")
  # Of yEd's drawings only the text of a node is kept, as its label.
  keys$is_drawing <- !is.na(keys$yfiles.type)
  keys$name[keys$is_drawing] <- c(nodegraphics = "label")[keys$yfiles.type[keys$is_drawing]]
  keys$domain <- keys[["for"]]
  read <- function(kind) {
    found <- xml_records(graph, kind, "*[<data>]")
    ids <- xml2::xml_attr(found$values, "key")
    text <- xml2::xml_text(found$values)
    is_drawing <- ids %in% keys$id[keys$is_drawing]
    text[is_drawing] <- trimws(text[is_drawing])
    borrowed <- setdiff(ids, keys$id[keys$domain %in% kind])
    own <- keys[keys$domain %in% c(kind, "all", NA) | keys$id %in% borrowed, ]
    found$attributes <- xml_attributes(own, found$owners, ids, text, length(found$records), input)
    found
  }
  nodes <- read("node")
  edges <- read("edge")
  declared <- xml2::xml_attr(edges$records, "directed")
  usual <- !xml2::xml_attr(graph, "edgedefault") %in% "undirected"
  graph_tables(
    xml2::xml_attr(nodes$records, "id"), xml2::xml_attr(edges$records, "source"),
    xml2::xml_attr(edges$records, "target"),
    if (all(is.na(declared))) usual else ifelse(
      is.na(declared), usual, declared %in% c("true", "1")
    ),
    nodes$attributes, edges$attributes, "name",
    usual_weight = writer_weight(lines)
  )
}
