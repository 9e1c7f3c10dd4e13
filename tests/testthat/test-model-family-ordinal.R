ratings <- function(size = 14, ...) {
  second <- list(ratings = c(-2, -1, 1, 2), beta = 5, closeness = 2)
  count_matrix(two_part_truth("ordinal", size, amount = second, ...)$network)
}

automatic <- function(x, ...) suppressMessages(auto_mlpcm(x, ..., seed = 1))

test_that("the likelihood is the one written out in R, and the bound has its gradient", {
  expect_right_bound(rich_fit(ratings(), "ordinal"))
  expect_right_bound(rich_fit(sign(ratings()), "ordinal", model = lpcm, reciprocity = TRUE))
})

test_that("each level has a probability, which is its share of the simulations", {
  fit <- rich_fit(ratings(), "ordinal")
  chances <- predict(fit, type = "levels")
  expect_identical(dimnames(chances)[[3]], as.character(-2:2))
  expect_equal(unname(rowSums(chances, dims = 2)), 1 - diag(14))
  expect_equal(apply(chances, 1:2, function(own) sum(own * -2:2)), predict(fit), tolerance = 1e-3)
  expect_equal(predict(fit, data.frame(from = 2:3, to = 5), "levels")[2, ], chances[3, 5, ])
  drawn <- lapply(simulate(fit, 1000, seed = 1), count_matrix)
  for (level in c(-2, 1)) {
    expect_simulated(lapply(drawn, `==`, level), chances[, , as.character(level)])
  }
  expect_error(predict(quick_fit(), type = "levels"), "no levels", class = "mlpcm_error")
})

test_that("foes lie between the clusters, even where every pair is rated", {
  withr::local_seed(1)
  groups <- rep(1:3, each = 10)
  is_inside <- outer(groups, groups, `==`)
  for (density in c(0.4, 1)) {
    weights <- ifelse(xor(is_inside, runif(900) < 0.05), 1, -1) * sample(2, 900, TRUE)
    fit <- automatic(`diag<-`(weights * (runif(900) < density), 0))
    expect_identical(fit$family, "ordinal")
    expect_gt(igraph::compare(cluster_labels(fit), groups, "adjusted.rand"), 0.85)
    enmity <- rowSums(predict(fit, type = "levels")[, , c("-2", "-1")], dims = 2)
    expect_gt(mean(enmity[!is_inside]), 3 * mean(enmity[is_inside]))
    expect_match(printout(fit), "of them hostile")
  }
})

test_that("an ordered factor keeps its labels, and a percent sign stays text", {
  labels <- c("none", "met", "50% %s", "close")
  truth <- two_part_truth("ordinal", 20, amount = list(ratings = 1:3))
  edges <- igraph::as_data_frame(truth$network)
  edges$weight <- factor(labels[edges$weight + 1], labels, ordered = TRUE)
  fit <- automatic(edges, control = one_start())
  expect_identical(unique(model_choice(fit)$family), "ordinal")
  chances <- predict(fit, edges[1:3, 1:2], "levels")
  expect_identical(colnames(chances), labels)
  expect_equal(
    exp(predict(fit, edges[1:3, ], "log_density")), chances[cbind(1:3, edges$weight[1:3])]
  )
  expect_match(printout(check_fit(fit, nsim = 20, seed = 1)), "share rated 50% %s", fixed = TRUE)
})

test_that("the checks cover each level, and see ratings that agree too well", {
  weights <- ratings(40, beta = 2)
  fit <- quick_fit(weights, 2, family = "ordinal", background = TRUE)
  table <- check_fit(fit, nsim = 50, seed = 1)$statistics
  shares <- table[startsWith(table$statistic, "rating_"), ]
  expect_equal(shares$observed, unname(c(prop.table(table(weights[weights != 0])))))
  expect_true(all(shares$verdict == "ok"))
  is_copy <- lower.tri(weights) & weights != 0 & t(weights) != 0
  weights[is_copy] <- t(weights)[is_copy]
  check <- check_fit(update(fit, x = weights), nsim = 50, seed = 1)
  expect_match(printout(check), "the two ratings of a pair agree more often")
  expect_s3_class(ggplot2::ggplot_build(plot(check)), "ggplot_built")
})

test_that("layers of ratings work, and so does a single rating", {
  fit <- quick_fit(
    list("1" = ratings(20), "2" = ratings(20)[-1, -1]), 2,
    family = "ordinal", layers = "drift", background = TRUE, model = lpcm
  )
  expect_gt(cor(c(predict(fit)), c(ratings(20))), 0.4)
  one <- quick_fit(2 * abs(sign(ratings())), 2, family = "ordinal")
  expect_equal(predict(one), 2 * predict(one, type = "probability"))
})

test_that("ratings that cannot be fitted are refused", {
  refuse <- function(code, pattern) expect_error(code, pattern, class = "mlpcm_error_weight")
  refuse(auto_mlpcm(-abs(ratings())), "Every tie is hostile")
  refuse(auto_mlpcm(matrix(sin(1:400), 20) * (1 - diag(20))), "fewer levels")
  fit <- quick_fit(ratings()[-1, -1], 2, family = "ordinal")
  refuse(place_nodes(fit, replace(ratings(), 2, 9)), "is 9")
})

test_that("small counts are tried as ratings only where their scale looks complete", {
  weights <- abs(ratings(20))
  tried <- function(x) model_choice(automatic(x, control = one_start()))$family
  expect_true("ordinal" %in% tried(weights))
  expect_false("ordinal" %in% tried(replace(weights, 2, 3)))
})

test_that("a rating that the network lacks has no probability, and the others keep theirs", {
  fit <- quick_fit(ratings(), 2, family = "ordinal")
  dyads <- data.frame(from = fit$data$nodes[1], to = fit$data$nodes[2:5], weight = c(1, 9, NA, 0))
  unseen <- function(code) expect_warning(code, "no rating of 9", class = "mlpcm_warning_unseen")
  unseen(densities <- predict(fit, dyads, "log_density"))
  expect_identical(densities[2:3], c(-Inf, NA))
  expect_equal(densities[c(1, 4)], predict(fit, dyads[c(1, 4), ], "log_density"))
  unseen(table <- augment(fit, newdata = dyads))
  expect_identical(table$.log_density, densities)
  dyads$weight[2] <- Inf
  expect_error(predict(fit, dyads, "log_density"), "newdata\\$weight", class = "mlpcm_error")
})

test_that("the tribes' enmity lies between their alliances", {
  fit <- automatic(weighted_network("tribes"))
  enmity <- predict(fit, type = "levels")[, , "-1"]
  is_inside <- outer(cluster_labels(fit), cluster_labels(fit), `==`)
  expect_gt(mean(enmity[!is_inside]), 2 * mean(enmity[is_inside & row(enmity) != col(enmity)]))
})
