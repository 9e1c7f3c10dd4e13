test_that("results keep the node names, and have the promised shapes", {
  counts <- small_counts()
  nodes <- c("{x}", "Z\u00fcrich", "100%", "NA", letters[1:14])
  dimnames(counts) <- list(nodes, nodes)
  fit <- quick_fit(counts)
  expect_identical(dimnames(latent_positions(fit)), list(nodes, c("x1", "x2")))
  expect_identical(dimnames(cluster_probabilities(fit)), list(nodes, c("1", "2", "3")))
  expect_identical(cluster_labels(fit), apply(cluster_probabilities(fit), 1, which.max))
  q <- variational_parameters(fit)
  expect_named(
    q, c("U", "sigma2", "Pi", "eta", "rho2", "mu", "omega2", "xi", "psi", "a", "b", "delta")
  )
  expect_identical(overt_dispersion(fit), q$b / q$a)
  expect_named(q$a, nodes)
  expect_equal(q$delta, 5 + unname(colSums(q$Pi)))
  q <- variational_parameters(fast_fit(counts))
  expect_equal(q$a, stats::setNames(rep(10 + 17, 18), nodes))
  expect_equal(q$delta, 3 + unname(colSums(q$Pi)))
})

test_that("the PoisLPCM has no overt dispersion", {
  fit <- quick_fit(model = lpcm)
  expect_identical(unname(overt_dispersion(fit)), numeric(18))
  expect_null(variational_parameters(fit)[["a"]])
  overt <- overt_positions(fit, receivers = "3")
  expect_identical(unique(overt$x1), latent_positions(fit)["3", "x1"])
})

test_that("a node of which nothing was observed has the clusters' proportions", {
  counts <- toy_counts()
  counts[3, -3] <- counts[-3, 3] <- NA
  fit <- quick_fit(counts, 2)
  expect_equal(unname(cluster_probabilities(fit)["n3", ]), summary(fit)$clusters$proportion)
  expect_lt(augment(fit)$probability[3], 0.6)
  expect_gt(median(augment(fit)$probability), 0.95)
})
