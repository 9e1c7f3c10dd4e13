# GEXF 1.3. Where layers have an order, a pair of nodes has one edge, whose weight changes: Gephi
# would add up an edge for each layer.

#' Write an export as GEXF
#' @inheritParams graphml_lines
#' @param edge_looks Data frame `thickness, color, shape` with a row an edge. `NA` is the usual.
#' @return Character vector of lines.
#' @noRd
gexf_lines <- function(export, edge_looks, call) {
  data <- export$data
  times <- gexf_times(data$layers)
  is_dynamic <- !is.null(times)
  cells <- model_cells(export)
  is_moving <- names(export$nodes) %in% export$moving
  nodes <- gexf_attributes(
    "node", export$nodes[!is_moving], export$places[export$moving], cells$node, times[cells$layer],
    call
  )

  weights <- known_weights(data$edges$weight)
  others <- export$edges[!names(export$edges) %in% c("weight", "layer")]
  pairs <- if (is_dynamic) dyad_cells(data$edges, length(data$nodes)) else seq_along(weights)
  pairs <- match(pairs, unique(pairs))
  last <- replace(integer(max(pairs, 0)), pairs, seq_along(pairs))
  edges <- gexf_attributes(
    "edge", if (!is_dynamic) others, if (is_dynamic) c(list(weight = weights), others), pairs,
    times[data$edges[["layer"]]], call
  )
  looks <- export$looks
  edge_looks <- edge_looks[last, ]
  c(
    XML_DECLARATION,
    "<gexf xmlns=\"http://gexf.net/1.3\" xmlns:viz=\"http://gexf.net/1.3/viz\" version=\"1.3\">",
    "<meta><creator>mlpcm</creator></meta>",
    sub("/>$", ">", xml_tags(
      "graph",
      defaultedgetype = if (data$directed) "directed" else "undirected",
      mode = if (is_dynamic) "dynamic" else "static", timeformat = attr(times, "format"),
      timerepresentation = if (is_dynamic) "timestamp"
    )),
    nodes$declarations, edges$declarations, "<nodes>",
    xml_tags("node", id = data$nodes, label = data$nodes, .call = call, .inner = paste0(
      nodes$inner, gexf_colours(looks$color), viz_tags("size", looks$size),
      if (!is.null(looks$x)) xml_tags("viz:position", x = looks$x, y = looks$y, z = 0)
    )),
    "</nodes>", "<edges>",
    xml_tags(
      "edge",
      id = seq_along(last), source = data$nodes[data$edges$from[last]],
      target = data$nodes[data$edges$to[last]], weight = if (!is_dynamic) weights,
      kind = if (!is_dynamic) export$edges[["layer"]], .call = call, .inner = paste0(
        edges$inner, gexf_colours(edge_looks$color), viz_tags("thickness", edge_looks$thickness),
        viz_tags("shape", edge_looks$shape)
      )
    ),
    "</edges>", "</graph>", "</gexf>"
  )
}

#' Give layers the times that GEXF allows
#' @param layers List with their `names` and any `times`, or `NULL`.
#' @return Character vector with the attribute `format`, or `NULL` if they have no order. Their
#'   names are kept if they are numbers or dates.
#' @noRd
gexf_times <- function(layers) {
  if (is.null(layers$times)) {
    return(NULL)
  }
  if (all(grepl("^\\d{4}-\\d\\d-\\d\\d$", layers$names))) {
    return(structure(layers$names, format = "date"))
  }
  numbers <- plain_numbers(layers$names)
  is_kept <- !anyNA(numbers) && !is.unsorted(numbers, strictly = TRUE)
  structure(exact_text(if (is_kept) numbers else layers$times), format = "double")
}

#' Write the attributes of the nodes or of the edges, and the times at which they exist
#' @param kind String: `"node"` or `"edge"`.
#' @param fixed Named list of vectors with a value an owner.
#' @param timed Named list of vectors with a value for each of `owners`.
#' @param owners Integer vector.
#' @param times Character vector like `owners`, or `NULL`.
#' @inheritParams xml_escaped
#' @return List of the `declarations`, and the `inner` XML of each owner.
#' @noRd
gexf_attributes <- function(kind, fixed, timed, owners, times, call) {
  # Gephi takes the attribute of this id for the weight.
  is_weight <- kind == "edge" & names(timed) == "weight"
  keys <- list(
    static = sprintf("s%d", seq_along(fixed)),
    dynamic = replace(sprintf("d%d", seq_along(timed)), is_weight, "weight")
  )
  types <- list(xml_types(fixed), replace(xml_types(timed), is_weight, "double"))
  declarations <- Map(function(columns, keys, types, mode) {
    tags <- xml_tags("attribute", id = keys, title = names(columns), type = types, .call = call)
    if (length(columns) > 0) {
      xml_tags("attributes", class = kind, mode = mode, .inner = paste(tags, collapse = ""))
    }
  }, list(fixed, timed), keys, types, names(keys))
  values <- function(columns, keys, times) {
    xml_values(columns, keys, function(key, values) {
      xml_tags("attvalue", `for` = key, value = values, timestamp = times, .call = call)
    })
  }
  by_owner <- function(tags) {
    vapply(split(rep_len(tags, length(owners)), owners), paste, "", collapse = "")
  }
  within <- function(name, inner) replace(xml_tags(name, .inner = inner), !nzchar(inner), "")
  inner <- values(fixed, keys$static, NULL)
  if (length(timed) > 0) inner <- paste0(inner, by_owner(values(timed, keys$dynamic, times)))
  spells <- if (!is.null(times)) within("spells", by_owner(xml_tags("spell", timestamp = times)))
  list(declarations = unlist(declarations), inner = paste0(within("attvalues", inner), spells))
}

#' Write one trait of the look of nodes or edges
#' @param name String.
#' @param values Vector, or `NULL`.
#' @return Character vector, which is empty text where a value is `NA`.
#' @noRd
viz_tags <- function(name, values) {
  replace(xml_tags(paste0("viz:", name), value = values %||% character()), is.na(values), "")
}

#' Write colours
#' @param colours Character vector, or `NULL`.
#' @inherit viz_tags return
#' @noRd
gexf_colours <- function(colours) {
  kinds <- unique(colours[!is.na(colours)])
  parts <- as.data.frame(t(grDevices::col2rgb(as.character(kinds), alpha = TRUE)))
  tags <- xml_tags(
    "viz:color",
    r = parts$red, g = parts$green, b = parts$blue, a = ifelse(parts$alpha == 0, 0, NA_real_)
  )
  replace(tags[match(colours, kinds)], is.na(colours), "")
}
