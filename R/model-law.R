# The parameters that all ties share, beyond the terms of the two linear parts. The core keeps them
# as `law_logs`: see src/law/law.h and src/law/tie_law.h.

# Of the second part's intercept, around the family's `origin`
WEIGHT_INTERCEPT_VAR <- 25

#' List some parameters of a law
#' @param name,meaning Character vectors.
#' @param meanlog,sdlog Numeric vectors: the normal prior of the value that the core keeps.
#' @param is_log Logical vector. Is that the log of the value that the user sees?
#' @return List of the arguments, all as long as `name`.
#' @noRd
law_parameters <- function(name, meanlog, sdlog, is_log, meaning) {
  fields <- list(
    name = name, meanlog = meanlog %||% 0, sdlog = sdlog %||% 1, is_log = is_log, meaning = meaning
  )
  lapply(fields, rep_len, length(name))
}

#' List all the parameters of a model's law
#' @param fit List with the elements `family`, `background`, `reciprocity`, `d`, `terms` and any
#'   `prior` and `codings` of a fit.
#' @return List from `law_parameters()`, in the core's order.
#' @noRd
law_table <- function(fit) {
  own <- family_of(fit)$parameters(fit)
  has_weights <- family_of(fit)$has_weights
  parts <- list(
    law_parameters(character(), 0, 1, FALSE, ""),
    if (!has_weights) own,
    if (isTRUE(fit$background)) {
      law_parameters(
        "background", fit$prior$background_meanlog, fit$prior$background_sdlog, FALSE,
        "log background rate"
      )
    },
    if (has_reciprocity(fit)) {
      law_parameters("reciprocity", -1, 2, FALSE, "log odds that a tie prompts its return")
    },
    if (has_weights && fit$d > 0) {
      law_parameters("closeness", 1, 3, FALSE, "slope of a tie's weight on log closeness")
    },
    if (has_weights && length(fit$terms$effects) > 0) {
      law_parameters("activity", 0, 2, FALSE, "slope of a node's effect on weights on that on ties")
    },
    if (has_weights) own
  )
  do.call(Map, c(list(c), Filter(Negate(is.null), parts)))
}

#' Name the parameters of a model's law
#' @inheritParams law_table
#' @return Character vector.
#' @noRd
law_names <- function(fit) {
  law_table(fit)$name
}

#' May a tie prompt its return?
#' @inheritParams law_table
#' @return Flag.
#' @noRd
has_reciprocity <- function(fit) {
  isTRUE(fit[["reciprocity"]])
}

#' Does a model say more of a tie than its rate does?
#' @inheritParams law_table
#' @return Flag: has it a second part, or reciprocity?
#' @noRd
has_tie_terms <- function(fit) {
  family_of(fit)$has_weights || has_reciprocity(fit)
}

#' Put the parameters of a law on the user's scale
#' @inheritParams law_table
#' @param law_logs Matrix with a column for each of `law_names()`. The core measures the background
#'   against the intercept.
#' @param intercept Numeric vector with a value a row.
#' @return Matrix like `law_logs`, with column names.
#' @noRd
law_values <- function(fit, law_logs, intercept) {
  table <- law_table(fit)
  colnames(law_logs) <- table$name
  law_logs[, table$is_log] <- exp(law_logs[, table$is_log])
  law_logs[, table$name == "background"] <- law_logs[, table$name == "background"] + intercept
  law_logs
}

#' Put the parameters of a law on the core's scale
#' @inheritParams law_values
#' @param values Matrix from `law_values()`.
#' @return Matrix like `values`.
#' @noRd
as_law_logs <- function(fit, values, intercept) {
  table <- law_table(fit)
  values[, table$is_log] <- log(values[, table$is_log])
  values[, table$name == "background"] <- values[, table$name == "background"] - intercept
  values
}

#' Refuse reciprocity where it has no meaning
#' @param request List with the elements `family`, `reciprocity` and `data` of a request.
#' @param call Environment of the function that the user called.
#' @return `NULL`, invisibly.
#' @noRd
check_reciprocity <- function(request, call) {
  if (!has_reciprocity(request)) {
    return(invisible())
  }
  if (!can_return_ties(request$data)) {
    abort_as("argument", c(
      "{.code reciprocity = TRUE} needs ties that can go either way, but this network
       {if (has_two_modes(request)) 'has two modes' else 'is undirected'}.",
      i = "Leave {.arg reciprocity} out."
    ), call)
  }
  if (!takes_reciprocity(request$family)) {
    abort_as("argument", c(
      "{.code family = \"{request$family}\"} has no {.arg reciprocity}.",
      i = "For counts whose ties are returned, use {.code family = \"amount\"}."
    ), call)
  }
}

#' Has each dyad of a network a reverse of its own?
#' @param data List from `build_network()`.
#' @return Flag.
#' @noRd
can_return_ties <- function(data) {
  data$directed && !has_two_modes(list(data = data))
}

#' Does a family have a part for whether there is a tie?
#' @param family String.
#' @return Flag.
#' @noRd
takes_reciprocity <- function(family) {
  FAMILIES[[family]]$sees_only_ties || FAMILIES[[family]]$has_weights
}
