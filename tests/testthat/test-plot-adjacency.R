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

test_that("the blocks are named, and each level that nests has a strip", {
  fit <- star_fit()
  own <- hard_labels(current(fit)$parameters)
  finer <- own + 12L * (own == 1 & seq_along(own) > 72)
  across <- rep(1:4, each = 36)
  fit$tree <- list(K = c(1, 3, 4, 12, 13), labels = cbind(1, own %% 3 + 1, across, own, finer))
  plot <- plot(fit, "adjacency", labels = TRUE, cluster_names = month.name)
  order <- match(axis_labels(plot, "y"), fit$data$nodes)
  expect_identical(rle(own[order] %% 3)$values, c(0, 1, 2))
  expect_length(rle(finer[order])$values, 13)
  expect_identical(axis_labels(plot, "y.sec"), month.name[unique(own[order])])
  expect_identical(drawn(plot, "GeomText")$label, c("K = 3", "K = 12", "K = 13"))
  expect_draws(plot)
  red <- suppressMessages(plot + ggplot2::scale_colour_manual(values = rep("red", 12)))
  expect_true("red" %in% drawn(red, "GeomRect", 2)$fill)
})

test_that("names that would collide move apart, and the others stay", {
  expect_equal(spread_out(c(1, 5, 5.2, 5.4, 9.9, 10), 1, c(0, 10)), c(1, 4.2, 5.2, 6.2, 9, 10))
})

test_that("colours do not depend on the unit, and hostile ties cancel no friendly ones", {
  fit <- plot_fit()
  fills <- function(unit) drawn(plot(with_amounts(fit, unit), "adjacency"), "GeomRect")$fill
  expect_identical(fills(3e-9), fills(7))
  expect_length(unique(fills(7)), 11)
  tiny <- with_amounts(fit, 7)
  tiny$data$edges$weight[11] <- 1e-30
  expect_identical(drawn(plot(tiny, "adjacency"), "GeomRect")$fill, fills(7))
  signed <- with_amounts(fit, hostile = TRUE)
  weights <- signed$data$edges$weight
  plot <- plot(signed, "adjacency")
  expect_identical(sort(plot$data$weight), sort(weights[weights > 0]))
  expect_identical(sort(given(plot, "GeomRect", 2)$weight), sort(-weights[weights < 0]))
  expect_setequal(substr(drawn(plot, "GeomRect", 2)$fill, 1, 7), HOSTILE_COLOUR)
  expect_match(caption_of(plot), "hostile")
  expect_true(all(plot(signed, "adjacency", bins = 2)$data$weight > 0))
})
