draws_among <- function(names) {
  counts <- `dimnames<-`(small_counts(length(names)), list(names, names))
  fit <- quick_fit(counts, K = 2, effects = "sender")
  quiet_sample(fit, chains = 2, iter = 10, warmup = 20, seed = 1)
}

test_that("positions keep their shape and their names, whatever the nodes are called", {
  awkward <- c("Korea, South", "Korea; South", "a[1]", "b]", "c", "d")
  for (names in list(awkward, c("0", "20", "7", "1000", "3", "-1"))) {
    draws <- draws_among(names)
    rvars <- posterior::as_draws_rvars(draws)
    expect_identical(dim(rvars$position), c(6L, 2L))
    expect_identical(rownames(rvars$position), names)
    expect_identical(names(rvars$dispersion), names)
    expect_identical(posterior::nchains(rvars), 2L)
    expect_equal(
      c(posterior::draws_of(rvars$position[3, 2])),
      c(draws$draws[, , sprintf("position[%s,2]", names[3])])
    )
  }
  array <- posterior::as_draws(draws_among(awkward))
  expect_identical(dim(posterior::as_draws_rvars(array)$position), c(6L, 2L))
})

test_that("draws have a table, coefficients, fitted counts and residuals", {
  draws <- draws_among(letters[1:6])
  table <- as.data.frame(draws)
  expect_identical(table[table$.chain == 2, "dispersion[c]"], draws$draws[, 2, "dispersion[c]"])
  expect_equal(tidy(draws, exponentiate = TRUE)$estimate, exp(unname(coef(draws))))
  expect_equal(tidy(draws)$conf.low, confint(draws)[[1]])
  expect_identical(fitted(draws), predict(draws))
  expect_equal(fitted(draws) + residuals(draws), small_counts(6), ignore_attr = TRUE)
  expect_refusal(residuals(draws, "pearson"), "argument", "draws$fit")

  layers <- list(a = small_counts(6), b = small_counts(6, 2)[-1, -1])
  layered <- quiet_sample(quick_fit(layers, K = 1, model = lpcm), chains = 1, iter = 10, seed = 1)
  expect_identical(is.na(fitted(layered)), is.na(fitted(layered$fit)))
  expect_equal(
    residuals(layered, "pearson")[1, 2, "a"] * sqrt(fitted(layered)[1, 2, "a"]),
    residuals(layered)[1, 2, "a"]
  )
})
