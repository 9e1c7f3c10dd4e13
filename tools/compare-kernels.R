# Compares two outputs of tools/kernels.cpp, and fails unless they agree to rounding.

outputs <- lapply(commandArgs(TRUE), utils::read.table, col.names = c("kernel", "precision", "x"))
stopifnot("The lists of results differ" = identical(outputs[[1]][1:2], outputs[[2]][1:2]))
results <- outputs[[1]]
results$error <- abs(outputs[[2]]$x - results$x) / pmax(abs(results$x), 1)
worst <- stats::aggregate(error ~ kernel + precision, results, max, na.action = stats::na.pass)
worst$limit <- c(double = 1e-10, single = 1e-4)[worst$precision]
# aarch64 fuses products with sums, and the paper's sums magnify the difference.
worst$limit[worst$kernel %in% c("sum_terms", "sum_corrections", "sum_points")] <- 1e-7
print(worst, digits = 2, row.names = FALSE)
stopifnot("The kernels disagree" = worst$error <= worst$limit)
writeLines(sprintf("%d results agree.", nrow(results)))
