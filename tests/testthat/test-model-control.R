test_that("controls are checked, and a misspelt one is an error", {
  expect_error(mlpcm_control(start = 1), "Did you mean `starts`", class = "mlpcm_error_argument")
  expect_error(mlpcm_control("paper"), "unnamed", class = "mlpcm_error_argument")
  bad <- list(
    method = "slow", starts = 0, tol = -1, max_iter = 1.5, threads = 0, approximate = "yes",
    progress = NA, time_limit = -1
  )
  for (arg in names(bad)) {
    expect_error(do.call(mlpcm_control, bad[arg]), arg, class = "mlpcm_error_argument")
  }
  edited <- replace(mlpcm_control(), "threads", -1)
  expect_error(mlpcm(small_counts(), control = edited), "threads", class = "mlpcm_error_argument")
  expect_output(print(mlpcm_control(threads = 1)), "starts +automatic.*threads +1")
})

test_that("a setting that is given to a fit is pointed to its place", {
  for (name in setdiff(names(formals(mlpcm_control)), "...")) {
    arguments <- stats::setNames(list(diag(3), 1), c("x", name))
    expect_error(do.call(mlpcm, arguments), "It is a setting", class = "mlpcm_error_argument")
  }
})
