test_that("simulations have the means and the zeros that predict() gives, under every law", {
  fits <- c(law_fits()[grep("overt|pairs", names(law_fits()))], list(fast = fast_fit()))
  for (name in names(fits)) {
    fit <- fits[[name]]
    drawn <- lapply(simulate(fit, 400, seed = 1), count_matrix)
    errors <- function(totals, expected) abs(mean(totals) - sum(expected)) / sd(totals) * sqrt(400)
    expect_lt(errors(vapply(drawn, sum, 0), predict(fit)), 3.5, label = name)
    ties <- vapply(drawn, function(counts) sum(counts > 0), 0)
    expect_lt(errors(ties, predict(fit, type = "probability")), 3.5, label = name)
    expect_gt(cor(c(Reduce(`+`, drawn)), c(predict(fit))), 0.95, label = name)
  }
})

test_that("simulations are not rescaled to the observed total", {
  fit <- two_group_fit(30)
  total <- function(fit) sum(igraph::E(simulate(fit, seed = 1)[[1]])$weight)
  moved <- fit
  moved$grid[[1]]$parameters$factor_mean[1] <- coef(fit) + log(3)
  expect_equal(total(moved) / total(fit), 3, tolerance = 0.1)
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
