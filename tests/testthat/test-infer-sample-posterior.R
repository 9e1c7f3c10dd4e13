# The log posterior in plain R, at a point laid out as the core has it.
reference_log_posterior <- function(fit, point) {
  prior <- fitted_prior(fit)
  part <- lapply(draw_layout(fit), function(places) c(point, 0)[places])
  size <- length(fit$data$nodes)
  positions <- matrix(part$position, size, byrow = TRUE)
  effects <- split(part$effects, rep(seq_along(part$effect_sd), each = size))
  names(effects) <- names(effect_factors(fit))
  map <- coefficient_map(fit)
  coefficients <- (map$matrix %*% part$coefficients)[, 1] + map$shift
  log_rates <- reference_log_rates(fit, coefficients, effects)
  counts <- observed_matrix(fit)
  is_used <- if (treats_as_directed(fit)) row(counts) != col(counts) else upper.tri(counts)
  cells <- which(is_used & !is.na(counts))
  logs <- as.list(stats::setNames(part$law, law_names(fit)))
  law <- list(family = fit$family, size = exp(as.double(logs$size)), background = logs$background)
  chances <- mapply(
    reference_chance, counts[cells], log_rates[cells], as.matrix(dist(positions))[cells]^2,
    if (fit$model == "mlpcm") exp(part$dispersion)[col(counts)[cells]] else 0, fit$d, list(law)
  )
  law_prior <- function(what) as.double(prior[sprintf("%s_%s", law_names(fit), what)])

  of_log <- function(x, shape, rate) sum(dgamma(exp(x), shape, rate, log = TRUE) + x)
  shares <- exp(part$proportion) / sum(exp(part$proportion))
  centres <- matrix(part$centre, fit$K, byrow = TRUE)
  mixture <- vapply(seq_len(fit$K), function(k) {
    shares[k] * exp(colSums(dnorm(t(positions), centres[k, ], exp(-part$cluster_sd[k] / 2), TRUE)))
  }, numeric(size))
  sum(
    log(chances), log(rowSums(mixture)), prior$delta * log(shares),
    dnorm(centres, 0, sqrt(prior$omega2), TRUE), of_log(part$cluster_sd, prior$xi, prior$psi),
    dnorm(part$law, law_prior("meanlog"), law_prior("sdlog"), TRUE),
    of_log(-part$dispersion, prior$a, prior$b),
    dnorm(part$coefficients[1], prior$eta, sqrt(prior$rho2), TRUE),
    dnorm(part$coefficients[-1], 0, sqrt(prior$coef_var), TRUE),
    dnorm(part$effects, 0, rep(exp(-part$effect_sd / 2), each = size), TRUE),
    of_log(part$effect_sd, prior$effect_shape, prior$effect_rate)
  )
}

test_that("the log posterior and its gradient are right, for every term and law", {
  withr::local_seed(1)
  new_laws <- c(
    "negbin overt", "negbin pairs", "poisson background covert", "binary background overt",
    "negbin background dyadic"
  )
  for (fit in c(varied_fits(), law_fits()[new_laws])) {
    core <- function(point) core_log_posterior(core_problem(fit), fitted_prior(fit), fit$K, point)
    size <- sum(lengths(draw_layout(fit))) - 1
    first <- rnorm(size, sd = 0.5)
    second <- rnorm(size, sd = 0.5)
    expect_equal(
      core(first)$value - core(second)$value,
      reference_log_posterior(fit, first) - reference_log_posterior(fit, second),
      tolerance = 1e-5
    )
    slopes <- apply(1e-4 * diag(size), 1, function(step) {
      (core(first + step)$value - core(first - step)$value) / 2e-4
    })
    expect_equal(core(first)$gradient, slopes, tolerance = 1e-4)
  }
})

test_that("where the network says nothing, the draws are the prior's", {
  # A tie is certain at such a rate. This tests the Jacobian of fixing the rotation.
  for (d in 2:3) {
    prior <- paper_prior(eta = 50, rho2 = 0.01, xi = 1e4, psi = 1e4 / 4)
    fit <- quick_fit(1 - diag(4), 1, d = d, model = lpcm, family = "binary", prior = prior)
    draws <- quiet_sample(fit, chains = 2, iter = 2500, seed = 1)
    positions <- draw_matrix(draws)[, seq_len(2 * d)]
    squares <- rowSums((positions[, 1:d] - positions[, d + 1:d])^2)
    expect_equal(mean(squares), d / 2, tolerance = 0.06)
    expect_equal(median(squares), qchisq(0.5, d) / 2, tolerance = 0.06)
  }
})

test_that("the sampler passes simulation-based calibration", {
  skip_on_cran()
  ranks <- vapply(1:60, calibration_ranks, numeric(7), "mlpcm", n = 6, d = 2, kept = 19, thin = 4)
  expect_gt(min(uniformity(ranks, 19, 4)), 0.001)
})

test_that("it agrees with linear response where the data are plenty", {
  fit <- two_group_fit(40, fitter = lpcm, beta = 2.5)
  skip_if_not_installed("posterior")
  expect_no_warning(draws <- sample_posterior(fit, chains = 2, iter = 600, seed = 1))
  expect_output(print(draws), "have mixed")
  for (parm in c("distance", "position")) {
    sampled <- confint(draws, parm)
    linear <- confint(fit, parm)
    widths <- sampled$upper - sampled$lower
    expect_lt(mean(abs(linear$lower - sampled$lower) / widths), 0.06)
    expect_lt(mean(abs(linear$upper - sampled$upper) / widths), 0.06)
  }
  expect_equal(confint(draws), confint(fit), tolerance = 0.01)
  expect_equal(predict(draws), predict(fit), tolerance = 0.03)
})

test_that("it agrees with linear response on the size and the background", {
  law <- list(family = "negbin", size = 2, background = -3)
  truth <- simulate_lpcm(
    36, rbind(c(0, 0)), 0.7, 3,
    family = "negbin", size = 2, background = 0, seed = 1
  )
  fit <- law_fit(law, truth$network, lpcm, K = 1, control = mlpcm_control())
  draws <- quiet_sample(fit, chains = 2, iter = 400, warmup = 100, seed = 1)
  for (parm in c("size", "background")) {
    sampled <- confint(draws, parm)
    width <- sampled$upper - sampled$lower
    expect_lt(max(abs(confint(fit, parm)[-1] - sampled[-1])), 0.15 * width)
  }
  expect_equal(predict(draws), predict(fit), tolerance = 0.05)
})

test_that("draws are aligned with the fit, and clusters with its labels", {
  fit <- two_group_fit(20, fitter = lpcm)
  draws <- quiet_sample(fit, chains = 1, iter = 200, seed = 1)
  positions <- matrix(draws$draws[77, 1, 1:40], 20, byrow = TRUE)
  expect_equal(align_positions(positions, fit), positions)
  expect_lt(mean(abs(draws$cluster_probabilities - cluster_probabilities(fit))), 0.1)
  sides <- sign(draws$draws[, 1, "centre[1,1]"] - draws$draws[, 1, "centre[2,1]"])
  expect_gt(mean(sides == sign(-diff(variational_parameters(fit)$mu[, 1]))), 0.97)
  expect_equal(rowSums(draws$draws[, 1, c("proportion[1]", "proportion[2]")]), rep(1, 200))

  withr::local_seed(1)
  orders <- as.matrix(expand.grid(rep(list(1:5), 5)))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  for (again in 1:20) {
    cost <- matrix(rnorm(25), 5)
    totals <- apply(orders, 1, function(order) sum(cost[cbind(1:5, order)]))
    expect_equal(core_assignment(cost), unname(orders[which.min(totals), ]))
  }
})

test_that("threads and futures do not change the draws", {
  fit <- varied_fits()$terms
  run <- function(fit) quiet_sample(fit, chains = 2, iter = 20, warmup = 30, seed = 1)$draws
  expected <- run(fit)
  expect_false(identical(expected[, 1, ], expected[, 2, ]))
  fit$control$threads <- 1L
  expect_identical(run(fit), expected)
  expect_identical(with_two_workers(run(fit)), expected)
})

test_that("poor draws are reported", {
  skip_if_not_installed("posterior")
  expect_warning(
    draws <- sample_posterior(varied_fits()$lpcm, chains = 2, iter = 20, seed = 1),
    "effective size",
    class = "mlpcm_warning_sampler"
  )
  expect_output(print(draws), "MAY NOT REPRESENT")
  draws$transitions$diverged <- seq_len(40) <= 3
  expect_match(sampler_problems(draws), "3 transitions diverged", all = FALSE)
})

test_that("awkward fits give finite draws", {
  for (fit in awkward_fits()) {
    draws <- quiet_sample(fit, chains = 1, iter = 10, warmup = 20, seed = 1)
    expect_true(all(is.finite(draws$draws)) && all(is.finite(predict(draws))))
  }
})

test_that("runs that cannot be done are refused at once", {
  fit <- varied_fits()$plain
  expect_error(sample_posterior(oversized_fit()), "500 nodes", class = "mlpcm_error_size")
  expect_error(sample_posterior(fit, iter = 1e9), "Lower", class = "mlpcm_error_size")
  expect_error(sample_posterior(fit, chains = 0), "chains", class = "mlpcm_error_argument")
  expect_error(sample_posterior(fit, iters = 50), "`iter`", class = "mlpcm_error_argument")
})

test_that("an interrupt ends the sampler, and cross-validation", {
  skip_on_cran()
  skip_on_os("windows")
  skip_if_not_installed("callr")
  skip_if_not_installed("posterior")
  fit <- two_group_fit(60)
  fit$control$starts <- 10000L
  # Either call would run for hours.
  for (work in expression(sample_posterior(fit, warmup = 1e8), cross_validate(fit, folds = 50))) {
    started <- withr::local_tempfile()
    child <- callr::r_bg(function(fit, work, started) {
      library(mlpcm)
      loadNamespace("posterior")
      tryCatch(if (file.create(started)) eval(work[[1]]), interrupt = function(condition) "ended")
    }, list(fit, list(work), started))
    withr::defer(child$kill())
    while (!file.exists(started) && child$is_alive()) Sys.sleep(0.05)
    Sys.sleep(1)
    child$interrupt()
    child$wait(60000)
    expect_identical(child$get_result(), "ended")
  }
})
