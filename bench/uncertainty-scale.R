# CPU seconds of summaries, predictions and intervals on large networks.
# Usage: Rscript bench/uncertainty-scale.R

source("bench/uncertainty-common.R")

# One wide cluster with a mean degree near 20, fitted from the truth.
large_fit <- function(n, ...) {
  truth <- simulate_mlpcm(n, rbind(c(0, 0)), tau = 80 / n, gamma = 10, beta = 0, seed = 1)
  control <- one_thread(starts = 1, ...)
  suppressWarnings(mlpcm(truth$network, 1, init = truth$positions, seed = 1, control = control))
}

fit <- large_fit(1e5, max_iter = 2)
dyads <- data.frame(from = 1:10000, to = 10001:20000, weight = 0)
cat(sprintf(
  "100,000 nodes, %d edges: summary() %.1f s, predict() for 10,000 dyads %.1f s\n",
  glance(fit)$edges, cpu_seconds(summary(fit)), cpu_seconds(predict(fit, dyads, "log_density"))
))

fit <- large_fit(2000)
cat(sprintf("2,000 nodes: confint() %.1f s\n", cpu_seconds(print(confint(fit)))))
