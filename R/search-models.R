# The walk of auto_mlpcm() over models. docs/algorithm.md gives the reasons.
#
# settings  a list `model, family, effects, background, d, reciprocity`
# step      a model that has been tried: its `settings`, its `layout` with one cluster, its `score`,
#           whether it `converged`, and any learnt `groups` of dispersions

MAX_AUTOMATIC_D <- 8L

# Each change takes a step, and gives the settings to try in place of its own.
SIMPLER <- list(
  reciprocity = function(step) list(reciprocity = FALSE),
  family = function(step) list(family = sub("negbin", "poisson", step$settings$family)),
  background = function(step) list(background = FALSE),
  sender = function(step) list(effects = setdiff(step$settings$effects, "sender")),
  receiver = function(step) list(effects = setdiff(step$settings$effects, "receiver"))
)

#' Choose the settings that the user has left open
#' @param search List from `new_search()`, at the richest settings without overt positions.
#' @param map Their best solution with one cluster.
#' @param open Character vector. The names of the settings to choose.
#' @return List of all `steps`, and the `best` one.
#' @noRd
walk_models <- function(search, map, open) {
  tie <- search$effort$tie
  consider <- function(walk, change, lead = -tie) take_step(walk, change, lead, search, open)
  first <- as_step(search, map)
  walk <- consider(list(best = first, steps = list(first)), fewer_dimensions)
  rivals <- setdiff(suited_families(search$request$data), first$settings$family)
  for (family in rivals) {
    walk <- consider(walk, other_family(family), if (FAMILIES[[family]]$has_weights) tie else -tie)
  }
  counts <- Find(function(step) !family_of(step$settings)$has_weights, walk$steps)
  deficit <- walk$best$score - (counts$score %||% -Inf)
  # A sketch has a crude model of the weights, and misses axes that only they show.
  while (walk$best$settings$d >= first$settings$d && family_of(walk$best$settings)$has_weights) {
    before <- walk$best$settings$d
    walk <- consider(walk, function(step) list(d = min(before + 2L, most_dimensions(search))), tie)
    if (walk$best$settings$d == before) break
  }
  walk <- plain <- Reduce(consider, SIMPLER, walk)
  if (!has_no_map(search$request, walk$best$layout$parameters)) {
    walk <- consider(walk, function(step) list(model = "mlpcm"), tie)
  }
  if (identical(walk$best, plain$best)) {
    return(walk)
  }
  # Overt positions tell more of counts than of ties, and can do the work of three other parts.
  if (family_of(plain$best$settings)$has_weights && deficit < walk$best$score - plain$best$score) {
    walk <- consider(walk, other_family(counts$settings$family))
  }
  Reduce(consider, SIMPLER[c("family", "background", "receiver")], walk)
}

#' Try one change to the best model so far
#' @param walk List from `walk_models()`.
#' @param change Function from a step to some settings.
#' @inheritParams try_settings
#' @inheritParams walk_models
#' @return `walk`. The change is not tried if it is not open, or has been tried.
#' @noRd
take_step <- function(walk, change, lead, search, open) {
  best <- walk$best
  setting <- change(best)
  # A node of an undirected network has one effect, for both roles.
  is_paired <- "effects" %in% names(setting) && !treats_as_directed(search$request)
  if (is_paired) setting$effects <- character()
  settings <- replace(best$settings, names(setting), setting)
  is_new <- !any(vapply(walk$steps, function(step) identical(step$settings, settings), NA))
  is_open <- all(names(settings)[!mapply(identical, settings, best$settings)] %in% open)
  step <- if (is_new && is_open) try_settings(search, settings, best, lead)
  if (!is.null(step)) walk$steps <- c(walk$steps, list(step))
  if (isTRUE(step$score > best$score + lead)) walk$best <- step
  walk
}

#' Make the change to another family
#' @param family String.
#' @return Function from a step to settings, which keep reciprocity if the family has it.
#' @noRd
other_family <- function(family) {
  force(family)
  function(step) {
    list(family = family, reciprocity = step$settings$reciprocity && takes_reciprocity(family))
  }
}

#' Give the most dimensions that the search may choose
#' @inheritParams walk_models
#' @return Integer.
#' @noRd
most_dimensions <- function(search) {
  min(MAX_AUTOMATIC_D, length(search$request$data$nodes) - 1L)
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
  if (step$settings$d == 0) {
    return(step$settings["d"])
  }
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
  c(request[c("model", "family")], effects, request[c("background", "d", "reciprocity")])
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

#' Give a model the settings of a step, and the prior that it has learnt
#' @inheritParams settings_of
#' @inheritParams fewer_dimensions
#' @return `request`.
#' @noRd
with_step <- function(request, step) {
  request$groups <- step[["groups"]]
  with_settings(request, step$settings)
}

#' Score a layout under the search's present settings
#' @inheritParams walk_models
#' @param layout A solution with one cluster.
#' @param rival A step, or `NULL`. A layout that is far behind it is spared the costly passes.
#' @return A step.
#' @noRd
as_step <- function(search, layout, rival = NULL) {
  least <- (rival$score %||% -Inf) - 3 * search$effort$tie
  if (learns_dispersions(search$request) && is.null(search$request[["groups"]])) {
    # A rival with overt positions has already gained from its dispersed nodes.
    learnt <- learn_dispersions(search, layout, if (is.null(rival[["groups"]])) least else -Inf)
    layout <- learnt$layout
    search$request$groups <- learnt$groups
  }
  list(
    settings = settings_of(search$request), layout = layout, converged = layout$converged,
    groups = search$request[["groups"]],
    score = if (search$clock$stopped || layout$elbo < least) {
      layout$elbo
    } else {
      fine_elbo(search, layout_prior(search), layout$parameters, search$effort$rounding)
    }
  )
}

#' Fit other settings, starting from a step
#' @inheritParams walk_models
#' @inheritParams with_settings
#' @param from A step. It has every effect and background that `settings` have.
#' @param lead Number. A run that is far from leading `from` by this much, and slowing, is given up.
#' @return A step, or `NULL` if the search is stopped.
#' @noRd
try_settings <- function(search, settings, from, lead) {
  before <- with_settings(search$request, from$settings)
  # Another family sees other dispersions.
  groups <- if (settings$family == before$family) from[["groups"]]
  step <- list(settings = settings, groups = groups)
  search <- search_for(search, with_step(search$request, step))
  rule <- c(search$effort$rough, target = from$layout$elbo + lead)
  start <- transfer_parameters(from$layout$parameters, before, search$request)
  if (before$family != settings$family && family_of(before)$has_weights) {
    # Another kind of family has rates and weights on another scale, so only the map is kept.
    search$effort[c("rough", "uses_paths")] <- list(rule, FALSE)
    layout <- if (!should_stop(search$clock, paste("Trying", settings$family))) {
      best_map(search, NULL, list(U = start$U[last_places(before), , drop = FALSE]))
    }
    return(if (!search$clock$stopped) as_step(search, layout, from))
  }
  if (settings$d > 0) {
    axes <- eigen(stats::cov(start$U), symmetric = TRUE)$vectors
    # New axes begin as noise, which dies away unless the ties have a use for it.
    noise <- with_seed(before$seed, stats::rnorm(length(before$data$nodes) * settings$d, sd = 0.2))
    noise <- matrix(noise, ncol = settings$d)[place_owners(before), , drop = FALSE]
    start$U <- cbind(start$U %*% axes, noise)[, seq_len(settings$d), drop = FALSE]
  }
  task <- adoption(layout_prior(search), rule)
  task[c("K", "parameters")] <- list(1, start[names(start) != "Pi"])
  status <- paste("Trying", toString(unlist(settings[c("model", "family", "effects")])))
  layouts <- run_stage(search, core_ascend, list(task), status)
  if (length(layouts) > 0 && !search$clock$stopped) as_step(search, layouts[[1]], from)
}

#' Tabulate the models that were tried
#' @param found List from `walk_models()`.
#' @return Data frame, as from `model_choice()`.
#' @noRd
step_table <- function(found) {
  do.call(rbind, lapply(found$steps, function(step) {
    settings <- step$settings
    settings$effects <- c("none", settings$effects[1], "both")[length(settings$effects) + 1]
    data.frame(
      settings[names(settings) != "reciprocity"], step[c("score", "converged")],
      selected = identical(step, found$best), settings["reciprocity"]
    )
  }))
}

#' Give the settings that the walk starts from
#' @param data List from `build_network()`.
#' @param given Settings.
#' @param open Character vector. The names of those to choose.
#' @return Settings. An open `d` is the least that the sketches may choose.
#' @noRd
richest_settings <- function(data, given, open) {
  family <- if ("family" %in% open) suited_families(data)[1] else given$family
  richest <- list(
    model = "lpcm", family = family, effects = ROLES, background = TRUE,
    d = max(min(2L, length(data$nodes) - 1L), 1L), reciprocity = takes_reciprocity(family)
  )
  replace(given, open, richest[open])
}
