test_that("nodes sit at their covert positions on equal axes, with area as dispersion", {
  fit <- plot_fit()
  plot <- plot(fit)
  nodes <- drawn(plot, "GeomPoint")
  names <- given(plot, "GeomPoint")$name
  expect_equal(cbind(nodes$x, nodes$y), latent_positions(fit)[names, ], ignore_attr = TRUE)
  dispersion <- unname(overt_dispersion(fit)[names])
  expect_equal(nodes$size^2 / nodes$size[1]^2, dispersion / dispersion[1])
  expect_equal(nodes$fill, PALETTE[cluster_labels(fit)[names]])
  expect_false(is.unsorted(-nodes$size))
  expect_equal(plot$coordinates$ratio, 1)
})

test_that("other dimensions can be drawn, and one alone gets a row a cluster", {
  fit <- plot_fit(d = 3)
  turned <- plot(fit, dims = c(3, 1))
  expect_equal(
    as.matrix(turned$data[c(".x", ".y")]), latent_positions(fit)[, c(3, 1)],
    ignore_attr = TRUE
  )
  expect_equal(turned$labels$x, "Dimension 3")
  expect_match(caption_of(turned), "2 of 3 dimensions")
  line <- plot(fit, dims = 2)$data
  expect_equal(line$.x, line$x2)
  expect_equal(round(line$.y), line$cluster)
})

test_that("an outline holds most members of its cluster, and does not reach for an outlier", {
  fit <- plot_fit()
  fit$grid[[1]]$parameters$U[1, ] <- c(9, 9)
  plot <- plot(fit)
  hulls <- split(given(plot, "GeomPolygon"), ~cluster)
  expect_length(hulls, 2)
  for (hull in hulls) {
    members <- plot$data[plot$data$cluster == hull$cluster[1], ]
    is_held <- function(x, y) max(grDevices::chull(c(hull$.x, x), c(hull$.y, y))) <= nrow(hull)
    expect_gt(mean(mapply(is_held, members$.x, members$.y)), 0.7)
    expect_false(is_held(9, 9))
  }
  expect_length(layers_of(plot(plot_fit(K = 1)), "GeomPolygon"), 0)
})

test_that("a cluster in two places has two cores, and a scattered one has none", {
  grid <- as.matrix(expand.grid(1:30, 1:30))
  apart <- which(grid[, 2] <= 5 & (grid[, 1] <= 5 | grid[, 1] > 25))
  expect_identical(lengths(core_pieces(apart, grid)), c(25L, 25L))
  expect_identical(lengths(core_pieces(seq(1, 900, by = 97), grid)), 1L)
})

test_that("among many clusters only the largest nodes are named", {
  groups <- rep(1:10, each = 6)
  cliques <- `diag<-`(5 * outer(groups, groups, `==`), 0)
  cliques[cbind(seq(6, 54, 6), seq(7, 55, 6))] <- 1
  nodes <- data.frame(name = 1:60, score = 1:60)
  fit <- suppressMessages(auto_mlpcm(
    count_network(cliques, nodes = nodes),
    K = 10, d = 2, model = "lpcm", seed = 1
  ))
  expect_length(names_on(plot(fit)), 0)
  expect_setequal(names_on(plot(fit, size = "score")), as.character(55:60))
})

test_that("clusters are named on the map, by number, by an attribute or as the user says", {
  fit <- plot_fit()
  expect_setequal(names_on(plot(fit, colour = "side"), "bold"), c("1", "2"))
  expect_setequal(names_on(plot(fit, cluster_names = "side"), "bold"), c("1: left", "2: right"))
  expect_setequal(names_on(plot(fit, cluster_names = "team"), "bold"), c("1", "2"))
  named <- plot(fit, cluster_names = AWKWARD_NAMES[4:5])
  expect_setequal(names_on(named, "bold"), AWKWARD_NAMES[4:5])
  fill <- ggplot2::ggplot_build(named)$plot$scales$get_scales("fill")
  expect_identical(unname(unlist(fill$get_labels())), AWKWARD_NAMES[4:5])
  expect_length(names_on(plot(fit, colour = "side", outlines = FALSE), "bold"), 0)
})

test_that("a user can restyle the plot and add to it", {
  plot <- plot(plot_fit(), labels = FALSE)
  restyled <- suppressMessages(plot + ggplot2::scale_fill_manual(values = c("red", "blue"))) +
    ggplot2::geom_text(ggplot2::aes(label = .data$side)) + ggplot2::theme_void()
  expect_setequal(drawn(restyled, "GeomPoint")$fill, c("red", "blue"))
  expect_equal(drawn(restyled, "GeomText")$x, plot$data$x1)
  expect_draws(restyled)
})
