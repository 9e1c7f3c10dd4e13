# How often cross-validation picks the true dimension and the true model, at N = 80.
# Usage: Rscript bench/choose-model.R [networks of each kind]

source("bench/uncertainty-common.R")

# Four clusters that need all d dimensions. The plane is that of the paper's second study.
centres <- list(
  cbind(c(-3, -1, 1, 3)),
  rbind(c(1.5, 1.5), c(1.5, -1.5), c(-1.5, -1), c(-1.5, 1)),
  rbind(c(1, 1, 1), c(1, -1, -1), c(-1, 1, -1), c(-1, -1, 1))
)

# As in that study, a fifth of the nodes have precision 1, and the others 10.
draw <- function(model, d, seed) {
  shared <- list(80, centres[[d]], c(8, 6, 4, 2), beta = 1, clusters = rep(1:4, 20), seed = seed)
  gamma <- if (model == "mlpcm") list(gamma = rep(c(1, 10), c(16, 64)))
  do.call(paste0("simulate_", model), c(shared, gamma))$network
}

# Whether the truth wins among the dimensions, and against the other model: as the fit that
# summary() has chosen, and by the highest `log_score` alone.
is_right <- function(seed, model, d, dimensions) {
  fit <- get(model)(draw(model, d, seed), 4, d, seed = seed, control = one_thread(starts = 2))
  rivals <- lapply(stats::setNames(nm = setdiff(dimensions, d)), function(d) update(fit, d = d))
  rivals$other <- update(fit, model = setdiff(c("mlpcm", "lpcm"), model))
  scores <- do.call(cross_validate, c(list(quote(fit)), rivals, seed = seed))
  wins <- function(models) {
    table <- summary(scores[scores$model %in% c("fit", models), ])
    c(table$model[table$chosen], setdiff(table$model, "baseline")[1]) == "fit"
  }
  c(wins(dimensions), wins("other"))
}

study <- function(model, d, dimensions) {
  seeds <- 100 + seq_len(replicates(20))
  right <- rowSums(vapply(seeds, is_right, logical(4), model, d, dimensions))
  cat(
    sprintf("%s, d = %d, of %d networks:", model, d, length(seeds)),
    if (length(dimensions) > 1) sprintf("true d in %d (by log_score %d),", right[1], right[2]),
    sprintf("true model in %d (by log_score %d)\n", right[3], right[4])
  )
}

for (d in 1:3) study("mlpcm", d, 1:3)
study("lpcm", 2, 2)
