# Lists and arrays of networks, which become the layers of one.

#' Take the ties out of a list of networks
#' @param x List.
#' @param input List from `network_input()`.
#' @return List from `new_ties()`.
#' @noRd
list_ties <- function(x, input) {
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
  ties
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
