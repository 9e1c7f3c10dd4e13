test_that("the statistics are those of the observed dyads", {
  fit <- varied_fits()$plain
  counts <- observed_matrix(fit)
  known <- replace(counts, is.na(counts), 0)
  ties <- known > 0
  joined <- (ties | t(ties)) + 0
  paths <- joined %*% joined
  expect_equal(check_fit(fit, nsim = 20, seed = 1)$statistics$observed, c(
    sd(rowSums(known)), sd(colSums(known)), sd(rowSums(ties)), sd(colSums(ties)),
    mean(counts[row(counts) != col(counts)] == 0, na.rm = TRUE), sd(known[ties]),
    sum(ties & t(ties)) / sum(ties), sum(paths * joined) / (sum(paths) - sum(diag(paths)))
  ))
  full <- network_data(replace(counts, row(counts) != col(counts), 1))
  expect_identical(nrow(edges_where_observed(full, fit)), 90L - 3L)
})

test_that("a fit of the true model passes", {
  check <- check_fit(two_group_fit(50), nsim = 60, seed = 1)
  expect_true(all(check$statistics$verdict == "ok"))
  expect_output(print(check), "reproduces all 8")
})

test_that("missing effects are found, named and mended", {
  truth <- simulate_lpcm(50, rbind(c(0, 0)), 4, 0, seed = 1, sender_effects = 1.5 * sin(1:50))
  fit <- lpcm(truth$network, K = 1, seed = 1, control = one_start())
  check <- check_fit(fit, nsim = 60, seed = 1)
  expect_identical(check$statistics$verdict[1], "higher")
  expect_output(print(check), "nodes differ more in how much they send.*Try effects = .*sender")
  mended <- check_fit(update(fit, effects = "sender"), nsim = 60, seed = 1)
  expect_true(all(mended$statistics$verdict == "ok"))
})

test_that("each kind of network has the statistics that make sense for it", {
  named <- function(name) check_fit(varied_fits()[[name]], nsim = 20)$statistics$statistic
  always <- c("zeros", "transitivity")
  expect_setequal(named("binary"), c(always, "out_degree", "in_degree", "reciprocity"))
  expect_setequal(named("mutual"), c(always, "strength", "degree", "count_spread"))
  expect_setequal(named("binary_pairs"), c(always, "degree"))
})

test_that("awkward fits are checked without NaN, and bad arguments refused", {
  for (fit in awkward_fits()) expect_false(anyNA(check_fit(fit, nsim = 20, seed = 1)$statistics))
  expect_error(check_fit(fit, nsim = 5), "nsim", class = "mlpcm_error_argument")
  expect_error(check_fit(fit, nsims = 50), "Did you mean", class = "mlpcm_error_argument")
  expect_error(check_fit(bay_bikes), "a fit", class = "mlpcm_error_argument")
})

test_that("rates that are far from the observed total are reported", {
  fit <- two_group_fit(30)
  expect_false(any(grepl("observed total", capture.output(check_fit(fit, nsim = 20, seed = 1)))))
  fit$grid[[1]]$parameters$factor_mean[1] <- coef(fit) + log(3)
  check <- check_fit(fit, nsim = 20, seed = 1)
  expect_equal(check$rate_ratio, 3, tolerance = 0.1)
  expect_output(print(check), "rates are [23][.0-9]* times")
})

test_that("an undirected fit with node effects is not told to add them", {
  misfits <- data.frame(statistic = "degree", observed = 2, simulated = 1)
  expect_named(helpful_arguments(misfits, varied_fits()$binary_pairs), "effects")
  with_effects <- map_or_not(suppressMessages(
    update(varied_fits()$binary_pairs, effects = "sender")
  ))
  expect_length(helpful_arguments(misfits, with_effects), 0)
})

test_that("a small p-value is never beside an ok, and a spread is labelled as one", {
  simulated <- qnorm(ppoints(200))
  rows <- do.call(rbind, lapply(seq(-4, 4, by = 0.1), judge, simulated))
  expect_identical(rows$verdict == "ok", rows$p_value > 0.02)
  expect_output(print(check_fit(two_group_fit(30), nsim = 20, seed = 1)), "sd of counts sent")
})

test_that("a negative binomial fit is told to add a background only if its total is too low", {
  fit <- quick_fit(three_clusters(36)$network, K = 1, model = lpcm, family = "negbin")
  total <- function(simulated) data.frame(statistic = "total", observed = 100, simulated)
  expect_named(helpful_arguments(total(50), fit), "background")
  expect_identical(helpful_arguments(total(200), fit), c(family = "\"amount\""))
})
