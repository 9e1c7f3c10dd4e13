# Folds of dyads. They are drawn from the node names and the seed alone, never from the counts.

# Each held-out dyad is stored, so on a large network the folds do not cover them all.
LARGEST_FOLD <- 500000

#' Put a fit's request in a form that depends on the network alone
#' @param fit List of class `mlpcm_fit`.
#' @return List from `new_request()`, without results, with the nodes in natural order and the edges
#'   sorted. An undirected edge has its lower end first.
#' @noRd
canonical_request <- function(fit) {
  request <- reorder_request(unclass(fit)[REQUEST_FIELDS], natural_order(fit$data$nodes))
  edges <- request$data$edges
  if (!fit$data$directed) {
    edges[c("from", "to")] <- list(pmin(edges$from, edges$to), pmax(edges$from, edges$to))
  }
  edges$weight <- family_of(fit)$observe(edges$weight)
  request$data[c("node_attributes", "edge_attributes", "dyad_attributes", "transform")] <- NULL
  request$data <- request$data[sort(names(request$data))]
  request$data$edges <- list2DF(sort_dyads(edges))
  request
}

#' Find the dyads of a block by their numbers
#' @param number Numeric vector of whole numbers from 0.
#' @param block List from `network_blocks()`.
#' @param directed Flag.
#' @return Integer vector of the senders, and then the receivers.
#' @noRd
numbered_dyads <- function(number, block, directed) {
  size <- length(block$senders)
  from <- number %% size + 1
  if (!identical(block$senders, block$receivers)) {
    return(block$nodes[c(block$senders[from], block$receivers[number %/% size + 1])])
  }
  # Each node is paired with the one 1, 2, ... places on. Pairs end halfway round.
  to <- (from + number %/% size) %% size + 1
  block$nodes[if (directed) c(from, to) else c(pmin(from, to), pmax(from, to))]
}

#' Draw observed dyads at random
#' @inheritParams layer_dyads
#' @param most Number. How many to draw, before those that were not observed are dropped.
#' @return Data frame `from, to, weight` and any `layer`, in random order. It uses R's random
#'   stream.
#' @noRd
sample_dyads <- function(data, most) {
  total <- sum(layer_dyads(data))
  number <- sample.int(total, min(most, total), useHash = most <= total / 2) - 1
  starts <- cumsum(c(0, layer_dyads(data)))
  layer <- findInterval(number, starts)
  blocks <- network_blocks(list(data = data), NULL)
  ends <- matrix(0L, length(number), 2)
  for (rows in split(seq_along(layer), layer)) {
    own <- layer[rows[1]]
    ends[rows, ] <- numbered_dyads(number[rows] - starts[own], blocks[[own]], data$directed)
  }
  with_weights(as_stored(list(from = ends[, 1], to = ends[, 2], layer = layer), data), data)
}

#' Give dyads their weights, and drop those that were not observed
#' @param dyads Data frame `from, to` and any `layer`.
#' @inheritParams layer_dyads
#' @return `dyads`, with a column `weight`.
#' @noRd
with_weights <- function(dyads, data) {
  size <- length(data$nodes)
  edge <- match(dyad_keys(dyads, size), dyad_keys(data$edges, size))
  dyads$weight <- replace(data$edges$weight[edge], is.na(edge), 0)
  dyads[!is.na(dyads$weight), ]
}

#' Split the observed dyads into folds
#' @inheritParams layer_dyads
#' @param folds,seed Integers.
#' @param call Environment of the function that the user called.
#' @param pairs Flag. Keep the two dyads of a pair together?
#' @return List of data frames `from, to, weight`.
#' @noRd
draw_folds <- function(data, folds, seed, call, pairs = FALSE) {
  pairs <- pairs && can_return_ties(data)
  frame <- if (pairs) replace(data, c("directed", "edges"), list(FALSE, data$edges[0, ])) else data
  dyads <- with_seed(seed, sample_dyads(frame, min(folds, 20) * LARGEST_FOLD / (1 + pairs)))
  if (nrow(dyads) < folds) {
    abort_as("argument", c(
      "{.arg folds} is {folds}, but there {?is/are} only {nrow(dyads)} observed dyad{?s}.",
      i = "Use fewer folds."
    ), call)
  }
  held <- unname(split(dyads, rep_len(seq_len(folds), nrow(dyads))))
  if (pairs) {
    held <- lapply(held, function(own) {
      with_weights(rbind(own, replace(own, c("from", "to"), own[c("to", "from")])), data)
    })
  }
  edges <- sum(!is.na(data$edges$weight))
  if (any(vapply(held, function(fold) sum(fold$weight != 0), 0) == edges)) {
    abort_as("network", c(
      "One fold holds all of the network's {count_of(edges, 'edge')}, which leaves none to fit.",
      i = "Cross-validation needs a network with more edges."
    ), call)
  }
  held
}

#' Mark some dyads as not observed
#' @inheritParams layer_dyads
#' @param held Data frame `from, to`.
#' @return `data`, with no trace of their counts.
#' @noRd
hide_dyads <- function(data, held) {
  size <- length(data$nodes)
  kept <- !dyad_keys(data$edges, size) %in% dyad_keys(held, size)
  held$weight <- rep(NA, nrow(held))
  data$edges <-
    list2DF(Map(function(old, new) c(old[kept], new), data$edges, held[names(data$edges)]))
  data
}
