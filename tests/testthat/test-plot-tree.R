test_that("the tree has each cluster of each level, below the one that it divides", {
  fit <- star_fit()
  fit$tree <- fit_tree(fit, NULL)
  plot <- plot(fit, "tree")
  expect_gt(max(plot$data$level), 2)
  for (level in cluster_levels(fit)$level[-1]) {
    labels <- unname(cluster_labels(fit, level = level))
    discs <- plot$data[plot$data$level == level, ]
    expect_identical(discs$size, tabulate(labels))
    expect_identical(discs$parent[labels], unname(cluster_labels(fit, level = level - 1)))
    expect_equal(anyDuplicated(discs$.x), 0)
  }
  expect_draws(plot)
  coarse <- plot(fit, "tree", level = 2)$data
  expect_identical(as.integer(coarse$.colour[coarse$level == 2]), coarse$cluster[coarse$level == 2])
})
