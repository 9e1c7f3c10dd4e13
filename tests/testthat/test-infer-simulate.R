centres <- rbind(c(-1, 0), c(1, 0))

# The mean count of each dyad, with its overt position integrated out.
mean_counts <- function(truth, log_rate = truth$beta) {
  size <- nrow(truth$positions)
  width <- matrix(if (is.null(truth$gamma)) 1 else 1 + 2 / truth$gamma, size, size, byrow = TRUE)
  means <- exp(log_rate - as.matrix(dist(truth$positions))^2 / width) / width
  `diag<-`(means, 0)
}

test_that("positions and counts follow the model", {
  gamma <- rep(c(1, 20), 100)
  truth <- simulate_mlpcm(
    200, centres, c(2, 8), gamma, 1, proportions = c(3, 1), overt = TRUE, seed = 1
  )
  expect_equal(mean(truth$clusters == 1), 0.75, tolerance = 0.1)
  deviations <- (truth$positions - centres[truth$clusters, ]) * sqrt(truth$tau[truth$clusters])
  expect_gt(ks.test(deviations, "pnorm")$p.value, 0.01)
  overt <- as.matrix(truth$overt[c("x1", "x2")])
  shifts <- (overt - truth$positions[truth$overt$receiver, ]) * sqrt(
    truth$gamma[truth$overt$receiver]
  )
  expect_equal(sd(shifts), 1, tolerance = 0.01)
  rates <- exp(1 - rowSums((overt - truth$positions[truth$overt$sender, ])^2))
  counts <- count_matrix(truth$network)[as.matrix(truth$overt[1:2])]
  fitted <- glm(counts ~ log(rates), family = poisson, subset = rates > 1e-6)
  expect_equal(unname(coef(fitted)), c(0, 1), tolerance = 0.03)
})

test_that("large networks, which skip most dyads, follow it too", {
  size <- 600
  effects <- sin(seq_len(size))
  draw <- function(...) {
    simulate_mlpcm(
      size, 3 * centres, 0.5, rep(c(0.5, 10), size / 2), 0, sender_effects = effects, seed = 1, ...
    )
  }
  truth <- draw()
  skipping <- count_matrix(truth$network)
  plain <- count_matrix(draw(overt = TRUE)$network)
  means <- mean_counts(truth, effects)
  bands <- cut(means, c(0, 1e-3, 0.01, 0.1, 0.5, Inf))
  expected <- tapply(means, bands, sum)
  expect_lt(max(abs(tapply(skipping, bands, sum) - expected) / sqrt(2 * expected)), 3.5)
  frequencies <- rbind(tabulate(pmin(skipping, 4)), tabulate(pmin(plain, 4)))
  expect_gt(chisq.test(frequencies)$p.value, 0.01)
})

test_that("each law is drawn rightly, dyad by dyad and by skipping", {
  for (law in LAWS[-1]) {
    for (size in c(150, 550)) {
      truth <- law_truth(law, size, beta = -0.5)
      counts <- count_matrix(truth$network)
      is_dyad <- row(counts) != col(counts)
      gaps <- as.matrix(dist(truth$positions))[is_dyad]^2
      values <- 0:if (law$family == "binary") 1 else 3
      # The chance of each count, as a smooth function of the squared gap
      grid <- seq(0, max(gaps), length.out = 200)
      expected <- vapply(values, function(count) {
        chances <- exp(dyad_chance(cbind(count, -0.5, grid, 0.2), 2, law)[, 1])
        sum(spline(grid, chances, xout = gaps)$y)
      }, 0)
      errors <- (tabulate(counts[is_dyad] + 1, length(values)) - expected) / sqrt(expected)
      expect_lt(max(abs(errors)), 3.5, label = paste(toString(law), size))
    }
  }
})

test_that("effects, covariates, the family and direction shape the draw", {
  for (size in c(200, 600)) {
    nodes <- data.frame(name = paste0("n", seq_len(size)), team = rep(1:2, size / 2))
    effects <- cos(seq_len(size))
    truth <- simulate_lpcm(
      size, centres, 4, -2,
      nodes = nodes, covariates = ~ same(team), coefficients = 1, sender_effects = effects,
      directed = FALSE, family = "binary", seed = 1
    )
    expect_false(igraph::is_directed(truth$network))
    expect_identical(igraph::vertex_attr(truth$network, "team"), nodes$team)
    same <- outer(nodes$team, nodes$team, `==`)
    chances <- 1 - exp(-mean_counts(truth, -2 + same + outer(effects, effects, `+`)))
    ties <- count_matrix(truth$network)
    expect_equal(tapply(ties, same, sum), tapply(chances, same, sum), tolerance = 0.05)
  }
})

test_that("a seed repeats the draw and leaves the random stream alone", {
  withr::local_seed(1)
  before <- .Random.seed
  draw <- function(...) count_matrix(simulate_mlpcm(20, centres, 4, 10, 1, ...)$network)
  expect_identical(draw(seed = 2), draw(seed = 2, overt = TRUE))
  expect_identical(.Random.seed, before)
  expect_false(identical(draw(), draw()))
})

test_that("bad parameters are refused by name", {
  refuse <- function(pattern, ...) {
    arguments <- utils::modifyList(
      list(n = 6, mu = centres, tau = 4, gamma = 10, beta = 1), list(...)
    )
    expect_error(do.call(simulate_mlpcm, arguments), pattern, class = "mlpcm_error")
  }
  refuse("`n`", n = 1)
  refuse("`mu`", mu = "a")
  refuse("`mu`", mu = matrix(0, 1, 11))
  refuse("`tau`", tau = 1:3)
  refuse("`gamma`", gamma = 0)
  refuse("`gamma`", gamma = 1:2)
  refuse("`beta` is missing", beta = NULL)
  refuse("`clusters`", clusters = rep(3, 6))
  refuse("not both", clusters = rep(1, 6), proportions = 1:2)
  refuse("`proportions`", proportions = c(0, 0))
  refuse("`nodes`", nodes = data.frame(a = 1))
  refuse("distinct", nodes = data.frame(name = rep("a", 6)))
  refuse("`coefficients`", coefficients = 1)
  refuse("`size`", family = "negbin")
  refuse("has no `size`", size = 2)
  refuse("`background`", background = TRUE)
  refuse("too large", covariates = list(z = matrix(1:36, 6)), coefficients = 1000)
})
