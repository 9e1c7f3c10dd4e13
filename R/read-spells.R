# Edges and nodes that exist for spells of time, and weights that change: GEXF, Pajek, Gephi's
# tables and networkDynamic all come here.

# What `layer` may call those times.
SPELL_NAMES <- c(
  "time", "start", "onset", "end", "timestamp", "timestamps", "timeset", "interval", "timeinterval",
  "spell", "spells", "active"
)
MOST_TIMED_TIES <- 1e7

#' Hold spells of time
#' @param owner Integer vector. The edge or the node of each.
#' @param start,end Vectors of numbers or text, `NA` for no bound.
#' @param is_open Logical vector. Does the spell stop short of its end?
#' @param name,value Vectors: the attribute that has a value in the spell, or `NA` for a lifetime.
#' @return Data frame.
#' @noRd
new_spells <- function(owner = integer(), start = NA, end = start, is_open = FALSE, name = NA,
                       value = NA) {
  bound <- function(times) {
    text <- if (is.numeric(times)) spell_numbers(as.double(times)) else trimws(times)
    replace(text, grepl("^([-+]?inf(inity)?|[*]|)$", text, ignore.case = TRUE), NA)
  }
  fields <- list(
    owner = as.integer(owner), start = bound(start), end = bound(end), is_open = is_open,
    name = as.character(name), value = as.character(value)
  )
  list2DF(lapply(fields, rep_len, length(owner)))
}

#' Take the argument `layer` for the spells, if it asks for them
#' @param input List from `network_input()`.
#' @param spells Data frame from `new_spells()`, or `NULL`.
#' @param others Character vector. Columns or attributes that `layer` would name instead.
#' @return `input`, in which such a `layer` has become `time`.
#' @noRd
with_time_request <- function(input, spells, others) {
  layer <- name_key(input$columns$layer)
  input$has_spells <- NROW(spells) > 0
  if (input$has_spells && any(layer %in% setdiff(SPELL_NAMES, name_key(others)))) {
    input$time <- layer
    input$columns$layer <- NULL
  }
  input
}

#' Make layers of the spells of ties, or add them up and say so
#' @param ties List from `new_ties()`, with the `origin` of each among the owners of `spells`, and
#'   the `weight_name`.
#' @inheritParams with_time_request
#' @param lives Data frame from `new_spells()` for the nodes, or `NULL`.
#' @return `ties`.
#' @noRd
with_spells <- function(ties, spells, lives, input) {
  if (NROW(spells) + NROW(lives) == 0) {
    return(ties)
  }
  spells <- spells %||% new_spells()
  values <- spells[!is.na(spells$name) & spells$name %in% ties$weight_name, ]
  spans <- spells[is.na(spells$name) & !spells$owner %in% values$owner, ]
  if (is.null(input$time)) {
    inform_as("layer", c(
      "{input$label} changes over time, and its times are added up.",
      i = if (is.null(ties[["layer"]])) {
        "To keep them apart, use {.code {remedy_call(input, layer = 'time')}}."
      }
    ))
    # A weight of the edge's own already stands for all its spells. Without one, each is an event.
    if (!is.null(ties$weight_name)) spans <- new_spells()
  }
  always <- new_spells(setdiff(ties$origin, c(values$owner, spans$owner)))
  spells <- rbind(values, spans, always)
  spells <- spells[order(spells$owner), ]
  counts <- tabulate(spells$owner, max(ties$origin, 0))
  rows <- sequence(counts[ties$origin], (cumsum(counts) - counts + 1L)[ties$origin])
  ties <- slice_ties(ties, rep(seq_along(ties$origin), counts[ties$origin]))
  timed <- which(!is.na(spells$name[rows]))
  ties$weight[timed] <- parse_numbers(
    spells$value[rows[timed]], NA_real_, c(list(decimal = "."), input),
    function(at) ties$origin[timed[at]]
  )
  if (is.null(input$time)) ties else with_spell_layers(ties, spells, rows, lives, input)
}

#' Repeat each tie in the layers that its spell touches
#' @inheritParams with_spells
#' @param rows Integer vector. The spell of each tie.
#' @return `ties`, with a `layer`, and the `presence` of the nodes.
#' @noRd
with_spell_layers <- function(ties, spells, rows, lives, input) {
  lives <- lives %||% new_spells()
  if (input$time == "end") spells <- new_spells(spells$owner, spells$end)
  axis <- spell_axis(unique(c(spells$start, spells$end, lives$start, lives$end)), input)
  at <- function(times, unbound) replace(axis$at[match(times, axis$labels)], is.na(times), unbound)
  start <- at(spells$start, -Inf)
  end <- at(spells$end, Inf)
  # A spell gives way to the next one of its edge, so that no time counts twice.
  turn <- order(spells$owner, start)
  is_followed <- c(diff(spells$owner[turn]) == 0 & diff(start[turn]) > 0, FALSE)
  cut <- turn[which(is_followed & end[turn] >= c(start[turn][-1], Inf))]
  end[cut] <- start[turn[match(cut, turn) + 1]]
  is_open <- replace(spells$is_open, cut, TRUE)
  lives[c("start", "end")] <- list(at(lives$start, -Inf), at(lives$end, Inf))
  grid <- if (any(is.finite(c(start, end)))) {
    layer_grid(start, end, is_open, axis, input)
  } else {
    layer_grid(lives$start, lives$end, lives$is_open, axis, input)
  }
  touched <- function(start, end, is_open) {
    last <- findInterval(end, grid$at) - (is_open & end > start & end %in% grid$at)
    first <- findInterval(start, grid$at, left.open = !grid$are_periods) + !grid$are_periods
    list(first = pmax(first, 1L), count = pmax(last - pmax(first, 1L) + 1L, 0L))
  }
  own <- lapply(touched(start, end, is_open), `[`, rows)
  alive <- touched(lives$start, lives$end, lives$is_open)
  if (any(own$count > MOST_LAYERS)) check_layer_count(seq_len(max(own$count)), input)
  if (any(end < start) || sum(as.double(c(own$count, alive$count))) > MOST_TIMED_TIES) {
    abort_as("layer", c(
      if (any(end < start)) "A spell in {input$label} ends before it starts.",
      if (all(end >= start)) "The layers of {input$label} would hold too many ties.",
      i = "Check its times, or choose a longer {.arg period}."
    ), input$call)
  }
  is_bounded <- rep(is.finite(start + end)[rows], own$count)
  source <- rep(seq_along(rows), own$count)
  ties <- slice_ties(ties, source)
  ties$layer <- sequence(own$count, own$first)
  presence <- list(node = rep(lives$owner, alive$count), layer = sequence(alive$count, alive$first))
  is_alive <- function(nodes) {
    keys <- function(nodes, layers) dyad_cells(list(from = nodes, to = layers), ties$size)
    !nodes %in% lives$owner | keys(nodes, ties$layer) %in% keys(presence$node, presence$layer)
  }
  # An edge without bounds of its own lasts as long as its nodes.
  is_kept <- is_bounded | (is_alive(ties$from) & is_alive(ties$to))
  ties <- slice_ties(ties, which(is_kept | !source %in% source[is_kept]))
  nodes <- c(presence$node, ties$from, ties$to)
  layers <- c(presence$layer, ties$layer, ties$layer)
  is_listed <- nodes %in% lives$owner & layers %in% ties$layer
  ties$presence <- list(node = nodes[is_listed], layer = grid$names[layers[is_listed]])
  ties$layer <- grid$names[ties$layer]
  replace(ties, c("layer_column", "has_known_times"), list(input$time, TRUE))
}

#' Read the times that spells name
#' @param labels Character vector.
#' @inheritParams with_time_request
#' @return List of the `labels` but `NA`, where each is `at`, and whether those `are_days`.
#' @noRd
spell_axis <- function(labels, input) {
  labels <- labels[!is.na(labels)]
  numbers <- plain_numbers(labels)
  dates <- if (!is.null(input$period)) {
    period_dates(labels, input)
  } else if (!all(is.finite(numbers))) {
    read_dates(labels)
  }
  if (!is.null(dates$fault)) {
    abort_as("layer", c(
      "The times in {input$label} cannot be read: {describe_fault(dates)}.",
      i = "Write them as numbers or as year-month-day, or leave {.arg layer} out."
    ), input$call)
  }
  inform_dates(dates, input)
  at <- if (is.null(dates)) numbers else if (is.null(input$period)) dates$times else dates$days
  list(labels = labels, at = at, are_days = !is.null(dates))
}

#' Choose the times of the layers
#' @param start,end,is_open Vectors with a value a spell.
#' @param axis List from `spell_axis()`.
#' @inheritParams with_time_request
#' @return List of where each layer is `at`, their `names`, and whether they `are_periods`, which
#'   last until the next.
#' @noRd
layer_grid <- function(start, end, is_open, axis, input) {
  is_sparse <- input$time %in% c("start", "onset") && is.null(input$period)
  at <- c(start, end[!is_sparse & !is_open], if (any(start == -Inf & end < Inf)) min(axis$at))
  at <- sort(unique(at[is.finite(at)]))
  if (length(at) == 0 || (is.null(input$period) && length(at) > 1)) check_layer_count(at, input)
  span <- range(at, end[is.finite(end)])
  if (!is.null(input$period)) {
    at <- floor(span[1]):floor(span[2])
    names <- if (axis$are_days) period_names(at, input$period) else spell_numbers(as.double(at))
    return(list(at = at[!duplicated(names)], names = unique(names), are_periods = TRUE))
  }
  # Whole numbers count steps, each of which is a layer.
  if (!is_sparse && !axis$are_days && all(axis$at == round(axis$at), diff(span) < MOST_LAYERS)) {
    at <- as.double(span[1]:span[2])
  }
  names <- if (axis$are_days) axis$labels[match(at, axis$at)] else spell_numbers(at)
  list(at = at, names = names, are_periods = FALSE)
}
