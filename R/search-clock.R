# The clock is all that changes during a search: it holds the deadline, the progress bar and the
# request to stop.

#' Run some work that can be stopped
#'
#' The first interrupt only asks the work to return what it has. A second one goes through.
#' @param control List from `mlpcm_control()`.
#' @param work Function of the clock, an environment, that returns a list.
#' @return That list, with the flag `stopped`.
#' @noRd
with_clock <- function(control, work) {
  clock <- rlang::new_environment(list(
    deadline = as.double(Sys.time()) + control$time_limit, interrupted = FALSE, stopped = FALSE
  ))
  if (control$progress) {
    clock$bar <- cli::cli_progress_bar(
      format = "{cli::pb_spin} {cli::pb_status} [{cli::pb_elapsed}]"
    )
  }
  result <- withCallingHandlers(work(clock), interrupt = function(condition) {
    if (!clock$interrupted) {
      clock$interrupted <- TRUE
      tryInvokeRestart("resume")
    }
  })
  c(result, stopped = clock$stopped)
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
