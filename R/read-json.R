# Node-link JSON, as D3, NetworkX, Cytoscape and graphology write it.

#' Read node-link JSON
#' @inheritParams read_gml
#' @return List from `graph_tables()`.
#' @noRd
read_json <- function(lines, input) {
  need_package("jsonlite", "read JSON", input$call)
  text <- paste(lines, collapse = "\n")
  # jsonlite recurses, and deep nesting would exhaust its stack.
  marks <- charToRaw(gsub(
    "\"(?:[^\"\\\\]++|\\\\.)*+\"?|[^][{}\"]++", "", text,
    perl = TRUE, useBytes = TRUE
  ))
  if (max(0, cumsum(2 * (marks == 0x5b | marks == 0x7b) - 1)) > MOST_NESTING) {
    abort_damaged("it is nested over {MOST_NESTING} deep", input)
  }
  graph <- read_or_abort(
    jsonlite::parse_json(text, bigint_as_char = TRUE), "could not be read as JSON", input
  )
  part <- function(x, names) if (is.list(x)) x[intersect(names, names(x))][1][[1]]
  links <- c("links", "edges")
  if (is.null(names(graph))) graph <- list(edges = graph)
  if (is.null(part(graph, links))) graph <- part(graph, c("elements", "graph"))
  edges <- json_records(part(graph, links), input)
  nodes <- json_records(part(graph, "nodes"), input)
  ends <- vapply(c("from", "to"), function(end) find_end_columns(names(edges), end)[1], 0L)
  if (anyNA(ends)) {
    abort_file(
      "is JSON, but has no {.field links} or {.field edges} with a source and a target.",
      "Read it with {.pkg jsonlite}, and pass its table of edges to {.fn count_network}.", input,
      "format"
    )
  }
  pairs <- lapply(edges[ends], as_node_names, input)
  listed <- part(graph, "nodes")
  key <- intersect(c("id", "key", if (is.null(names(listed))) c("name", "label")), names(nodes))[1]
  ids <- if (is.na(key)) names(listed) else as_node_names(nodes[[key]], input)
  # D3 may give each end as a position among the nodes, from 0.
  places <- as.character(seq_along(listed) - 1L)
  is_numbered <- all(vapply(edges[ends], is.numeric, NA), unlist(pairs) %in% places)
  if (is_numbered && !all(unlist(pairs) %in% ids)) {
    ids <- places
  } else if (!is.na(key)) {
    nodes[[key]] <- NULL
  }
  directed <- !isFALSE(part(graph, "directed")) &&
    !identical(part(part(graph, "options"), "type"), "undirected")
  if (is.logical(edges[["directed"]])) directed <- data.table::fcoalesce(edges$directed, directed)
  if (is.logical(edges[["undirected"]])) directed <- directed & !edges$undirected %in% TRUE
  graph_tables(
    ids %||% unique(c(rbind(pairs[[1]], pairs[[2]]))), pairs[[1]], pairs[[2]], directed,
    if (is.null(ids)) list() else nodes,
    edges[setdiff(names(edges)[-ends], c("id", "key", "index", "directed", "undirected"))],
    if (identical(ids, places)) c(key, "name", "label") else c("name", "label")
  )
}

#' Turn a list of JSON objects into columns
#' @param records Any object.
#' @inheritParams abort_damaged
#' @return Named list of vectors, with the plain values of each object and of its `data` or
#'   `attributes`. A `null` is `NaN` among numbers.
#' @noRd
json_records <- function(records, input) {
  records <- unname(as.list(records))
  is_bare <- !vapply(records, is.list, NA)
  records[is_bare] <- lapply(records[is_bare], function(id) list(id = id))
  owners <- rep(seq_along(records), lengths(records))
  values <- as.list(unlist(records, recursive = FALSE))
  is_list <- vapply(values, is.list, NA)
  inner <- which(is_list & rlang::names2(values) %in% c("data", "attributes", "metadata"))
  owners <- c(owners[!is_list], rep(owners[inner], lengths(values[inner])))
  values <- c(values[!is_list], unlist(unname(values[inner]), recursive = FALSE))
  kept <- which(!vapply(values, is.list, NA) & nzchar(rlang::names2(values)))
  places <- spread_values(owners[kept], names(values)[kept], kept, length(records), input)
  lapply(places, function(at) {
    own <- values[as.integer(at)]
    types <- vapply(own, typeof, "")
    is_number <- types %in% c("integer", "double")
    if (all(is_number | types == "NULL")) {
      return(replace(ifelse(is.na(at), NA_real_, NaN), is_number, unlist(own, use.names = FALSE)))
    }
    own[is_number] <- spell_numbers(as.double(unlist(own[is_number])))
    unlist(replace(own, types == "NULL", NA), use.names = FALSE)
  })
}
