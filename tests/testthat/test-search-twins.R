test_that("clusters that share every node in one proportion are twins", {
  membership <- rbind(c(0.6, 0, 0.4, 0), c(0.6, 0, 0.4, 0), c(0, 1, 0, 0), c(0, 0.1, 0, 0.9))
  expect_identical(first_twins(membership), c(1L, 2L, 1L, 4L))
})

test_that("twins count once among the orders of the labels", {
  membership <- rbind(c(0.501, 0.499, 0), c(0.499, 0.501, 0), c(0, 0, 1))
  paper <- list(K = 3L, elbo = -10, parameters = list(Pi = membership))
  marginal <- c(paper, gain = 0.5)
  expect_equal(grid_scores(list(paper, marginal), "evidence"), c(-10 + log(6), -9.5 + log(2)))
})

test_that("a fixed K gives distinct clusters where the evidence allows them", {
  fit <- suppressMessages(mlpcm(bay_bikes, K = 5, seed = 1))
  expect_identical(first_twins(cluster_probabilities(fit)), 1:5)
  expect_gt(min(tabulate(cluster_labels(fit), 5)), 1)
})
