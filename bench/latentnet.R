# The positions of lpcm() beside latentnet's, which fits the same model by MCMC.

source("bench/common.R")
suppressMessages(library(latentnet))

centres <- 1.2 * cbind(cos(2 * pi * (1:3) / 3), sin(2 * pi * (1:3) / 3))
truth <- simulate_lpcm(50, centres, tau = 5, beta = 1.5, seed = 1)
counts <- as.matrix(igraph::as_adjacency_matrix(truth$network, attr = "weight"))
y <- network::network(counts, matrix.type = "adjacency", ignore.eval = FALSE, names.eval = "weight")
theirs <- ergmm(y ~ euclidean2(d = 2, G = 3), response = "weight", family = "Poisson", seed = 1)
ours <- lpcm(truth$network, K = 3, seed = 1)

target <- scale(theirs$mkl$Z, scale = FALSE)
aligned <- align_positions(unname(latent_positions(ours)), unname(target))
intercept <- theirs$sample$beta[, 1]
cat(sprintf(
  "Procrustes correlation %.4f. Intercept %.3f; latentnet's %.3f, with Geweke's z = %.1f.\n",
  sum(aligned * target) / sqrt(sum(aligned^2) * sum(target^2)), coef(ours), mean(intercept),
  coda::geweke.diag(coda::mcmc(intercept))$z
))
