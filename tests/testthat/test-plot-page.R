# The share of points whose nearest neighbour is of their cluster.
purity <- function(nodes) {
  distances <- as.matrix(dist(nodes[c(".x", ".y")])) + diag(Inf, nrow(nodes))
  mean(nodes$cluster[apply(distances, 1, which.min)] == nodes$cluster)
}

test_that("clusters that no plane shows are unfolded, and the planes stay at hand", {
  fit <- star_fit()
  withr::local_seed(1)
  state <- .Random.seed
  plot <- plot(fit)
  expect_identical(.Random.seed, state)
  expect_gt(purity(plot$data), 0.95)
  expect_match(caption_of(plot), "6 dimensions are unfolded")
  expect_setequal(names_on(plot, "bold"), as.character(1:12))
  expect_identical(plot$scales$get_scales("fill")$guide, "none")
  expect_draws(plot)
  expect_draws(plot(fit, zoom = 3, pies = TRUE))

  plane <- plot(fit, dims = 1:2)
  expect_lt(purity(plane$data), 0.85)
  expect_identical(plane$data$.x, plane$data$x1)
  expect_no_match(caption_of(plane), "unfolded")
  expect_identical(plot(fit, ellipses = "1")$data$.x, plane$data$.x)

  last_page$key <- NULL
  expect_identical(plot(fit)$data, plot$data)
})

test_that("a plane that shows the clusters is kept", {
  plot <- plot(plot_fit(d = 3))
  expect_identical(plot$data$.y, plot$data$x2)
})

test_that("a map that has collapsed is not unfolded, and clusters may be empty", {
  fit <- star_fit()
  fit$grid[[1]]$parameters$U[] <- 0
  expect_identical(page_layout(fit)$dims, 1:2)
  expect_draws(plot(fit))
  fit$grid[[1]]$parameters$labels <- rep(1L, 144)
  for (type in c("latent", "clusters", "adjacency")) expect_draws(plot(fit, type))
})

test_that("nodes beyond the anchors lie among their own, and not on top of each other", {
  fit <- star_fit()
  labels <- unname(cluster_labels(fit))
  points <- unfold(current(fit)$parameters$U, 1:96, labels)
  expect_gt(purity(data.frame(.x = points[, 1], .y = points[, 2], cluster = labels)), 0.9)
  expect_equal(anyDuplicated(points), 0)
})

test_that("nearest neighbours are found across batches", {
  points <- cbind(sin(1:900), cos(1:900 * 1.7), 1:900 %% 7)
  distances <- as.matrix(dist(points)) + diag(Inf, 900)
  expect_identical(nearest_rows(points), unname(apply(distances, 1, which.min)))
})

test_that("neighbouring clusters differ in colour, also without red or green cones", {
  fit <- star_fit()
  plot <- plot(fit)
  colours <- tapply(drawn(plot, "GeomPoint")$fill, given(plot, "GeomPoint")$cluster, unique)
  expect_length(unique(colours), 12)
  middles <- rowsum(as.matrix(plot$data[c(".x", ".y")]), plot$data$cluster) / 12
  gaps <- colour_gaps(colours)
  expect_gt(min(gaps[cbind(1:12, nearest_rows(middles))]), 20)
  # Far apart to most readers
  expect_lt(colour_gaps(c("#CC3300", "#338800"))[1, 2], 15)
  expect_identical(drawn(plot(fit, "clusters"), "GeomPoint")$fill, as.vector(colours))
})

test_that("the default map shows the clusters of real networks", {
  for (name in c("highschool2013", "eurosis")) {
    fit <- suppressMessages(auto_mlpcm(real_network(name), seed = 1))
    expect_gt(purity(plot(fit)$data), 0.85)
  }
})
