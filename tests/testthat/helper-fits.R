# Small networks and quick fits.

one_start <- function(...) mlpcm_control(starts = 1, ...)

three_clusters <- function(size = 30, seed = 1, ...) {
  centres <- 1.3 * cbind(cos(2 * pi * (1:3) / 3), sin(2 * pi * (1:3) / 3))
  simulate_mlpcm(
    size, centres,
    tau = 8, gamma = 10, beta = 1.5, clusters = rep_len(c(1, 1, 1, 2, 2, 3), size), seed = seed, ...
  )
}

count_matrix <- function(graph) {
  nodes <- igraph::vertex_attr(graph, "name")
  counts <- matrix(0, length(nodes), length(nodes), dimnames = list(nodes, nodes))
  ends <- igraph::as_edgelist(graph)
  counts[ends] <- igraph::edge_attr(graph, "weight")
  if (!igraph::is_directed(graph)) counts[ends[, 2:1, drop = FALSE]] <- counts[ends]
  counts
}

small_counts <- function(size = 18, seed = 1) count_matrix(three_clusters(size, seed)$network)

# Many tiny networks have no map, which has a test of its own.
map_or_not <- function(code) suppressWarnings(code, classes = "mlpcm_warning_collapsed")

quick_fit <- function(x = small_counts(), K = 3, ..., model = mlpcm, control = one_start()) {
  map_or_not(suppressMessages(model(x, K = K, ..., seed = 1, control = control)))
}

# The same under the paper's ELBO.
fast_start <- function(...) one_start(method = "fast", ...)
fast_fit <- function(..., control = fast_start()) quick_fit(..., control = control)

# What print() shows, on one line.
printout <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

# What a fit found, without how it was asked to compute.
results_of <- function(fit) unclass(fit)[c("grid", "K", "converged")]

# One model of each kind on a network of `size` nodes with two unobserved dyads.
model_variants <- function(size = 7) {
  counts <- small_counts(size, seed = 2)
  counts[1, 2] <- counts[2, 1] <- NA
  dyadic <- withr::with_seed(1, matrix(runif(size^2, 0, 30), size))
  upper <- counts * upper.tri(counts)
  upper[2, 1] <- 0
  undirected <- network_data(upper)
  undirected$directed <- FALSE
  undirected <- data_graph(undirected)
  both <- c("sender", "receiver")
  score <- cos(seq_len(size))
  list(
    mixed = list(counts),
    poisson = list(counts, model = lpcm),
    line = list(counts, d = 1),
    space = list(counts, d = 3),
    effects = list(counts, effects = both),
    covariates = list(counts, covariates = ~ dyadic + sender(score) + offset(receiver(score))),
    binary = list(counts, family = "binary"),
    binary_poisson = list(counts, family = "binary", model = lpcm, effects = "receiver"),
    undirected = list(undirected, model = lpcm),
    mutual = list(undirected),
    undirected_terms = list(
      undirected,
      model = lpcm, effects = both, family = "binary", covariates = ~ absdiff(score) + sender(score)
    ),
    everything = list(
      counts,
      effects = both, family = "binary", covariates = ~ same(score > 0) + dyadic
    )
  )
}

# The core's bound and gradient as a function of its flat parameter vector.
flat_elbo <- function(fit, ..., dyad_tol = 1e-13) {
  problem <- replace(core_problem(fit), c("dyad_tol", ...names()), list(dyad_tol, ...))
  parameters <- current(fit)$parameters
  pieces <- list(
    position = t(parameters$U), log_variance = log(parameters$sigma2),
    log_overt_precision = log(parameters$a / parameters$b),
    log_overt_shape = if (is_marginal(fit)) log(parameters$a),
    factor_mean = parameters$factor_mean, factor_log_variance = log(parameters$factor_var),
    law_logs = parameters$law_logs, link_logs = parameters$link_logs
  )
  layout <- core_layout(problem)
  evaluate <- function(point) {
    moved <- lapply(layout, function(places) point[places])
    parameters$U <- t(matrix(moved$position, fit$d))
    parameters$sigma2 <- exp(moved$log_variance)
    if (is_marginal(fit)) parameters$a <- exp(moved$log_overt_shape)
    parameters$b <- parameters$a / exp(moved$log_overt_precision)
    parameters$factor_mean <- moved$factor_mean
    parameters$factor_var <- exp(moved$factor_log_variance)
    parameters$law_logs <- moved$law_logs
    parameters$link_logs <- moved$link_logs
    core_elbo(problem, fitted_prior(fit), parameters)
  }
  list(point = unlist(pieces[names(layout)], use.names = FALSE), evaluate = evaluate)
}

finite_differences <- function(evaluate, point, step = 1e-5) {
  vapply(seq_along(point), function(at) {
    shift <- replace(numeric(length(point)), at, step)
    (evaluate(point + shift)$value - evaluate(point - shift)$value) / (2 * step)
  }, 0)
}

expect_readable <- function(fit) {
  size <- length(fit$data$nodes)
  numbers <- c(
    unlist(variational_parameters(fit)), overt_dispersion(fit), unlist(
      overt_positions(fit)[-(1:2)]
    ),
    elbo(fit), elbo(fit, FALSE), picl(fit), elbo_trace(fit)$elbo, unlist(model_grid(fit)), coef(fit)
  )
  testthat::expect_true(all(is.finite(numbers)))
  testthat::expect_true(fit$converged)
  testthat::expect_equal(unname(rowSums(cluster_probabilities(fit))), rep(1, size))
  testthat::expect_identical(nrow(augment(fit)), size)
  testthat::expect_identical(nrow(glance(fit)), 1L)
  testthat::expect_equal(igraph::vcount(igraph::as.igraph(fit)), size)
  # A symmetric network has a ridge of optima, and the intervals rightly warn of it.
  summary <- suppressWarnings(summary(fit), classes = "mlpcm_warning_uncertainty")
  printed <- utils::capture.output(print(fit), print(summary))
  testthat::expect_false(any(grepl("NaN", printed)))
}
