test_that("the defaults recover planted clusters", {
  truth <- three_clusters(48)
  for (model in c(mlpcm, lpcm)) {
    fit <- model(truth$network, seed = 1)
    expect_identical(fit$K, 3L)
    expect_identical(cluster_labels(fit), truth$clusters)
    expect_identical(model_grid(fit)$K, 1:6)
    expect_lt(assess_recovery(fit, truth)$procrustes, 0.3)
  }
})

test_that("the automatic search goes on past its first values of K", {
  angles <- 2 * pi * (1:7) / 7
  truth <- simulate_mlpcm(
    84, 3 * cbind(cos(angles), sin(angles)), 10, 10, 2.5,
    clusters = rep(1:7, 12), seed = 1
  )
  fit <- quick_fit(truth$network, K = NULL)
  expect_identical(fit$K, 7L)
  expect_identical(model_grid(fit)$K, 1:10)
})

test_that("bay_bikes fits as it is, and its clusters are its cities", {
  expect_message(fit <- mlpcm(bay_bikes, K = 5, seed = 1), "trips")
  cities <- stats::setNames(bay_stations$city, bay_stations$name)
  expect_gte(assess_recovery(fit, list(clusters = cities))$ari, 0.95)
})

test_that("the number of threads never changes a fit", {
  fit_on <- function(threads, x, ..., family = "poisson") {
    control <- mlpcm_control(threads = threads, ...)
    background <- family == "negbin"
    results_of(quick_fit(x, 2:3, family = family, background = background, control = control))
  }
  counts <- small_counts(30)
  expect_identical(fit_on(1, counts), fit_on(2, counts))
  expect_identical(fit_on(1, counts, family = "negbin"), fit_on(2, counts, family = "negbin"))
  # Large enough for the threads to share each pass
  network <- three_clusters(300)$network
  for (approximate in c(FALSE, TRUE)) {
    for (method in c("marginal", "fast")) {
      expect_identical(
        fit_on(1, network, method = method, starts = 1, tol = 0.1, approximate = approximate),
        fit_on(2, network, method = method, starts = 1, tol = 0.1, approximate = approximate)
      )
    }
  }
})

test_that("a seed repeats a fit and leaves the random stream alone", {
  counts <- small_counts()
  withr::local_seed(5)
  before <- .Random.seed
  for (method in c("marginal", "fast", "paper")) {
    control <- one_start(method = method, tol = 0.1)
    expect_identical(quick_fit(counts, control = control), quick_fit(counts, control = control))
  }
  expect_identical(.Random.seed, before)
  drawn <- function(seed) withr::with_seed(seed, mlpcm(counts, K = 2, control = one_start()))
  expect_identical(drawn(1), drawn(1))
  expect_false(drawn(1)$seed == drawn(2)$seed)
})

test_that("a network gives the identical fit in every form and node order", {
  forms <- network_forms()
  reference <- quick_fit(forms$matrix, K = 2)
  for (name in names(forms)) {
    expect_identical(
      results_of(quick_fit(forms[[name]], K = 2)), results_of(reference), label = name
    )
  }
  order <- withr::with_seed(1, sample(12))
  dyadic <- forms$matrix[12:1, ] + 0.5
  rownames(dyadic) <- rownames(forms$matrix)
  fits <- lapply(list(forms$matrix, forms$matrix[order, order]), function(counts) {
    shapes <- stats::setNames(1:12, rownames(forms$matrix))
    quick_fit(
      counts,
      K = 2, effects = "sender", covariates = list(z = dyadic), prior = mlpcm_prior(a = shapes)
    )
  })
  expect_identical(as.list(augment(fits[[2]])), as.list(augment(fits[[1]])[order, ]))
})

test_that("awkward networks fit, and every accessor works on them", {
  counts <- unname(small_counts(12))
  isolate <- function(node) replace(counts, row(counts) == node | col(counts) == node, 0)
  twins <- counts[c(1:12, 12, 12), c(1:12, 12, 12)]
  lonely <- rbind(cbind(counts, 0), 0)
  lonely[13, 1] <- 1
  networks <- list(
    first = isolate(1), middle = isolate(6), last = isolate(12),
    components = kronecker(diag(3), counts[1:5, 1:5]),
    one_edge = replace(matrix(0, 6, 6), 2, 3), three = matrix(c(0, 1, 2, 0, 0, 1, 3, 0, 0), 3),
    complete = 4 * (1 - diag(7)), twins = twins, huge = counts * 1e6, lonely = lonely,
    unobserved = replace(counts, xor(row(counts) == 4, col(counts) == 4), NA)
  )
  for (network in networks) {
    for (model in c(mlpcm, lpcm)) {
      expect_readable(quick_fit(network, K = NULL, model = model, control = mlpcm_control()))
      expect_readable(quick_fit(network, K = 3, d = 1, model = model))
    }
    expect_readable(fast_fit(network, K = NULL, control = mlpcm_control(method = "fast")))
    expect_readable(quick_fit(network, K = 2, family = "negbin", background = TRUE))
    by_paper <- mlpcm_control(method = "paper", tol = 1e-3 * sum(network, na.rm = TRUE))
    expect_readable(quick_fit(network, K = 2, control = by_paper))
    expect_readable(quick_fit(network, K = 1, control = one_start(approximate = TRUE)))
    expect_readable(quick_fit(network, K = 2, family = "binary", effects = c("sender", "receiver")))
  }
  expect_readable(quick_fit(counts, K = 12))
  expect_readable(quick_fit(matrix(c(0, 2, 1, 0), 2), K = NULL, d = 1))
})

test_that("a cluster of one node has a finite PICL", {
  counts <- rbind(cbind(50 * (1 - diag(12)), 0), c(1, numeric(12)))
  fit <- quick_fit(counts, K = 2, prior = paper_prior(omega2 = 25, xi = 20, psi = 0.2))
  expect_identical(tabulate(cluster_labels(fit)), c(12L, 1L))
  expect_readable(fit)
})

test_that("the diagonal is dropped with a message", {
  counts <- small_counts()
  expect_message(fit <- mlpcm(counts + diag(18), K = 3, seed = 1, control = one_start()), "loop")
  expect_identical(results_of(fit), results_of(quick_fit(counts)))
})

test_that("a run that is cut short says so", {
  expect_warning(
    fit <- quick_fit(control = one_start(max_iter = 2)),
    class = "mlpcm_warning_convergence"
  )
  expect_false(fit$converged)
  expect_output(print(fit), "NOT CONVERGED")
})
