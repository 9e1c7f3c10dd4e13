gravity <- data.frame(
  from = rep(c("AAA", "BBB", "CCC", "DDD"), each = 3),
  to = c("BBB", "CCC", "DDD", "AAA", "CCC", "DDD", "AAA", "BBB", "DDD", "AAA", "BBB", "CCC"),
  count = c(5, 1, 2, 6, 2, 3, 0, 1, 4, 2, 2, 5),
  dist = c(100, 900, 400, 100, 700, 300, 900, 700, 200, 400, 300, 200)
)
km <- matrix(
  c(0, 100, 900, 400, 100, 0, 700, 300, 900, 700, 0, 200, 400, 300, 200, 0), 4,
  dimnames = rep(list(unique(gravity$from)), 2)
)
dyads_of <- function(...) igraph::graph_attr(suppressMessages(count_network(...)), "mlpcm_dyads")
values_of <- function(x, formula) formula_terms(formula, network_data(x), NULL)[[1]]$values
pair_fit <- function(x, covariates) quick_fit(x, 1, covariates = covariates, model = lpcm)

test_that("a column of a full table fits as the same matrix does", {
  file <- withr::local_tempfile(fileext = ".csv")
  table <- cbind(gravity, near = gravity$dist < 250, note = "text")
  names(table)[1:3] <- c("iso_o", "iso_d", "flow")
  utils::write.csv(table, file, row.names = FALSE)
  network <- suppressMessages(read_network(file, weight = "flow"))
  is_near <- (km < 250) - diag(4)
  expect_identical(igraph::graph_attr(network, "mlpcm_dyads"), list(dist = km, near = is_near))
  fit <- pair_fit(network, ~ log(dist))
  expect_equal(coef(fit), coef(pair_fit(gravity[1:3], list("log(dist)" = log(km)))))
  expect_lt(coef(fit)[["log(dist)"]], 0)
  expect_equal(coef(pair_fit(gravity, ~ log(dist))), coef(fit))
  expect_equal(
    coef(map_or_not(suppressMessages(update(fit, ~ . + near)))),
    coef(pair_fit(gravity[1:3], list("log(dist)" = log(km), near = is_near)))
  )
})

test_that("auto_mlpcm() finds the columns of a data frame", {
  fit <- map_or_not(suppressMessages(auto_mlpcm(
    gravity,
    K = 1, d = 2, model = "lpcm", family = "poisson", effects = NULL, background = FALSE,
    covariates = ~dist, seed = 1, control = one_start()
  )))
  expect_equal(fit$terms$covariates[[1]]$values, unname(km))
})

test_that("columns keep their direction, and follow the nodes", {
  gravity$dist[1] <- km["AAA", "BBB"] <- 150
  expect_identical(dyads_of(gravity[12:1, ], nodes = rev(rownames(km)))$dist, km[4:1, 4:1])
  network <- count_network(gravity)
  expect_equal(values_of(igraph::permute(network, 4:1), ~dist), unname(km[4:1, 4:1]))
  expect_equal(values_of(igraph::delete_vertices(network, "CCC"), ~dist), unname(km[-3, -3]))
  expect_null(dyads_of(network, nodes = c(rownames(km), "EEE")))
})

test_that("undirected pairs, two modes and layers have columns too", {
  pairs <- cbind(gravity[gravity$from < gravity$to, ], type = "undirected")
  expect_identical(dyads_of(pairs), list(dist = km))
  across <- count_network(gravity[c(2, 3, 5, 6), ], two_mode = TRUE)
  expect_identical(dyads_of(across), list(dist = km[1:2, 3:4]))
  expect_equal(values_of(across, ~ log(dist))[1:2, 3:4], unname(log(km[1:2, 3:4])))
  years <- list(cbind(gravity, year = 2001, toll = 1), cbind(gravity, year = 2002, toll = 2))
  panel <- count_network(do.call(rbind, years), layer = "year")
  names(years) <- 2001:2002
  tolls <- outer(sign(km), c("2001" = 1, "2002" = 2))
  years <- lapply(years, `[`, -5)
  for (x in list(panel, years, lapply(years, count_network))) {
    expect_identical(dyads_of(x), list(dist = km, toll = tolls))
  }
  expect_equal(values_of(panel, ~toll), unname(tolls))
})

test_that("a table that lacks a dyad keeps no column, and a formula is told why", {
  sparse <- gravity[gravity$count > 0, ]
  expect_identical(network_data(sparse), network_data(sparse[1:3]))
  expect_null(dyads_of(rbind(sparse, sparse[1, ])))
  for (formula in c(~ log(dist), ~dist, ~ offset(log(dist)))) {
    expect_error(pair_fit(sparse, formula), "List every dyad", class = "mlpcm_error_covariate")
  }
})

test_that("a column hides no vertex attribute and no matrix of the user's", {
  dist <- gravity$dist
  expect_equal(values_of(gravity, ~dist), unname(km))
  dist <- 2 * km
  expect_warning(values <- values_of(gravity, ~dist), "both a column of the edge table and")
  expect_equal(values, unname(2 * km))
  network <- count_network(gravity, nodes = data.frame(name = rownames(km), dist = 1:4))
  expect_equal(values_of(network, ~ sender(dist)), 1:4)
})
