test_that("the ELBO and PICL equal the paper's formulas", {
  counts <- small_counts(24)
  counts[cbind(c(1, 5, 9), c(2, 3, 3))] <- NA
  prior <- paper_prior(
    a = seq(4, 15, length.out = 24), b = rep(1:2, 12), eta = 0.5, rho2 = 2, omega2 = 3, xi = 2,
    psi = 0.7, delta = 1.5
  )
  for (method in c("fast", "paper")) {
    for (model in c(mlpcm, lpcm)) {
      for (d in c(1, 2, 3, 10)) {
        control <- one_start(method = method, tol = 0.05)
        fit <- quick_fit(counts, K = 2, d = d, model = model, prior = prior, control = control)
        expect_equal(elbo(fit, constants = FALSE), paper_elbo(fit, prior), tolerance = 1e-7)
        expect_equal(picl(fit), paper_picl(fit, prior), tolerance = 1e-6)
      }
    }
  }
})

test_that("an empty cluster counts in PICL's K, but not in the evidence", {
  fit <- fast_fit(small_counts(30), K = 8, prior = paper_prior())
  grid <- model_grid(fit)
  expect_lt(grid$occupied, 8)
  expect_equal(picl(fit), paper_picl(fit, paper_prior()), tolerance = 1e-6)
  expect_equal(grid$evidence, elbo(fit) + lfactorial(grid$occupied))
})

test_that("the marginal method's PICL has the likelihood at the estimates", {
  for (law in LAWS[c(1, 2, 6)]) {
    fit <- law_fit(law, law_truth(law, 20)$network, lpcm, prior = paper_prior())
    q <- variational_parameters(fit)
    dyads <- dyad_table(fit)
    rates <- exp(-dyads$x2) + sum(exp(as.double(q$background) - q$eta))
    likelihood <- function(intercept) {
      fitted <- list(family = law$family, size = q$size)
      sum(mapply(reference_given, dyads$y, exp(intercept) * rates, list(fitted), log = TRUE))
    }
    best <- optimize(likelihood, q$eta + c(-1, 1), maximum = TRUE)$objective
    network <- core_network_picl(core_problem(fit), fitted_prior(fit), current(fit)$parameters)
    expect_lt(abs(network - best + (1 + length(law_names(fit))) / 2 * log(380)), 0.5)
  }
})

test_that("the evidence lets memberships follow the positions", {
  fit <- quick_fit(simulate_lpcm(80, cbind(c(-0.6, 0.6)), 6, -0.5, seed = 1)$network, 2, d = 1)
  q <- variational_parameters(fit)
  scores <- function(places) {
    base <- (digamma(q$xi) - log(q$psi) - q$xi / q$psi * q$omega2) / 2 + digamma(q$delta)
    t(base - q$xi / q$psi * outer(q$mu[, 1], places, `-`)^2 / 2)
  }
  gains <- vapply(qnorm(ppoints(500)), function(error) {
    moved <- scores(q$U[, 1] + error * sqrt(q$sigma2))
    sum(log(rowSums(exp(moved)))) - sum(q$Pi * (moved - log(q$Pi)))
  }, 0)
  expect_gt(mean(gains), 1)
  expect_equal(model_grid(fit)$evidence - elbo(fit) - log(2), mean(gains), tolerance = 0.15)
})

test_that("the trace starts at 0, never falls and ends at the ELBO", {
  for (method in c("marginal", "fast", "paper")) {
    fit <- quick_fit(control = one_start(method = method))
    trace <- elbo_trace(fit)
    expect_identical(trace$iteration, seq_len(nrow(trace)) - 1L)
    expect_gt(min(diff(trace$elbo)), -1e-8)
    expect_equal(trace$elbo[nrow(trace)], elbo(fit, constants = FALSE))
  }
})

test_that("the criterion selects from the grid, and select_model() takes another", {
  for (criterion in c("evidence", "picl")) {
    fit <- quick_fit(small_counts(36), K = c(4, 2, 3, 2), criterion = criterion)
    grid <- model_grid(fit)
    expect_named(grid, c("K", "occupied", "evidence", "picl", "converged", "selected"))
    expect_identical(grid$K, 2:4)
    expect_identical(which(grid$selected), which.max(grid[[criterion]]))
  }
  other <- select_model(fit, 2)
  expect_identical(ncol(cluster_probabilities(other)), 2L)
  expect_identical(picl(other), grid$picl[1])
  expect_identical(select_model(other, fit$K), fit)
  expect_identical(model_grid(select_model(fit, 7))$K, c(2:4, 7L))
  expect_error(select_model(fit, 700), "from 1 to", class = "mlpcm_error_argument")
  expect_error(elbo(fit, constants = NA), "constants", class = "mlpcm_error_argument")
})
