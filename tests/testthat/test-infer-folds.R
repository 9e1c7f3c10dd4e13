test_that("folds split the observed dyads evenly, each dyad once", {
  for (fit in c(varied_fits()[c("plain", "pairs")], awkward_fits()["complete"])) {
    held <- draw_folds(canonical_request(fit)$data, 4, 1, NULL)
    expect_lte(diff(range(vapply(held, nrow, 0L))), 1)
    dyads <- do.call(rbind, held)
    expect_equal(nrow(unique(dyads[c("from", "to")])), nobs(fit))
    expect_equal(nrow(dyads), nobs(fit))
    expect_identical(dyads$weight, observed_matrix(fit)[cbind(dyads$from, dyads$to)])
    expect_true(all(if (fit$data$directed) dyads$from != dyads$to else dyads$from < dyads$to))
  }
})

test_that("dyads are drawn from a network that has more than an integer can number", {
  edges <- data.frame(from = 1L, to = 2L, weight = 1)
  data <- list(nodes = character(1e5), edges = edges, directed = TRUE)
  dyads <- withr::with_seed(1, sample_dyads(data, 1000))
  expect_identical(nrow(unique(dyads)), 1000L)
  expect_gt(suppressWarnings(ks.test(dyads$to / 1e5, "punif"))$p.value, 0.01)
})
