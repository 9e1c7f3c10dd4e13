test_that("the mean, the probability and the density are of one distribution", {
  counts <- 0:3000
  counted <- Filter(function(fit) fit$family != "binary", law_fits())
  for (fit in c(varied_fits()[c("terms", "mutual", "pairs")], counted)) {
    forecast <- function(type) predict(fit, data.frame(from = 1, to = 4, weight = counts), type)
    density <- exp(forecast("log_density"))
    expect_equal(sum(density), 1, tolerance = 1e-5)
    expect_equal(sum(counts * density), forecast("mean")[1], tolerance = 1e-4)
    expect_equal(1 - density[1], forecast("probability")[1], tolerance = 1e-6)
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
  expect_equal(predict(fit), expected, tolerance = 0.03)
})

test_that("a Poisson fit without overt positions predicts the observed total", {
  for (background in c(FALSE, TRUE)) {
    fit <- quick_fit(bay_bikes, 1, model = lpcm, effects = "sender", background = background)
    expect_equal(sum(predict(fit)), sum(observed_matrix(fit)), tolerance = 1e-3)
  }
})

test_that("heavy tails are the family's job, and `widen` is accepted but changes nothing", {
  rates <- exp(2 - as.matrix(dist(two_groups(40)$positions))^2)
  noisy <- function() matrix(rnbinom(1600, size = 1, mu = rates) * (1 - diag(40)), 40)
  withr::local_seed(1)
  fit <- lpcm(noisy(), K = 2, seed = 1, control = one_start())
  fresh <- noisy()
  dyads <- data.frame(from = c(row(fresh)), to = c(col(fresh)), weight = c(fresh))
  dyads <- dyads[dyads$from != dyads$to, ]
  score <- function(fit) mean(predict(fit, dyads, "log_density"))
  expect_gt(score(update(fit, family = "negbin")), score(fit) + 0.05)
  expect_identical(predict(fit, widen = FALSE), predict(fit))
})

test_that("a fit by the paper's ELBO predicts from the nearest peak of the marginal bound", {
  fit <- function(method) quick_fit(prior = paper_prior(), control = one_start(method = method))
  expect_equal(predict(fit("fast")), predict(fit("marginal")), tolerance = 0.01)
})

test_that("listed dyads get what the whole matrix holds", {
  for (fit in varied_fits()) {
    counts <- observed_matrix(fit)
    dyads <- data.frame(from = factor(c("1", "9", "9")), to = c(2, 4, 8))
    cells <- cbind(c(1, 9, 9), dyads$to)
    dyads$weight <- counts[cells]
    for (type in setdiff(PREDICTION_TYPES, "levels")) {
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
