test_that("the ties between clusters are those of the matrix, against its margins", {
  counts <- plot_counts()
  counts[1, 2] <- NA
  fit <- plot_fit(counts, K = 3)
  members <- diag(3)[cluster_labels(fit), ]
  counts[1, 2] <- 0
  blocks <- function(values) c(t(t(members) %*% values %*% members))
  ties <- cluster_ties(fit)
  expect_named(ties, c("from", "to", "ties", "weight", "expected", "ratio"))
  expect_equal(ties$ties, blocks(counts > 0))
  expect_equal(ties$weight, blocks(counts))
  expected <- blocks(outer(rowSums(counts > 0), colSums(counts > 0)) / sum(counts > 0))
  expect_equal(ties$expected, expected)
  expect_equal(ties$ratio, ifelse(expected > 0, ties$ties / expected, NA))
  expect_equal(cluster_ties(fit, level = 1)$ratio, 1)
})

test_that("an undirected network lists each pair once, and gives igraph's modularity", {
  graph <- igraph::make_graph("Zachary")
  fit <- plot_fit(graph, family = "binary", model = lpcm)
  ties <- cluster_ties(fit)
  expect_identical(paste(ties$from, ties$to), c("1 1", "1 2", "2 2"))
  expect_equal(colSums(ties[c("ties", "expected")]), c(ties = 78, expected = 78))
  expect_equal(
    with(ties, sum((ties - expected)[from == to])) / 78,
    igraph::modularity(graph, cluster_labels(fit))
  )
})

test_that("layers add up, each with the clusters of its time", {
  for (fit in structured_fits()[1:6]) {
    ties <- cluster_ties(fit)
    expect_equal(sum(ties$expected), sum(ties$ties))
    if (!is_layered(fit)) next
    layers <- lapply(layer_names(fit), function(layer) cluster_ties(fit, layer = layer)[3:5])
    expect_equal(Reduce(`+`, layers), ties[3:5])
  }
  fit <- structured_fits()$plain.drift
  members <- diag(2)[cluster_labels(fit, 2002), ]
  expect_equal(
    cluster_ties(fit, layer = 2002)$weight, c(t(t(members) %*% small_layers()[[2]] %*% members))
  )
})

test_that("hostile ties bind no cluster", {
  signed <- friendly <- with_amounts(plot_fit(), hostile = TRUE)
  friendly$data$edges <- subset(signed$data$edges, weight > 0)
  ties <- cluster_ties(signed)
  expect_identical(ties[1:6], cluster_ties(friendly))
  expect_equal(sum(ties$hostile), sum(signed$data$edges$weight < 0))
  expect_identical(group_table(signed), group_table(friendly))
})
