# The share of the predictive law that lies at or below each count, summed from its density.
predictive_share <- function(fit, dyad, counts, ...) {
  density <- predict(fit, cbind(dyad, weight = 0:max(counts)), "log_density", ...)
  c(0, cumsum(exp(density)))[counts + 2]
}

expect_quantiles <- function(fit, dyads, ...) {
  ends <- predict(fit, dyads, interval = "prediction", level = 0.8, ...)
  expect_equal(ends$estimate, predict(fit, dyads, ...))
  for (row in seq_len(nrow(dyads))) {
    counts <- rep(c(ends$lower[row], ends$upper[row]), each = 2) - 1:0
    shares <- predictive_share(fit, as.data.frame(as.list(dyads[row, ])), counts, ...)
    # Three standard errors of a share among 2,000 draws
    expect_true(all(c(-1, 1) * (shares - c(0.1, 0.1, 0.9, 0.9)) > -0.02))
  }
}

dyads <- data.frame(from = c("1", "4", "9"), to = c("5", "2", "3"))

test_that("a prediction interval has the quantiles of the predictive density", {
  for (fit in varied_fits()[c("plain", "terms", "binary", "mutual", "pairs")]) {
    expect_quantiles(fit, dyads)
  }
  expect_quantiles(two_group_fit(12, beta = 5, family = "negbin", background = TRUE), dyads)
  expect_quantiles(two_group_fit(12, beta = 6, fitter = lpcm), dyads)
})

test_that("so has that of a forecast, and that from draws", {
  counts <- lapply(1:3, function(seed) 4 * small_counts(12, seed))
  expect_quantiles(quick_fit(counts, K = 1, model = lpcm, layers = "drift"), dyads, layer = 6)
  draws <- quiet_sample(varied_fits()$plain, chains = 1, iter = 100, warmup = 40, seed = 1)
  expect_quantiles(draws, dyads)
})

test_that("a confidence interval is that of the mean under the variational distribution", {
  fit <- two_group_fit(12, fitter = lpcm)
  q <- variational_parameters(fit)
  withr::local_seed(1)
  gaps <- q$U["1", ] - q$U["5", ] + matrix(rnorm(2e5, sd = sqrt(sum(q$sigma2[c(1, 5)]))), 2)
  means <- exp(rnorm(1e5, q$eta, sqrt(q$rho2)) - colSums(gaps^2))
  ends <- predict(fit, dyads[1, ], interval = "confidence", level = 0.8)
  expect_lt(max(abs(ecdf(means)(c(ends$lower, ends$upper)) - c(0.1, 0.9))), 0.02)
  chances <- predict(fit, dyads[1, ], "probability", interval = "confidence", level = 0.8)
  expect_equal(chances[-1], 1 - exp(-ends[-1]))
})

test_that("an interval depends on neither the other rows nor the random stream", {
  fit <- varied_fits()$terms
  withr::local_seed(1)
  state <- .Random.seed
  all <- predict(fit, interval = "prediction")
  expect_identical(.Random.seed, state)
  expect_named(all, c("from", "to", "estimate", "lower", "upper"))
  expect_equal(all$estimate, predict(fit)[cbind(all$from, all$to)])
  expect_equal(
    predict(fit, all[77, 1:2], interval = "prediction"), all[77, 3:5], ignore_attr = TRUE
  )
  expect_identical(nrow(predict(fit, dyads[0, ], interval = "confidence")), 0L)
  shared <- quick_fit(list(a = small_counts(8), b = small_counts(8, 2)), K = 1)
  by_layer <- predict(shared, interval = "confidence")
  expect_equal(by_layer$estimate, predict(shared)[as.matrix(by_layer[1:3])])
})

test_that("an interval that does not exist, or is too large, is refused", {
  fit <- varied_fits()$plain
  expect_refusal(predict(fit, NULL, "log_density", interval = "confidence"), "argument", "no conf")
  expect_refusal(predict(fit, NULL, "probability", interval = "prediction"), "argument", "no pred")
  expect_refusal(predict(fit, interval = "confidence", level = 95), "argument", "between 0 and 1")
  expect_refusal(predict(stretched_fit(1001), interval = "confidence"), "size", "`newdata`")
})
