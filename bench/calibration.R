# Simulation-based calibration of the sampler. Usage: Rscript bench/calibration.R [networks]

source("bench/uncertainty-common.R")
helpers <- new.env(parent = asNamespace("mlpcm"))
sys.source("tests/testthat/helper-calibration.R", helpers)

# Ranks are uniform only among independent draws, and the MLPCM needs more thinning for that.
cases <- list(
  list(model = "mlpcm", d = 2, kept = 19, thin = 20),
  list(model = "lpcm", d = 3, kept = 39, thin = 5)
)
for (case in cases) {
  ranks <- vapply(
    seq_len(replicates(400)), helpers$calibration_ranks, numeric(7),
    model = case$model, n = 7, d = case$d, kept = case$kept, thin = case$thin
  )
  cat(sprintf("%s, d = %d, %d networks. ", case$model, case$d, ncol(ranks)))
  cat("P-values of uniform ranks:\n")
  print(round(helpers$uniformity(ranks, case$kept, bins = 10), 3))
}
