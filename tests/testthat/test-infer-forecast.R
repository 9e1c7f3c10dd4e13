test_that("a forecast is the mean over the walk, as Monte Carlo finds it", {
  withr::local_seed(1)
  fit <- structured_fits()$plain.drift
  fit$grid[[1]]$parameters$link_logs <- log(c(0.1, 2, 0.2))
  q <- variational_parameters(fit)
  count <- 2e5
  # 2009 is two periods on, as the median gap is two years.
  position <- function(node) {
    place <- paste0(node, ":2005")
    variance <- q$sigma2[[place]] + 2 * 0.1 + 2 * (runif(count) > exp(-2 * 0.2))
    cbind(rnorm(count, q$U[place, 1], sqrt(variance)), rnorm(count, q$U[place, 2], sqrt(variance)))
  }
  added <- min(2 * mean(diff(q$eta)^2 / c(0.5, 1.5)), mean((q$eta[1:2] - q$eta[3])^2))
  intercept <- rnorm(count, q$eta[3] - added / 2, sqrt(q$rho2[3] + added))
  rates <- exp(intercept - rowSums((position("n2") - position("n5"))^2))
  dyad <- data.frame(from = "n2", to = "n5", weight = 2, layer = 2009)
  expect_equal(predict(fit, dyad), mean(rates), tolerance = 0.02)
  expect_equal(predict(fit, dyad, "probability"), mean(1 - exp(-rates)), tolerance = 0.02)
  expect_equal(predict(fit, dyad, "log_density"), log(mean(dpois(2, rates))), tolerance = 0.02)
})

test_that("with no layer named, predict() forecasts the next period", {
  fit <- structured_fits()$rich.drift
  forecast <- predict(fit)
  expect_identical(forecast, predict(fit, layer = 2007))
  expect_identical(predict(fit, data.frame(from = "n1", to = "n4")), forecast["n1", "n4"])
  dyads <- data.frame(from = "n1", to = "n4", layer = c(2005, 2001, 2007, 2005))
  expect_identical(
    predict(fit, dyads),
    vapply(dyads$layer, function(layer) predict(fit, layer = layer)["n1", "n4"], 0)
  )
  expect_identical(predict(fit, dyads[0, ]), numeric())
  expect_true(all(is.na(predict(fit, type = "log_density")[upper.tri(forecast)])))
  expect_refusal(predict(fit, layer = "soon"), "argument", "not a layer")
  expect_refusal(predict(fit, dyads, layer = 2001), "argument", "has a column layer too")
  expect_refusal(predict(structured_fits()$plain.shared, dyads[1:2]), "argument", "no column layer")
  expect_refusal(predict(quick_fit(), layer = 1), "argument", "single network")
})

test_that("a forecast beats the last period's counts", {
  layers <- counts_of(drifting_network(1))
  is_dyad <- diag(90) == 0
  auc <- function(scores) {
    score_predictions(
      list(weight = layers[[8]][is_dyad]), list(probability = scores[is_dyad], log_density = 0)
    )$auc
  }
  fit <- lpcm(layers[1:7], K = 3, layers = "drift", seed = 1)
  expect_gt(auc(predict(fit, type = "probability")), auc(layers[[7]]) + 0.2)
})

test_that("a time that is likely a slip is not forecast", {
  fit <- structured_fits()$plain.drift
  dyad <- data.frame(from = "n1", to = "n2")
  expect_refusal(predict(fit, dyad, layer = 1), "argument", "nor a time near them")
  expect_refusal(predict(fit, cbind(dyad, year = 2001)), "argument", "has times in year")
  expect_refusal(predict(fit, cbind(dyad, layer = 2001), layer = 2002), "argument", "Keep one")
})

test_that("a thin period does not blow a forecast up, and is pointed out", {
  first <- toy_counts()
  first[] <- withr::with_seed(1, rbinom(length(first), first, 0.1))
  periods <- list(`1` = first, `2` = toy_counts(seed = 2), `3` = toy_counts(seed = 3))
  fit <- quick_fit(periods, 2, model = lpcm, layers = "drift")
  expect_warning(total <- sum(predict(fit, layer = 6)), "\"1\" to \"2\"", class = "mlpcm_warning")
  # The nodes are drawn anew in each period, so their long steps thin the forecast out.
  expect_lt(total, sum(periods[[3]]))
  expect_gt(total, sum(periods[[3]]) / 2)
  expect_silent(predict(fit, layer = 2))
})

test_that("uncertain effects and coefficients raise no forecast, from a fit or from draws", {
  score <- cos(1:24)
  periods <- lapply(c(`1` = 1, `2` = 2, `3` = 3), function(seed) toy_counts(seed = seed))
  fit <- quick_fit(
    periods, 2,
    model = lpcm, layers = "drift", effects = BOTH, covariates = ~ absdiff(score)
  )
  still <- fit
  links <- link_priors(fit)$name
  still$grid[[1]]$parameters$link_logs[links %in% c("position_step", "position_jump")] <- -40
  expect_equal(predict(still, layer = 40), predict(still, layer = 3))
  skip_if_not_installed("posterior")
  draws <- quiet_sample(fit, chains = 1, iter = 100, warmup = 50, seed = 1)
  draws$draws[, , c("position_step", "position_jump")] <- 0
  expect_equal(sum(predict(draws, layer = 8)), sum(predict(draws, layer = 3)), tolerance = 0.1)
})
