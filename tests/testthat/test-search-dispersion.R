LEARN <- mlpcm_prior(dispersion = "learn")

# Every tenth node is dispersed, and the first receives little.
planted_counts <- function(size = 120, wide = 2, seed = 1, ...) {
  effects <- withr::with_seed(seed, replace(rnorm(size, sd = 0.5), 1, -3))
  truth <- simulate_mlpcm(
    size, 1.5 * rbind(c(1, 1), c(1, -1), c(-1, -1), c(-1, 1)), 4,
    ifelse(seq_len(size) %% 10 == 0, 1 / wide, 10), 2, ...,
    receiver_effects = effects, seed = seed
  )
  count_matrix(truth$network)
}

test_that("a learnt rate has the bound of its gamma factor, and that has its gradient", {
  fit <- quick_fit(prior = LEARN)
  q <- current(fit)$parameters
  prior <- replace(fitted_prior(fit), "overt_learnt", list(1:18 > 3))
  bound <- function(prior, q) core_elbo(core_problem(fit), prior, q)
  # Integrating the rate b out of the mean log prior, by quadrature on its log
  logs <- seq(-8, 5, by = 0.01)
  heights <- vapply(exp(logs), function(b) {
    own <- replace(fitted_prior(fit), "b", list(replace(prior$b, 4:18, b)))
    bound(own, q)$value + dexp(b, prior$overt_hyper_rate, log = TRUE) + log(b)
  }, 0)
  expect_equal(bound(prior, q)$value, max(heights) + log(0.01 * sum(exp(heights - max(heights)))))
  q$b <- q$b * exp(sin(1:18) / 3)
  moved <- function(step) bound(prior, replace(q, "b", list(q$b * exp(step * (1:18 == 7)))))$value
  slope <- bound(prior, q)$gradient[core_layout(core_problem(fit))$log_overt_precision[7]]
  expect_equal(slope, (moved(-1e-4) - moved(1e-4)) / 2e-4, tolerance = 1e-3)
})

test_that("planted nodes stand out, whatever the start, and a small node does not", {
  counts <- planted_counts()
  fits <- lapply(c(1, 10), function(b) {
    quick_fit(counts, 4, effects = "receiver", prior = mlpcm_prior(b = b, dispersion = "learn"))
  })
  chances <- augment(fits[[1]])$dispersed
  is_planted <- 1:120 %% 10 == 0
  expect_gt(mean(chances[is_planted] > 0.8), 0.8)
  expect_lt(mean(chances[!is_planted] > 0.8), 0.02)
  expect_identical(augment(fits[[2]])$dispersed > 0.8, chances > 0.8)
  expect_equal(fits[[2]]$groups$ordinary, 0.1, tolerance = 0.3)
  expect_match(printout(fits[[1]]), sprintf("%d nodes stand out", sum(chances >= 0.8)))
  expect_true(all(summary(fits[[1]])$dispersed$probability >= 0.8))
  resumed <- update(fits[[1]], init = fits[[1]])
  expect_identical(augment(resumed)$dispersed, chances)
})

test_that("size does not pass for dispersion, even without receiver effects", {
  counts <- planted_counts(80, 0.1)
  counts[, 2:6] <- withr::with_seed(1, rbinom(400, counts[, 2:6], 0.03))
  for (prior in list(LEARN, mlpcm_prior(a = 1, b = 0.1))) {
    fit <- quick_fit(counts, 4, prior = prior)
    expect_false(any(stands_out(fit)[1:6]))
  }
  # Under the loose fixed prior, the dispersions themselves do switch those nodes off.
  expect_gt(median(overt_dispersion(fit)[1:6]), 5 * median(overt_dispersion(fit)))
})

test_that("where no node stands out, nothing names one", {
  for (prior in list(LEARN, mlpcm_prior())) {
    fit <- quick_fit(three_clusters(40)$network, prior = prior)
    expect_match(printout(fit), "No node stands out")
    expect_false(grepl("Most dispersed", printout(summary(fit))))
    for (type in c("latent", "overt", "dispersion")) {
      expect_match(gsub("\\s+", " ", plot(fit, type)$labels$caption), "No node stands out")
    }
  }
  sevens <- suppressMessages(auto_mlpcm(7 * sign(small_counts(30)), seed = 1))
  expect_identical(sevens$model, "lpcm")
})

test_that("over layers a node has one dispersion, and the evidence adds up", {
  layers <- lapply(c("1" = 1, "2" = 2, "3" = 3), function(seed) {
    counts <- planted_counts(60)
    counts[] <- withr::with_seed(seed, rbinom(3600, counts, 0.3))
    counts[-seed, -seed]
  })
  planted <- as.character(1:6 * 10)
  evidence <- function(fit) {
    nodes <- augment(fit)
    mean(nodes$dispersed[nodes$name %in% planted])
  }
  single <- quick_fit(layers[[1]], 4, effects = "receiver", prior = LEARN)
  for (kind in c("shared", "drift")) {
    fit <- quick_fit(layers, 4, effects = "receiver", prior = LEARN, layers = kind)
    expect_identical(overt_dispersion(fit)[planted, 1], overt_dispersion(fit)[planted, 3])
    expect_gt(evidence(fit), evidence(single))
    ends <- confint(fit, "dispersion", nodes = "10")
    expect_identical(nrow(unique(ends[c("lower", "upper")])), 1L)
    expect_true(all(ends$lower < ends$estimate & ends$estimate < ends$upper))
    expect_identical(nrow(overt_positions(fit, receivers = "10", layer = "2", by = "cluster")), 4L)
  }
})

test_that("new nodes, two modes and the sampler work under a learnt prior", {
  counts <- small_counts(20)
  fit <- quick_fit(counts[-1, -1], prior = LEARN)
  expect_identical(augment(place_nodes(fit, counts))$dispersed[20], fit$groups$share)
  sides <- quick_fit(count_network(counts[1:9, 10:20], two_mode = TRUE), 2, prior = LEARN)
  expect_identical(is.na(augment(sides)$dispersed), rep(c(TRUE, FALSE), c(9, 11)))
  skip_if_not_installed("posterior")
  layered <- quick_fit(list(a = counts, b = counts[-1, -1]), prior = LEARN)
  draws <- quiet_sample(layered, chains = 1, iter = 20, warmup = 20, seed = 1)
  expect_identical(sum(startsWith(summary(draws)$variable, "dispersion")), 20L)
  expect_identical(nrow(unique(confint(draws, "dispersion", nodes = "5")[c("lower", "upper")])), 1L)
  expect_true(all(is.finite(predict(draws, layer = "b"))))
})

test_that("a broker is told from a node that is merely noisy", {
  fit <- quick_fit(broker_network(1), 4, effects = "receiver", prior = LEARN)
  expect_true(all(stands_out(fit)[1:2]))
  found <- broker_views(fit)
  expect_lt(found[["distance"]], 0.4)
  expect_gt(found[["broker_between"]], 0.8)
  expect_lt(found[["noisy_between"]], 0.3)
  views <- overt_positions(fit, receivers = "broker", by = "cluster")
  expect_identical(sum(views$ties), sum(broker_network(1)[, 1] > 0))
  expect_true(all(views$variance > 0))
  drawn <- plot(fit, "overt", by = "cluster", receivers = "broker")
  expect_equal(drawn$data$.x, views$x1)
  for (dims in list(1, 1:2)) {
    built <- ggplot2::ggplot_build(plot(fit, "overt", by = "cluster", dims = dims, level = 2))
    expect_gt(nrow(built$layout$layout), 1)
  }
  plain <- overt_positions(update(fit, model = "lpcm"), receivers = "broker", by = "cluster")
  expect_identical(nrow(unique(plain[c("x1", "x2")])), 1L)
})

test_that("a learnt prior is refused where it cannot be learnt", {
  refuse <- function(code, pattern) expect_error(code, pattern, class = "mlpcm_error_argument")
  refuse(mlpcm_prior(a = 1:3, dispersion = "learn"), "by node")
  refuse(mlpcm_prior(dispersion = "free"), "dispersion")
  refuse(fast_fit(prior = LEARN), "cannot learn")
})

test_that("the paper's dispersed nodes come first", {
  fit <- suppressMessages(auto_mlpcm(paper_network("SS2"), seed = 1))
  expect_gte(sum(order(-augment(fit)$dispersed)[1:20] %in% which(rep(1:25, 4) <= 5)), 17)
})

test_that("no node stands out where there is no map to be dispersed on", {
  skip_on_cran()
  path <- shared_file("data", "sipri", "163_Countries_TIV_2024.csv")
  fit <- suppressWarnings(suppressMessages({
    network <- sipri_network(read_sipri(path), ego = "United States", transform = "none")
    plain <- auto_mlpcm(network, family = "amount", seed = 1)
    update(plain, model = "mlpcm", init = plain, K = NULL)
  }))
  expect_lt(max(augment(fit)$dispersed), 0.5)
})
