test_that("each cluster is a disc where its members are, joined by the ties between them", {
  fit <- plot_fit()
  plot <- plot(fit, "clusters")
  expect_identical(plot$data$size, tabulate(cluster_labels(fit)))
  means <- rowsum(latent_positions(fit), cluster_labels(fit)) / plot$data$size
  expect_lt(max(abs(as.matrix(plot$data[c(".x", ".y")]) - means)), 0.3)
  across <- subset(cluster_ties(fit), from != to)
  expect_equal(given(plot, "GeomSegment")$ratio, sum(across$ties) / sum(across$expected))
  expect_setequal(names_on(plot, "bold"), c("1", "2"))
})

test_that("many clusters get few lines, and hostile ties have their own", {
  plot <- plot(star_fit(), "clusters")
  lines <- given(plot, "GeomSegment")
  expect_lte(nrow(lines), 24)
  expect_setequal(c(lines$from, lines$to), 1:12)

  signed <- plot(with_amounts(plot_fit(), hostile = TRUE), "clusters")
  expect_identical(drawn(signed, "GeomCurve")$colour, HOSTILE_COLOUR)
  expect_match(caption_of(signed), "hostile")
  expect_draws(signed)
})

test_that("the fits of every release can be described, drawn and written", {
  folder <- withr::local_tempdir()
  for (format in 1:4) {
    for (case in readRDS(test_path("fixtures", sprintf("format-%d.rds", format)))) {
      fit <- case$fit
      expect_lte(sum(cluster_ties(fit)$ties), nrow(fit$data$edges))
      expect_s3_class(suppressMessages(cluster_profile(fit)), "data.frame")
      expect_draws(plot(fit, "clusters"))
      back <- suppressMessages(read_network(write_network(fit, file.path(folder, "fit.gexf"))))
      expect_identical(igraph::V(back)$name, fit$data$nodes)
    }
    for (type in c("latent", "adjacency", "tree")) expect_draws(plot(fit, type))
  }
})
