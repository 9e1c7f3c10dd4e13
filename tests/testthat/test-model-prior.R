test_that("a prior out of range is refused by name", {
  for (arg in setdiff(PRIOR_NAMES, c("eta", "size_meanlog", "background_meanlog"))) {
    for (value in list(0, -1, Inf, NA, "1")) {
      arguments <- stats::setNames(list(value), arg)
      pattern <- paste0("`", arg, "`")
      expect_error(do.call(mlpcm_prior, arguments), pattern, class = "mlpcm_error_argument")
    }
  }
  expect_error(paper_prior(eta = 1e3), "`eta`", class = "mlpcm_error_argument")
  expect_error(mlpcm_prior(size_meanlog = NA), "`size_meanlog`", class = "mlpcm_error_argument")
  expect_error(paper_prior(xi = 1:2), "`xi`", class = "mlpcm_error_argument")
  expect_error(paper_prior(gamma = 1), "gamma", class = "mlpcm_error_argument")
})

test_that("the fast method's prior follows the spread within clusters, down to its floors", {
  corners <- as.matrix(expand.grid(c(-1, 1), c(-1, 1)))
  layout <- rbind(corners, sweep(corners, 2, c(20, 0), `+`))
  scaled <- function(positions, prior = mlpcm_prior(), least_rate = 0) {
    scale <- list(positions = positions, least_rate = least_rate)
    unlist(cluster_prior(list(prior = prior, seed = 1L), 2L, scale))
  }
  expect_equal(scaled(layout), c(omega2 = mean(diag(var(layout))), xi = 6, psi = 8, delta = 3))
  expect_equal(scaled(layout / 100)[c(1, 3)], c(omega2 = 0.2, psi = 1.2))
  expect_identical(scaled(layout, least_rate = 50)[["psi"]], 50)
  expect_equal(scaled(layout, mlpcm_prior(xi = 3, omega2 = 7))[1:3], c(omega2 = 7, xi = 3, psi = 4))

  ring <- list(from = 1:8, to = c(2:8, 1), weight = rep(1, 8))
  expect_equal(least_precision_rate(list(U = layout), ring), 0.05 * 16 / 4)
})

test_that("the marginal method's prior counts the positions' own variance, and has no floor", {
  corners <- as.matrix(expand.grid(c(-1, 1), c(-1, 1))) / 100
  request <- list(prior = mlpcm_prior(), seed = 1L, control = mlpcm_control())
  request$data$nodes <- letters[1:4]
  scale <- layout_scale(list(U = corners, sigma2 = 1:4 / 1000), request)
  variance <- var(corners[, 1]) + 0.0025
  expect_equal(
    unlist(cluster_prior(request, 1L, scale)),
    c(omega2 = variance, xi = 10, psi = 10 * variance, delta = 5)
  )
})

test_that("a large `xi` alone makes the clusters alike, and leaves the map its size", {
  fit <- quick_fit(prior = mlpcm_prior(xi = 1000))
  expect_equal(
    c(dist(latent_positions(fit))), c(dist(latent_positions(quick_fit()))), tolerance = 0.05
  )
  expect_lt(diff(range(summary(fit)$clusters$sd)), 0.005)
})

test_that("the priors on the size and the background act on them", {
  prior <- mlpcm_prior(
    size_meanlog = log(40), size_sdlog = 1e-3, background_meanlog = -2, background_sdlog = 1e-3
  )
  fit <- quick_fit(family = "negbin", background = TRUE, prior = prior)
  expect_equal(glance(fit)$size, 40, tolerance = 1e-3)
  expect_equal(glance(fit)$background - coef(fit)[[1]], -2, tolerance = 1e-3)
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
