test_that("a profile has the shares and the means, inside and outside", {
  fit <- plot_fit()
  nodes <- augment(fit)
  profile <- cluster_profile(fit)
  expect_named(profile, c("cluster", "attribute", "value", "inside", "outside"))
  expect_setequal(profile$attribute, c("side", "age", "team", "balance"))
  for (row in split(profile, seq_len(nrow(profile)))) {
    values <- nodes[[row$attribute]]
    if (!is.na(row$value)) values <- values == row$value
    means <- tapply(values, nodes$cluster == row$cluster, mean, na.rm = TRUE)
    expect_equal(c(row$outside, row$inside), as.vector(means))
  }
  expect_identical(subset(profile, attribute == "side")$value, c("left", "right", "right", "left"))
  expect_true(all(is.na(cluster_profile(fit, level = 1)$outside)))
})

test_that("attributes can come after the fit, and labels are left out", {
  fit <- plot_fit(plot_counts())
  expect_message(none <- cluster_profile(fit), class = "mlpcm_message_attributes")
  expect_identical(dim(none), c(0L, 5L))
  later <- data.frame(id = letters[24:2], label = LETTERS[24:2], code = factor(24:2 > 14))
  profile <- cluster_profile(fit, nodes = later)
  expect_setequal(profile$attribute, "code")
  expect_equal(
    subset(profile, value == "TRUE")$inside,
    as.vector(tapply(2:24 > 14, cluster_labels(fit)[-1], mean))
  )
  expect_refusal(cluster_profile(fit, nodes = "code"), "argument", "data frame")
  expect_refusal(cluster_profile(fit, nodes = data.frame(id = 1, a = 2)), "nodes", "names no node")
  expect_refusal(cluster_profile(fit, levl = 2), "argument", "level")
  expect_refusal(cluster_ties(fit, layer = 2), "argument", "single network")
})

test_that("a summary leads with a row for each cluster", {
  fit <- plot_fit()
  labels <- cluster_labels(fit)
  summary <- summary(fit)
  groups <- summary$groups
  expect_identical(groups$size, tabulate(labels))
  expect_identical(groups$closest, 2:1)
  ties <- (plot_counts() > 0) + t(plot_counts() > 0)
  inner <- rowSums(ties[labels == 1, labels == 1])
  expect_equal(groups$within[1], sum(inner) / sum(ties[labels == 1, ]))
  central <- strsplit(groups$central[1], ", ")[[1]]
  expect_equal(unname(inner[central]), unname(sort(inner, TRUE)[1:3]))
  expect_match(groups$traits[2], "^side = right \\(\\d+% against \\d+%\\); mean (age|balance) \\(")
  expect_no_match(groups$traits, "team")
  expect_output(print(summary), "The clusters.*sets them apart.*Coefficients")
  expect_lte(max(nchar(capture.output(print(summary)))), 80)
})

test_that("certainty is the overlap with clusters that are drawn anew", {
  fit <- plot_fit()
  labels <- unname(cluster_labels(fit))
  chances <- ifelse(labels == 1, 0.8, 0.3)
  fit$grid[[1]]$parameters[c("chances", "labels")] <- list(cbind(chances, 1 - chances), labels)
  draws <- withr::with_seed(1, matrix(runif(24 * 4000), 24) < chances)
  overlap <- mean(colSums(draws & labels == 1) / colSums(draws | labels == 1))
  expect_equal(group_table(fit)$certainty[1], overlap, tolerance = 0.02)
})

test_that("strays count in no table", {
  counts <- plot_counts()
  counts[22:24, ] <- counts[, 22:24] <- 0
  counts[23, 24] <- 1
  fit <- plot_fit(count_network(counts, nodes = plot_nodes()))
  expect_identical(sum(group_table(fit)$size), 21L)
  expect_equal(sum(cluster_ties(fit)$weight), sum(counts) - 1)
  expect_false("Q" %in% cluster_profile(fit)$value)
})

test_that("a cluster that the starts agree on is stable, and one that they split at will is not", {
  clusters <- rep(1:2, c(20, 70))
  truth <- simulate_lpcm(90, rbind(c(-3, 0), c(3, 0)), 4, 1, clusters = clusters, seed = 1)
  fit <- suppressMessages(auto_mlpcm(truth$network, K = 6, seed = 1))
  groups <- summary(fit)$groups
  apart <- cluster_labels(fit)[[1]]
  expect_identical(groups$size[apart], 20L)
  expect_gt(groups$stability[apart], 0.95)
  expect_lt(max(groups$stability[-apart]), groups$stability[apart])
  expect_true(all(is.na(summary(quick_fit())$groups$stability)))
})
