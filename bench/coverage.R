# How often 95% intervals hold the truth. Usage: Rscript bench/coverage.R [networks] [method]
# The method is "linear" or "sampler"; without it, both run.

source("bench/uncertainty-common.R")

covered <- function(object, truth) {
  share <- function(parm, values) {
    intervals <- confint(object, parm)
    mean(intervals$lower < values & values < intervals$upper)
  }
  intercept <- confint(object, 1)
  c(
    distance = share("distance", c(dist(truth$positions))),
    intercept = intercept[1] < truth$beta && truth$beta < intercept[2],
    dispersion = if (is.null(truth$gamma)) NA else share("dispersion", 1 / truth$gamma),
    size = if (is.null(truth$size)) NA else share("size", truth$size)
  )
}

study <- function(method, model, n, beta = 1, family = "poisson") {
  networks <- replicates(100)
  if (isFALSE(commandArgs(trailingOnly = TRUE)[2] == method)) {
    return(invisible())
  }
  shares <- vapply(seq_len(networks), function(seed) {
    truth <- first_study(n, model, seed, beta, family = family, size = if (family == "negbin") 2)
    object <- get(model)(
      truth$network,
      K = 4, family = family, seed = seed, control = one_thread(starts = 4)
    )
    if (method == "sampler") {
      object <- suppressWarnings(
        sample_posterior(object, chains = 1, iter = 500, warmup = 100, seed = seed)
      )
    }
    covered(object, truth)
  }, numeric(4))
  means <- rowMeans(shares)
  errors <- apply(shares, 1, stats::sd) / sqrt(networks)
  cat(
    sprintf("%s, %s, %s, N = %d, intercept %g:", method, model, family, n, beta),
    sprintf("%s %.1f%% (se %.1f)", names(errors), 100 * means, 100 * errors)[!is.na(means)], "\n"
  )
}

study("linear", "mlpcm", 100)
study("linear", "lpcm", 100)
study("linear", "mlpcm", 30)
study("linear", "mlpcm", 50, beta = 5)
study("linear", "mlpcm", 100, beta = -1)
study("linear", "mlpcm", 100, family = "negbin")
study("linear", "mlpcm", 100, family = "binary")
study("sampler", "mlpcm", 30)
