test_that("a variance is how far the peak moves when the ELBO is tilted", {
  # A shift of the intercept's prior mean tilts the ELBO by shift / rho2 times the intercept.
  network <- two_groups(20)$network
  for (fitter in list(mlpcm, lpcm)) {
    fit <- quick_fit(
      network, 1,
      model = fitter, prior = paper_prior(eta = 1, omega2 = 1e4), effects = "sender",
      control = one_start(tol = 1e-12)
    )
    peaks <- lapply(c(0.5, 1.5), function(eta) {
      update(fit, prior = replace(fit$prior, "eta", eta), init = fit)
    })
    slope <- function(read) read(peaks[[2]]) - read(peaks[[1]])
    expect_equal(vcov(fit)[1, 1], slope(coef)[[1]], tolerance = 2e-3)

    response <- new_response(fit, Inf)
    moved <- respond_to(response, plain_quantities(flat_layout(fit)$factor_mean[1]))
    distances <- linearise(response$fit, check_selection(fit, "distance", NULL, NULL, NULL))
    expect_equal(
      moved_by(distances, moved), slope(function(fit) c(dist(latent_positions(fit)))),
      tolerance = 0.01
    )
  }
})

test_that("products with the Hessian give what the whole Hessian gives", {
  for (fit in c(varied_fits(), law_fits()["negbin background overt"])) {
    dense <- new_response(fit, Inf)
    products <- new_response(fit, -1)
    expect_false(is.null(dense$covariance))
    expect_null(products$covariance)
    for (parm in list(NULL, "distance", "position")) {
      selection <- check_selection(fit, parm, if (!is.null(parm)) 1:3, NULL, NULL)
      quantities <- linearise(fit, selection)
      expected <- response_covariance(dense, quantities)
      expect_equal(response_covariance(products, quantities), expected, tolerance = 5e-3)
      expect_equal(response_variances(products, quantities), diag(expected), tolerance = 5e-3)
      expect_equal(response_variances(dense, quantities), diag(expected))
    }
  }
})

test_that("shared solves come close to exact variances", {
  fit <- two_group_fit(45, fitter = lpcm)
  ratios <- function(parm, variances) {
    selection <- check_selection(fit, parm, NULL, NULL, NULL)
    quantities <- linearise(fit, selection)
    of <- function(solves) variances(new_response(fit, solves), quantities, selection$dyads)
    sqrt(of(-1) / of(Inf))
  }
  positions <- ratios("position", function(response, quantities, dyads) {
    response_variances(response, quantities)
  })
  expect_lt(mean(abs(positions - 1)), 0.05)
  expect_lt(mean(abs(ratios("distance", distance_variances) - 1)), 0.08)
})

test_that("the near-linear pass gives the exact pass's intervals", {
  exact <- two_group_fit(80, beta = 0, effects = "receiver")
  near <- update(exact, init = exact, control = one_start(approximate = TRUE))
  expect_equal(vcov(near), vcov(exact), tolerance = 0.03)
  expect_lt(max(abs(confint(near) - confint(exact))), 0.1 * sqrt(vcov(exact)[1]))
})

test_that("the covariance of positions holds no shift and no turn", {
  fit <- varied_fits()$plain
  covariance <- vcov(fit, "position")
  positions <- latent_positions(fit)
  motions <- cbind(rep(1:0, each = 10), rep(0:1, each = 10), c(-positions[, 2], positions[, 1]))
  expect_lt(max(abs(covariance %*% motions)), 1e-10)
  expect_equal(qr(covariance)$rank, 20 - 3)
  expect_equal(
    position_covariances(new_response(fit, Inf), 4)[1, , ], unname(covariance[c(4, 14), c(4, 14)])
  )
})

test_that("a fit that is not at a peak says so", {
  rough <- suppressWarnings(two_group_fit(15, control = one_start(max_iter = 1)))
  expect_warning(confint(rough), "not converged", class = "mlpcm_warning_uncertainty")

  # Nodes on a line are at a saddle, if the network needs the plane.
  saddle <- two_group_fit(25, fitter = lpcm, beta = 3)
  saddle$grid[[1]]$parameters$U[, 2] <- 0
  for (solves in c(-1, Inf)) {
    response <- new_response(saddle, solves)
    variances <- response_variances(response, plain_quantities(1:4))
    expect_true(all(variances > 0 & is.finite(variances)))
    expect_warning(warn_unsound(response), "no clear peak", class = "mlpcm_warning_uncertainty")
  }
})

test_that("a few nodes without a clear peak do not narrow the intervals of a sparse network", {
  skip_on_cran()
  withr::local_seed(1)
  graph <- igraph::sample_grg(1200, 0.03)
  graph <- igraph::simplify(igraph::rewire(graph, igraph::each_edge(0.03)))
  fit <- lpcm(
    graph, 1,
    effects = "sender", family = "binary", background = TRUE, seed = 1, control = one_start()
  )
  expect_no_warning(ends <- confint(fit))
  peak <- update(fit, init = fit, control = one_start(tol = 1e-4))
  expect_equal(diff(ends[1, ]), diff(confint(peak)[1, ]), tolerance = 0.15)
})
