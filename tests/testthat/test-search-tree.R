test_that("a division has the score of its formula", {
  truth <- nested_groups()
  request <- quick_fit(truth$network, 1, model = lpcm, family = "binary")
  map <- withr::with_seed(1, diag(6)[truth$fine, 1:5] * 2 + rnorm(450, sd = 0.2))
  sketch <- list(map = map, blur = rep(0.1, 5))
  found <- core_divide(main_pairs(request), list(sketch, sketch), 6L, 1L)[[1]]
  expect_identical(ari(found$labels, truth$fine), 1)
  expect_identical(found$stability, 1)

  blocks <- rowsum(t(rowsum(count_matrix(count_network(truth$network)), truth$fine)), truth$fine)
  total <- sum(blocks) / 2
  inside <- diag(blocks) / 2
  expected <- rowSums(blocks)^2 / (4 * total)
  labels <- 90 * log(1 / 6)
  ties <- sum(inside * log(inside / expected)) - 3 * log(total) + labels +
    (total - sum(inside)) * log((total - sum(inside)) / (total - sum(expected)))
  within <- crossprod(map - apply(map, 2, ave, truth$fine)) / 90 + diag(0.1, 5)
  positions <- -45 * log(det(within)) + labels - 6 * 5 / 2 * log(15)
  expect_equal(found[c("ties", "map")], list(ties = rep(ties, 2), map = rep(positions, 2)))
})

test_that("a tie in score goes to the simpler division", {
  expect_identical(simplest_best(rbind(c(0, 0, 0), c(9, 12, 9), c(12, 9, 12))), 2L)
  expect_identical(simplest_best(rbind(c(0, 0, 0), c(9, 9, 9), c(12, 13, 12))), 3L)
})

test_that("levels nest around the best one, whatever their probabilities say", {
  withr::local_seed(1)
  for (anchor in 1:4) {
    chances <- lapply(c(1, 3, 5, 9), function(K) proportions(matrix(rexp(60 * K), 60), 1))
    labels <- nest_levels(vapply(chances, max.col, integer(60)), chances, anchor)
    expect_identical(labels[, anchor], max.col(chances[[anchor]]))
    for (at in 2:4) expect_true(all(rowSums(table(labels[, at], labels[, at - 1]) > 0) == 1))
  }
})

test_that("a node's evidence is its likelihood, integrated over each cluster", {
  fit <- quick_fit(three_clusters(24)$network, K = 3, d = 1, model = lpcm)
  fit$data$edges <- fit$data$edges[0, ]
  own <- current(fit)$parameters
  log_likelihood <- function(u) {
    pull <- colSums(own$Pi[1, ] * own$xi / own$psi * outer(c(own$mu), u, `-`)^2) / 2
    dnorm(u, own$U[1], sqrt(own$sigma2[1]), log = TRUE) + pull
  }
  grid <- own$U[1] + seq(-5, 5, 0.001)
  integrals <- vapply(c(-0.5, 1), function(centre) {
    log(sum(exp(log_likelihood(grid)) * dnorm(grid, centre, sqrt(centre + 1))))
  }, 0)
  expect_equal(diff(map_evidence(fit, own, cbind(c(-0.5, 1)), c(0.5, 2))[1, ]), diff(integrals))
})

test_that("a sketch recovers a map from the weights of a complete network", {
  withr::local_seed(1)
  positions <- matrix(rnorm(120, sd = 0.4), 60)
  counts <- matrix(rpois(3600, exp(6 - as.matrix(dist(positions))^2)), 60) * (1 - diag(60))
  pairs <- main_pairs(quick_fit(counts, 1, model = lpcm))
  for (kernel in c("baseline", "avx2", "fastest")) {
    task <- list(seed = 1L, least = 2, most = 2)
    sketch <- core_sketch(replace(pairs, "kernel", kernel), list(task))[[1]]
    expect_gt(cor(dist(sketch$layout), dist(positions)), 0.9)
  }
})
