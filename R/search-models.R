# The walk of auto_mlpcm() over models. docs/algorithm.md gives the reasons.
#
# settings  a list `model, family, effects, background, d`
# step      a model that has been tried: its `settings`, its `layout` with one cluster, its `score`,
#           and whether it `converged`

MAX_AUTOMATIC_D <- 8L

# Each change takes a step, and gives the setting to try in place of its own.
SIMPLER <- list(
  function(step) list(family = sub("negbin", "poisson", step$settings$family)),
  function(step) list(background = FALSE),
  function(step) list(effects = setdiff(step$settings$effects, "sender")),
  function(step) list(effects = setdiff(step$settings$effects, "receiver"))
)

#' Choose the settings that the user has left open
#' @param search List from `new_search()`, at the richest settings without overt positions.
#' @param map Their best solution with one cluster.
#' @param open Character vector. The names of the settings to choose.
#' @return List of all `steps`, and the `best` one.
#' @noRd
walk_models <- function(search, map, open) {
  tie <- search$effort$tie
  consider <- function(walk, change, lead = -tie) {
    best <- walk$best
    setting <- change(best)
    # A node of an undirected network has one effect, for both roles.
    is_paired <- names(setting) == "effects" && !treats_as_directed(search$request)
    if (is_paired) setting$effects <- character()
    settings <- replace(best$settings, names(setting), setting)
    is_new <- !any(vapply(walk$steps, function(step) identical(step$settings, settings), NA))
    step <- if (is_new && names(setting) %in% open) try_settings(search, settings, best, lead)
    if (!is.null(step)) walk$steps <- c(walk$steps, list(step))
    if (isTRUE(step$score > best$score + lead)) walk$best <- step
    walk
  }
  first <- as_step(search, map)
  walk <- Reduce(consider, c(fewer_dimensions, SIMPLER), list(best = first, steps = list(first)))
  if (has_no_map(search$request, walk$best$layout$parameters)) {
    return(walk)
  }
  walk <- consider(walk, function(step) list(model = "mlpcm"), tie)
  # Overt positions can do the work of each of the other parts.
  if (walk$best$settings$model != first$settings$model) Reduce(consider, SIMPLER, walk) else walk
}

#' Leave out the axes of a map that are not used, or else its weakest
#'
#' A sketch's model is not the exact one, and can spend an axis on the difference. With one cluster
#' the bound would often put even a dozen groups on a line, so only a map that has become a line is
#' taken for one.
#' @param step A step.
#' @return List with the setting `d`.
#' @noRd
fewer_dimensions <- function(step) {
  spreads <- eigen(stats::cov(step$layout$parameters$U), TRUE, only.values = TRUE)$values
  used <- max(sum(spreads >= COLLAPSED_SD^2), 1L)
  list(d = min(used, max(step$settings$d - 1L, 2L)))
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
#' @inheritParams settings_of
#' @param settings Settings.
#' @return `request`.
#' @noRd
with_settings <- function(request, settings) {
  request$terms$effects <- settings$effects
  settings$effects <- NULL
  replace(request, names(settings), settings)
}

#' Score a layout under the search's present settings
#' @inheritParams walk_models
#' @param layout A solution with one cluster.
#' @return A step.
#' @noRd
as_step <- function(search, layout) {
  list(
    settings = settings_of(search$request), layout = layout, converged = layout$converged,
    score = if (search$clock$stopped) {
      layout$elbo
    } else {
      fine_elbo(search, layout_prior(search), layout$parameters)
    }
  )
}

#' Fit other settings, starting from a step
#' @inheritParams walk_models
#' @inheritParams with_settings
#' @param from A step. It has every effect, size, background and dimension that `settings` have.
#' @param lead Number. A run that is far from leading `from` by this much, and slowing, is given up.
#' @return A step, or `NULL` if the search is stopped.
#' @noRd
try_settings <- function(search, settings, from, lead) {
  before <- with_settings(search$request, from$settings)
  search <- search_for(search, with_settings(search$request, settings))
  task <- adoption(layout_prior(search), c(search$effort$rough, target = from$layout$elbo + lead))
  start <- transfer_parameters(from$layout$parameters, before, search$request)
  axes <- eigen(stats::cov(start$U), symmetric = TRUE)$vectors[, seq_len(settings$d), drop = FALSE]
  start[c("U", "Pi")] <- list(start$U %*% axes, NULL)
  task[c("K", "parameters")] <- list(1, Filter(Negate(is.null), start))
  status <- paste("Trying", toString(unlist(settings[c("model", "family", "effects")])))
  layouts <- run_stage(search, core_ascend, list(task), status)
  if (length(layouts) > 0 && !search$clock$stopped) as_step(search, layouts[[1]])
}

#' Tabulate the models that were tried
#' @param found List from `walk_models()`.
#' @return Data frame, as from `model_choice()`.
#' @noRd
step_table <- function(found) {
  do.call(rbind, lapply(found$steps, function(step) {
    settings <- step$settings
    settings$effects <- c("none", settings$effects[1], "both")[length(settings$effects) + 1]
    data.frame(settings, step[c("score", "converged")], selected = identical(step, found$best))
  }))
}

#' Give the settings that the walk starts from
#' @param data List from `build_network()`.
#' @return Settings. Their `d` is the least that the sketches may choose.
#' @noRd
richest_settings <- function(data) {
  list(
    model = "lpcm", family = if (any(data$edges$weight > 1, na.rm = TRUE)) "negbin" else "binary",
    effects = ROLES, background = TRUE, d = max(min(2L, length(data$nodes) - 1L), 1L)
  )
}
