test_that("simulations follow the fitted means, and have the observed total", {
  for (fit in varied_fits()[c("terms", "pairs", "binary")]) {
    counts <- observed_matrix(fit)
    means <- Reduce(`+`, lapply(simulate(fit, 300, seed = 1), count_matrix)) / 300
    expect_equal(sum(means[!is.na(counts)]), sum(counts, na.rm = TRUE), tolerance = 0.05)
    expect_gt(cor(c(means), c(predict(fit, widen = FALSE))), 0.95)
  }
})

test_that("simulations keep the nodes, and the model's reading of direction", {
  fits <- varied_fits()
  networks <- lapply(fits, function(fit) simulate(fit, seed = 1)[[1]])
  expect_identical(igraph::vertex_attr(networks$terms)[-1], fits$terms$data$node_attributes)
  expect_identical(names(Filter(Negate(igraph::is_directed), networks)), c("pairs", "binary_pairs"))
  expect_true(all(igraph::E(networks$binary)$weight == 1))
})

test_that("a seed repeats simulations, and leaves the stream alone", {
  fit <- varied_fits()$plain
  withr::local_seed(1)
  stream <- .Random.seed
  first <- lapply(simulate(fit, 2, seed = 5), count_matrix)
  expect_identical(.Random.seed, stream)
  expect_identical(lapply(simulate(fit, 2, seed = 5), count_matrix), first)
  expect_false(identical(first[[1]], first[[2]]))
  expect_error(simulate(fit, 0), "nsim", class = "mlpcm_error_argument")
  expect_error(simulate(fit, sed = 1), "seed", class = "mlpcm_error_argument")
})
