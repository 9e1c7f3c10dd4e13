test_that("results keep the node names, and have the promised shapes", {
  counts <- small_counts()
  nodes <- c("{x}", "Zürich", "100%", "NA", letters[1:14])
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
