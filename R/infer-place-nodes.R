#' Place new nodes on a fitted map
#'
#' Finds the position, its variance, the cluster probabilities, and any effects and dispersion of
#' each new node, from its ties. The old nodes, the clusters and the coefficients stand still, so
#' the map stays as it was.
#'
#' A dyad between a new node and any other that has no edge in `x` is a zero; give it the weight
#' `NA` if it was not observed. Each step of the search visits the new ties, and the zeros with an
#' even sample of 2,000 old nodes, so it takes no longer on a large map than on one of that size. Up
#' to 1,000 nodes can be placed at once.
#'
#' With layers, `x` has some or all of the fit's layers, and a new node is absent from the others. A
#' data frame needs a column `layer`.
#'
#' @param fit A fit by the marginal method.
#' @param x A network that has the new nodes and their ties, in any form that [count_network()]
#'   takes. Nodes are matched by name. Ties between old nodes play no part.
#' @param ... Must be empty: give the later arguments by name.
#' @param covariates If the fit has covariates: the same formula, or matrices that have the new
#'   nodes too. The vertex attributes of the new nodes come from `x`.
#' @param transform String, as in [count_network()]. `NULL` takes that of the fit's network, unless
#'   `x` has been through it already. Use `"none"` for weights that you have transformed yourself.
#' @return The fit, for its selected `K` only, with the new nodes after the old ones and their names
#'   in the element `placed`. Its [elbo()] and [picl()] stay those of the old network. To let all
#'   nodes move, use `update(placed, init = placed)`.
#' @examples
#' station <- "Market at 4th"
#' is_its <- bay_bikes$from == station | bay_bikes$to == station
#' fit <- lpcm(bay_bikes[!is_its, ], K = 5, family = "negbin", seed = 1)
#' placed <- place_nodes(fit, bay_bikes[is_its, ])
#' cluster_probabilities(placed)[station, ]
#' confint(placed, "position", nodes = station)
#' @export
place_nodes <- function(fit, x, ..., covariates = NULL, transform = NULL) {
  check_no_dots(...)
  call <- environment()
  fit <- as_fit(fit)
  rlang::check_required(x)
  if (!is_marginal(fit)) {
    abort_as("argument", c(
      "{.arg fit} is by {.code method = \"{fit$control$method}\"}, whose bound is too loose to place
       a node.",
      i = "Refit it with {.code update(fit, init = fit, control = mlpcm_control())}."
    ), call)
  }
  refuse_without_map(fit, call)
  grown <- fit
  grown$data <- grow_data(fit$data, read_addition(x, fit, transform, call), call)
  check_family(grown, call)
  grown$terms$covariates <- grow_covariates(covariates, fit, grown, call)
  numbers <- match(grown$data$nodes, fit$data$nodes)
  added <- grown$data$nodes[is.na(numbers)]
  for (name in names(which(lengths(fit$prior[c("a", "b")]) > 1))) {
    usual <- rep(stats::median(fit$prior[[name]]), length(added))
    grown$prior[[name]] <- c(fit$prior[[name]], stats::setNames(usual, added))
  }
  grown$strays <- c(fit$strays, intersect(stray_nodes(grown$data), added))
  candidate <- current(fit)
  candidate$parameters[c("chances", "labels")] <- NULL
  candidate$parameters <- transfer_parameters(candidate$parameters, fit, grown, numbers)
  grown$grid <- list(candidate)
  solution <- place_added(grown, fit)
  grown$grid[[1]]$parameters <- solution$parameters
  grown$grid[[1]]$converged <- candidate$converged && solution$converged
  grown$placed <- c(fit[["placed"]], added)
  grown <- with_selected(with_placed_clusters(grown, fit, numbers), fit$K)
  if (fit$converged) warn_unconverged(grown)
  grown
}

#' Give placed nodes their probabilities, and their levels in the tree
#' @param grown List of class `mlpcm_fit`, whose parameters have the new nodes.
#' @param fit The same before they were placed.
#' @param numbers Integer vector: the number in `fit` of each node of `grown`, or `NA`.
#' @return `grown`.
#' @noRd
with_placed_clusters <- function(grown, fit, numbers) {
  carry <- function(name, values) {
    transfer_parameters(stats::setNames(list(values), name), fit, grown, numbers)[[name]]
  }
  parameters <- current(grown)$parameters
  labels <- carry("labels", hard_labels(current(fit)$parameters))
  is_new <- is.na(labels)
  parameters$chances <- carry("chances", cluster_chances(current(fit)$parameters))
  parameters$chances[is_new, ] <- if (!fit$is_division) {
    mixture_chances(grown, parameters)[is_new, ]
  } else {
    division_chances(grown, parameters, labels, fit$K)[is_new, ]
  }
  labels[is_new] <- hard_labels(parameters)[is_new]
  if (!is.null(current(fit)$parameters[["labels"]])) parameters$labels <- labels
  grown$grid[[1]]$parameters <- parameters
  if (!is.null(fit[["tree"]])) {
    levels <- carry("labels", fit$tree$labels)
    finest <- levels[, ncol(levels)]
    # A new node takes one of the finest clusters that its own cluster meets, and its parents.
    meets <- table(factor(labels, seq_len(fit$K)), finest) > 0
    chances <- division_chances(grown, parameters, finest) + meets[labels, , drop = FALSE]
    levels[is_new, ] <- levels[match(max.col(chances, "first")[is_new], finest), ]
    grown$tree$labels <- levels
    grown$tree$overlaps <- carry("overlaps", fit$tree[["overlaps"]])
  }
  grown
}
