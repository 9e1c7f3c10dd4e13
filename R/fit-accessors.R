#' Read the positions, clusters and dispersions of a fit
#'
#' @param fit A fit from [mlpcm()] or [lpcm()].
#' @param layer For a fit with layers: the name of one, which gives the results for its nodes.
#'   `NULL` gives those for all nodes; where positions drift, each is taken where it was last.
#' @param level Whole number: a row of [cluster_levels()]. `NULL` takes the fit's own clusters.
#'   Levels nest, so there a node in doubt may have a label that is not its most probable one.
#' @return All results are named by node.
#' * `latent_positions()`: an N x d matrix of covert positions. Only the distances between them
#'   have a meaning.
#' * `cluster_labels()`: an integer vector of each node's most probable cluster. Cluster 1 is the
#'   largest. A cluster of the tree that is nobody's most probable one keeps its nodes.
#' * `cluster_probabilities()`: an N x K matrix whose rows sum to 1. They come from a node's own
#'   ties, with its position integrated out. An isolate, or a node in a small component, gets the
#'   clusters' proportions. A component is small if it has fewer ties than the square root of the
#'   largest one's. The fast and the paper's method otherwise give the paper's probabilities.
#' * `overt_dispersion()`: a numeric vector of the variance of each node's overt positions along
#'   one axis, `b / a`. In a fit from [lpcm()] it is 0, and else `NA` on the first of two modes.
#'   With layers, and no `layer`, it is a matrix with a column a layer, `NA` where a node is absent.
#' @seealso [overt_positions()], [augment.mlpcm_fit()] for all of these in one table, and
#'   [variational_parameters()].
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' head(latent_positions(fit))
#' table(cluster_labels(fit))
#' head(round(cluster_probabilities(fit), 2))
#' head(sort(overt_dispersion(fit), decreasing = TRUE))
#' @export
latent_positions <- function(fit, layer = NULL) {
  fit <- as_fit(fit)
  `colnames<-`(by_node(fit, current(fit)$parameters$U, layer, environment()), axis_names(fit$d))
}

#' @rdname latent_positions
#' @export
cluster_labels <- function(fit, layer = NULL, level = NULL) {
  fit <- at_level(as_fit(fit, call = environment()), level, environment())
  by_node(fit, matrix(hard_labels(current(fit)$parameters)), layer, environment())[, 1]
}

#' @rdname latent_positions
#' @export
cluster_probabilities <- function(fit, layer = NULL, level = NULL) {
  fit <- at_level(as_fit(fit, call = environment()), level, environment())
  chances <- cluster_chances(current(fit)$parameters)
  `colnames<-`(by_node(fit, chances, layer, environment()), seq_len(fit$K))
}

#' @rdname latent_positions
#' @export
overt_dispersion <- function(fit, layer = NULL) {
  fit <- as_fit(fit)
  layer <- check_layer(layer, fit, environment())
  if (is.null(layer) && is_layered(fit)) {
    return(cell_matrix(fit, cell_dispersions(fit)))
  }
  rows <- layer_rows(fit, layer %||% 1L)
  stats::setNames(cell_dispersions(fit)[rows$cell], fit$data$nodes[rows$node])
}

#' Refuse what needs positions, if a fit has none
#' @inheritParams check_layer
#' @return `NULL`, invisibly.
#' @noRd
refuse_without_map <- function(fit, call) {
  if (fit$d == 0) {
    abort_as("argument", c(
      "The fit has {.code d = 0}, and so no positions and no clusters.",
      i = "Fit a map with {.code update(fit, d = 2, K = NULL)}."
    ), call)
  }
}

#' Pick the rows of one layer's nodes, and name them
#' @inheritParams check_layer
#' @param values Matrix with a row a place.
#' @return Matrix with a row a node.
#' @noRd
by_node <- function(fit, values, layer, call) {
  rows <- layer_rows(fit, check_layer(layer, fit, call))
  `rownames<-`(values[rows$place, , drop = FALSE], fit$data$nodes[rows$node])
}

#' Give the dispersion of each cell
#' @inheritParams check_layer
#' @return Numeric vector.
#' @noRd
cell_dispersions <- function(fit) {
  nodes <- model_cells(fit)$node
  if (fit$model == "lpcm") {
    return(numeric(length(nodes)))
  }
  parameters <- current(fit)$parameters
  replace(parameters$b / parameters$a, !has_role(fit, "receiver", nodes), NA)
}

#' Name the axes of the latent space
#' @param d Integer.
#' @return Character vector.
#' @noRd
axis_names <- function(d) {
  sprintf("x%d", seq_len(d))
}

#' The parameters of the variational posterior
#'
#' These are the paper's parameters with a tilde; [mlpcm_glossary] says what each belongs to. The
#' variances ignore how the parameters depend on each other, and under the fast and the paper's
#' method they are far too small, so use [confint()][confint.mlpcm_fit] for intervals.
#'
#' @param fit A fit from [mlpcm()] or [lpcm()].
#' @return A list `U, sigma2, Pi, eta, rho2, mu, omega2, xi, psi, a, b, delta`. For [lpcm()], `a`
#'   and `b` are `NULL`. With covariates, `eta` is the intercept at their means.
#'
#'   A fit with covariates also has `coefficients`, and one with effects `sender_effects`,
#'   `receiver_effects` or, if undirected, `node_effects`. Each is a matrix with the columns `mean`
#'   and `variance`. Those of a second part begin with `amount_`. The parameters that
#'   [summary()][print.mlpcm_fit] lists as `law`, such as a `size` or a `background`, follow.
#'
#'   With layers, `eta` and `rho2` have a value for each, and whatever belongs to a node in one
#'   layer is named `node:layer`. `links` has any layer's `scale`; and for the positions and each
#'   kind of effect, the standard deviation of a small `step`, that which a `jump` adds, and the
#'   `rate` of jumps. With a shared map, a step leads from a node's common effect to that in a
#'   layer.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' variational_parameters(fit)$mu
#' @export
variational_parameters <- function(fit) {
  fit <- as_fit(fit)
  parameters <- current(fit)$parameters
  by_cell <- function(values) if (length(values) > 0) stats::setNames(values, cell_names(fit))
  places <- place_names(fit)
  table <- term_table(fit)
  intercepts <- term_factors(fit)[table$id == 1 & table$component == "tie"]
  links <- Filter(length, list(links = link_values(fit, t(parameters$link_logs))[1, ]))
  moments <- function(factors, names, scale = 1) {
    means <- stats::setNames(parameters$factor_mean[factors] / scale, names)
    cbind(mean = means, variance = parameters$factor_var[factors] / scale^2)
  }
  terms <- lapply(effect_factors(fit), function(factors) {
    moments(factors[!is.na(factors)], cell_names(fit)[!is.na(factors)])
  })
  names(terms) <- sprintf("%s_effects", names(terms))
  free <- free_covariates(fit)
  for (component in if (length(free) > 0) model_components(fit)) {
    is_slope <- table$id > 1 & table$component == component
    terms[[if (component == "tie") "coefficients" else "amount_coefficients"]] <-
      moments(term_factors(fit)[is_slope], table$name[is_slope], vapply(free, `[[`, 0, "scale"))
  }
  c(list(
    U = `dimnames<-`(parameters$U, list(places, axis_names(fit$d))),
    sigma2 = stats::setNames(parameters$sigma2, places),
    Pi = `dimnames<-`(parameters$Pi, list(places, seq_len(fit$K))),
    eta = parameters$factor_mean[intercepts],
    rho2 = parameters$factor_var[intercepts],
    mu = `dimnames<-`(parameters$mu, list(seq_len(fit$K), axis_names(fit$d))),
    omega2 = parameters$omega2,
    xi = parameters$xi,
    psi = parameters$psi,
    a = by_cell(parameters$a),
    b = by_cell(parameters$b),
    delta = parameters$delta
  ), terms, law_estimates(fit), links)
}
