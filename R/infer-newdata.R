# The columns of `newdata` that give covariates new values. They travel with the dyads, as the
# vectors `covariate_1` and so on, numbered as the fit's covariates are.

# A term that calls only these can be computed for some dyads without the others.
ELEMENTWISE <- c(
  "log", "log1p", "log2", "log10", "exp", "sqrt", "abs", "I", "offset", "(", "+", "-", "*", "/",
  "^", "<", ">", "<=", ">=", "==", "!=", "!", "&", "|", "pmin", "pmax"
)

#' Read the covariates in `newdata`, and name the columns that play no part
#' @inheritParams check_newdata
#' @param is_kept Flag. Does the result keep all columns? Then one needs a mention only if it could
#'   have been meant as a covariate.
#' @return Named list of numeric vectors.
#' @noRd
new_covariates <- function(newdata, fit, call, is_kept = FALSE) {
  columns <- as.list(newdata)[!names(newdata) %in% names(fit$data$edges)]
  found <- lapply(fit$terms$covariates, term_column, columns, fit, call)
  names(found) <- sprintf("covariate_%d", seq_along(found))
  found <- Filter(length, found)
  unused <- setdiff(names(columns), unlist(lapply(found, `[[`, "used")))
  if (!is_kept || length(fit$terms$covariates) > 0) inform_unused_columns(unused, "newdata", fit)
  lapply(found, `[[`, "values")
}

#' Say that some columns play no part
#' @param unused Character vector.
#' @param arg String. The argument that has them.
#' @param fit List of class `mlpcm_fit` whose covariates they could have been, or `NULL`.
#' @return `NULL`, invisibly.
#' @noRd
inform_unused_columns <- function(unused, arg, fit = NULL) {
  if (length(unused) > 0) {
    terms <- unique(vapply(fit$terms$covariates, term_label, ""))
    inform_as("columns", c(
      "Not used in {.arg {arg}}: {.val {unused}}.",
      i = if (length(terms) > 0) "A column changes a covariate if it has its name: {.val {terms}}."
    ))
  }
}

#' Find a covariate's new values
#' @param term A covariate.
#' @param columns Named list of vectors.
#' @inheritParams check_newdata
#' @return List of the `values` and the names of the columns that were `used`, or `NULL`.
#' @noRd
term_column <- function(term, columns, fit, call) {
  # data.frame() turns `same(city)` into `same.city.`
  find <- function(name) utils::head(intersect(c(name, make.names(name)), names(columns)), 1)
  expression <- term_expression(term)
  label <- term_label(term)
  used <- find(term$name)
  variables <- all.vars(expression)
  is_computable <- length(variables) > 0 &&
    all(variables %in% names(columns), all.names(expression) %in% c(variables, ELEMENTWISE))
  if (length(used) > 0) {
    values <- columns[[used]]
  } else if (label != term$name && length(find(label)) > 0) {
    used <- find(label)
    values <- level_indicator(term, columns[[used]], fit, call)
  } else if (term$kind == "matrix" && is_computable) {
    used <- variables
    for (name in used) check_covariate_column(columns[[name]], name, call)
    values <- suppressWarnings(eval(expression, columns, asNamespace("stats")))
  } else {
    return(NULL)
  }
  values <- check_covariate_column(values, term$name, call)
  if ((term$kind == "same" || label != term$name) && any(values < 0 | values > 1)) {
    fault <- sprintf("is %s in `newdata`.", describe_value(values[values < 0 | values > 1][1]))
    abort_covariate(term$name, fault, "Give 1 where it holds, and 0 where it does not.", call)
  }
  list(values = values, used = used)
}

#' Turn categories into the 0 and 1 of one level's term
#' @param values Vector.
#' @inheritParams term_column
#' @return Logical vector.
#' @noRd
level_indicator <- function(term, values, fit, call) {
  label <- term_label(term)
  level_of <- function(term) substring(term$name, nchar(label) + 1)
  siblings <- Filter(function(other) term_label(other) == label, fit$terms$covariates)
  attribute <- fit$data$node_attributes[[deparse1(term_expression(term)[[2]])]]
  levels <- union(as.character(unique(attribute)), vapply(siblings, level_of, ""))
  unknown <- setdiff(as.character(values), levels)
  if (length(unknown) > 0) {
    abort_as("covariate", c(
      "{.arg newdata} has {.val {unknown[1]}} for {.code {label}}, which is not among its levels.",
      i = "Give any of {.val {levels}}, or 0 and 1 in a column such as {.val {term$name}}."
    ), call)
  }
  as.character(values) == level_of(term)
}

#' Check the new values of a covariate
#' @inheritParams level_indicator
#' @param name String.
#' @return Double vector.
#' @noRd
check_covariate_column <- function(values, name, call) {
  if (!(is.numeric(values) || is.logical(values)) || NCOL(values) != 1) {
    abort_covariate(name, "must be a column of numbers in `newdata`.", "Convert it.", call)
  }
  if (!all(is.finite(values))) {
    fault <- sprintf("is NA or infinite in row %d of `newdata`.", which(!is.finite(values))[1])
    abort_covariate(name, fault, "Give every row a value, or drop the column.", call)
  }
  as.double(values)
}

#' Give the regressors of some dyads before and after `newdata` has changed them
#' @inheritParams predict_dyads
#' @return List of the matrices `old` and `new`, with a row a dyad. The first column is the sum of
#'   the offsets, and each other a standardised covariate.
#' @noRd
changed_regressors <- function(fit, dyads) {
  terms <- fit$terms$covariates
  is_free <- !vapply(terms, `[[`, NA, "offset")
  columns <- ifelse(is_free, 1 + cumsum(is_free), 1)
  old <- new <- matrix(0, length(dyads$from), 1 + sum(is_free))
  for (at in seq_along(terms)) {
    values <- dyads[[sprintf("covariate_%d", at)]]
    standard <- function(values) (values - terms[[at]]$centre) / terms[[at]]$scale
    fitted <- covariate_at(terms[[at]], dyads)
    old[, columns[at]] <- old[, columns[at]] + standard(fitted)
    new[, columns[at]] <- new[, columns[at]] + standard(values %||% fitted)
  }
  list(old = old, new = new)
}
