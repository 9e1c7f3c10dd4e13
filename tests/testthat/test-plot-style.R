test_that("any numeric column sizes and colours the nodes", {
  fit <- plot_fit(effects = c("sender", "receiver"))
  for (column in names(Filter(is.numeric, augment(fit)))) {
    plot <- plot(fit, size = column, colour = column, labels = FALSE, max_edges = 0)
    values <- given(plot, "GeomPoint")[[column]]
    nodes <- drawn(plot, "GeomPoint")
    expect_true(all(nodes$size > 0), label = column)
    expect_false(is.unsorted(nodes$size[order(values, na.last = NA)]), label = column)
    expect_gt(length(unique(nodes$size)), 1)
    expect_gt(length(unique(nodes$fill)), 1)
  }
})

test_that("a node with a missing value is still drawn", {
  plot <- plot(plot_fit(), size = "age", colour = "age")
  nodes <- drawn(plot, "GeomPoint")
  missing <- given(plot, "GeomPoint")$name == "a"
  expect_equal(nodes$size[missing], min(nodes$size))
  expect_equal(nodes$fill[missing], "grey80")
  expect_match(caption_of(plot), "size is missing: 1 node")
  expect_draws(plot)
})

test_that("an outlier does not shrink the other nodes out of sight", {
  sizes <- node_sizes("value", data.frame(value = c(0, 1, 1, 1e6)), typical = 2, NULL)
  expect_gte(min(sizes$diameters), 1)
})

test_that("rare categories share a grey", {
  plot <- plot(plot_fit(), colour = "team")
  fills <- split(drawn(plot, "GeomPoint")$fill, given(plot, "GeomPoint")$team %in% LETTERS[1:7])
  expect_setequal(fills[["TRUE"]], PALETTE[1:7])
  expect_setequal(fills[["FALSE"]], "grey62")
  expect_draws(plot)
})

test_that("NULL, or a constant, gives one colour and one size", {
  nodes <- drawn(plot(plot_fit(model = lpcm), colour = NULL), "GeomPoint")
  expect_equal(nrow(unique(nodes[c("fill", "size")])), 1)
  expect_gt(nodes$size[1], 0)
})

test_that("each of many clusters has its own colour", {
  expect_length(unique(distinct_colours(30)), 30)
})

test_that("a log legend has breaks within the data, labelled as counts", {
  for (ends in list(c(1, 2), c(1, 5), c(101, 499), c(1, 3158), c(4e-6, 0.3))) {
    ticks <- log_breaks(ends)
    values <- as.numeric(gsub(",", "", ticks$labels))
    expect_equal(values, exp(ticks$breaks))
    expect_gte(sum(values >= ends[1] & values <= ends[2]), 2)
  }
})

test_that("ties are thinned evenly", {
  expect_true(all(abs(tabulate(ceiling(pick_largest(numeric(1000), 100) / 100)) - 10) <= 2))
})
