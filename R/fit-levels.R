#' Levels of clusters, from coarse to fine
#'
#' Groups are often nested, as classes are in years. So every fit has a tree of clusters, with a few
#' *levels*. Level 1 is one cluster, and each further level divides some clusters of the one before.
#' Give `level` to [cluster_labels()], [cluster_probabilities()], [augment()][augment.mlpcm_fit],
#' [summary()][print.mlpcm_fit] or [plot()][plot.mlpcm_fit] to see one. The map stays as it is.
#'
#' @section How the tree is found:
#' Each start of the search draws a rough map, cuts it into many small clusters, and merges those
#' step by step. A division is scored by the evidence that its clusters have more ties within them
#' than their nodes' degrees would give, plus the evidence that they lie apart on the map. What
#' covariates explain of the ties does not count. For each number of clusters the starts then vote
#' on every node.
#'
#' The *best division* is the simplest whose score is behind the highest by no more than the starts
#' differ. It has more than 30 clusters only if they are stable, and never more than 238. The tree
#' offers it, with up to two coarser and two finer levels that are stable. Where the ties have no
#' structure beyond the degrees, there is only level 1.
#'
#' [auto_mlpcm()] takes its clusters from the tree. [mlpcm()] and [lpcm()] choose theirs by their
#' `criterion`, so those need not be a level. A fit that had `init` or a single start, used the
#' paper's method, or was saved by version 0.4.0 or earlier grows its tree each time it is asked.
#'
#' @param fit A fit from [auto_mlpcm()], [mlpcm()] or [lpcm()].
#' @param level Whole number: a row of `cluster_levels()`. `NULL` takes the best division, even
#'   where the fit itself has one cluster.
#' @return `cluster_levels()` gives a data frame with a row a level: its number `level`; its number
#'   of clusters `K`; its `score`, in nats over one cluster; its `stability`; and whether it is
#'   `selected`, which marks the level that is nearest to the fit's own clusters. Stability is the
#'   mean adjusted Rand index between what the starts voted for and what each found alone. That of
#'   the best division is lowered if the starts prefer other numbers of clusters. It is 1 if they
#'   all agree, and from about 0.8 down another seed gives visibly different clusters.
#'
#'   `as_communities()` gives an object of igraph's class `communities`, for
#'   [igraph::membership()], [igraph::sizes()], [igraph::modularity()], [igraph::compare()] and
#'   `plot(x, graph)`. Its nodes are in the order of the network, and its modularity uses the
#'   weights. Where positions drift, each node has its last cluster.
#' @seealso [select_model()] for any other number of clusters.
#' @examples
#' fit <- auto_mlpcm(bay_bikes, seed = 1)
#' cluster_levels(fit)
#' table(coarse = cluster_labels(fit, level = 2), own = cluster_labels(fit))
#' igraph::sizes(as_communities(fit))
#' @export
cluster_levels <- function(fit) {
  fit <- as_fit(fit)
  tree <- fit_tree(fit, environment())
  level <- seq_along(tree$K)
  gaps <- apply(tree$labels, 2, igraph::compare, hard_labels(current(fit)$parameters), "vi")
  data.frame(level, tree[c("K", "score", "stability")], selected = level == which.min(gaps))
}

#' @rdname cluster_levels
#' @export
as_communities <- function(fit, level = NULL) {
  fit <- as_fit(fit)
  fit$tree <- fit_tree(fit, environment())
  labels <- cluster_labels(at_level(fit, level %||% fit$tree$best, environment()))
  ties <- observed_edges(fit$data$edges)
  ends <- rbind(ties$from, ties$to)
  graph <- igraph::make_graph(ends, length(labels), directed = fit$data$directed)
  structure(list(
    membership = as.double(labels), names = names(labels), vcount = length(labels),
    algorithm = "mlpcm", modularity = igraph::modularity(graph, labels, weights = ties$weight)
  ), class = "communities")
}

#' Give the tree of a fit, and grow one if it has none
#' @inheritParams at_level
#' @return A tree, as R/search-tree.R describes it.
#' @noRd
fit_tree <- function(fit, call) {
  if (!is.null(fit[["tree"]])) {
    return(fit$tree)
  }
  fit$control[c("starts", "time_limit")] <- list(NULL, Inf)
  found <- search_in_order(fit, current(fit), call, function(search, own) {
    list(tree = grow_tree(search, draw_sketches(search, 0), own$parameters))
  })
  if (found$stopped) rlang::interrupt()
  found$tree
}

#' Show a level of the tree in place of a fit's own clusters
#' @param fit List of class `mlpcm_fit`.
#' @param level Any object. `NULL` leaves the fit as it is.
#' @param call Environment of the function that the user called.
#' @return `fit`, with the `K`, `chances` and `labels` of that `level`. The rest is as it was
#'   fitted.
#' @noRd
at_level <- function(fit, level, call) {
  if (is.null(level)) {
    return(fit)
  }
  check_number(level, 1, whole = TRUE, call = call)
  fit$tree <- tree <- fit_tree(fit, call)
  if (level > length(tree$K)) {
    abort_as("argument", c(
      "{.arg level} is {level}, but the fit has {length(tree$K)} level{?s}, with K = {tree$K}.",
      i = "See {.fn cluster_levels}. For another number of clusters, use {.fn select_model}."
    ), call)
  }
  candidate <- current(fit)
  labels <- tree$labels[, level]
  K <- tree$K[level]
  if (K == fit$K && igraph::compare(labels, hard_labels(candidate$parameters), "vi") < 1e-9) {
    return(fit)
  }
  labels <- match(labels, order(-tabulate(labels)))
  chances <- division_chances(fit, candidate$parameters, labels)
  candidate$parameters[c("chances", "labels")] <- list(chances, labels)
  replace(fit, c("grid", "K", "level"), list(list(replace(candidate, "K", K)), K, level))
}
