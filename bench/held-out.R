# Held-out log scores on real networks, with both effects and the family that has the higher bound.
# Usage: Rscript bench/held-out.R

source("bench/uncertainty-common.R")

for (name in c("arms", "ukfaculty", "eies", "drosophila_left", "baybikes")) {
  network <- if (name == "arms") arms_network() else real_network(name)
  fits <- lapply(c("poisson", "negbin"), function(family) {
    both <- c("sender", "receiver")
    mlpcm(network, effects = both, family = family, seed = 1, control = one_thread())
  })
  fit <- fits[[which.max(vapply(fits, elbo, 0))]]
  scores <- cross_validate(fit, seed = 1)
  gain <- scores$log_score - scores$baseline_log_score
  cat(sprintf(
    "%s, %s, K = %d: %.3f, baseline %.3f, gain %.3f (se %.3f); AUC %.3f and %.3f\n",
    name, fit$family, fit$K, mean(scores$log_score), mean(scores$baseline_log_score), mean(gain),
    stats::sd(gain) / sqrt(length(gain)), mean(scores$auc), mean(scores$baseline_auc)
  ))
}
