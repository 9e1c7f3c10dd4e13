test_that("clusterings are compared in bits and by the adjusted Rand index", {
  fit <- quick_fit(small_counts()[1:4, 1:4], K = 2)
  compare <- function(found, truth) {
    fit$grid[[1]]$parameters$chances <- diag(2)[found, ]
    unlist(assess_recovery(fit, list(clusters = truth))[c("vi", "ari")], use.names = FALSE)
  }
  expect_equal(compare(c(1, 1, 2, 2), c("a", "b", "a", "b")), c(2, -0.5))
  expect_equal(compare(c(1, 1, 2, 2), rep(1, 4)), c(1, 0))
  expect_identical(compare(rep(2, 4), rep(1, 4)), c(0, 1))
})

test_that("alignment undoes any shift, turn and mirroring, and never stretches", {
  withr::local_seed(1)
  for (d in 1:4) {
    target <- matrix(rnorm(10 * d), 10, dimnames = list(letters[1:10], NULL))
    moved <- target %*% qr.Q(qr(matrix(rnorm(d^2), d))) + 3
    expect_equal(align_positions(moved[10:1, , drop = FALSE], target), target[10:1, , drop = FALSE])
    expect_equal(c(dist(align_positions(2 * moved, target))), 2 * c(dist(target)))
  }
  expect_error(align_positions(diag(3), diag(2)), "3 x 3", class = "mlpcm_error_argument")
})

test_that("the error of squared distances is to the overt positions where they are known", {
  truth <- three_clusters(18, overt = TRUE)
  fit <- quick_fit(truth$network)
  to_overt <- function(covert, overt) rowSums((covert[overt$sender, ] - overt[c("x1", "x2")])^2)
  errors <- to_overt(latent_positions(fit), overt_positions(fit)) - to_overt(
    truth$positions, truth$overt
  )
  expect_equal(assess_recovery(fit, truth)$mae, mean(abs(errors)), tolerance = 1e-6)

  covert <- assess_recovery(fit, truth[c("positions", "clusters")])
  expect_false(covert$mae_overt)
  expect_equal(covert$mae, mean(abs(dist(latent_positions(fit))^2 - dist(truth$positions)^2)))
  expect_true(is.finite(assess_recovery(update(fit, d = 3), truth)$procrustes))
  expect_identical(assess_recovery(fit, truth["clusters"])$mae, NA_real_)
  expect_error(assess_recovery(fit, 1:18), "`truth`", class = "mlpcm_error_argument")
  truth$overt <- truth$overt[-1, ]
  expect_error(assess_recovery(fit, truth), "overt", class = "mlpcm_error_argument")
})
