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
  expect_match(
    printout(quick_fit(counts, K = 1, model = lpcm)), "family = \"amount\", reciprocity = TRUE"
  )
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
  fit$grid[[1]]$parameters$chances <- diag(3)[cluster_labels(fit), ]
  expect_match(printout(fit), "Every node is at least 80% sure")
  fit$grid[[1]]$parameters$chances[1:2, ] <- rep(c(0.7, 0.2, 0.1), each = 2)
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
    counts <- cbind(edges = qlnorm(ppoints(nsim), log(1000), 1))
    expect_lt(mean(counts) - 20, 3 * sd(counts))
    expect_identical(large_misfits(c(edges = 20), counts)$statistic, "edges")
    expect_identical(large_misfits(c(edges = 5e4), counts)$statistic, "edges")
    expect_identical(nrow(large_misfits(c(edges = 300), counts)), 0L)
    # The mean total is what predict() gives, so it must be right even if the totals vary widely.
    expect_identical(nrow(large_misfits(c(total = 300), cbind(total = c(counts)))), 1L)
  }
  expect_identical(large_misfits(c(total = 20), cbind(total = 30))$statistic, "total")
})

test_that("the printout and check_fit() never give opposite verdicts", {
  outlier <- replace(toy_counts(20), cbind(1, 2), 1e9)
  fits <- list(toy_auto(outlier), two_group_fit(30))
  # The rates are raised by degrees, across the limit of a quarter.
  for (factor in c(1.1, 1.2, 1.25, 1.3, 1.6)) {
    fit <- fits[[2]]
    fit$grid[[1]]$parameters$factor_mean[1] <- coef(fit) + log(factor)
    fits <- c(fits, list(fit))
  }
  verdict <- function(x) grepl("fits poorly", printout(x)) - grepl("model fits:", printout(x))
  printed <- vapply(fits, verdict, 0L)
  checked <- vapply(fits, function(fit) verdict(check_fit(fit, nsim = 60, seed = 2)), 0L)
  expect_identical(printed[printed != 0], checked[printed != 0])
  expect_identical(printed[c(2, 7)], c(-1L, 1L))
  expect_match(printout(fits[[5]]), "too close to call")
})

test_that("no comparison is claimed that was not made", {
  truth <- simulate_lpcm(50, rbind(c(0, 0)), 4, 0, seed = 1, sender_effects = 1.5 * sin(1:50))
  text <- printout(toy_auto(
    truth$network,
    K = 1, d = 2, model = "lpcm", family = "poisson", effects = NULL, background = FALSE
  ))
  expect_match(text, "No other model was tried.*fits poorly.*Try effects")
  expect_false(grepl("better evidence|not needed", text))
})
