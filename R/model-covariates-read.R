# From the argument `covariates` to a list of terms `name, kind, values, offset`.

#' Read covariates
#' @param covariates A formula, a named list of matrices, `NULL`, or the result of
#'   `stored_covariates()`.
#' @inheritParams check_terms
#' @return List of terms, whose values are doubles in the order of the nodes.
#' @noRd
read_covariates <- function(covariates, request, call) {
  nodes <- request$data$nodes
  terms <- if (inherits(covariates, "mlpcm_covariates")) {
    lapply(covariates, realign_term, nodes = nodes, call = call)
  } else if (inherits(covariates, "formula")) {
    formula_terms(covariates, request$data, call)
  } else if (is.null(covariates) || rlang::is_bare_list(covariates)) {
    labels <- rlang::names2(covariates)
    if (!all(nzchar(labels))) {
      abort_as("covariate", c(
        "Every matrix in {.arg covariates} needs a name.",
        i = "For example, {.code covariates = list(distance = km)}."
      ), call)
    }
    lapply(seq_along(labels), function(at) {
      matrix_term(covariates[[at]], labels[at], request$data, call)
    })
  } else {
    wanted <- "a named list of matrices or a one-sided formula"
    abort_argument(covariates, wanted, "covariates", call)
  }
  labels <- c("(Intercept)", vapply(terms, `[[`, "", "name"))
  if (anyDuplicated(labels)) {
    abort_covariate(labels[duplicated(labels)][1], "is given twice.", "Drop or rename one.", call)
  }
  if (treats_as_directed(request)) {
    return(terms)
  }
  lapply(terms, function(term) {
    if (term$kind == "matrix" && !isSymmetric(term$values)) {
      abort_covariate(
        term$name, "is not symmetric, but the network is undirected.",
        "Average it with its transpose, or give a directed network.", call
      )
    }
    # The value of a sender or a receiver counts at both ends.
    if (term$kind %in% ROLES) replace(term, "kind", "sum") else term
  })
}

#' Hand the covariates of a fit to another
#' @param fit List of class `mlpcm_fit`.
#' @return List of class `mlpcm_covariates`, whose values are named by node.
#' @noRd
stored_covariates <- function(fit) {
  terms <- lapply(fit$terms$covariates, function(term) c(term, list(nodes = fit$data$nodes)))
  structure(terms, class = "mlpcm_covariates")
}

#' Take a stored term to the nodes of another network
#' @param term List from `stored_covariates()`.
#' @param nodes Character vector of node names.
#' @inheritParams check_terms
#' @return A term.
#' @noRd
realign_term <- function(term, nodes, call) {
  rows <- match_nodes(term$nodes, length(term$nodes), nodes, term$name, call)
  values <- if (term$kind == "matrix") term$values[rows, rows] else term$values[rows]
  new_term(term$name, term$kind, values, term$offset)
}

#' Make a term
#' @param name,kind Strings.
#' @param values Numeric vector with a value a node, or a matrix.
#' @param offset Flag. Is its coefficient fixed at 1?
#' @return List.
#' @noRd
new_term <- function(name, kind, values, offset = FALSE) {
  values <- if (kind == "matrix") matrix(as.double(values), nrow(values)) else as.double(values)
  list(name = name, kind = kind, values = values, offset = offset)
}

#' Refuse a covariate
#' @param name String.
#' @param fault,remedy Strings, which are not interpolated.
#' @inheritParams check_terms
#' @return Does not return.
#' @noRd
abort_covariate <- function(name, fault, remedy, call) {
  abort_as("covariate", c("The covariate {.code {name}} {fault}", i = "{remedy}"), call)
}

#' Read a dyadic matrix
#' @param x Any object.
#' @inheritParams abort_covariate
#' @param data List from `build_network()`.
#' @return A term over all nodes, with a zero diagonal. With two modes `x` may be the first side by
#'   the second, and the dyads that do not exist then take its mean.
#' @noRd
matrix_term <- function(x, name, data, call) {
  nodes <- data$nodes
  sides <- matrix_sides(list(data = data))
  is_across <- !identical(sides[[1]], sides[[2]]) && any(dim(x) < length(nodes))
  if (is_across || inherits(x, c("Matrix", "dist", "data.frame"))) {
    check_dense_size(length(nodes)^2, "Make the covariate from vertex attributes.", call)
    x <- if (inherits(x, "dist") && is.null(labels(x))) unname(as.matrix(x)) else as.matrix(x)
  }
  if (!is.matrix(x) || !(is.numeric(x) || is.logical(x))) {
    abort_covariate(
      name, paste0("must be a numeric matrix, not ", describe_value(x), "."),
      "For a vertex attribute, use a formula with same(), absdiff(), sender() or receiver().", call
    )
  }
  if (is_across) {
    rows <- match_nodes(rownames(x), nrow(x), nodes[sides[[1]]], name, call)
    across <- x[rows, match_nodes(colnames(x), ncol(x), nodes[sides[[2]]], name, call)]
    x <- matrix(sum(across[is.finite(across)]) / length(across), length(nodes), length(nodes))
    x[sides[[1]], sides[[2]]] <- across
  }
  rows <- match_nodes(rownames(x) %||% colnames(x), nrow(x), nodes, name, call)
  columns <- match_nodes(colnames(x) %||% rownames(x), ncol(x), nodes, name, call)
  if (max(rows) > nrow(x) || max(columns) > ncol(x)) {
    abort_covariate(name, "is not square.", "Give it a row and a column for each node.", call)
  }
  x <- x[rows, columns]
  diag(x) <- 0
  if (!all(is.finite(x))) {
    dyad <- encodeString(nodes[which(!is.finite(x), arr.ind = TRUE)[1, ]], quote = "\"")
    fault <- sprintf("is NA or infinite from %s to %s.", dyad[1], dyad[2])
    abort_covariate(name, fault, "Give it a value for every dyad.", call)
  }
  new_term(name, "matrix", x)
}
