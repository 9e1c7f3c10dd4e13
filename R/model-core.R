# The lists that the C++ core takes. Nodes are numbered from 1, and nothing carries names.
#
# problem     the network, the model's shape and how to compute: see `core_problem()`
# block       a set of dyads: edges, directed, covariates, sender_effects, receiver_effects. It may
#             also list the `places` of its nodes among the positions, and which of its nodes are
#             `senders` and `receivers`; else it is square, and has them all
# prior       see `core_prior()`
# parameters  U, sigma2, Pi, mu, omega2, xi, psi, a, b, delta as in `variational_parameters()`,
#             and factor_mean, factor_var for the Gaussian factors of the log rate: the intercept,
#             the standardised coefficients, the sender effects, then the receiver effects;
#             and law_logs, the logs of the parameters in `law_names()`
# rule        tol, max_iter
# seed        integers: the fit's seed, then the numbers of nested random streams
# solution    what a stage returns: parameters, elbo (complete), trace, passes, converged

# Below these rates a zero's term is minus its mean rate: in the near-linear pass of the paper's
# ELBO, and in either pass of the marginal bound. The error barely moves the optimum, but shows in
# the value, so results are scored at a rate that is `SCORING_SHARE` of it.
NEAR_RATE <- 0.02
SMALL_RATE <- 0.01
SCORING_SHARE <- 0.1

#' Describe a model and its network to the core
#' @param fit List with the elements `model`, `family`, `background`, `d`, `data`, `terms` and
#'   `control` of a fit.
#' @return List.
#' @noRd
core_problem <- function(fit) {
  tiers <- zero_tiers(fit)
  list(
    n = length(fit$data$nodes),
    d = fit$d,
    blocks = list(list(
      edges = core_edges(fit),
      directed = treats_as_directed(fit),
      covariates = fit$terms$covariates,
      sender_effects = "sender" %in% fit$terms$effects,
      receiver_effects = "receiver" %in% fit$terms$effects
    )),
    mixed = fit$model == "mlpcm",
    marginal = is_marginal(fit),
    family = fit$family,
    background = isTRUE(fit$background),
    threads = fit$control$threads,
    tick = NULL,
    kernel = getOption("mlpcm.kernel", "fastest"),
    dyad_tol = 1e-7,
    fine_rule = FALSE,
    near_rate = if (isTRUE(fit$approximate)) NEAR_RATE else 0,
    # Further tiers reach further down, so that all zeros above about 0.2 are corrected.
    small_rate = SMALL_RATE / sqrt(8^max(tiers - 3, 0)),
    # Differences of gradients magnify the noise of a sample, so the last tier is the search's.
    tiers = max(tiers - 1, 0)
  )
}

#' Choose how thinly the search samples the corrections to zeros
#' @inheritParams core_problem
#' @return Number of tiers, as src/bound/kernel.h describes them. With none, all are taken.
#' @noRd
zero_tiers <- function(fit) {
  if (!is_marginal(fit) || isFALSE(fit$control$approximate)) {
    return(0)
  }
  c(0, 2, 3, 4, 5)[findInterval(length(fit$data$nodes), c(0, 400, 1200, 5000, 50000))]
}

#' Describe a model to the core without its edges, where they play no part
#' @inheritParams core_problem
#' @return List, as from `core_problem()`.
#' @noRd
edgeless_problem <- function(fit) {
  fit$data$edges <- fit$data$edges[0, ]
  core_problem(fit)
}

#' Does each pair of nodes count twice in the likelihood?
#' @inheritParams core_problem
#' @return Flag.
#' @noRd
treats_as_directed <- function(fit) {
  fit$data$directed || fit$model == "mlpcm"
}

#' List the dyads that are not plain zeros
#' @inheritParams core_problem
#' @return List `from, to, weight`, sorted by receiver and sender, as a pass reads them. An
#'   undirected edge is listed both ways, and each weight is what the family sees of it.
#' @noRd
core_edges <- function(fit) {
  edges <- as.list(fit$data$edges)
  if (!fit$data$directed) {
    edges <- list(
      from = c(edges$from, edges$to), to = c(edges$to, edges$from), weight = rep(edges$weight, 2)
    )
  }
  edges$weight <- family_of(fit)$observe(edges$weight)
  lapply(edges, `[`, order(edges$to, edges$from, method = "radix"))
}

#' Give the prior of a fit to the core
#' @param fit List with the elements `prior` and `data` of a fit.
#' @param clusters List from `cluster_prior()`.
#' @return List of numbers, with an `a` and a `b` for each node.
#' @noRd
core_prior <- function(fit, clusters = current(fit)$prior) {
  prior <- replace(unclass(fit$prior), names(clusters), clusters)
  nodes <- fit$data$nodes
  for (name in c("a", "b")) {
    values <- prior[[name]]
    prior[[name]] <- if (length(values) > 1) unname(values[nodes]) else rep(values, length(nodes))
  }
  prior
}
