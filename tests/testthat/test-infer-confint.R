test_that("intervals cover the truth about as often as they claim", {
  covers <- function(intervals, truth) mean(intervals$lower < truth & truth < intervals$upper)
  results <- vapply(1:12, function(seed) {
    gamma <- withr::with_seed(seed, rgamma(40, 10))
    truth <- simulate_mlpcm(40, rbind(c(-1, 0), c(1, 0)), 4, gamma, beta = 1.5, seed = seed)
    fit <- mlpcm(truth$network, K = 2, seed = 1, control = one_start())
    intercept <- tidy(fit)
    c(
      distance = covers(confint(fit, "distance"), c(dist(truth$positions))),
      dispersion = covers(confint(fit, "dispersion"), 1 / gamma),
      error = (intercept$estimate - 1.5) / intercept$std.error
    )
  }, numeric(3))
  expect_true(all(abs(rowMeans(results[1:2, ]) - 0.94) < 0.04))
  expect_lt(abs(mean(results["error", ])), 3 / sqrt(12))
})

test_that("the intercept's interval holds up under counts in the hundreds", {
  errors <- vapply(1:8, function(seed) {
    gamma <- withr::with_seed(seed, rgamma(40, 10))
    truth <- simulate_mlpcm(40, rbind(c(-1, 0), c(1, 0)), 4, gamma, beta = 6, seed = seed)
    intercept <- tidy(mlpcm(truth$network, K = 2, seed = 1, control = one_start()))
    (intercept$estimate - 6) / intercept$std.error
  }, 0)
  expect_lt(abs(mean(errors)), 3 / sqrt(8))
  expect_lt(sqrt(mean(errors^2)), 1.7)
})

test_that("every estimate is the centre of its own interval", {
  for (fit in law_fits()[c("poisson overt", "binary pairs", "negbin background overt")]) {
    expect_equal(rowMeans(confint(fit)), coef(fit))
    expect_identical(unique(tidy(fit)$bias), 0)
    for (kind in c("position", "effects", intersect(law_names(fit), "background"))) {
      expect_equal(with(confint(fit, kind), (lower + upper) / 2), confint(fit, kind)$estimate)
    }
  }
  for (kind in c("dispersion", "size")) {
    expect_equal(with(confint(fit, kind), sqrt(lower * upper)), confint(fit, kind)$estimate)
  }
  lower <- c(confint(fit, "size")$lower, confint(fit, "background")$lower)
  expect_equal(summary(fit)$law$conf.low, lower)
  expect_identical(summary(fit)$law$estimate, unname(unlist(glance(fit)[c("size", "background")])))
  expect_output(
    print(summary(fit)), "negative binomial, with size.*background rate.*negative binomial size"
  )
  expect_error(confint(fit, "size", nodes = 1), "the size", class = "mlpcm_error_argument")
  expect_error(confint(varied_fits()$plain, "size"), "size", class = "mlpcm_error_argument")
})

test_that("a fit by the paper's ELBO gets the intervals of the marginal bound", {
  fit <- function(method) {
    two_group_fit(30, prior = paper_prior(), control = one_start(method = method))
  }
  fast <- fit("fast")
  expect_equal(confint(fast), confint(fit("marginal")), tolerance = 1e-3)
  expect_lt(tidy(fast)$bias, 0)
  expect_output(print(summary(fast)), "around estimate - bias")
})

test_that("results are labelled, and hold the fit's estimates", {
  fit <- varied_fits()$terms
  expect_identical(dimnames(confint(fit)), list(names(coef(fit)), c("2.5 %", "97.5 %")))
  expect_identical(dimnames(vcov(fit)), rep(list(names(coef(fit))), 2))
  expect_equal(confint(fit, 3:2), confint(fit)[3:2, ])
  expect_equal(confint(fit, "same(team)"), confint(fit)[2, , drop = FALSE])

  distances <- confint(fit, "distance")
  expect_named(distances, c("from", "to", "estimate", "lower", "upper"))
  all_pairs <- as.matrix(dist(latent_positions(fit)))
  expect_equal(distances$estimate, all_pairs[cbind(distances$from, distances$to)])
  expect_equal(distances$estimate, c(dist(latent_positions(fit))))
  expect_true(all(distances$lower >= 0))
  expect_equal(confint(fit, "distance", dyads = distances[7, ]), distances[7, ], ignore_attr = TRUE)

  positions <- confint(fit, "position", nodes = c("5", "2"))
  expect_equal(positions$estimate, latent_positions(fit)[cbind(positions$name, positions$axis)])
  expect_equal(confint(fit, "dispersion")$estimate, unname(overt_dispersion(fit)))
  effects <- confint(fit, "effects")
  expect_equal(effects$estimate[effects$effect == "receiver"], augment(fit)$receiver_effect)
  expect_identical(unique(confint(varied_fits()$pairs, "effects")$effect), "node")
  expect_identical(rownames(vcov(fit, "position", nodes = "3")), c("3:x1", "3:x2"))
  expect_identical(nrow(confint(fit, "distance", nodes = "3")), 0L)
  expect_identical(dim(vcov(fit, "distance", nodes = "3")), c(0L, 0L))
})

test_that("widths follow the level and the covariance", {
  fit <- varied_fits()$terms
  expect_equal(diff(t(confint(fit, level = 0.8)))[1, ], 2 * qnorm(0.9) * sqrt(diag(vcov(fit))))
  dispersions <- confint(fit, "dispersion")
  expect_equal(
    log(dispersions$upper / dispersions$lower),
    unname(2 * qnorm(0.975) * sqrt(diag(vcov(fit, "dispersion"))))
  )
})

test_that("rescaling a covariate rescales its interval, and nothing else", {
  fit <- varied_fits()$pairs
  months <- update(fit, covariates = ~ absdiff(12 * age))
  expect_equal(confint(months) * c(1, 12), confint(fit), tolerance = 1e-3, ignore_attr = TRUE)
})

test_that("threads and the caller's random stream play no part", {
  fit <- varied_fits()$terms
  withr::local_seed(3)
  stream <- .Random.seed
  expected <- confint(fit, "position")
  fit$control$threads <- 1L
  expect_identical(confint(fit, "position"), expected)
  expect_identical(.Random.seed, stream)
})

test_that("tidy() and summary() show the calibrated intervals, where they are quick", {
  fit <- varied_fits()$terms
  table <- tidy(fit, conf.level = 0.9)
  expect_equal(cbind(table$conf.low, table$conf.high), unname(confint(fit, level = 0.9)))
  expect_equal(table$std.error, unname(sqrt(diag(vcov(fit)))))
  expect_equal((table$conf.low + table$conf.high) / 2, table$estimate - table$bias)
  expect_true(all(is.na(tidy(fit, conf.int = FALSE)$std.error)))
  expect_output(print(summary(fit)), "with 95% intervals")
  large <- oversized_fit()
  large$converged <- TRUE
  expect_output(print(summary(large)), "only confint() computes", fixed = TRUE)
  expect_error(tidy(fit, conf.levl = 0.9), "conf.level", class = "mlpcm_error_argument")
  expect_error(tidy(fit, conf.int = "yes"), "conf.int", class = "mlpcm_error_argument")
})

test_that("awkward fits get finite intervals", {
  for (fit in awkward_fits()) {
    kinds <- c("position", "distance", if (fit$model == "mlpcm") "dispersion")
    withr::local_options(warn = -1)
    expect_true(all(is.finite(confint(fit))))
    for (kind in kinds) {
      intervals <- confint(fit, kind)
      expect_true(all(is.finite(intervals$upper) & intervals$lower < intervals$upper))
      expect_true(with(intervals, all(lower <= estimate & estimate < upper)))
    }
  }
})

test_that("what is quadratic is refused at once", {
  expect_error(confint(oversized_fit(), "distance"), "dyads", class = "mlpcm_error_size")
  expect_error(vcov(oversized_fit(), "position"), "confint", class = "mlpcm_error_size")
})
