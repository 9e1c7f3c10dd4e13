# The fast method beside the paper's, on the first network of simulation study 1.

source("bench/common.R")
counts <- paper_network("SS1Sce1")
at_four <- function(...) {
  mlpcm(counts, K = 4, prior = paper_prior(), seed = 1, control = mlpcm_control(...))
}
runs <- list(
  paper = list(repeats = 1, fit = function() at_four(method = "paper")),
  "one start" = list(repeats = 21, fit = function() at_four(starts = 1)),
  defaults = list(repeats = 11, fit = function() mlpcm(counts, seed = 1))
)
results <- do.call(rbind, lapply(runs, function(run) {
  data.frame(elbo = elbo(run$fit()), seconds = seconds(run$fit, run$repeats))
}))
results$times_faster <- results["paper", "seconds"] / results$seconds
print(results, digits = 6)
