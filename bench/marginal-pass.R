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
