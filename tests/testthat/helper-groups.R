# Simulated networks with and without groups.

# Counts from one normal cloud of positions, with these standard deviations along its axes.
cloud_counts <- function(size, spreads = c(1, 1), intercept = 0, effects = 0) {
  positions <- matrix(rnorm(size * length(spreads), sd = rep(spreads, each = size)), size)
  activity <- rnorm(size, sd = effects)
  logs <- intercept + outer(activity, activity, `+`) - unname(as.matrix(dist(positions)))^2
  matrix(rpois(size^2, exp(logs)), size) * (1 - diag(size))
}

# Four groups of unequal sizes with uneven degrees: clouds on a map, or else plain blocks.
sparse_groups <- function(size, degree, has_map, seed) {
  withr::local_seed(seed)
  groups <- sample(4, size, TRUE, prob = 6:3)
  activity <- exp(rnorm(size, sd = 0.8))
  closeness <- if (has_map) {
    positions <- 1.3 * cbind(cospi(groups / 2), sinpi(groups / 2)) + rnorm(2 * size, sd = 0.45)
    exp(-as.matrix(dist(positions))^2) + 0.003
  } else {
    ifelse(outer(groups, groups, `==`), 1, 0.06)
  }
  rates <- unname(outer(activity, activity) * closeness)
  ties <- rpois(size^2, rates * degree * size / sum(rates)) > 0 & upper.tri(rates)
  list(network = igraph::graph_from_adjacency_matrix(0 + ties, "max"), groups = groups)
}

# Each cluster stands for the group that most of its nodes are in.
sure_and_right <- function(fit, groups) {
  nodes <- augment(fit)
  right <- sum(apply(table(nodes$cluster, groups), 1, max))
  c(sure = mean(nodes$probability), right = right / length(groups))
}

# Two large groups that each have three small ones.
nested_groups <- function(seed = 1) {
  withr::local_seed(seed)
  fine <- rep(1:6, each = 15)
  coarse <- (fine + 2) %/% 3
  chances <- 0.01 + 0.1 * outer(coarse, coarse, `==`) + 0.6 * outer(fine, fine, `==`)
  ties <- matrix(rbinom(90^2, 1, chances), 90) * upper.tri(chances)
  list(network = igraph::graph_from_adjacency_matrix(ties, "max"), fine = fine, coarse = coarse)
}
