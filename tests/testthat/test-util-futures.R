skip_on_cran()
skip_if_not_installed("future")

local_plan <- function(..., env = parent.frame()) {
  previous <- future::plan(...)
  withr::defer(future::plan(previous), env)
}

search <- function() quick_fit(small_counts(24), K = 2:4, control = mlpcm_control(starts = 3))

test_that("a cluster of workers gives the sequential fit", {
  sequential <- search()
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterCall(cluster, function(paths) invisible(.libPaths(paths)), .libPaths())
  local_plan(future::cluster, workers = cluster)
  expect_identical(search(), sequential)
  expect_true(all(unlist(parallel::clusterEvalQ(cluster, isNamespaceLoaded("mlpcm")))))
})

test_that("forked workers give it too, after a threaded fit in the parent", {
  skip_if_not(future::supportsMulticore())
  sequential <- search()
  local_plan(future::multicore, workers = 2)
  expect_identical(search(), sequential)
})

test_that("one failed future does not lose the others, and progressr hears of each", {
  skip_if_not(future::supportsMulticore())
  skip_if_not_installed("progressr")
  local_plan(future::multicore, workers = 2)
  withr::local_options(progressr.enable = TRUE)
  updates <- 0
  count <- function(condition) updates <<- updates + (condition$type == "update")
  outcomes <- withCallingHandlers(map_futures(list(1, "a", 3), check_number), progression = count)
  expect_identical(outcomes[-2], list(1, 3))
  expect_s3_class(outcomes[[2]], "error")
  expect_identical(updates, 3)
})

test_that("a worker with another release is refused", {
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterCall(cluster, function(paths) invisible(.libPaths(paths)), .libPaths())
  parallel::clusterEvalQ(cluster, utils::assignInNamespace("SOURCE_CHECKSUM", 1, "mlpcm"))
  fit <- search()
  local_plan(future::cluster, workers = cluster)
  expect_gt(SOURCE_CHECKSUM, 1)
  expect_refusal(search(), "worker", "another release")
  expect_refusal(cross_validate(fit, folds = 2), "worker", "another release")
})
