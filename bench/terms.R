# Recovery of coefficients, node effects and dispersion on simulated networks of 200 nodes.
# Rscript bench/terms.R [seeds]

source("bench/common.R")
seeds <- seq_len(as.integer(c(commandArgs(TRUE), 20)[1]))
size <- 200
centres <- 1.25 * rbind(c(1, 1), c(1, -1), c(-1, -1), c(-1, 1))
both <- c("sender", "receiver")
fit_to <- function(truth, ..., model = mlpcm) {
  suppressMessages(model(truth$network, K = 4, ..., seed = 1, control = mlpcm_control(starts = 2)))
}
centred <- function(x) x - mean(x)

recover_terms <- function(seed, model, directed = TRUE, family = "poisson") {
  set.seed(seed)
  nodes <- data.frame(team = sample(3, size, replace = TRUE), age = runif(size, 20, 60))
  formula <- ~ same(team) + absdiff(age)
  arguments <- list(
    size, centres,
    tau = 4, beta = 1, nodes = nodes, covariates = formula, coefficients = c(0.5, -0.02),
    sender_effects = centred(rnorm(size, sd = 0.6)), family = family,
    receiver_effects = if (directed) centred(rnorm(size, sd = 0.6)),
    size = if (family == "negbin") 2
  )
  truth <- if (model == "mlpcm") {
    do.call(simulate_mlpcm, c(arguments, gamma = 10))
  } else {
    do.call(simulate_lpcm, c(arguments, directed = directed))
  }
  fit <- fit_to(truth, effects = both, covariates = formula, family = family, model = get(model))
  effects <- augment(fit)[endsWith(names(augment(fit)), "_effect")]
  true_effects <- cbind(truth$sender_effects, truth$receiver_effects)
  c(coef(fit), size = glance(fit)$size, correlation = min(diag(cor(effects, true_effects))))
}

cat("True values: 1, 0.5, -0.02, 2. Mean (sd) over the seeds, and the effects' correlation:\n")
settings <- list(
  MLPCM = list(model = "mlpcm"), PoisLPCM = list(model = "lpcm"),
  undirected = list(model = "lpcm", directed = FALSE),
  "negbin MLPCM" = list(model = "mlpcm", family = "negbin"),
  "negbin PoisLPCM" = list(model = "lpcm", family = "negbin"),
  "binary MLPCM" = list(model = "mlpcm", family = "binary"),
  "binary, undirected" = list(model = "lpcm", directed = FALSE, family = "binary")
)
print(noquote(t(vapply(settings, function(setting) {
  results <- do.call(sapply, c(list(seeds, recover_terms), setting))
  summaries <- sprintf("%.4f (%.4f)", rowMeans(results), apply(results, 1, sd))
  stats::setNames(c(summaries, sprintf("%.3f", min(results[5, ]))), c(rownames(results), "least"))
}, character(6)))))

cat("\nStrong receiver effects (sd 1). Dispersion is 0.1, or 1 for a fifth of the nodes:\n")
dispersion <- sapply(seeds, function(seed) {
  set.seed(seed)
  effects <- rnorm(size)
  dispersed <- seq_len(size) %% 5 == 0
  equal <- simulate_mlpcm(size, centres, 4, 10, 1, receiver_effects = effects)
  mixed <- simulate_mlpcm(size, centres, 4, ifelse(dispersed, 1, 10), 1, receiver_effects = effects)
  found <- rank(-overt_dispersion(fit_to(mixed, effects = "receiver"))) <= sum(dispersed)
  c(
    "equal: largest, with effects" = max(overt_dispersion(fit_to(equal, effects = "receiver"))),
    "equal: largest, without" = max(overt_dispersion(fit_to(equal))),
    "mixed: share of the dispersed found" = mean(found[dispersed])
  )
})
print(cbind(mean = rowMeans(dispersion), t(apply(dispersion, 1, range))), digits = 2)
