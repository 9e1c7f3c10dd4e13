#' Hand the draws to other packages
#'
#' The posterior and bayesplot packages read the brackets and commas in a variable's name as its
#' index. So `as_draws()` writes those within a node's name as parentheses and semicolons:
#' `position[Korea; South,1]`. The other two keep each name as it is.
#'
#' @param x The result of [sample_posterior()].
#' @param ... Not used.
#' @param row.names,optional As in [as.data.frame()].
#' @return
#' * `posterior::as_draws()`: a `draws_array`.
#' * `posterior::as_draws_rvars()`: a `draws_rvars`, in which `position` has a named row for each
#'   node and a column for each dimension.
#' * `as.data.frame()`: a data frame with a row a draw: its `.chain` and `.iteration`, and then a
#'   column for each variable.
#' @examplesIf requireNamespace("posterior", quietly = TRUE)
#' truth <- simulate_lpcm(12, matrix(0), tau = 2, beta = 2, seed = 1)
#' draws <- sample_posterior(lpcm(truth$network, K = 1, d = 1, seed = 1), seed = 1)
#' posterior::as_draws(draws)[1:3, , "(Intercept)"]
#' posterior::as_draws_rvars(draws)$position
#' @export
as.data.frame.mlpcm_draws <- function(x, row.names = NULL, # nolint: object_name_linter.
                                      optional = FALSE, ...) {
  warn_unused_dots(..., .usual = c("stringsAsFactors", "check.names"))
  data.frame(
    .chain = rep(seq_len(ncol(x$draws)), each = nrow(x$draws)), .iteration = seq_len(nrow(x$draws)),
    `colnames<-`(draw_matrix(x), dimnames(x$draws)[[3]]),
    row.names = row.names, check.names = FALSE
  )
}

# These two are registered when posterior loads, as that is only suggested.
#' @rdname as.data.frame.mlpcm_draws
#' @exportS3Method posterior::as_draws
as_draws.mlpcm_draws <- function(x, ...) { # nolint: object_name_linter.
  warn_unused_dots(...)
  variables <- draw_variables(as_fit(x$fit))
  names <- unique(variables$row[!is.na(variables$row)])
  plain <- chartr(",[]", ";()", names)
  # A name that needs no change keeps it.
  first <- order(plain != names)
  plain[first] <- make.unique(plain[first])
  variables$row <- plain[match(variables$row, names)]
  dimnames(x$draws)[[3]] <- draw_names(variables)
  posterior::as_draws_array(x$draws)
}

#' @rdname as.data.frame.mlpcm_draws
#' @exportS3Method posterior::as_draws_rvars
as_draws_rvars.mlpcm_draws <- function(x, ...) { # nolint: object_name_linter.
  warn_unused_dots(...)
  variables <- draw_variables(as_fit(x$fit))
  names <- ifelse(is.na(variables$row), draw_names(variables), variables$name)
  values <- draw_matrix(x)
  rvars <- lapply(split(seq_along(names), factor(names, unique(names))), function(columns) {
    own <- variables[columns, ]
    labels <- Filter(function(labels) !anyNA(labels), list(unique(own$row), unique(own$axis)))
    drawn <- values[, columns[order(own$axis)]]
    if (length(labels) > 0) {
      rows <- if (!identical(labels[[1]], as.character(seq_along(labels[[1]])))) labels[[1]]
      drawn <- array(drawn, c(nrow(values), lengths(labels)), list(NULL, rows))
    }
    posterior::rvar(drawn, nchains = ncol(x$draws))
  })
  posterior::as_draws_rvars(rvars)
}
