towns <- letters[1:6]
flows <- withr::with_seed(1, {
  pairs <- expand.grid(from = towns, to = towns, stringsAsFactors = FALSE)
  pairs <- pairs[pairs$from != pairs$to, ]
  cbind(pairs, weight = rpois(30, 3), km = runif(30, 1, 9), toll = rnorm(30))
})
panel <- rbind(cbind(flows, year = 2001), cbind(transform(flows, toll = toll^2), year = 2002))
as_matrix <- function(table, column) {
  x <- tapply(table[[column]], lapply(table[c("from", "to")], factor, towns), identity)
  unname(`diag<-`(x, 0))
}
tolls <- simplify2array(unname(lapply(split(panel, panel$year), as_matrix, "toll")))
terms_of <- function(x, covariates, ...) {
  request <- list(model = "lpcm", data = quietly(network_data(x, ...)))
  check_terms(NULL, covariates, request, NULL)$covariates
}

test_that("a covariate may be unknown where the dyad was not observed, and only there", {
  flows[1:2, c("weight", "km")] <- NA
  flows$km[2] <- 0
  term <- terms_of(flows, ~ log(km))[[1]]
  known <- log(flows$km[-(1:2)])
  expect_identical(which(is.na(term$values)), 2:3)
  expect_equal(c(term$centre, term$scale), c(mean(known), sqrt(mean((known - mean(known))^2))))
  expect_equal(covariate_at(term, list(from = c(2, 4), to = c(1, 1))), c(mean(known), known[1]))
  flows$weight[2] <- 0
  expect_refusal(terms_of(flows, ~ log(km)), "covariate", "from \"c\" to \"a\"")
  expect_refusal(terms_of(flows, ~ log(km)), "covariate", "log1p(x)")
  expect_length(terms_of(flows, ~ log(pmax(km, 0.1))), 1)
  flows$weight[1] <- 0
  expect_refusal(terms_of(flows, ~km), "covariate", "making its weight `NA`")
})

test_that("a fit takes an unknown value as the mean", {
  flows$weight[1:3] <- NA
  unknown <- transform(flows, km = replace(km, 1:3, NA))
  flows$km[1:3] <- mean(flows$km[-(1:3)])
  fit <- quick_fit(unknown, 1, covariates = ~km, model = lpcm)
  filled <- quick_fit(flows, 1, covariates = ~km, model = lpcm)
  expect_equal(coef(fit), coef(filled), tolerance = 0.02)
  flows$weight[1] <- 1
  expect_refusal(terms_of(flows, stored_covariates(fit)), "covariate", "from \"b\" to \"a\"")
})

test_that("collinearity is judged by the dyads that are known", {
  flows$size <- match(flows$from, towns)
  flows[1:3, c("weight", "size")] <- NA
  expect_refusal(terms_of(flows, ~ size + sender(1:6)), "covariate", "collinear with `size`")
})

test_that("categories of pairs give a term for each level but the first", {
  flows$road <- rep(c("paved", "dirt", "none"), 10)
  names_of <- function(...) vapply(terms_of(...), `[[`, "", "name")
  expect_identical(names_of(flows, ~road), c("roadnone", "roadpaved"))
  flows$is_paved <- flows$road == "paved"
  paved <- as_matrix(flows, "is_paved")
  expect_equal(terms_of(count_network(flows), ~road)[[2]]$values, paved)
  expect_equal(terms_of(flows, ~ I(road == "paved"))[[1]]$values, paved)
  flows$road <- factor(flows$road, c("none", "rail", "dirt", "paved"))
  expect_identical(names_of(flows, ~road), c("roaddirt", "roadpaved"))
  expect_identical(names_of(flows, ~ factor(km > 5)), "factor(km > 5)TRUE")
  expect_refusal(terms_of(flows, ~ offset(road)), "covariate", "is not numeric")
})

test_that("an array, a list and a column give the same term by layer", {
  term <- terms_of(panel, ~toll, layer = "year")[[1]]
  expect_equal(term$values, tolls)
  expect_equal(c(term$centre, term$scale), c(mean(panel$toll), sd(panel$toll) * sqrt(59 / 60)))
  dyads <- list(from = match(panel$from, towns), to = match(panel$to, towns))
  expect_equal(covariate_at(term, c(dyads, list(layer = panel$year - 2000))), panel$toll)
  named <- `dimnames<-`(tolls, list(towns, towns, 2001:2002))
  forms <- list(
    tolls, named[6:1, 6:1, 2:1], list(tolls[, , 1], tolls[, , 2]),
    list("2002" = named[6:1, , 2], "1999" = "unused", "2001" = named[, , 1])
  )
  for (form in forms) expect_equal(terms_of(panel, list(toll = form), layer = "year")[[1]], term)
  both <- terms_of(panel, ~ km + I(toll * km), layer = "year")
  expect_equal(both[[1]]$values, as_matrix(flows, "km"))
  expect_equal(both[[2]]$values, tolls * c(as_matrix(flows, "km")))
})

test_that("a node that is absent from a layer needs no values there", {
  gone <- c("a", "f")
  layers <- Map(
    function(table, node) table[table$from != node & table$to != node, -6],
    split(panel, panel$year), gone
  )
  expected <- tolls
  expected[1, , 1] <- expected[, 1, 1] <- expected[6, , 2] <- expected[, 6, 2] <- NA
  for (covariates in list(~toll, list(x = tolls), list(x = list(tolls[-1, -1, 1], tolls[, , 2])))) {
    expect_equal(terms_of(layers, covariates, nodes = towns)[[1]]$values, expected)
  }
  expect_identical(which(is.na(terms_of(layers, ~km, nodes = towns)[[1]]$values)), c(6L, 31L))
})

test_that("a term by layer follows the nodes and layers of another network", {
  fit <- list(data = network_data(panel, layer = "year"))
  fit$terms$covariates <- terms_of(panel, ~toll, layer = "year")
  layers <- stats::setNames(split(panel[1:3], panel$year), 2002:2001)
  term <- terms_of(layers, stored_covariates(fit), nodes = rev(towns))[[1]]
  expect_equal(term$values, tolls[6:1, 6:1, ])
})

test_that("two modes and undirected networks have terms by layer too", {
  across <- panel[panel$from %in% towns[1:2] & panel$to %in% towns[3:6], ]
  term <- terms_of(across, ~toll, layer = "year", two_mode = TRUE)[[1]]
  expect_equal(term$values[1:2, 3:6, ], tolls[1:2, 3:6, ])
  pairs <- cbind(panel[panel$from < panel$to, ], type = "undirected")
  pairs[1, c("weight", "toll")] <- NA
  values <- terms_of(pairs, ~toll, layer = "year")[[1]]$values
  expect_identical(which(is.na(values)), c(2L, 7L))
  expect_equal(values[6, 1:5, ], tolls[1:5, 6, ])
  expect_refusal(terms_of(pairs, list(x = tolls), layer = "year"), "covariate", "not symmetric")
})

test_that("faulty values by layer are refused", {
  refuse <- function(x, text, table = panel) {
    expect_refusal(terms_of(table, x, layer = "year"), "covariate", text)
  }
  refuse(list(x = tolls[, , c(1, 2, 2)]), "has 3 layers, but the network has 2")
  refuse(list(x = list("2001" = tolls[, , 1])), "0 matrices for the layer \"2002\"")
  refuse(list(x = replace(tolls, 38, NA)), "from \"b\" to \"a\" in the layer \"2002\"")
  refuse(~toll, "from \"b\" to \"a\" in the layer \"2002\"", panel[-31, ])
  refuse(list(x = slice.index(tolls, 3)), "constant within each layer")
  refuse(list(x = tolls, y = tolls + slice.index(tolls, 3)), "collinear with `x`")
  expect_refusal(terms_of(flows, list(x = tolls)), "covariate", "the network has no layers")
})

test_that("real gravity tables give their covariates", {
  file <- function(name) shared_file("data", "amounts", paste0(name, ".pairs.csv"))
  table <- utils::read.csv(file("world_trade"))
  terms <- terms_of(read_network(file("world_trade")), ~ log(distance) + border)
  expect_equal(terms[[1]]$centre, mean(log(table$distance), na.rm = TRUE))
  expect_identical(sum(is.na(terms[[2]]$values)), sum(is.na(table$weight)))
  exports <- utils::read.csv(file("ir90s_exports"))
  expect_refusal(terms_of(exports, ~ log(distance)), "covariate", "log1p(x)")
  expect_equal(terms_of(exports, ~ log1p(distance))[[1]]$centre, mean(log1p(exports$distance)))
})
