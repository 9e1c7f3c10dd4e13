# The total of predict() against the data, and the totals of simulate() against predict(), on the
# real networks of up to 2,000 nodes. Usage: Rscript bench/totals.R [pattern of the networks to run]

source("bench/uncertainty-common.R")

one_cluster <- function(model, network, ...) {
  control <- one_thread(starts = 1)
  suppressWarnings(suppressMessages(model(network, K = 1, ..., seed = 1, control = control)))
}

predicted_share <- function(fit, network) {
  sum(predict(fit)) / sum(igraph::as_adjacency_matrix(network, attr = "weight"))
}

# How many of its standard errors the mean simulated total lies from the predicted one.
simulation_error <- function(fit) {
  totals <- vapply(simulate(fit, 100, seed = 1), function(drawn) sum(igraph::E(drawn)$weight), 0)
  (mean(totals) - sum(predict(fit))) / stats::sd(totals) * 10
}

for (name in grep(c(commandArgs(TRUE), "")[1], REAL_NETWORKS, value = TRUE)) {
  network <- real_network(name)
  families <- if (all(igraph::E(network)$weight == 1)) "binary" else c("poisson", "negbin")
  fits <- lapply(families, function(family) {
    one_cluster(mlpcm, network, effects = c("sender", "receiver"), family = family)
  })
  best <- fits[[which.max(vapply(fits, elbo, 0))]]
  cat(sprintf(
    "%-16s PoisLPCM %.3f; MLPCM with effects, %-7s %.3f; simulate() off by %.1f se\n",
    name, predicted_share(one_cluster(lpcm, network), network), best$family,
    predicted_share(best, network), simulation_error(best)
  ))
}
