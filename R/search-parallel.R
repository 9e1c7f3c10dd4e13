# Work goes through the future framework once the user has set a plan.

#' Has the user set a plan that is not sequential?
#' @return Flag.
#' @noRd
has_future_plan <- function() {
  # Loading future is what applies a plan that is set by option or environment variable.
  is_preset <- !is.null(getOption("future.plan")) || nzchar(Sys.getenv("R_FUTURE_PLAN"))
  is_loaded <- isNamespaceLoaded("future") ||
    (is_preset && requireNamespace("future", quietly = TRUE))
  is_loaded && !inherits(future::plan(), "sequential")
}

#' Apply a function to each task as a future
#' @param tasks List.
#' @param fun Function of this package that takes a task, then the elements of `shared`. It must
#'   take any random numbers from a seed in its arguments.
#' @param shared List.
#' @param stop_now Function that is called while waiting, and returns `TRUE` to wait no longer.
#' @return List with the value of each task, or its error, or `NULL` if it was not waited for.
#' @noRd
map_futures <- function(tasks, fun, shared = list(), stop_now = function() FALSE) {
  step <- function() NULL
  if (requireNamespace("progressr", quietly = TRUE)) step <- progressr::progressor(length(tasks))
  futures <- lapply(tasks, function(task) {
    if (stop_now()) {
      return(NULL)
    }
    future::future(
      quote(do.call(fun, arguments)),
      substitute = FALSE, envir = baseenv(), packages = "mlpcm", seed = NULL,
      globals = list(fun = fun, arguments = c(list(task), shared))
    )
  })
  lapply(futures, function(future) {
    on.exit(step())
    if (!is.null(future)) tryCatch(await_future(future, stop_now), error = identity)
  })
}

#' Wait for a future
#' @param future A future.
#' @inheritParams map_futures
#' @return Its value, or `NULL` if it is still running a moment after the request to stop.
#' @noRd
await_future <- function(future, stop_now) {
  patience <- 10
  while (!future::resolved(future)) {
    if (stop_now()) patience <- patience - 1
    if (patience == 0) {
      return(NULL)
    }
    Sys.sleep(0.005)
  }
  future::value(future)
}
