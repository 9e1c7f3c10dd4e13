# The published values, and the best that are known.

expect_near <- function(actual, expected, within) {
  expect_lte(max(abs(actual - expected)), within, label = deparse1(substitute(actual)))
}

arms_prior <- paper_prior(omega2 = 3, xi = 3, delta = 3)
fast <- mlpcm_control(method = "fast")
by_paper <- function(model, x, K, prior = paper_prior(), ...) {
  model(x, K = K, prior = prior, seed = 1, control = mlpcm_control(method = "paper", ...))
}

expect_paper_run <- function(fit, trace_file, iterations, elbo, eta, picl) {
  trace <- utils::read.csv(shared_file("reference", trace_file))
  expect_near(elbo_trace(fit)$elbo[1:21] / trace$elbo[1:21], 1, 1e-6)
  expect_near(glance(fit)$iterations / iterations, 1, 0.02)
  expect_near(elbo(fit, constants = FALSE), elbo, 1)
  expect_near(coef(fit), eta, 0.01)
  expect_near(picl(fit), picl, 2)
}

test_that("the paper's method repeats the authors' run on simulation study 1", {
  counts <- paper_network("SS1Sce1")
  fit <- by_paper(mlpcm, counts, 4)
  expect_paper_run(fit, "SS1Sce1_K4_trace.csv", 3753, -11971.87, 0.9656, 14723.9)
  twin <- by_paper(lpcm, counts, 4)
  expect_gte(elbo(twin, constants = FALSE), -2930.96)
  expect_near(glance(twin)$iterations / 1035, 1, 0.02)
  expect_near(coef(twin), 0.8211, 0.01)
  expect_near(picl(twin), -4136.8, 2)
})

test_that("the paper's method repeats the authors' run on the arms network", {
  nodes <- utils::read.csv(shared_file("reference", "sipri_K3_nodes.csv"))
  start <- suppressWarnings(by_paper(mlpcm, arms_network(), 3, arms_prior, max_iter = 0))
  expect_near(dist(latent_positions(start)), dist(nodes[c("start_x", "start_y")]), 1e-8)
  fit <- by_paper(mlpcm, arms_network(), 3, arms_prior)
  expect_paper_run(fit, "sipri_K3_trace.csv", 6739, -3878.74, 1.3270, 2012.3)
  recovery <- assess_recovery(fit, list(positions = nodes[c("x", "y")], clusters = nodes$cluster))
  expect_identical(recovery$ari, 1)
  expect_lt(recovery$procrustes, 0.02)
  expect_near(overt_dispersion(fit) * nodes$gamma, 1, 0.02)
})

# SS2 has two optima within 0.01 nats, which differ in PICL and in one node's dispersion. So
# those are checked on the first of these fits, which is the best.
three_fits <- function(model, name) {
  fits <- lapply(1:3, function(seed) {
    model(paper_network(name), K = 4, prior = paper_prior(), seed = seed, control = fast)
  })
  fits[order(-vapply(fits, elbo, 0))]
}

test_that("the fast method reaches the known optima", {
  known <- utils::read.table(header = TRUE, text = "
    network model paper     complete eta   picl    vi
    SS1Sce1 mlpcm -11963.33 -4801.39 0.969 14758.2 0.122
    SS1Sce2 mlpcm -11675.24 -4795.50 1.103 14991.4 0
    SS2     mlpcm -12347.31 -5100.62 0.862 13571.3 0.242
    SS1Sce1 lpcm  -2928.14  -4386.02 0.838 -4133.6 0.122
    SS1Sce2 lpcm  -2605.52  -4345.60 1.002 -4082.6 0
    SS2     lpcm  -3391.36  -4764.48 0.672 -4512.4 0.242
  ")
  for (row in split(known, seq_len(nrow(known)))) {
    fits <- three_fits(match.fun(row$model), row$network)
    expect_gte(elbo(fits[[3]], constants = FALSE), row$paper - 0.3)
    expect_gte(elbo(fits[[3]]), row$complete - 0.3)
    fit <- fits[[1]]
    expect_near(elbo(fit) - elbo(fit, constants = FALSE), row$complete - row$paper, 0.02)
    expect_near(coef(fit), row$eta, 0.003)
    expect_near(picl(fit), row$picl, 1)
    expect_near(assess_recovery(fit, paper_truth(row$network))$vi, row$vi, 0.001)
  }
})

test_that("PICL, distances and dispersions come out as known on the paper's networks", {
  fits <- lapply(c(SS1Sce1 = "SS1Sce1", SS1Sce2 = "SS1Sce2", SS2 = "SS2"), function(name) {
    mlpcm(
      paper_network(name),
      K = 2:6, prior = paper_prior(), criterion = "picl", seed = 1, control = fast
    )
  })
  expect_identical(vapply(fits, `[[`, 0L, "K"), c(SS1Sce1 = 4L, SS1Sce2 = 4L, SS2 = 3L))
  study_2 <- three_fits(mlpcm, "SS2")[[1]]
  expect_near(assess_recovery(fits$SS1Sce1, paper_truth("SS1Sce1"))$mae, 1.48, 0.01)
  expect_near(assess_recovery(study_2, paper_truth("SS2"))$mae, 2.47, 0.01)
  most_dispersed <- order(-overt_dispersion(study_2))[1:20]
  expect_gte(sum((most_dispersed - 1) %% 25 < 5), 17)
})

test_that("the search comes close to the best known optima", {
  best <- c(
    sampson = -343.1, arms = -1897.6, eies = -3765.7, ukfaculty = -4529.5, baybikes = -15244.7
  )
  for (name in names(best)) {
    network <- if (name == "arms") arms_network() else real_network(name)
    fit <- mlpcm(network, K = 1, prior = paper_prior(), seed = 1, control = fast)
    expect_gte(elbo(fit), best[[name]] - max(5, -0.001 * best[[name]]), label = name)
  }
  fit <- mlpcm(arms_network(), K = 3, prior = arms_prior, seed = 1, control = fast)
  expect_gte(elbo(fit, constants = FALSE), -3791.8 - 5)
})

test_that("the defaults find the known groups, and so does the fast method", {
  for (control in list(mlpcm_control(), fast)) {
    fit <- function(...) mlpcm(..., seed = 1, control = control)
    for (name in c("SS1Sce1", "SS1Sce2", "SS2")) {
      expect_identical(fit(paper_network(name))$K, 4L, label = name)
    }
    sampson <- fit(real_network("sampson"))
    expect_identical(sampson$K, 3L)
    expect_identical(group_ari(sampson), 1)
    expect_gte(group_ari(fit(real_network("baybikes"), K = 5)), 0.95)
    expect_gte(group_ari(fit(real_network("ukfaculty"), K = 3)), 0.75)
  }
})

test_that("the marginal bound tells the paper's two models apart", {
  lead <- function(name) {
    fits <- lapply(c(mlpcm, lpcm), function(model) model(paper_network(name), K = 4, seed = 1))
    elbo(fits[[1]]) - elbo(fits[[2]])
  }
  expect_gt(lead("SS1Sce1"), 5)
  expect_lt(lead("SS1Sce2"), 0)
  expect_gt(lead("SS2"), 50)
})

test_that("a network with many isolates keeps its map, and no isolate is listed as dispersed", {
  network <- real_network("ir90s_conflicts")
  for (control in list(mlpcm_control(), fast)) {
    fit <- expect_no_warning(mlpcm(network, seed = 1, control = control))
    expect_gt(sd(latent_positions(fit)[, 1]), 0.5)
    # Its components can turn freely, and the intervals rightly warn of it.
    summary <- suppressWarnings(summary(fit), classes = "mlpcm_warning_uncertainty")
    expect_true(all(igraph::degree(network, summary$dispersed$name) > 0))
  }
})

test_that("a fit that expects far too high a total is not said to fit", {
  for (name in c("eies", "migration2005")) {
    fit <- quick_fit(real_network(name), K = 1, effects = ROLES, family = "negbin")
    expect_match(printout(fit), "fits poorly")
    check <- printout(check_fit(fit, seed = 1))
    expect_match(check, "misspecified")
    expect_false(grepl("None is off", check))
  }
})

test_that("auto_mlpcm() finds the groups of real networks, and two seeds agree", {
  least <- c(
    sampson = 1, strike = 0.8, karate = 0.8, macaque = 0.85, workplace2013 = 0.85, polbooks = 0.6,
    highschool2012 = 0.75
  )
  for (name in names(least)) {
    network <- real_network(name)
    fits <- lapply(1:2, function(seed) suppressMessages(auto_mlpcm(network, seed = seed)))
    expect_gte(min(vapply(fits, group_ari, 0)), least[[name]], label = name)
    expect_gte(ari(cluster_labels(fits[[1]]), cluster_labels(fits[[2]])), 0.8, label = name)
  }
})

test_that("isolates neither make nor erase a cluster of the monks", {
  for (count in c(1, 5)) {
    network <- igraph::add_vertices(real_network("sampson"), count, name = letters[1:count])
    for (model in c(auto_mlpcm, mlpcm)) {
      nodes <- augment(model(network, seed = 1))[1:18, ]
      expect_equal(ari(nodes$cluster, nodes$group), 1)
    }
  }
})

test_that("nodes that a fold leaves without ties are predicted as part of the map", {
  fit <- map_or_not(mlpcm(arms_network(), K = 1, effects = ROLES, family = "negbin", seed = 1))
  expect_gt(mean(map_or_not(cross_validate(fit, seed = 1))$auc), 0.895)
})

# The bounds are the best that release 0.4.0 reached, whose search was another.
test_that("the default method comes close to the best known optima", {
  best <- utils::read.table(header = TRUE, text = "
    network   mlpcm  lpcm
    arms      -1594  -2174
    eies      -2963  -13405
    ukfaculty -4057  -5314
    baybikes  -11452 -120528
  ")
  for (row in split(best, best$network)) {
    network <- if (row$network == "arms") arms_network() else real_network(row$network)
    for (model in c("mlpcm", "lpcm")) {
      fit <- match.fun(model)(network, K = 1, prior = paper_prior(), seed = 1)
      expect_gte(elbo(fit), row[[model]] - max(10, -0.002 * row[[model]]), label = row$network)
    }
  }
})
