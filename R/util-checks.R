# Checks of arguments. Each returns its argument in the form that the rest of the package expects.

#' Describe a value for an error message
#' @param x Any object.
#' @return String.
#' @noRd
describe_value <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.character(x) && length(x) == 1) {
    encodeString(x, quote = "\"")
  } else if (is.atomic(x) && length(x) == 1) {
    format(x, digits = 15)
  } else {
    sprintf("a <%s> of length %d", class(x)[1], length(x))
  }
}

#' Refuse an argument
#' @param x The offending value.
#' @param wanted String. What the argument must be.
#' @param arg String. The argument's name.
#' @param call Environment of the function that the user called.
#' @return Does not return.
#' @noRd
abort_argument <- function(x, wanted, arg, call) {
  abort_as("argument", "{.arg {arg}} must be {wanted}, not {describe_value(x)}.", call)
}

#' Check finite numbers
#' @inheritParams abort_argument
#' @param min,max Numbers. The allowed range, ends included.
#' @param whole Flag. Must the numbers be whole?
#' @param single Flag. Must there be exactly one?
#' @return `x`, as integer if `whole`, else as double. Names are kept.
#' @noRd
check_numbers <- function(x, min = -Inf, max = Inf, whole = FALSE, single = FALSE,
                          arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  refuse <- function(x) {
    kind <- sprintf(c("%s numbers", "a %s number")[1 + single], c("finite", "whole")[1 + whole])
    range <- if (is.finite(min)) sprintf(" of at least %s", format(min))
    if (is.finite(max)) range <- sprintf(" from %s to %s", format(min), format(max))
    abort_argument(x, paste0(kind, range), arg, call)
  }
  if (!is.numeric(x) || length(x) == 0 || (single && length(x) != 1)) refuse(x)
  bad <- !is.finite(x) | x < min | x > max
  if (whole) bad <- bad | x != round(x) | abs(x) > .Machine$integer.max
  if (any(bad)) refuse(unname(x[bad][1]))
  storage.mode(x) <- if (whole) "integer" else "double"
  x
}

#' Check one finite number
#' @inheritParams check_numbers
#' @return Integer if `whole`, else double.
#' @noRd
check_number <- function(x, min = -Inf, max = Inf, whole = FALSE,
                         arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  as.vector(check_numbers(x, min, max, whole, single = TRUE, arg = arg, call = call))
}

#' Check a flag
#' @inheritParams abort_argument
#' @return `TRUE` or `FALSE`.
#' @noRd
check_flag <- function(x, arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  if (!rlang::is_bool(x)) abort_argument(x, "TRUE or FALSE", arg, call)
  x
}

#' Check a string
#' @inheritParams abort_argument
#' @return String.
#' @noRd
check_string <- function(x, arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  if (!rlang::is_string(x)) abort_argument(x, "a single string", arg, call)
  x
}

#' Check a choice among strings
#' @inheritParams abort_argument
#' @param choices Character vector. All of it, as a default argument, means its first element. So
#'   does a part of it in the same order, which is the default of an earlier release.
#' @return String.
#' @noRd
check_choice <- function(x, choices, arg = rlang::caller_arg(x), call = rlang::caller_env()) {
  if (length(x) > 1 && identical(x, intersect(choices, x))) {
    return(x[1])
  }
  if (!rlang::is_string(x) || !x %in% choices) {
    abort_argument(x, paste("one of", toString(encodeString(choices, quote = "\""))), arg, call)
  }
  x
}

#' Find what a misspelt name may have meant
#' @param name String.
#' @param candidates Character vector.
#' @return String, or `NULL` if nothing is alike. Ignoring case, a candidate must differ in at most
#'   a third of its letters, or else begin like `name` or hold it.
#' @noRd
nearest_name <- function(name, candidates) {
  typed <- fold_case(name)
  known <- fold_case(candidates)
  edits <- c(utils::adist(typed, known))
  # Two swapped letters are one slip.
  sorted <- function(text) vapply(strsplit(text, ""), function(own) toString(sort(own)), "")
  edits[which(edits == 2)[sorted(known[edits == 2]) == sorted(typed)]] <- 1
  is_close <- edits <= pmax(nchar(typed), nchar(known)) / 3
  is_part <- pmin(nchar(typed), nchar(known)) >= 3 &
    (grepl(typed, known, fixed = TRUE) | startsWith(typed, known))
  alike <- which(is_close | is_part)
  if (length(alike) > 0) candidates[alike[order(!is_close[alike], edits[alike])[1]]]
}

#' Refuse whatever has fallen into the calling function's `...`
#' @param ... The caller's dots.
#' @param .call Environment of the function that the user called.
#' @return `NULL`, invisibly.
#' @noRd
check_no_dots <- function(..., .call = rlang::caller_env()) {
  if (...length() == 0) {
    return(invisible())
  }
  known <- setdiff(names(formals(sys.function(sys.parent()))), "...")
  abort_unknown_argument(rlang::names2(rlang::enexprs(...))[1], known, .call)
}

#' Warn of whatever has fallen into the calling method's `...`
#'
#' Other packages hand their own arguments to such methods, so an error would be too much.
#' @param ... The caller's dots.
#' @param .usual Character vector. Arguments that R itself passes, and that change nothing here.
#' @return `NULL`, invisibly.
#' @noRd
warn_unused_dots <- function(..., .usual = character()) {
  names <- rlang::names2(rlang::enexprs(...))
  names <- replace(names, !nzchar(names), "(unnamed)")[!names %in% .usual]
  if (length(names) > 0) warn_as("argument", "Not used here: the argument{?s} {.arg {names}}.")
}

# The arguments of mlpcm_control(), which users give to a fitting function by mistake.
CONTROL_NAMES <- c(
  "method", "starts", "tol", "max_iter", "threads", "approximate", "progress", "time_limit"
)

#' Refuse an argument that a function does not have
#' @param name String, which is empty for an unnamed argument.
#' @param known Character vector. The arguments that it has.
#' @param call Environment of the function that the user called.
#' @return Does not return.
#' @noRd
abort_unknown_argument <- function(name, known, call) {
  if (!nzchar(name)) {
    abort_as("argument", c(
      "There is an unnamed argument too many.",
      i = "Give the arguments after {.arg ...} by name."
    ), call)
  }
  nearest <- nearest_name(name, known)
  hint <- if ("control" %in% known && name %in% CONTROL_NAMES) {
    "It is a setting: give {.code control = mlpcm_control({name} = ...)}."
  } else if (!is.null(nearest)) {
    "Did you mean {.arg {nearest}}?"
  } else if (length(known) > 0) {
    "The arguments are {.arg {known}}."
  }
  abort_as("argument", c("There is no argument {.arg {name}}.", i = hint), call)
}

#' Require a suggested package
#' @param package String.
#' @param purpose String. What it is needed for.
#' @param call Environment of the function that the user called.
#' @return `NULL`, invisibly.
#' @noRd
need_package <- function(package, purpose, call) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort_as("package", c(
      "The package {.pkg {package}} is needed to {purpose}.",
      i = "Install it with {.code install.packages(\"{package}\")}."
    ), call)
  }
}

#' Check a matrix of positions
#' @param x Any object. A data frame or a vector is taken as a matrix.
#' @param arg String. The argument's name.
#' @param call Environment of the function that the user called.
#' @return Matrix of doubles with a row a point.
#' @noRd
check_positions <- function(x, arg, call) {
  if (is.data.frame(x) || (is.numeric(x) && is.null(dim(x)))) x <- as.matrix(x)
  if (!is.matrix(x) || !is.numeric(x)) abort_argument(x, "a matrix of positions", arg, call)
  check_numbers(x, -1e5, 1e5, arg = arg, call = call)
}
