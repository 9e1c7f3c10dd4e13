# How well auto_mlpcm() predicts a fifth of the dyads that it has not seen, beside the degree
# baseline and the resource-allocation index. Usage: Rscript bench/links.R [pattern of the networks]

source("bench/uncertainty-common.R")
core <- asNamespace("mlpcm")

# The sum of 1 / degree over the neighbours that two nodes share, whatever the directions.
resource_allocation <- function(data, held) {
  ties <- matrix(0, length(data$nodes), length(data$nodes))
  ties[as.matrix(data$edges[!is.na(data$edges$weight), c("from", "to")])] <- 1
  ties <- pmax(ties, t(ties))
  (ties %*% (ties / pmax(rowSums(ties), 1)))[cbind(held$from, held$to)]
}

rows <- lapply(grep(c(commandArgs(TRUE), "")[1], REAL_NETWORKS, value = TRUE), function(name) {
  whole <- core$network_data(real_network(name))
  held <- core$draw_folds(whole, 5, 1, NULL)[[1]]
  seen <- core$hide_dyads(whole, held)
  fit <- suppressMessages(auto_mlpcm(core$data_graph(seen), seed = 1, control = one_thread()))
  dyads <- data.frame(from = seen$nodes[held$from], to = seen$nodes[held$to], weight = held$weight)
  scores <- lapply(list(
    own = lapply(c(log_density = "log_density", probability = "probability"), function(type) {
      predict(fit, dyads, type)
    }),
    baseline = core$predict_baseline(seen, held, fit$family, 1),
    index = list(log_density = NA, probability = resource_allocation(seen, held))
  ), core$score_predictions, held = held)
  row <- round(unlist(scores)[-5], 4)
  writeLines(paste(c(name, paste(names(row), row)), collapse = "  "))
  row
})
scores <- as.data.frame(do.call(rbind, rows))
ahead <- sum(scores$own.log_score > scores$baseline.log_score)
cat(sprintf("Above the baseline on %d of %d. Mean AUC:\n", ahead, nrow(scores)))
print(round(colMeans(scores[endsWith(names(scores), "auc")]), 3))
