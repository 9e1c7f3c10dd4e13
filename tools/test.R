# Runs the tests on the installed package: all of them, or the files that match an argument.
# With MLPCM_SHARED set, nothing may be skipped.

patterns <- commandArgs(TRUE)
topics <- gsub("^test-|[.]R$", "", list.files("tests/testthat", "^test-"))
unmatched <- Filter(function(pattern) !any(grepl(pattern, topics)), patterns)
if (length(unmatched) > 0) stop("No test file matches ", toString(unmatched))

Sys.setenv(NOT_CRAN = "true")
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = paste(patterns, collapse = "|"), package = "mlpcm", load_package = "installed",
  reporter = "summary", stop_on_failure = FALSE
))
must_run <- nzchar(Sys.getenv("MLPCM_SHARED"))
failed <- results$failed > 0 | results$error | results$warning > 0 | (must_run & results$skipped)
skipped <- results$skipped & !failed
if (any(failed)) writeLines(paste("Failed:", results$file[failed], results$test[failed]))
tally <- sprintf("%d passed, %d failed", sum(!failed & !skipped), sum(failed))
if (any(skipped)) tally <- sprintf("%s, %d skipped", tally, sum(skipped))
writeLines(tally)
quit(status = as.integer(any(failed) || nrow(results) == 0))
