dyads <- data.frame(from = c("1", "4", "9"), to = c("5", "2", "3"))
with_column <- function(name, values) replace(dyads, name, list(values))

test_that("a covariate's own values change nothing, and others move the log rate by its slope", {
  fit <- varied_fits()$lpcm
  usual <- predict(fit, dyads)
  ages <- fit$data$node_attributes$age[c(1, 4, 9)]
  expect_equal(predict(fit, with_column("sender(age)", ages)), usual)
  term <- fit$terms$covariates[[2]]
  variance <- variational_parameters(fit)$coefficients["sender(age)", "variance"]
  spread <- variance * ((ages + 3 - term$centre)^2 - (ages - term$centre)^2)
  expected <- usual * exp(3 * coef(fit)[["sender(age)"]] + spread / 2)
  expect_equal(predict(fit, with_column("sender(age)", ages + 3)), expected)
  expect_equal(predict(fit, data.frame(dyads, "sender(age)" = ages + 3)), expected)
  offsets <- fit$data$node_attributes$age[c(5, 2, 3)] / 50
  expect_equal(predict(fit, with_column("offset(receiver(age/50))", offsets + 1)), usual * exp(1))
})

test_that("draws, layers and every type of prediction read the covariates too", {
  fit <- varied_fits()$terms
  draws <- quiet_sample(fit, chains = 1, iter = 10, warmup = 20, seed = 1)
  at <- function(x, value, ...) predict(x, with_column("same(team)", value), ...)
  expect_equal(
    at(draws, 1, ndraws = 1) / at(draws, 0, ndraws = 1),
    rep(exp(draws$draws[[1, 1, "same(team)"]]), 3)
  )
  expect_true(all(at(fit, 0, "probability") != at(fit, 1, "probability")))

  counts <- list(a = small_counts(12), b = small_counts(12, seed = 2))
  km <- outer(1:12, 1:12, `+`)
  layered <- quick_fit(counts, K = 1, model = lpcm, covariates = ~ offset(log(km)))
  by_km <- function(km) predict(layered, cbind(dyads, km, layer = c("a", "b", "b")))
  expect_equal(by_km(6) / by_km(2), rep(3, 3))
})

test_that("a factor's column takes its levels", {
  nodes <- data.frame(name = as.character(1:18), side = c("east", "north", "west"))
  fit <- quick_fit(count_network(small_counts(), nodes = nodes), covariates = ~ sender(side))
  by_level <- predict(fit, with_column("sender(side)", c("east", "north", "west")))
  indicators <- cbind(dyads, "sender(side)north" = c(0, 1, 0), "sender(side)west" = c(0, 0, 1))
  expect_equal(by_level, predict(fit, indicators))
  expect_equal(by_level[-2], predict(fit, dyads)[-2])
  expect_refusal(predict(fit, with_column("sender(side)", "south")), "covariate", "\"south\"")
})

test_that("no column is passed over in silence, and a bad one is refused", {
  fit <- varied_fits()$lpcm
  expect_notice(predict(fit, with_column("age", 1)), "message_columns", "\"sender(age)\"")
  expect_notice(predict(varied_fits()$plain, with_column("n", 1)), "message_columns", "\"n\"")
  expect_notice(confint(fit, "distance", dyads = with_column("n", 1)), "message_columns", "\"n\"")
  expect_refusal(predict(fit, with_column("same(team)", c(1, NA, 0))), "covariate", "in row 2")
  expect_refusal(predict(fit, with_column("same(team)", "yes")), "covariate", "numbers")
  expect_refusal(predict(fit, with_column("same(team)", 3)), "covariate", "is 3 in `newdata`")
})

test_that("augment() adds predictions to newdata", {
  fit <- varied_fits()$plain
  newdata <- cbind(dyads, weight = c(2, NA, 0), note = "kept")
  table <- expect_silent(augment(fit, newdata = newdata, interval = "prediction", level = 0.5))
  expect_identical(table[1:4], newdata)
  expect_equal(table$.fitted, predict(fit, dyads))
  expect_equal(table$.probability, predict(fit, dyads, "probability"))
  expect_equal(table$.resid, newdata$weight - table$.fitted)
  expect_equal(table$.log_density, predict(fit, newdata[1:3], "log_density"))
  expect_equal(table$.upper, predict(fit, dyads, interval = "prediction", level = 0.5)$upper)
  expect_named(augment(fit, newdata = dyads[0, ]), c("from", "to", ".fitted", ".probability"))
  expect_refusal(augment(fit, interval = "confidence"), "argument", "needs `newdata`")
})
