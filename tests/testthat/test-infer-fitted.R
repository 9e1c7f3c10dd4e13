test_that("fitted counts add up to the observed total, less the prior's pull", {
  for (fit in Filter(function(fit) fit$family == "poisson", varied_fits())) {
    for (method in c("marginal", "fast")) {
      fit <- suppressMessages(update(fit, control = one_start(method = method, tol = 1e-10)))
      counts <- observed_matrix(fit)
      copies <- if (treats_as_directed(fit)) 1 else 2
      pull <- variational_parameters(fit)$eta - 1
      expect_equal(
        sum(fitted(fit)[!is.na(counts)]), sum(counts, na.rm = TRUE) - copies * pull,
        # Under the marginal method the two sides are different averages by the four-point rule.
        tolerance = if (method == "fast") 1e-4 else 2e-3
      )
    }
  }
})

test_that("a fitted count is the mean rate at the fitted overt position", {
  paper <- mlpcm_control(method = "paper", tol = 0.1)
  for (fit in list(two_group_fit(12, control = fast_start()), two_group_fit(12, control = paper))) {
    parameters <- variational_parameters(fit)
    overt <- overt_positions(fit, receivers = "4")[1, ]
    noise <- withr::with_seed(1, matrix(rnorm(2e5), 2))
    apart <- parameters$U[overt$sender, ] - c(overt$x1, overt$x2) +
      noise * sqrt(parameters$sigma2[overt$sender] + overt$variance)
    rate <- exp(parameters$eta + parameters$rho2 / 2) * mean(exp(-colSums(apart^2)))
    expect_equal(fitted(fit)[overt$sender, "4"], rate, tolerance = 0.02)
  }
})

test_that("a dyad that was not observed is imputed, and has no residual", {
  fit <- varied_fits()$terms
  counts <- observed_matrix(fit)
  expect_identical(fitted(fit)[is.na(counts)], predict(fit)[is.na(counts)])
  expect_equal(residuals(fit), counts - fitted(fit))
  expect_equal(residuals(fit, "pearson")[4, -4], (residuals(fit) / sqrt(fitted(fit)))[4, -4])
})

test_that("Pearson residuals of a negative binomial fit have unit variance", {
  law <- list(family = "negbin", size = 2)
  truth <- simulate_lpcm(60, rbind(c(0, 0)), 4, 3, family = "negbin", size = 2, seed = 1)
  errors <- residuals(law_fit(law, truth$network, lpcm, K = 1), "pearson")
  expect_equal(var(errors[row(errors) != col(errors)]), 1, tolerance = 0.15)
})

test_that("fitted ties are probabilities", {
  fit <- varied_fits()$binary
  chances <- fitted(fit)[4, -4]
  expect_true(all(chances > 0 & chances < 1))
  expect_equal(
    residuals(fit, "pearson")[4, -4],
    (observed_matrix(fit)[4, -4] - chances) / sqrt(chances * (1 - chances))
  )
})

test_that("awkward fits have finite values, and large ones are refused", {
  for (fit in awkward_fits()) {
    expect_true(all(is.finite(fitted(fit))))
    expect_identical(is.finite(residuals(fit, "pearson")), !is.na(observed_matrix(fit)))
  }
  expect_error(fitted(oversized_fit()), "predict", class = "mlpcm_error_size")
  expect_error(residuals(oversized_fit()), "predict", class = "mlpcm_error_size")
  expect_error(residuals(fit, "deviance"), "pearson", class = "mlpcm_error_argument")
})
