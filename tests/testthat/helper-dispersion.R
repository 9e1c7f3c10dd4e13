# Four clusters of 30 at the corners of a square, and two nodes that send from the first. "broker"
# is seen by the second and the third as one of their own, and "noisy" has the dispersion 3.
broker_network <- function(seed) {
  withr::local_seed(seed)
  centres <- 1.4 * rbind(c(1, 1), c(1, -1), c(-1, 1), c(-1, -1))
  groups <- c(1, 1, rep(1:4, each = 30))
  size <- length(groups)
  covert <- centres[groups, ] + stats::rnorm(2 * size, sd = 0.45)
  counts <- vapply(seq_len(size), function(node) {
    seen <- covert[rep(node, size), ]
    if (node == 1) seen[groups %in% 2:3, ] <- centres[groups[groups %in% 2:3], ]
    seen <- seen + stats::rnorm(2 * size, sd = sqrt(if (node == 2) 3 else 0.1))
    stats::rpois(size, exp(1 + 1.5 * (node == 2) - rowSums((covert - seen)^2)))
  }, numeric(size))
  names <- c("broker", "noisy", paste0(letters[groups], seq_len(size))[-(1:2)])
  `dimnames<-`(`diag<-`(counts, 0), list(names, names))
}

# How far the broker is from the two clusters as they see it, over how far its covert position is.
broker_views <- function(fit) {
  positions <- latent_positions(fit)
  views <- overt_positions(fit, receivers = c("broker", "noisy"), by = "cluster")
  nearer <- vapply(c("b", "c"), function(letter) {
    members <- grep(paste0("^", letter, "[0-9]"), rownames(positions), value = TRUE)
    cluster <- as.integer(names(which.max(table(cluster_labels(fit)[members]))))
    row <- views$receiver == "broker" & views$cluster == cluster
    seen <- unlist(views[row, colnames(positions)])
    centre <- colMeans(positions[members, , drop = FALSE])
    sqrt(sum((seen - centre)^2) / sum((positions["broker", ] - centre)^2))
  }, 0)
  between <- views$between[match(c("broker", "noisy"), views$receiver)]
  c(
    distance = mean(nearer), both_nearer = all(nearer < 1), broker_between = between[1],
    noisy_between = between[2]
  )
}

# A fit under the learnt prior whose nodes all stand out, for the tests of how such nodes are shown.
all_dispersed <- function(fitter, ...) {
  fit <- fitter(..., prior = mlpcm_prior(dispersion = "learn"))
  fit$groups$chances[] <- 0.9
  fit
}
