plug_in_rates <- function(fit) {
  nodes <- augment(fit)
  effects <- nodes[endsWith(names(nodes), "_effect")]
  names(effects) <- sub("_effect", "", names(effects))
  reference_log_rates(fit, coef(fit), effects)
}

test_that("logLik() is the probability of the counts at the estimates", {
  for (name in c("lpcm", "pairs", "binary_pairs")) {
    fit <- varied_fits()[[name]]
    rates <- exp(plug_in_rates(fit) - as.matrix(dist(latent_positions(fit)))^2)
    counts <- observed_matrix(fit)
    terms <- if (fit$family == "binary") {
      dbinom(counts, 1, 1 - exp(-rates), log = TRUE)
    } else {
      dpois(counts, rates, log = TRUE)
    }
    is_dyad <- if (fit$data$directed) row(counts) != col(counts) else upper.tri(counts)
    expect_equal(c(logLik(fit)), sum(terms[is_dyad], na.rm = TRUE), tolerance = 1e-5)
  }
})

test_that("it integrates the overt positions out, whatever the method", {
  for (control in list(one_start(), fast_start())) {
    fit <- quick_fit(small_counts(7), K = 1, d = 1, control = control)
    places <- latent_positions(fit)[, 1]
    counts <- observed_matrix(fit)
    chance <- function(i, j) {
      spread <- sqrt(overt_dispersion(fit)[[j]])
      integrate(function(seen) {
        dpois(counts[i, j], exp(coef(fit) - (places[i] - seen)^2)) * dnorm(seen, places[j], spread)
      }, places[j] - 10 * spread, places[j] + 10 * spread, rel.tol = 1e-9)$value
    }
    dyads <- which(row(counts) != col(counts), arr.ind = TRUE)
    expect_equal(c(logLik(fit)), sum(log(mapply(chance, dyads[, 1], dyads[, 2]))), tolerance = 1e-5)
  }
})

test_that("AIC() and BIC() follow from it, and anova() says what to use", {
  fit <- varied_fits()$plain
  # Twenty coordinates, ten dispersions and an intercept, less two shifts and a turn
  expect_equal(AIC(fit), -2 * c(logLik(fit)) + 2 * 28)
  expect_equal(BIC(fit), -2 * c(logLik(fit)) + log(87) * 28)
  expect_refusal(anova(fit, fit), "argument", "`cross_validate()`")
})
