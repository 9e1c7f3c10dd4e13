# What the steps from an input to a network know of the user's call.

#' Describe where a network comes from, for its readers and their messages
#' @param call Environment of the function that the user called.
#' @param columns List of the arguments `from`, `to`, `weight` and `layer`, which are checked.
#' @param label String. What messages call the input.
#' @param usage String. The start of the call that a remedy suggests.
#' @inheritParams count_network
#' @return List of the arguments; those that were `given`, for a remedy to repeat; and `place`, a
#'   function that tells the user where a row is.
#' @noRd
network_input <- function(call, columns = list(), label = "`x`", usage = "count_network(x",
                          period = NULL, two_mode = NA) {
  columns <- Filter(Negate(is.null), columns)
  for (arg in names(columns)) {
    column <- columns[[arg]]
    is_position <- is.numeric(column) && rlang::is_scalar_integerish(column, TRUE) && column >= 1
    if (!any(rlang::is_string(column), is_position, arg == "weight" & isFALSE(column))) {
      abort_argument(column, "the name or position of one column", arg, call)
    }
  }
  if (!is.logical(two_mode) || length(two_mode) != 1) {
    abort_argument(two_mode, "TRUE, FALSE or NA", "two_mode", call)
  }
  if (!is.null(period)) period <- check_choice(period, PERIODS, call = call)
  given <- c(columns, period = period, two_mode = two_mode[!is.na(two_mode)])
  c(as.list(environment())[c(names(formals()), "given")], place = function(row) paste("row", row))
}

#' Spell the call that remedies an error
#' @param input List from `network_input()`.
#' @param ... Named arguments of that call. Those that the user gave to choose the data stay.
#' @return String.
#' @noRd
remedy_call <- function(input, ...) {
  arguments <- Filter(Negate(is.null), utils::modifyList(as.list(input$given), list(...)))
  arguments <- vapply(arguments, describe_value, "")
  paste0(input$usage, ", ", paste(names(arguments), "=", arguments, collapse = ", "), ")")
}

#' Refuse a choice of columns for an input that has none
#' @param input List from `network_input()`.
#' @param what String. What the input is.
#' @param args Character vector. The arguments that do not apply.
#' @return `NULL`, invisibly.
#' @noRd
refuse_columns <- function(input, what, args = c("from", "to", "weight", "layer")) {
  given <- intersect(args, names(input$columns))
  if (length(given) > 0) {
    abort_as("argument", c(
      "{.arg {given[1]}} chooses a column of an edge list, but {input$label} is {what}.",
      i = "Leave {.arg {given[1]}} out."
    ), input$call)
  }
}
