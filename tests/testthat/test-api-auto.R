automatic <- function(x, ...) map_or_not(suppressMessages(auto_mlpcm(x, ..., seed = 1)))

three_groups <- function(n = 60, ...) {
  centres <- 1.3 * cbind(cos(2 * pi * (1:3) / 3), sin(2 * pi * (1:3) / 3))
  simulate_lpcm(n, centres, 6, 1, clusters = rep_len(1:3, n), seed = 1, ...)
}

test_that("a plain network gets the plain model, and its groups", {
  truth <- three_groups()
  fit <- automatic(truth$network)
  expect_identical(
    settings_of(fit),
    list(
      model = "lpcm", family = "poisson", effects = character(), background = FALSE, d = 2L,
      reciprocity = FALSE
    )
  )
  expect_identical(fit$K, 3L)
  expect_identical(cluster_labels(fit), cluster_labels(quick_fit(truth$network, model = lpcm)))
  expect_gt(assess_recovery(fit, truth)$ari, 0.9)
  expect_readable(fit)
  expect_match(printout(fit), "Overt positions are not needed.*update\\(fit, model = \"mlpcm\"\\)")
  expect_match(printout(fit), "best division.*starts agree")
  expect_true(all(overt_dispersion(suppressMessages(update(fit, model = "mlpcm"))) > 0))
})

test_that("each part that a network needs is kept", {
  fit <- automatic(three_groups(family = "negbin", size = 1, sender_effects = sin(1:60))$network)
  expect_identical(fit$family, "negbin")
  expect_identical(fit$terms$effects, "sender")
  expect_true(automatic(three_groups(background = -1.5)$network)$background)
})

test_that("overt positions are chosen where some nodes are dispersed", {
  truth <- simulate_mlpcm(
    60, rbind(c(-1.5, 0), c(1.5, 0), c(0, 2)), 4, rep(c(1, 10, 10, 10), 15), 2.5,
    seed = 1
  )
  expect_identical(automatic(truth$network)$model, "mlpcm")
})

test_that("overt positions are chosen too where the counts already look Poisson without them", {
  truth <- simulate_mlpcm(
    60, rbind(c(-1.5, 0), c(1.5, 0), c(0, 2)), 4, rep(c(0.7, rep(100, 19)), 3), 1,
    seed = 1
  )
  tried <- model_choice(automatic(truth$network))
  expect_identical(unique(tried$family[tried$model == "mlpcm"]), "poisson")
  expect_identical(tried$model[tried$selected], "mlpcm")
})

test_that("counts of 0 and 1 are binary, and a random graph has one cluster", {
  fit <- automatic(withr::with_seed(1, igraph::sample_gnp(60, 0.15)))
  expect_identical(fit$family, "binary")
  expect_identical(fit$K, 1L)
  expect_false("mlpcm" %in% model_choice(fit)$model)
})

test_that("what the call settles is not searched", {
  network <- three_groups(30)$network
  fit <- automatic(network, K = 2, d = 3, family = "negbin", effects = "receiver", model = "mlpcm")
  tried <- model_choice(fit)
  expect_identical(c(fit$K, fit$d), 2:3)
  expect_identical(
    unique(tried[c("model", "family", "effects", "d")]),
    data.frame(model = "mlpcm", family = "negbin", effects = "receiver", d = 3L)
  )
  expect_identical(tried$background, c(TRUE, FALSE))
  expect_identical(sum(tried$selected), 1L)
  expect_length(automatic(network, effects = NULL)$terms$effects, 0)
})

test_that("threads and the order of the nodes change nothing", {
  counts <- count_matrix(three_groups(30)$network)
  fit <- automatic(counts, control = mlpcm_control(threads = 1))
  expect_identical(results_of(automatic(counts)), results_of(fit))
  reversed <- automatic(counts[30:1, 30:1])
  expect_equal(latent_positions(reversed)[30:1, ], latent_positions(fit))
})

test_that("covariates, unobserved dyads, tiny networks and a time limit are taken", {
  counts <- small_counts()
  counts[1, 2] <- NA
  score <- cos(1:18)
  fit <- automatic(counts, covariates = ~ absdiff(score))
  expect_named(coef(fit), c("(Intercept)", "absdiff(score)"))
  for (size in 2:4) expect_readable(automatic(matrix(seq_len(size^2), size)))
  expect_warning(
    hurried <- automatic(counts, control = mlpcm_control(time_limit = 1e-6)),
    class = "mlpcm_warning"
  )
  expect_output(print(hurried), "NOT CONVERGED")
})

test_that("in three dimensions the plot shows the plane that separates the clusters", {
  centres <- cbind(0, c(-1, 1, 0), c(0, 0, 1.7))
  positions <- withr::with_seed(1, {
    centres[rep(1:3, 20), ] + matrix(rnorm(180), 60) %*% diag(c(1.1, 0.1, 0.1))
  })
  rates <- exp(2.5 - as.matrix(dist(positions))^2)
  counts <- withr::with_seed(1, matrix(rpois(3600, rates), 60))
  fit <- automatic(counts, K = 3, d = 3)
  means <- rowsum(latent_positions(fit), cluster_labels(fit)) / tabulate(cluster_labels(fit))
  expect_lt(sd(means[, 3]), 0.05 * sd(means[, 2]))
  expect_match(plot(fit)$labels$caption, "separates")
})

test_that("bad arguments are refused", {
  counts <- small_counts()
  expect_error(automatic(counts, control = fast_start()), "cannot", class = "mlpcm_error_argument")
  expect_error(automatic(counts, famly = "binary"), "family", class = "mlpcm_error_argument")
  expect_error(automatic(counts, model = "sbm"), "lpcm", class = "mlpcm_error_argument")
  expect_error(model_choice(quick_fit()), "auto_mlpcm", class = "mlpcm_error_argument")
})

test_that("a climb is given up only if it is too slow for its target", {
  fit <- quick_fit(three_clusters(24)$network, K = 1, model = lpcm, effects = ROLES)
  climb <- function(target) {
    rule <- list(tol = 0, max_iter = 200, target = target)
    task <- list(prior = fitted_prior(fit), rule = rule, seed = 1L, positions = fit$scale$positions)
    core_start(core_problem(fit), list(task))[[1]]
  }
  whole <- climb(-Inf)
  expect_identical(climb(whole$elbo - 1)$elbo, whole$elbo)
  hopeless <- climb(whole$elbo + 1000)
  expect_false(hopeless$converged)
  expect_lt(hopeless$passes, whole$passes / 2)
})

test_that("a screening without the dyads gives the bound that they would", {
  fit <- quick_fit(three_clusters(24)$network, K = 1, family = "negbin")
  search <- new_search(fit, list(interrupted = FALSE, deadline = Inf, stopped = FALSE), NULL)
  tasks <- lapply(1:3, cluster_task, search, current(fit)$parameters, fit$scale, 3L, STAND_STILL)
  for (candidate in fit_candidates(tasks, search, fit$scale)) {
    whole <- core_elbo(search$problem, core_prior(fit, candidate$prior), candidate$parameters)
    expect_equal(candidate$elbo, whole$value, tolerance = 1e-9)
  }
})

test_that("the printed call and update() repeat the fit", {
  trips <- three_groups(45, sender_effects = sin(1:45), background = -1.5)$network
  km <- withr::with_seed(1, matrix(rnorm(45^2), 45))
  days <- list(first = trips, second = three_groups(45)$network)
  fit <- suppressMessages(auto_mlpcm(trips, seed = 1))
  fits <- suppressMessages(list(
    fit, select_model(fit, 4), update(fit, K = 2, d = 3),
    auto_mlpcm(trips, covariates = list(distance = km), effects = NULL, K = 2:3, seed = 2),
    auto_mlpcm(days, family = "binary", control = mlpcm_control(starts = 3), seed = 3)
  ))
  for (fit in fits) {
    lines <- capture.output(print(fit))
    lines <- lines[grep("^To repeat", lines):length(lines)]
    call <- str2lang(sub("^To repeat", "", paste(lines[!cumsum(lines == "")], collapse = " ")))
    for (again in suppressMessages(list(eval(call), update(fit)))) {
      expect_identical(cluster_probabilities(again), cluster_probabilities(fit))
      expect_identical(coef(again), coef(fit))
    }
  }
})

test_that("a network whose counts are all alike gets no overt positions", {
  counts <- 7 * (1 - diag(12))
  fit <- automatic(counts)
  expect_identical(c(fit$model, fit$K), c("lpcm", 1))
  expect_equal(sum(predict(fit)), sum(counts), tolerance = 0.05)
})

test_that("the dimension is learnt, on sparse networks too", {
  for (spreads in list(c(1, 1), c(0.8, 0.8, 0.8))) {
    counts <- withr::with_seed(1, cloud_counts(300, spreads, intercept = length(spreads) - 4))
    fit <- automatic(counts, model = "lpcm")
    expect_identical(c(model_choice(fit)$d[1], fit$d), rep(length(spreads), 2))
    expect_identical(fit$K, 1L)
  }
})

test_that("two isolates beside two groups are no clusters", {
  rates <- 0.03 + 3 * kronecker(diag(2), matrix(1, 10, 10))
  counts <- withr::with_seed(1, matrix(rpois(400, rates), 20))
  fit <- automatic(rbind(cbind(counts, 0, 0), 0, 0))
  expect_equal(ari(cluster_labels(fit)[1:20], rep(1:2, each = 10)), 1)
  expect_match(printout(fit), "2 isolates.*K = 2,")
})
