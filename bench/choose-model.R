# How often the marginal bound picks the true dimension, family and model, at N = 100.
# Usage: Rscript bench/choose-model.R [networks of each kind]

source("bench/uncertainty-common.R")

# Clusters that need all d dimensions. The plane is that of the paper's second study.
centres <- list(
  cbind(c(-3, -1, 1, 3)),
  rbind(c(1.5, 1.5), c(1.5, -1.5), c(-1.5, -1), c(-1.5, 1)),
  rbind(c(1, 1, 1), c(1, -1, -1), c(-1, 1, -1), c(-1, -1, 1)),
  rbind(1.8 * diag(4), -0.55)
)

# The overt precisions come from the prior that the fit is given. With `far_from_prior` they are
# those of the paper's second study, a fifth of them 1 and the rest 10, under the default prior.
draw <- function(truth, seed) {
  set.seed(seed)
  mu <- centres[[truth$d]]
  arguments <- list(
    100, mu, c(8, 6, 4, 2, 4)[seq_len(nrow(mu))],
    beta = 1.5, clusters = rep_len(seq_len(nrow(mu)), 100), family = truth$family
  )
  if (truth$model == "mlpcm") {
    arguments$gamma <- if (truth$far_from_prior) rep(c(1, 10), c(20, 80)) else rgamma(100, 3, 0.5)
  }
  if (truth$family == "negbin") arguments$size <- 2
  do.call(paste0("simulate_", truth$model), arguments)$network
}

# Whether the truth wins among the dimensions next to it, the two families of counts, and the two
# models. A difference of under three nats goes to the simpler.
is_right <- function(seed, truth) {
  network <- draw(truth, seed)
  prior <- if (truth$far_from_prior) mlpcm_prior() else mlpcm_prior(a = 3, b = 0.5)
  score <- function(model = truth$model, d = truth$d, family = truth$family) {
    fit <- get(model)(
      network, nrow(centres[[truth$d]]), d,
      family = family, prior = prior, seed = seed, control = one_thread(starts = 2)
    )
    elbo(fit) - 3 * (d + (family == "negbin") + (model == "mlpcm"))
  }
  score() > c(
    d = max(vapply(setdiff(truth$d + c(-1, 1), 0), function(d) score(d = d), 0)),
    family = score(family = setdiff(c("poisson", "negbin"), truth$family)),
    model = score(model = setdiff(c("mlpcm", "lpcm"), truth$model))
  )
}

truths <- utils::read.table(header = TRUE, text = "
  model d family  far_from_prior
  mlpcm 1 poisson FALSE
  mlpcm 2 poisson FALSE
  mlpcm 3 poisson FALSE
  mlpcm 4 poisson FALSE
  lpcm  2 poisson FALSE
  lpcm  2 negbin  FALSE
  mlpcm 2 poisson TRUE
")
seeds <- 100 + seq_len(replicates(10))
right <- vapply(split(truths, seq_len(nrow(truths))), function(truth) {
  rowSums(vapply(seeds, is_right, logical(3), truth))
}, numeric(3))
cat("Right choices, of", length(seeds), "networks:\n")
print(cbind(truths, right = t(right)), row.names = FALSE)
