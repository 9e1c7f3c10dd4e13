# How the layers of a model are tied together. docs/layers.md has the model, and src/model/links.h
# the core's view of it.

# Normal priors on logs. A walk has the variance of a small step, the variance that a jump adds to
# that, and the rate of jumps. The first and the last are for one period.
SCALE_SDLOG <- 0.5
WALK_PARTS <- c("step", "jump", "rate")
WALK_MEANLOGS <- list(position = log(c(0.1^2, 1.5^2, 0.01)), effect = log(c(0.3^2, 1.5^2, 0.02)))
WALK_SDLOGS <- c(2, 0.7, 1.5)

#' Give the time of each layer, in periods
#' @inheritParams network_blocks
#' @param times Numeric vector. The layers' own times come first.
#' @return Numeric vector. A period is the median gap between two layers.
#' @noRd
layer_periods <- function(fit, times = layer_times(fit)) {
  (times - times[1]) / stats::median(diff(times[seq_along(layer_members(fit))]))
}

#' List the steps from each cell of a node to its next
#' @inheritParams network_blocks
#' @return List `from, to` of cells, and the `gap` between them. It is empty unless positions drift.
#' @noRd
drift_steps <- function(fit) {
  if (!drifts(fit)) {
    return(list(from = integer(), to = integer(), gap = numeric()))
  }
  cells <- model_cells(fit)
  by_node <- order(cells$node, method = "radix")
  later <- which(duplicated(cells$node[by_node]))
  later <- later[order(by_node[later], method = "radix")]
  times <- layer_periods(fit)[cells$layer]
  steps <- list(from = by_node[later - 1], to = by_node[later])
  c(steps, list(gap = times[steps$to] - times[steps$from]))
}

#' List the steps that positions take
#' @inheritParams network_blocks
#' @return List from `drift_steps()`, which is empty without a map.
#' @noRd
position_steps <- function(fit) {
  lapply(drift_steps(fit), function(values) if (fit$d > 0) values else values[0])
}

#' Describe the prior on each kind of node effect
#' @inheritParams effect_kinds
#' @return List named by `effect_kinds()` of lists: the factors that are `roots`, and the `from, to,
#'   gap` of the steps that lead to the others. The roots of a second part have those of the first
#'   as their `partners`.
#' @noRd
effect_pools <- function(fit) {
  cells <- model_cells(fit)
  steps <- drift_steps(fit)
  common <- if (shares_map(fit)) effect_factors(fit, list(node = cells$node, layer = 0))
  own <- effect_factors(fit)
  pools <- lapply(rlang::set_names(names(own)), function(kind) {
    factors <- own[[kind]]
    links <- if (shares_map(fit)) {
      list(from = common[[kind]], to = factors, gap = rep(1, length(factors)))
    } else {
      list(from = factors[steps$from], to = factors[steps$to], gap = steps$gap)
    }
    links <- lapply(links, `[`, !is.na(links$to))
    c(list(roots = sort(setdiff(c(factors, links$from), links$to))), links)
  })
  for (kind in if (family_of(fit)$has_weights) effect_kinds(fit, "tie")) {
    pools[[in_amount(kind)]]$partners <- pools[[kind]]$roots
  }
  pools
}

#' List the parameters that tie the layers together
#' @inheritParams effect_kinds
#' @return List `name, meanlog, sdlog` of vectors, in the order of the core's `link_logs`.
#' @noRd
link_priors <- function(fit) {
  scales <- if (has_scales(fit)) sprintf("scale[%s]", layer_names(fit))
  walks <- c(list(position = position_steps(fit)), effect_pools(fit))
  walks <- names(Filter(function(walk) length(walk$to) > 0, walks))
  means <- WALK_MEANLOGS[ifelse(walks == "position", walks, "effect")]
  list(
    name = c(scales, sprintf("%s_%s", rep(walks, each = 3), WALK_PARTS)),
    meanlog = c(numeric(length(scales)), unlist(means, use.names = FALSE)),
    sdlog = c(rep(SCALE_SDLOG, length(scales)), rep(WALK_SDLOGS, length(walks)))
  )
}

#' Put the parameters that tie the layers together on the user's scale
#' @inheritParams effect_kinds
#' @param link_logs Matrix with a column for each of `link_priors()`.
#' @return Matrix of scales, standard deviations and rates, with column names.
#' @noRd
link_values <- function(fit, link_logs) {
  colnames(link_logs) <- names <- link_priors(fit)$name
  is_scale <- startsWith(names, "scale[")
  is_variance <- !is_scale & !endsWith(names, "_rate")
  link_logs[, is_scale] <- link_logs[, is_scale] - rowMeans(link_logs[, is_scale, drop = FALSE])
  link_logs[, is_variance] <- link_logs[, is_variance] / 2
  exp(link_logs)
}

#' Say how much each place counts in the mixture
#' @inheritParams effect_kinds
#' @return Numeric vector. A node's weights add up to 1, or to 0 for a stray that is set apart, and
#'   on a side that has no clusters.
#' @noRd
place_weights <- function(fit) {
  nodes <- place_owners(fit)
  role <- switch(fit[["clustered"]] %||% "both", first = "sender", second = "receiver")
  counts <- if (is.null(role)) TRUE else has_role(fit, role, nodes)
  (counts & !(isTRUE(fit[["sets_apart"]]) & is_stray(fit))) / tabulate(nodes)[nodes]
}

#' Check the argument `layers`, and the network against it
#' @param layers Any object.
#' @param data List from `build_network()`.
#' @param call Environment of the function that the user called.
#' @return String: `"shared"`, `"drift"`, or `"none"` for a single network.
#' @noRd
check_layers <- function(layers, data, call) {
  network <- list(data = data)
  was_given <- length(layers) == 1
  layers <- check_choice(layers %||% "shared", c("shared", "drift"), "layers", call)
  if (!is_layered(network)) {
    if (was_given) {
      abort_as("layer", c(
        "{.code layers = \"{layers}\"} needs at least two layers, but {.arg x} is a single
         network.",
        i = "Name the column that holds them, as in {.code count_network(x, layer = \"year\")}."
      ), call)
    }
    return("none")
  }
  if (layers == "drift" && is.null(layer_times(network))) {
    abort_as("layer", c(
      "{.code layers = \"drift\"} needs layers in order of time, but {.val {layer_names(network)}}
       have no order.",
      i = "Name them by numbers or by dates such as 2020-12-31, or give them as an ordered factor.",
      i = "For relations that are not periods, use {.code layers = \"shared\"}."
    ), call)
  }
  if (!anyDuplicated(model_cells(network)$node)) {
    abort_as("layer", c(
      "No node of {.arg x} is in two layers, so nothing ties their maps together.",
      i = "Spell each node's name the same in every layer, or fit the layers one by one."
    ), call)
  }
  layers
}

#' Check the network of a fit
#' @inheritParams mlpcm
#' @inheritParams check_layers
#' @return List from `build_network()`. If `layers` is given, a column `layer` of `x` holds them.
#' @noRd
model_data <- function(x, layers, call) {
  has_column <- length(layers) == 1 && "layer" %in% column_names(x)
  network_data(x, layer = if (has_column) "layer", call = call)
}
