# The clock is all that changes during a search: it holds the deadline, the progress bar and the
# request to stop.

# Ctrl-C abandons work that has taken fewer seconds than this. Else it would end one fit of a loop,
# and never the loop.
WORTH_SAVING <- 2

#' Run some work that can be stopped
#'
#' The first interrupt only asks the work to return what it has, and signals `mlpcm_interrupted` to
#' any caller that has no use for that. A second one goes through.
#' @param control List from `mlpcm_control()`.
#' @param work Function of the clock, an environment, that returns a list.
#' @return That list, with the flag `stopped`.
#' @noRd
with_clock <- function(control, work) {
  started <- as.double(Sys.time())
  clock <- rlang::new_environment(list(
    started = started, deadline = started + control$time_limit, interrupted = FALSE, stopped = FALSE
  ))
  if (control$progress) {
    clock$bar <- cli::cli_progress_bar(
      format = "{cli::pb_spin} {cli::pb_status} [{cli::pb_elapsed}]"
    )
  }
  result <- withCallingHandlers(work(clock), interrupt = function(condition) {
    if (!clock$interrupted && as.double(Sys.time()) - clock$started >= WORTH_SAVING) {
      clock$interrupted <- TRUE
      rlang::signal("", "mlpcm_interrupted")
      tryInvokeRestart("resume")
    }
  })
  # An interrupt may come after the work has last looked at the clock.
  c(result, stopped = clock$stopped || clock$interrupted)
}

#' Redraw the progress bar, and see whether the work is to stop
#' @param clock Environment from `with_clock()`.
#' @param status String: what the progress bar says. `NULL` leaves it.
#' @return Flag.
#' @noRd
should_stop <- function(clock, status = NULL) {
  if (!is.null(clock$bar)) cli::cli_progress_update(id = clock$bar, status = status)
  clock$stopped <- clock$interrupted || as.double(Sys.time()) > clock$deadline
  clock$stopped
}
