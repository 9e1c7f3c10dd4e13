test_that("every type draws every structure, in silence", {
  cases <- c("plain.drift", "rich.shared", "rich.sides", "plain.sides_drift")
  for (fit in structured_fits()[cases]) {
    types <- if (drifts(fit)) names(PLOT_ARGUMENTS) else STATIC_TYPES
    for (type in types) expect_draws(plot(fit, type))
    expect_draws(quietly(plot(fit, dims = 1, pies = TRUE, ellipses = TRUE)))
  }
  expect_draws(plot(structured_fits()$plain.drift, "paths", dims = 2))
})

test_that("each layer has a panel with its own nodes and edges, on common axes", {
  fit <- structured_fits()$plain.drift
  plot <- plot(fit)
  points <- drawn(plot, "GeomPoint")
  for (panel in 1:3) {
    expect_setequal(
      points$x[points$PANEL == panel], latent_positions(fit, c(2001, 2002, 2005)[panel])[, 1]
    )
  }
  edges <- fit$data$edges[!is.na(fit$data$edges$weight), ]
  expect_identical(tabulate(drawn(plot, "GeomSegment")$PANEL), tabulate(edges$layer))
  expect_length(on_page(ggplot2::ggplot_build(plot))$layout$panel_scales_x, 1)
  expect_identical(levels(plot(fit, layer = c(2005, 2001))$data$.panel), c("2005", "2001"))
  many <- quick_fit(counts_of(drifting_network(1, 9, 12, 0, beta = 1.5)), model = lpcm)
  expect_match(caption_of(plot(many)), "6 of the 12 layers")
  for (type in c("overt", "adjacency", "dispersion")) {
    expect_identical(plot(fit, type)$labels$subtitle, "2005")
    expect_false(identical(plot(fit, type)$data, plot(fit, type, layer = 2002)$data))
  }
})

test_that("paths and memberships show the nodes that move, or those asked for", {
  fit <- lpcm(counts_of(drifting_network(1, 45, 6, 2, beta = 1)), K = 3, layers = "drift", seed = 1)
  expect_true(all(c("n1", "n2") %in% plot(fit, "paths")$data$name))
  path <- plot(fit, "paths", nodes = "n7")$data
  expect_identical(path$.x, augment(fit)$x1[augment(fit)$name == "n7"])
  membership <- plot(fit, "membership")
  expect_setequal(axis_labels(membership, "y"), c("n1", "n2"))
  expect_match(caption_of(membership), "2 of the 45 nodes")
  expect_identical(unique(plot(fit, "membership", nodes = "n9")$data$name), "n9")
  expect_refusal(plot(fit, "paths", nodes = paste0("n", 1:31)), "argument", "1 to 30")
  expect_refusal(plot(quick_fit(), "paths"), "argument", "do not move")
  expect_refusal(plot(quick_fit(), layer = 1), "argument", "single network")
})

test_that("two modes have their own symbols, and a rectangular matrix", {
  fit <- structured_fits()$plain.sides
  whole <- plot(fit, labels = TRUE)
  shapes <- lapply(1:2, function(which) drawn(whole, "GeomPoint", which)$shape)
  expect_identical(shapes, list(rep(21, 5), rep(24, 4)))
  cells <- plot(fit, "adjacency")$data
  rules <- given(plot(fit, "adjacency"), "GeomSegment")
  expect_identical(c(max(rules$yend), max(rules$xend)), c(4.5, 5.5))
  expect_identical(sort(cells$weight), sort(fit$data$edges$weight))
})
