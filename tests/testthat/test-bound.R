PASSES <- Map(list, kernel = c("baseline", "avx2", "fastest"), rounding = rep(0:1, each = 3))

test_that("the gradient agrees with finite differences, for every law and pass", {
  withr::local_seed(1)
  for (name in names(law_fits())) {
    fit <- law_fits()[[name]]
    exact <- flat_elbo(fit)
    point <- exact$point + rnorm(length(exact$point), sd = 0.2)
    slopes <- finite_differences(exact$evaluate, point, 1e-4)
    for (pass in PASSES) {
      result <- do.call(flat_elbo, c(list(fit), pass))$evaluate(point)
      expect_lt(abs(result$value - exact$evaluate(point)$value), 1e-3, label = name)
      expect_lt(max(abs(result$gradient - slopes)), 2e-3, label = name)
    }
  }
})

test_that("the value agrees with plain Monte Carlo, for every law", {
  withr::local_seed(1)
  for (law in LAWS) {
    nodes <- data.frame(age = cos(1:30))
    truth <- law_truth(law, 30, beta = 2, sender_effects = sin(1:30) / 2, nodes = nodes)
    counts <- replace(count_matrix(truth$network), 2:4, NA)
    age <- nodes$age
    fits <- list(
      law_fit(law, counts, effects = c("sender", "receiver"), covariates = ~ absdiff(age)),
      law_fit(law, as_pairs(truth$network), lpcm, effects = "sender")
    )
    for (fit in fits) {
      estimate <- monte_carlo_bound(fit, 600)
      # The quadrature is allowed a fiftieth of a nat for each node.
      expect_lt(abs(estimate[1] - elbo(fit)), 3 * estimate[2] + 30 / 50, label = toString(law))
      expect_lt(estimate[2], 0.5)
    }
  }
})

test_that("wide factors cannot hide the zeros of a high rate from the bound", {
  withr::local_seed(1)
  law <- list(family = "negbin", size = 0.2, background = -6)
  fit <- law_fit(law, law_truth(law, 20)$network, lpcm, d = 3)
  wide <- list(sigma2 = rep(7, 20), factor_mean = 7, law_logs = c(log(0.2), -6))
  fit$grid[[1]]$parameters[names(wide)] <- wide
  estimate <- monte_carlo_bound(fit, 1500)
  objective <- flat_elbo(fit, fine_rule = TRUE)
  expect_equal(objective$evaluate(objective$point)$value, estimate[1], tolerance = 0.02)
})

test_that("a sample of the zeros has its own gradient, and is right on average", {
  withr::local_seed(1)
  for (name in c("poisson overt", "negbin background pairs", "negbin background dyadic")) {
    for (whole in c(FALSE, TRUE)) {
      fit <- law_fits()[[name]]
      sampled <- flat_elbo(fit, tiers = 2, small_rate = 0.1, avoids_corrections = whole)
      slopes <- finite_differences(sampled$evaluate, sampled$point, 1e-5)
      expect_lt(max(abs(sampled$evaluate(sampled$point)$gradient - slopes)), 2e-3, label = name)
    }
  }
  for (law in LAWS[c(1, 6)]) {
    truth <- simulate_mlpcm(300, rbind(c(0, 0)), 0.2, 1, 0, seed = 1)
    fit <- suppressWarnings(law_fit(
      law, truth$network,
      K = 1, init = truth$positions, prior = mlpcm_prior(b = 10), control = one_start(max_iter = 3)
    ))
    value <- function(...) with(flat_elbo(fit, ...), evaluate(point)$value)
    corrections <- value() - value(small_rate = 1e3)
    expect_gt(corrections, 300)
    for (tiers in 1:3) {
      # A sampled correction is worth at most this much, which bounds the variance of their sum.
      largest <- SMALL_RATE^2 / 2 * 8^(tiers + 1)
      expect_gt(abs(value(tiers = tiers) - value()), 0)
      expect_lt(abs(value(tiers = tiers) - value()), 3 * sqrt(largest * corrections))
    }
  }
})

test_that("where counts are heavy, a climb cannot gain by fitting the sample of the zeros", {
  network <- simulate_lpcm(400, rbind(c(0, 0)), 1, 4, family = "negbin", size = 0.002, seed = 1)
  fit <- suppressWarnings(quick_fit(
    network$network, 1,
    effects = BOTH, model = lpcm, control = one_start(max_iter = 10)
  ))
  fit$model <- "mlpcm"
  problem <- search_problem(fit, search_effort(fit))
  task <- adoption(fitted_prior(fit), list(tol = 0.01, max_iter = 50))
  top <- core_ascend(problem, list(c(task, current(fit)["parameters"])))[[1]]
  exact <- core_elbo(replace(problem, "tiers", 0), task$prior, top$parameters)$value
  expect_gt(problem$tiers, 0)
  expect_lt(abs(top$elbo - exact), 10)
})

test_that("a sample of whole terms has its gradient, and is right on average", {
  withr::local_seed(1)
  for (name in grep("dyadic", names(law_fits()), value = TRUE)) {
    sampled <- flat_elbo(law_fits()[[name]], tiers = 1, small_rate = 0.2, group_nodes = 100)
    slopes <- finite_differences(sampled$evaluate, sampled$point, 1e-5)
    expect_lt(max(abs(sampled$evaluate(sampled$point)$gradient - slopes)), 2e-3, label = name)
  }
  nodes <- data.frame(name = 1:400, kind = rep(1:3, length.out = 400))
  for (case in list(list(d = 5), list(d = 2, covariates = ~ same(kind)))) {
    truth <- simulate_lpcm(400, matrix(0, 1, case$d), 0.15 * case$d, 0, nodes = nodes, seed = 1)
    fit <- suppressWarnings(law_fit(
      LAWS[[6]], truth$network, lpcm,
      K = 1, d = case$d, covariates = case$covariates, init = truth$positions,
      control = one_start(max_iter = 10)
    ))
    value <- function(...) with(flat_elbo(fit, ...), evaluate(point)$value)
    for (tiers in 2:3) {
      error <- abs(value(tiers = tiers, avoids_corrections = TRUE) - value())
      largest <- SMALL_RATE^2 / 8 * 8^(tiers + 1)
      expect_gt(error, 0.01)
      expect_lt(error, 3 * sqrt(largest * sum(fit$data$edges$weight)))
    }
  }
})

test_that("a network cut into rectangular blocks has the bound of the whole", {
  for (law in LAWS[c(1, 6)]) {
    fit <- law_fit(law, law_truth(law, 14)$network)
    problem <- core_problem(fit)
    whole <- problem$blocks[[1]]
    parameters <- current(fit)$parameters
    cut_out <- function(senders, places) {
      edges <- lapply(whole$edges, `[`, whole$edges$from %in% senders)
      edges[c("from", "to")] <- lapply(edges[c("from", "to")], match, places)
      changes <- list(edges, places, places, match(senders, places))
      replace(whole, c("edges", "places", "dispersions", "senders"), changes)
    }
    # Without variance in the intercept, the signs of the four-point rule play no part.
    parameters$factor_var <- 1e-20
    expected <- core_elbo(problem, fitted_prior(fit), parameters)
    own_prior <- -(log(1 / 1e-20) + (parameters$factor_mean - 1)^2 - 1) / 2
    layout <- core_layout(problem)
    by_node <- unlist(layout[1:4])
    factors <- c("factor_mean", "factor_var")
    parameters[factors] <- lapply(parameters[factors], rep, 2)
    problem$blocks <- list(cut_out(1:5, 1:14), cut_out(6:14, 14:1))
    for (size in c(0, GROUP_NODES)) {
      actual <- core_elbo(replace(problem, "group_nodes", size), fitted_prior(fit), parameters)
      expect_equal(actual$value, expected$value + own_prior, tolerance = 1e-5)
      expect_lt(max(abs(actual$gradient[by_node] - expected$gradient[by_node])), 1e-3)
      expect_equal(
        sum(actual$gradient[core_layout(problem)$factor_mean]),
        expected$gradient[layout$factor_mean] - (parameters$factor_mean[1] - 1),
        tolerance = 1e-2
      )
    }
  }
})

test_that("two modes are a block that has no dyad within a side", {
  counts <- small_counts(14)
  counts[8:14, ] <- counts[, 1:7] <- NA
  diag(counts) <- 0
  fit <- quick_fit(counts, 2, family = "negbin", background = TRUE)
  problem <- core_problem(fit)
  block <- problem$blocks[[1]]
  block$edges <- lapply(block$edges, `[`, !is.na(block$edges$weight))
  block[c("senders", "receivers")] <- list(1:7, 8:14)
  sides <- replace(problem, "blocks", list(list(block)))
  expect_equal(
    core_elbo(sides, fitted_prior(fit), current(fit)$parameters),
    core_elbo(problem, fitted_prior(fit), current(fit)$parameters)
  )
})

test_that("counts in the billions lose no digits to the sum over all pairs", {
  law <- list(family = "negbin", size = 2)
  truth <- simulate_lpcm(30, rbind(c(0, 0)), 2, 25, family = "negbin", size = 2, seed = 1)
  fit <- law_fit(law, truth$network, lpcm, K = 1, prior = mlpcm_prior(rho2 = 1000))
  expect_true(fit$converged)
  expect_equal(coef(fit)[[1]], 25, tolerance = 0.01)
  expect_equal(glance(fit)$size, 2, tolerance = 0.15)
})

test_that("every law recovers its parameters, with overt positions and without", {
  for (law in LAWS) {
    for (fitter in c(mlpcm, lpcm)) {
      gamma <- if (identical(fitter, mlpcm)) withr::with_seed(1, rgamma(70, 10)) else 1e9
      truth <- simulate_mlpcm(
        70, rbind(c(-1.5, 0), c(1.5, 0)), 4, gamma, 1.5,
        family = law$family, size = law$size, seed = 1,
        background = if (!is.null(law$background)) 1.5 + law$background
      )
      fit <- law_fit(law, truth$network, fitter)
      expect_gt(assess_recovery(fit, truth["clusters"])$ari, 0.9)
      for (name in c("(Intercept)", law_names(fit))) {
        ends <- utils::tail(unlist(confint(fit, name, level = 0.999)), 2)
        true <- c("(Intercept)" = 1.5, unlist(truth[c("size", "background")]))[[name]]
        is_held <- as.double(ends[1]) < true && true < as.double(ends[2])
        expect_true(is_held, label = paste(toString(law), name))
      }
    }
  }
})

test_that("the bound prefers the true dimension, family and background", {
  truth <- simulate_lpcm(
    60, rbind(c(-1.5, 0), c(1.5, 0), c(0, 2)), 3, 2.5,
    family = "negbin", size = 3, background = -1.5, seed = 1
  )
  fit <- lpcm(truth$network, K = 3, family = "negbin", background = TRUE, seed = 1)
  changes <- list(list(d = 1), list(d = 3), list(family = "poisson"), list(background = FALSE))
  for (change in changes) {
    expect_gt(elbo(fit), elbo(do.call(update, c(list(fit), change))) + 3, label = names(change))
  }
  plain <- lpcm(simulate_lpcm(60, rbind(c(0, 0)), 2, 1.5, seed = 1)$network, K = 1, seed = 1)
  for (change in list(list(family = "negbin"), list(background = TRUE), list(model = "mlpcm"))) {
    expect_gt(elbo(plain), elbo(do.call(update, c(list(plain), change))), label = names(change))
  }
})

test_that("the paper's ELBO refuses what it does not cover", {
  for (method in c("fast", "paper")) {
    control <- mlpcm_control(method = method)
    expect_error(
      quick_fit(family = "negbin", control = control), "negbin.*marginal",
      class = "mlpcm_error_argument"
    )
    expect_error(
      quick_fit(background = TRUE, control = control), "background = TRUE",
      class = "mlpcm_error_argument"
    )
  }
  expect_error(quick_fit(background = "yes"), "background", class = "mlpcm_error_argument")
})
