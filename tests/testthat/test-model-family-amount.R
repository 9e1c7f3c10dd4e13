amounts <- function(size = 14, ...) {
  count_matrix(two_part_truth("amount", size, amount = list(shape = 3), ...)$network)
}

test_that("the likelihood is the one written out in R, and the bound has its gradient", {
  for (model in c(mlpcm, lpcm)) {
    fractions <- rich_fit(amounts(), "amount", model = model)
    whole <- rich_fit(5 * ceiling(10 * amounts()), "amount", model = model)
    expect_false(coding_of(fractions)$is_stepped)
    expect_identical(coding_of(whole)$step, 5)
    expect_right_bound(fractions)
    expect_right_bound(whole)
  }
})

test_that("the bound's mean log likelihood agrees with plain Monte Carlo", {
  fit <- rich_fit(amounts(), "amount", model = lpcm, reciprocity = TRUE)
  q <- current(fit)$parameters
  problem <- core_problem(fit)
  values <- withr::with_seed(1, replicate(1500, {
    drawn <- q
    drawn$U <- q$U + sqrt(q$sigma2) * rnorm(length(q$U))
    drawn$factor_mean <- rnorm(length(q$factor_mean), q$factor_mean, sqrt(q$factor_var))
    core_log_likelihood(problem, fitted_prior(fit), drawn)
  }))
  bound <- function(problem) core_elbo(problem, fitted_prior(fit), q)$value
  # Without dyads, the law's parameters are charged as if no edge told of them.
  variances <- law_table(fit)$sdlog^2
  edges <- sum(!is.na(fit$data$edges$weight))
  charge <- sum(log1p(variances * (1 + edges)) - log1p(variances)) / 2
  own <- bound(replace(problem, "fine_rule", TRUE)) - bound(without_dyads(problem)) + charge
  expect_lt(abs(own - mean(values)), 0.5 + 3 * sd(values) / sqrt(1500))
})

test_that("the unit changes only the second part's intercept", {
  for (weights in list(amounts(24), ceiling(10 * amounts(24)) / 100)) {
    fits <- lapply(c(1, 1e6, 1e-9), function(unit) rich_fit(unit * weights, "amount"))
    for (at in 2:3) {
      shift <- c(log(c(1, 1e6, 1e-9)[at]), 0)
      expect_equal(
        coef(fits[[at]], component = "amount") - shift, coef(fits[[1]], component = "amount"),
        tolerance = 1e-4
      )
      expect_equal(latent_positions(fits[[at]]), latent_positions(fits[[1]]), tolerance = 1e-4)
      expect_identical(cluster_labels(fits[[at]]), cluster_labels(fits[[1]]))
      expect_equal(predict(fits[[at]]) / exp(shift[1]), predict(fits[[1]]), tolerance = 1e-4)
    }
  }
})

test_that("amounts over twenty powers of ten are fitted", {
  sizes <- 10^seq(-5, 5, length.out = 30)
  weights <- amounts(30) * outer(sizes, sizes)
  expect_gt(diff(range(log10(weights[weights > 0]))), 19)
  fit <- suppressMessages(auto_mlpcm(weights, seed = 1, control = one_start()))
  expect_identical(fit$family, "amount")
  errors <- log10(predict(fit, type = "conditional") / weights)[weights > 0]
  expect_lt(sqrt(mean(errors^2)), 0.5)
  expect_readable(fit)
})

test_that("equal amounts, and a single one, are fitted", {
  for (weights in list(7 * sign(amounts()), replace(0 * amounts(), 2, 0.3))) {
    fit <- quick_fit(weights, 1, family = "amount", model = lpcm)
    expect_equal(predict(fit, type = "conditional")[weights > 0][1], max(weights), tolerance = 0.4)
  }
})

test_that("predictions are those of the simulations, and their parts multiply up", {
  fit <- rich_fit(ceiling(5 * amounts()), "amount")
  drawn <- lapply(simulate(fit, 1000, seed = 1), count_matrix)
  chances <- predict(fit, type = "probability")
  expect_simulated(lapply(drawn, `>`, 0), chances)
  expect_equal(mean(vapply(drawn, sum, 0)), sum(predict(fit)), tolerance = 0.03)
  expect_equal(predict(fit), chances * predict(fit, type = "conditional"))
  law <- exp(predict(fit, data.frame(from = 5, to = 8, weight = 0:500), "log_density"))
  expect_equal(sum(law), 1, tolerance = 1e-3)
  expect_equal(sum(law * 0:500), predict(fit)[5, 8], tolerance = 1e-2)
  variance <- sum(law * (0:500)^2) - predict(fit)[5, 8]^2
  expect_equal(
    residuals(fit, "pearson")[5, 8], residuals(fit)[5, 8] / sqrt(variance),
    tolerance = 2e-2
  )

  ends <- predict(fit, interval = "prediction", level = 0.8)
  cells <- cbind(ends$from, ends$to)
  at_most <- function(limit) rowMeans(vapply(drawn, function(own) own[cells] <= limit, limit > 0))
  expect_gt(min(at_most(ends$upper)), 0.85)
  expect_lt(max(at_most(ends$upper - 1)), 0.94)
  given <- predict(fit, ends[1:5, 1:2], "conditional", interval = "confidence")
  expect_true(all(1 < given$lower & given$lower < given$estimate & given$estimate < given$upper))
})

test_that("slopes of both parts are recovered, shown apart, and move predictions", {
  x <- withr::with_seed(1, matrix(rnorm(3600), 60))
  weights <- count_matrix(two_part_truth(
    "amount", 60,
    covariates = list(x = x), coefficients = 0.5, amount = list(coefficients = -1, shape = 3)
  )$network)
  fit <- quick_fit(
    weights, 2,
    family = "amount", effects = "sender", background = TRUE, covariates = list(x = x)
  )
  table <- tidy(fit)
  expect_identical(table$component, rep(c("tie", "amount"), each = 2))
  expect_true(all(table$conf.low[c(2, 4)] < c(0.5, -1) & c(0.5, -1) < table$conf.high[c(2, 4)]))
  expect_equal(tidy(fit, component = "amount"), table[3:4, ], ignore_attr = TRUE)
  expect_equal(unname(coef(fit, component = "amount")), table$estimate[3:4])
  expect_equal(unname(confint(fit, component = "amount")[, 1]), table$conf.low[3:4])
  expect_equal(unname(sqrt(diag(vcov(fit, component = "amount")))), table$std.error[3:4])
  means <- predict(fit, data.frame(from = 1, to = 2, x = c(0, 0.1)), "conditional")
  expect_equal(diff(log(means)), -0.1, tolerance = 0.1)
  expect_error(coef(quick_fit(), component = "amount"), "one part", class = "mlpcm_error")
})

test_that("without a map the second part is a gamma regression, with the sandwich's intervals", {
  withr::local_seed(1)
  x <- matrix(rnorm(4900), 70)
  x <- (x + t(x)) / sqrt(2)
  noise <- matrix(rlnorm(4900, sdlog = 0.6), 70)
  weights <- `diag<-`(exp(0.3 * x) * noise * t(noise) * (runif(4900) < 0.9), 0)
  fit <- quick_fit(weights, NULL, d = 0, family = "amount", covariates = list(x = x))
  is_tie <- weights > 0
  plain <- glm(weights[is_tie] ~ x[is_tie], family = Gamma("log"))
  design <- model.matrix(plain)
  pairs <- (pmin(row(x), col(x)) * 70 + pmax(row(x), col(x)))[is_tie]
  bread <- solve(crossprod(design))
  sandwich <- bread %*% crossprod(rowsum(design * residuals(plain, "working"), pairs)) %*% bread
  own <- tidy(fit, component = "amount")[2, ]
  expect_equal(own$estimate, coef(plain)[[2]], tolerance = 0.05)
  expect_equal(own$std.error, sqrt(sandwich[2, 2]), tolerance = 0.15)
  expect_gt(own$std.error, 1.2 * sqrt(vcov(plain)[2, 2]))
})

test_that("layers, drift and covariates that change by layer work", {
  x <- withr::with_seed(1, array(rnorm(3 * 900), c(30, 30, 3)))
  years <- lapply(c("2001" = 1, "2002" = 2, "2003" = 3), function(year) {
    truth <- two_part_truth(
      "amount", 30,
      covariates = list(x = x[, , year]), coefficients = 0,
      amount = list(beta = year / 2, coefficients = year - 2, shape = 3)
    )
    count_matrix(truth$network)
  })
  for (layers in c("shared", "drift")) {
    for (d in c(0, 2)) {
      fit <- quick_fit(
        years, if (d > 0) 2, d,
        family = "amount", effects = "sender", covariates = list(x = x), layers = layers,
        reciprocity = TRUE, model = lpcm
      )
      slopes <- coef(fit, component = "amount")[sprintf("x:%d", 2001:2003)]
      expect_lt(max(abs(slopes - c(-1, 0, 1))), 0.25)
      # Another year's covariate would leave a slope of 0 here.
      means <- log(predict(fit, type = "conditional", layer = "2003"))[years[[3]] > 0]
      expect_equal(coef(lm(means ~ x[, , 3][years[[3]] > 0]))[[2]], 1, tolerance = 0.25)
      expect_equal(fitted(fit)[, , "2003"], predict(fit, layer = "2003"))
      expect_true(all(is.finite(check_fit(fit, nsim = 20, seed = 1)$simulations)))
      expect_match(printout(summary(fit)), "amount_sender")
    }
  }
  expect_equal(sum(predict(fit)), sum(years[[3]]), tolerance = 0.4)
})

test_that("two modes, undirected networks and new nodes work", {
  weights <- amounts(40)
  sides <- count_network(weights[1:20, 21:40], two_mode = TRUE)
  fit <- quick_fit(sides, 2, family = "amount", effects = c("sender", "receiver"))
  expect_equal(sum(predict(fit)), sum(weights[1:20, 21:40]), tolerance = 0.2)

  pairs <- igraph::graph_from_adjacency_matrix(weights * upper.tri(weights), "upper", TRUE)
  fit <- quick_fit(pairs, 2, family = "amount", effects = "sender", model = lpcm)
  expect_equal(predict(fit), t(predict(fit)))
  expect_equal(sum(predict(fit)) / 2, sum(igraph::E(pairs)$weight), tolerance = 0.2)

  weights[1, ] <- 30 * weights[1, ]
  fit <- quick_fit(weights[-1, -1], 2, family = "amount", effects = "sender", reciprocity = TRUE)
  placed <- augment(place_nodes(fit, weights))
  expect_identical(placed$name[which.max(placed$amount_sender_effect)], "1")
  expect_equal(placed$x1[1:39], augment(fit)$x1)
})

test_that("auto_mlpcm() takes fractions as amounts, and whole numbers where they are", {
  automatic <- function(x) suppressMessages(auto_mlpcm(x, seed = 1, control = one_start()))
  expect_identical(unique(model_choice(automatic(amounts(30)))$family), "amount")
  whole <- automatic(ceiling(100 * amounts(30)))
  expect_identical(whole$family, "amount")
  expect_true("negbin" %in% model_choice(whole)$family)
  expect_identical(results_of(suppressMessages(update(whole))), results_of(whole))
})

test_that("cross-validation reports the error of amounts, beside counts too", {
  weights <- ceiling(30 * amounts(30))
  fit <- quick_fit(weights, 2, family = "amount", effects = "sender", model = lpcm)
  scores <- summary(cross_validate(
    amount = fit, counts = update(fit, family = "poisson"), folds = 3, seed = 1
  ))
  expect_identical(scores$model[1], "amount")
  expect_lt(scores$error[1], scores$error[scores$model == "baseline"])
  expect_true(all(is.finite(scores$error)))
})

test_that("a weight that a family cannot take is named, with the family that can", {
  refuse <- function(value, family, pattern) {
    expect_error(
      suppressWarnings(lpcm(replace(amounts(), 3, value), family = family)), pattern,
      class = "mlpcm_error_weight"
    )
  }
  refuse(-2.5, "amount", "from \"3\" to \"1\" is -2.5")
  refuse(-2.5, "amount", "\"ordinal\"")
  refuse(2, "negbin", "family = \"amount\"` can take")
  refuse(Inf, "amount", "from \"3\" to \"1\"")
  fit <- quick_fit(amounts(), family = "amount")
  dyad <- data.frame(from = 1, to = 2, weight = -1)
  expect_error(predict(fit, dyad, "log_density"), "at least 0", class = "mlpcm_error")
  expect_error(sample_posterior(fit), "does not cover", class = "mlpcm_error")
})

test_that("real amounts get their total, whatever their unit", {
  skip_on_cran()
  for (network in list(weighted_network("ir90s_exports"), arms_amounts())) {
    fit <- suppressMessages(auto_mlpcm(network, seed = 1))
    weights <- igraph::E(network)$weight
    expect_equal(sum(predict(fit)), sum(weights), tolerance = 0.3)
    expect_lt(max(predict(fit)), 10 * max(weights))
  }
})

test_that("a change of unit cannot send a long search to another peak", {
  skip_on_cran()
  network <- weighted_network("florida_bay")
  maps <- lapply(c(1, 1e6), function(unit) {
    igraph::E(network)$weight <- unit * igraph::E(network)$weight
    latent_positions(suppressMessages(auto_mlpcm(network, model = "lpcm", seed = 1)))
  })
  expect_equal(maps[[2]], maps[[1]])
})

test_that("amounts of eleven digits give the very same map in another unit", {
  counts <- withr::with_seed(1, {
    matrix(stats::rbinom(400, 1, 0.5) * round(2^stats::runif(400, 36, 38)), 20)
  })
  diag(counts) <- 0
  counts[1, 2] <- 1
  maps <- lapply(c(1, 0.07), function(unit) {
    latent_positions(quick_fit(unit * counts, family = "amount"))
  })
  expect_identical(maps[[2]], maps[[1]])
})
