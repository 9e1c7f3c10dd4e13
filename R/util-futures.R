# Work goes through the future framework once the user has set a plan.

#' Sum up the package's sources while it is being installed
#'
#' Two releases may have one version number, so that alone cannot tell them apart.
#' @return Number.
#' @noRd
source_checksum <- function() {
  files <- list.files(c("R", "src"), "[.](R|cpp|h)$", recursive = TRUE, full.names = TRUE)
  sum(vapply(files, function(file) {
    bytes <- as.integer(charToRaw(paste(readLines(file), collapse = "\n")))
    sum(bytes * (seq_along(bytes) %% 65521 + 1))
  }, 0))
}

SOURCE_CHECKSUM <- source_checksum()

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
#' @param call Environment of the function that the user called.
#' @return List with the value of each task, or its error, or `NULL` if it was not waited for.
#' @noRd
map_futures <- function(tasks, fun, shared = list(), stop_now = function() FALSE, call = NULL) {
  step <- function() NULL
  if (requireNamespace("progressr", quietly = TRUE)) step <- progressr::progressor(length(tasks))
  futures <- lapply(tasks, function(task) {
    if (stop_now()) {
      return(NULL)
    }
    future::future(
      quote(if (identical(asNamespace("mlpcm")$SOURCE_CHECKSUM, checksum)) {
        do.call(fun, arguments)
      } else {
        structure(getNamespaceVersion("mlpcm"), class = "mlpcm_other_release")
      }),
      substitute = FALSE, envir = baseenv(), packages = "mlpcm", seed = NULL,
      globals = list(fun = fun, arguments = c(list(task), shared), checksum = SOURCE_CHECKSUM)
    )
  })
  outcomes <- lapply(futures, function(future) {
    on.exit(step())
    if (!is.null(future)) tryCatch(await_future(future, stop_now), error = identity)
  })
  other <- Find(function(outcome) inherits(outcome, "mlpcm_other_release"), outcomes)
  if (!is.null(other)) {
    abort_as("worker", c(
      "A worker has another release of {.pkg mlpcm} (version {unclass(other)}) than this session
       (version {getNamespaceVersion('mlpcm')}), so it would give other results.",
      i = "Install the same release everywhere and restart R, or use
           {.code future::plan(\"sequential\")}."
    ), call)
  }
  outcomes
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
