# The format of the package multinet: sections such as #ACTORS and #EDGES, of fields between commas.

MULTINET_SECTIONS <- c(
  "VERSION", "TYPE", "LAYERS", "ACTORS", "VERTICES", "NODES", "EDGES", "ACTOR ATTRIBUTES",
  "VERTEX ATTRIBUTES", "NODE ATTRIBUTES", "EDGE ATTRIBUTES"
)

#' Read multinet's format
#' @inheritParams read_gml
#' @return List from `graph_tables()`.
#' @noRd
read_multinet <- function(lines, input) {
  lines <- trimws(replace(lines, grepl("^\\s*--", lines, perl = TRUE), ""))
  starts <- grep("^#[^,]*$", lines, perl = TRUE)
  kinds <- sub("^(TYPE|VERSION)\\b.*", "\\1", toupper(sub("^#\\s*", "", lines[starts])))
  unknown <- starts[!kinds %in% MULTINET_SECTIONS]
  if (length(unknown) > 0) {
    abort_damaged("line {unknown[1]} begins the unknown section {.val {lines[unknown[1]]}}", input)
  }
  section <- c("EDGES", kinds)[findInterval(seq_along(lines), starts) + 1]
  is_multilayer <- any(grepl("multilayer", lines[section == "TYPE"], ignore.case = TRUE))
  lines[starts] <- ""
  read <- function(kinds, least, most = Inf) {
    words <- comma_words(replace(lines, !section %in% kinds, ""))
    check_widths(words, least, most, input)
    words
  }
  declared <- read("ACTOR ATTRIBUTES", 2, 2)
  actors <- read("ACTORS", 1, 1 + max(declared$row, 0))
  vertices <- read(c("VERTICES", "NODES"), 2)
  if (any(vertices$place > 2)) {
    inform_as("attributes", "Left out the attributes that {input$label} gives nodes by layer.")
  }
  edges <- multinet_edges(
    read("EDGES", 3 + is_multilayer), read("EDGE ATTRIBUTES", 2), is_multilayer, input
  )
  layers <- read("LAYERS", 2)
  # With edges between layers, a layer is declared as a pair of itself.
  is_pair <- !toupper(words_at(layers, 2)) %in% c("DIRECTED", "UNDIRECTED")
  is_own <- !is_pair | words_at(layers, 1) == words_at(layers, 2)
  kinds <- toupper(ifelse(is_pair, words_at(layers, 3), words_at(layers, 2)))
  directed <- edges$layer %in% words_at(layers, 1)[is_own & kinds %in% "DIRECTED"]
  # A layer holds an edge once, though many files list an undirected one from both ends.
  ids <- unique(c(words_at(actors, 1), words_at(vertices, 1), rbind(edges$from, edges$to)))
  from <- match(edges$from, ids)
  to <- match(edges$to, ids)
  keys <- list(edges$layer, ifelse(directed, from, pmin(from, to)), from + to)
  kept <- !duplicated(data.table::as.data.table(unname(c(keys, edges$attributes))))
  values <- lapply(actors, `[`, actors$place > 1 & !is.na(actors$text))
  graph_tables(
    ids, edges$from[kept], edges$to[kept], directed[kept],
    multinet_values(
      match(words_at(actors, 1), ids)[values$row], values$place - 1, values$text,
      words_at(declared, 1), words_at(declared, 2), length(ids), input
    ),
    lapply(edges$attributes, `[`, kept), character(),
    layer = factor(edges$layer[kept], unique(c(words_at(layers, 1), edges$layer))),
    presence = if (length(vertices$text) > 0) {
      list(
        node = c(words_at(vertices, 1), edges$from, edges$to),
        layer = c(words_at(vertices, 2), edges$layer, edges$layer)
      )
    }
  )
}

#' Read the edges that lie within a layer
#' @param words,declared Lists from `in_rows()`: the edges, and the attributes that they may have.
#' @param is_multilayer Flag. Does each end have a layer of its own?
#' @inheritParams abort_damaged
#' @return List of the vectors `from, to, layer`, and the `attributes`.
#' @noRd
multinet_edges <- function(words, declared, is_multilayer, input) {
  places <- if (is_multilayer) c(from = 1, to = 3, layer = 2) else c(from = 1, to = 2, layer = 3)
  edges <- lapply(places, words_at, words = words)
  if (anyNA(unlist(edges))) abort_damaged("an edge lacks an end or a layer", input)
  is_within <- edges$layer == words_at(words, 3 + is_multilayer)
  # An edge has the values of its layer's attributes, and then of those for all layers.
  width <- tabulate(declared$row, max(declared$row, 0))
  last <- cumsum(width)
  scope <- ifelse(width > 2, words_at(declared, 1), NA)
  scope[width > 3 & scope != words_at(declared, 2)] <- "\n"
  layers <- unique(edges$layer)
  check_layer_count(c(1, 1, layers[-(1:2)]), input)
  slots <- lapply(layers, function(layer) c(which(scope == layer), which(is.na(scope))))
  own <- match(edges$layer, layers)
  check_widths(words, 0, ifelse(is_within, 3 + is_multilayer + lengths(slots)[own], Inf), input)
  is_value <- words$place > 3 + is_multilayer & !is.na(words$text) & is_within[words$row]
  values <- lapply(words, `[`, is_value)
  offsets <- cumsum(lengths(slots)) - lengths(slots)
  attributes <- multinet_values(
    values$row, unlist(slots)[offsets[own[values$row]] + values$place - 3 - is_multilayer],
    values$text, declared$text[last - 1], declared$text[last], length(own), input
  )
  if (!all(is_within)) {
    warn_as("layer", "Left out the {sum(!is_within)} edge{?s} of {input$label} between layers.")
  }
  c(lapply(edges, `[`, is_within), list(attributes = lapply(attributes, `[`, is_within)))
}

#' Gather values into the attributes that are declared
#' @param slots Integer vector. Which of those each value belongs to.
#' @param names,types Character vectors with a value for each of those.
#' @inheritParams spread_values
#' @return Named list of vectors.
#' @noRd
multinet_values <- function(owners, slots, values, names, types, count, input) {
  if (anyNA(names)) abort_damaged("an attribute has no name", input)
  attributes <- spread_values(owners, names[slots], values, count, input)
  is_number <- names(attributes) %in% names[toupper(types) %in% c("NUMERIC", "DOUBLE", "INTEGER")]
  replace(attributes, is_number, lapply(attributes[is_number], as_numbers_if_all))
}
