# Checks of the simulators' arguments, which each function takes from the environment `call`.

#' Describe the model to simulate
#' @inheritParams simulate_model
#' @return List with the elements of a fit that `core_problem()` needs.
#' @noRd
simulation_design <- function(model, call) {
  size <- check_number(call$n, 2, whole = TRUE, arg = "n", call = call)
  d <- ncol(check_positions(call$mu, "mu", call))
  if (d > 10) abort_argument(d, "a matrix with at most 10 columns", "mu", call)
  nodes <- call$nodes %||% list2DF(nrow = size)
  if (!is.data.frame(nodes) || nrow(nodes) != size) {
    abort_argument(nodes, sprintf("a data frame with %d rows", size), "nodes", call)
  }
  names <- as.character(nodes[["name"]] %||% seq_len(size))
  if (anyNA(names) || anyDuplicated(names)) {
    abort_as("argument", "The names in {.arg nodes} must be distinct, and not NA.", call)
  }
  design <- list(
    model = model, d = d,
    family = check_choice(call$family, names(FAMILIES), "family", call),
    background = !is.null(call$background),
    control = list(threads = 1L),
    data = list(
      nodes = names, node_attributes = as.list(nodes)[names(nodes) != "name"],
      edges = data.frame(from = integer(), to = integer(), weight = double()),
      directed = check_flag(call$directed %||% TRUE, "directed", call)
    )
  )
  given <- c(sender = !is.null(call$sender_effects), receiver = !is.null(call$receiver_effects))
  design$terms <- check_terms(names(which(given)), call$covariates, design, call)
  design
}

#' Check the true parameters
#' @param design List from `simulation_design()`.
#' @inheritParams simulate_model
#' @return List `mu, tau, gamma, beta, sender_effects, receiver_effects, coefficients, size,
#'   background`, less those that the model lacks.
#' @noRd
simulation_truth <- function(design, call) {
  nodes <- design$data$nodes
  by_node <- function(arg, min, max) {
    values <- check_numbers(call[[arg]], min, max, arg = arg, call = call)
    if (length(values) == 1) values <- rep(unname(values), length(nodes))
    align_to_nodes(values, nodes, arg, call)
  }
  mu <- check_positions(call$mu, "mu", call)
  tau <- check_numbers(call$tau, 1e-8, arg = "tau", call = call)
  if (!length(tau) %in% c(1, nrow(mu))) {
    abort_argument(
      tau, sprintf("one number, or one for each row of `mu` (%d)", nrow(mu)), "tau", call
    )
  }
  truth <- list(mu = mu, tau = rep_len(tau, nrow(mu)))
  if (design$model == "mlpcm") truth$gamma <- by_node("gamma", 1e-8, Inf)
  truth$beta <- check_number(call$beta, -50, 50, arg = "beta", call = call)
  for (arg in sprintf("%s_effects", design$terms$effects)) truth[[arg]] <- by_node(arg, -50, 50)
  truth$coefficients <- check_coefficients(call$coefficients, design, call)
  if (family_of(design)$has_size) {
    truth$size <- check_number(call$size, 1e-6, 1e12, arg = "size", call = call)
  } else if (!is.null(call$size)) {
    abort_as("argument", c(
      "{.code family = \"{design$family}\"} has no {.arg size}.",
      i = "Drop it, or use {.code family = \"negbin\"}."
    ), call)
  }
  if (design$background) {
    truth$background <- check_number(call$background, -50, 50, arg = "background", call = call)
  }
  truth
}

#' Check the true coefficients
#' @param coefficients Any object.
#' @inheritParams simulation_truth
#' @return Named numeric vector in the order of the covariates, or `NULL` if there are none.
#' @noRd
check_coefficients <- function(coefficients, design, call) {
  terms <- rownames(coefficient_map(design)$matrix)[-1]
  labels <- names(coefficients) %||% terms
  if (length(coefficients) != length(terms) || !setequal(labels, terms)) {
    abort_as("argument", c(
      "{.arg coefficients} must have one value for each covariate.",
      i = if (length(terms) > 0) "They are {.code {terms}}." else "There is no covariate."
    ), call)
  }
  if (length(terms) > 0) stats::setNames(check_numbers(coefficients, call = call), labels)[terms]
}

#' Lay out the true intercept, coefficients and effects for the core
#' @inheritParams simulation_truth
#' @param truth List from `simulation_truth()`.
#' @return Numeric vector.
#' @noRd
true_factors <- function(design, truth) {
  map <- coefficient_map(design)
  effects <- truth[sprintf("%s_effects", design$terms$effects)]
  if (!treats_as_directed(design)) effects <- Reduce(`+`, effects)
  unname(c(backsolve(map$matrix, c(truth$beta, truth$coefficients) - map$shift), unlist(effects)))
}

#' Check how the nodes get their clusters
#' @inheritParams simulate_mlpcm
#' @param K Integer. The number of clusters.
#' @param nodes Character vector of node names.
#' @param call Environment of the function that the user called.
#' @return Function without arguments that gives the cluster of each node.
#' @noRd
cluster_sampler <- function(clusters, proportions, K, nodes, call) {
  if (!is.null(clusters)) {
    if (!is.null(proportions)) {
      abort_as("argument", "Give either {.arg clusters} or {.arg proportions}, not both.", call)
    }
    clusters <- check_numbers(clusters, 1, K, whole = TRUE, call = call)
    clusters <- align_to_nodes(clusters, nodes, "clusters", call)
    return(function() clusters)
  }
  proportions <- check_numbers(proportions %||% rep(1, K), 0, arg = "proportions", call = call)
  if (length(proportions) != K || sum(proportions) == 0) {
    abort_argument(proportions, sprintf("%d numbers that are not all 0", K), "proportions", call)
  }
  function() sample.int(K, length(nodes), replace = TRUE, prob = proportions)
}
