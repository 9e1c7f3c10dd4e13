test_that("the gradient is right for every structure", {
  withr::local_seed(1)
  fits <- structured_fits()
  fits$one_side <- replace(fits$rich.sides_drift, "clustered", "second")
  for (name in names(fits)) {
    objective <- flat_elbo(fits[[name]])
    point <- objective$point + rnorm(length(objective$point), sd = 0.05)
    expect_lt(
      max(abs(objective$evaluate(point)$gradient - finite_differences(objective$evaluate, point))),
      2e-3,
      label = name
    )
  }
})

test_that("a walk's terms are the mean log ratio of its prior to its variational chain", {
  withr::local_seed(1)
  fit <- structured_fits()$plain.drift
  parameters <- current(fit)$parameters
  parameters$link_logs <- log(c(0.05, 1.5, 0.3))
  fit$grid[[1]]$parameters <- parameters
  problem <- core_problem(fit)
  prior <- replace(
    fitted_prior(fit), c("link_meanlog", "link_sdlog"), list(parameters$link_logs, rep(1e-9, 3))
  )
  unlinked <- replace(problem, "steps", list(list()))
  actual <-
    core_elbo(problem, prior, parameters)$value - core_elbo(unlinked, prior, parameters)$value

  steps <- drift_steps(fit)
  expect_identical(sort(unique(steps$gap)), c(0.5, 1.5, 2))
  posterior <- core_steps(problem, parameters)[[1]]
  deviations <- sqrt(parameters$sigma2)
  ratios <- vapply(seq_along(steps$gap), function(at) {
    count <- 40000
    jumps <- runif(count) < posterior[at, 1]
    r <- posterior[at, 2 + jumps]
    ends <- c(steps$from[at], steps$to[at])
    total <- dbinom(
      jumps, 1, 1 - exp(-0.3 * steps$gap[at]), TRUE
    ) - dbinom(jumps, 1, posterior[at, 1], TRUE)
    for (axis in 1:2) {
      first <- rnorm(count)
      second <- rnorm(count, r * first, sqrt(1 - r^2))
      way <-
        diff(parameters$U[ends, axis]) + deviations[ends[2]] * second - deviations[ends[1]] * first
      # The bound already has each end's own entropy, without the 2 pi.
      total <-
        total + dnorm(way, 0, sqrt(0.05 * steps$gap[at] + 1.5 * jumps), TRUE) + log(2 * pi) / 2 -
        dnorm(second, r * first, sqrt(1 - r^2), TRUE) + dnorm(second, log = TRUE)
    }
    c(mean(total), var(total) / count)
  }, numeric(2))
  expect_lt(abs(actual - sum(ratios[1, ])), 4 * sqrt(sum(ratios[2, ])))
})

# The log posterior of a Poisson lpcm() with sender effects in plain R, layer by layer.
linked_log_posterior <- function(fit, point) {
  prior <- fitted_prior(fit)
  layout <- draw_layout(fit)
  part <- lapply(layout, function(places) c(point, 0)[places])
  cells <- model_cells(fit)
  positions <- matrix(part$position, ncol = 2, byrow = TRUE)
  factors <- point[sort(c(layout$coefficients, layout$effects))]
  effects <- factors[effect_factors(fit)$sender]
  scales <- if (drifts(fit)) rep(1, 3) else exp(part$links[1:3] - mean(part$links[1:3]))
  likelihood <- vapply(1:3, function(layer) {
    counts <- observed_matrix(fit, layer)
    own <- cells$layer == layer
    names <- fit$data$nodes[cells$node[own]]
    squares <- as.matrix(dist(scales[layer] * positions[cell_places(fit)[own], ]))^2
    rates <-
      `dimnames<-`(exp(part$coefficients[layer] + effects[own] - squares), list(names, names))
    diag(rates) <- NA
    ends <- lapply(dimnames(counts), intersect, names)
    sum(dpois(counts[ends[[1]], ends[[2]]], rates[ends[[1]], ends[[2]]], TRUE), na.rm = TRUE)
  }, 0)
  walk <- function(way, gap, logs) {
    density <- function(variance) exp(colSums(dnorm(t(way), 0, sqrt(variance), TRUE)))
    still <- exp(-gap * exp(logs[3]))
    small <- rep(gap * exp(logs[1]), each = NCOL(way))
    sum(log(still * density(small) + (1 - still) * density(small + exp(logs[2]))))
  }
  shares <- exp(part$proportion) / sum(exp(part$proportion))
  centres <- matrix(part$centre, 2, byrow = TRUE)
  mixture <- rowSums(vapply(1:2, function(k) {
    shares[k] * exp(colSums(dnorm(t(positions), centres[k, ], exp(-part$cluster_sd[k] / 2), TRUE)))
  }, positions[, 1]))
  by_node <- vapply(seq_along(fit$data$nodes), function(node) {
    own <- which(cells$node == node)
    places <- unique(cell_places(fit)[own])
    gaps <- diff(c(0, 0.5, 2)[cells$layer[own]])
    root <- if (drifts(fit)) {
      effects[own[1]]
    } else {
      factors[effect_factors(fit, list(node = node, layer = 0))$sender]
    }
    sum(
      log(mean(mixture[places])), dnorm(root, 0, exp(-part$effect_sd / 2), TRUE),
      if (drifts(fit)) walk(diff(positions[places, ]), gaps, part$links[1:3]),
      if (is.na(root)) {
        0
      } else if (drifts(fit)) {
        walk(diff(effects[own]), gaps, part$links[4:6])
      } else {
        walk(effects[own] - root, 1, part$links[4:6])
      },
      na.rm = TRUE
    )
  }, 0)
  of_log <- function(x, shape, rate) sum(dgamma(exp(x), shape, rate, log = TRUE) + x)
  sum(
    likelihood, by_node, prior$delta * log(shares), dnorm(centres, 0, sqrt(prior$omega2), TRUE),
    of_log(part$cluster_sd, prior$xi, prior$psi), dnorm(part$coefficients, 1, 1, TRUE),
    of_log(part$effect_sd, prior$effect_shape, prior$effect_rate),
    dnorm(part$links, prior$link_meanlog, prior$link_sdlog, TRUE)
  )
}

test_that("the sampler's posterior is right for layers, in one mode and in two", {
  withr::local_seed(1)
  for (x in list(small_layers(), lapply(small_layers(), first_by_rest, paste0("n", 1:3)))) {
    for (layers in c("shared", "drift")) {
      x <- quietly(count_network(x))
      fit <- quick_fit(x, 2, effects = "sender", layers = layers, model = lpcm)
      fit[c("clustered", "sets_apart")] <- list("both", FALSE)
      points <- replicate(2, rnorm(sum(lengths(draw_layout(fit))) - 1, sd = 0.5), simplify = FALSE)
      core <- function(point) {
        core_log_posterior(core_problem(fit), fitted_prior(fit), 2L, point)$value
      }
      expect_equal(
        diff(vapply(points, core, 0)), diff(vapply(points, linked_log_posterior, 0, fit = fit))
      )
    }
  }
})

test_that("the sampler's gradient is right for every structure", {
  withr::local_seed(1)
  fits <- structured_fits()
  fits$one_side <- replace(fits$rich.sides_drift, "clustered", "second")
  for (name in names(fits)) {
    inputs <- list(core_problem(fits[[name]]), fitted_prior(fits[[name]]), 2L)
    core <- function(point) do.call(core_log_posterior, c(inputs, list(point)))
    point <- rnorm(sum(lengths(draw_layout(fits[[name]]))) - 1, sd = 0.5)
    expect_equal(
      core(point)$gradient, finite_differences(core, point, 1e-4), tolerance = 1e-4, label = name
    )
  }
})

test_that("neither the order of the nodes nor the threads change a layered fit", {
  layers <- counts_of(drifting_network(1, 15, 5, 1, beta = 1))
  layers[[2]] <- layers[[2]][-3, -3]
  reversed <- lapply(layers, function(counts) counts[rev(rownames(counts)), rev(rownames(counts))])
  for (kind in c("shared", "drift")) {
    first <- augment(quick_fit(layers, layers = kind, effects = BOTH))
    second <-
      augment(quick_fit(reversed, layers = kind, effects = BOTH, control = one_start(threads = 1)))
    key <- function(nodes) paste(nodes$name, nodes[["layer"]])
    expect_equal(
      second[match(key(first), key(second)), ], first, ignore_attr = TRUE, tolerance = 1e-12
    )
  }
})
