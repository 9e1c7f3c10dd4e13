#' Choose a model for a network, and fit it
#'
#' Finds the map and the groups of a network without being told how. It chooses whichever of the
#' family, the node effects, the background, reciprocity, overt positions, `d` and `K` the call
#' leaves open. [mlpcm_glossary] says what those are, and [mlpcm()] fits a model that you spell out.
#'
#' @section How the model is chosen:
#' Each start draws a rough map, and learns how many dimensions it needs: from 2 to 8, or to 3 on a
#' network of over 2,500 nodes. A flexible model is fitted from there: sender and receiver effects,
#' a background, reciprocity if the network is directed, and a family in two parts, or binary ties
#' if every weight is 1. The search then tries leaving out the weakest dimension, other families,
#' more dimensions for the weights, leaving out each part, and adding overt positions. Each
#' model starts from the best so far, and is scored by its [elbo()] with one cluster. A difference
#' of under 3, or under a hundredth of the number of nodes, is a tie, and goes to the simpler model.
#' An undirected network gets no overt positions unless you ask.
#'
#' @section How the family is chosen:
#' Negative numbers and ordered factors are ratings, and fractions are amounts. For whole numbers
#' the amount family is compared with the negative binomial and the Poisson. Where ties have at most
#' ten different weights, and none occurs only once, the ordinal family is tried too.
#'
#' @section How the clusters are found:
#' They are the best division of the tree that [cluster_levels()] describes, which is found from
#' the map and the ties together. The fit is finished with each node's probabilities held at those
#' of that division. Groups are often nested, so other levels can be right too.
#'
#' Any part of a single cloud has more ties within it than without. So the fit has one cluster
#' unless normal clusters of one shape explain the map clearly better than one cloud does. The
#' printout then says so, and [as_communities()] still gives the best division.
#'
#' @inheritParams mlpcm
#' @param K,d,family,background As in [mlpcm()], or `NULL` to have it chosen.
#' @param model String: `"mlpcm"` for overt positions, `"lpcm"` for none, or `NULL` to have it
#'   chosen.
#' @param effects Character vector: any of `"sender"` and `"receiver"`. `NULL` is none, as in
#'   [mlpcm()], and `NA` has them chosen.
#' @param prior The result of [mlpcm_prior()]. By default the prior on the dispersions is learnt.
#' @param reciprocity Flag, or `NA` to have it chosen.
#' @param control The result of [mlpcm_control()], with the marginal method.
#' @return `auto_mlpcm()` gives a fit, as [mlpcm()] does. In more than two dimensions, its first two
#'   axes span the plane that best separates its clusters. Its printout has the call that repeats
#'   it.
#'
#'   `model_choice()` gives a data frame with a row for each model that was tried, in order: `model,
#'   family, effects, background, d`, its `score`, whether it `converged`, whether it was
#'   `selected`, and `reciprocity`.
#'   A model that falls far behind is given up before it has converged.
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
                       control = mlpcm_control(), layers = c("shared", "drift"),
                       reciprocity = NA, prior = mlpcm_prior(dispersion = "learn")) {
  check_no_dots(...)
  rlang::check_required(x)
  call <- environment()
  written <- list(
    network = substitute(x), covariates = substitute(covariates), prior = substitute(prior)
  )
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
    effects = identical(effects, NA), model = is.null(model) && data$directed,
    reciprocity = identical(reciprocity, NA) && can_return_ties(data)
  )
  if (isTRUE(d == 0)) is_open[c("model", "background")] <- FALSE
  given <- list(
    model = check_choice(model %||% "lpcm", c("mlpcm", "lpcm"), "model"),
    family = if (!is.null(family)) check_choice(family, names(FAMILIES)), effects = effects,
    background = background %||% FALSE, d = d,
    reciprocity = if (identical(reciprocity, NA)) FALSE else reciprocity
  )
  open <- names(which(is_open))
  start <- richest_settings(data, given, open)
  request <- new_request(
    start$model, data_graph(data), K, start$d, prior, "evidence", start$effects, covariates,
    start$family, start$background, layers, seed, control, call, start$reciprocity
  )
  describe_reading(request)
  fit <- fit_request(request, NULL, call, open)
  # A value that was spliced into the call, as by do.call(), has no text worth repeating.
  fit$choice[names(written)] <- Map(function(code, stand_in) {
    text <- if (is.language(code)) deparse(code, 500, backtick = TRUE, nlines = 2)
    if (length(text) == 1 && nchar(text) <= 100) text else stand_in
  }, written, c("x", "covariates", "prior"))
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
