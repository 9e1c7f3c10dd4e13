test_that("every type draws every kind of fit, in silence", {
  counts <- plot_counts()
  undirected <- igraph::graph_from_adjacency_matrix(
    counts + t(counts), "undirected",
    weighted = TRUE
  )
  fits <- list(
    plot_fit(K = 1:3, effects = c("sender", "receiver"), covariates = ~ same(side)),
    plot_fit(undirected, d = 1, effects = "sender", model = lpcm),
    plot_fit(replace(1 * (counts > 0), 2:9, NA), K = 1, d = 3, family = "binary")
  )
  for (fit in fits) {
    for (type in STATIC_TYPES) expect_draws(plot(fit, type))
  }
})

test_that("autoplot() is plot(), and is not exported", {
  fit <- plot_fit()
  expect_equal(
    ggplot2::autoplot(fit, "dispersion", top = 3)$data, plot(fit, "dispersion", top = 3)$data
  )
  expect_length(intersect(getNamespaceExports("mlpcm"), getNamespaceExports("ggplot2")), 0)
})

test_that("each argument changes the picture", {
  fit <- plot_fit(d = 3)
  changes <- list(
    colour = "side", size = NULL, pies = TRUE, outlines = FALSE, labels = 2, max_edges = 3,
    dims = c(1, 3), receivers = "a", bins = 5, top = 4, skip = 1, ellipses = TRUE,
    zoom = 2, cluster_names = c("east", "west"), by = "cluster"
  )
  # test-plot-time.R and test-fit-levels.R have the last three.
  expect_setequal(
    c("x", "type", "...", names(changes), "layer", "nodes", "level"),
    names(formals(plot.mlpcm_fit))
  )
  picture <- function(...) {
    plot <- plot(fit, ...)
    list(ggplot2::ggplot_build(plot)$data, axis_labels(plot, "y"), axis_labels(plot, "y.sec"))
  }
  for (type in names(Filter(length, PLOT_ARGUMENTS[STATIC_TYPES]))) {
    usual <- picture(type)
    for (name in setdiff(PLOT_ARGUMENTS[[type]], c("layer", "level"))) {
      expect_false(identical(do.call(picture, c(type, changes[name])), usual), label = name)
    }
  }
})

test_that("making and printing a plot leaves the random stream alone", {
  fit <- plot_fit(d = 1)
  withr::local_seed(1)
  state <- .Random.seed
  for (type in STATIC_TYPES) on_page(print(plot(fit, type)))
  expect_identical(.Random.seed, state)
})

test_that("names appear as typed", {
  counts <- plot_counts()
  names <- c(AWKWARD_NAMES, letters[7:24])
  nodes <- data.frame(name = names, "{a} %s" = AWKWARD_NAMES, check.names = FALSE)
  fit <- plot_fit(count_network(`dimnames<-`(counts, list(names, names)), nodes = nodes))
  latent <- plot(fit, labels = AWKWARD_NAMES, colour = "{a} %s")
  expect_identical(drawn(latent, "GeomTextRepel")$label, c(AWKWARD_NAMES, 1:2))
  fill <- ggplot2::ggplot_build(latent)$plot$scales$get_scales("fill")
  expect_identical(latent$labels$fill, "{a} %s")
  expect_setequal(fill$get_labels(), AWKWARD_NAMES)
  expect_setequal(axis_labels(plot(fit, "adjacency"), "x"), names)
  expect_setequal(axis_labels(plot(fit, "dispersion"), "y"), names)
  expect_identical(levels(plot(fit, "overt", receivers = AWKWARD_NAMES)$data$receiver), names[1:6])
})

test_that("bad arguments are refused with their cause", {
  fit <- plot_fit()
  refuses <- function(pattern, ...) {
    expect_error(plot(fit, ...), pattern, class = "mlpcm_error_argument")
  }
  refuses("one of \"latent\"", type = "map")
  refuses("Did you mean `colour`", color = "side")
  refuses("unnamed argument", "latent", "side")
  refuses("`top` does not apply.*dispersion", top = 3)
  refuses("Its columns are", colour = "{sid}")
  refuses("name of a column", colour = 1:24)
  refuses("column of numbers", size = "side")
  refuses("every value is missing", colour = "nothing")
  refuses("Pies are coloured by cluster", pies = TRUE, colour = "side")
  refuses("`pies` must be TRUE or FALSE", pies = NA)
  refuses("`outlines` must be TRUE or FALSE", outlines = "yes")
  refuses("not a node", labels = "zz")
  refuses("names of nodes as text", labels = 1:3)
  refuses("`labels` must be a whole number", labels = -1)
  refuses("`max_edges` must be a whole number", max_edges = NA)
  refuses("from 1 to 2", dims = c(1, 3))
  refuses("two different", dims = c(1, 1))
  refuses("Give from 1 to 25", "overt", receivers = character())
  refuses("has 2 clusters.*side", cluster_names = "sid")
  refuses("`bins` must be", "adjacency", bins = 1)
  refuses("`top` must be", "dispersion", top = 0)
  refuses("`skip` must be", "trace", skip = 1e6)
  expect_error(ggplot2::autoplot(fit, tpye = "trace"), "Did you mean `type`")
})

test_that("a fit without a map is refused by the plots that need one", {
  fit <- replace(plot_fit(K = 1, model = lpcm), "d", 0L)
  fit$grid[[1]]$parameters$U <- matrix(0, 24, 0)
  for (type in c("latent", "clusters", "tree", "overt", "dispersion")) {
    expect_refusal(plot(fit, type), "argument", "needs a map")
  }
  expect_draws(plot(fit, "adjacency"))
  expect_named(node_looks(fit), c("size", "color"))
  expect_identical(group_table(fit)$size, 24L)
})

test_that("100,000 nodes are thinned or binned, and the caption says so", {
  fit <- stretched_fit(1e5)
  latent <- plot(fit, pies = TRUE)
  expect_equal(nrow(given(latent, "GeomSegment")), 2000)
  expect_length(unique(given(latent, "GeomMlpcmPie")$name), 2000)
  expect_equal(nrow(given(latent, "GeomPoint")), 98000)
  expect_match(caption_of(latent), "heaviest 2,000 of the 99,999 edges.*least certain 2,000")
  expect_error(plot(fit, labels = TRUE), "100,000 names", class = "mlpcm_error_size")

  overt <- plot(fit, "overt", receivers = "n7")
  expect_equal(overt$data$sender[overt$data$weight > 0], "n8")
  expect_equal(nrow(overt$data), 2001)
  expect_match(caption_of(overt), "thinned to 2,000")

  adjacency <- plot(fit, "adjacency")
  expect_lte(nrow(adjacency$data), 200^2)
  expect_match(caption_of(adjacency), "500 by 500 nodes")
  expect_match(caption_of(plot(fit, "dispersion")), "25 of the 100,000")
})
