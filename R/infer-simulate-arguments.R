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
    background = !is.null(call$background), reciprocity = !is.null(call$reciprocity),
    control = list(threads = 1L),
    data = list(
      nodes = names, node_attributes = as.list(nodes)[names(nodes) != "name"],
      edges = data.frame(from = integer(), to = integer(), weight = double()),
      directed = check_flag(call$directed %||% TRUE, "directed", call)
    )
  )
  given <- c(sender = !is.null(call$sender_effects), receiver = !is.null(call$receiver_effects))
  design$terms <- check_terms(names(which(given)), call$covariates, design, call)
  check_reciprocity(design, call)
  if (!is.null(call$amount) && !(family_of(design)$has_weights && rlang::is_named(call$amount))) {
    wanted <- "a named list for a family in two parts, and else NULL"
    abort_argument(call$amount, wanted, "amount", call)
  }
  if (family_of(design)$has_weights) {
    amount <- Map(check_numbers, call$amount, arg = "amount", call = list(call))
    design$codings[[design$family]] <- family_of(design)$invent(amount)
  }
  design
}

#' Check the true parameters
#' @param design List from `simulation_design()`.
#' @inheritParams simulate_model
#' @return List `mu, tau, gamma, beta, sender_effects, receiver_effects, coefficients, size,
#'   background, reciprocity, amount`, less those that the model lacks.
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
  truth$coefficients <- true_coefficients(call$coefficients, design, "coefficients", call)
  if ("size" %in% law_names(design)) {
    truth$size <- check_number(call$size, 1e-6, 1e12, arg = "size", call = call)
  } else if (!is.null(call$size)) {
    abort_as("argument", c(
      "{.code family = \"{design$family}\"} has no {.arg size}.",
      i = "Drop it, or use {.code family = \"negbin\"}."
    ), call)
  }
  for (arg in intersect(c("background", "reciprocity"), law_names(design))) {
    truth[[arg]] <- check_number(call[[arg]], -50, 50, arg = arg, call = call)
  }
  if (family_of(design)$has_weights) truth$amount <- true_second_part(truth, design, call)
  truth
}

#' Check the true coefficients of one part
#' @param coefficients Any object.
#' @param arg String. The argument's name.
#' @inheritParams simulation_truth
#' @return Named numeric vector, or `NULL` if there are no covariates.
#' @noRd
true_coefficients <- function(coefficients, design, arg, call) {
  terms <- rownames(coefficient_map(design)$matrix)[-1]
  labels <- names(coefficients) %||% terms
  if (length(coefficients) != length(terms) || !setequal(labels, terms)) {
    abort_as("argument", c(
      "{.arg {arg}} must have one value for each covariate.",
      i = if (length(terms) > 0) "They are {.code {terms}}." else "There is no covariate."
    ), call)
  }
  if (length(terms) > 0) {
    stats::setNames(check_numbers(coefficients, arg = arg, call = call), labels)[terms]
  }
}

#' Check the argument `amount`, and fill in what it leaves out
#' @param truth List of the first part's parameters.
#' @inheritParams simulation_truth
#' @return Named list.
#' @noRd
true_second_part <- function(truth, design, call) {
  own <- family_of(design)$parameters(design)
  usual <- c(
    list(beta = 0, closeness = 1, activity = 1),
    stats::setNames(ifelse(own$is_log, exp(own$meanlog), own$meanlog), own$name)
  )
  given <- as.list(call$amount)
  known <- c(names(usual), "coefficients", intersect("ratings", names(coding_of(design))))
  for (name in setdiff(names(given), known)) abort_unknown_argument(name, known, call)
  for (name in intersect(names(given), names(usual))) {
    range <- if (name %in% own$name[own$is_log]) c(1e-3, 1e5) else c(-50, 50)
    usual[[name]] <-
      check_number(given[[name]], range[1], range[2], arg = paste0("amount$", name), call = call)
  }
  usual$coefficients <- true_coefficients(
    given$coefficients %||% truth$coefficients, design, "amount$coefficients", call
  )
  usual
}
