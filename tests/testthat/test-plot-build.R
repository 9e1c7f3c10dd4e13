test_that("a colour scale for categories recolours the nodes, and one for numbers the edges", {
  fit <- plot_fit()
  for (type in c("latent", "dispersion")) {
    plot <- expect_silent(plot(fit, type) + ggplot2::scale_colour_manual(values = c("red", "blue")))
    expect_setequal(drawn(plot, "GeomPoint")$fill, c("red", "blue"))
    expect_draws(plot)
  }
  expect_draws(plot(fit, ellipses = TRUE) + ggplot2::scale_colour_brewer())
  red <- plot(fit) + ggplot2::scale_colour_gradient(low = "#FF0000", high = "#FF0000")
  expect_setequal(drawn(red, "GeomSegment")$colour, "#FF0000")
  expect_setequal(drawn(red, "GeomPoint")$fill, PALETTE[1:2])
})

test_that("a layer of the user's keeps the colour scale to itself", {
  plot <- plot(plot_fit()) +
    ggplot2::geom_text(ggplot2::aes(label = .data$name, colour = .data$side)) +
    ggplot2::scale_colour_manual(values = c("red", "blue"))
  expect_setequal(drawn(plot, "GeomText")$colour, c("red", "blue"))
  expect_setequal(drawn(plot, "GeomPoint")$fill, PALETTE[1:2])
  expect_draws(plot)
})

# All the text on a plot's page.
page_text <- function(plot) {
  gather <- function(grob) {
    c(grob[["label"]], lapply(c(grob[["grobs"]], grob[["children"]]), gather))
  }
  as.character(unlist(gather(on_page(ggplot2::ggplotGrob(plot)))))
}

test_that("legends keep their titles when their scales are replaced", {
  scales <- list(ggplot2::scale_fill_brewer(), ggplot2::scale_size(), ggplot2::scale_linewidth())
  text <- page_text(suppressMessages(plot(plot_fit()) + scales))
  expect_true(all(c("Cluster", "Overt\ndispersion", "Count") %in% text))
  expect_false(any(startsWith(text, ".")))
})

test_that("zooming keeps a cluster's nodes and drops those far from it", {
  fit <- plot_fit()
  members <- names(which(cluster_labels(fit) == 2))
  plot <- plot(fit, zoom = 2)
  expect_true(all(members %in% plot$data$name))
  expect_lt(nrow(plot$data), 24)
  expect_true(all(unlist(given(plot, "GeomSegment")[c("from", "to")]) %in% plot$data$name))
  expect_match(caption_of(plot), sprintf("Zoomed to %d of the 24", nrow(plot$data)))
  expect_draws(plot)
  expect_identical(plot(fit, zoom = members)$data, plot$data)
  expect_draws(plot(fit, zoom = "a", dims = 1, pies = TRUE, ellipses = TRUE, labels = "x"))
  expect_refusal(plot(fit, zoom = 3), "argument", "Give any of 1 and 2")
})

test_that("a comparison is drawn as each fit's distance behind the best", {
  fit <- plot_fit(model = lpcm)
  scores <- cross_validate(fit, line = update(fit, d = 1), folds = 3, seed = 1)
  plot <- plot(scores)
  table <- summary(scores)
  expect_identical(axis_labels(plot, "y"), rev(table$model))
  expect_equal(drawn(plot, "GeomPointrange")$xmin, table$difference - 2 * table$difference_se)
  expect_draws(plot)
})

test_that("plotly gets a map with each name on hover, as text", {
  skip_if_not_installed("plotly")
  names <- c(AWKWARD_NAMES, letters[7:24])
  fit <- plot_fit(`dimnames<-`(plot_counts(), list(names, names)))
  for (pies in c(FALSE, TRUE)) {
    traces <- on_page(expect_silent(plotly::ggplotly(plot(fit, pies = pies))))$x$data
    markers <- Filter(function(trace) identical(trace$mode, "markers"), traces)
    hover <- unlist(lapply(markers, `[[`, "text"))
    shown <- sub("^<b>(.*)</b><br>.*", "\\1", hover)
    expect_true("&lt;b&gt;x&lt;/b&gt;" %in% shown)
    expect_setequal(gsub("&amp;", "&", gsub("&lt;", "<", gsub("&gt;", ">", shown))), names)
    # The edges, the clusters' names, and the outline and the nodes of each cluster
    expect_length(traces, 6)
  }
})

test_that("a scale for categories takes numbers as codes, and aes(fill = ) gets a warning", {
  nodes <- data.frame(name = letters[1:24], code = rep(c(7, 9), 12))
  plot <- plot(plot_fit(count_network(plot_counts(), nodes = nodes)), colour = "code")
  coded <- plot + ggplot2::scale_colour_manual(values = c("red", "blue"))
  expect_identical(drawn(coded, "GeomPoint")$fill == "red", given(coded, "GeomPoint")$code == 7)
  expect_draws(coded)
  refilled <- plot(plot_fit()) + ggplot2::aes(fill = .data$side)
  expect_notice(ggplot2::ggplot_build(refilled), "warning_argument", "colour =")
})
