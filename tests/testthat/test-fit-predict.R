dyad_chance <- function(count, log_rate, squared_gap, dispersion, d, noise = 0, binary = FALSE) {
  core_dyad_chance(cbind(count, log_rate, squared_gap, dispersion, noise), d, binary)
}

test_that("the law of a count agrees with numerical integration", {
  cases <- expand.grid(
    count = c(0, 1, 7), log_rate = c(-1, 1.5, 5), squared_gap = c(0, 3), dispersion = c(0, 0.1, 2),
    noise = c(0, 0.7)
  )
  for (d in 1:4) {
    expected <- do.call(mapply, c(reference_chance, cases, d = d))
    actual <- do.call(dyad_chance, c(cases, d = d))[, 1]
    expect_lt(max(abs(actual - log(expected))), 1e-5)
    zeros <- cases$count == 0
    ties <- do.call(dyad_chance, c(replace(cases[zeros, ], "count", 1), d = d, binary = TRUE))[, 1]
    expect_lt(max(abs(ties - log1p(-expected[zeros]))), 1e-5)
  }
})

test_that("it agrees with Monte Carlo, and sums to 1, for counts up to 10,000", {
  withr::local_seed(1)
  for (d in 1:3) {
    overt <- matrix(rnorm(2e5 * d, sd = sqrt(0.3)), ncol = d)
    overt[, 1] <- overt[, 1] + 0.8
    rates <- 1e4 * exp(-rowSums(overt^2))
    log_density <- dyad_chance(0:11000, log(1e4), 0.64, 0.3, d)[, 1]
    for (count in c(30, 1000, 10000)) {
      draws <- dpois(count, rates)
      expect_lt(abs(exp(log_density[count + 1]) - mean(draws)), 4 * sd(draws) / sqrt(2e5))
    }
    expect_equal(sum(exp(log_density)), 1, tolerance = 1e-6)
    expect_equal(
      sum(0:11000 * exp(log_density)), 1e4 * 1.6^(-d / 2) * exp(-0.64 / 1.6),
      tolerance = 1e-6
    )
  }
})

test_that("its derivatives agree with finite differences", {
  cases <- expand.grid(c(0, 1, 40), c(-1, 1.5, 6), c(0.2, 9), c(0.01, 3), c(0, 0.5))
  for (binary in c(FALSE, TRUE)) {
    at <- function(step) {
      dyad_chance(
        cases[[1]], cases[[2]] + step[1], cases[[3]] + step[2], cases[[4]] * exp(step[3]),
        d = 2, cases[[5]], binary
      )
    }
    slopes <- apply(1e-3 * diag(3), 1, function(step) (at(step)[, 1] - at(-step)[, 1]) / 2e-3)
    expect_lt(max(abs(at(numeric(3))[, -1] - slopes) / (1 + abs(slopes))), 1e-3)
  }
})

test_that("the mean, the probability and the density are of one distribution", {
  counts <- 0:3000
  for (fit in varied_fits()[c("terms", "mutual", "pairs")]) {
    for (widening in list(c(1, 0, 0), c(2, 0.25, 0.1))) {
      forecast <- function(type, weight = 0) {
        dyads <- list(from = 1L + 0L * counts, to = 2L + 0L * counts, weight = weight + 0 * counts)
        core_predict(
          core_problem(fit), core_prior(fit), current(fit)$parameters,
          as.list(setNames(widening, c("stretch", "noise", "level"))), dyads, type
        )
      }
      density <- exp(forecast("log_density", counts))
      expect_equal(sum(density), 1, tolerance = 1e-5)
      expect_equal(sum(counts * density), forecast("mean")[1], tolerance = 1e-4)
      expect_equal(1 - density[1], forecast("probability")[1], tolerance = 1e-6)
    }
  }
  fit <- varied_fits()$binary
  ties <- data.frame(from = 1, to = 5, weight = c(0, 1, 9))
  chance <- predict(fit, ties, "probability")
  expect_identical(predict(fit, ties), chance)
  density <- exp(predict(fit, ties, "log_density"))
  expect_equal(density, c(1 - chance[1], chance[-1]), tolerance = 1e-6)
})

test_that("with much data the mean nears the closed form at the estimates", {
  truth <- simulate_mlpcm(
    80, rbind(c(0, 0)), 4, 10, 2,
    seed = 1, nodes = data.frame(age = sin(1:80)), covariates = ~ sender(age), coefficients = 0.5,
    receiver_effects = cos(1:80)
  )
  fit <- mlpcm(
    truth$network, 1,
    effects = "receiver", covariates = ~ sender(age), seed = 1, control = one_start()
  )
  width <- matrix(1 + 2 * overt_dispersion(fit), 80, 80, byrow = TRUE)
  log_rates <- reference_log_rates(fit, coef(fit), list(receiver = augment(fit)$receiver_effect))
  expected <- exp(log_rates - as.matrix(dist(latent_positions(fit)))^2 / width) / width
  diag(expected) <- 0
  expect_equal(predict(fit, widen = FALSE), expected, tolerance = 0.03)
})

test_that("predictions are widened for a network that needs it, and for no other", {
  expect_identical(fit_widening(two_group_fit(50)), list(stretch = 1, noise = 0, level = 0))

  rates <- exp(2 - as.matrix(dist(two_groups(40)$positions))^2)
  noisy <- function() matrix(rnbinom(1600, size = 1, mu = rates) * (1 - diag(40)), 40)
  withr::local_seed(1)
  fit <- lpcm(noisy(), K = 2, seed = 1, control = one_start())
  expect_gte(fit_widening(fit)$noise, 0.5)
  expect_lte(fit_widening(fit)$noise, 2)
  fresh <- noisy()
  dyads <- data.frame(from = c(row(fresh)), to = c(col(fresh)), weight = c(fresh))
  dyads <- dyads[dyads$from != dyads$to, ]
  score <- function(widen) mean(predict(fit, dyads, "log_density", widen = widen))
  expect_gt(score(TRUE), score(FALSE) + 0.05)
  expect_equal(sum(predict(fit)), sum(predict(fit, widen = FALSE)))
})

test_that("listed dyads get what the whole matrix holds", {
  for (fit in varied_fits()) {
    counts <- observed_matrix(fit)
    dyads <- data.frame(from = factor(c("1", "9", "9")), to = c(2, 4, 8))
    cells <- cbind(c(1, 9, 9), dyads$to)
    dyads$weight <- counts[cells]
    for (type in PREDICTION_TYPES) {
      whole <- predict(fit, type = type)
      expect_identical(dimnames(whole), rep(list(fit$data$nodes), 2))
      expect_identical(predict(fit, dyads, type), whole[cells])
      expect_identical(is.na(whole), is.na(counts) & type == "log_density")
    }
  }
  expect_equal(predict(varied_fits()$pairs), t(predict(varied_fits()$pairs)))
  expect_identical(predict(fit, dyads[0, ]), numeric())
})

test_that("neither the order of the nodes nor the threads change a prediction", {
  fit <- mlpcm(bay_bikes, K = 1, seed = 1, control = one_start()) |> suppressMessages()
  counts <- observed_matrix(fit)
  reversed <- mlpcm(counts[70:1, 70:1], K = 1, seed = 1, control = mlpcm_control(starts = 1))
  expect_equal(predict(reversed)[70:1, 70:1], predict(fit))
})

test_that("awkward fits get finite predictions", {
  for (fit in awkward_fits()) {
    chances <- predict(fit, type = "probability")
    expect_true(all(is.finite(predict(fit)) & chances >= 0 & chances <= 1))
    extremes <- data.frame(from = 1, to = 2, weight = c(0, 1, 1e6, 2^53))
    densities <- predict(fit, extremes, "log_density")
    expect_true(all(is.finite(densities) & densities <= 0))
  }
})

test_that("a large fit predicts listed dyads, but not all", {
  expect_error(predict(oversized_fit()), "newdata", class = "mlpcm_error_size")
  means <- predict(oversized_fit(), data.frame(from = 1, to = c(2, 2500)))
  expect_gt(means[1], 1e3 * means[2])
})

test_that("bad dyads are refused by name", {
  fit <- varied_fits()$plain
  refuses <- function(code, words) expect_error(code, words, class = "mlpcm_error_argument")
  dyad <- data.frame(from = 1, to = 2)
  refuses(predict(fit, list(1, 2)), "data frame")
  refuses(predict(fit, data.frame(from = "1", to = "{x}")), "newdata\\$to.*\\{x\\}")
  refuses(predict(fit, data.frame(from = NA, to = 2)), "newdata\\$from")
  refuses(predict(fit, dyad, "log_density"), "no column weight")
  for (weight in list(-1, 0.5, Inf, "2")) {
    refuses(predict(fit, cbind(dyad, weight = weight), "log_density"), "whole numbers")
  }
  refuses(predict(fit, dyad, "link"), "type")
  refuses(predict(fit, new_data = dyad), "newdata")
  refuses(predict(fit, widen = NA), "widen")
})
