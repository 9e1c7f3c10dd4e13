# The lists that the C++ core takes. Nodes are numbered from 1, and nothing carries names.
#
# problem     the network, the model's shape and how to compute: see `core_problem()`
# block       a layer's dyads: edges, directed, covariates, sender_effects, receiver_effects, all by
#             its own node numbers. It may list the `places` and `dispersions` of its nodes, and
#             which are `senders` and `receivers`; else it is square, and has them all. If it has
#             `listed` dyads, each counts `times` over, and no other does
# prior       see `core_prior()`
# parameters  U, sigma2, Pi, mu, omega2, xi, psi, a, b, delta as in `variational_parameters()`,
#             and factor_mean, factor_var for the Gaussian factors of the log rate: the intercept,
#             the standardised coefficients, the sender effects, then the receiver effects, and
#             the same again for any second part;
#             law_logs, as in `law_table()`; link_logs, as in
#             `link_priors()`. R/model-layout.R says which node each value belongs to
# rule        tol, max_iter, any `target` that a hopeless climb gives up on, and `is_last` if the
#             climb gives a result
# seed        integers: the fit's seed, then the numbers of nested random streams
# solution    what a stage returns: parameters, elbo (complete), trace, passes, converged

# Below these rates a zero's term is minus its mean rate: in the near-linear pass of the paper's
# ELBO, and in either pass of the marginal bound. The error barely moves the optimum, but shows in
# the value, so results are scored at a rate that is `SCORING_SHARE` of it.
NEAR_RATE <- 0.02
SMALL_RATE <- 0.01
SCORING_SHARE <- 0.1
# The approximate pass of the marginal bound takes zeros within random groups of nodes: large ones
# for a score, and small ones for a noisy step.
GROUP_NODES <- 32768
STEP_NODES <- 2048

#' Describe a model and its network to the core
#' @param fit List with the elements `model`, `family`, `background`, `d`, `data`, `terms` and
#'   `control` of a fit.
#' @return List.
#' @noRd
core_problem <- function(fit) {
  tiers <- zero_tiers(fit)
  # Where ties have heavy counts, a zero's mean rate can far exceed its term, and a correction all
  # but cancels it. A search would bend the fit to a sample of those, and could gain without limit.
  is_heavy <- tiers > 0 &&
    isTRUE(mean(rate_counts(fit, fit$data$edges$weight), na.rm = TRUE) > 1.5)
  c(core_links(fit), list(
    d = fit$d,
    blocks = core_blocks(fit),
    mixed = fit$model == "mlpcm",
    marginal = is_marginal(fit),
    family = fit$family,
    background = isTRUE(fit$background),
    law_parameters = length(law_names(fit)),
    ties = core_ties(fit),
    threads = fit$control$threads,
    tick = NULL,
    kernel = getOption("mlpcm.kernel", "fastest"),
    dyad_tol = 1e-7,
    fine_rule = FALSE,
    rounding = 0,
    near_rate = if (isTRUE(fit$approximate)) NEAR_RATE else 0,
    group_nodes = if (isTRUE(fit$approximate) && is_marginal(fit)) GROUP_NODES else 0,
    step_nodes = 0,
    avoids_corrections = is_heavy,
    # Further tiers reach further down, so that all zeros above about 0.2 are corrected.
    small_rate = SMALL_RATE / sqrt(8^max(tiers - 3, 0)),
    # Differences of gradients magnify the noise of a sample, so the last tier is the search's.
    tiers = max(tiers - 1, 0)
  ))
}

#' Describe reciprocity and any second part to the core
#' @inheritParams core_problem
#' @return List with the fields of `TiePlan` in src/law/tie_law.h.
#' @noRd
core_ties <- function(fit) {
  names <- law_names(fit)
  family <- family_of(fit)
  shared <- c(reciprocity = "reciprocity", closeness_slope = "closeness", effect_slope = "activity")
  c(lapply(shared, function(name) which(names == name)), list(
    own = length(names) - length(family$parameters(fit)$name) + 1,
    setup = if (family$has_weights) family$setup(coding_of(fit)) else numeric()
  ))
}

#' Describe each layer to the core
#' @inheritParams core_problem
#' @return List of blocks.
#' @noRd
core_blocks <- function(fit) {
  places <- cell_places(fit)
  slots <- dispersion_slots(fit)
  blocks <- network_blocks(fit, core_edges(fit))
  Map(function(block, cells, layer) {
    c(block[c("edges", "senders", "receivers")], list(
      places = places[cells], dispersions = slots[cells], directed = treats_as_directed(fit),
      covariates = lapply(fit$terms$covariates, covariate_among, block$nodes, layer),
      sender_effects = "sender" %in% fit$terms$effects,
      receiver_effects = "receiver" %in% fit$terms$effects
    ))
  }, blocks, rows_by_layer(fit, model_cells(fit)$layer), seq_along(blocks))
}

#' Choose how thinly the search samples the corrections to zeros
#' @inheritParams core_problem
#' @return Number of tiers, as src/bound/kernel.h describes them. With none, all are taken.
#' @noRd
zero_tiers <- function(fit) {
  if (!is_marginal(fit) || isFALSE(fit$control$approximate)) {
    return(0)
  }
  c(0, 2, 3, 4, 5)[findInterval(pass_size(fit), c(0, 400, 1200, 5000, 50000))]
}

#' Describe a model to the core without its edges, where they play no part
#' @inheritParams core_problem
#' @return List, as from `core_problem()`.
#' @noRd
edgeless_problem <- function(fit) {
  fit$data$edges <- fit$data$edges[0, ]
  core_problem(fit)
}

#' Leave the likelihood out of a problem of the marginal bound
#' @param problem List from `core_problem()`.
#' @return `problem`.
#' @noRd
without_dyads <- function(problem) {
  none <- list(from = integer(), to = integer(), weight = numeric(), times = numeric())
  problem$blocks <- lapply(problem$blocks, replace, c("edges", "listed"), list(none))
  problem
}

#' List the dyads that are not plain zeros
#' @inheritParams core_problem
#' @return List `from, to, weight, layer`, sorted by layer, receiver and sender, as a pass reads
#'   them. An undirected edge is listed both ways, and each weight is what the family sees of it.
#' @noRd
core_edges <- function(fit) {
  edges <- with_layers(fit$data$edges)
  if (!fit$data$directed) {
    ends <- list(from = c(edges$from, edges$to), to = c(edges$to, edges$from))
    edges <- replace(lapply(edges, rep, 2), names(ends), ends)
  }
  edges$weight <- family_of(fit)$observe(edges$weight)
  sort_dyads(edges, c("layer", "to", "from"))
}

#' List the edges by the places or the cells of their ends
#' @inheritParams core_problem
#' @param numbers Integer vector with a value a cell.
#' @return List from `core_edges()`.
#' @noRd
edges_between <- function(fit, numbers = cell_places(fit)) {
  edges <- core_edges(fit)
  cells <- model_cells(fit)
  for (end in c("from", "to")) edges[[end]] <- numbers[find_cells(cells, edges[[end]], edges$layer)]
  edges
}

#' Give the prior of a fit to the core
#' @param fit List with the elements `prior` and `data` of a fit.
#' @param clusters List from `cluster_prior()`.
#' @return List of numbers, with an `a` and a `b` for each cell.
#' @noRd
core_prior <- function(fit, clusters) {
  prior <- replace(c(unclass(fit$prior), side_shape = 1, side_rate = 1), names(clusters), clusters)
  prior[c("link_meanlog", "link_sdlog")] <- link_priors(fit)[c("meanlog", "sdlog")]
  prior[c("law_meanlog", "law_sdlog")] <- law_table(fit)[c("meanlog", "sdlog")]
  prior$weight_intercept_var <- WEIGHT_INTERCEPT_VAR
  prior[c("a", "b")] <- dispersion_priors(fit)
  c(prior, list(
    overt_learnt = logical(length(prior$a)),
    overt_hyper_rate = 1 / (ORDINARY_MEAN * stats::median(fit$prior$a)),
    overt_constant = if (learns_dispersions(fit)) fit[["groups"]]$constant %||% 0 else 0
  ))
}

#' Describe the links to the core
#' @inheritParams effect_kinds
#' @return List of those elements of `core_problem()`.
#' @noRd
core_links <- function(fit) {
  weights <- place_weights(fit)
  list(
    n = length(weights),
    slots = dispersion_slots(fit),
    scales = if (has_scales(fit)) length(layer_members(fit)) else 0,
    free_effects = sum(model_factors(fit)$layer == 0),
    steps = position_steps(fit),
    weights = if (any(weights != 1)) weights else numeric(),
    unclustered = setdiff(which(weights == 0), drift_steps(fit)$to),
    pools = effect_pools(fit)
  )
}
