# The cost of one pass of the marginal bound, as the search takes it, on one thread.

source("bench/common.R")
core <- asNamespace("mlpcm")

rough_fit <- function(fitter, network, ...) {
  control <- mlpcm_control(starts = 1, max_iter = 15)
  suppressWarnings(suppressMessages(fitter(network, K = 1, ..., seed = 1, control = control)))
}

time_dense_pass <- function(fit) {
  problem <- core$search_problem(fit, core$search_effort(fit))
  problem[c("threads", "tiers")] <- list(1, 0)
  core$core_time_pass(problem, core$fitted_prior(fit), core$current(fit)$parameters, 3, TRUE)
}

# Four clusters as in the paper's study 1, so that no dyad is far enough to be left out.
compact <- function(beta) {
  centres <- 1.25 * rbind(c(1, 1), c(1, -1), c(-1, -1), c(-1, 1))
  simulate_mlpcm(2000, centres, c(8, 6, 4, 2), gamma = 10, beta = beta, seed = 1)$network
}
networks <- list(
  collegemsg = real_network("collegemsg"), sparse = compact(-2.3), dense = compact(1)
)
cat("A pass without sampling, over the floor for each of a dyad's four points:\n")
for (name in names(networks)) {
  fits <- list(
    lpcm = rough_fit(lpcm, networks[[name]]),
    "lpcm, negbin" = rough_fit(lpcm, networks[[name]], family = "negbin"),
    mlpcm = rough_fit(mlpcm, networks[[name]])
  )
  times <- vapply(fits, time_dense_pass, numeric(3))
  ratios <- sprintf("%s %.2f", names(fits), times["pass", ] / (4 * times["floor", ]))
  cat(sprintf("  %s: %s\n", name, toString(ratios)))
}

# About five edges from each node, in a map of `d` clusters. Timed at the true positions.
time_grown_pass <- function(size, d, covariates) {
  set.seed(1)
  nodes <- data.frame(name = seq_len(size), kind = sample(4, size, TRUE))
  truth <- simulate_lpcm(
    size, 2.5 * diag(d), 4, log(5 * d / size * 2^(d / 2)),
    nodes = nodes, covariates = covariates, coefficients = if (!is.null(covariates)) 1
  )
  request <- core$new_request(
    "lpcm", truth$network, 1, d, mlpcm_prior(), "evidence", NULL, covariates, "poisson", FALSE,
    c("shared", "drift"), 1, mlpcm_control(threads = 1, approximate = TRUE), NULL
  )
  problem <- core$search_problem(request, core$search_effort(request))
  prior <- core$core_prior(request, core$cluster_prior(request, 1L, NULL))
  task <- list(prior = prior, rule = core$STAND_STILL, seed = 1L, positions = truth$positions)
  start <- core$core_start(problem, list(task))[[1]]
  core$core_time_pass(problem, prior, start$parameters, 1, FALSE)[["pass"]]
}
cat("Seconds an approximate pass at 10,000, 100,000 and 300,000 nodes:\n")
models <- list(
  "d = 2" = list(2, NULL), "d = 2, same()" = list(2, ~ same(kind)), "d = 4" = list(4, NULL),
  "d = 8" = list(8, NULL)
)
for (name in names(models)) {
  times <- vapply(c(1e4, 1e5, 3e5), \(size) do.call(time_grown_pass, c(size, models[[name]])), 0)
  cat(sprintf("  %s: %s\n", name, toString(signif(times, 2))))
}
