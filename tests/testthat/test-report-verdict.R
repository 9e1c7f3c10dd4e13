test_that("the true model is said to fit, and printing leaves the random stream alone", {
  fit <- two_group_fit(50)
  withr::local_seed(1)
  before <- .Random.seed
  expect_match(printout(fit), "The model fits: ")
  expect_identical(.Random.seed, before)
})

test_that("a misfit is named with its figures and an argument that mends it", {
  truth <- simulate_lpcm(50, rbind(c(0, 0)), 4, 0, seed = 1, sender_effects = 1.5 * sin(1:50))
  fit <- quick_fit(truth$network, K = 1, model = lpcm)
  observed <- format(sd(rowSums(count_matrix(truth$network))), digits = 2)
  expect_match(printout(fit), paste0("fits poorly.*where the network has ", observed))
  expect_match(printout(fit), "Try effects = .*\"sender\".*auto_mlpcm")
  expect_match(printout(update(fit, effects = "sender")), "The model fits: ")
})

test_that("a symmetric network is told to become an undirected graph, which then fits", {
  counts <- count_matrix(simulate_lpcm(50, rbind(c(0, 0)), 2, -1, seed = 1)$network)
  counts[lower.tri(counts)] <- t(counts)[lower.tri(counts)]
  fit <- quick_fit(counts, K = 1, model = lpcm)
  expect_match(printout(fit), "Every tie is returned, so give the network as an undirected graph")
  expect_false(grepl("No term|Try ", printout(fit)))
  expect_output(print(check_fit(fit, nsim = 100, seed = 1)), "Every tie is returned")
  graph <- igraph::graph_from_adjacency_matrix(counts, "undirected", weighted = TRUE)
  expect_match(printout(quick_fit(graph, K = 1, model = lpcm)), "The model fits: ")

  # With some ties one way only, the network is directed, and the model lacks a term.
  counts[1:5, ] <- 0
  expect_match(printout(quick_fit(counts, K = 1, model = lpcm)), "No term of the model")
})

test_that("starts are counted if they reach the map or the clusters", {
  fit <- quick_fit(three_clusters(36)$network)
  found <- current(fit)$parameters$U
  labels <- cluster_labels(fit)
  # The same clusters, on a line
  strung_out <- cbind(c(0, 20, 4)[labels], 0) + 0.1 * found
  scattered <- withr::with_seed(1, matrix(rnorm(72), 36))
  starts <- list(found, -found[, 2:1], strung_out, scattered)
  fit$agreement <- count_agreement(starts, current(fit), 1:36)
  expect_identical(fit$agreement, list(starts = 4L, map = 2L, clusters = 3L, K = 3L))
  expect_match(printout(fit), "Of 4 starts, 2 came near this map and 3 near these clusters\\.")
  fit$agreement <- count_agreement(starts[-1], current(fit), 1:36)
  expect_match(printout(fit), "another seed may change the map\\.")
})

test_that("nodes without a likely cluster are counted", {
  fit <- quick_fit(three_clusters(36)$network)
  expect_match(printout(fit), "Every node is at least 80% sure")
  fit$grid[[1]]$parameters$Pi[1:2, ] <- rep(c(0.7, 0.2, 0.1), each = 2)
  expect_match(printout(fit), "Too uncertain to assign, at under 80% sure: 2 nodes")
})

test_that("dispersion that stands in for receiver effects is pointed out", {
  truth <- simulate_lpcm(
    60, rbind(c(0, 0)), 1, 1,
    receiver_effects = seq(-2, 2, length.out = 60), seed = 1
  )
  fit <- quick_fit(truth$network, K = 1)
  expect_match(printout(fit), "dispersion here stands in")
  expect_false(grepl("stands in", printout(update(fit, effects = "receiver"))))
  expect_false(grepl("stands in", printout(two_group_fit(50))))
})

test_that("skewed simulations do not hide a misfit, and one among them is none", {
  for (nsim in c(20, 200)) {
    totals <- cbind(total = qlnorm(ppoints(nsim), log(1000), 1))
    expect_lt(mean(totals) - 20, 3 * sd(totals))
    expect_identical(large_misfits(c(total = 20), totals)$statistic, "total")
    expect_identical(large_misfits(c(total = 5e4), totals)$statistic, "total")
    expect_identical(nrow(large_misfits(c(total = 300), totals)), 0L)
  }
  expect_identical(large_misfits(c(total = 20), cbind(total = 30))$statistic, "total")
})
