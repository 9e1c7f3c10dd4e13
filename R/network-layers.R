# Networks in layers. Every input first gives its ties a `layer` of any type, and may list the
# `presence` of its nodes: a `name` and a `layer` for each layer that a node is in. A checked
# network has `layers`: their `names`, their `times` if they have an order, and the `members` of
# each.

MOST_LAYERS <- 2000

#' Refuse too few layers, or too many
#' @param labels Vector with a value a layer.
#' @inheritParams build_network
#' @return `NULL`, invisibly.
#' @noRd
check_layer_count <- function(labels, input) {
  if (length(labels) < 2 - isTRUE(input$is_addition)) {
    abort_as("layer", c(
      "{input$label} has {if (length(labels) == 1) 'only one layer' else 'no layers'}.",
      i = "Give at least two, or give it as a single network without layers."
    ), input$call)
  }
  if (length(labels) > MOST_LAYERS) {
    abort_as("layer", c(
      "{input$label} has {with_commas(length(labels))} layers. The limit is
       {with_commas(MOST_LAYERS)}.",
      i = "Cut dates into longer periods, as with {.code period = \"month\"}, and other times with
           {.fn cut}."
    ), input$call)
  }
}

#' Take the layers in which each node is present out of the argument `nodes`
#' @inheritParams build_network
#' @return List of `nodes`, with a row a node, and the `name` and `layer` of the rows that it had.
#'   Those two are `NULL` unless it has a column that is named as that of the layers.
#' @noRd
split_presence <- function(nodes, ties, input) {
  column <- if (is.data.frame(nodes)) which(names(nodes) %in% ties$layer_column)
  if (length(column) != 1 || ncol(nodes) < 2) {
    return(list(nodes = nodes))
  }
  columns <- as.list(nodes)[-column]
  key <- node_name_column(columns, ties$names, input)
  owners <- as_node_names(columns[[key]], input)
  names <- unique(owners)
  columns <- Map(first_values, columns, list(owners), list(names), names(columns))
  list(nodes = list2DF(columns), name = owners, layer = nodes[[column]])
}

#' Turn the values of a layer column into text
#' @param values Vector.
#' @inheritParams build_network
#' @return Character vector, `NA` where a value is missing or blank.
#' @noRd
layer_labels <- function(values, input) {
  if (inherits(values, "POSIXt")) {
    values <- as.POSIXct(values)
    instants <- sort(unique(values))
    # As the clocks go back, a time needs its offset to stay apart and in order.
    for (form in c("%F %T", "%F %T %z", "%F %H:%M:%OS6 %z")) {
      labels <- format(instants, form)
      is_in_order <- form != "%F %T" || !is.unsorted(order(labels, method = "radix"))
      if (is_in_order && !anyDuplicated(labels)) break
    }
    values <- sub(" 00:00:00$", "", labels)[match(as.double(values), as.double(instants))]
  }
  if (!is.atomic(values) || is.array(values)) {
    abort_argument(values, "a column of text, numbers or dates", "layer", input$call)
  }
  distinct <- unique(values)
  labels <- trimws(as_node_names(distinct, input))
  replace(labels, labels %in% c("", if (isTRUE(input$is_file)) "NA"), NA)[match(values, distinct)]
}

#' Number the layers, in their order
#' @inheritParams build_network
#' @return List from `new_ties()`, in which `layer` is a number, with the `names` and `times` of its
#'   `layers`.
#' @noRd
number_layers <- function(ties, input) {
  labels <- layer_labels(ties$layer, input)
  if (anyNA(labels)) {
    abort_as("layer", c(
      "The edge {describe_dyad(ties, which(is.na(labels))[1], input)} has a missing layer.",
      i = "Give every edge a layer, or remove the row."
    ), input$call)
  }
  listed <- layer_labels(ties$presence$layer %||% character(), input)
  if (anyNA(listed)) {
    abort_as(
      "layer", c("A row of {.arg nodes} has a missing layer.", i = "Complete it."), input$call
    )
  }
  given <- unique(c(labels, listed))
  given <- given[natural_order(given)]
  given <- given[order(match(given, trimws(levels(ties$layer))))]
  # R's own dates leave nothing to say of how they were read, and neither does a checked graph.
  is_quiet <- isTRUE(ties$has_known_times)
  names <- given
  if (!is.null(input$period) && length(given) > 0) {
    dates <- period_dates(given, input)
    if (!is_quiet) inform_dates(dates, input)
    names <- if (is.null(dates)) {
      spell_numbers(floor(as.numeric(given)))
    } else {
      period_names(dates$days, input$period, dates$has_year)
    }
  }
  times <- label_times(names, if (!is_quiet && is.null(input$period)) input)
  if (is.ordered(ties$layer) && (is.null(times) || is.unsorted(times))) times <- seq_along(names)
  # Two spellings of one time are one layer.
  number <- if (is.null(times)) match(names, unique(names)) else match(times, sort(unique(times)))
  first <- match(seq_len(max(number, 0)), number)
  check_layer_count(first, input)
  ties$layers <- list(names = names[first], times = if (!is.null(times)) as.double(times[first]))
  ties$layer <- number[match(labels, given)]
  if (!is.null(ties$presence)) ties$presence$layer <- number[match(listed, given)]
  ties
}

#' Settle which nodes are in each layer
#' @param ties List from `number_layers()`, with its final nodes and counts.
#' @inheritParams build_network
#' @return `ties`, with the `members` of its `layers`. A node whose dyads in a layer are all
#'   unobserved is no member of it.
#' @noRd
settle_members <- function(ties, input) {
  numbers <- seq_along(ties$layers$names)
  empty <- setdiff(numbers, ties$layer[!is.na(ties$weight)])
  if (length(empty) > 0 && !isTRUE(input$is_addition)) {
    abort_as("layer", c(
      "The layer {.val {ties$layers$names[empty[1]]}} of {input$label} has no edges.",
      i = "Leave it out, or join it to another. A missing period only widens the gap in time."
    ), input$call)
  }
  listed <- split(ties$presence$node %||% integer(), factor(ties$presence$layer, numbers))
  everywhere <- setdiff(seq_len(ties$size), ties$presence$node)
  rows <- split(seq_along(ties$layer), factor(ties$layer, numbers))
  members <- Map(function(listed, rows, name) {
    nodes <- sort(unique(c(listed, everywhere)))
    ends <- c(ties$from[rows], ties$to[rows])
    stray <- setdiff(ends[!is.na(ties$weight[rows])], nodes)
    if (length(stray) > 0) {
      abort_as("layer", c(
        "{.val {ties$names[stray[1]]}} has an edge in the layer {.val {name}}, but is not listed for
         that layer.",
        i = "Add a row for it to {.arg nodes}."
      ), input$call)
    }
    hidden <- tabulate(ends[is.na(ties$weight[rows])], ties$size)[nodes]
    sides <- ties$sides[nodes]
    dyads <- (length(nodes) - 1) * (1 + ties$directed)
    if (!is.null(sides)) dyads <- ifelse(sides, sum(!sides), sum(sides))
    nodes[hidden < pmax(dyads, 1)]
  }, listed, rows, ties$layers$names)
  # A node that is never observed stays, as it does in a single network.
  unseen <- setdiff(seq_len(ties$size), unlist(members))
  ties$layers$members <- unname(lapply(members, function(nodes) sort(c(nodes, unseen))))
  cells <- layer_cells(ties$layers)
  is_in <- function(nodes) !is.na(find_cells(cells, nodes, ties$layer))
  slice_ties(ties, which(is_in(ties$from) & is_in(ties$to)))
}
