cell_matrix <- function(plot, size) {
  width <- max(plot$data$right - plot$data$left)
  places <- cbind(plot$data$top - 0.5, plot$data$left - 0.5) / width + 1
  replace(matrix(0, size, size), places, plot$data$weight)
}

test_that("the cells are the counts, in order of cluster", {
  counts <- plot_counts()
  counts["b", "c"] <- NA
  fit <- plot_fit(counts)
  plot <- plot(fit, "adjacency")
  order <- axis_labels(plot, "y")
  expect_false(is.unsorted(cluster_labels(fit)[order]))
  expect_equal(cell_matrix(plot, 24), unname(counts[order, order]))
  expect_match(caption_of(plot), "not observed")
  rules <- given(plot, "GeomSegment")
  expect_setequal(rules$x, c(0, sum(cluster_labels(fit) == 1), 24) + 0.5)
})

test_that("a bin is the mean over its observed dyads", {
  counts <- plot_counts()
  counts["b", c("c", "x")] <- NA
  fit <- plot_fit(counts)
  order <- axis_labels(plot(fit, "adjacency"), "y")
  diag(counts) <- NA
  counts <- counts[order, order]
  blocks <- list((row(counts) - 1) %/% 5, (col(counts) - 1) %/% 5)
  plot <- plot(fit, "adjacency", bins = 5)
  expect_equal(cell_matrix(plot, 5), unname(tapply(counts, blocks, mean, na.rm = TRUE)))
  expect_match(caption_of(plot), "mean over 5 by 5 nodes")
})

test_that("an undirected network is symmetric", {
  fit <- plot_fit(igraph::make_ring(8), K = 1, family = "binary", model = lpcm)
  cells <- cell_matrix(plot(fit, "adjacency"), 8)
  expect_equal(cells, t(cells))
  expect_equal(sum(cells), 16)
})

test_that("only the chosen nodes are named", {
  fit <- plot_fit()
  expect_setequal(axis_labels(plot(fit, "adjacency", labels = c("x", "a")), "x"), c("a", "x"))
  expect_length(axis_labels(plot(fit, "adjacency", labels = FALSE), "x"), 0)
})
