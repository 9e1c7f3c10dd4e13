# Time and peak memory of large fits, each in a process of its own.
# Rscript bench/large.R [pattern of the cases to run]

source("bench/common.R")

timed_fit <- function(network, ...) {
  force(network)
  time <- system.time(fit <- mlpcm(network, ..., seed = 1))[["elapsed"]]
  cat(sprintf(
    "%d nodes: %.1f s, peak %.0f MB, K = %d, converged %s, ELBO %.1f\n",
    length(fit$data$nodes), time, peak_megabytes(), fit$K, fit$converged, elbo(fit)
  ))
  invisible(fit)
}

timed_ring <- function(size, ..., from_truth = FALSE) {
  truth <- ring_of_clusters(size)
  fit <- timed_fit(truth$network, ..., init = if (from_truth) truth$positions)
  cat(sprintf(
    "  ARI %.4f, %.3f s a pass\n",
    assess_recovery(fit, truth["clusters"])$ari, time_pass(fit, threads = 2, floor = FALSE)
  ))
}

real <- c("enron", "drosophila_left", "usairports", "collegemsg", "digg")
real <- lapply(stats::setNames(nm = real), function(name) bquote(timed_fit(real_network(.(name)))))
cases <- c(real, list(
  ring_1e4 = quote(timed_ring(1e4)),
  ring_1e5 = quote(timed_ring(1e5)),
  ring_1e5_fast = quote(timed_ring(1e5, control = mlpcm_control(method = "fast"))),
  ring_1e4_negbin = quote(timed_ring(1e4, family = "negbin", background = TRUE)),
  ring_1e5_negbin = quote(timed_ring(1e5, family = "negbin", background = TRUE)),
  ring_1e5_from_truth = quote(timed_ring(1e5, K = 10, from_truth = TRUE)),
  ring_1e6 = quote(timed_ring(1e6, K = 10, control = mlpcm_control(starts = 1)))
))
for (name in grep(c(commandArgs(TRUE), "")[1], names(cases), value = TRUE)) {
  cat(name, ": ", sep = "")
  callr::r(function(case, timed_fit, timed_ring) {
    source("bench/common.R")
    list2env(list(timed_fit = timed_fit, timed_ring = timed_ring), globalenv())
    eval(case, globalenv())
    NULL
  }, list(cases[[name]], timed_fit, timed_ring), show = TRUE)
}
