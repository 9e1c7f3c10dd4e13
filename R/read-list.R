# Lists and arrays of networks, which become the layers of one; and a list of edges and nodes.

#' Take the ties out of a list of networks
#' @param x List.
#' @param input List from `network_input()`.
#' @return List from `new_ties()`.
#' @noRd
list_ties <- function(x, input) {
  at <- node_table_place(x)
  if (!is.na(at)) {
    return(with_node_table(x[[3 - at]], x[[at]], input))
  }
  refuse_columns(input, "a list or an array of layers", "layer")
  labels <- names(x) %||% as.character(seq_along(x))
  check_layer_count(labels, input)
  bad <- which(is.na(labels) | !nzchar(labels) | duplicated(labels))
  if (length(bad) > 0) {
    abort_as("layer", c(
      "Layer {bad[1]} of {input$label} has no name of its own.",
      i = "Give every layer a different name, or leave them all unnamed."
    ), input$call)
  }
  parts <- Map(function(network, label) {
    input$label <- sprintf("the layer %s of %s", encodeString(label, quote = "\""), input$label)
    input[c("is_layer", "is_later_layer")] <- list(TRUE, label != labels[1])
    object_ties(network, input)
  }, x, labels)
  check_alike(parts, labels, input)
  own <- lapply(parts, function(part) part$names %||% as.character(seq_len(part$size)))
  names <- unique(unlist(own, use.names = FALSE))
  joined <- function(field) unlist(lapply(parts, `[[`, field), use.names = FALSE)
  ends <- function(end) unlist(Map(function(part, own) match(own, names)[part[[end]]], parts, own))
  by_layer <- lapply(unname(parts), `[[`, "vertex_attributes")
  attributes <- as.character(unique(unlist(lapply(by_layer, base::names))))
  attributes <- lapply(rlang::set_names(attributes), function(attribute) {
    values <- lapply(by_layer, `[[`, attribute)
    has <- lengths(values) > 0
    first_values(do.call(c, values[has]), unlist(own[has]), names, attribute)
  })
  ties <- new_ties(
    if (!is.null(parts[[1]]$names)) names, unname(ends("from")), unname(ends("to")),
    joined("weight"), length(names), parts[[1]]$directed, all(joined("ordered")),
    vertex_attributes = attributes
  )
  layers <- factor(labels, labels)
  ties$layer_column <- "layer"
  ties$layer <- rep(layers, lengths(lapply(parts, `[[`, "from")))
  ties$presence <- list(node = match(unlist(own), names), layer = rep(layers, lengths(own)))
  ties$is_edge_list <- all(vapply(parts, function(part) isTRUE(part$is_edge_list), NA))
  ties$two_mode <- parts[[1]]$two_mode
  ties$transform <- joined("transform")[1]
  ties$levels <- parts[[1]]$levels
  with_shared_dyads(ties, parts)
}

#' Refuse networks that cannot be the layers of one
#' @param parts List of lists from `new_ties()`.
#' @param labels Character vector. Their names.
#' @inheritParams list_ties
#' @return `NULL`, invisibly.
#' @noRd
check_alike <- function(parts, labels, input) {
  refuse <- function(values, fault, remedy) {
    odd <- which(values != values[1])
    if (length(odd) > 0) {
      abort_as("layer", c(
        "The layers {.val {labels[c(1, odd[1])]}} of {input$label} differ: {fault}.",
        i = "{remedy}"
      ), input$call)
    }
  }
  if (any(vapply(parts, function(part) !is.null(part[["layer"]]), NA))) {
    abort_as("layer", c(
      "A layer of {input$label} has layers of its own.",
      i = "Give a list of single networks."
    ), input$call)
  }
  refuse(
    vapply(parts, `[[`, NA, "directed"), "one is directed and the other is not",
    "Give them all a direction, or none."
  )
  refuse(
    vapply(parts, function(part) toString(part$levels), ""), "their ratings have other levels",
    "Make every weight an ordered factor with the same levels."
  )
  refuse(
    vapply(parts, function(part) if (is.null(part$names)) as.double(part$size) else -1, 0),
    "their nodes cannot be matched", "Name the nodes of every layer."
  )
}

#' Split an array into its layers
#' @param x Array with three dimensions.
#' @inheritParams list_ties
#' @return List of matrices, or of tables.
#' @noRd
array_layers <- function(x, input) {
  are_alike <- function(one, other) {
    dim(x)[one] == dim(x)[other] && setequal(dimnames(x)[[one]], dimnames(x)[[other]])
  }
  # The package sna stacks its networks along the first dimension.
  if (are_alike(2, 3) && !are_alike(1, 2) && !isTRUE(input$two_mode)) {
    inform_as(
      "layer", "The last two dimensions of {input$label} match, so the first holds the layers."
    )
    x <- aperm(x, c(2, 3, 1))
  }
  layers <- lapply(seq_len(dim(x)[3]), function(at) {
    cells <- array(x[, , at], dim(x)[1:2], dimnames(x)[1:2])
    if (is.table(x)) as.table(cells) else cells
  })
  stats::setNames(layers, dimnames(x)[[3]])
}

#' Find the table of nodes in a list that holds one beside its network
#' @inheritParams list_ties
#' @return 1 or 2, or `NA` if the list is one of layers.
#' @noRd
node_table_place <- function(x) {
  is_node_table <- function(at) {
    table <- x[[at]]
    other <- x[[3 - at]]
    if (!is.data.frame(table) || ncol(table) == 0 || has_end_names(names(table))) {
      return(FALSE)
    }
    if (any(name_key(names(x)[at]) %in% c("nodes", "vertices", "nodelist", "attributes"))) {
      return(TRUE)
    }
    # One column names each node once, and so both ends of every edge.
    ends <- if (is.data.frame(other)) as.list(other) else if (is.matrix(other)) dimnames(other)
    within <- function(ids, keys) is.atomic(ids) && all(length(ids) > 0, ids %in% keys)
    is_key <- vapply(table, function(keys) {
      is.atomic(keys) && !anyDuplicated(keys) && sum(vapply(ends, within, NA, keys)) >= 2
    }, NA)
    all(any(is_key), !setequal(names(table), names(other))) &&
      !labels_agree(names(table), table[[which(is_key)[1]]])
  }
  if (length(x) == 2) Position(is_node_table, 1:2) else NA
}

#' Take the ties out of a network, and give them the nodes in a table
#' @param network Any object.
#' @param table Data frame with a row a node.
#' @inheritParams list_ties
#' @return List from `new_ties()`.
#' @noRd
with_node_table <- function(network, table, input) {
  ties <- object_ties(network, input)
  listed <- node_table(table, ties$names, input$call)$names
  # D3 gives each end as a row of the table, from 0, and tidygraph from 1.
  rows <- if (!all(ties$names %in% listed)) plain_numbers(ties$names)
  first <- if (0 %in% rows) 0 else 1
  rows <- rows - first + 1
  if (length(rows) > 0 && all(rows %in% seq_along(listed))) {
    inform_as("nodes", "Reading the ends of the edges in {input$label} as rows of its nodes, from
                        {first}.")
    ties$names <- listed[rows]
  }
  replace(settle_nodes(ties, table, input), "ordered", TRUE)
}
