# How often the defaults find the true number of clusters in small simulated networks.
# Rscript bench/choose-k.R [networks] [first seed]

source("bench/common.R")

draw_truth <- function(seed) {
  set.seed(seed)
  size <- sample(24:70, 1)
  K <- sample(5, 1)
  angles <- 2 * pi * seq_len(K) / K
  radius <- if (K == 1) 0 else runif(1, 0.8, 1.8)
  gamma <- replace(rep(10, size), sample(size, round(0.15 * size)), 2)
  simulate_mlpcm(
    size, radius * cbind(cos(angles), sin(angles)),
    tau = runif(K, 4, 12), gamma = gamma, beta = runif(1, 0.5, 2),
    clusters = sample(rep_len(seq_len(K), size))
  )
}

arguments <- as.integer(commandArgs(TRUE))
seeds <- seq(c(arguments[-1], 1)[1], length.out = c(arguments, 200)[1])
results <- do.call(rbind, lapply(seeds, function(seed) {
  truth <- draw_truth(seed)
  fit <- suppressMessages(mlpcm(truth$network, seed = seed))
  data.frame(true = nrow(truth$mu), chosen = fit$K, ari = assess_recovery(fit, truth)$ari)
}))
print(table(results[c("true", "chosen")]))
cat(sprintf(
  "%d networks: right K in %.1f%%, mean ARI %.3f\n",
  length(seeds), 100 * mean(results$true == results$chosen), mean(results$ari)
))
