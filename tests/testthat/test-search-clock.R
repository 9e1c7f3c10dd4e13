# The condition and the restart that R makes of Ctrl-C. It gives "resumed" if the work is to go on.
press_ctrl_c <- function() {
  pressed <- structure(list(), class = c("interrupt", "condition"))
  withRestarts(signalCondition(pressed), resume = function() "resumed")
}

after_a_while <- function(work) {
  with_clock(one_start(), function(clock) {
    clock$started <- clock$started - WORTH_SAVING
    work(clock)
  })
}

heard <- function(code) tryCatch(code, interrupt = function(condition) "interrupt")

test_that("Ctrl-C ends a search that has just begun, and so a loop of small fits", {
  expect_identical(heard(with_clock(one_start(), function(clock) {
    clock$started <- Inf
    list(press_ctrl_c())
  })), "interrupt")
})

test_that("later it stops the search, even after its last look at the clock", {
  result <- heard(after_a_while(function(clock) list(should_stop(clock), press_ctrl_c())))
  expect_identical(result, list(FALSE, "resumed", stopped = TRUE))
  expect_true(after_a_while(function(clock) list(press_ctrl_c(), should_stop(clock)))[[2]])
  twice <- function(clock) list(press_ctrl_c(), press_ctrl_c())
  expect_identical(heard(after_a_while(twice)), "interrupt")
})

test_that("cross_validate() ends at Ctrl-C, and keeps the time limit in each fold", {
  fit <- quick_fit(model = lpcm)
  fit$control$time_limit <- 0
  expect_warning(
    scores <- cross_validate(fit, folds = 2, seed = 1), "2 of 2 fits.*time_limit",
    class = "mlpcm_warning_convergence"
  )
  expect_true(all(is.finite(scores$log_score)))

  namespace <- asNamespace("mlpcm")
  press <- bquote({
    clock$started <- -Inf
    .(press_ctrl_c)()
  })
  suppressMessages(trace("should_stop", press, print = FALSE, where = namespace))
  withr::defer(suppressMessages(untrace("should_stop", where = namespace)))
  expect_identical(heard(cross_validate(fit, folds = 2, seed = 1)), "interrupt")
})
