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

# The mean log scores of the true model in each dimension, and of the other model in the true one.
scores <- function(seed, model, d, dimensions) {
  fit <- get(model)(draw(model, d, seed), 4, d, seed = seed, control = one_thread(starts = 2))
  rivals <- lapply(stats::setNames(nm = setdiff(dimensions, d)), function(d) update(fit, d = d))
  rivals$other <- update(fit, model = setdiff(c("mlpcm", "lpcm"), model))
  table <- summary(do.call(cross_validate, c(list(quote(fit)), rivals, seed = seed)))
  score <- stats::setNames(table$log_score, table$model)
  wrong <- as.character(setdiff(dimensions, d))
  c(d = all(score["fit"] > score[wrong]), model = unname(score["fit"] > score["other"]))
}

networks <- replicates(20)
for (d in 1:3) {
  right <- rowSums(vapply(seq_len(networks), scores, logical(2), "mlpcm", d, 1:3))
  cat(sprintf(
    "MLPCM, d = %d: true d in %d, true model in %d, of %d\n", d, right[1], right[2], networks
  ))
}
right <- rowSums(vapply(seq_len(networks), scores, logical(2), "lpcm", 2, 2))
cat(sprintf("PoisLPCM, d = 2: true model in %d of %d\n", right[2], networks))
