test_that("update() changes only what it is told to", {
  counts <- small_counts()
  fit <- local({
    score <- seq_len(18)
    quick_fit(counts, K = 2:3, effects = "sender", covariates = ~ receiver(score))
  })
  expect_identical(update(fit), fit)
  score <- seq_len(18)
  expect_identical(
    update(fit, K = 2, d = 3, effects = NULL, model = "lpcm"),
    quick_fit(counts, K = 2, d = 3, covariates = ~ receiver(score), model = lpcm)
  )
  expect_identical(update(fit, x = counts[-1, -1])$terms$covariates[[1]]$values, as.double(2:18))
  other <- setdiff(2:3, fit$K)
  expect_identical(model_grid(update(select_model(fit, other)))$K, other)
  expect_error(update(fit, k = 2), "Did you mean `K`", class = "mlpcm_error_argument")
  expect_error(update(fit, 2), "unnamed", class = "mlpcm_error_argument")
})

test_that("a setting given as an argument is pointed to the control", {
  hint <- "mlpcm_control(time_limit = ...)"
  expect_error(update(quick_fit(), time_limit = 3), hint, fixed = TRUE)
  expect_error(mlpcm(small_counts(), time_limit = 3), hint, fixed = TRUE)
})
