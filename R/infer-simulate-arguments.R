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
  coefficients <- call$coefficients
  terms <- rownames(coefficient_map(design)$matrix)[-1]
  labels <- names(coefficients) %||% terms
  if (length(coefficients) != length(terms) || !setequal(labels, terms)) {
    abort_as("argument", c(
      "{.arg coefficients} must have one value for each covariate.",
      i = if (length(terms) > 0) "They are {.code {terms}}." else "There is no covariate."
    ), call)
  }
  if (length(terms) > 0) {
    truth$coefficients <- stats::setNames(check_numbers(coefficients, call = call), labels)[terms]
  }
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
