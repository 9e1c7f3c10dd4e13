# Effective samples per CPU second beside latentnet, on the PoisLPCM with SS1Sce2. Each time covers
# the start and the warm-up, and ours the diagnostics too. Usage: Rscript bench/sampler-speed.R

source("bench/uncertainty-common.R")

counts <- paper_network("SS1Sce2")
set.seed(1)
pairs <- t(replicate(200, sample(100, 2)))

# `positions` is draw by node by axis. Distances do not depend on how either package aligns draws.
report <- function(name, seconds, intercept, positions) {
  effective <- function(x) suppressWarnings(posterior::ess_bulk(x))
  distances <- apply(pairs, 1, function(pair) {
    effective(sqrt(rowSums((positions[, pair[1], ] - positions[, pair[2], ])^2)))
  })
  sizes <- c(intercept = effective(intercept), median = median(distances), least = min(distances))
  cat(sprintf(
    "%s: %.1f s, intercept %.3f; effective sizes %.0f (intercept), %.0f and %.0f (%s)\n",
    name, seconds, mean(intercept), sizes[1], sizes[2], sizes[3], "median and least distance"
  ))
  sizes / seconds
}

seconds <- cpu_seconds({
  fit <- lpcm(counts, K = 4, seed = 1, control = one_thread())
  draws <- suppressWarnings(sample_posterior(fit, chains = 1, seed = 1))$draws[, 1, ]
})
positions <- aperm(array(draws[, 1:200], c(nrow(draws), 2, 100)), c(1, 3, 2))
ours <- report("mlpcm", seconds, draws[, "(Intercept)"], positions)

suppressMessages(library(latentnet))
y <- network::network(counts, ignore.eval = FALSE, names.eval = "count")
seconds <- cpu_seconds(peer <- ergmm(
  y ~ euclidean2(d = 2, G = 4),
  response = "count", family = "Poisson", tofit = "mcmc", seed = 1
))
theirs <- report("latentnet", seconds, peer$sample$beta[, 1], peer$sample$Z)
cat("Ratio of effective samples a second:\n")
print(round(ours / theirs, 1))
