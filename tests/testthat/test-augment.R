test_that("augment() and as.igraph() keep the attributes beside the results", {
  counts <- small_counts()
  nodes <- data.frame(name = rownames(counts), cluster = letters[1:18], age = 18:1)
  fit <- quick_fit(count_network(counts, nodes = nodes))
  table <- augment(fit)
  expect_named(
    table, c("name", "cluster", "probability", "x1", "x2", "dispersion", "cluster.1", "age")
  )
  expect_identical(table$cluster, unname(cluster_labels(fit)))
  expect_identical(table$cluster.1, nodes$cluster)
  graph <- igraph::as.igraph(fit)
  expect_identical(count_matrix(graph), counts)
  expect_identical(igraph::vertex_attr(graph), as.list(table))
})

test_that("nobs() counts the dyads in the likelihood", {
  counts <- lapply(model_variants()[c("mixed", "undirected", "mutual")], function(variant) {
    glance(do.call(quick_fit, variant))$nobs
  })
  expect_identical(counts, list(mixed = 40, undirected = 20, mutual = 40))
})
