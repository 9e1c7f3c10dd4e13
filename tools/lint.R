# Lints all R code, and runs R's code analysis on the installed package.

files <- list.files(
  c("R", "tests", "bench", "tools", "data-raw", "vignettes"), "[.](R|Rmd)$",
  recursive = TRUE, full.names = TRUE
)
# .lintr turns off the usage linter, which cannot see the helpers that scripts and tests share. For
# the package, the code analysis below does its job. .lintr also measures complexity, which is slow,
# only where there are enough branches to reach the limit.
lints <- unlist(lapply(setdiff(files, "R/RcppExports.R"), lintr::lint), recursive = FALSE)
for (lint in lints) print(lint)

library(mlpcm)
faults <- utils::capture.output(codetools::checkUsagePackage(
  "mlpcm",
  suppressLocalUnused = TRUE, suppressPartialMatchArgs = FALSE
))
writeLines(faults)
quit(status = as.integer(length(lints) + length(faults) > 0))
