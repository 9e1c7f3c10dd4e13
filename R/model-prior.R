#' Priors
#'
#' `mlpcm_prior()` scales the prior on the clusters to the size of the latent space, which finds
#' the number of clusters more often. `paper_prior()` has the fixed values of Lu and Rastelli.
#'
#' The scale comes from a first fit with one cluster. Let `v(K)` be the variance of a coordinate
#' within `K` k-means clusters of its positions, plus a `K`-th of the mean variational variance of a
#' position. A `NULL` stands for `omega2 = v(1)`, `xi = 10`,
#' `psi = xi * v(K)` and `delta = 5`. Clusters that are fitted to one of two modes alone have
#' `xi = 100`, which makes their spreads nearly equal.
#'
#' The paper's ELBO, of `method = "fast"` and `"paper"`, would invent clusters that are tighter than
#' the counts can resolve. So there `v(K)` is the k-means variance alone, but at least 0.2, `xi = 6`
#' and `delta = 3`, and on a large sparse network `psi` is raised to `0.05 * N * d` times the median
#' variance with which the edges locate a node.
#'
#' @section The dispersions:
#' With `dispersion = "fixed"`, as in the paper, the prior mean of each overt dispersion is about
#' `b / a`. The data say little of most nodes, whose dispersions then repeat that value.
#'
#' With `dispersion = "learn"`, the default of [auto_mlpcm()], there are two groups of nodes.
#' *Ordinary* ones have the shape `a`, around a typical dispersion that is learnt; the search starts
#' at `b / a`, or at 0.1 if that is more.
#' *Dispersed* ones have a kernel of at least twice the variance, and the shape 3. Their share
#' and their typical dispersion are learnt too. Each node gets a probability of being dispersed, in
#' [augment()][augment.mlpcm_fit]. That rests on *who* sends to the node, and never on how much it
#' receives. A node has one dispersion for all layers.
#'
#' @param a,b Positive numbers: the shape and rate of the gamma prior on each overt precision.
#'   One value, or one a node: matched by name if named, else in the order of the nodes in
#'   [count_network()]. [lpcm()] does not use them.
#' @param eta,rho2 Numbers: the mean and variance of the normal prior on the intercept. With
#'   covariates, this is the intercept at their means.
#' @param omega2 Positive number: the variance of the normal prior on the cluster centres.
#' @param xi,psi Positive numbers: the shape and rate of the gamma prior on each cluster's
#'   precision.
#' @param delta Positive number: the concentration of the Dirichlet prior on the proportions.
#' @param ... Must be empty: give the later arguments by name.
#' @param coef_var Positive number: the variance of the normal prior on each coefficient, for its
#'   covariate scaled to unit variance.
#' @param effect_shape,effect_rate Positive numbers: the shape and rate of the gamma prior on the
#'   precision of the sender effects, and on that of the receiver effects.
#' @param size_meanlog,size_sdlog Numbers: the mean and standard deviation of the normal prior on
#'   the log of the negative binomial size.
#' @param background_meanlog,background_sdlog Numbers: the same for the log of the background rate
#'   over the rate at distance 0, which is the background less the intercept.
#' @param dispersion String: is the prior on the overt precisions `"fixed"`, or is it to be learnt?
#' @return A list of class `mlpcm_prior`, for the argument `prior` of [mlpcm()].
#' @seealso [mlpcm_glossary] for the model.
#' @examples
#' mlpcm_prior()
#' paper_prior(omega2 = 3, xi = 3, delta = 3)
#' @export
mlpcm_prior <- function(a = 10, b = 1, eta = 1, rho2 = 1, omega2 = NULL, xi = NULL, psi = NULL,
                        delta = NULL, ..., coef_var = 4, effect_shape = 1, effect_rate = 0.25,
                        size_meanlog = 1, size_sdlog = 2, background_meanlog = -5,
                        background_sdlog = 3, dispersion = c("fixed", "learn")) {
  check_no_dots(...)
  new_prior(mget(c(PRIOR_NAMES, "dispersion")), environment())
}

#' @rdname mlpcm_prior
#' @export
paper_prior <- function(a = 10, b = 1, eta = 1, rho2 = 1, omega2 = 1, xi = 1, psi = 1,
                        delta = 1, ..., coef_var = 4, effect_shape = 1, effect_rate = 0.25,
                        size_meanlog = 1, size_sdlog = 2, background_meanlog = -5,
                        background_sdlog = 3) {
  check_no_dots(...)
  new_prior(mget(PRIOR_NAMES), environment())
}

CLUSTER_PRIOR_NAMES <- c("omega2", "xi", "psi", "delta")
PRIOR_NAMES <- c(
  "a", "b", "eta", "rho2", CLUSTER_PRIOR_NAMES, "coef_var", "effect_shape", "effect_rate",
  "size_meanlog", "size_sdlog", "background_meanlog", "background_sdlog"
)

#' Check the values of a prior
#' @param values List with the elements `PRIOR_NAMES`.
#' @param call Environment of the function that the user called.
#' @return List of class `mlpcm_prior`.
#' @noRd
new_prior <- function(values, call) {
  values$dispersion <-
    check_choice(values[["dispersion"]] %||% "fixed", c("fixed", "learn"), "dispersion", call)
  for (arg in PRIOR_NAMES) {
    if (arg %in% CLUSTER_PRIOR_NAMES && is.null(values[[arg]])) next
    range <- if (arg == "eta" || endsWith(arg, "_meanlog")) c(-50, 50) else c(1e-8, 1e8)
    values[[arg]] <- check_numbers(
      values[[arg]], range[1], range[2],
      single = !arg %in% c("a", "b"), arg = arg, call = call
    )
  }
  if (values$dispersion == "learn" && any(lengths(values[c("a", "b")]) > 1)) {
    abort_as("argument", c(
      "{.code dispersion = \"learn\"} learns one prior for all nodes, but {.arg a} or {.arg b} is
       by node.",
      i = "Give each as one number, or use {.code dispersion = \"fixed\"}."
    ), call)
  }
  structure(values, class = "mlpcm_prior")
}

#' @rdname mlpcm_prior
#' @param x A prior.
#' @export
print.mlpcm_prior <- function(x, ...) {
  warn_unused_dots(...)
  shown <- vapply(x, function(value) {
    if (is.null(value)) {
      "scaled to the data"
    } else if (length(value) > 1) {
      sprintf("%s to %s, by node", format(min(value)), format(max(value)))
    } else {
      format(value)
    }
  }, "")
  writeLines(c("<mlpcm_prior>", paste(" ", format(names(x)), shown)))
  invisible(x)
}

#' Give a prior that was saved by an earlier release the values that it lacks
#' @param prior List of class `mlpcm_prior`.
#' @return `prior`.
#' @noRd
complete_prior <- function(prior) {
  lacking <- setdiff(c(PRIOR_NAMES, "dispersion"), c(names(prior), CLUSTER_PRIOR_NAMES))
  replace(prior, lacking, mlpcm_prior()[lacking])
}

#' Check a prior against a network
#' @param prior Any object.
#' @param nodes Character vector of node names.
#' @param call Environment of the function that the user called.
#' @return List of class `mlpcm_prior`, in which an `a` or `b` by node is named and in node order.
#' @noRd
check_prior <- function(prior, nodes, call) {
  if (!inherits(prior, "mlpcm_prior")) {
    abort_argument(prior, "the result of `mlpcm_prior()` or `paper_prior()`", "prior", call)
  }
  prior <- new_prior(unclass(complete_prior(prior)), call)
  for (arg in c("a", "b")) {
    if (length(prior[[arg]]) > 1) prior[[arg]] <- align_to_nodes(prior[[arg]], nodes, arg, call)
  }
  prior
}
