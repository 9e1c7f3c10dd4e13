test_that("the plots hold the draws", {
  for (fit in varied_fits()[c("binary", "mutual")]) {
    draws <- quiet_sample(fit, chains = 2, iter = 20, warmup = 20, seed = 1)
    first_axis <- draws$draws[, , sprintf("position[%d,1]", 1:10)]
    expect_equal(ggplot2::layer_data(plot(draws), 1)$x, c(first_axis))
    expect_equal(ggplot2::layer_data(plot(draws), 2)$x, unname(apply(first_axis, 3, mean)))
    traces <- ggplot2::layer_data(plot(draws, "trace"))
    expect_equal(traces$y[traces$PANEL == 1], c(draws$draws[, , "(Intercept)"]))
    expect_identical(nlevels(traces$PANEL), 6L)
  }
  expect_error(plot(draws, "density"), "trace", class = "mlpcm_error_argument")
})
