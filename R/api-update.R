#' Fit again with some arguments changed
#'
#' A fit holds its own network and arguments, so this works on one read from a file too. The seed
#' is kept, so with no change the result is the same fit. `init` and the time limit are not kept.
#'
#' A changed fit of [auto_mlpcm()] keeps the model and the `K` that were chosen. Its clusters come
#' from the tree again, unless you give a `prior`, a `criterion`, an `init` or another method.
#'
#' @param object,x A fit from [mlpcm()] or [lpcm()].
#' @param formula. A change to the covariates, in which `.` stands for the present ones: `~ . +
#'   same(city)` adds one, and `~ . - same(city)` drops it. Those that `.` stands for keep the
#'   values that they were fitted with.
#' @param ... Named arguments of [mlpcm()] to change. Each replaces the old one whole, so a new
#'   `control` or `prior` keeps none of the old settings. `formula()` takes none.
#' @param model String: `"mlpcm"` or `"lpcm"`, to change the model. `NULL` keeps it.
#' @return `update()` gives a fit. `formula()` gives the one-sided formula of a fit's covariates,
#'   which is `~1` if it has none. Node effects and distance are not part of it.
#' @examples
#' network <- count_network(bay_bikes, nodes = bay_stations, weight = "trips")
#' fit <- lpcm(network, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' update(fit, K = 4, d = 3)
#' by_city <- update(fit, ~ . + same(city))
#' formula(by_city)
#' coef(by_city)
#' @export
update.mlpcm_fit <- function(object, formula. = NULL, ..., # nolint: object_name_linter.
                             model = NULL) {
  fit <- as_fit(object)
  changes <- list(...)
  if (!is.null(formula.)) {
    if (!inherits(formula., "formula")) abort_unknown_argument("", character(), environment())
    if ("covariates" %in% names(changes)) {
      abort_as("argument", c(
        "The covariates are given twice: as a formula, and as {.arg covariates}.",
        i = "Keep one of them."
      ), environment())
    }
    changes$covariates <- formula.
  }
  if (inherits(changes[["covariates"]], "formula")) {
    changes$covariates <- updated_formula(fit, changes$covariates)
  }
  fit$control$time_limit <- Inf
  if (length(changes) == 0 && is.null(model) && fit$is_division && !is.null(fit[["choice"]])) {
    return(repeat_search(fit, environment()))
  }
  refit_with(fit, changes, model, environment())
}

#' Fit a model again with some arguments changed
#' @inheritParams at_level
#' @param changes Named list of arguments of `mlpcm()`.
#' @param model String, or `NULL` to keep it.
#' @return List of class `mlpcm_fit`.
#' @noRd
refit_with <- function(fit, changes, model, call) {
  is_best <- is.null(fit$choice) && fit$K == best_candidate(fit$grid, fit$criterion)$K
  arguments <- list(
    x = NULL, K = if (is_best) fit$requested_k else fit$K, d = fit$d, prior = fit$prior,
    criterion = fit$criterion, effects = fit$terms$effects, covariates = stored_covariates(fit),
    family = fit$family, background = fit$background, init = NULL, seed = fit$seed,
    control = fit$control, layers = NULL, reciprocity = fit$reciprocity
  )
  unknown <- setdiff(rlang::names2(changes), names(arguments))
  if (length(unknown) > 0) abort_unknown_argument(unknown[1], names(arguments), call)
  # A program that changes the family of a fit need not know that the search chose reciprocity.
  if (isTRUE(changes[["family"]] %in% names(FAMILIES)) && !takes_reciprocity(changes$family)) {
    arguments$reciprocity <- FALSE
  }
  if (inherits(changes[["control"]], "mlpcm_control") && !is_marginal(changes)) {
    arguments$prior$dispersion <- "fixed"
  }
  arguments[names(changes)] <- changes
  arguments$x <- arguments[["x"]] %||% data_graph(fit$data)
  keeps_layers <- is_layered(fit) && !"layers" %in% names(changes) &&
    (is.null(changes[["x"]]) || !is.null(suppressMessages(network_data(arguments$x))$layers))
  if (keeps_layers) arguments$layers <- fit$layers
  arguments$model <- check_choice(model %||% fit$model, c("mlpcm", "lpcm"), "model", call)
  arguments$by_tree <- fit$is_division && identical(arguments$prior, fit$prior)
  result <- do.call(fit_model, c(arguments, call = call), quote = TRUE)
  if (!is.null(result[["choice"]])) {
    result$choice$network <- if (is.null(changes[["x"]])) fit$choice$network %||% "x" else "x"
    for (name in setdiff(c("covariates", "prior"), names(changes))) {
      result$choice[[name]] <- fit$choice[[name]]
    }
  }
  result
}

#' Run the search of auto_mlpcm() again
#' @inheritParams at_level
#' @return List of class `mlpcm_fit`.
#' @noRd
repeat_search <- function(fit, call) {
  open <- fit$choice$open
  start <- richest_settings(fit$data, settings_of(fit), open)
  again <- fit_request(with_settings(fit, start), NULL, call, open)
  written <- intersect(c("network", "covariates", "prior"), names(fit$choice))
  again$choice[written] <- fit$choice[written]
  warn_unconverged(again)
  if (fit$K == fit$choice$K) again else select_model(again, fit$K)
}

#' @rdname update.mlpcm_fit
#' @importFrom stats formula
#' @export
formula.mlpcm_fit <- function(x, ...) {
  warn_unused_dots(...)
  summands <- unique(lapply(as_fit(x)$terms$covariates, term_expression))
  sum_formula(summands, parent.frame())
}

#' Add terms up in a one-sided formula
#' @param summands List of expressions.
#' @param env Environment of the formula.
#' @return Formula.
#' @noRd
sum_formula <- function(summands, env) {
  rlang::new_formula(NULL, Reduce(function(sum, term) call("+", sum, term), summands) %||% 1, env)
}

#' Put a fit's covariates in place of the dot of a formula
#' @param fit List of class `mlpcm_fit`.
#' @param change A formula.
#' @return A formula, as `formula_terms()` takes it.
#' @noRd
updated_formula <- function(fit, change) {
  if (identical(rlang::f_lhs(change), quote(.))) rlang::f_lhs(change) <- NULL
  if (length(change) != 2 || !"." %in% all.vars(change)) {
    return(change)
  }
  stored <- stored_covariates(fit)
  old <- unique(lapply(stored, term_expression))
  labels <- function(summands) vapply(summands, deparse1, "")
  written <- character()
  # Not update.formula(), which would expand a product and keep an offset that is taken away.
  expand <- function(expression) {
    if (identical(expression, quote(.))) {
      old
    } else if (rlang::is_call(expression, c("+", "("))) {
      do.call(c, lapply(as.list(expression)[-1], expand))
    } else if (rlang::is_call(expression, "-", n = 2)) {
      summands <- expand(expression[[2]])
      dropped <- labels(expand(expression[[3]]))
      if (!all(dropped %in% labels(summands))) {
        warn_as("covariate", "The fit has no {.code {setdiff(dropped, labels(summands))}} to drop.")
      }
      summands[!labels(summands) %in% dropped]
    } else {
      written <<- c(written, deparse1(expression))
      list(expression)
    }
  }
  formula <- sum_formula(unique(expand(change[[2]])), environment(change))
  structure(
    formula,
    kept = Filter(function(term) !term_label(term) %in% written, unclass(stored))
  )
}
