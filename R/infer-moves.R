#' How the nodes moved
#'
#' Lists the moves of the nodes in a fit with `layers = "drift"`. From one period to its next, a
#' node takes either a small step, as all nodes do, or a *jump*. Many small steps can add up to a
#' long way too.
#'
#' An interval spans the distances to the points of the central region in which the move ends, under
#' the variational distribution. That takes the period of a jump as known, though with few ties it
#' may be a period off.
#'
#' Before its first tie and after its last, nothing places a node. Those steps are not listed.
#'
#' @param fit A fit with `layers = "drift"`.
#' @param type String. `"jumps"` gives the steps that are at least 90% sure to be a jump, and whose
#'   interval leaves out 0. `"steps"` gives all steps. `"net"` gives each node's whole move.
#' @param ... Must be empty: give the later arguments by name.
#' @param level Number between 0 and 1: the probability of that region.
#' @return A data frame with a row a move, the longest first: the node's `name`, the layers `from`
#'   and `to`, the `distance` with its interval `lower, upper`, the `probability` that it holds a
#'   jump, and the node's most probable cluster before and after, `from_cluster, to_cluster`.
#' @seealso [plot.mlpcm_fit()] for the paths of nodes.
#' @examples
#' summer <- bay_months[bay_months$month %in% c("2014-06", "2014-07", "2014-08"), ]
#' months <- count_network(summer, weight = "trips", layer = "month")
#' fit <- lpcm(
#'   months,
#'   K = 5, family = "negbin", layers = "drift", seed = 1, control = mlpcm_control(starts = 1)
#' )
#' head(node_moves(fit, "net"))
#' @export
node_moves <- function(fit, type = c("jumps", "steps", "net"), ..., level = 0.95) {
  check_no_dots(...)
  fit <- as_fit(fit)
  need_drift(fit, environment())
  type <- check_choice(type, c("jumps", "steps", "net"))
  check_level(level, "level", environment())
  parameters <- current(fit)$parameters
  cells <- model_cells(fit)
  steps <- c(drift_steps(fit), step_posteriors(fit)$position)
  is_placed <- unname(are_placed(fit))
  steps <- lapply(steps, `[`, is_placed[steps$from] & is_placed[steps$to])
  if (type == "net") {
    joined <- function(values, join) {
      unname(vapply(split(values, cells$node[steps$to]), join, values[NA_integer_]))
    }
    steps <- list(
      from = joined(steps$from, min), to = joined(steps$to, max),
      jump = 1 - joined(1 - steps$jump, prod), correlation = joined(steps$correlation, prod)
    )
  }
  ends <- lapply(steps[c("from", "to")], function(at) sqrt(parameters$sigma2[at]))
  variance <- (ends$from - ends$to)^2 + 2 * (1 - steps$correlation) * ends$from * ends$to
  way <- parameters$U[steps$to, , drop = FALSE] - parameters$U[steps$from, , drop = FALSE]
  distance <- sqrt(rowSums(way^2))
  radius <- sqrt(stats::qchisq(level, fit$d) * variance)
  labels <- hard_labels(parameters)
  moves <- data.frame(
    name = fit$data$nodes[cells$node[steps$to]],
    from = layer_names(fit, cells$layer[steps$from]), to = layer_names(fit, cells$layer[steps$to]),
    distance = distance, lower = pmax(distance - radius, 0), upper = distance + radius,
    probability = steps$jump, from_cluster = labels[steps$from], to_cluster = labels[steps$to]
  )
  # A node that falls silent can seem to jump, by a blur that goes nowhere.
  if (type == "jumps") moves <- moves[moves$probability >= 0.9 & moves$lower > 0, ]
  `rownames<-`(moves[order(-moves$distance), ], NULL)
}

#' Tell which cells lie between their node's first tie and its last
#' @inheritParams check_layer
#' @return Logical vector with a value a cell.
#' @noRd
are_placed <- function(fit) {
  cells <- model_cells(fit)
  edges <- observed_edges(fit$data$edges)
  active <- split(rep(edges$layer, 2), factor(c(edges$from, edges$to), seq_along(fit$data$nodes)))
  cells$layer >= vapply(active, min, 0, Inf)[cells$node] &
    cells$layer <= vapply(active, max, 0, -Inf)[cells$node]
}

#' Refuse a fit whose positions do not move
#' @inheritParams check_layer
#' @return `NULL`, invisibly.
#' @noRd
need_drift <- function(fit, call) {
  if (!drifts(fit)) {
    abort_as("argument", c(
      "The positions of this fit do not move.",
      i = "Fit a network that has a layer for each period, with {.code layers = \"drift\"}."
    ), call)
  }
}

#' Give what the factors say of each step
#' @inheritParams check_layer
#' @return List named `position` and by `effect_kinds()`, of lists of numeric vectors: the
#'   probability of a `jump`, and the `correlation` of the step's two ends.
#' @noRd
step_posteriors <- function(fit) {
  walks <- lapply(core_steps(edgeless_problem(fit), current(fit)$parameters), function(steps) {
    list(jump = steps[, 1], correlation = steps[, 2] + steps[, 1] * (steps[, 3] - steps[, 2]))
  })
  stats::setNames(walks, c("position", effect_kinds(fit)))
}
