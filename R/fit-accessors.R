#' Read the positions, clusters and dispersions of a fit
#'
#' @param fit A fit from [mlpcm()] or [lpcm()].
#' @return All results are named by node.
#' * `latent_positions()`: an N x d matrix of covert positions. Only the distances between them
#'   have a meaning.
#' * `cluster_labels()`: an integer vector of each node's most probable cluster. Cluster 1 is the
#'   largest.
#' * `cluster_probabilities()`: an N x K matrix whose rows sum to 1.
#' * `overt_dispersion()`: a numeric vector of the variance of each node's overt positions along
#'   one axis, `b / a`. In a fit from [lpcm()] it is 0.
#' @seealso [overt_positions()], [augment.mlpcm_fit()] for all of these in one table, and
#'   [variational_parameters()].
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' head(latent_positions(fit))
#' table(cluster_labels(fit))
#' head(round(cluster_probabilities(fit), 2))
#' head(sort(overt_dispersion(fit), decreasing = TRUE))
#' @export
latent_positions <- function(fit) {
  fit <- as_fit(fit)
  `dimnames<-`(current(fit)$parameters$U, list(fit$data$nodes, axis_names(fit$d)))
}

#' @rdname latent_positions
#' @export
cluster_labels <- function(fit) {
  fit <- as_fit(fit)
  stats::setNames(hard_labels(current(fit)$parameters), fit$data$nodes)
}

#' @rdname latent_positions
#' @export
cluster_probabilities <- function(fit) {
  fit <- as_fit(fit)
  `dimnames<-`(current(fit)$parameters$Pi, list(fit$data$nodes, seq_len(fit$K)))
}

#' @rdname latent_positions
#' @export
overt_dispersion <- function(fit) {
  fit <- as_fit(fit)
  parameters <- current(fit)$parameters
  nodes <- fit$data$nodes
  dispersion <- if (fit$model == "mlpcm") parameters$b / parameters$a else numeric(length(nodes))
  stats::setNames(dispersion, nodes)
}

#' Name the axes of the latent space
#' @param d Integer.
#' @return Character vector.
#' @noRd
axis_names <- function(d) {
  paste0("x", seq_len(d))
}

#' The parameters of the variational posterior
#'
#' These are the paper's parameters with a tilde; [mlpcm_glossary] says what each belongs to. The
#' variances ignore how the parameters depend on each other, and under the fast and the paper's
#' method they are far too small, so use [confint()][confint.mlpcm_fit] for intervals.
#'
#' @inheritParams latent_positions
#' @return A list `U, sigma2, Pi, eta, rho2, mu, omega2, xi, psi, a, b, delta`. For [lpcm()], `a`
#'   and `b` are `NULL`. With covariates, `eta` is the intercept at their means.
#'
#'   A fit with covariates also has `coefficients`, and one with effects `sender_effects`,
#'   `receiver_effects` or, if undirected, `node_effects`. Each is a matrix with the columns `mean`
#'   and `variance`. A model with a `size` or a `background` has those numbers too.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' variational_parameters(fit)$mu
#' @export
variational_parameters <- function(fit) {
  fit <- as_fit(fit)
  parameters <- current(fit)$parameters
  by_node <- function(values) if (length(values) > 0) stats::setNames(values, fit$data$nodes)
  c(list(
    U = latent_positions(fit),
    sigma2 = by_node(parameters$sigma2),
    Pi = cluster_probabilities(fit),
    eta = parameters$factor_mean[1],
    rho2 = parameters$factor_var[1],
    mu = `dimnames<-`(parameters$mu, list(seq_len(fit$K), axis_names(fit$d))),
    omega2 = parameters$omega2,
    xi = parameters$xi,
    psi = parameters$psi,
    a = by_node(parameters$a),
    b = by_node(parameters$b),
    delta = parameters$delta
  ), term_parameters(fit), law_estimates(fit))
}
