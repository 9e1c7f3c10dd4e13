# Which parameter belongs to which node and layer. A single network counts as one layer. The code
# has three words for the lists that the core keeps:
#
# cell    one node in one layer, with its own dispersion and effects. Cells are sorted by layer.
# place   one row of the matrix of positions: a cell if positions drift, and else a node
# factor  one term of a linear part: an intercept, a coefficient or a node's effect. Factors too are
#         sorted by layer. With a shared map, each node's common effects come last, as layer 0.

#' Do the positions of a model move from layer to layer?
#' @param fit List with the element `layers` of a fit.
#' @return Flag.
#' @noRd
drifts <- function(fit) {
  identical(fit[["layers"]], "drift")
}

#' Do several layers of a model share one map?
#' @inheritParams drifts
#' @return Flag.
#' @noRd
shares_map <- function(fit) {
  identical(fit[["layers"]], "shared")
}

#' Does each layer of a model stretch the map by its own scale?
#' @inheritParams drifts
#' @return Flag.
#' @noRd
has_scales <- function(fit) {
  shares_map(fit) && fit$d > 0
}

#' Give the place of each cell
#' @inheritParams network_blocks
#' @return Integer vector.
#' @noRd
cell_places <- function(fit) {
  nodes <- unlist(layer_members(fit))
  if (drifts(fit)) seq_along(nodes) else nodes
}

#' Give the node of each place
#' @inheritParams network_blocks
#' @return Integer vector.
#' @noRd
place_owners <- function(fit) {
  if (drifts(fit)) model_cells(fit)$node else seq_along(fit$data$nodes)
}

#' Give the place at which each node was last
#' @inheritParams network_blocks
#' @return Integer vector with a value a node.
#' @noRd
last_places <- function(fit) {
  replace(integer(length(fit$data$nodes)), model_cells(fit)$node, cell_places(fit))
}

#' Name the kinds of node effect
#' @param fit List with the elements `model`, `data` and `terms` of a fit.
#' @param components Character vector: some of `COMPONENTS`.
#' @return Character vector: any of `"sender"` and `"receiver"` or, if undirected, `"node"`. Those
#'   of a second part follow, as `"amount_sender"` and so on.
#' @noRd
effect_kinds <- function(fit, components = model_components(fit)) {
  kinds <- as.character(fit$terms$effects)
  if (length(kinds) > 0 && !treats_as_directed(fit)) kinds <- "node"
  c(character(), if ("tie" %in% components) kinds, if ("amount" %in% components) in_amount(kinds))
}

# The linear parts of a dyad: its log rate, and the location of its weight.
COMPONENTS <- c("tie", "amount")

#' Name the linear parts of a model
#' @param fit List with the element `family` of a fit.
#' @return Character vector.
#' @noRd
model_components <- function(fit) {
  COMPONENTS[c(TRUE, family_of(fit)$has_weights)]
}

#' Name things of the second part after those of the first
#' @param names Character vector.
#' @return Character vector.
#' @noRd
in_amount <- function(names) {
  sprintf("amount_%s", names)
}

FACTOR_KINDS <- paste0(rep(c("", in_amount("")), each = 4), c("term", "sender", "receiver", "node"))
TERM_KINDS <- match(c("term", "amount_term"), FACTOR_KINDS)

#' List the factors of a model
#' @inheritParams effect_kinds
#' @return List of integer vectors: the `kind`, among `FACTOR_KINDS`; the `id` of the term or the
#'   node; and the `layer`.
#' @noRd
model_factors <- function(fit) {
  kinds <- c("term", effect_kinds(fit, "tie"))
  if (family_of(fit)$has_weights) kinds <- c(kinds, in_amount(kinds))
  terms <- seq_len(1 + length(free_covariates(fit)))
  ids <- function(nodes, kinds) {
    lapply(sub("amount_", "", kinds, fixed = TRUE), function(kind) {
      if (kind == "term") terms else nodes[has_role(fit, kind, nodes)]
    })
  }
  members <- layer_members(fit)
  runs <- unlist(lapply(members, ids, kinds), recursive = FALSE)
  kind <- rep(kinds, length(members))
  layer <- rep(seq_along(members), each = length(kinds))
  if (shares_map(fit)) {
    runs <- c(runs, ids(seq_along(fit$data$nodes), effect_kinds(fit)))
    kind <- c(kind, effect_kinds(fit))
    layer <- c(layer, integer(length(effect_kinds(fit))))
  }
  list(
    kind = rep(match(kind, FACTOR_KINDS), lengths(runs)), id = unlist(runs),
    layer = rep(layer, lengths(runs))
  )
}

#' Look up factors
#' @param factors List from `model_factors()`.
#' @param kind,id,layer Integer vectors.
#' @return Integer vector, `NA` where there is no such factor.
#' @noRd
find_factors <- function(factors, kind, id, layer) {
  key <- function(kind, id, layer) id + 2^31 * (kind + 8 * layer)
  match(key(kind, id, layer), key(factors$kind, factors$id, factors$layer))
}

#' Find the intercepts and coefficients among the factors
#' @inheritParams effect_kinds
#' @return Integer vector, layer by layer, and within one the first part first.
#' @noRd
term_factors <- function(fit) {
  which(model_factors(fit)$kind %in% TERM_KINDS)
}

#' Find the node effects among the factors
#' @inheritParams effect_kinds
#' @param cells List `node, layer`. Layer 0 has the common effects.
#' @return List named by `effect_kinds()` of integer vectors with a value a cell. It is `NA` for a
#'   node that does not play the role.
#' @noRd
effect_factors <- function(fit, cells = model_cells(fit)) {
  factors <- model_factors(fit)
  lapply(rlang::set_names(effect_kinds(fit)), function(kind) {
    find_factors(factors, match(kind, FACTOR_KINDS), cells$node, cells$layer)
  })
}

#' Take parameters from one model to another, which has other nodes, layers or terms
#' @param parameters List, as the core takes it. Any element may be missing.
#' @param from,to Lists from `new_request()`.
#' @param nodes,layers Integer vectors: the number in `from` of each node, and each layer, of `to`.
#' @return `parameters`, with `NA` for what `from` lacks.
#' @noRd
transfer_parameters <- function(parameters, from, to, nodes = seq_along(to$data$nodes),
                                layers = seq_along(layer_members(to))) {
  wanted <- model_cells(to)
  cells <- find_cells(model_cells(from), nodes[wanted$node], layers[wanted$layer])
  places <- if (drifts(from)) cells else if (drifts(to)) nodes[wanted$node] else nodes
  wanted <- model_factors(to)
  factors <- find_factors(
    model_factors(from), wanted$kind,
    ifelse(wanted$kind %in% TERM_KINDS, wanted$id, nodes[wanted$id]),
    c(if (shares_map(from)) 0 else 1, layers)[wanted$layer + 1]
  )
  rows <- list(
    U = places, Pi = places, chances = places, labels = places, overlaps = places,
    sigma2 = places, a = cells, b = cells, factor_mean = factors, factor_var = factors,
    law_logs = match(law_names(to), law_names(from)),
    link_logs = match(link_priors(to)$name, link_priors(from)$name)
  )
  for (name in intersect(names(rows), names(Filter(length, parameters)))) {
    values <- parameters[[name]]
    at <- rows[[name]]
    parameters[[name]] <- if (is.matrix(values)) values[at, , drop = FALSE] else values[at]
  }
  parameters
}

#' Tell which places are those of strays
#' @param fit List from `new_request()`, or a fit.
#' @return Logical vector.
#' @noRd
is_stray <- function(fit) {
  (fit$data$nodes %in% fit$strays)[place_owners(fit)]
}
