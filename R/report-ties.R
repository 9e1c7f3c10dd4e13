#' @rdname cluster_profile
#' @export
cluster_ties <- function(fit, ..., level = NULL, layer = NULL) {
  check_no_dots(...)
  call <- environment()
  fit <- at_level(as_fit(fit, call = call), level, call)
  tie_table(fit, clustered_edges(fit, check_layer(layer, fit, call)))
}

#' List the ties that the clusters account for
#' @param fit List of class `mlpcm_fit`.
#' @param layer Integer, or `NULL` for all.
#' @return Data frame of the nodes `from, to`, the clusters `sender, receiver` that they are in at
#'   the time, the `layer`, and the `weight` as the model sees it. Strays have no part in it.
#' @noRd
clustered_edges <- function(fit, layer = NULL) {
  edges <- observed_edges(list2DF(with_layers(fit$data$edges)))
  edges$weight <- family_of(fit)$observe(edges$weight)
  labels <- replace(hard_labels(current(fit)$parameters), is_stray(fit), NA)[cell_places(fit)]
  edges[c("sender", "receiver")] <- lapply(edges[c("from", "to")], function(nodes) {
    labels[find_cells(model_cells(fit), nodes, edges$layer)]
  })
  edges[!is.na(edges$sender + edges$receiver) & edges$layer == (layer %||% edges$layer), ]
}

#' Tabulate the ties between clusters
#' @inheritParams clustered_edges
#' @param edges Data frame from `clustered_edges()`.
#' @param ordered Flag. Keep the two directions apart?
#' @return Data frame, as from `cluster_ties()`.
#' @noRd
tie_table <- function(fit, edges, ordered = fit$data$directed) {
  K <- fit$K
  by_pair <- function(values) {
    matrix(node_totals(as.double(values), edges$sender + K * (edges$receiver - 1), K^2), K)
  }
  is_friendly <- edges$weight > 0
  # A row a cluster, and a column a layer
  degrees <- lapply(edges[c("sender", "receiver")], function(clusters) {
    cells <- (clusters + K * (edges$layer - 1))[is_friendly]
    matrix(as.double(tabulate(cells, K * length(layer_members(fit)))), K)
  })
  if (!fit$data$directed) degrees[] <- list(Reduce(`+`, degrees) / 2)
  totals <- list(
    ties = by_pair(is_friendly), weight = by_pair(pmax(edges$weight, 0)),
    expected = degrees$sender %*% (t(degrees$receiver) / pmax(colSums(degrees$receiver), 1)),
    hostile = by_pair(edges$weight < 0)
  )
  if (!ordered) totals <- lapply(totals, function(own) own + t(own) - diag(diag(own), K))
  pairs <- data.frame(from = rep(seq_len(K), each = K), to = rep(seq_len(K), K))
  pairs[names(totals)] <- lapply(totals, function(own) c(t(own)))
  pairs$ratio <- ifelse(pairs$expected > 0, pairs$ties / pairs$expected, NA_real_)
  columns <- c(setdiff(names(pairs), "hostile"), if (has_hostile_ties(fit)) "hostile")
  `rownames<-`(pairs[ordered | pairs$from <= pairs$to, columns], NULL)
}

#' Does a network have weights below 0?
#' @inheritParams clustered_edges
#' @return Flag.
#' @noRd
has_hostile_ties <- function(fit) {
  any(fit$data$edges$weight < 0, na.rm = TRUE)
}

#' List each cluster's ties to the others, the closest first
#' @param pairs Data frame from `tie_table()`, with the directions pooled.
#' @return `pairs`, with each of two different clusters that have ties as `from` in turn, and the
#'   `rank` of the other. One tie fewer is counted, so that a lone one makes no two clusters close.
#' @noRd
closest_clusters <- function(pairs) {
  pairs <- pairs[pairs$from != pairs$to & pairs$ties > 0, ]
  pairs <- rbind(pairs, replace(pairs, c("from", "to"), pairs[c("to", "from")]))
  pairs <- pairs[order(pairs$from, -(pairs$ties - 1) / pairs$expected, -pairs$ratio), ]
  replace(pairs, "rank", list(sequence(rle(pairs$from)$lengths)))
}
