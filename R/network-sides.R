# Two-mode networks. The vertex attribute `type` is `FALSE` on the first side and `TRUE` on the
# second. In a checked network those flags are its `sides`, and every edge leads to the second side.

#' Decide whether a network has two modes, and lead its edges to the second
#' @inheritParams build_network
#' @return List from `new_ties()`, with `sides` if it has two modes.
#' @noRd
settle_sides <- function(ties, input) {
  wanted <- if (is.na(input$two_mode)) ties$two_mode %||% NA else input$two_mode
  if (isTRUE(wanted)) ties <- part_ends(ties, input)
  type <- side_attribute(ties)
  is_tie <- is.na(ties$weight) | ties$weight != 0
  sides <- if (isFALSE(wanted)) {
    NULL
  } else if (is.logical(type) && !anyNA(type)) {
    declared_sides(type, slice_ties(ties, which(is_tie)), wanted, input)
  } else if (isTRUE(wanted) || looks_two_mode(ties)) {
    found <- sides_by_edges(ties, input)
    if (is.na(wanted)) {
      inform_as("two_mode", c(
        "No node of {input$label} both sends and receives, so it is read as two modes.",
        i = "If the nodes are of one kind, use {.code {remedy_call(input, two_mode = FALSE)}}."
      ))
    }
    found
  }
  if (is.null(sides)) {
    return(ties)
  }
  ties <- slice_ties(ties, which(sides[ties$from] != sides[ties$to]))
  is_back <- sides[ties$from]
  if (ties$directed && any(is_back) && !all(is_back)) {
    inform_as(
      "two_mode", "Edges between two modes have no direction, so both directions are added."
    )
  }
  ties[c("from", "to")] <- list(
    ifelse(is_back, ties$to, ties$from), ifelse(is_back, ties$from, ties$to)
  )
  replace(with_sides(ties, sides), c("sides", "directed"), list(sides, TRUE))
}

#' Find the vertex attribute that marks the sides
#' @inheritParams build_network
#' @return The attribute `type`, or `NULL`. NetworkX calls it `bipartite`, and formats without flags
#'   write 0 and 1; those become flags if every edge joins the two.
#' @noRd
side_attribute <- function(ties) {
  attributes <- ties$vertex_attributes
  if (is.logical(attributes[["type"]])) {
    return(attributes[["type"]])
  }
  candidates <- attributes[intersect(c("type", "bipartite"), names(attributes))]
  for (values in Filter(is.atomic, candidates)) {
    if (setequal(values, 0:1) && all(values[ties$from] != values[ties$to])) {
      return(values == 1)
    }
  }
  NULL
}

#' Check the sides that a vertex attribute declares
#' @param type Logical vector with a value a node.
#' @param wanted Flag, or `NA` if the user has not said whether there are two modes.
#' @inheritParams build_network
#' @return `type`, or `NULL` if so many ties lie within a side that it must mean something else.
#' @noRd
declared_sides <- function(type, ties, wanted, input) {
  within <- which(type[ties$from] == type[ties$to] & !is.na(ties$weight))
  if (is.na(wanted) && (length(within) > length(ties$from) / 4 || length(unique(type)) < 2)) {
    return(NULL)
  }
  if (length(within) > 0) {
    abort_as("two_mode", c(
      "{input$label} has two modes, but the tie {describe_dyad(ties, within[1], input)} lies within
       one side.",
      i = "Remove it, or correct the vertex attribute {.field type}.",
      i = "If the nodes are of one kind, use {.code {remedy_call(input, two_mode = FALSE)}}."
    ), input$call)
  }
  type
}

#' Is this an edge list whose two columns share no node, and too dense for that to be chance?
#' @inheritParams build_network
#' @return Flag.
#' @noRd
looks_two_mode <- function(ties) {
  if (!isTRUE(ties$is_edge_list) || any(tabulate(ties$from, ties$size)[ties$to] > 0)) {
    return(FALSE)
  }
  sizes <- c(length(unique(ties$from)), length(unique(ties$to)))
  min(sizes) >= 3 && length(unique(dyad_cells(ties, ties$size))) >= max(20, sum(sizes) + 1)
}

#' Find the sides from the ends of the edges
#' @inheritParams declared_sides
#' @return Logical vector with a value a node.
#' @noRd
sides_by_edges <- function(ties, input) {
  # An attribute with two values that every edge joins also tells the side of an isolate.
  for (values in Filter(is.atomic, ties$vertex_attributes)) {
    sides <- values != values[ties$from[1]]
    is_split <- length(unique(values)) == 2 && !anyNA(sides)
    if (is_split && all(sides[ties$from] != sides[ties$to])) {
      return(sides)
    }
  }
  both <- which(ties$to %in% ties$from)
  if (length(both) > 0) {
    abort_as("two_mode", c(
      "{input$label} has two modes, but {.val {ties$names[ties$to[both[1]]]}} is at both ends of its
       edges, so a tie lies within one side.",
      i = "Remove that tie; or, if each side numbers its own nodes, give them different names.",
      i = "To say which side each node is on, give {.arg nodes} a logical column {.field type}."
    ), input$call)
  }
  isolates <- setdiff(seq_len(ties$size), c(ties$from, ties$to))
  if (length(isolates) > 0) {
    abort_as("two_mode", c(
      "{input$label} has two modes, but the side of the isolate {.val {ties$names[isolates[1]]}} is
       not known.",
      i = "Give {.arg nodes} a logical column {.field type}, which is TRUE on the second side.",
      i = "If the nodes are of one kind, use {.code {remedy_call(input, two_mode = FALSE)}}."
    ), input$call)
  }
  seq_len(ties$size) %in% ties$to
}

#' Declare that ties have two modes
#' @inheritParams build_network
#' @param sides Logical vector with a value a node.
#' @return `ties`, whose vertex attribute `type` is `sides`. Another `type` has become `type.1`.
#' @noRd
with_sides <- function(ties, sides) {
  attributes <- ties$vertex_attributes
  type <- attributes[["type"]]
  if (is.atomic(type) && identical(as.character(0 + sides), as.character(type))) {
    attributes$type <- sides
  } else if (!identical(type, sides)) {
    attributes <- c(list(type = sides), attributes)
    names(attributes) <- make.unique(names(attributes))
  }
  replace(ties, c("vertex_attributes", "two_mode"), list(attributes, TRUE))
}

#' Name the nodes of two sides that are numbered apart
#' @param first,second Character vectors. The names on each side.
#' @return Character vector of unique names.
#' @noRd
join_sides <- function(first, second) {
  if (!anyDuplicated(c(first, second))) {
    return(c(first, second))
  }
  inform_as("two_mode", "Some names are on both sides, so those of the second side end in
                         {.val {' (2)'}}.")
  make.unique(c(first, paste(second, "(2)")))
}

#' Could the senders and the receivers be two modes, each numbered on its own?
#' @inheritParams build_network
#' @return Flag. All are numbers, and the two ends begin alike or share most of them.
#' @noRd
are_numbered_apart <- function(ties) {
  if (length(ties$from) == 0 || !all(grepl("^[0-9]+$", ties$names, perl = TRUE))) {
    return(FALSE)
  }
  ids <- lapply(ties[c("from", "to")], function(at) as.numeric(ties$names[unique(at)]))
  min(ids$from) == min(ids$to) || sum(ids$from %in% ids$to) >= min(lengths(ids)) / 2
}

#' Make the senders and the receivers different nodes, if each side has its own numbers
#' @inheritParams build_network
#' @return `ties`.
#' @noRd
part_ends <- function(ties, input) {
  # What `nodes` or a fit says of a node would not tell which of the two is meant.
  is_bare <- all(isTRUE(ties$is_edge_list), !isTRUE(ties$has_node_list), !isTRUE(input$is_addition))
  if (!is_bare || !any(ties$from %in% ties$to) || !are_numbered_apart(ties)) {
    return(ties)
  }
  senders <- sort(unique(ties$from))
  receivers <- sort(unique(ties$to))
  ties$names <- join_sides(ties$names[senders], ties$names[receivers])
  ties$size <- length(ties$names)
  ties$from <- match(ties$from, senders)
  ties$to <- length(senders) + match(ties$to, receivers)
  if (!is.null(ties$presence)) {
    listed <- ties$presence$node
    nodes <- c(match(listed, senders), length(senders) + match(listed, receivers))
    layers <- rep(ties$presence$layer, 2)
    ties$presence <- list(node = nodes[!is.na(nodes)], layer = layers[!is.na(nodes)])
  }
  ties$vertex_attributes <- list()
  with_sides(ties, seq_len(ties$size) > length(senders))
}
