# The law of a count against Monte Carlo, and its total. Usage: Rscript bench/density.R

source("bench/uncertainty-common.R")
helpers <- new.env(parent = asNamespace("mlpcm"))
sys.source("tests/testthat/helper-law.R", helpers)

set.seed(1)
draws <- 5e5
cases <- expand.grid(d = 1:3, top = c(3, 100, 11000), gap = c(0.3, 1.5), dispersion = c(0.1, 1))
results <- do.call(mapply, c(cases, FUN = function(d, top, gap, dispersion) {
  counts <- 0:(1.2 * top + 50)
  density <- exp(helpers$dyad_chance(cbind(counts, log(top), gap^2, dispersion), d)[, 1])
  rates <- top * exp(-dispersion * stats::rchisq(draws, d, gap^2 / dispersion))
  z <- vapply(intersect(c(0, 1, 3, 10, 100, 1000, 10000), counts), function(count) {
    chances <- stats::dpois(count, rates)
    # Monte Carlo says nothing where a few draws carry the whole mean.
    is_telling <- isTRUE(sum(chances)^2 / sum(chances^2) > 100)
    if (is_telling) (density[count + 1] - mean(chances)) / stats::sd(chances) * sqrt(draws) else NA
  }, 0)
  c(
    total = abs(sum(density) - 1), compared = sum(!is.na(z)), squares = sum(z^2, na.rm = TRUE),
    largest = max(abs(z), na.rm = TRUE), at_10000 = !is.na(z[7])
  )
}))
cat(sprintf("%d laws sum to 1 within %.1e.\n", nrow(cases), max(results["total", ])))
cat(sprintf(
  "%d probabilities (%d at a count of 10,000) %s %.2f, at most %.2f.\n",
  sum(results["compared", ]), sum(results["at_10000", ]),
  "differ from Monte Carlo, in its standard errors, by a root mean square of",
  sqrt(sum(results["squares", ]) / sum(results["compared", ])), max(results["largest", ])
))
