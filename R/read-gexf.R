# GEXF, Gephi's format: <attribute> declares an attribute, and <attvalue> gives its value.

GEXF_TIMES <- c("start", "end", "timestamp")

#' Read GEXF
#' @inheritParams read_gml
#' @return List from `graph_tables()`. An edge whose weight changes over time is listed for each.
#' @noRd
read_gexf <- function(lines, input) {
  graph <- xml_graph(parse_xml(lines, input), input)
  nodes <- gexf_records(graph, "node", "label", input)
  edges <- gexf_records(graph, "edge", c("weight", "label", "kind", GEXF_TIMES), input)
  field <- function(name) xml2::xml_attr(edges$records, name)[edges$rows]
  usual <- xml2::xml_attr(graph, "defaultedgetype") %in% "directed"
  type <- field("type")
  attributes <- edges$attributes
  # The format gives an edge the weight 1 unless it says otherwise.
  if (!any(name_key(setdiff(names(attributes), "weight")) %in% WEIGHT_NAMES)) {
    weights <- attributes[["weight"]] %||% rep(NA_real_, length(type))
    attributes$weight <- replace(weights, is.na(weights) & !is.nan(weights), 1)
  }
  graph_tables(
    xml2::xml_attr(nodes$records, "id"), field("source"), field("target"),
    if (all(is.na(type))) usual else ifelse(is.na(type), usual, type == "directed"),
    nodes$attributes, attributes
  )
}

#' Read the nodes or the edges of GEXF
#' @inheritParams xml_records
#' @param own Character vector. The XML attributes of a record that are kept.
#' @inheritParams abort_damaged
#' @return List of the `records`, the record of each of the `rows`, and the `attributes` by row.
#' @noRd
gexf_records <- function(graph, kind, own, input) {
  declared <- find_elements(graph, sprintf("*[<attributes>][@class='%s']/*[<attribute>]", kind))
  field <- function(nodes, name) as.character(xml2::xml_attr(nodes, name))
  keys <- xml_keys(declared, "title", "type")
  keys$name[keys$name %in% "Weight"] <- "weight"
  found <- xml_records(graph, kind, "*[<attvalues>]/*[<attvalue>]")
  # Before version 1.1, a value named its attribute by `id`.
  ids <- field(found$values, "for")
  if (anyNA(ids)) ids[is.na(ids)] <- field(found$values, "id")[is.na(ids)]
  values <- field(found$values, "value")
  count <- length(found$records)
  attributes <- xml_attributes(keys, found$owners, ids, values, count, input)
  for (name in own) {
    text <- field(found$records, name)
    if (all(is.na(text))) next
    if (name == "weight") text <- as_numbers_if_all(text)
    given <- attributes[[name]] %||% text
    attributes[[name]] <- ifelse(is.na(given), text, given)
  }
  weights <- which(kind == "edge" & ids %in% c("weight", keys$id[keys$name == "weight"]))
  rows <- c(setdiff(seq_len(count), found$owners[weights]), found$owners[weights])
  attributes <- lapply(attributes, `[`, rows)
  timed <- length(rows) - length(weights) + seq_along(weights)
  for (name in if (length(weights) > 0) c("weight", GEXF_TIMES)) {
    text <- if (name == "weight") as_numbers_if_all(values[weights]) else field(
      found$values[weights], name
    )
    if (all(is.na(text) & !is.nan(text))) next
    attributes[[name]] <- replace(attributes[[name]] %||% rep(NA, length(rows)), timed, text)
  }
  list(records = found$records, rows = rows, attributes = attributes)
}
