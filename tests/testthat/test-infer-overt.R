test_that("overt positions satisfy the paper's update of the dispersion", {
  fit <- fast_fit(control = fast_start(tol = 1e-11))
  q <- variational_parameters(fit)
  dyads <- dyad_table(fit)
  scatter <- dyads$shift2 + 2 * (dyads$phi + q$sigma2[dyads$j])
  expect_equal(unname(q$b), 1 + as.vector(tapply(scatter, dyads$j, sum)) / 2, tolerance = 1e-4)
})

test_that("under the marginal method an overt position is its posterior mean", {
  withr::local_seed(1)
  for (fit in law_fits()[c("poisson overt", "negbin background overt")]) {
    q <- variational_parameters(fit)
    law <- list(family = fit$family, size = q$size)
    effects <- list(sender = q$sender_effects[, 1], receiver = q$receiver_effects[, 1])
    scale <- exp(reference_log_rates(fit, coef(fit), effects))
    overt <- overt_positions(fit, receivers = "5")
    for (sender in c(1, 4)) {
      shown <- q$U[5, ] + matrix(rnorm(4e5, sd = exp((log(q$b[5]) - digamma(q$a[5])) / 2)), 2)
      rates <- exp(-colSums((shown - q$U[sender, ])^2)) + sum(exp(q$background - coef(fit)[1]))
      weights <- reference_given(observed_matrix(fit)[sender, 5], scale[sender, 5] * rates, law)
      moments <- cov.wt(t(shown), weights)
      expect_lt(max(abs(unlist(overt[sender, c("x1", "x2")]) - moments$center)), 0.01)
      expect_equal(overt$variance[sender], mean(diag(moments$cov)), tolerance = 0.03)
    }
  }
})

test_that("receivers choose rows of the whole table", {
  counts <- small_counts()
  dimnames(counts) <- list(letters[1:18], letters[1:18])
  counts["a", "c"] <- NA
  fit <- quick_fit(counts)
  all <- overt_positions(fit)
  expect_named(all, c("sender", "receiver", "x1", "x2", "variance"))
  expect_identical(nrow(all), 18L * 17L)
  some <- overt_positions(fit, receivers = "c")
  expect_equal(some, all[all$receiver == "c", ], ignore_attr = "row.names", tolerance = 1e-6)
  expect_identical(overt_positions(fit, receivers = 3), some)
  unobserved <- c(latent_positions(fit)["c", ], variance = overt_dispersion(fit)[["c"]])
  expect_identical(unlist(some[1, -(1:2)]), unobserved)
  expect_error(overt_positions(fit, receivers = "C"), "Did you mean \"c\"", class = "mlpcm_error")
  expect_error(overt_positions(fit, receivers = NA), "receivers", class = "mlpcm_error_argument")
})

test_that("numbers name the nodes that are named by numbers", {
  expect_identical(find_nodes(c(1e5, 2), c("2", "7", "100000"), "x", NULL), c(3L, 1L))
  expect_error(find_nodes(1, c("2", "7"), "x", NULL), class = "mlpcm_error_argument")
})

test_that("a table that is made in batches has each dyad once, with its own position", {
  fit <- quick_fit(simulate_lpcm(720, matrix(0), 1, -4, seed = 1)$network, 1, d = 1, model = lpcm)
  table <- overt_positions(fit)
  cells <- as.numeric(table$sender) + 720 * as.numeric(table$receiver)
  expect_identical(cells, 720 + which(diag(720) == 0))
  expect_identical(table$x1, unname(latent_positions(fit)[table$receiver, 1]))
})
