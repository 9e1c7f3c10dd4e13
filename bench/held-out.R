# Held-out log scores on real networks, with both effects. Usage: Rscript bench/held-out.R

source("bench/uncertainty-common.R")

for (name in c("arms", "ukfaculty", "eies", "drosophila_left")) {
  network <- if (name == "arms") arms_network() else real_network(name)
  fit <- mlpcm(network, effects = c("sender", "receiver"), seed = 1, control = one_thread())
  scores <- cross_validate(fit, seed = 1)
  gain <- scores$log_score - scores$baseline_log_score
  cat(sprintf(
    "%s, K = %d: %.3f, baseline %.3f, gain %.3f (se %.3f); not widened %.3f; AUC %.3f and %.3f\n",
    name, fit$K, mean(scores$log_score), mean(scores$baseline_log_score), mean(gain),
    stats::sd(gain) / sqrt(length(gain)), mean(scores$plain_log_score),
    mean(scores$auc), mean(scores$baseline_auc)
  ))
}
