# The search for the places of new nodes. It runs on a small network: the new nodes, their
# neighbours, and a sample of the other old nodes that stands for all their zeros.

ZERO_PARTNERS <- 2000

#' Fit the new nodes of a model
#' @param grown `fit` with new nodes after the old ones, whose parameters are `NA`.
#' @param fit List of class `mlpcm_fit`.
#' @return List of all `parameters` of `grown`, and whether the search `converged`.
#' @noRd
place_added <- function(grown, fit) {
  size <- length(fit$data$nodes)
  edges <- grown$data$edges[pmax(grown$data$edges$from, grown$data$edges$to) > size, ]
  old <- lapply(layer_members(grown), function(nodes) matrix_sides(grown, nodes[nodes <= size]))
  samples <- lapply(old, function(sides) {
    unlist(lapply(sides, function(side) side[even_sample(length(side), ZERO_PARTNERS)]))
  })
  kept <- sort(
    unique(c(unlist(samples), edges$from, edges$to, seq_along(grown$data$nodes)[-seq_len(size)]))
  )
  edges[c("from", "to")] <- lapply(edges[c("from", "to")], match, kept)
  small <- replace(grown, "data", list(data_among(grown$data, kept, edges, keep_layers = TRUE)))
  small$terms$covariates <- lapply(grown$terms$covariates, covariate_among, kept)
  start <- transfer_parameters(current(grown)$parameters, grown, small, kept)
  problem <-
    replace(core_problem(small), c("tiers", "group_nodes", "small_rate"), list(0, 0, SMALL_RATE))
  problem$blocks <- Map(function(block, nodes, sides, sample) {
    added <- which(kept[nodes] > size)
    block$listed <- listed_dyads(block, added, which(kept[nodes] %in% sample), lengths(sides))
    block
  }, problem$blocks, layer_members(small), old, samples)

  task <- list(
    prior = frozen_prior(small, fit),
    free = unknown_parameters(start, core_layout(problem), problem$slots),
    rule = list(tol = 1e-5 * sum(kept > size), max_iter = fit$control$max_iter %||% 5000),
    parameters = first_guess(start, small)
  )
  links <- task$parameters$link_logs
  # The walk tightens by degrees, or a small step would be left as a jump.
  step <- which(link_priors(small)$name == "position_step")
  for (share in c(if (length(step) > 0) c(1, 0.75, 0.5, 0.25), 0)) {
    task$parameters$link_logs[step] <- share * log(LOOSE_STEP^2) + (1 - share) * links[step]
    solution <- core_place(problem, task)
    task$parameters <- solution$parameters
  }
  found <-
    transfer_parameters(solution$parameters, small, grown, match(seq_along(grown$data$nodes), kept))
  parameters <- current(grown)$parameters
  for (name in names(parameters)) {
    is_new <- is.na(parameters[[name]])
    parameters[[name]][is_new] <- found[[name]][is_new]
  }
  list(parameters = parameters, converged = solution$converged)
}

#' List the dyads of the new nodes in one block
#' @param block List from `core_blocks()`, whose edges all have a new node.
#' @param added,sample Integer vectors: the new nodes, and the old ones that stand for all.
#' @param counts Two numbers: how many old senders there are in all, and how many old receivers.
#' @return List `from, to, weight, times`.
#' @noRd
listed_dyads <- function(block, added, sample, counts) {
  size <- length(block$places)
  edges <- list2DF(block$edges)
  zeros_between <- function(senders, receivers) {
    dyads <-
      dyads_into(intersect(receivers, block$receivers), senders = intersect(senders, block$senders))
    dyads <- list2DF(dyads)[!dyad_cells(dyads, size) %in% dyad_cells(edges, size), ]
    cbind(dyads, weight = numeric(nrow(dyads)), times = rep(1, nrow(dyads)))
  }
  # Each sampled zero of a new node stands for an equal share of all its zeros with old nodes.
  weigh <- function(zeros, own, other, count) {
    listed <- tabulate(edges[[own]][!edges[[other]] %in% added], size)
    replace(zeros, "times", list(((count - listed) / tabulate(zeros[[own]], size))[zeros[[own]]]))
  }
  dyads <- rbind(
    cbind(edges, times = rep(1, nrow(edges)))[!is.na(edges$weight), ], zeros_between(added, added),
    weigh(zeros_between(sample, added), "to", "from", counts[1]),
    weigh(zeros_between(added, sample), "from", "to", counts[2])
  )
  as.list(if (block$directed) dyads else dyads[dyads$from < dyads$to, ])
}

#' Give a prior under which the learnt precisions stay as they are in a fit
#' @param small `grown`, cut to the small network. Its results no longer match that.
#' @inheritParams place_added
#' @return List from `core_prior()`.
#' @noRd
frozen_prior <- function(small, fit) {
  firmness <- 1e8
  parameters <- current(fit)$parameters
  apart <- core_links(fit)$unclustered
  squares <- sum(parameters$U[apart, ]^2, fit$d * parameters$sigma2[apart])
  prior <- fitted_prior(small)
  side_variance <- (prior$side_rate + squares / 2) / (prior$side_shape + fit$d * length(apart) / 2)
  replace(prior, c("effect_shape", "effect_rate", "side_shape", "side_rate"), list(
    firmness, firmness * unname(effect_deviations(fit))^2, firmness, firmness * side_variance
  ))
}

#' Find the parameters of the new nodes in the core's flat vector
#' @param parameters List, as the core takes it, with `NA` for those.
#' @param layout List from `core_layout()`.
#' @param slots Integer vector from `dispersion_slots()`.
#' @return Integer vector.
#' @noRd
unknown_parameters <- function(parameters, layout, slots = seq_along(parameters$a)) {
  parameters$a <- utils::head(parameters$a[!duplicated(slots)], length(parameters$a))
  values <- list(
    position = t(parameters$U), log_variance = parameters$sigma2,
    log_overt_precision = parameters$a,
    log_overt_shape = parameters$a, factor_mean = parameters$factor_mean,
    factor_log_variance = parameters$factor_var
  )
  unlist(
    Map(function(places, values) places[is.na(values)], layout[names(values)], values),
    use.names = FALSE
  )
}

#' Start each new node at the neighbour that is nearest to its other neighbours
#'
#' Their mean can lie between two clusters, where a background would leave it.
#' @inheritParams unknown_parameters
#' @inheritParams frozen_prior
#' @return `parameters`, without `NA`.
#' @noRd
first_guess <- function(parameters, small) {
  owners <- place_owners(small)
  edges <- edges_between(small)
  seen <- !is.na(edges$weight)
  partners <- split(
    c(edges$to[seen], edges$from[seen]),
    factor(owners[c(edges$from[seen], edges$to[seen])], seq_along(small$data$nodes))
  )
  positions <- parameters$U
  is_new <- is.na(positions[, 1])
  # The second round reaches the nodes that are tied to new ones alone.
  for (node in rep(unique(owners[is_new]), 2)) {
    near <- stats::na.omit(positions[partners[[node]], , drop = FALSE])
    if (nrow(near) == 0 || !anyNA(positions[owners == node, ])) next
    near <- near[even_sample(nrow(near), 200), , drop = FALSE]
    best <- which.max(rowSums(log(exp(-as.matrix(stats::dist(near))^2 / 2) + 0.01)))
    positions[owners == node, ] <- rep(near[best, ], each = sum(owners == node))
  }
  fill <- function(values, usual) {
    replace(values, is.na(values), rep_len(usual, length(values))[is.na(values)])
  }
  prior <- fitted_prior(small)
  parameters$U <- fill(positions, rep(colMeans(positions, na.rm = TRUE), each = nrow(positions)))
  usual <- list(
    sigma2 = 0.2, Pi = 1 / small$K, a = prior$a, b = prior$b, factor_mean = 0, factor_var = 0.2,
    link_logs = prior$link_meanlog
  )
  replace(parameters, names(usual), Map(fill, parameters[names(usual)], usual))
}
