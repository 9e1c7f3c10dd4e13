#' Sample the exact posterior
#'
#' Runs the no-U-turn sampler on the posterior of the fit's model, with its `K`, `d` and prior. The
#' overt positions and the cluster labels are integrated out. The chains start near the variational
#' fit, and take their mass matrix from it.
#'
#' Each draw is shifted and turned to lie nearest the fit, and its clusters are numbered to agree
#' best with the fit's. As all chains start at one map, their agreement does not rule out quite
#' different maps.
#'
#' Every step visits every dyad, so the sampler takes at most 3,000 parameters, and the dyads of 500
#' nodes over all layers. Chains share the threads of the fit's [mlpcm_control()], or run as futures
#' after [future::plan()]; the draws are the same either way. It needs the posterior package, and
#' warns if the draws are poor.
#'
#' It does not cover amounts, ratings, reciprocity or `d = 0`. Where [auto_mlpcm()] has chosen one
#' of those for counts or binary ties, it searches again without them and samples that model, with a
#' warning. The result's `fit` is then the new one.
#'
#' @param fit A fit from [mlpcm()] or [lpcm()].
#' @param ... Must be empty: give the later arguments by name.
#' @param chains Whole number of chains.
#' @param iter Whole number of draws to keep from each chain, at least 10.
#' @param seed Whole number that makes the draws repeatable and leaves R's random stream as it was.
#'   With `NULL`, one is drawn from that stream.
#' @param warmup Whole number of earlier iterations, at least 20, in which each chain is tuned.
#' @param target_acceptance Number from 0.5 to 0.999. A higher one takes shorter steps, which cures
#'   divergences.
#' @return A list of class `mlpcm_draws`, for [summary()][summary.mlpcm_draws] and its kin:
#' * `draws`: an array of iteration by chain by variable. The variables are the coefficients, named
#'   as in [coef()]; `position[node,axis]`; `dispersion[node]`; `sender_effect[node]` and the like,
#'   with their standard deviations `sender_sd` and so on; any `size` and `background`; and
#'   `centre[cluster,axis]`, `cluster_sd[cluster]` and `proportion[cluster]`. With layers, a node's
#'   name ends in `:layer` where it has a value for each, and there are the `links` of
#'   [variational_parameters()].
#' * `cluster_probabilities`: a matrix with a row a position, averaged over the draws.
#' * `diagnostics`: a data frame `variable, rhat, ess_bulk`.
#' * `transitions`: a data frame with a row a draw: `chain, log_density, acceptance, step_size,
#'   steps, diverged`, and `cut_short` for a trajectory that was stopped at 1,023 steps.
#' * `fit` and `seed`.
#' @examplesIf requireNamespace("posterior", quietly = TRUE)
#' truth <- simulate_mlpcm(15, rbind(c(-1, 0), c(1, 0)), tau = 6, gamma = 10, beta = 2, seed = 1)
#' fit <- mlpcm(truth$network, K = 2, seed = 1)
#' draws <- sample_posterior(fit, chains = 2, seed = 1)
#' draws
#' @export
sample_posterior <- function(fit, ..., chains = 4, iter = 1000, seed = NULL, warmup = 300,
                             target_acceptance = 0.8) {
  check_no_dots(...)
  fit <- as_fit(fit)
  call <- environment()
  chains <- check_number(chains, 1, 1000, whole = TRUE)
  plan <- list(
    iter = check_number(iter, 10, whole = TRUE),
    warmup = check_number(warmup, 20, whole = TRUE),
    target_acceptance = check_number(target_acceptance, 0.5, 0.999)
  )
  kept <- as.double(chains) * plan$iter
  nodes <- round(pass_size(fit))
  size <- sum(lengths(draw_layout(fit)))
  if (nodes > SAMPLER_NODES || size > SAMPLER_PARAMETERS) {
    abort_as("size", c(
      "The sampler takes at most {SAMPLER_NODES} nodes and {with_commas(SAMPLER_PARAMETERS)}
       parameters. This fit has {with_commas(nodes)} and {with_commas(size)}.",
      i = if (nodes != length(fit$data$nodes)) {
        "Layers or two modes count as one network with as many dyads."
      },
      i = "Use {.fn confint} on the fit, which works at any size."
    ), call)
  }
  if (kept * size > 1e8) {
    abort_as("size", c(
      "{with_commas(kept)} draws of {with_commas(size)} variables exceed 100 million numbers.",
      i = "Lower {.arg iter} or {.arg chains}."
    ), call)
  }
  need_package("posterior", "check the draws", call)
  fit <- model_to_sample(fit, call)
  seed <- check_seed(seed)
  draws <- new_draws(fit, run_chains(fit, chains, plan, seed, call), seed)
  draws$diagnostics <- data.frame(
    variable = dimnames(draws$draws)[[3]], rhat = by_variable(draws$draws, posterior::rhat),
    ess_bulk = by_variable(draws$draws, posterior::ess_bulk)
  )
  problems <- sampler_problems(draws)
  if (length(problems) > 0) {
    bullets <- sprintf("{problems[%d]}", seq_along(problems))
    names(bullets) <- rep("i", length(bullets))
    warn_as("sampler", c("The draws may not represent the posterior.", bullets))
  }
  draws
}

SAMPLER_NODES <- 500
SAMPLER_PARAMETERS <- 3000
# Of each dyad's log probability
SAMPLER_TOLERANCE <- 1e-5

#' Give a fit that the sampler covers
#' @inheritParams run_chains
#' @return `fit` or, if its search chose what is not covered, the result of a search without that.
#' @noRd
model_to_sample <- function(fit, call) {
  lacking <- c(
    family = if (family_of(fit)$has_weights) sprintf("family = \"%s\"", fit$family),
    reciprocity = if (has_reciprocity(fit)) "reciprocity = TRUE", map = if (fit$d == 0) "d = 0"
  )
  if (length(lacking) == 0) {
    return(fit)
  }
  tried <- fit$choice$table$family[order(-as.double(fit$choice$table$score))]
  family <- Find(function(name) !FAMILIES[[name]]$has_weights, tried)
  if (is.null(family) || !all(names(lacking) %in% fit$choice$open)) {
    abort_as("argument", c(
      "The sampler does not cover a model with {.code {lacking}}.",
      i = "{.fn confint} and {.code predict(interval = )} give intervals for this fit.",
      i = "To sample, fit a map with {.code reciprocity = FALSE} and a binary or count family."
    ), call)
  }
  warn_as("sampler", c(
    "The sampler does not cover {.code {lacking}}, so these draws are of another model.",
    i = "It is the best with {.code family = \"{family}\", reciprocity = FALSE}, and is their
         {.code $fit}.",
    i = "For intervals under the model that was chosen, use {.fn confint} on the fit."
  ))
  open <- setdiff(fit$choice$open, c("family", "reciprocity"))
  given <- replace(settings_of(fit), c("family", "reciprocity"), list(family, FALSE))
  request <- with_settings(fit, richest_settings(fit$data, given, open))
  request$requested_k <- fit$K
  other <- fit_request(request, NULL, call, open)
  other$choice <- c(other$choice, fit$choice[setdiff(names(fit$choice), names(other$choice))])
  other
}

#' Run chains, on threads or as futures
#' @param fit List of class `mlpcm_fit`.
#' @param call Environment of the function that the user called.
#' @param chains,seed Integers.
#' @param plan List `iter, warmup, target_acceptance`.
#' @return List of chains, as the core gives them.
#' @noRd
run_chains <- function(fit, chains, plan, seed, call) {
  problem <- replace(core_problem(fit), c("dyad_tol", "rounding"), SAMPLER_TOLERANCE)
  inputs <- list(problem = problem, prior = fitted_prior(fit), parameters = current(fit)$parameters)
  seeds <- lapply(seq_len(chains), function(chain) c(seed, chain))
  if (has_future_plan()) {
    inputs$problem$threads <- 1L
    chains <- map_futures(seeds, run_chain, list(inputs, plan), call = call)
    return(values_or_abort(chains, "chain", call))
  }
  if (fit$control$progress) {
    bar <- cli::cli_progress_bar(format = "{cli::pb_spin} Sampling [{cli::pb_elapsed}]")
    inputs$problem$tick <- function() {
      cli::cli_progress_update(id = bar)
      FALSE
    }
  }
  core_sample(inputs$problem, inputs$prior, inputs$parameters, plan, seeds)
}

#' Run one chain in a worker
#' @param seed Integer vector.
#' @param inputs List `problem, prior, parameters`.
#' @inheritParams run_chains
#' @return A chain, as the core gives it.
#' @noRd
run_chain <- function(seed, inputs, plan) {
  core_sample(inputs$problem, inputs$prior, inputs$parameters, plan, list(seed))[[1]]
}

#' Find each kind of variable among the columns of the draws
#' @param fit List of class `mlpcm_fit`.
#' @return Named list of integer vectors.
#' @noRd
draw_layout <- function(fit) {
  layout <- core_draw_layout(edgeless_problem(fit), fit$K)
  terms <- term_factors(fit)
  factors <- list(coefficients = layout$factors[terms], effects = layout$factors[-terms])
  append(layout[names(layout) != "factors"], factors, 2)
}

#' List the variables of the draws
#' @param fit List of class `mlpcm_fit`.
#' @return Data frame with a row for each column of the draws: the variable's `name`, and its `row`
#'   and `axis`, which are `NA` if it has none.
#' @noRd
draw_variables <- function(fit) {
  factors <- lapply(model_factors(fit), `[`, -term_factors(fit))
  clusters <- seq_len(fit$K)
  pooled <- fit$data$nodes[unique(model_cells(fit)$node)]
  dispersed <- if (learns_dispersions(fit)) pooled else cell_names(fit)
  variables <- function(name, row = NA, axis = NA) {
    if (length(name) > 0) data.frame(name, row = as.character(row), axis)
  }
  by_axis <- function(name, rows) variables(name, rep(rows, each = fit$d), seq_len(fit$d))
  table <- rbind(
    by_axis("position", place_names(fit)),
    if (fit$model == "mlpcm") variables("dispersion", dispersed),
    variables(term_table(fit)$name),
    variables(
      sprintf("%s_effect", FACTOR_KINDS[factors$kind]),
      named_in_layer(fit, fit$data$nodes[factors$id], factors$layer)
    ),
    variables(c(sprintf("%s_sd", effect_kinds(fit)), law_names(fit), link_priors(fit)$name)),
    by_axis("centre", clusters), variables("cluster_sd", clusters),
    variables("proportion", clusters)
  )
  table[order(unlist(draw_layout(fit))), ]
}

#' Name the variables of the draws
#' @param variables Data frame from `draw_variables()`.
#' @return Character vector.
#' @noRd
draw_names <- function(variables) {
  index <- paste0(variables$row, ifelse(is.na(variables$axis), "", paste0(",", variables$axis)))
  names <- ifelse(is.na(variables$row), variables$name, sprintf("%s[%s]", variables$name, index))
  # A covariate may have a name that the posterior package keeps for itself.
  make.unique(c(".chain", ".iteration", ".draw", ".log_weight", names))[-(1:4)]
}

#' Gather chains, on the user's scale
#' @inheritParams run_chains
#' @param chains List from `run_chains()`.
#' @return List of class `mlpcm_draws`, without its diagnostics.
#' @noRd
new_draws <- function(fit, chains, seed) {
  layout <- draw_layout(fit)
  values <- do.call(rbind, lapply(chains, `[[`, "draws"))
  precisions <- c(layout$effect_sd, layout$cluster_sd)
  values[, precisions] <- exp(-values[, precisions] / 2)
  values[, layout$dispersion] <- exp(values[, layout$dispersion])
  coefficients <- user_coefficients(fit, t(values[, layout$coefficients, drop = FALSE]))
  values[, layout$coefficients] <- matrix(coefficients, nrow(values), byrow = TRUE)
  values[, layout$links] <- link_values(fit, values[, layout$links, drop = FALSE])
  values[, layout$law] <-
    law_values(fit, values[, layout$law, drop = FALSE], values[, layout$coefficients[1]])
  dim(values) <- c(nrow(values) / length(chains), length(chains), ncol(values))
  dimnames(values) <-
    list(iteration = NULL, chain = NULL, variable = draw_names(draw_variables(fit)))

  membership <- Reduce(`+`, lapply(chains, `[[`, "membership")) / length(chains)
  transitions <- do.call(rbind, lapply(seq_along(chains), function(at) {
    chain <- chains[[at]]
    data.frame(
      chain = at, chain[c("log_density", "acceptance", "step_size", "steps")],
      lapply(chain[c("diverged", "cut_short")], as.logical)
    )
  }))
  structure(list(
    draws = values,
    cluster_probabilities = `dimnames<-`(membership, list(place_names(fit), seq_len(fit$K))),
    transitions = transitions, fit = fit, seed = seed
  ), class = "mlpcm_draws")
}

#' Apply a diagnostic of the posterior package to each variable
#' @param values Array of iteration by chain by variable.
#' @param diagnostic Function of a matrix of iteration by chain.
#' @return Numeric vector.
#' @noRd
by_variable <- function(values, diagnostic) {
  # It warns whenever it caps the effective size of draws that are better than independent.
  unname(suppressWarnings(apply(values, 3, diagnostic)))
}

#' Say what is wrong with some draws
#' @param draws List of class `mlpcm_draws`.
#' @return Character vector of sentences, which is empty if all is well.
#' @noRd
sampler_problems <- function(draws) {
  checks <- draws$diagnostics
  transitions <- draws$transitions
  # Among hundreds of variables, a few R-hats pass 1.01 by chance.
  unmixed <- sum(checks$rhat > 1.01, na.rm = TRUE)
  is_unmixed <- unmixed > 0.05 * nrow(checks) || any(checks$rhat > 1.05, na.rm = TRUE)
  fewest <- min(checks$ess_bulk, Inf, na.rm = TRUE)
  wanted <- 100L * ncol(draws$draws)
  is_stuck <- all(is.na(checks$rhat))
  c(
    if (is_stuck) "The chains did not move. Raise `warmup`, or check the prior.",
    if (is_unmixed) {
      sprintf(
        "R-hat exceeds 1.01 for %s, and reaches %.2f. Raise `iter` and `warmup`.",
        count_of(unmixed, "variable"), max(checks$rhat, na.rm = TRUE)
      )
    },
    if (fewest < wanted) {
      sprintf("The least effective size is %.0f, where %d is wanted. Raise `iter`.", fewest, wanted)
    },
    if (any(transitions$diverged)) {
      sprintf(
        "%s diverged. Raise `target_acceptance`.", count_of(sum(transitions$diverged), "transition")
      )
    },
    if (mean(transitions$cut_short) > 0.1) "Many trajectories were cut short. Raise `warmup`."
  )
}
