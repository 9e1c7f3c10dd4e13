test_that("print says on one screen what was found and why", {
  counts <- small_counts(36)
  nodes <- sprintf("{%d} 50%% <b>", 1:36)
  dimnames(counts) <- list(nodes, nodes)
  counts[1, 2] <- NA
  fit <- all_dispersed(quick_fit, counts, K = 1:5)
  lines <- capture.output(expect_invisible(print(fit)))
  text <- printout(fit)
  expect_lte(length(lines), 24)
  expect_lte(max(nchar(lines)), 80)
  expect_match(text, "36 nodes.*1 unobserved dyad")
  expect_match(text, "K = 3, the best evidence among K = 1 to 5")
  expect_match(text, "Sizes 18, 12, 6")
  expect_match(text, names(which.max(overt_dispersion(fit))), fixed = TRUE)
  expect_match(text, "Converged")
  expect_output(print(select_model(fit, 2)), "the evidence prefers K = 3")
  expect_output(print(quick_fit(counts, K = 1:2)), "larger K")
  expect_output(print(quick_fit(counts, K = 9, prior = paper_prior())), "stayed empty")
})

test_that("the summary tabulates the clusters", {
  fit <- all_dispersed(quick_fit, small_counts(36), effects = "sender")
  summary <- summary(fit)
  expect_identical(summary$clusters$size, c(18L, 12L, 6L))
  expect_equal(summary$clusters$proportion, c(23, 17, 11) / 51, tolerance = 0.01)
  expect_named(summary$effects, "sender")
  expect_output(print(summary), "Coefficients.*Node effects.*Clusters, .*dispersed.*evidence")
})

test_that("a binary model is not headed Poisson", {
  text <- printout(quick_fit(family = "binary", model = lpcm))
  expect_match(text, "^Latent position cluster model .*Family binary")
  expect_match(printout(quick_fit(model = lpcm)), "^Poisson latent")
})

test_that("the call to repeat a fit keeps its layers and its covariates", {
  x <- rbind(
    cbind(toy_edges(toy_counts(20)), layer = "a"), cbind(toy_edges(toy_counts(20, 2)), layer = "b")
  )
  fit <- toy_auto(x, layers = "shared")
  expect_identical(nobs(repeated_fit(fit, list(x = x))), nobs(fit))

  x <- toy_counts(20)
  X <- matrix(sin(1:400), 20)
  fit <- toy_auto(x, covariates = list(km = X))
  fit$choice$covariates <- "list(km = X)"
  expect_named(coef(repeated_fit(fit, list(x = x, X = X))), names(coef(fit)))
})
