# Which nodes a fit shows to be dispersed, and where the clusters see them.

# From this probability a node is said to be dispersed, or to be in a cluster.
SURE_PROBABILITY <- 0.8
# Under a fixed prior the evidence takes some forty passes, which are spent unasked up to here.
MOST_WEIGHED_NODES <- 500

#' Give each node's probability of being dispersed
#' @param fit List of class `mlpcm_fit`.
#' @return Numeric vector, `NA` for a node that cannot receive; or `NULL` if there are no overt
#'   positions, or if the prior is fixed and the fit is large or has not converged.
#' @noRd
dispersed_chances <- function(fit) {
  if (!is.null(fit[["weighed"]])) {
    return(fit$weighed$chances[match(fit$data$nodes, fit$weighed$nodes)])
  }
  is_quick <- fit$converged && pass_size(fit) <= MOST_WEIGHED_NODES / if (is_marginal(fit)) 1 else 2
  chances <- if (learns_dispersions(fit)) {
    group_chances(fit)
  } else if (fit$model == "mlpcm" && is_quick) {
    fit <- on_marginal_bound(fit)
    fit$control[c("progress", "time_limit")] <- list(FALSE, Inf)
    found <- search_in_order(fit, current(fit), NULL, function(search, own) {
      dispersed_groups(search, own$parameters[names(own$parameters) != "Pi"])["chances"]
    })
    if (found$stopped) rlang::interrupt()
    unname(found$chances[match(fit$data$nodes, names(found$chances))])
  }
  if (length(chances) > 0) replace(chances, !has_role(fit, "receiver"), NA)
}

#' Let a fit remember those probabilities, for as long as it is being shown
#' @inheritParams dispersed_chances
#' @return `fit`. Its layers and levels then give those of the whole.
#' @noRd
with_weighed <- function(fit) {
  replace(fit, "weighed", list(list(chances = dispersed_chances(fit), nodes = fit$data$nodes)))
}

#' Tell which nodes are dispersed on the evidence
#' @inheritParams dispersed_chances
#' @return Logical vector.
#' @noRd
stands_out <- function(fit) {
  seq_along(fit$data$nodes) %in% which(dispersed_chances(fit) >= SURE_PROBABILITY)
}

#' Rank the nodes by dispersion
#'
#' Nobody is seen to be near a node that receives no tie, so its dispersion says nothing of it.
#' @inheritParams dispersed_chances
#' @return Integer vector of the cells that receive a tie, the most dispersed first.
#' @noRd
dispersion_ranking <- function(fit) {
  dispersions <- cell_dispersions(fit)
  edges <- edges_between(fit, seq_along(dispersions))
  ranking <- order(-dispersions)
  ranking[ranking %in% edges$to[!is.na(edges$weight)]]
}

#' Label the nodes of a fit of the marginal bound by the clusters of a level
#' @inheritParams at_level
#' @return A fit, whose `labels` are those of the level, and whose mixture is its own.
#' @noRd
with_level_labels <- function(fit, level, call) {
  labels <- hard_labels(current(at_level(fit, level, call))$parameters)
  fit <- on_marginal_bound(fit)
  fit$grid[[match(fit$K, grid_values(fit$grid))]]$parameters$labels <- labels
  fit
}

#' Find where each cluster of senders sees some nodes
#' @param fit The fit of a single network, from `with_level_labels()`.
#' @param receivers Integer vector.
#' @param scale Number, by which the fit's positions have been multiplied.
#' @return Data frame, as from `overt_positions()`, for the clusters that have senders.
#' @noRd
cluster_views <- function(fit, receivers, scale = 1) {
  parameters <- current(fit)$parameters
  labels <- hard_labels(parameters)
  K <- max(labels)
  rows <- list(receiver = rep(receivers, each = K), cluster = rep(seq_len(K), length(receivers)))
  views <- if (fit$model == "mlpcm") {
    problem <- replace(core_problem(fit), "dyad_tol", 1e-5)
    core_cluster_views(problem, fitted_prior(fit), parameters, labels - 1L, K, receivers - 1L)
  } else {
    cbind(parameters$U, parameters$sigma2, 0)[rows$receiver, , drop = FALSE]
  }
  views <- sweep(views, 2, c(rep(scale, fit$d), scale^2, 1), `/`)
  colnames(views) <- c(axis_names(fit$d), "variance", "between")
  edges <- observed_edges(list2DF(core_edges(fit)))
  ties <- tabulate(labels[edges$from] + K * (match(edges$to, receivers) - 1), nrow(views))
  table <- data.frame(receiver = fit$data$nodes[rows$receiver], cluster = rows$cluster, ties, views)
  `rownames<-`(table[table$cluster %in% labels[has_role(fit, "sender")], ], NULL)
}
