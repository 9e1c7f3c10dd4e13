# From the argument `covariates` to a list of terms `name, kind, values, offset`.

#' Read covariates
#' @param covariates A formula, a named list of matrices, `NULL`, or the result of
#'   `stored_covariates()`.
#' @inheritParams check_terms
#' @return List of terms, whose values are doubles in the order of the nodes.
#' @noRd
read_covariates <- function(covariates, request, call) {
  terms <- if (inherits(covariates, "mlpcm_covariates")) {
    lapply(covariates, realign_term, data = request$data, call = call)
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
    as.list(do.call(c, lapply(seq_along(labels), function(at) {
      pair_terms(covariates[[at]], labels[at], request$data, call)
    })))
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
    if (term$kind == "matrix" && !all(vapply(pair_matrices(term$values), isSymmetric, NA))) {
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
#' @return List of class `mlpcm_covariates`, whose terms name their `nodes` and any `layers`.
#' @noRd
stored_covariates <- function(fit) {
  terms <- lapply(fit$terms$covariates, c, list(nodes = fit$data$nodes, layers = layer_names(fit)))
  structure(terms, class = "mlpcm_covariates")
}

#' Take a stored term to the nodes and layers of another network
#' @param term List from `stored_covariates()`.
#' @param data List from `build_network()`.
#' @inheritParams check_terms
#' @return A term.
#' @noRd
realign_term <- function(term, data, call) {
  values <- term$values
  if (term$kind == "matrix") {
    dimnames(values) <- list(term$nodes, term$nodes, term$layers)[seq_along(dim(values))]
    values <- pair_values(values, term$name, data, call)
  } else {
    values <- values[match_nodes(term$nodes, length(term$nodes), data$nodes, term$name, call)]
  }
  new_term(term$name, term$kind, values, term$offset)
}

#' Make a term
#' @param name,kind Strings.
#' @param values Numeric vector with a value a node, or the result of `pair_values()`.
#' @param offset Flag. Is its coefficient fixed at 1?
#' @return List.
#' @noRd
new_term <- function(name, kind, values, offset = FALSE) {
  values <- if (kind == "matrix") array(as.double(values), dim(values)) else as.double(values)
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
