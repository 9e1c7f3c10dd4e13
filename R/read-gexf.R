# GEXF, Gephi's format: <attribute> declares an attribute, and <attvalue> gives its value.

GEXF_TIMES <- c("start", "end", "timestamp")

#' Read GEXF
#' @inheritParams read_gml
#' @return List from `graph_tables()`.
#' @noRd
read_gexf <- function(lines, input) {
  xml <- parse_xml(lines, input)
  graph <- xml_graph(xml, input)
  # Looking for an XML attribute that the file nowhere names would only take time.
  optional <- c("label", "weight", "cardinal", "kind", "type", GEXF_TIMES, "timestamps")
  optional <- c(optional, "intervals", "startopen", "endopen")
  is_named <- function(name) any(grepl(sprintf("\\b%s\\b", name), lines, perl = TRUE))
  absent <- Filter(Negate(is_named), optional)
  xml$field <- function(at, name) {
    if (name %in% absent) rep(NA_character_, length(at)) else xml_field(xml, at, name)
  }
  nodes <- gexf_records(xml, graph, "node", "label", input)
  edges <- gexf_records(xml, graph, "edge", c("weight", "label", "kind", GEXF_TIMES), input)
  # Version 1.0 calls the weight `cardinal`, and a directed edge "dir".
  cardinal <- as_numbers_if_all(xml$field(edges$at, "cardinal"))
  if (!all(is.na(cardinal))) edges$attributes$weight <- edges$attributes[["weight"]] %||% cardinal
  defaults <- xml$field(c(graph[1], xml_below(xml, graph[1], "edges")), "defaultedgetype")
  usual <- any(c("directed", "dir") %in% defaults)
  type <- xml$field(edges$at, "type")
  graph_tables(
    xml$field(nodes$at, "id"), xml$field(edges$at, "source"), xml$field(edges$at, "target"),
    if (all(is.na(type))) usual else ifelse(is.na(type), usual, type %in% c("directed", "dir")),
    nodes$attributes, with_gexf_weights(edges$attributes, input),
    spells = edges$spells, lives = nodes$spells[is.na(nodes$spells$name), ]
  )
}

#' Give an edge the weight 1, as the format does, unless the file holds its count
#' @param attributes Named list. Those of the edges.
#' @inheritParams abort_damaged
#' @return `attributes`.
#' @noRd
with_gexf_weights <- function(attributes, input) {
  weights <- attributes[["weight"]]
  others <- setdiff(names(attributes), c("weight", "label", "kind", GEXF_TIMES))
  numbers <- Filter(holds_numbers, attributes[others])
  numbers <- numbers[!are_times(numbers)]
  is_count <- function(values) all(plain_numbers(values) %% 1 == 0 & values >= 0, na.rm = TRUE)
  is_lone <- length(numbers) == 1 && is_count(numbers[[1]]) && !is_id_name(names(numbers))
  if (!is.null(weights)) {
    attributes$weight <- replace(weights, is.na(weights) & !is.nan(weights), 1)
  } else if (length(numbers) > 0 && !is_lone && !any(name_key(others) %in% WEIGHT_NAMES)) {
    attributes$weight <- rep(1, length(numbers[[1]]))
    if (is.null(input$columns$weight)) {
      inform_as("weight", c(
        "The edges of {input$label} have no weight, so each counts as 1.",
        i = "To count another attribute, use
             {.code {remedy_call(input, weight = names(numbers)[1])}}."
      ))
    }
  }
  attributes
}

#' Read the nodes or the edges of GEXF
#' @param xml List from `parse_xml()`, with `field`, a function like `xml_field()`.
#' @param graph Integer vector from `xml_graph()`.
#' @param kind String: `"node"` or `"edge"`.
#' @param own Character vector. The XML attributes of a record that are kept.
#' @inheritParams abort_damaged
#' @return List of where the records are `at`, their `attributes`, and their `spells`.
#' @noRd
gexf_records <- function(xml, graph, kind, own, input) {
  at <- graph[xml$name[graph] == kind]
  lists <- xml_below(xml, graph[1], "attributes")
  lists <- lists[xml$field(lists, "class") %in% kind]
  keys <- xml_keys(xml, xml_below(xml, lists, "attribute"), "title", "type")
  keys$name[keys$name %in% "Weight"] <- "weight"
  owners_of <- function(elements) match(xml$parent[xml$parent[elements]], at)
  found <- xml_below(xml, at, "attvalues", "attvalue")
  # Before version 1.1, a value named its attribute by `id`.
  ids <- xml$field(found, "for")
  ids[is.na(ids)] <- xml$field(found[is.na(ids)], "id")
  values <- xml$field(found, "value")
  # What a record says itself yields to its values, but not to their defaults.
  direct <- unlist(lapply(own, xml$field, at = at))
  given <- which(!is.na(direct))
  attributes <- xml_attributes(
    keys, c((given - 1) %% length(at) + 1, owners_of(found)),
    c(own[(given - 1) %/% length(at) + 1], ids), c(direct[given], values), length(at), input
  )
  # Before version 1.2, a spell was a slice.
  spells <- c(xml_below(xml, at, "spells", "spell"), xml_below(xml, at, "slices", "slice"))
  lives <- gexf_spells(xml, at, seq_along(at))
  lives <- rbind(
    lives[!lives$owner %in% owners_of(spells), ], gexf_spells(xml, spells, owners_of(spells))
  )
  names <- ifelse(ids %in% keys$id, keys$name[match(ids, keys$id)], ids)
  timed <- gexf_spells(xml, found, seq_along(found))
  timed[c("name", "value")] <- list(names[timed$owner], values[timed$owner])
  timed$owner <- owners_of(found)[timed$owner]
  # A value lasts no longer than its edge.
  last <- nrow(lives) + 1 - match(timed$owner, rev(lives$owner))
  timed$end[is.na(timed$end)] <- lives$end[last[is.na(timed$end)]]
  list(at = at, attributes = attributes, spells = rbind(lives, timed))
}

#' Read the times that elements of GEXF carry
#' @inheritParams gexf_records
#' @param at Integer vector of positions.
#' @param owners Integer vector with a value for each.
#' @return Data frame from `new_spells()`.
#' @noRd
gexf_spells <- function(xml, at, owners) {
  first_of <- function(...) data.table::fcoalesce(lapply(c(...), xml$field, at = at))
  start <- first_of("start", "startopen", "timestamp")
  end <- first_of("end", "endopen", "timestamp")
  timed <- which(!is.na(start) | !is.na(end))
  spells <- rbind(
    new_spells(timed, start[timed], end[timed], !is.na(xml$field(at[timed], "endopen"))),
    gephi_spells(xml$field(at, "timestamps"), are_points = TRUE),
    gephi_spells(xml$field(at, "intervals"), are_points = FALSE)
  )
  replace(spells, "owner", list(owners[spells$owner]))
}
