test_that("labels go to the largest nodes, or else the busiest", {
  fit <- all_dispersed(plot_fit)
  named <- function(...) names_on(plot(...))
  expect_equal(named(fit)[1:6], names(sort(-overt_dispersion(fit)))[1:6])
  expect_equal(named(fit, size = "age", labels = 2), c("x", "w"))
  expect_setequal(named(fit, labels = TRUE), letters[1:24])
  expect_length(named(fit, labels = FALSE), 0)
  totals <- rowSums(plot_counts()) + colSums(plot_counts())
  expect_equal(named(plot_fit(model = lpcm), labels = 3), names(sort(-totals))[1:3])
  expect_true(names(which.max(totals)) %in% named(fit))
  plain <- plot_fit(model = lpcm)
  busiest <- vapply(split(totals, cluster_labels(plain)), function(x) names(which.max(x)), "")
  expect_setequal(named(plain)[seq_along(busiest)], busiest)
})

test_that("a label is led to the side that has no nodes", {
  crowd <- expand.grid(.x = seq(0, 5, 0.1), .y = seq(-2, 2, 0.1))
  nodes <- rbind(data.frame(.x = c(0, -5), .y = 0), crowd)
  nodes$name <- "Station"
  nodes$.diameter <- 2
  shifts <- label_shifts(nodes, 1, equal_axes = TRUE)
  expect_lt(shifts$x, -0.5)
})

test_that("the labels of nodes that coincide are led apart", {
  nodes <- data.frame(.x = c(0, 0, 0, -3, 3), .y = c(0, 0, 0, -3, 3), name = "abc", .diameter = 2)
  expect_equal(anyDuplicated(label_shifts(nodes, 1:3, equal_axes = TRUE)), 0)
})
