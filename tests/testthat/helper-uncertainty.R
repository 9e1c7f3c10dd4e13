# Small fits with every kind of term, and the model written out again in plain R.

two_groups <- function(n = 30, seed = 1, beta = 1.5) {
  simulate_mlpcm(n, rbind(c(-1, 0), c(1, 0)), tau = 4, gamma = 10, beta = beta, seed = seed)
}

two_group_fit <- function(n = 30, ..., fitter = mlpcm, control = one_start(), beta = 1.5) {
  network <- two_groups(n, beta = beta)$network
  suppressMessages(fitter(network, K = 2, seed = 1, control = control, ...))
}

# Both models, with effects, covariates, an offset, the binary family, no direction and NA dyads.
varied_fits <- local({
  fits <- NULL
  function() {
    if (is.null(fits)) fits <<- suppressMessages(make_varied_fits(10))
    fits
  }
})

make_varied_fits <- function(n) {
  counts <- count_matrix(two_groups(n, beta = 2)$network)
  counts[cbind(c(1, 2, 3), c(2, 1, 7))] <- NA
  nodes <- data.frame(name = rownames(counts), age = 20 + 10 * sin(1:n), team = 1:n %% 3)
  network <- count_network(counts, nodes = nodes)
  pairs <- as_pairs(network)
  both <- c("sender", "receiver")
  terms <- ~ same(team) + sender(age) + offset(receiver(age / 50))
  fit <- function(fitter, x, ...) {
    fitter(x, K = 2, seed = 1, control = one_start(tol = 1e-10), ...)
  }
  list(
    plain = fit(mlpcm, network),
    terms = fit(mlpcm, network, effects = both, covariates = terms),
    binary = fit(mlpcm, network, family = "binary", effects = "receiver", d = 3),
    mutual = fit(mlpcm, pairs, d = 1),
    lpcm = fit(lpcm, network, effects = "sender", covariates = terms),
    pairs = fit(lpcm, pairs, effects = both, covariates = ~ absdiff(age)),
    binary_pairs = fit(lpcm, pairs, family = "binary")
  )
}

awkward_fits <- local({
  fits <- NULL
  function() {
    if (is.null(fits)) fits <<- suppressWarnings(suppressMessages(make_awkward_fits()))
    fits
  }
})

make_awkward_fits <- function() {
  counts <- count_matrix(two_groups(8)$network)
  with_first <- function(value) replace(counts, xor(row(counts) == 1, col(counts) == 1), value)
  fit <- function(x, fitter = mlpcm, K = 1, ...) fitter(x, K, seed = 1, control = one_start(), ...)
  both <- c("sender", "receiver")
  list(
    one_edge = fit(replace(matrix(0, 3, 3), 2, 1), effects = both),
    two_nodes = fit(matrix(c(0, 2, 3, 0), 2), d = 1),
    isolate = fit(with_first(0), effects = both),
    unseen_node = fit(with_first(NA), lpcm, effects = both),
    empty_clusters = fit(counts, K = 6),
    complete = fit(1 - diag(5), family = "binary"),
    millions = fit(counts * 1e6),
    millions_lpcm = fit(counts * 1e6, lpcm, d = 3),
    vague = fit(counts, prior = mlpcm_prior(a = 0.01, b = 0.01))
  )
}

# The N x N log rates at distance 0, from coefficients on the user's scale and a list of effects.
reference_log_rates <- function(fit, coefficients, effects) {
  size <- length(fit$data$nodes)
  dyads <- list(from = rep(1:size, size), to = rep(1:size, each = size))
  total <- coefficients[[1]]
  for (term in fit$terms$covariates) {
    total <- total + covariate_at(term, dyads) * if (term$offset) 1 else coefficients[[term$name]]
  }
  for (role in names(effects)) {
    if (role != "receiver") total <- total + effects[[role]][dyads$from]
    if (role != "sender") total <- total + effects[[role]][dyads$to]
  }
  matrix(total, size, size)
}

quiet_sample <- function(...) {
  testthat::skip_if_not_installed("posterior")
  suppressWarnings(sample_posterior(...), classes = "mlpcm_warning_sampler")
}

# A fit of more nodes than anything quadratic takes, which has taken no step from its start.
oversized_fit <- local({
  fit <- NULL
  function() {
    if (is.null(fit)) {
      size <- DENSE_LIMIT + 1
      ring <- data.frame(from = 1:size, to = c(2:size, 1), weight = 2)
      angles <- 2 * pi * (1:size) / size
      fit <<- suppressWarnings(lpcm(
        ring,
        K = 1, init = 30 * cbind(cos(angles), sin(angles)), seed = 1,
        control = one_start(max_iter = 0)
      ))
    }
    fit
  }
})

# Runs `code` with two workers, which must be able to load the package.
with_two_workers <- function(code) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("future")
  testthat::skip_if_not(file.exists(system.file("Meta", package = "mlpcm")), "not installed")
  before <- future::plan("multisession", workers = 2)
  on.exit(future::plan(before))
  code
}

# igraph 2.1 renamed the function, and warns at the old name.
as_pairs <- function(network) {
  name <- if (utils::packageVersion("igraph") >= "2.1.0") "as_undirected" else "as.undirected"
  undirect <- getExportedValue("igraph", name)
  undirect(network, mode = "collapse", edge.attr.comb = list(weight = "first"))
}
