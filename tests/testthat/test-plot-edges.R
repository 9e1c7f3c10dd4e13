test_that("edges join their nodes, and the heavier are darker, wider and on top", {
  fit <- plot_fit()
  counts <- plot_counts()
  plot <- plot(fit)
  edges <- given(plot, "GeomSegment")
  expect_equal(nrow(edges), sum(counts > 0))
  expect_equal(edges$weight, counts[cbind(edges$from, edges$to)])
  expect_equal(edges$x, unname(latent_positions(fit)[edges$from, 1]))
  expect_equal(edges$yend, unname(latent_positions(fit)[edges$to, 2]))
  expect_false(is.unsorted(edges$weight))
  lines <- drawn(plot, "GeomSegment")
  expect_equal(rank(lines$linewidth), rank(edges$weight))
  expect_equal(rank(-unname(grDevices::col2rgb(lines$colour))[1, ]), rank(edges$weight))
})

test_that("arrowheads point to the receiver, and an undirected network has none", {
  fit <- plot_fit()
  heads <- given(plot(fit), "GeomSegment", 2)
  step <- latent_positions(fit)[heads$to, 1] - latent_positions(fit)[heads$from, 1]
  expect_equal(sign(heads$xend - heads$x), unname(sign(step)))
  ring <- plot(plot_fit(igraph::make_ring(8), K = 1, family = "binary", model = lpcm))
  expect_length(layers_of(ring, "GeomSegment"), 1)
  expect_equal(nrow(given(ring, "GeomSegment")), 8)
})

test_that("thinning keeps the heaviest edges, and says so", {
  fit <- plot_fit()
  plot <- plot(fit, max_edges = 10)
  expect_equal(given(plot, "GeomSegment")$weight, utils::tail(sort(plot_counts()), 10))
  expect_match(caption_of(plot), sprintf("heaviest 10 of the %d edges", sum(plot_counts() > 0)))
  expect_no_match(caption_of(plot(fit, max_edges = Inf)), "Drawn")
  expect_length(layers_of(plot(fit, max_edges = 0), "GeomSegment"), 0)
})

test_that("an unobserved dyad is no edge, and binary edges are all alike", {
  counts <- plot_counts()
  counts["a", -1] <- NA
  plot <- plot(plot_fit(1 * (counts > 0), family = "binary"), max_edges = 100)
  expect_false("a" %in% given(plot, "GeomSegment")$from)
  expect_length(unique(drawn(plot, "GeomSegment")$colour), 1)
  expect_match(caption_of(plot), "a sample of 100")
})

test_that("amounts look the same in any unit, and hostile ties are red and dashed", {
  fit <- plot_fit()
  looks <- function(unit) {
    drawn(plot(with_amounts(fit, unit)), "GeomSegment")[c("linewidth", "colour")]
  }
  expect_equal(looks(1e-9), looks(7))
  expect_length(unique(looks(7)$linewidth), 11)

  signed <- with_amounts(fit, hostile = TRUE)
  plot <- plot(signed)
  weights <- signed$data$edges$weight
  expect_identical(given(plot, "GeomSegment", 1)$weight, sort(weights[weights > 0]))
  expect_identical(given(plot, "GeomSegment", 2)$weight, -sort(-weights[weights < 0]))
  hostile <- unique(drawn(plot, "GeomSegment", 2)[c("colour", "linetype")])
  expect_identical(unlist(hostile, use.names = FALSE), c(HOSTILE_COLOUR, HOSTILE_DASHES))
  expect_match(caption_of(plot), "hostile")
  expect_draws(plot)
  signed$data$edges$weight <- -abs(weights)
  for (type in c("latent", "adjacency", "clusters")) expect_draws(plot(signed, type))
})
