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

test_that("each outline holds the members of its cluster", {
  plot <- plot(plot_fit())
  hulls <- split(given(plot, "GeomPolygon"), ~cluster)
  expect_length(hulls, 2)
  for (hull in hulls) {
    members <- plot$data[plot$data$cluster == hull$cluster[1], ]
    outermost <- grDevices::chull(c(hull$.x, members$.x), c(hull$.y, members$.y))
    expect_lte(max(outermost), nrow(hull))
  }
  expect_length(layers_of(plot(plot_fit(K = 1)), "GeomPolygon"), 0)
})

test_that("outlines are numbered when colour shows something else", {
  fit <- plot_fit()
  expect_setequal(drawn(plot(fit, colour = "side"), "GeomText")$label, 1:2)
  expect_length(layers_of(plot(fit), "GeomText"), 0)
})

test_that("a user can restyle the plot and add to it", {
  plot <- plot(plot_fit(), labels = FALSE)
  restyled <- suppressMessages(plot + ggplot2::scale_fill_manual(values = c("red", "blue"))) +
    ggplot2::geom_text(ggplot2::aes(label = .data$side)) + ggplot2::theme_void()
  expect_setequal(drawn(restyled, "GeomPoint")$fill, c("red", "blue"))
  expect_equal(drawn(restyled, "GeomText")$x, plot$data$x1)
  expect_draws(restyled)
})
