kernels <- c("baseline", "avx2", "fastest")

test_that("the dyad solver agrees with brute force", {
  withr::local_seed(1)
  log_uniform <- function(n, low, high) exp(runif(n, log(low), log(high)))
  n <- 40
  cases <- rbind(
    cbind(
      round(log_uniform(n, 1, 1e6)) * rbinom(n, 1, 0.6), runif(n, 0, 50)^2 / 50,
      log_uniform(n, 0.01, 1000), log_uniform(n, 1e-5, 0.5), runif(n, -10, 12)
    ),
    # No count, a short gap and a high rate: here the objective is not concave.
    cbind(0, log_uniform(n, 1e-3, 2), log_uniform(n, 0.01, 30), 0.001, runif(n, 1, 12)),
    as.matrix(expand.grid(c(0, 1e6), c(0, 50), c(0.01, 1000), 0.001, c(-10, 12)))
  )
  for (d in c(1, 2, 5)) {
    columns <- c(unname(split(cases, col(cases))), d)
    best <- do.call(mapply, c(list(best_dyad), columns))
    for (kernel in kernels) {
      solved <- core_solve_dyads(cases, d, kernel, 1e-7)
      found <- do.call(dyad_value, c(list(solved$distance, solved$variance), columns))
      expect_lt(max((best - found) / pmax(1, abs(best))), 1e-7)
    }
  }
})

test_that("the dyad solver keeps the variance positive at huge rates and dispersions", {
  withr::local_seed(1)
  log_uniform <- function(low, high) exp(runif(1e5, log(low), log(high)))
  cases <- cbind(
    count = 0, gap = log_uniform(1e-3, 200), precision = log_uniform(1e-9, 1e-3),
    variance = log_uniform(1e-5, 10), log_rate = runif(1e5, 20, 60)
  )
  for (kernel in kernels) {
    solved <- core_solve_dyads(cases, 2, kernel, 1e-4)
    expect_gt(min(solved$variance), 0)
    width <- 1 + 2 * cases[, "variance"] + 2 * solved$variance
    rate <- exp(cases[, "log_rate"] - solved$distance^2 / width) / width
    expect_lt(max(abs(solved$rate - rate) / (1 + rate)), 1e-4)
  }
})

test_that("gradients agree with finite differences, for every term and on both kernels", {
  withr::local_seed(1)
  variants <- model_variants()
  for (name in names(variants)) {
    fit <- do.call(fast_fit, c(variants[[name]], K = 2))
    for (kernel in kernels) {
      objective <- flat_elbo(fit, kernel = kernel)
      point <- objective$point + rnorm(length(objective$point), sd = 0.2)
      expect_equal(
        objective$evaluate(point)$gradient, finite_differences(objective$evaluate, point),
        tolerance = 1e-5, label = paste(name, kernel)
      )
    }
  }
})

test_that("the complete ELBO agrees with Monte Carlo, for every term", {
  withr::local_seed(1)
  prior <- paper_prior(
    a = 6, b = 2, eta = 0.5, rho2 = 2, omega2 = 3, xi = 2, psi = 0.7, delta = 1.5
  )
  variants <- model_variants(5)
  for (name in names(variants)) {
    fit <- do.call(fast_fit, c(variants[[name]], list(K = 2, prior = prior)))
    estimate <- monte_carlo_elbo(fit, prior)
    expect_lt(estimate[["error"]], 0.06, label = name)
    expect_lt(abs(estimate[["mean"]] - elbo(fit)), 4 * estimate[["error"]], label = name)
  }
})

test_that("both kernels reach the same fit", {
  counts <- small_counts(37)
  for (d in c(2, 3, 4)) {
    fits <- lapply(kernels, function(kernel) {
      withr::local_options(mlpcm.kernel = kernel)
      fast_fit(counts, d = d, control = fast_start(tol = 1e-9))
    })
    expect_equal(elbo(fits[[1]]), elbo(fits[[2]]), tolerance = 1e-6)
    expect_identical(cluster_labels(fits[[1]]), cluster_labels(fits[[2]]))
  }
})

test_that("long rows that are looked up agree with the solver", {
  withr::local_seed(1)
  for (d in 1:3) {
    # At the higher rate, zeros repel so strongly that the overt position has two maxima.
    for (beta in c(-1, 4)) {
      truth <- simulate_mlpcm(450, matrix(0, 1, d), 1, rgamma(450, 4, 0.5), beta, seed = d)
      counts <- count_matrix(truth$network)
      counts[3, 5:20] <- NA
      fit <- suppressWarnings(
        fast_fit(counts, 1, d = d, init = truth$positions, control = fast_start(max_iter = 5))
      )
      # Some senders' variances are beyond the table's span.
      fit$grid[[1]]$parameters$sigma2[1:10] <- 0.05
      solver <- flat_elbo(fit)
      solved <- solver$evaluate(solver$point)
      for (kernel in kernels) {
        table <- flat_elbo(fit, dyad_tol = 1e-4, kernel = kernel)$evaluate(solver$point)
        expect_gt(abs(table$value - solved$value), 0)
        expect_lt(abs(table$value - solved$value) / 450^2, 5e-6)
        expect_equal(table$gradient, solved$gradient, tolerance = 1e-3)
      }
    }
  }
})

test_that("the optimiser finds the maximum that optim() does, and never falls", {
  rosenbrock <- function(x) {
    valley <- x[2] - x[1]^2
    list(
      value = -100 * valley^2 - (1 - x[1])^2,
      gradient = c(400 * x[1] * valley + 2 * (1 - x[1]), -200 * valley)
    )
  }
  ours <- core_maximise(rosenbrock, c(-1.2, 1), c(1, 1), list(tol = 1e-14, max_iter = 500))
  theirs <- optim(
    c(-1.2, 1), function(x) -rosenbrock(x)$value, function(x) -rosenbrock(x)$gradient,
    method = "BFGS", control = list(reltol = 1e-14)
  )
  expect_true(ours$converged)
  expect_equal(ours$point, theirs$par, tolerance = 1e-5)
  expect_true(all(diff(ours$trace) >= 0))
})

test_that("the near-linear pass agrees with the exact one", {
  counts <- small_counts(90)
  counts[3, 5:20] <- NA
  # Dispersions and variances that span several levels of the lattice
  prior <- mlpcm_prior(a = rep(c(10, 2, 1), 30), b = rep(c(1, 4, 40), 30))
  counts[1:2, ] <- counts[, 1:2] <- 0
  for (model in c(mlpcm, lpcm)) {
    for (d in 1:3) {
      fit <- fast_fit(
        counts, d = d, model = model, prior = prior, effects = c("sender", "receiver")
      )
      objective <- flat_elbo(fit)
      exact <- objective$evaluate(objective$point)
      for (kernel in kernels) {
        near <- flat_elbo(fit, near_rate = SCORING_SHARE * NEAR_RATE, kernel = kernel)
        near <- near$evaluate(objective$point)
        expect_lt(abs(near$value - exact$value) / 90, 1e-3)
        expect_lt(max(abs(near$gradient - exact$gradient)), 0.02)
      }
      picls <- vapply(c(0, SCORING_SHARE * NEAR_RATE), function(rate) {
        problem <- replace(core_problem(fit), "near_rate", rate)
        core_network_picl(problem, fitted_prior(fit), current(fit)$parameters)
      }, 0)
      expect_lt(abs(diff(picls)), 0.1)
    }
  }
})

test_that("the near-linear pass has the gradient of its own value", {
  withr::local_seed(1)
  variants <- model_variants(12)[c("mixed", "line", "space", "effects", "binary_poisson")]
  for (name in names(variants)) {
    objective <- flat_elbo(do.call(fast_fit, variants[[name]]), near_rate = NEAR_RATE)
    point <- objective$point + rnorm(length(objective$point), sd = 0.2)
    expect_equal(
      objective$evaluate(point)$gradient, finite_differences(objective$evaluate, point, 1e-6),
      tolerance = 1e-3, label = name
    )
  }
})

test_that("the near-linear pass holds up under large counts and far-flung nodes", {
  fit <- fast_fit(small_counts(40) * 1e5)
  fit$grid[[1]]$parameters$U[1, ] <- c(3000, -5000)
  objective <- flat_elbo(fit)
  near <- flat_elbo(fit, near_rate = SCORING_SHARE * NEAR_RATE)
  expect_lt(abs(near$evaluate(near$point)$value - objective$evaluate(near$point)$value), 0.04)
})

test_that("a climb through extreme parameters never ends above the optimum", {
  fit <- fast_fit(three_clusters(40)$network, control = mlpcm_control(method = "fast"))
  for (scale in c(3e3, 1e4)) {
    far <- fit_request(fit, list(parameters = list(U = scale * unname(latent_positions(fit)))))
    expect_lt(elbo(far), elbo(fit) + 1)
  }
})
