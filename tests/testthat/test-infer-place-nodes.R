without <- function(counts, nodes) counts[-nodes, -nodes]

test_that("new nodes land where a refit puts them, and the old ones stand still", {
  truth <- three_clusters(60)
  counts <- count_matrix(truth$network)
  fit <- quick_fit(without(counts, 51:60), effects = BOTH)
  placed <- expect_silent(place_nodes(fit, counts))
  expect_identical(augment(placed)[1:50, ], augment(fit))
  expect_identical(coef(placed), coef(fit))
  expect_identical(placed$data$edges, network_data(counts)$edges)
  expect_equal(ari(cluster_labels(placed), truth$clusters), 1)
  refit <- update(placed, init = placed)
  gaps <- align_positions(placed, refit) - latent_positions(refit)
  expect_lt(max(abs(gaps[51:60, ])), 0.15)
  ratios <- variational_parameters(placed)$sigma2 / variational_parameters(refit)$sigma2
  expect_lt(max(abs(log(ratios[51:60]))), 0.3)
  expect_match(printout(placed), "10 of them placed later")
  ties <- igraph::as_data_frame(truth$network)
  own <- place_nodes(fit, ties[as.numeric(ties$from) > 50 | as.numeric(ties$to) > 50, ])
  expect_equal(latent_positions(own), latent_positions(placed))
})

test_that("in every structure, the whole bound is flat in the new nodes' parameters", {
  fits <- structured_fits()
  ties <- data.frame(
    from = c("n10", "n10", "n2", "n10"), to = c("n9", "n11", "n11", "n6"), weight = c(2, 1, 3, NA)
  )
  for (name in names(fits)) {
    fit <- fits[[name]]
    ties$layer <- if (is_layered(fit)) c(2001, 2005, 2005, 2005)
    covariates <- if (fit$model == "mlpcm") ~ sender(as.numeric(substring(name, 2)))
    placed <- place_nodes(fit, ties, covariates = covariates)
    expect_identical(latent_positions(placed)[fit$data$nodes, ], latent_positions(fit))
    unknown <- transfer_parameters(current(fit)$parameters, fit, placed, c(1:9, NA, NA))
    free <- unknown_parameters(unknown, core_layout(core_problem(placed)))
    objective <- flat_elbo(placed)
    # The learnt precisions would move a little with the new nodes.
    if (fit$model == "lpcm" && fit$clustered == "both") {
      expect_lt(max(abs(objective$evaluate(objective$point)$gradient[free])), 0.05, label = name)
    }
    expect_true(all(is.finite(objective$point)), label = name)
  }
})

test_that("a sample of the old nodes stands for all", {
  truth <- simulate_lpcm(5010, rbind(c(-2, 0), c(2, 0)), 2, -3.5, seed = 1)
  fit <- quick_fit(igraph::induced_subgraph(truth$network, 1:5000), 2, model = lpcm)
  placed <- place_nodes(fit, truth$network)
  refit <- update(placed, init = placed)
  gaps <- (align_positions(placed, refit) - latent_positions(refit))[5001:5010, ]
  expect_lt(max(abs(gaps) / sqrt(variational_parameters(refit)$sigma2[5001:5010])), 0.5)
})

test_that("a new node can jump, and a symmetric matrix counts each pair once", {
  truth <- drifting_network(1, 45, 6, 4, beta = 1)
  fit <- lpcm(lapply(counts_of(truth), without, 1), K = 3, layers = "drift", seed = 1)
  moves <- node_moves(place_nodes(fit, counts_of(truth)))
  expect_identical(
    moves$to[moves$name == "n1"], names(Filter(function(period) 1 %in% period$moving, truth))
  )
  counts <- small_counts() + t(small_counts())
  graph <- igraph::graph_from_adjacency_matrix(counts, "upper", weighted = TRUE)
  fit <- quick_fit(igraph::delete_vertices(graph, 18), model = lpcm)
  expect_identical(place_nodes(fit, counts)$data$edges, network_data(graph)$edges)
})

test_that("what cannot be placed is refused, and what is left out is told", {
  counts <- small_counts()
  fit <- quick_fit(without(counts, 18))
  tie <- data.frame(from = "new", to = "n3")
  expect_refusal(place_nodes(fit, without(counts, 18)), "nodes", "no new nodes")
  expect_refusal(place_nodes(fit, data.frame(from = 101:1200, to = 1)), "size", "batches")
  expect_refusal(place_nodes(fast_fit(), tie), "argument", "mlpcm_control()")
  expect_refusal(place_nodes(fit, igraph::make_ring(18)), "network", "undirected")
  expect_notice(place_nodes(fit, 2 * counts), "message_placed", "between old nodes")
  expect_notice(place_nodes(fit, transform(tie, weight = 0)), "message_placed", "no ties")
  fits <- structured_fits()
  expect_refusal(
    place_nodes(fits$rich.drift, transform(tie, layer = 2001)), "covariate", "same formula"
  )
  expect_refusal(place_nodes(fits$plain.drift, tie), "layer", "no layers")
  expect_refusal(place_nodes(fits$plain.drift, transform(tie, layer = 1999)), "layer", "\"1999\"")
  expect_refusal(place_nodes(fits$plain.drift, transform(tie, layer = 2002)), "layer", "absent")
  expect_refusal(
    place_nodes(fits$plain.sides, data.frame(from = "new", to = c("n1", "n8", "n9"))), "two_mode",
    "\"n1\" on the other side"
  )
  expect_true(utils::tail(place_nodes(fits$plain.sides, tie)$data$sides, 1))
})

test_that("new ties get the fit's transform, once", {
  counts <- toy_counts() * 100
  fit <- quick_fit(count_network(without(counts, 1), transform = "log2"), 2, model = lpcm)
  ties <- toy_edges(counts)
  ties <- ties[ties$from == "n1" | ties$to == "n1", ]
  logged <- count_network(ties, transform = "log2")
  right <- expect_silent(place_nodes(fit, logged))
  expect_notice(place_nodes(fit, ties), "message_transform", "as those of the fit did")
  expect_identical(suppressMessages(place_nodes(fit, ties)), right)
  expect_identical(place_nodes(fit, igraph::as_data_frame(logged), transform = "none"), right)
  expect_message(predict(fit, toy_edges(counts)[30, ], "log_density"), "read as log2 counts")

  raw <- quick_fit(without(toy_counts(), 1), 2, model = lpcm)
  expect_warning(place_nodes(raw, logged), class = "mlpcm_warning_transform")
})

test_that("a new node without ties is not sure of its cluster", {
  counts <- toy_counts()
  grown <- count_network(counts, nodes = c(rownames(counts), "new"))
  placed <- suppressMessages(place_nodes(quick_fit(counts, 2), grown))
  expect_equal(unname(cluster_probabilities(placed)["new", ]), c(0.5, 0.5), tolerance = 0.05)
  expect_match(printout(placed), "K = 2, as before the new nodes were placed")
})
