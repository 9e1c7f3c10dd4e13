test_that("the nodes that change cluster are the moves, at the right time", {
  truth <- drifting_network(1)
  fit <- lpcm(counts_of(truth), layers = "drift", seed = 1)
  for (period in names(truth)) expect_gt(
    ari(cluster_labels(fit, period), truth[[period]]$clusters), 0.9
  )
  moves <- node_moves(fit)
  moving <- lapply(truth, `[[`, "moving")
  expect_setequal(
    paste(moves$name, moves$to),
    paste0("n", unlist(moving), " ", rep(names(truth), lengths(moving)))
  )
  expect_true(all(moves$from_cluster != moves$to_cluster & moves$lower > 1))
  expect_false(is.unsorted(-moves$distance))
  expect_identical(nrow(node_moves(fit, "steps")), 90L * 7L)
  expect_setequal(node_moves(fit, "net")$name[1:6], moves$name)
  expect_identical(summary(fit)$moves, moves)
  expect_match(printout(fit), paste("of 6 jumps, .*", moves$name[1]))
})

test_that("no move is reported where nobody moves, and the size of the steps is learnt", {
  step_of <- function(step) {
    fit <-
      lpcm(counts_of(drifting_network(1, 45, 6, 0, 2, step)), K = 3, layers = "drift", seed = 1)
    expect_identical(nrow(node_moves(fit)), 0L)
    said <- if (step == 0) "No move stands out" else "moves by small steps"
    expect_match(printout(fit), said)
    if (rlang::is_installed("knitr")) expect_match(knitr::knit_print(fit), said)
    variational_parameters(fit)$links[["position_step"]]
  }
  expect_lt(step_of(0), 0.04)
  expect_equal(step_of(0.2), 0.2, tolerance = 0.15)
})

test_that("a long gap in time allows a long step", {
  layers <- counts_of(drifting_network(1, 45, 20, 0, 2, 0.1))[c(1:4, 20)]
  links <- function(x) variational_parameters(lpcm(x, K = 3, layers = "drift", seed = 1))$links
  expect_equal(links(layers)[["position_step"]], 0.1, tolerance = 0.2)
  expect_gt(links(unname(layers))[["position_step"]], 0.1 * 1.3)
})

test_that("the intervals of net moves hold the true ones", {
  truth <- drifting_network(1, 45, 6, 0, 2, 0.2)
  moves <- node_moves(lpcm(counts_of(truth), K = 3, layers = "drift", seed = 1), "net")
  true <- sqrt(rowSums((truth[[6]]$positions - truth[[1]]$positions)^2))[moves$name]
  expect_gt(mean(moves$lower < true & true < moves$upper), 0.9)
  expect_gt(mean(moves$lower > 0), 0.4)
})

test_that("only a fit that drifts has moves", {
  expect_refusal(node_moves(structured_fits()$plain.shared), "argument", "do not move")
  expect_refusal(
    node_moves(structured_fits()$plain.drift, level = 2), "argument", "between 0 and 1"
  )
})

test_that("a node is not said to move before its first tie, and the printout says why", {
  layers <- counts_of(drifting_network(1, 30, 4, 0, 2))
  for (period in 1:2) layers[[period]][5, ] <- layers[[period]][, 5] <- 0
  fit <- quick_fit(layers, K = 3, layers = "drift", model = lpcm)
  expect_identical(nrow(node_moves(fit)), 0L)
  expect_identical(with(node_moves(fit, "net"), from[name == "n5"]), "3")
  expect_match(printout(fit), "No ties in the first or last periods: 1 node, such as n5")
})

test_that("the evidence for several clusters is near the bound, whose weights it shares", {
  fit <- quick_fit(counts_of(drifting_network(2, 24, 4, 1, 1.5)), K = 1:4, layers = "drift")
  grid <- model_grid(fit)
  expect_true(all(grid$evidence >= grid$elbo & grid$evidence < grid$elbo + 15))
})
