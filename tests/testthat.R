library(testthat)
library(mlpcm)

# CRAN allows little time, so it leaves out the files that fit many models or draw many plots.
slow <- c(
  "bound", "paper-elbo", "reference", "api-(auto|fit)", "model-(links|terms)", "search.*", "fit",
  "fit-(layers|levels)",
  "infer-(confint|cross-validate|moves|place-nodes|sample-posterior|simulate-fit)",
  "report-(knit|verdict)", "util-futures", "plot", "plot-(build|overt|pies|search|style|time)",
  "read-(bulk|graph-file|published|round-trip|sipri-file|values)", "api-read-network"
)
if (identical(Sys.getenv("NOT_CRAN"), "true")) {
  test_check("mlpcm")
} else {
  test_check("mlpcm", filter = sprintf("^(%s)$", paste(slow, collapse = "|")), invert = TRUE)
}
