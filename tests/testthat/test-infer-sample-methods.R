short_run <- function(name) {
  quiet_sample(varied_fits()[[name]], chains = 2, iter = 40, warmup = 40, seed = 1)
}

test_that("the posterior package reads the draws, and agrees with their summary", {
  draws <- short_run("terms")
  table <- summary(draws)
  expect_identical(table$variable[1:3], names(coef(draws$fit)))
  expected <- suppressWarnings(posterior::summarise_draws(posterior::as_draws(draws)))
  expected <- expected[match(table$variable, expected$variable), ]
  for (column in c("mean", "sd", "rhat", "ess_bulk", "ess_tail")) {
    expect_equal(table[[column]], as.double(expected[[column]]))
  }
  expect_identical(nrow(posterior::as_draws_df(draws)), 80L)
})

test_that("intervals are quantiles of the draws, laid out as for a fit", {
  draws <- short_run("terms")
  values <- draws$draws
  ends <- function(x) quantile(x, c(0.1, 0.9), names = FALSE)
  last_of <- function(parm) {
    table <- confint(draws, parm, 0.8, nodes = c("2", "7"))
    expect_identical(table[1], confint(draws$fit, parm, nodes = c("2", "7"))[1])
    unlist(table[nrow(table), c("lower", "upper")], use.names = FALSE)
  }
  expect_equal(c(confint(draws, "same(team)", 0.8)), ends(values[, , "same(team)"]))
  expect_equal(last_of("dispersion"), ends(values[, , "dispersion[7]"]))
  expect_equal(last_of("position"), ends(values[, , "position[7,2]"]))
  expect_equal(last_of("effects"), ends(values[, , "receiver_effect[7]"]))
  apart <- values[, , sprintf("position[2,%d]", 1:2)] - values[, , sprintf("position[7,%d]", 1:2)]
  expect_equal(last_of("distance"), ends(sqrt(apart[, , 1]^2 + apart[, , 2]^2)))
})

test_that("a prediction averages the model's law over the draws", {
  for (name in c("terms", "pairs")) {
    draws <- short_run(name)
    fit <- draws$fit
    chances <- apply(posterior::as_draws_matrix(draws), 1, function(draw) {
      part <- function(name) unname(draw[startsWith(names(draw), name)])
      roles <- names(effect_factors(fit))
      effects <- lapply(setNames(paste0(roles, "_effect"), roles), part)
      reference_chance(
        3, reference_log_rates(fit, draw[names(coef(fit))], effects)[1, 2],
        sum((part("position[1,") - part("position[2,"))^2), sum(part("dispersion[2]")), 2
      )
    })
    dyad <- data.frame(from = 1, to = 2, weight = 3)
    expect_equal(predict(draws, dyad, "log_density"), log(mean(chances)), tolerance = 1e-5)
  }
  expect_error(predict(draws, dyad, n_draws = 5), "ndraws", class = "mlpcm_error_argument")
})

test_that("coef() and vcov() summarise the draws of the coefficients", {
  fit <- varied_fits()$lpcm
  draws <- quiet_sample(fit, chains = 2, iter = 20, warmup = 20, seed = 1)
  values <- apply(draws$draws[, , names(coef(fit))], 3, c)
  expect_equal(coef(draws), apply(values, 2, median))
  expect_equal(vcov(draws), cov(values))
})
