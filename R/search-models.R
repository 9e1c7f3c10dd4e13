# The stepwise search of auto_mlpcm(). docs/algorithm.md gives the reasons.
#
# settings  a list `model, family, effects, background, d`
# step      a model that has been tried: its `settings`, its `layout` with one cluster, its `score`,
#           and whether it `converged`

MAX_AUTOMATIC_D <- 6
# Only so small a layered network, by `pass_size()`, gets fresh starts in each dimension.
FRESH_LAYERS_BELOW <- 200
# A part that overt positions shrink to this share of its strength may no longer be needed.
DISPLACED <- 0.75

#' Choose the settings that the user has left open
#' @param search List from `new_search()`, at the first settings to try.
#' @param open Character vector. The names of the settings to choose.
#' @return List of all `steps`, the `best` one, and the last `starts`.
#' @noRd
search_models <- function(search, open) {
  map <- search_layout(search, NULL)
  first <- as_step(search, map$layouts[[1]])
  walk <- list(best = first, steps = list(first), starts = map$starts)
  # A difference of a few nats is a tie, and a large network is fitted less finely.
  tie <- max(3, 0.01 * length(search$request$data$nodes))
  consider <- function(walk, change, lead) {
    best <- walk$best
    settings <- replace(best$settings, names(change), change)
    is_idle <- !names(change) %in% open || identical(settings, best$settings)
    step <- if (!is_idle) try_settings(search, settings, best, best$score + lead)
    if (!is.null(step)) walk$steps <- c(walk$steps, list(step))
    if (!is.null(step) && improves_on(step, best, lead)) walk$best <- step
    walk
  }
  simplify <- function(walk, part) consider(walk, without_part(walk$best$settings, part), -tie)

  while ((d <- walk$best$settings$d) < most_dimensions(search$request)) {
    walk <- consider(walk, list(d = d + 1L), tie)
    if (walk$best$settings$d == d) break
  }
  directed <- treats_as_directed(search$request)
  walk <- Reduce(simplify, c("size", "background", if (directed) ROLES else list(ROLES)), walk)
  # The layout so far began under other settings, and these may have a better one of their own.
  if (!identical(walk$best, first) && !should_stop(search$clock)) {
    own <- search_for(search, with_settings(search$request, walk$best$settings))
    fresh <- search_layout(own, NULL)
    walk["starts"] <- list(fresh$starts)
    if (fresh$layouts[[1]]$elbo > walk$best$layout$elbo) {
      at <- Position(function(step) identical(step, walk$best), walk$steps)
      walk$best <- walk$steps[[at]] <- as_step(own, fresh$layouts[[1]])
    }
  }
  covert <- walk$best
  walk <- consider(walk, list(model = "mlpcm"), tie)
  if (!identical(walk$best, covert)) {
    walk <- Reduce(simplify, displaced_parts(covert, walk$best, search$request), walk)
  }
  # With one cluster the bound would often put even a dozen groups on a line, so only a map that
  # has become a line is taken for one.
  is_line <- walk$best$settings$d == 2 && has_idle_axis(walk$best)
  if (is_line) consider(walk, list(d = 1L), -tie) else walk
}

#' Say how settings change when a part of the model is left out
#' @inheritParams with_settings
#' @param part Character vector: `"size"`, `"background"`, or the roles of some effects.
#' @return Named list of one setting.
#' @noRd
without_part <- function(settings, part) {
  switch(part[1],
    size = list(family = sub("negbin", "poisson", settings$family)),
    background = list(background = FALSE),
    list(effects = setdiff(settings$effects, part))
  )
}

#' Find the parts of a model whose work the overt positions have begun to take over
#' @param covert,overt Steps that differ in their overt positions alone.
#' @inheritParams most_dimensions
#' @return Character vector of parts, as `without_part()` takes them.
#' @noRd
displaced_parts <- function(covert, overt, request) {
  request <- with_settings(request, overt$settings)
  is_received <- FACTOR_KINDS[model_factors(request)$kind] == "receiver"
  log_strengths <- function(step) {
    means <- step$layout$parameters$factor_mean
    law <- stats::setNames(step$layout$parameters$law_logs, law_names(request))
    c(-law["size"], law["background"] + means[1], receiver = log(stats::var(means[is_received])))
  }
  names(which(log_strengths(overt) - log_strengths(covert) < log(DISPLACED)))
}

#' Is a step better than another?
#' @param step,best Steps.
#' @param lead Number. By how much `step` must score higher.
#' @return Flag. A further dimension that is not used counts for nothing.
#' @noRd
improves_on <- function(step, best, lead) {
  is_in_vain <- step$settings$d > best$settings$d && has_idle_axis(step)
  step$score > best$score + lead && !is_in_vain
}

#' Give the highest dimension worth trying
#' @param request List from `new_request()`.
#' @return Integer. On a large network, a pass with more than three costs too much.
#' @noRd
most_dimensions <- function(request) {
  min(if (request$approximate) 3L else MAX_AUTOMATIC_D, length(request$data$nodes) - 1L)
}

#' Does a step have a dimension in which all nodes lie in one place?
#'
#' The mere blur of such an axis can raise the bound, by hiding the map behind the background.
#' @param step A step.
#' @return Flag.
#' @noRd
has_idle_axis <- function(step) {
  spreads <- eigen(stats::cov(step$layout$parameters$U), TRUE, only.values = TRUE)$values
  min(spreads) < COLLAPSED_SD^2
}

#' Read the settings of a model
#' @param request List from `new_request()`, or a fit.
#' @return Settings.
#' @noRd
settings_of <- function(request) {
  effects <- list(effects = as.character(request$terms$effects))
  c(request[c("model", "family")], effects, request[c("background", "d")])
}

#' Change the settings of a model that is yet to be fitted
#' @inheritParams most_dimensions
#' @param settings Settings.
#' @return `request`.
#' @noRd
with_settings <- function(request, settings) {
  request$terms$effects <- settings$effects
  settings$effects <- NULL
  replace(request, names(settings), settings)
}

#' Score a layout under the search's present settings
#' @inheritParams search_models
#' @param layout A solution with one cluster.
#' @return A step.
#' @noRd
as_step <- function(search, layout) {
  list(
    settings = settings_of(search$request), layout = layout, converged = layout$converged,
    score = fine_elbo(search, layout_prior(search), layout$parameters)
  )
}

#' Fit other settings, starting from a step
#' @inheritParams search_models
#' @inheritParams with_settings
#' @param from A step.
#' @param target Number. A run that is far from this score, and slowing, is given up.
#' @return A step, or `NULL` if the search is stopped.
#' @noRd
try_settings <- function(search, settings, from, target) {
  before <- with_settings(search$request, from$settings)
  search <- search_for(search, with_settings(search$request, settings))
  prior <- layout_prior(search)
  status <- paste("Trying", settings_text(settings))
  # The search's own pass may score differently from `target`.
  rule <- c(search$effort$adopt, target = target - from$score + from$layout$elbo)
  has_new_d <- settings$d != before$d
  task <- replace(adoption(prior, if (has_new_d) search$effort$trial else rule), "K", 1)
  task$parameters <- carry_over(from$layout$parameters, before, search$request)
  layouts <- run_stage(search, core_ascend, list(task), status)
  if (has_new_d && length(layouts) > 0) {
    best <- best_first(c(layouts, fresh_layouts(search, layouts[[1]]$elbo, status)))[[1]]
    task <- c(adoption(prior, rule), best["parameters"])
    layouts <- list(best)
    if (!best$converged) layouts <- run_stage(search, core_ascend, list(task), status)
  }
  if (length(layouts) > 0 && !search$clock$stopped) as_step(search, layouts[[1]])
}

#' Try starts that owe nothing to the layout so far
#' @inheritParams run_stage
#' @param target Number. The ELBO to beat.
#' @return List of solutions.
#' @noRd
fresh_layouts <- function(search, target, status) {
  if (!is_layered(search$request)) {
    tasks <- community_tasks(search, layout_prior(search), c(search$effort$trial, target = target))
    return(run_stage(search, core_start, tasks, status))
  }
  if (pass_size(search$request) >= FRESH_LAYERS_BELOW || should_stop(search$clock)) {
    return(list())
  }
  search_layout(search, NULL)$layouts
}

#' Turn the parameters of one model into a start for another
#' @param parameters List, as the core gives it.
#' @param from,to Lists from `new_request()`. `to` has no effect, size or background that `from`
#'   lacks.
#' @return List of parameters without a mixture.
#' @noRd
carry_over <- function(parameters, from, to) {
  parameters <- transfer_parameters(parameters, from, to)
  positions <- parameters$U %*% eigen(stats::cov(parameters$U), symmetric = TRUE)$vectors
  # Without some width, a new axis would be at a stationary point.
  lift <- with_seed(to$seed, stats::rnorm(length(to$data$nodes), sd = 0.3))
  lift <- lift[place_owners(to)]
  c(
    parameters[c("sigma2", "a", "b", "factor_mean", "factor_var", "law_logs", "link_logs")],
    list(U = cbind(positions, lift, deparse.level = 0)[, seq_len(to$d), drop = FALSE])
  )
}

#' Describe settings in a few words
#' @inheritParams with_settings
#' @return String.
#' @noRd
settings_text <- function(settings) {
  toString(c(
    settings$model, settings$family, sprintf("%s effects", settings$effects),
    if (settings$background) "background", paste("d =", settings$d)
  ))
}

#' Choose the open settings of a model, and then its clusters
#' @inheritParams search_network
#' @inheritParams search_models
#' @return List, as from `search_network()`, with the `choice`: its `settings`, the `table` of
#'   `model_choice()`, the `open` settings, and the `K` that was chosen.
#' @noRd
search_automatically <- function(request, open, call) {
  search_in_order(request, function(search) {
    search <- search_for(search, search$request, automatic_effort(search$request))
    found <- search_models(search, open)
    search <- search_for(search, with_settings(search$request, found$best$settings))
    layout <- found$best$layout$parameters
    laid_out <- !search$clock$stopped
    sides <- search_sides(search, layout)
    search <- on_side(search, sides$clustered)
    grid <- sides$grid
    scale <- sides$scale
    groups <- list(grid = grid, K = best_candidate(grid, "evidence")$K)
    if (is.null(request$requested_k)) groups <- join_clusters(grid, search, scale)
    list(
      grid = rescore_grid(groups$grid, search), scale = scale, laid_out = laid_out,
      clustered = sides$clustered, starts = found$starts,
      choice = list(
        settings = found$best$settings, table = step_table(found), open = open, K = groups$K
      )
    )
  }, call)
}

#' Tabulate the models that were tried
#' @param found List from `search_models()`.
#' @return Data frame, as from `model_choice()`.
#' @noRd
step_table <- function(found) {
  do.call(rbind, lapply(found$steps, function(step) {
    settings <- step$settings
    settings$effects <- c("none", settings$effects[1], "both")[length(settings$effects) + 1]
    data.frame(settings, step[c("score", "converged")], selected = identical(step, found$best))
  }))
}
