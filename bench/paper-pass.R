# The cost of one pass of the paper's ELBO, against the floor of one distance and one exp for each
# dyad, and the accuracy of the near-linear pass.

source("bench/common.R")
core <- asNamespace("mlpcm")
one_start <- function(...) mlpcm_control(method = "fast", starts = 1, ...)

rough_fit <- function(network, ..., init = NULL) {
  control <- one_start(max_iter = 25, approximate = FALSE)
  suppressWarnings(mlpcm(network, K = 1, ..., init = init, seed = 1, control = control))
}

time_fit <- function(fit) {
  pass <- replicate(5, time_pass(fit, threads = 1))
  two_threads <- replicate(5, time_pass(fit, threads = 2)[["pass"]])
  size <- length(fit$data$nodes)
  data.frame(
    nodes = size, ns_per_dyad = 1e9 * min(pass["pass", ]) / size^2,
    times_floor = min(pass["pass", ]) / min(pass["floor", ]),
    thread_gain = min(pass["pass", ]) / min(two_threads)
  )
}

small <- ring_of_clusters(2000)
large <- ring_of_clusters(5000)
deep <- ring_of_clusters(5000, d = 3)
# Four clusters as in the paper's study 1, so that no dyad is far enough to be left out.
compact <- function(beta) {
  centres <- 1.25 * rbind(c(1, 1), c(1, -1), c(-1, -1), c(-1, 1))
  truth <- simulate_mlpcm(2000, centres, c(8, 6, 4, 2), gamma = 10, beta = beta, seed = 1)
  rough_fit(truth$network, init = truth$positions)
}
college <- real_network("collegemsg")
fits <- list(
  SS1Sce1 = rough_fit(paper_network("SS1Sce1")),
  simulated = rough_fit(small$network, init = small$positions),
  "simulated, larger" = rough_fit(large$network, init = large$positions),
  "the same, d = 3" = rough_fit(deep$network, d = 3, init = deep$positions),
  "the same, effects" =
    rough_fit(large$network, effects = c("sender", "receiver"), init = large$positions),
  "compact, sparse" = compact(-2.3),
  "compact, dense" = compact(1),
  collegemsg = rough_fit(college)
)
print(do.call(rbind, lapply(fits, time_fit)), digits = 3)

# Both passes climb from the same start, and the exact ELBO judges both results.
accuracy <- function(start) {
  climb <- function(approximate) {
    update(start, init = start, control = one_start(approximate = approximate))
  }
  exact <- climb(FALSE)
  near <- climb(TRUE)
  evaluate <- function(rate) {
    problem <- replace(core$core_problem(near), "near_rate", rate)
    core$core_elbo(problem, core$fitted_prior(near), core$current(near)$parameters)
  }
  truth <- evaluate(0)
  coarse <- evaluate(core$NEAR_RATE)
  size <- length(start$data$nodes)
  data.frame(
    value_error = (coarse$value - truth$value) / size,
    gradient_rms_error = sqrt(mean((coarse$gradient - truth$gradient)^2)),
    reported_error = (elbo(near) - truth$value) / size,
    shortfall = (elbo(exact) - truth$value) / size
  )
}
starts <- lapply(fits[c("simulated, larger", "collegemsg")], replace, "laid_out", TRUE)
# From a rough start the two can part ways at any fork between optima, so one is settled.
starts[["collegemsg, settled"]] <- update(
  starts$collegemsg,
  init = starts$collegemsg, control = one_start(approximate = FALSE)
)
cat("\nThe near-linear pass, in nats a node:\n")
print(do.call(rbind, lapply(starts, accuracy)), digits = 2)
