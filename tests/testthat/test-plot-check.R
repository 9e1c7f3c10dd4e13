test_that("each statistic has a panel with its simulations and its observed value", {
  check <- check_fit(varied_fits()$plain, nsim = 25, seed = 1)
  bars <- ggplot2::layer_data(plot(check), 1)
  expect_equal(as.vector(tapply(bars$count, bars$PANEL, sum)), rep(25, 8))
  expect_equal(ggplot2::layer_data(plot(check), 2)$xintercept, check$statistics$observed)
})
