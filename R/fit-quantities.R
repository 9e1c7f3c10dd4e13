# What `parm` asks of confint() and vcov(). A selection is a list of the `kind`, a data frame of
# `labels`, and whichever of `terms`, `nodes` and `dyads` say which ones.

QUANTITY_KINDS <- c("dispersion", "position", "effects", "distance")

#' Check which quantities are wanted
#' @param fit List of class `mlpcm_fit`.
#' @inheritParams confint.mlpcm_fit
#' @param call Environment of the function that the user called.
#' @return A selection.
#' @noRd
check_selection <- function(fit, parm, nodes, dyads, call) {
  kinds <- c(QUANTITY_KINDS, setdiff(law_names(fit), names(stats::coef(fit))))
  kind <- if (rlang::is_string(parm) && parm %in% kinds) parm else "coefficients"
  if (!is.null(dyads) && (kind != "distance" || !is.null(nodes))) {
    abort_as("argument", c(
      "{.arg dyads} applies to {.code parm = \"distance\"} only, and not along with {.arg nodes}.",
      i = "Drop it, or change the other arguments."
    ), call)
  }
  if (kind == "coefficients") {
    return(select_terms(fit, parm, nodes, call))
  }
  if (kind %in% law_names(fit)) {
    check_no_nodes(nodes, paste("the", kind), call)
    return(select_law(kind))
  }
  check_model_has(fit, kind, call)
  names <- fit$data$nodes
  nodes <- if (is.null(nodes)) seq_along(names) else unique(find_nodes(nodes, names, "nodes", call))
  if (!is.null(dyads)) dyads <- check_dyads(dyads, fit, "dyads", call)
  if (kind == "distance") dyads <- dyads %||% pairs_among(nodes, call)
  each_node <- function(column, values) {
    labels <- list(rep(names[nodes], length(values)), rep(values, each = length(nodes)))
    list2DF(stats::setNames(labels, c("name", column)))
  }
  labels <- switch(kind,
    dispersion = data.frame(name = names[nodes]),
    position = each_node("axis", axis_names(fit$d)),
    effects = each_node("effect", names(effect_factors(fit))),
    distance = data.frame(from = names[dyads$from], to = names[dyads$to])
  )
  list(kind = kind, labels = labels, nodes = nodes, dyads = dyads)
}

#' Refuse a kind of quantity that the model lacks
#' @inheritParams check_selection
#' @param kind String. One of `QUANTITY_KINDS`.
#' @return `NULL`, invisibly.
#' @noRd
check_model_has <- function(fit, kind, call) {
  if (kind == "dispersion" && fit$model == "lpcm") {
    abort_as("argument", c(
      "A fit from {.fn lpcm} has no dispersions.",
      i = "Fit them with {.code update(fit, model = \"mlpcm\")}."
    ), call)
  }
  if (kind == "effects" && length(fit$terms$effects) == 0) {
    abort_as("argument", c(
      "The fit has no node effects.",
      i = "Fit them with {.code update(fit, effects = c(\"sender\", \"receiver\"))}."
    ), call)
  }
}

#' Check which coefficients are wanted
#' @inheritParams check_selection
#' @return A selection.
#' @noRd
select_terms <- function(fit, parm, nodes, call) {
  known <- rownames(coefficient_map(fit)$matrix)
  terms <- if (is.null(parm)) {
    seq_along(known)
  } else if (is.character(parm) && length(parm) > 0) {
    match(parm, known)
  } else {
    check_numbers(parm, 1, length(known), whole = TRUE, arg = "parm", call = call)
  }
  if (anyNA(terms)) {
    abort_as("argument", c(
      "{.arg parm} names {.val {parm[is.na(terms)][1]}}, which is not a coefficient of the fit.",
      i = "Give any of {.val {known}}; or else just one of
           {.val {c(QUANTITY_KINDS, law_names(fit))}}."
    ), call)
  }
  check_no_nodes(nodes, "coefficients", call)
  list(kind = "coefficients", labels = data.frame(term = known[terms]), terms = terms)
}

#' Select the size or the background
#' @param name String. One of `law_names()`.
#' @return A selection.
#' @noRd
select_law <- function(name) {
  list(kind = name, labels = data.frame(term = name))
}

#' Refuse nodes for a quantity that belongs to none
#' @inheritParams check_selection
#' @param what String. The quantity, in words.
#' @return `NULL`, invisibly.
#' @noRd
check_no_nodes <- function(nodes, what, call) {
  if (!is.null(nodes)) {
    abort_as("argument", c(
      "{.arg nodes} does not apply to {what}.",
      i = "Drop it, or set {.arg parm} to one of {.val {QUANTITY_KINDS}}."
    ), call)
  }
}

#' List each pair of some nodes once
#' @param nodes Integer vector of node numbers.
#' @inheritParams check_selection
#' @return List `from, to` of integer vectors, in the order of [stats::dist()].
#' @noRd
pairs_among <- function(nodes, call) {
  size <- length(nodes)
  check_dense_size(size^2, "Ask for some `nodes` or `dyads` only.", call)
  later <- size - seq_len(size)
  list(from = rep(nodes, later), to = nodes[sequence(later, from = seq_len(size) + 1)])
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

#' Express a selection in the core's parameters
#' @inheritParams check_selection
#' @param selection A selection.
#' @return A set of quantities, as R/fit-response.R describes, with their `estimate`. Dispersions
#'   and the size are on the log scale.
#' @noRd
linearise <- function(fit, selection) {
  layout <- flat_layout(fit)
  parameters <- current(fit)$parameters
  nodes <- selection$nodes
  plain <- function(estimate, ...) c(plain_quantities(...), list(estimate = unname(c(estimate))))
  switch(selection$kind,
    coefficients = {
      weight <- unname(coefficient_map(fit)$matrix[selection$terms, , drop = FALSE])
      list(
        index = matrix(layout$factor_mean[c(col(weight))], nrow(weight)), weight = weight,
        estimate = unname(stats::coef(fit)[selection$terms])
      )
    },
    dispersion = plain(log(overt_dispersion(fit)[nodes]), layout$log_overt_precision[nodes], -1),
    position = plain(parameters$U[nodes, ], c(layout$position[nodes, ])),
    effects = {
      factors <- unlist(lapply(effect_factors(fit), `[`, nodes), use.names = FALSE)
      plain(parameters$factor_mean[factors], layout$factor_mean[factors])
    },
    size = plain(log(law_estimates(fit)$size), layout$law_logs[law_names(fit) == "size"]),
    background = {
      intercept <- linearise(fit, list(kind = "coefficients", terms = 1))
      list(
        index = cbind(intercept$index, layout$law_logs[law_names(fit) == "background"]),
        weight = cbind(intercept$weight, 1), estimate = law_estimates(fit)$background
      )
    },
    distance = linearise_distances(parameters$U, layout$position, selection$dyads)
  )
}

#' Express distances in the core's parameters
#' @param positions N x d matrix.
#' @param places N x d matrix. Where each coordinate lies among the parameters.
#' @param dyads List `from, to` of integer vectors.
#' @return A set of quantities, with their `estimate`.
#' @noRd
linearise_distances <- function(positions, places, dyads) {
  apart <- positions[dyads$from, , drop = FALSE] - positions[dyads$to, , drop = FALSE]
  distance <- sqrt(rowSums(apart^2))
  direction <- apart / distance
  # Between nodes that coincide, any direction is as good as another.
  direction[distance == 0, ] <- 1 / sqrt(ncol(positions))
  list(
    index = cbind(places[dyads$from, , drop = FALSE], places[dyads$to, , drop = FALSE]),
    weight = cbind(direction, -direction), estimate = distance
  )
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
