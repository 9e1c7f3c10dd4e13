test_that("a time limit gives back a whole fit, which init resumes", {
  network <- three_clusters(36)$network
  for (method in c("marginal", "fast", "paper")) {
    expect_warning(
      stopped <- quick_fit(network, control = one_start(method = method, time_limit = 0)),
      class = "mlpcm_warning_stopped"
    )
    expect_false(stopped$converged)
    expect_identical(stopped$K, 3L)
    expect_true(is.finite(picl(stopped)))
    expect_output(print(stopped), "stopped early")
    resumed <- update(stopped, init = stopped)
    expect_true(resumed$converged)
    whole <- quick_fit(network, control = one_start(method = method))
    expect_equal(elbo(resumed), elbo(whole), tolerance = 1e-3)
  }
})

test_that("a stop within the core keeps the progress made", {
  fit <- fast_fit(three_clusters(60)$network)
  problem <- utils::modifyList(core_problem(fit), list(tick = function() TRUE))
  endless <- list(tol = 0, max_iter = 1e9)
  task <- list(
    prior = fitted_prior(fit), rule = endless, seed = 1L, parameters = current(fit)$parameters,
    rounds = 1e9, trials = 1e3, gambles = 8, mirrors = 4
  )
  expect_gte(core_relocate(problem, list(task))[[1]]$elbo, elbo(fit))
  task[c("positions", "centres")] <- current(fit)$parameters[c("U", "mu")]
  task$rule$tol <- -Inf
  run <- core_paper(problem, list(task))[[1]]
  expect_false(run$converged)
  expect_gt(run$elbo, run$trace[1])
})

test_that("an interrupt returns the best fit so far", {
  skip_on_os("windows")
  skip_if_not_installed("callr")
  started <- withr::local_tempfile()
  child <- callr::r_bg(function(network, started) {
    # The prior is evaluated just before the search, and this many starts would run for an hour.
    control <- mlpcm::mlpcm_control(starts = 10000, threads = 1)
    prior <- function() if (file.create(started)) mlpcm::mlpcm_prior()
    suppressWarnings(mlpcm::mlpcm(network, K = 3, prior = prior(), control = control))
  }, list(count_matrix(three_clusters(300)$network), started))
  withr::defer(child$kill())
  while (!file.exists(started) && child$is_alive()) Sys.sleep(0.05)
  Sys.sleep(5)
  child$interrupt()
  child$wait(60000)
  fit <- child$get_result()
  expect_true(fit$stopped)
  expect_false(fit$converged)
  expect_identical(fit$K, 3L)
})

test_that("a failed run is reported and the others are kept", {
  outcomes <- list(list(elbo = -3), simpleError("a worker {died}"), list(elbo = -Inf))
  expect_warning(
    kept <- drop_failures(outcomes, list()), "2 of 3 runs failed.*\\{died\\}",
    class = "mlpcm_warning_task"
  )
  expect_identical(kept, outcomes[1])
  expect_error(drop_failures(outcomes[-1], list()), "died", class = "mlpcm_error_fit")
})

test_that("progress is shown only when asked for", {
  withr::local_options(cli.progress_show_after = 0, cli.dynamic = FALSE)
  fit <- function(progress) {
    mlpcm(three_clusters(150)$network, control = mlpcm_control(starts = 16, progress = progress))
  }
  expect_match(paste(capture_messages(fit(TRUE)), collapse = " "), "Sketching the map")
  expect_silent(mlpcm(small_counts(), K = 2, control = mlpcm_control(progress = FALSE)))
})

test_that("more starts and relocation beat a single start on a rugged network", {
  gain <- function(method, ...) {
    fit <- function(starts) {
      control <- mlpcm_control(method = method, starts = starts)
      quick_fit(bay_bikes, K = 1, prior = paper_prior(), control = control, ...)
    }
    elbo(fit(NULL)) - elbo(fit(1))
  }
  expect_gt(gain("fast"), 5)
  expect_gt(gain("marginal", model = lpcm, background = TRUE), 5)
})

test_that("a network with many isolates keeps its map, and no isolate is listed as dispersed", {
  graph <- igraph::add_vertices(three_clusters(30)$network, 50, name = paste0("alone", 1:50))
  fit <- expect_no_warning(mlpcm(graph, K = 3, seed = 1))
  expect_gt(sd(latent_positions(fit)[, 1]), 0.3)
  expect_false(any(grepl("alone", capture.output(print(fit)))))
  expect_setequal(as.character(plot(fit, "dispersion", top = 80)$data$name), fit$data$nodes[1:30])
})

test_that("a graph of hubs and isolates, which needs no map, is said to have none", {
  graph <- withr::with_seed(1, igraph::add_vertices(igraph::sample_pa(100, m = 2), 50))
  expect_warning(fit <- suppressMessages(mlpcm(graph, seed = 1)), class = "mlpcm_warning_collapsed")
  expect_true(all(as.integer(plot(fit, "dispersion", top = 150)$data$name) <= 100))
})

test_that("a network that has no map is said to have none", {
  counts <- withr::with_seed(1, matrix(rpois(900, 2), 30) * (1 - diag(30)))
  expect_warning(fit <- lpcm(counts, seed = 1), "no map", class = "mlpcm_warning_collapsed")
  expect_output(print(fit), "NO MAP")
  expect_identical(fit$K, 1L)
})

test_that("a fit without a map is advised only to leave out what it has", {
  counts <- withr::with_seed(2, matrix(rpois(900, 2), 30) * (1 - diag(30)))
  advice <- function(...) conditionMessage(rlang::catch_cnd(lpcm(counts, ..., seed = 1), "warning"))
  expect_match(advice(effects = "sender"), "smaller.*Fewer terms")
  expect_match(advice(d = 1), "distance matters\\.$")
})

test_that("a large sparse network fits within a cap on memory that N x N would break", {
  skip_on_cran()
  skip_if_not(Sys.info()[["sysname"]] == "Linux")
  script <- withr::local_tempfile(lines = c(
    "library(mlpcm)",
    "truth <- simulate_mlpcm(20000, rbind(c(-2, 0), c(2, 0)), 4, 10, -6, seed = 1)",
    "control <- mlpcm_control(starts = 1, tol = 100)",
    "fit <- mlpcm(truth$network, K = 1:3, seed = 1, control = control)",
    "invisible(list(capture.output(fit, summary(fit)), augment(fit), picl(fit)))",
    "one <- overt_positions(fit, receivers = '7')",
    "refusal <- tryCatch(overt_positions(fit), mlpcm_error_size = conditionMessage)",
    "cat(fit$K, assess_recovery(fit, truth)$ari > 0.95, nrow(one), grepl('5,000', refusal))"
  ))
  # 20,000 x 20,000 doubles take 3.2 GB.
  command <- paste(
    "ulimit -v 2000000;", shQuote(file.path(R.home("bin"), "Rscript")), shQuote(script)
  )
  libraries <- paste(.libPaths(), collapse = ":")
  withr::local_envvar(R_LIBS = libraries, OPENBLAS_NUM_THREADS = "1")
  expect_identical(system(command, intern = TRUE), "2 TRUE 19999 TRUE")
})

test_that("a stop while the threads draw sketches keeps what they have", {
  fit <- quick_fit(three_clusters(300)$network, K = 1, model = lpcm)
  pairs <- replace(main_pairs(fit), "tick", list(function() TRUE))
  tasks <- rep(list(list(seed = 1L, least = 2, most = 2)), 1000)
  sketches <- core_sketch(pairs, tasks)
  expect_true(length(sketches) %in% 1:999)
  expect_true(all(is.finite(unlist(sketches))))
})

test_that("a large ring of clusters is not twisted", {
  skip_on_cran()
  angles <- 2 * pi * (1:10) / 10
  centres <- 5 * cbind(cos(angles), sin(angles))
  truth <- simulate_mlpcm(1000, centres, tau = 4, gamma = 10, beta = log(0.44), seed = 1)
  fit <- mlpcm(truth$network, seed = 1)
  expect_equal(fit$K, 10)
  expect_gt(cor(dist(latent_positions(fit)), dist(truth$positions)), 0.95)
})
