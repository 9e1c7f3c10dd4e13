# Every condition is classed twice, so that a caller can catch one kind or all of ours.
# Users' text must reach `message` through cli's `{}`, never through paste(), or braces in a
# node's name would run as code.

#' Signal an error
#' @param kind String. The class becomes `mlpcm_error_<kind>`.
#' @param message Character vector of cli bullets: the cause, then the remedy.
#' @param call Environment of the function that the user called.
#' @param env Environment in which `message` is interpolated.
#' @return Does not return.
#' @noRd
abort_as <- function(kind, message, call, env = parent.frame()) {
  classes <- c(paste0("mlpcm_error_", kind), "mlpcm_error")
  cli::cli_abort(message, class = classes, call = call, .envir = env)
}

#' Signal a warning
#' @inheritParams abort_as
#' @return `NULL`, invisibly.
#' @noRd
warn_as <- function(kind, message, env = parent.frame()) {
  classes <- c(paste0("mlpcm_warning_", kind), "mlpcm_warning")
  cli::cli_warn(message, class = classes, .envir = env)
}

#' Signal a message
#' @inheritParams abort_as
#' @return `NULL`, invisibly.
#' @noRd
inform_as <- function(kind, message, env = parent.frame()) {
  classes <- c(paste0("mlpcm_message_", kind), "mlpcm_message")
  cli::cli_inform(message, class = classes, .envir = env)
}
