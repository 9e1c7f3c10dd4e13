# The terms of a formula for `covariates`.

#' Read the terms of a formula
#' @param formula A formula. Its attribute `kept` may hold terms from `stored_covariates()`, which
#'   stand in for their summands.
#' @param data List from `build_network()`.
#' @inheritParams check_terms
#' @return List of terms.
#' @noRd
formula_terms <- function(formula, data, call) {
  if (length(formula) != 2) {
    abort_as("covariate", c(
      "The formula for {.arg covariates} must be one-sided.",
      i = "For example, {.code ~ same(city) + sender(log(size))}."
    ), call)
  }
  scope <- list2env(c(data$node_attributes, list(name = data$nodes)), parent = environment(formula))
  list2env(formula_columns(formula, scope, data), scope)
  read <- function(expression) {
    if (rlang::is_call(expression, c("+", "("))) {
      do.call(c, lapply(as.list(expression)[-1], read))
    } else if (!identical(expression, 1)) {
      kept <- Filter(function(term) term_label(term) == deparse1(expression), attr(formula, "kept"))
      if (length(kept) > 0) {
        lapply(kept, realign_term, data, call)
      } else {
        expression_terms(expression, scope, data, call)
      }
    }
  }
  as.list(read(formula[[2]]))
}

#' Find the columns of the edge table that a formula names
#' @inheritParams formula_terms
#' @inheritParams expression_terms
#' @return Named list of arrays. A column hides neither a vertex attribute nor the user's own
#'   array or values by node, but does hide anything else of its name, such as a function.
#' @noRd
formula_columns <- function(formula, scope, data) {
  is_free <- function(name) {
    x <- get0(name, scope)
    is_by_node <- NROW(x) == length(data$nodes) || all(data$nodes %in% c(names(x), rownames(x)))
    !is_by_node && !inherits(x, c("array", "Matrix", "dist"))
  }
  columns <- intersect(names(data$dyad_attributes), all.vars(formula))
  named <- Filter(is_free, columns)
  for (name in setdiff(columns, c(named, names(scope)))) {
    warn_as("covariate", c(
      "{.code {name}} is both a column of the edge table and an object of yours, which is used.",
      i = "To use the column, remove or rename the object."
    ))
  }
  dyads_among(data$dyad_attributes[named], data)
}

#' Refuse a term of pairs that names no data, as when its column could not be kept
#' @inheritParams expression_terms
#' @inheritParams abort_covariate
#' @param kind String from `VERTEX_KINDS`, or `NULL` for a term of pairs.
#' @return `NULL`, invisibly, if every variable of `expression` has a value.
#' @noRd
check_variables <- function(expression, kind, scope, name, remedy, call) {
  is_lacking <- function(variable) is.function(get0(variable, scope, ifnotfound = identity))
  # After these, a name need not be a variable.
  is_plain <- !any(c("$", "::", "function", "with") %in% all.names(expression))
  lacking <- if (is_plain && is.null(kind)) Filter(is_lacking, all.vars(expression))
  if (length(lacking) > 0) {
    abort_as("covariate", c(
      "The covariate {.code {name}} cannot be computed: {.code {lacking[1]}} names no vertex
       attribute, and no column with one value for every dyad.",
      i = "A column of an edge table is left out if some dyad has no row, or if its values differ
           between the rows of one dyad in one layer.",
      i = "List every dyad, with a count of 0 where there is no tie, and give each one value. Or
           give a matrix, as in {.code covariates = list(distance = km)}.",
      i = "{remedy}"
    ), call)
  }
}

VERTEX_KINDS <- c("same", "absdiff", "sender", "receiver")
OPERATORS <- c("-", "*", ":", "/", "^")

#' Read one summand of a formula
#' @param expression A call or a symbol.
#' @param scope Environment that holds the vertex attributes.
#' @inheritParams formula_terms
#' @return List of terms: one, or one for each level of a factor but the first.
#' @noRd
expression_terms <- function(expression, scope, data, call) {
  name <- deparse1(expression)
  offset <- rlang::is_call(expression, "offset", n = 1)
  if (offset) expression <- expression[[2]]
  kind <- if (rlang::is_call(expression, VERTEX_KINDS, n = 1)) rlang::call_name(expression)
  if (!offset && rlang::is_call(expression, OPERATORS)) {
    abort_covariate(name, "is not a plain sum of terms.", "Put any arithmetic inside I().", call)
  }
  if (!is.null(kind)) expression <- expression[[2]]
  remedy <- paste0(
    "The terms are same(), absdiff(), sender(), receiver() and offset(). The vertex attributes ",
    "are ", toString(sort(c(names(data$node_attributes), "name"))),
    "; add others with count_network(nodes = )."
  )
  values <- tryCatch(evaluate_summand(expression, scope), error = function(error) {
    check_variables(expression, kind, scope, name, remedy, call)
    abort_covariate(name, paste("cannot be computed:", conditionMessage(error)), remedy, call)
  })
  if (is.function(values)) {
    check_variables(expression, kind, scope, name, remedy, call)
    abort_covariate(name, "names no vertex attribute.", remedy, call)
  }
  # In an offset, a bare value counts at both ends.
  if (offset && is.null(dim(values)) && !inherits(values, c("dist", "list"))) {
    kind <- kind %||% "sum"
  }
  terms <- if (is.null(kind)) {
    pair_terms(values, name, data, call)
  } else {
    vertex_terms(own_side_values(values, kind, data), name, kind, offset, data, call)
  }
  if (offset && !identical(terms[[1]]$name, name)) {
    abort_covariate(name, "is not numeric.", "An offset must be a number.", call)
  }
  lapply(terms, replace, "offset", offset)
}

#' Compute a summand as if its values of pairs were the columns of one table
#' @inheritParams expression_terms
#' @return Any object. A matrix stands for every layer beside an array, and a result with a value a
#'   dyad has their shape, which `factor()` and `%in%` would lose.
#' @noRd
evaluate_summand <- function(expression, scope) {
  arrays <- lapply(rlang::set_names(all.vars(expression)), get0, scope)
  arrays <- Filter(function(x) length(dim(x)) > 1 && is.array(x), arrays)
  if (length(arrays) == 0) {
    return(eval(expression, scope))
  }
  widest <- arrays[[which.max(lengths(arrays))]]
  shaped <- function(x) structure(x, dim = dim(widest), dimnames = dimnames(widest))
  is_slice <- function(x) {
    identical(dim(x), dim(widest)[-3]) && identical(dimnames(x), dimnames(widest)[-3])
  }
  slices <- if (length(dim(widest)) == 3 && !"[" %in% all.names(expression)) arrays
  columns <- lapply(Filter(is_slice, slices), function(x) shaped(rep(x, dim(widest)[3])))
  values <- eval(expression, columns, scope)
  is_flat <- is.atomic(values) && is.null(dim(values)) && length(values) == length(widest)
  if (is_flat && min(dim(widest)) > 1) shaped(values) else values
}

#' Overwrite the values on the side that a term does not read
#' @inheritParams vertex_terms
#' @inheritParams formula_terms
#' @return `values`, with those of the term's own side repeated on the other.
#' @noRd
own_side_values <- function(values, kind, data) {
  is_other <- kind %in% ROLES & !has_role(list(data = data), kind)
  if (!any(is_other) || length(values) != length(is_other)) {
    return(values)
  }
  if (!is.null(names(values))) is_other <- names(values) %in% data$nodes[is_other]
  replace(values, is_other, values[rep_len(which(!is_other), sum(is_other))])
}

#' Read a term that has a value for each node
#' @param values Any object.
#' @inheritParams new_term
#' @inheritParams formula_terms
#' @return List of terms, whose values are `NA` where they are unknown.
#' @noRd
vertex_terms <- function(values, name, kind, offset, data, call) {
  if (!is.atomic(values) || NCOL(values) != 1) {
    abort_covariate(name, "must have one value a node.", "Give it a vertex attribute.", call)
  }
  if (is.matrix(values)) values <- values[, 1]
  values <- values[match_nodes(names(values), length(values), data$nodes, name, call)]
  check_known(values, name, offset, data, call)
  is_category <- is.factor(values) || is.character(values)
  if (kind == "same") {
    list(new_term(name, kind, match(values, sort(unique(values), method = "radix"))))
  } else if (!is_category) {
    list(new_term(name, kind, values))
  } else if (kind == "absdiff") {
    abort_covariate(name, "is not numeric.", "Compare categories with same().", call)
  } else {
    levels <- if (is.factor(values)) levels(droplevels(values)) else unique(values[!is.na(values)])
    if (!is.factor(values)) levels <- levels[natural_order(levels)]
    if (length(levels) == 1) abort_constant(name, call)
    lapply(levels[-1], function(level) new_term(paste0(name, level), kind, values == level))
  }
}

#' Tell of a term's missing values, and refuse those that no mean can stand for
#' @inheritParams vertex_terms
#' @param values Vector in the order of the nodes.
#' @return `NULL`, invisibly.
#' @noRd
check_known <- function(values, name, offset, data, call) {
  is_unknown <- is.na(values)
  # An offset is not estimated, and NaN comes from a slip such as log(-1).
  is_broken <- is.infinite(values) | is.nan(values) | (offset & is_unknown)
  if (any(is_broken)) {
    node <- encodeString(data$nodes[is_broken][1], quote = "\"")
    abort_covariate(
      name, sprintf("is NA or infinite for the node %s.", node), "Give every node a value.", call
    )
  }
  known <- matrix_sides(list(data = data), which(!is_unknown))
  if (sum(!is_unknown) < 2 || any(lengths(known) == 0)) {
    abort_covariate(name, "is known for no dyad.", "Give more nodes a value, or drop it.", call)
  }
  if (any(is_unknown)) {
    inform_as("covariate", c(
      "{.code {name}} is missing for {sum(is_unknown)} node{?s}, such as
       {.val {data$nodes[is_unknown][1]}}.",
      i = "Where it is unknown, a dyad takes its mean over the other dyads."
    ))
  }
}

#' Recover the summand of the formula that a covariate came from
#'
#' A fit holds no formula, as that would carry its environment into the saved file.
#' @param term A covariate. The name of one level of a factor is that summand and then the level.
#' @return A call or a symbol.
#' @noRd
term_expression <- function(term) {
  name <- term$name
  closings <- if (term$kind != "matrix") gregexpr(")", name, fixed = TRUE)[[1]]
  for (text in c(if (length(closings) > 0) substring(name, 1, closings), name)) {
    expression <- tryCatch(str2lang(text), error = function(error) NULL)
    is_term <- is.call(expression) && !rlang::is_call(expression, c("+", "(", "~", OPERATORS))
    if ((is_term || is.symbol(expression)) && deparse1(expression) == text) {
      return(expression)
    }
  }
  as.symbol(name)
}

#' Write that summand
#' @inheritParams term_expression
#' @return String.
#' @noRd
term_label <- function(term) {
  deparse1(term_expression(term))
}
