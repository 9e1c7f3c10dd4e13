# What `parm` asks of confint() and vcov(). A selection is a list of the `kind`, a data frame of
# `labels`, and whichever of `terms`, `cells`, `places`, `factors` and `dyads` of places say which
# ones.

QUANTITY_KINDS <- c("dispersion", "position", "effects", "distance")

#' Check which quantities are wanted
#' @param fit List of class `mlpcm_fit`.
#' @inheritParams confint.mlpcm_fit
#' @param call Environment of the function that the user called.
#' @return A selection.
#' @noRd
check_selection <- function(fit, parm, nodes, dyads, layer, call, component = "tie") {
  layer <- check_layer(layer, fit, call)
  component <- check_component(component, fit, call)
  globals <- c(law_names(fit), if (has_scales(fit)) "scale")
  kinds <- c(QUANTITY_KINDS, setdiff(globals, names(stats::coef(fit))))
  kind <- if (rlang::is_string(parm) && parm %in% kinds) parm else "coefficients"
  if (!is.null(dyads) && (kind != "distance" || !is.null(nodes))) {
    abort_as("argument", c(
      "{.arg dyads} applies to {.code parm = \"distance\"} only, and not along with {.arg nodes}.",
      i = "Drop it, or change the other arguments."
    ), call)
  }
  if (kind %in% QUANTITY_KINDS) {
    return(select_nodes(fit, kind, nodes, dyads, layer, call))
  }
  layers <- layer %||% seq_along(layer_members(fit))
  selection <- switch(kind,
    coefficients = select_terms(fit, parm, layers, component, globals, call),
    scale = list(labels = data.frame(layer = layer_names(fit, layers)), layers = layers),
    list(labels = data.frame(term = kind))
  )
  if (!is.null(nodes)) {
    abort_as("argument", c(
      "{.arg nodes} does not apply to {if (kind == 'coefficients') kind else paste('the', kind)}.",
      i = "Drop it, or set {.arg parm} to one of {.val {QUANTITY_KINDS}}."
    ), call)
  }
  c(list(kind = kind), selection)
}

#' Check the quantities that belong to nodes
#' @inheritParams check_selection
#' @param kind String. One of `QUANTITY_KINDS`.
#' @param layer Integer, or `NULL` for all.
#' @return A selection.
#' @noRd
select_nodes <- function(fit, kind, nodes, dyads, layer, call) {
  if (kind == "dispersion" && fit$model == "lpcm") {
    abort_as("argument", c(
      "A fit from {.fn lpcm} has no dispersions.",
      i = "Fit them with {.code update(fit, model = \"mlpcm\")}."
    ), call)
  }
  if (kind %in% c("position", "distance")) refuse_without_map(fit, call)
  if (kind == "effects" && length(fit$terms$effects) == 0) {
    abort_as("argument", c(
      "The fit has no node effects.",
      i = "Fit them with {.code update(fit, effects = c(\"sender\", \"receiver\"))}."
    ), call)
  }
  names <- fit$data$nodes
  nodes <- if (is.null(nodes)) seq_along(names) else unique(find_nodes(nodes, names, "nodes", call))
  if (kind != "distance") {
    return(select_by_node(fit, kind, nodes, layer))
  }
  rows <- layer_rows(fit, if (drifts(fit)) layer)
  dyads <- if (is.null(dyads)) {
    nodes <- intersect(nodes, rows$node)
    check_dense_size(length(nodes)^2, "Ask for some `nodes` or `dyads` only.", call)
    # Each pair once, in the order of dist()
    later <- length(nodes) - seq_along(nodes)
    list(from = rep(nodes, later), to = nodes[sequence(later, from = seq_along(nodes) + 1)])
  } else {
    if (is.data.frame(dyads)) inform_unused_columns(setdiff(names(dyads), c("from", "to")), "dyads")
    check_dyads(dyads, fit, "dyads", call)
  }
  absent <- setdiff(unlist(dyads), rows$node)
  if (length(absent) > 0) {
    abort_as("argument", c(
      "{.val {names[absent[1]]}} is not in the layer {.val {layer_names(fit, layer)}}.",
      i = "Drop its dyads, or name another {.arg layer}."
    ), call)
  }
  list(
    kind = "distance", labels = data.frame(from = names[dyads$from], to = names[dyads$to]),
    dyads = lapply(dyads, function(ends) rows$place[match(ends, rows$node)])
  )
}

#' Select the dispersions, positions or effects of some nodes
#' @inheritParams select_nodes
#' @param nodes Integer vector.
#' @return A selection.
#' @noRd
select_by_node <- function(fit, kind, nodes, layer) {
  if (kind == "dispersion") nodes <- matrix_sides(fit, nodes)[[2]]
  all <- model_cells(fit)
  cells <- which(all$node %in% nodes & all$layer %in% (layer %||% all$layer))
  cells <- cells[order(all$layer[cells], match(all$node[cells], nodes))]
  is_common <- kind == "position" && !drifts(fit)
  if (is_common) cells <- cells[match(intersect(nodes, all$node[cells]), all$node[cells])]
  labels <- data.frame(name = fit$data$nodes[all$node[cells]])
  if (!is_common) labels$layer <- layer_names(fit, all$layer[cells])
  repeated <- function(column, values) {
    rows <- lapply(labels, rep, length(values))
    list2DF(replace(rows, column, list(rep(values, each = length(cells)))))
  }
  selection <- list(kind = kind, labels = labels, cells = cells, places = cell_places(fit)[cells])
  if (kind == "position") selection$labels <- repeated("axis", axis_names(fit$d))
  if (kind == "effects") {
    factors <- unlist(lapply(effect_factors(fit), `[`, cells), use.names = FALSE)
    selection$labels <- list2DF(lapply(repeated("effect", effect_kinds(fit)), `[`, !is.na(factors)))
    selection$factors <- factors[!is.na(factors)]
  }
  selection
}

#' Check which coefficients are wanted
#' @inheritParams check_selection
#' @param layers Integer vector.
#' @param globals Character vector. The other quantities that belong to no node.
#' @return A selection without its `kind`.
#' @noRd
select_terms <- function(fit, parm, layers, component, globals, call) {
  rows <- which(coefficient_rows(fit)$component == component)
  table <- lapply(coefficient_rows(fit), `[`, rows)
  known <- table$name
  plain <- rownames(coefficient_map(fit)$matrix)[table$id]
  terms <- if (is.null(parm)) {
    seq_along(known)
  } else if (is.character(parm) && length(parm) > 0) {
    # A term's own name stands for it in every layer.
    unlist(lapply(parm, function(name) {
      if (name %in% plain) which(plain == name) else match(name, known)
    }))
  } else {
    check_numbers(parm, 1, length(known), whole = TRUE, arg = "parm", call = call)
  }
  if (anyNA(terms)) {
    abort_as("argument", c(
      "{.arg parm} names {.val {setdiff(parm, c(known, plain))[1]}}, which is not a coefficient of
       the fit.",
      i = "Give any of {.val {known}}; or else just one of {.val {c(QUANTITY_KINDS, globals)}}."
    ), call)
  }
  terms <- terms[table$layer[terms] %in% c(layers, NA)]
  list(labels = data.frame(term = known[terms]), terms = rows[terms])
}

#' Check the dyads that a user lists
#' @param dyads Any object.
#' @param arg String. The argument's name.
#' @inheritParams check_selection
#' @return List `from, to` of integer vectors.
#' @noRd
check_dyads <- function(dyads, fit, arg, call) {
  if (!is.data.frame(dyads) || !all(c("from", "to") %in% names(dyads))) {
    abort_argument(dyads, "a data frame with the columns `from` and `to`", arg, call)
  }
  nodes <- fit$data$nodes
  ends <- lapply(c(from = "from", to = "to"), function(end) {
    given <- dyads[[end]]
    distinct <- unique(given)
    find_nodes(distinct, nodes, paste0(arg, "$", end), call)[match(given, distinct)]
  })
  loop <- which(ends$from == ends$to)[1]
  if (!is.na(loop)) {
    abort_as("argument", c(
      "Row {loop} of {.arg {arg}} joins {.val {nodes[ends$from[loop]]}} to itself.",
      i = "The model has no loops: drop such rows."
    ), call)
  }
  ends
}

#' Check the level of an interval
#' @param level Any object.
#' @inheritParams check_dyads
#' @return Two numbers: the probabilities at the ends of a central interval.
#' @noRd
check_level <- function(level, arg, call) {
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    abort_argument(level, "a number between 0 and 1, such as 0.95", arg, call)
  }
  c(1 - level, 1 + level) / 2
}

#' Lay out intervals for the user
#' @inheritParams linearise
#' @param intervals Data frame with the columns `estimate, lower, upper`.
#' @param tails Two numbers from `check_level()`.
#' @return For coefficients a matrix, as from [stats::confint()]; else a data frame.
#' @noRd
interval_table <- function(selection, intervals, tails) {
  if (selection$kind != "coefficients") {
    return(cbind(selection$labels, intervals[c("estimate", "lower", "upper")]))
  }
  percents <- paste(format(100 * tails, trim = TRUE, scientific = FALSE, digits = 3), "%")
  matrix(
    c(intervals$lower, intervals$upper),
    ncol = 2, dimnames = list(selection$labels$term, percents)
  )
}
