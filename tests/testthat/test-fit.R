test_that("clusters fall in size and positions lie on their principal axes", {
  fit <- quick_fit(three_clusters(36)$network, d = 3)
  expect_identical(tabulate(cluster_labels(fit)), c(18L, 12L, 6L))
  covariance <- var(latent_positions(fit))
  expect_equal(covariance[upper.tri(covariance)], numeric(3))
  expect_false(is.unsorted(rev(diag(covariance))))
  # The turn and the new order have left the ELBO as the search found it.
  dyad_tol <- search_effort(fit)$dyad_tol
  objective <- flat_elbo(
    fit,
    small_rate = SCORING_SHARE * SMALL_RATE, fine_rule = TRUE, dyad_tol = dyad_tol
  )
  expect_equal(objective$evaluate(objective$point)$value, elbo(fit), tolerance = 1e-8)
})

test_that("a fit is plain data, and survives saveRDS()", {
  score <- seq_len(18)
  fit <- quick_fit(covariates = ~ sender(score))
  kinds <- rapply(unclass(fit), typeof, how = "unlist")
  expect_true(all(kinds %in% c("logical", "integer", "double", "character", "NULL")))
  file <- withr::local_tempfile()
  saveRDS(fit, file)
  expect_identical(readRDS(file), fit)
})

test_that("fits saved in every released format open whole", {
  for (version in seq_len(FORMAT_VERSION)) {
    saved <- readRDS(test_path("fixtures", sprintf("format-%d.rds", version)))
    for (case in saved) {
      expect_identical(case$fit$format_version, version)
      if (is_square(case$fit)) expect_readable(case$fit)
      predictions <- predict(case$fit) * released_inflation(case$fit)
      if (version > 2) expect_equal(predictions, case$predictions, tolerance = 1e-5)
      # A node without ties was saved as sure of its cluster, and now has that one's proportion.
      nodes <- case$nodes
      is_open <- igraph::degree(igraph::as.igraph(case$fit))[nodes$name] == 0
      delta <- variational_parameters(case$fit)$delta
      shares <- (delta / sum(delta))[nodes$cluster[is_open]]
      if (version < 4) nodes$probability[is_open] <- shares
      expect_equal(augment(case$fit)[names(nodes)], nodes)
      expect_equal(overt_positions(case$fit, layer = case$layer), case$overt, tolerance = 1e-5)
      expect_equal(model_grid(case$fit)[names(case$grid)], case$grid)
      expect_equal(coef(case$fit), case$coef)
      if (!is.null(case$fit$tree)) expect_equal(cluster_levels(case$fit), case$levels)
      expect_true(suppressMessages(update(case$fit, init = case$fit))$converged)
    }
  }
})

test_that("fits saved in every released format keep their predictions and intervals", {
  for (version in seq_len(FORMAT_VERSION)) {
    saved <- readRDS(test_path("fixtures", sprintf("format-%d.rds", version)))
    expected <- readRDS(test_path("fixtures", sprintf("expected-%d.rds", version)))
    expect_length(expected, length(saved))
    for (at in seq_along(saved)) {
      expect_equal(saved_results(saved[[at]]), expected[[at]], tolerance = 1e-4)
    }
  }
})

test_that("every method works on a fit of each format, and a refit keeps its method", {
  for (version in seq_len(FORMAT_VERSION)) {
    for (case in readRDS(test_path("fixtures", sprintf("format-%d.rds", version)))) {
      fit <- case$fit
      expect_identical(elbo(fit), current(fit)$elbo)
      expect_identical(picl(fit), current(fit)$picl)
      results <- list(
        lapply(layer_fits(as_fit(fit)), residuals, "pearson"),
        lapply(layer_fits(as_fit(fit)), fitted), check_fit(fit, nsim = 20, seed = 1)$rate_ratio,
        cross_validate(fit, folds = 2, seed = 1)$log_score,
        if (!has_tie_terms(fit)) {
          predict(quiet_sample(fit, chains = 1, iter = 10, warmup = 20, seed = 1))
        }
      )
      expect_true(all(is.finite(unlist(results))))
      expect_s3_class(plot(fit, ellipses = TRUE), "ggplot")
      expect_identical(suppressMessages(update(fit))$control$method, fit$control$method)
    }
  }
})

test_that("a prior and a control saved with format 1 still make a fit", {
  old <- readRDS(test_path("fixtures", "format-1.rds"))[[1]]$fit
  expect_equal(elbo(update(old)), elbo(old), tolerance = 1e-6)
  fit <- quick_fit(prior = old$prior, family = "negbin")
  expect_identical(fit$prior, mlpcm_prior())
  expect_error(update(old, family = "negbin"), "marginal", class = "mlpcm_error_argument")
})

test_that("what is not a fit, or is from a later format, is refused", {
  expect_error(latent_positions(list()), "`fit` must be a fit", class = "mlpcm_error_argument")
  newer <- replace(quick_fit(), "format_version", FORMAT_VERSION + 1L)
  expect_error(print(newer), "newer version", class = "mlpcm_error_format")
})
