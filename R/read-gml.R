# GML: nested lists of keys and values, as in graph [ node [ id 1 ] edge [ source 1 target 2 ] ].

#' Read GML
#' @param lines Character vector.
#' @inheritParams abort_damaged
#' @return List from `graph_tables()`.
#' @noRd
read_gml <- function(lines, input) {
  items <- gml_items(lines, input)
  tops <- which(items$depth == 0)
  graphs <- which(items$key[tops] == "graph" & items$opens[tops])
  if (length(graphs) == 0) abort_damaged("it has no graph", input)
  chosen <- graphs[choose_part(as.character(seq_along(graphs)), "graph", input)]
  items <- lapply(items, `[`, cumsum(items$depth == 0) == chosen)
  heads <- which(items$depth == 1)
  head_of <- cumsum(items$depth == 1)
  records <- function(kind) {
    own <- which(items$key[heads] == kind & items$opens[heads])
    fields <- lapply(items, `[`, items$depth == 2 & !items$opens & head_of %in% own)
    owners <- match(head_of[items$depth == 2 & !items$opens & head_of %in% own], own)
    values <- spread_values(owners, fields$key, decode_entities(fields$value), length(own), input)
    ids <- c("id", "source", "target")
    is_number <- !names(values) %in% c(ids, fields$key[fields$quoted])
    values[is_number] <- lapply(values[is_number], as_numbers_if_all)
    values[setdiff(ids, names(values))] <- list(rep(NA_character_, length(own)))
    # An id is a number, so 01 is 1.
    if (!any(fields$quoted & fields$key %in% ids)) {
      values[ids] <- lapply(values[ids], function(id) sub("^[+0]+(?=[0-9]+$)", "", id, perl = TRUE))
    }
    list(ids = values[ids], attributes = values[setdiff(names(values), ids)])
  }
  nodes <- records("node")
  edges <- records("edge")
  usual <- isTRUE(plain_numbers(items$value[heads][items$key[heads] == "directed"][1]) != 0)
  own <- plain_numbers(edges$attributes[["directed"]])
  directed <- if (length(own) > 0) ifelse(is.na(own), usual, own != 0) else usual
  edges$attributes$directed <- NULL
  # NetworkX numbers the parallel edges of a multigraph.
  if ("multigraph" %in% items$key[heads]) edges$attributes$key <- NULL
  graph_tables(
    nodes$ids$id, edges$ids$source, edges$ids$target, directed, nodes$attributes, edges$attributes,
    c("name", "label"),
    usual_weight = writer_weight(lines)
  )
}

#' Pair the keys of GML with their values
#' @inheritParams read_gml
#' @return List of vectors with a value a pair: its `key`, its `value`, whether that is `quoted` or
#'   `opens` a list, and the `depth` of the list that it is in.
#' @noRd
gml_items <- function(lines, input) {
  words <- split_words(lines, "\"[^\"]*+\"|#[^\n]*+|[][]|[^][\\s]++")
  words <- lapply(words, `[`, words$quoted | !startsWith(words$text, "#"))
  opens <- !words$quoted & words$text == "["
  closes <- !words$quoted & words$text == "]"
  depth <- cumsum(opens - closes)
  if (max(depth, 0) > MOST_NESTING) abort_damaged("it is nested over {MOST_NESTING} deep", input)
  is_odd <- cumsum(!closes) %% 2 == 1
  is_key <- is_odd & !closes
  is_name <- !words$quoted & grepl("^[A-Za-z_]", words$text, perl = TRUE)
  bad <- which((is_key & !is_name) | (closes & is_odd) | depth < 0)[1]
  if (!is.na(bad)) {
    abort_damaged("{.val {words$text[bad]}} is out of place in line {words$line[bad]}", input)
  }
  if (!isTRUE(depth[length(depth)] == 0) || is_key[length(depth)]) {
    abort_damaged("it ends too early", input)
  }
  keys <- which(is_key)
  list(
    key = words$text[keys], value = words$text[keys + 1], quoted = words$quoted[keys + 1],
    opens = opens[keys + 1], depth = depth[keys]
  )
}
