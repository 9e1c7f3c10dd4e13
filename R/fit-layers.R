# One layer of a fit, as the fit of a single network. Every method that knows a single network then
# serves layers too.

#' Check the argument `layer`
#' @param layer Any object.
#' @param fit List of class `mlpcm_fit`.
#' @param call Environment of the function that the user called.
#' @param single Flag. Must it name one layer?
#' @return Integer vector of the numbers of layers, or `NULL` if `layer` is.
#' @noRd
check_layer <- function(layer, fit, call, single = TRUE) {
  if (is.null(layer)) {
    return(NULL)
  }
  names <- layer_names(fit)
  if (is.null(names)) {
    abort_as("argument", c(
      "{.arg layer} is given, but the fit is of a single network.",
      i = "Leave {.arg layer} out."
    ), call)
  }
  if (length(layer) == 0 || anyNA(layer) || (single && length(layer) > 1)) {
    abort_argument(layer, if (single) "the name of one layer" else "names of layers", "layer", call)
  }
  labels <- layer_labels(layer, network_input(call))
  found <- match(labels, names)
  if (anyNA(found)) {
    abort_as("argument", c(
      "{.arg layer} names {.val {labels[is.na(found)][1]}}, which is not a layer of the network.",
      i = "Its layers are {.val {names}}."
    ), call)
  }
  found
}

#' List the nodes of a layer with their places
#' @inheritParams check_layer
#' @param layer Integer, or `NULL` for all nodes, each where it was last.
#' @return List of integer vectors `node, place`, and for a layer `cell`.
#' @noRd
layer_rows <- function(fit, layer) {
  if (is.null(layer)) {
    return(list(node = seq_along(fit$data$nodes), place = last_places(fit)))
  }
  cells <- model_cells(fit)
  own <- which(cells$layer == layer)
  list(node = cells$node[own], place = cell_places(fit)[own], cell = own)
}

#' Make the fit of a single network out of a layered one
#' @inheritParams check_layer
#' @inheritParams data_among
#' @param parameters List, as the core gives it, for `nodes`.
#' @param layer Integer. The layer whose covariates it is to have.
#' @return List of class `mlpcm_fit`.
#' @noRd
single_fit <- function(fit, nodes, edges, parameters, layer = 1L) {
  parameters$link_logs <- numeric()
  fit$grid <- list(replace(current(fit), "parameters", list(parameters)))
  fit$data <- data_among(fit$data, nodes, edges)
  fit$terms$covariates <- lapply(fit$terms$covariates, covariate_among, nodes, layer)
  replace(fit, "layers", "none")
}

#' Split a fit by layer
#' @inheritParams check_layer
#' @param layers Integer vector. The layers that are wanted.
#' @param scaled Flag. Put the positions on each layer's own scale, as the law of a tie needs?
#' @return List of fits, each with the nodes of its layer.
#' @noRd
layer_fits <- function(fit, layers = seq_along(layer_members(fit)), scaled = TRUE) {
  scales <- layer_scales(fit)[layers]^scaled
  Map(function(block, slice, scale, layer) {
    single_fit(fit, block$nodes, block$edges, slice_parameters(fit, slice, scale), layer)
  }, network_blocks(fit)[layers], layer_slices(fit)[layers], scales, layers)
}

#' Keep one layer's share of the parameters
#' @inheritParams check_layer
#' @param slice List of integer vectors `cells, places, factors`.
#' @param scale Number. What distances are multiplied by.
#' @return List, as the core gives it.
#' @noRd
slice_parameters <- function(fit, slice, scale) {
  parameters <- current(fit)$parameters
  parameters$U <- scale * parameters$U[slice$places, , drop = FALSE]
  parameters$Pi <- parameters$Pi[slice$places, , drop = FALSE]
  parameters$chances <- parameters[["chances"]][slice$places, , drop = FALSE]
  parameters$labels <- parameters[["labels"]][slice$places]
  parameters$sigma2 <- scale^2 * parameters$sigma2[slice$places]
  if (fit$model == "mlpcm") {
    parameters[c("a", "b")] <- lapply(parameters[c("a", "b")], `[`, slice$cells)
  }
  factors <- c("factor_mean", "factor_var")
  replace(parameters, factors, lapply(parameters[factors], `[`, slice$factors))
}

#' Find each layer's share of the parameters
#' @inheritParams check_layer
#' @return List with a list of integer vectors `cells, places, factors` for each layer.
#' @noRd
layer_slices <- function(fit) {
  places <- cell_places(fit)
  Map(
    function(cells, factors) list(cells = cells, places = places[cells], factors = factors),
    rows_by_layer(fit, model_cells(fit)$layer), rows_by_layer(fit, model_factors(fit)$layer)
  )
}

#' Spread values over the nodes and layers
#' @inheritParams check_layer
#' @param values Numeric vector with a value a cell.
#' @return Matrix with a row a node and a column a layer, `NA` where a node is absent.
#' @noRd
cell_matrix <- function(fit, values) {
  names <- list(fit$data$nodes, layer_names(fit))
  spread <- matrix(NA_real_, length(names[[1]]), length(names[[2]]), dimnames = names)
  replace(spread, do.call(cbind, model_cells(fit)), values)
}
