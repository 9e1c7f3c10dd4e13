# How often the marginal bound picks the true dimension, family and model, at N = 80.
# Usage: Rscript bench/choose-model.R [networks of each kind]

source("bench/uncertainty-common.R")

# Clusters that need all d dimensions. The plane is that of the paper's second study.
centres <- list(
  cbind(c(-3, -1, 1, 3)),
  rbind(c(1.5, 1.5), c(1.5, -1.5), c(-1.5, -1), c(-1.5, 1)),
  rbind(c(1, 1, 1), c(1, -1, -1), c(-1, 1, -1), c(-1, -1, 1)),
  rbind(1.8 * diag(4), -0.55)
)

# As in that study, a fifth of the nodes have precision 1, and the others 10.
draw <- function(truth, seed) {
  mu <- centres[[truth$d]]
  arguments <- list(
    80, mu, c(8, 6, 4, 2, 4)[seq_len(nrow(mu))],
    beta = 1, clusters = rep_len(seq_len(nrow(mu)), 80), family = truth$family, seed = seed
  )
  if (truth$model == "mlpcm") arguments$gamma <- rep(c(1, 10), c(16, 64))
  if (truth$family == "negbin") arguments$size <- 2
  do.call(paste0("simulate_", truth$model), arguments)$network
}

# Whether the truth has the highest bound among the dimensions next to it, the two families of
# counts, and the two models.
is_right <- function(seed, truth) {
  network <- draw(truth, seed)
  bound <- function(model = truth$model, d = truth$d, family = truth$family) {
    K <- nrow(centres[[truth$d]])
    elbo(get(model)(network, K, d, family = family, seed = seed, control = one_thread(starts = 2)))
  }
  bound() > c(
    d = max(vapply(setdiff(truth$d + c(-1, 1), 0), function(d) bound(d = d), 0)),
    family = bound(family = setdiff(c("poisson", "negbin"), truth$family)),
    model = bound(model = setdiff(c("mlpcm", "lpcm"), truth$model))
  )
}

truths <- data.frame(
  model = rep(c("mlpcm", "lpcm"), c(4, 2)), d = c(1:4, 2, 2),
  family = rep(c("poisson", "negbin"), c(5, 1))
)
seeds <- 100 + seq_len(replicates(20))
right <- vapply(split(truths, seq_len(nrow(truths))), function(truth) {
  rowSums(vapply(seeds, is_right, logical(3), truth))
}, numeric(3))
cat("Right choices, of", length(seeds), "networks:\n")
print(cbind(truths, right = t(right)), row.names = FALSE)
