# The terms of the log rate beyond the intercept and the distance: node effects and covariates.
# A covariate is a list `name, kind, values, offset, centre, scale, range`; src/law/rate_terms.h
# has the kinds. The core sees it centred and scaled, so that its units change nothing.

ROLES <- c("sender", "receiver")

#' Check the arguments `effects` and `covariates`
#' @inheritParams mlpcm
#' @param request List with the elements `model` and `data` of a request.
#' @param call Environment of the function that the user called.
#' @return List `effects`, a character vector, and `covariates`, a list.
#' @noRd
check_terms <- function(effects, covariates, request, call) {
  if (length(effects) > 0 && (!is.character(effects) || !all(effects %in% ROLES))) {
    offender <- if (is.character(effects)) setdiff(effects, ROLES)[1] else effects
    abort_argument(offender, "any of \"sender\" and \"receiver\"", "effects", call)
  }
  covariates <- read_covariates(covariates, request, call)
  covariates <- lapply(covariates, standardise_covariate, call = call)
  check_rank(covariates, length(request$data$nodes), call)
  list(effects = intersect(ROLES, effects), covariates = covariates)
}

#' List the covariates that have a coefficient
#' @param fit List of class `mlpcm_fit`, or a request.
#' @return List of covariates.
#' @noRd
free_covariates <- function(fit) {
  Filter(function(term) !term$offset, fit$terms$covariates)
}

#' Keep a covariate's values for some nodes
#' @param term A covariate.
#' @param nodes Integer vector.
#' @param layers Integer vector, or `TRUE` for all: a term that changes by layer takes its mean over
#'   these. `NULL` keeps the layers apart.
#' @return `term`.
#' @noRd
covariate_among <- function(term, nodes, layers = NULL) {
  if (length(dim(term$values)) == 3) {
    term$values <- term$values[nodes, nodes, layers %||% TRUE, drop = FALSE]
    if (!is.null(layers)) term$values <- rowMeans(term$values, na.rm = TRUE, dims = 2)
  } else if (!identical(nodes, seq_len(NROW(term$values)))) {
    term$values <- if (term$kind == "matrix") {
      term$values[nodes, nodes, drop = FALSE]
    } else {
      term$values[nodes]
    }
  }
  term
}

#' Map the core's coefficients to the user's scale
#' @inheritParams free_covariates
#' @return List of a square `matrix` with named rows and a vector `shift`: the user's intercept and
#'   coefficients are `matrix %*% factors + shift`, in each layer.
#' @noRd
coefficient_map <- function(fit) {
  field <- function(terms, name) vapply(terms, `[[`, 0, name)
  free <- free_covariates(fit)
  offsets <- Filter(function(term) term$offset, fit$terms$covariates)
  map <- diag(1 / c(1, field(free, "scale")), length(free) + 1)
  map[1, -1] <- -field(free, "centre") / field(free, "scale")
  rownames(map) <- c("(Intercept)", vapply(free, `[[`, "", "name"))
  list(matrix = map, shift = c(-sum(field(offsets, "centre")), numeric(length(free))))
}

#' List the intercepts and coefficients of all layers
#' @inheritParams free_covariates
#' @return List of vectors: the `id` of each term within its `component` and `layer`, and its
#'   `name`, which ends in that of any layer.
#' @noRd
term_table <- function(fit) {
  terms <- rownames(coefficient_map(fit)$matrix)
  component <- rep(model_components(fit), each = length(terms))
  layer <- rep(seq_along(layer_members(fit)), each = length(component))
  id <- rep_len(seq_along(terms), length(layer))
  list(
    id = id, layer = layer, component = rep_len(component, length(layer)),
    name = named_in_layer(fit, terms[id], layer)
  )
}

#' List what `coef()` gives
#' @inheritParams free_covariates
#' @return List from `term_table()`, and then any reciprocity, whose `id` and `layer` are `NA`.
#' @noRd
coefficient_rows <- function(fit) {
  more <- list(id = NA, layer = NA, component = "tie", name = "reciprocity")
  if (has_reciprocity(fit)) Map(c, term_table(fit), more) else term_table(fit)
}

#' Check the argument `component`
#' @param component Any object.
#' @inheritParams free_covariates
#' @inheritParams check_terms
#' @return String.
#' @noRd
check_component <- function(component, fit, call) {
  component <- check_choice(component, COMPONENTS, call = call)
  if (!component %in% model_components(fit)) {
    abort_as("argument", c(
      "{.code family = \"{fit$family}\"} has one part, and no component {.val {component}}.",
      i = "Leave {.arg component} out, or fit {.code family = \"amount\"}."
    ), call)
  }
  component
}

#' Put the intercepts and coefficients of all layers on the user's scale
#' @inheritParams free_covariates
#' @param values Numeric vector with a value for each of `term_factors()`, or several such in turn.
#' @return Numeric vector like `values`.
#' @noRd
user_coefficients <- function(fit, values) {
  map <- coefficient_map(fit)
  terms <- term_table(fit)
  origin <- if (family_of(fit)$has_weights) family_of(fit)$origin(coding_of(fit)) else 0
  c(map$matrix %*% matrix(values, length(map$shift)) + map$shift) +
    origin * (terms$id == 1 & terms$component == "amount")
}

#' Name the cells
#' @inheritParams free_covariates
#' @return Character vector: the node, and after a colon any layer.
#' @noRd
cell_names <- function(fit) {
  cells <- model_cells(fit)
  named_in_layer(fit, fit$data$nodes[cells$node], cells$layer)
}

#' Name the places
#' @inheritParams free_covariates
#' @return Character vector.
#' @noRd
place_names <- function(fit) {
  if (drifts(fit)) cell_names(fit) else fit$data$nodes
}

#' Does each pair of nodes count twice in the likelihood?
#' @inheritParams core_problem
#' @return Flag.
#' @noRd
treats_as_directed <- function(fit) {
  fit$data$directed || fit$model == "mlpcm"
}
