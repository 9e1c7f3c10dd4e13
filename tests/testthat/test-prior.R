test_that("a prior out of range is refused by name", {
  for (arg in setdiff(PRIOR_NAMES, "eta")) {
    for (value in list(0, -1, Inf, NA, "1")) {
      arguments <- stats::setNames(list(value), arg)
      pattern <- paste0("`", arg, "`")
      expect_error(do.call(mlpcm_prior, arguments), pattern, class = "mlpcm_error_argument")
    }
  }
  expect_error(paper_prior(eta = 1e3), "`eta`", class = "mlpcm_error_argument")
  expect_error(paper_prior(xi = 1:2), "`xi`", class = "mlpcm_error_argument")
  expect_error(paper_prior(gamma = 1), "gamma", class = "mlpcm_error_argument")
})

test_that("the scaled prior follows the spread within clusters, down to its floor", {
  request <- list(prior = mlpcm_prior(), seed = 1L)
  corners <- as.matrix(expand.grid(c(-1, 1), c(-1, 1)))
  layout <- rbind(corners, sweep(corners, 2, c(20, 0), `+`))
  expect_equal(
    cluster_prior(request, 2L, layout),
    list(omega2 = mean(diag(var(layout))), xi = 5, psi = 5 * 16 / 12, delta = 3)
  )
  expect_equal(cluster_prior(request, 2L, layout / 100)[c("omega2", "psi")], list(omega2 = 0.2, psi = 1))
  request$prior <- mlpcm_prior(xi = 2, omega2 = 7)
  expect_equal(cluster_prior(request, 2L, layout)[1:3], list(omega2 = 7, xi = 2, psi = 2 * 16 / 12))
})

test_that("a prior by node acts on that node", {
  counts <- small_counts()
  rates <- stats::setNames(replace(rep(1, 18), 1, 30), 18:1)
  dispersion <- overt_dispersion(quick_fit(counts, prior = mlpcm_prior(b = rates)))
  expect_identical(names(which.max(dispersion)), "18")
  expect_error(
    quick_fit(counts, prior = mlpcm_prior(b = rates[-1])), "\"18\"",
    class = "mlpcm_error_argument"
  )
})

test_that("a prior prints its values", {
  expect_output(print(mlpcm_prior(a = 1:3)), "a +1 to 3, by node.*psi +scaled to the data")
})
