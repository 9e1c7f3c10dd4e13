# Does the arms network's fit hold up? Writes the tables of results that vignettes/trust.Rmd shows,
# since the network cannot ship. Usage: Rscript bench/arms-trust.R

source("bench/uncertainty-common.R")

store <- function(table, name) {
  numbers <- vapply(table, is.double, NA)
  table[numbers] <- lapply(table[numbers], signif, 3)
  print(table, row.names = FALSE)
  utils::write.csv(table, sprintf("inst/extdata/arms-%s.csv", name), row.names = FALSE)
}

network <- arms_network()
both <- c("sender", "receiver")
mixed <- mlpcm(network, K = 3, seed = 1, control = one_thread())
fits <- list(mixed = mixed, effects = update(mixed, effects = both))

scores <- cross_validate(
  mixed,
  effects = fits$effects, effects_one_cluster = update(fits$effects, K = 1),
  poisson = update(mixed, model = "lpcm"), poisson_effects = update(fits$effects, model = "lpcm"),
  automatic = suppressWarnings(auto_mlpcm(network, seed = 1, control = one_thread())),
  seed = 1
)
store(summary(scores)[c("model", "log_score", "difference_se", "auc")], "scores")

by_fit <- function(table_of) {
  do.call(rbind, lapply(names(fits), function(name) cbind(model = name, table_of(name))))
}
store(by_fit(function(name) {
  check_fit(fits[[name]], seed = 1)$statistics[c("statistic", "observed", "simulated", "verdict")]
}), "checks")

draws <- lapply(fits, function(fit) {
  suppressWarnings(sample_posterior(fit, chains = 2, iter = 600, warmup = 150, seed = 1))
})
store(by_fit(function(name) {
  fit <- fits[[name]]
  labels <- cluster_labels(fit)
  sampled <- draws[[name]]$cluster_probabilities[cbind(seq_along(labels), labels)]
  checks <- draws[[name]]$diagnostics
  agreement <- function(seed) {
    assess_recovery(update(fit, seed = seed), list(clusters = labels))$ari
  }
  data.frame(
    nodes = length(labels), chosen_k = update(fit, K = NULL)$K,
    sure_variational = sum(augment(fit)$probability > 0.9), sure_sampled = sum(sampled > 0.9),
    ari_other_seeds = mean(vapply(2:6, agreement, 0)),
    median_rhat = stats::median(checks$rhat), largest_rhat = max(checks$rhat),
    diverged = sum(draws[[name]]$transitions$diverged)
  )
}), "clusters")

top <- names(sort(overt_dispersion(mixed), decreasing = TRUE))[1:6]
store(by_fit(function(name) {
  linear <- confint(fits[[name]], "dispersion", nodes = top)
  sampled <- confint(draws[[name]], "dispersion", nodes = top)
  cbind(linear, sampled_lower = sampled$lower, sampled_upper = sampled$upper)
}), "dispersions")

for (name in names(fits)) {
  width <- function(object) with(confint(object, "distance"), upper - lower)
  ratio <- stats::median(width(fits[[name]]) / width(draws[[name]]))
  cat(sprintf("%s: linear response has %.2f of the sampler's width for distances\n", name, ratio))
}
