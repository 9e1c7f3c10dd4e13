test_that("the baseline nears the true score where only activity matters", {
  withr::local_seed(1)
  means <- outer(rgamma(100, 2), rgamma(100, 2))
  counts <- matrix(rnbinom(1e4, size = 2, mu = means) * (1 - diag(100)), 100)
  data <- network_data(counts)
  held <- draw_folds(data, 5, 1, NULL)[[1]]
  truth <- mean(dnbinom(held$weight, 2, mu = means[cbind(held$from, held$to)], log = TRUE))
  predicted <- predict_baseline(hide_dyads(data, held), held, "poisson", 1)
  expect_lt(abs(mean(predicted$log_density) - truth), 0.03)
  expect_equal(mean(predicted$probability), mean(held$weight > 0), tolerance = 0.03)

  data$edges$weight <- 1
  held$weight <- pmin(held$weight, 1)
  ties <- predict_baseline(hide_dyads(data, held), held, "binary", 1)
  expect_equal(ties$log_density, dbinom(held$weight, 1, ties$probability, log = TRUE))
  expect_gt(mean(ties$log_density), mean(dbinom(held$weight, 1, mean(held$weight), log = TRUE)))
})
