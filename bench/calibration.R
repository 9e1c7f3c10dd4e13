# Simulation-based calibration of the sampler. Usage: Rscript bench/calibration.R [networks]

source("bench/uncertainty-common.R")
helpers <- new.env(parent = asNamespace("mlpcm"))
sys.source("tests/testthat/helper-calibration.R", helpers)

for (case in list(list(model = "mlpcm", d = 2), list(model = "lpcm", d = 3))) {
  ranks <- vapply(
    seq_len(replicates(400)), helpers$calibration_ranks, numeric(7),
    model = case$model, n = 7, d = case$d, kept = 39, thin = 5
  )
  cat(sprintf("%s, d = %d, %d networks. ", case$model, case$d, ncol(ranks)))
  cat("P-values of uniform ranks:\n")
  print(round(helpers$uniformity(ranks, kept = 39, bins = 10), 3))
}
