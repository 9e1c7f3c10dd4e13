# GraphML: <key> declares an attribute, and <data> gives a <node> or an <edge> its value.

#' Read GraphML
#' @inheritParams read_gml
#' @return List from `graph_tables()`. Nested graphs are flattened.
#' @noRd
read_graphml <- function(lines, input) {
  xml <- parse_xml(lines, input)
  graph <- xml_graph(xml, input)
  if ("hyperedge" %in% xml$name[graph]) {
    abort_file("has hyperedges.", "Each edge must join two nodes.", input, "shape")
  }
  declared <- xml_below(xml, 1, "key")
  keys <- xml_keys(xml, declared, "attr.name", "attr.type")
  domain <- xml_field(xml, declared, "for")
  # Of yEd's drawings only the text of a node is kept, as its label.
  drawing <- xml_field(xml, declared, "yfiles.type")
  keys$name[!is.na(drawing)] <- c(nodegraphics = "label")[drawing[!is.na(drawing)]]
  attributes <- function(records, kind) {
    values <- xml_below(xml, records, "data")
    ids <- xml_field(xml, values, "key")
    text <- xml_field(xml, values)
    is_drawing <- ids %in% keys$id[!is.na(drawing)]
    text[is_drawing] <- trimws(text[is_drawing])
    borrowed <- setdiff(ids, keys$id[domain %in% kind])
    own <- keys[domain %in% c(kind, "all", NA) | keys$id %in% borrowed, ]
    xml_attributes(own, match(xml$parent[values], records), ids, text, length(records), input)
  }
  nodes <- graph[xml$name[graph] == "node"]
  edges <- graph[xml$name[graph] == "edge"]
  # A nested graph may have a default of its own.
  holders <- unique(c(graph[1], xml$parent[edges]))
  defaults <- xml_field(xml, holders, "edgedefault")
  usual <- !replace(defaults, is.na(defaults), defaults[1]) %in% "undirected"
  own <- xml_field(xml, edges, "directed")
  directed <- ifelse(is.na(own), usual[match(xml$parent[edges], holders)], own %in% c("true", "1"))
  graph_tables(
    xml_field(xml, nodes, "id"), xml_field(xml, edges, "source"), xml_field(xml, edges, "target"),
    if (length(edges) > 0) directed else usual, attributes(nodes, "node"),
    attributes(edges, "edge"), "name",
    usual_weight = writer_weight(lines)
  )
}
