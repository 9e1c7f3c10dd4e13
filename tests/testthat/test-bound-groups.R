test_that("a pass within groups of nodes has its own gradient, for every law", {
  for (name in names(law_fits())) {
    exact <- flat_elbo(law_fits()[[name]])
    sampled <- flat_elbo(law_fits()[[name]], group_nodes = 4)
    result <- sampled$evaluate(sampled$point)
    slopes <- finite_differences(sampled$evaluate, sampled$point, 1e-5)
    expect_lt(max(abs(result$gradient - slopes)), 2e-3, label = name)
    expect_gt(abs(result$value - exact$evaluate(exact$point)$value), 1e-3, label = name)
  }
})

test_that("over many deals into groups, the value and the gradient average to the exact ones", {
  withr::local_seed(1)
  for (law in LAWS[c(1, 6)]) {
    network <- law_truth(law, 23)$network
    counts <- replace(count_matrix(network), 2:9, NA)
    for (fit in list(law_fit(law, counts), law_fit(law, as_pairs(network), lpcm))) {
      # A block deals by its own numbers, so other numbers give another deal.
      pass <- function(places, size) {
        problem <- replace(core_problem(fit), "group_nodes", size)
        block <- problem$blocks[[1]]
        block$edges[c("from", "to")] <- lapply(block$edges[c("from", "to")], match, places)
        problem$blocks[[1]] <- replace(block, c("places", "dispersions"), list(places))
        with(core_elbo(problem, fitted_prior(fit), current(fit)$parameters), c(value, gradient))
      }
      errors <- replicate(600, pass(sample(23), 8)) - pass(1:23, 0)
      scores <- rowMeans(errors) / (apply(errors, 1, sd) / sqrt(600) + 1e-6)
      expect_lt(max(abs(scores)), 4)
    }
  }
})

test_that("noisy steps come near the peak, whatever the threads, and a last climb reaches it", {
  skip_on_cran()
  truth <- simulate_lpcm(600, 2 * diag(4), 4, -1, seed = 1)
  for (family in c("poisson", "negbin")) {
    fit <- lpcm(
      truth$network, 1,
      d = 4, family = family, init = truth$positions, seed = 1, control = one_start()
    )
    climb <- function(rule, ..., step_nodes = 150) {
      changes <- list(..., group_nodes = GROUP_NODES, step_nodes = step_nodes)
      problem <- replace(search_problem(fit, search_effort(fit)), names(changes), changes)
      task <- list(prior = fitted_prior(fit), rule = rule, seed = 1L, positions = truth$positions)
      core_start(problem, list(task))[[1]]
    }
    rule <- list(tol = 0.1, max_iter = 1000)
    peak <- climb(rule, step_nodes = 0)
    noisy <- climb(rule, threads = 1)
    expect_true(noisy$converged)
    expect_lt(peak$elbo - noisy$elbo, (peak$elbo - peak$trace[1]) / 20)
    expect_gt(cor(dist(noisy$parameters$U), dist(peak$parameters$U)), 0.97)
    expect_identical(climb(rule, threads = 2), noisy)
    expect_equal(climb(c(rule, is_last = TRUE))$elbo, peak$elbo, tolerance = 2e-4)
    expect_false(climb(list(tol = 0.1, max_iter = 10))$converged)
  }
})

test_that("a stop during noisy steps keeps the ground that they have won", {
  truth <- simulate_lpcm(600, 2 * diag(4), 4, -1, seed = 1)
  fit <- suppressWarnings(lpcm(truth$network, 1, d = 4, control = one_start(max_iter = 1)))
  changes <- list(group_nodes = GROUP_NODES, step_nodes = 150, tick = function() TRUE)
  problem <- replace(search_problem(fit, search_effort(fit)), names(changes), changes)
  rule <- list(tol = -Inf, max_iter = 1e6)
  task <- list(prior = fitted_prior(fit), rule = rule, seed = 1L, positions = truth$positions)
  stopped <- core_start(problem, list(task))[[1]]
  expect_false(stopped$converged)
  expect_equal(stopped$elbo, tail(stopped$trace, 1))
  expect_true(all(is.finite(unlist(stopped$parameters))))
})
