# The three methods, on the first network of simulation study 1.

source("bench/common.R")
counts <- paper_network("SS1Sce1")
at_four <- function(...) {
  mlpcm(counts, K = 4, prior = paper_prior(), seed = 1, control = mlpcm_control(...))
}
fast <- mlpcm_control(method = "fast")
runs <- list(
  paper = list(repeats = 1, fit = function() at_four(method = "paper")),
  "fast, one start" = list(repeats = 21, fit = function() at_four(method = "fast", starts = 1)),
  "fast, K chosen" = list(repeats = 21, fit = function() mlpcm(counts, seed = 1, control = fast)),
  defaults = list(repeats = 21, fit = function() mlpcm(counts, seed = 1))
)
results <- do.call(rbind, lapply(runs, function(run) {
  data.frame(elbo = elbo(run$fit()), seconds = seconds(run$fit, run$repeats))
}))
results$times_faster_than_paper <- results["paper", "seconds"] / results$seconds
results$times_fast <- results$seconds / results["fast, K chosen", "seconds"]
print(results, digits = 6)
