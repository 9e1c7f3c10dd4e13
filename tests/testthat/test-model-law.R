returned <- function(size = 14, reciprocity = 0, family = "binary", beta = 0, ...) {
  count_matrix(two_part_truth(family, size, reciprocity = reciprocity, beta = beta, ...)$network)
}

test_that("the law of a pair is the one written out in R, and the bound has its gradient", {
  for (model in c(mlpcm, lpcm)) {
    expect_right_bound(rich_fit(returned(), "binary", reciprocity = TRUE, model = model))
  }
  expect_right_bound(rich_fit(returned(family = "amount"), "amount", reciprocity = TRUE))
})

test_that("the terms of one node's dyads change as the whole bound does", {
  fit <- rich_fit(returned(family = "amount"), "amount", reciprocity = TRUE)
  response <- new_response(fit, 10)
  tilt <- replace(numeric(response$size), flat_layout(fit)$factor_mean[5], 1)
  by_passes <- ask_core(response, tilt)[, 1]
  expect_equal(by_passes, c(response$covariance %*% tilt), tolerance = 0.02)
})

test_that("reciprocity is recovered, reported, and reproduced by simulations", {
  ties <- returned(70, 0.5)
  fit <- quick_fit(
    ties, 2,
    family = "binary", effects = "sender", background = TRUE, reciprocity = TRUE
  )
  ends <- confint(fit)["reciprocity", ]
  expect_true(ends[[1]] < 0.5 && 0.5 < ends[[2]])
  expect_identical(tidy(fit)$term, names(coef(fit)))
  percents <- round(100 * plogis(c(coef(fit)[["reciprocity"]], ends)))
  expect_match(
    printout(fit),
    sprintf("%d%% (95%% interval %d%% to %d%%)", percents[1], percents[2], percents[3]),
    fixed = TRUE
  )
  row <- subset(check_fit(fit, nsim = 50, seed = 1)$statistics, statistic == "reciprocity")
  expect_lt(abs(row$observed - row$simulated), 0.03)
  expect_gt(elbo(fit), elbo(update(fit, reciprocity = FALSE)) + 20)
})

test_that("a dyad is predicted given its reverse, as in the simulations", {
  fit <- rich_fit(returned(20), "binary", reciprocity = TRUE)
  drawn <- lapply(simulate(fit, 3000, seed = 1), count_matrix)
  reverses <- t(observed_matrix(fit))
  is_alike <- lapply(drawn, function(own) is.na(reverses) | t(own) == reverses)
  shares <- Reduce(`+`, Map(`*`, drawn, is_alike)) / Reduce(`+`, is_alike)
  chances <- predict(fit, type = "probability")
  expect_lt(mean(abs(shares - chances), na.rm = TRUE), 0.02)
  expect_gt(mean(chances[which(reverses == 1)]), 3 * mean(chances[which(reverses == 0)]))
  ends <- predict(fit, data.frame(from = 1:5, to = 6), "probability", interval = "confidence")
  expect_true(all(ends$lower < ends$estimate & ends$estimate < ends$upper))
})

test_that("auto_mlpcm() adds reciprocity where there is some", {
  chosen <- function(x, ...) suppressMessages(auto_mlpcm(x, ..., seed = 1, control = one_start()))
  expect_true(chosen(returned(50))$reciprocity)
  expect_false(chosen(returned(50, NULL))$reciprocity)
  fixed <- chosen(returned(50), reciprocity = FALSE)
  expect_false(any(model_choice(fixed)$reciprocity))
  expect_match(printout(fixed), "reciprocity = FALSE")
  expect_false(update(chosen(returned(50)), family = "poisson")$reciprocity)
})

test_that("cross-validation can hide whole pairs, which takes the reverse's help away", {
  fit <- quick_fit(returned(40, 1.5), 2, family = "binary", reciprocity = TRUE, model = lpcm)
  held <- draw_folds(fit$data, 4, 1, NULL, pairs = TRUE)
  expect_identical(sum(vapply(held, nrow, 0L)), 40L * 39L)
  for (fold in held) expect_setequal(paste(fold$from, fold$to), paste(fold$to, fold$from))
  score <- function(...) mean(cross_validate(fit, folds = 4, seed = 1, ...)$log_score)
  expect_gt(score(), score(pairs = TRUE) + 0.05)
})

test_that("reciprocity is refused where it has no meaning", {
  refuse <- function(pattern, x = returned(), ...) {
    expect_error(lpcm(x, ..., reciprocity = TRUE), pattern, class = "mlpcm_error_argument")
  }
  refuse("use `family = \"amount\"`", family = "negbin")
  refuse("undirected", igraph::make_ring(9), family = "binary")
  refuse("two modes", count_network(returned()[1:6, 7:14], two_mode = TRUE), family = "binary")
  refuse("does not cover", family = "binary", control = fast_start())
})

test_that("with d = 0 a fit is a regression, and what needs a map says so", {
  x <- withr::with_seed(1, matrix(rnorm(900), 30))
  counts <- withr::with_seed(2, matrix(rpois(900, exp(0.5 + 0.7 * x)), 30))
  is_dyad <- row(x) != col(x)
  plain <- glm(counts[is_dyad] ~ x[is_dyad], family = poisson)
  fit <- expect_no_warning(quick_fit(counts, NULL, 0, covariates = list(x = x)))
  expect_equal(unname(coef(fit)), unname(coef(plain)), tolerance = 0.01)
  expect_equal(unname(vcov(fit)), unname(vcov(plain)), tolerance = 0.02)
  expect_equal(c(logLik(fit)), c(logLik(plain)), tolerance = 1e-4)
  expect_equal(predict(fit)[is_dyad], unname(fitted(plain)), tolerance = 0.01)
  expect_identical(dim(latent_positions(fit)), c(30L, 0L))
  expect_identical(nrow(augment(fit)), 30L)
  expect_identical(cluster_levels(fit)$K, 1L)
  expect_match(printout(fit), "with no map")
  expect_match(printout(summary(fit)), "Coefficients")
  expect_true(all(is.finite(predict(fit, interval = "prediction")$upper)))
  expect_true(all(is.finite(cross_validate(fit, folds = 2, seed = 1)$log_score)))
  for (call in expression(overt_positions(fit), confint(fit, "position"), select_model(fit, 2))) {
    expect_error(eval(call), "d = 0", class = "mlpcm_error_argument")
  }
  expect_error(lpcm(counts, K = 2, d = 0), "no clusters", class = "mlpcm_error_argument")
  chosen <- suppressMessages(auto_mlpcm(counts, d = 0, covariates = list(x = x), seed = 1))
  expect_identical(settings_of(chosen), settings_of(fit))
})

test_that("what the search chose does not keep a program from sampling", {
  skip_if_not_installed("posterior")
  truth <- simulate_lpcm(
    30, rbind(c(-1, 0), c(1, 0)), 4, 0,
    family = "binary", reciprocity = 1, seed = 1
  )
  fit <- suppressMessages(auto_mlpcm(truth$network, seed = 1))
  expect_true(fit$reciprocity)
  sampled <- function(fit) sample_posterior(fit, chains = 1, iter = 10, warmup = 20, seed = 1)
  expect_match(capture_warnings(draws <- sampled(fit)), "draws are of another model", all = FALSE)
  expect_identical(draws$fit[c("reciprocity", "K")], list(reciprocity = FALSE, K = fit$K))
  expect_true(all(is.finite(coef(draws))))
  expect_error(sampled(update(fit, K = 2)), "does not cover", class = "mlpcm_error")
})
