#' Say what the clusters are
#'
#' `cluster_profile()` compares each cluster with the other nodes on every node attribute.
#' `cluster_ties()` counts the ties within and between the clusters, against what the nodes' degrees
#' would give. [summary()][print.mlpcm_fit] leads with a short form of both. Isolates and small
#' components are left out, since nothing ties them to any cluster.
#'
#' @section The short form:
#' `summary(fit)$groups` is a data frame with a row a cluster:
#' * `size`: its number of nodes.
#' * `stability`: its mean overlap (Jaccard's index) with the most similar cluster that each start
#'   found alone. Only the levels of the tree have one.
#' * `certainty`: the overlap that it can expect with its own self, if each node's
#'   cluster were drawn anew from [cluster_probabilities()]. It is 1 if no node is in doubt. Whether
#'   another seed finds the same clusters is a matter of their stability, in [cluster_levels()].
#' * `within`: the share of its members' ties that lead to other members.
#' * `closest`: the cluster that it has most ties with, for their degrees.
#' * `central`: the three members with the most ties within it. Weights decide between equals.
#' * `traits`: the one or two attributes that most set it apart, if any do so by three standard
#'   errors and by 15 points of a share, or 0.3 standard deviations of a number.
#'
#' @param fit A fit from [auto_mlpcm()], [mlpcm()] or [lpcm()].
#' @param ... Must be empty: give the later arguments by name.
#' @param level Whole number: a row of [cluster_levels()]. `NULL` takes the fit's own clusters.
#' @param layer For a fit with layers: the name of one. With `NULL`, the profile has each node where
#'   it was last, and the ties of all layers add up, each between the clusters of its time.
#' @param nodes A data frame of names and attributes, as in [count_network()], to use in place of
#'   the network's own. It need not list every node. Numbers that are codes must be text or factors.
#' @return `cluster_profile()` gives a data frame with a row for each `cluster`, `attribute` and
#'   `value`, the most typical value first. `inside` and `outside` are the shares of the members and
#'   of the other nodes that have the value. For a numeric attribute they are means, and `value` is
#'   `NA`. Missing values do not count. Text with over 20 values that differs for most nodes, as a
#'   label does, is left out.
#'
#'   `cluster_ties()` gives a data frame with a row for each pair of clusters, `from` and `to`: the
#'   number of `ties`, their total `weight`, the number `expected` if each node kept its degrees and
#'   chose its partners blindly, and the `ratio` of `ties` to that. An undirected network lists each
#'   pair once. With two modes, `from` is on the first side. Ties with a weight below 0 count in
#'   none of these, but in a further column `hostile`.
#' @seealso [plot()][plot.mlpcm_fit] with `type = "clusters"`, and [write_network()].
#' @examples
#' network <- count_network(bay_bikes, nodes = bay_stations, weight = "trips")
#' fit <- mlpcm(network, K = 3, seed = 1, control = mlpcm_control(starts = 1))
#' subset(cluster_profile(fit), attribute == "city" & inside > 0)
#' cluster_ties(fit)
#' @export
cluster_profile <- function(fit, ..., level = NULL, layer = NULL, nodes = NULL) {
  check_no_dots(...)
  call <- environment()
  fit <- at_level(as_fit(fit, call = call), level, call)
  layer <- check_layer(layer, fit, call)
  if (!is.null(nodes)) {
    if (!is.data.frame(nodes)) {
      abort_argument(nodes, "a data frame with a row a node", "nodes", call)
    }
    listed <- node_table(nodes, fit$data$nodes, call)
    rows <- match(fit$data$nodes, listed$names)
    if (all(is.na(rows))) {
      abort_as("nodes", c(
        "{.arg nodes} names no node of the network.",
        i = "Give it a column {.field name}, with names such as {.val {fit$data$nodes[1]}}."
      ), call)
    }
    fit$data$node_attributes <- lapply(listed$attributes, `[`, rows)
  }
  profile <- profile_table(fit, cluster_members(fit, layer))
  if (nrow(profile) == 0) {
    inform_as("attributes", c(
      "The nodes have no attributes to compare the clusters on.",
      i = "Give a table of them, as in {.code cluster_profile(fit, nodes = people)}."
    ))
  }
  profile[c("cluster", "attribute", "value", "inside", "outside")]
}

#' List the nodes that are not strays, with their clusters
#' @inheritParams clustered_edges
#' @param layer Integer, or `NULL` for all nodes, each where it was last.
#' @return Data frame `node, place, cluster`.
#' @noRd
cluster_members <- function(fit, layer = NULL) {
  members <- list2DF(layer_rows(fit, layer)[c("node", "place")])
  members$cluster <- hard_labels(current(fit)$parameters)[members$place]
  members[!is_stray(fit)[members$place], ]
}

#' Compare the clusters on every attribute
#' @inheritParams clustered_edges
#' @param members Data frame from `cluster_members()`.
#' @return Data frame, as from `cluster_profile()`, with the `effect` and `z` of each difference.
#' @noRd
profile_table <- function(fit, members) {
  attributes <- lapply(Filter(is.atomic, fit$data$node_attributes), `[`, members$node)
  parts <- Map(attribute_profile, attributes, names(attributes), list(members$cluster), fit$K)
  none <- attribute_profile(1, "", 1L, 1L)[0, ]
  profile <- do.call(rbind, c(list(none), unname(parts)))
  turn <- order(profile$cluster, match(profile$attribute, names(attributes)), -profile$effect)
  `rownames<-`(profile[turn, ], NULL)
}

#' Compare the clusters on one attribute
#' @param values Vector with a value a node.
#' @param name String.
#' @param clusters Integer vector like `values`.
#' @param K Integer. The number of clusters.
#' @return Data frame like `profile_table()`, or `NULL` if the values tell nothing.
#' @noRd
attribute_profile <- function(values, name, clusters, K) {
  is_known <- if (is.numeric(values)) is.finite(values) else !as.character(values) %in% c(NA, "")
  values <- values[is_known]
  clusters <- clusters[is_known]
  count <- length(values)
  if (count == 0 || (!is.numeric(values) && length(unique(values)) > max(count / 2, 20))) {
    return(NULL)
  }
  if (is.numeric(values)) {
    kinds <- NA_character_
    sums <- matrix(node_totals(as.double(values), clusters, K))
    spreads <- stats::sd(values)
  } else {
    kinds <- unique(as.character(values))
    kinds <- kinds[natural_order(kinds)]
    cells <- clusters + K * (match(as.character(values), kinds) - 1)
    sums <- matrix(tabulate(cells, K * length(kinds)), K)
    spreads <- sqrt(colSums(sums) / count * (1 - colSums(sums) / count))
  }
  sizes <- tabulate(clusters, K)
  inside <- c(sums / replace(sizes, sizes == 0, NA))
  outside <- c((colSums(sums)[col(sums)] - sums) / (count - replace(sizes, sizes == count, NA)))
  data.frame(
    cluster = c(row(sums)), attribute = name, value = kinds[col(sums)], inside, outside,
    # Over two standard deviations, a number is on the scale of an even share.
    effect = if (is.numeric(values)) abs(inside - outside) / (2 * spreads) else inside - outside,
    z = abs(inside - outside) / spreads[col(sums)] / sqrt(1 / sizes + 1 / (count - sizes))
  )
}
