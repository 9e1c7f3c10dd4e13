#' Choose a model for a network, and fit it
#'
#' Finds the map and the groups of a network without being told how. It chooses whichever of the
#' family, the node effects, the background, the overt positions, `d` and `K` the call leaves open.
#' [mlpcm_glossary] says what those are, and [mlpcm()] fits a model that you spell out.
#'
#' @section How the model is chosen:
#' The search starts from a flexible model without overt positions: sender and receiver effects, a
#' background, two dimensions, and negative binomial counts, or binary ties if no count exceeds
#' one. It adds dimensions while they help, up to 6, or 3 on a network of over 2,500 nodes. It then
#' tries leaving each part out, and adding overt positions. Each model starts from the best so far,
#' and is scored by its [elbo()] with one cluster. A difference of under 3, or under a hundredth of
#' the number of nodes, goes to the simpler model. An undirected network gets no overt positions
#' unless you ask.
#'
#' @section How K is chosen:
#' The evidence picks a number of round clusters. A real group that is not round may take several,
#' so clusters are joined if there is no deep gap between them on the map and ties between them are
#' nearly as frequent as within. Groups are often nested, so other values of `K` can be right too:
#' the printout names the runners-up, and [select_model()] gives them.
#'
#' @inheritParams mlpcm
#' @param K,d,family,background As in [mlpcm()], or `NULL` to have it chosen.
#' @param model String: `"mlpcm"` for overt positions, `"lpcm"` for none, or `NULL` to have it
#'   chosen.
#' @param effects Character vector: any of `"sender"` and `"receiver"`. `NULL` is none, as in
#'   [mlpcm()], and `NA` has them chosen.
#' @param control The result of [mlpcm_control()], with the marginal method.
#' @return `auto_mlpcm()` gives a fit, as [mlpcm()] does. In more than two dimensions, its first two
#'   axes span the plane that best separates its clusters. Its printout has the call that fits the
#'   chosen model; that call searches anew, so its map and clusters can differ a little.
#'
#'   `model_choice()` gives a data frame with a row for each model that was tried, in order: `model,
#'   family, effects, background, d`, its `score`, whether it `converged`, and whether it was
#'   `selected`. A model that falls far behind is given up before it has converged.
#' @examples
#' truth <- simulate_lpcm(40, rbind(c(-1.5, 0), c(1.5, 0)), tau = 4, beta = 1, seed = 1)
#' fit <- auto_mlpcm(truth$network, seed = 1)
#' fit
#' model_choice(fit)
#' \donttest{
#' plot(auto_mlpcm(bay_bikes, seed = 1))
#' }
#' @export
auto_mlpcm <- function(x, ..., K = NULL, d = NULL, model = NULL, family = NULL, effects = NA,
                       background = NULL, covariates = NULL, seed = NULL,
                       control = mlpcm_control(), layers = c("shared", "drift")) {
  check_no_dots(...)
  rlang::check_required(x)
  call <- environment()
  written <- substitute(x)
  if (check_control(control, call)$method != "marginal") {
    abort_as("argument", c(
      "{.code method = \"{control$method}\"} maximises the paper's ELBO, which cannot
       compare models.",
      i = "Leave {.arg method} out, or fit one model with {.fn mlpcm}."
    ), call)
  }
  data <- model_data(x, layers, call)
  is_open <- c(
    vapply(list(d = d, family = family, background = background), is.null, NA),
    effects = identical(effects, NA), model = is.null(model) && data$directed
  )
  has_counts <- any(data$edges$weight > 1, na.rm = TRUE)
  request <- new_request(
    check_choice(model %||% "lpcm", c("mlpcm", "lpcm"), "model"), data_graph(data), K,
    d %||% max(min(2, length(data$nodes) - 1), 1), mlpcm_prior(), "evidence",
    if (is_open[["effects"]]) ROLES else effects, covariates,
    family %||% if (has_counts) "negbin" else "binary", background %||% TRUE, layers, seed,
    control, call
  )
  describe_reading(request)
  result <- search_automatically(request, names(which(is_open)), call)
  result$choice$network <- if (is.name(written)) deparse(written, backtick = TRUE) else "x"
  fit <- new_fit(with_settings(request, result$choice$settings), result)
  warn_unconverged(fit)
  warn_collapsed(fit)
  fit
}

#' @rdname auto_mlpcm
#' @param fit A fit from `auto_mlpcm()`.
#' @export
model_choice <- function(fit) {
  fit <- as_fit(fit)
  if (is.null(fit$choice)) {
    abort_as("argument", c(
      "{.arg fit} is not from {.fn auto_mlpcm}, so no models were compared.",
      i = "{.fn model_grid} compares its numbers of clusters."
    ), environment())
  }
  fit$choice$table
}
