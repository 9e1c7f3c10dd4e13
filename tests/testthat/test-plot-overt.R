test_that("the cloud is the overt positions, with the edges picked out", {
  fit <- plot_fit()
  plot <- plot(fit, "overt", receivers = c("c", "a"))
  cloud <- merge(plot$data, overt_positions(fit, receivers = c("c", "a")))
  expect_equal(nrow(cloud), 2 * 23)
  expect_equal(cloud[c(".x", ".y")], cloud[c("x1", "x2")], ignore_attr = TRUE)
  expect_equal(cloud$weight, plot_counts()[cbind(cloud$sender, as.character(cloud$receiver))])

  lines <- given(plot, "GeomSegment")
  expect_equal(nrow(lines), sum(plot_counts()[, c("c", "a")] > 0))
  expect_equal(lines$sender_x, unname(latent_positions(fit)[lines$sender, 1]))
  covert <- drawn(plot, "GeomPoint", 4)
  expect_equal(covert$x[order(covert$PANEL)], unname(latent_positions(fit)[c("c", "a"), 1]))
})

test_that("the default receivers are the most dispersed, or those that receive most", {
  busiest <- names(sort(-colSums(plot_counts())))[1:4]
  expect_equal(levels(plot(plot_fit(), "overt")$data$receiver), busiest)
  fit <- all_dispersed(plot_fit)
  expect_equal(levels(plot(fit, "overt")$data$receiver), names(sort(-overt_dispersion(fit)))[1:4])
  plot <- plot(plot_fit(model = lpcm), "overt")
  expect_equal(levels(plot$data$receiver), busiest)
  expect_match(caption_of(plot), "every overt position is the covert one")
})

test_that("what is left out is said", {
  counts <- plot_counts()
  counts[2:4, "a"] <- NA
  plot <- plot(plot_fit(counts), "overt", receivers = "a", max_edges = 2)
  expect_false(any(c("b", "c", "d") %in% plot$data$sender))
  expect_equal(given(plot, "GeomSegment")$weight, unname(utils::tail(sort(counts[, "a"]), 2)))
  expect_match(caption_of(plot), "at most 2 edges.*3 unobserved dyads")
})

test_that("a receiver with no edge, or with nothing observed, has a panel", {
  counts <- plot_counts()
  counts[, "a"] <- 0
  counts[-2, "b"] <- NA
  fit <- plot_fit(counts)
  expect_draws(plot(fit, "overt", receivers = "a"))
  expect_draws(plot(fit, "overt", receivers = "b"))
})

test_that("an undirected edge counts at both ends", {
  fit <- suppressMessages(plot_fit(igraph::make_ring(8), K = 1, family = "binary"))
  expect_setequal(given(plot(fit, "overt", receivers = "3"), "GeomSegment")$sender, c("2", "4"))
})
