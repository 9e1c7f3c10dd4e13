# What the benchmarks share. They run from the package's root, on the installed package, with
# MLPCM_SHARED naming the folder of reference networks.

suppressMessages(library(mlpcm))
source("tests/testthat/helper-shared.R")
source("tests/testthat/helper-reference.R")

# The median wall time of `run()`, in seconds.
seconds <- function(run, repeats = 1) {
  stats::median(vapply(seq_len(repeats), function(again) {
    start <- Sys.time()
    run()
    as.double(Sys.time() - start, units = "secs")
  }, 0))
}
