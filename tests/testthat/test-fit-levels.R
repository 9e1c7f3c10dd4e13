nested <- nested_groups()
nested_fit <- auto_mlpcm(nested$network, seed = 1)

level_labels <- function(fit) {
  lapply(cluster_levels(fit)$level, function(level) cluster_labels(fit, level = level))
}

expect_nested <- function(fit) {
  levels <- cluster_levels(fit)
  labels <- level_labels(fit)
  expect_identical(levels$K[1], 1L)
  expect_lte(nrow(levels), 6)
  expect_identical(sum(levels$selected), 1L)
  expect_false(is.unsorted(levels$K, strictly = TRUE))
  for (level in seq_along(labels)[-1]) {
    expect_true(all(rowSums(table(labels[[level]], labels[[level - 1]]) > 0) == 1))
    chances <- cluster_probabilities(fit, level = level)
    expect_identical(ncol(chances), levels$K[level])
    expect_equal(unname(rowSums(chances)), rep(1, nrow(chances)))
  }
}

test_that("the levels hold both the small groups and the large ones", {
  expect_nested(nested_fit)
  levels <- cluster_levels(nested_fit)
  expect_named(levels, c("level", "K", "score", "stability", "selected"))
  expect_identical(levels$K[levels$selected], 6L)
  expect_gt(levels$stability[levels$selected], 0.95)
  expect_equal(ari(cluster_labels(nested_fit), nested$fine), 1)
  expect_equal(ari(cluster_labels(nested_fit, level = 2), nested$coarse), 1)
  own <- levels$level[levels$selected]
  expect_identical(augment(nested_fit, level = own), augment(nested_fit))
})

test_that("a level changes the clusters of every table and plot, and nothing else", {
  coarse <- unname(cluster_labels(nested_fit, level = 2))
  nodes <- augment(nested_fit, level = 2)
  expect_identical(nodes$cluster, coarse)
  expect_identical(nodes$x1, augment(nested_fit)$x1)
  expect_identical(plot(nested_fit, level = 2)$data$cluster, coarse)
  expect_s3_class(ggplot2::ggplot_build(plot(nested_fit, "adjacency", level = 2))$plot, "ggplot")
  summary <- summary(nested_fit, level = 2)
  expect_identical(summary$clusters$size, c(45L, 45L))
  expect_equal(summary$clusters$x1, as.vector(tapply(nodes$x1, coarse, mean)), tolerance = 0.01)
  expect_identical(summary$coefficients, summary(nested_fit)$coefficients)
  expect_match(printout(summary), "K = 2, level 2.*Levels of the tree")
  expect_setequal(plot(nested_fit, "selection")$data$criterion, c("Score", "Stability"))
  expect_refusal(cluster_labels(nested_fit, level = 9), "argument", "select_model")
  expect_refusal(cluster_labels(nested_fit, level = 1.5), "argument", "whole")
})

test_that("select_model() gives any other K, converged", {
  for (fit in list(nested_fit, quick_fit(nested$network, 6, model = lpcm, family = "binary"))) {
    for (K in c(1L, 2L, 4L)) {
      other <- select_model(fit, K)
      expect_true(other$converged)
      expect_identical(length(unique(cluster_labels(other))), K)
      expect_identical(augment(select_model(other, 6)), augment(fit))
    }
  }
  expect_equal(ari(cluster_labels(select_model(nested_fit, 2)), nested$coarse), 1)
  resumed <- update(nested_fit, init = nested_fit)
  expect_equal(ari(cluster_labels(resumed), cluster_labels(nested_fit)), 1)
})

test_that("igraph takes the communities", {
  communities <- as_communities(nested_fit)
  expect_equal(unclass(igraph::membership(communities)), cluster_labels(nested_fit))
  expect_equal(c(igraph::sizes(as_communities(nested_fit, 2))), c(`1` = 45, `2` = 45))
  expect_equal(igraph::modularity(communities), igraph::modularity(nested$network, nested$fine))
  expect_equal(igraph::compare(communities, nested$fine, "adjusted.rand"), 1)
  withr::local_pdf(NULL)
  expect_no_error(plot(communities, igraph::as.igraph(nested_fit)))
})

test_that("one cloud is one cluster with a best division, and a random graph has none", {
  for (spreads in list(c(1, 1), c(1.5, 0.5))) {
    fit <- auto_mlpcm(withr::with_seed(1, cloud_counts(100, spreads)), model = "lpcm", seed = 1)
    expect_identical(fit$K, 1L)
    expect_gt(length(as_communities(fit)), 1)
    expect_match(printout(fit), "one cloud explains.*best division has K = [2-9]")
  }
  fit <- map_or_not(auto_mlpcm(withr::with_seed(1, igraph::sample_gnp(80, 0.1)), seed = 1))
  expect_identical(cluster_levels(fit)$K, 1L)
  expect_length(as_communities(fit), 1)
  expect_match(printout(fit), "no groups beyond")
})

test_that("what a covariate explains of the ties makes no cluster", {
  withr::local_seed(1)
  group <- rep(1:2, each = 40)
  office <- rep(1:4, 20)
  rates <- exp(-2.5 + 2 * outer(group, group, `==`) + 2.5 * outer(office, office, `==`))
  counts <- matrix(rpois(80^2, rates), 80) * (1 - diag(80))
  fit <- auto_mlpcm(counts, covariates = ~ same(office), model = "lpcm", seed = 1)
  expect_equal(ari(cluster_labels(fit), group), 1)
})

test_that("every kind of fit has a tree, those of earlier releases too", {
  saved <- lapply(1:3, function(version) {
    lapply(readRDS(test_path("fixtures", sprintf("format-%d.rds", version))), `[[`, "fit")
  })
  for (fit in unlist(saved, recursive = FALSE)) expect_nested(fit)
  # These have two clusters, far apart.
  for (fits in saved) {
    fit <- fits[[length(fits)]]
    expect_equal(ari(igraph::membership(as_communities(fit)), cluster_labels(fit)), 1)
  }
})

test_that("isolates and small components get the proportions, and stay off the map", {
  network <- igraph::set_vertex_attr(nested$network, "name", value = paste0("n", 1:90))
  pairs <- igraph::make_graph(~ a - b, c - d, d - e, f, g)
  network <- igraph::disjoint_union(network, pairs)
  by_hand <- lpcm(network, 2, family = "binary", background = TRUE, seed = 1)
  for (fit in list(auto_mlpcm(network, seed = 1), by_hand)) {
    expect_equal(ari(cluster_labels(fit)[1:90], nested[[if (fit$K == 2) "coarse" else "fine"]]), 1)
    shares <- c(cluster_probabilities(fit)[letters[1:7], ])
    expect_equal(shares, rep(1 / fit$K, 7 * fit$K), tolerance = 0.05)
    expect_match(printout(fit), "2 isolates and 5 nodes in 2 small components")
    expect_setequal(plot(fit)$data$name, paste0("n", 1:90))
    expect_match(plot(fit)$labels$caption, "Not drawn: 7")
    expect_true("f" %in% plot(fit, labels = "f")$data$name)
    expect_nested(fit)
  }
})

test_that("placed nodes join the tree, and one without ties gets the proportions", {
  ties <- data.frame(from = "new", to = as.character(1:8), type = "undirected")
  placed <- place_nodes(nested_fit, count_network(ties, nodes = c(ties$to, "new", "alone")))
  expect_nested(placed)
  for (labels in level_labels(placed)) expect_identical(labels[["new"]], labels[["1"]])
  expect_identical(cluster_probabilities(placed)[1:90, ], cluster_probabilities(nested_fit))
  expect_equal(unname(cluster_probabilities(placed)["alone", ]), rep(1 / 6, 6), tolerance = 0.01)
})

test_that("on sparse networks, nodes are as often right as they are sure", {
  scores <- vapply(1:4, function(seed) {
    truth <- sparse_groups(300, 7, has_map = seed <= 2, seed)
    sure_and_right(auto_mlpcm(truth$network, K = 4, seed = 1), truth$groups)
  }, numeric(2))
  expect_lt(abs(diff(rowMeans(scores))), 0.04)
  expect_gt(mean(scores["right", ]), 0.75)
})

test_that("a verdict speaks from the stability", {
  shaky <- nested_fit
  shaky$tree$stability[] <- 0.6
  expect_match(printout(shaky), "starts disagree \\(stability 0.60\\)")
  expect_match(printout(nested_fit), "starts agree on these clusters")
})

test_that("two blocs in a complete network of weights are found, whatever the seed", {
  withr::local_seed(1)
  blocs <- rep(1:2, c(33, 27))
  views <- cbind(c(-1, 1)[blocs] + rnorm(60, sd = 0.3), rnorm(60, sd = 0.4))
  leanings <- views %*% matrix(rnorm(600, sd = c(3, 1.5)), 2) + rep(rnorm(300, sd = 2.5), each = 60)
  votes <- leanings + rlogis(length(leanings)) > 0
  agreements <- (tcrossprod(votes) + tcrossprod(!votes)) * (1 - diag(60))
  network <- igraph::graph_from_adjacency_matrix(agreements, "max", weighted = TRUE)
  for (seed in 1:3) expect_equal(ari(cluster_labels(auto_mlpcm(network, seed = seed)), blocs), 1)
})
