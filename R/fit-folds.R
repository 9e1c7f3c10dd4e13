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
  edges <- list2DF(lapply(edges, `[`, order(edges$from, edges$to, method = "radix")))
  request$data <- list(nodes = request$data$nodes, edges = edges, directed = fit$data$directed)
  request
}

#' Count the dyads of a network, or its pairs if it is undirected
#' @param data List `nodes, edges, directed`, from `canonical_request()`.
#' @return Number.
#' @noRd
count_dyads <- function(data) {
  size <- length(data$nodes)
  size * (size - 1) / if (data$directed) 1 else 2
}

#' Draw observed dyads at random
#' @inheritParams count_dyads
#' @param most Number. How many to draw, before those that were not observed are dropped.
#' @return Data frame `from, to, weight`, in random order. It uses R's random stream.
#' @noRd
sample_dyads <- function(data, most) {
  size <- length(data$nodes)
  total <- count_dyads(data)
  number <- sample.int(total, min(most, total), useHash = most <= total / 2) - 1
  # Each node is paired with the one 1, 2, ... places on. Pairs end halfway round.
  from <- as.integer(number %% size + 1)
  to <- as.integer((from + number %/% size) %% size + 1)
  dyads <- if (data$directed) {
    data.frame(from = from, to = to)
  } else {
    data.frame(from = pmin(from, to), to = pmax(from, to))
  }
  edge <- match(dyad_cells(dyads, size), dyad_cells(data$edges, size))
  dyads$weight <- replace(data$edges$weight[edge], is.na(edge), 0)
  dyads[!is.na(dyads$weight), ]
}

#' Split the observed dyads into folds
#' @inheritParams count_dyads
#' @param folds,seed Integers.
#' @param call Environment of the function that the user called.
#' @return List of data frames `from, to, weight`.
#' @noRd
draw_folds <- function(data, folds, seed, call) {
  dyads <- with_seed(seed, sample_dyads(data, min(folds, 20) * LARGEST_FOLD))
  if (nrow(dyads) < folds) {
    abort_as("argument", c(
      "{.arg folds} is {folds}, but there {?is/are} only {nrow(dyads)} observed dyad{?s}.",
      i = "Use fewer folds."
    ), call)
  }
  held <- unname(split(dyads, rep_len(seq_len(folds), nrow(dyads))))
  edges <- sum(!is.na(data$edges$weight))
  if (any(vapply(held, function(fold) sum(fold$weight > 0), 0) == edges)) {
    abort_as("network", c(
      "One fold holds all of the network's {count_of(edges, 'edge')}, which leaves none to fit.",
      i = "Cross-validation needs a network with more edges."
    ), call)
  }
  held
}

#' Mark some dyads as not observed
#' @inheritParams count_dyads
#' @param held Data frame `from, to`.
#' @return `data`, with no trace of their counts.
#' @noRd
hide_dyads <- function(data, held) {
  size <- length(data$nodes)
  kept <- !dyad_cells(data$edges, size) %in% dyad_cells(held, size)
  data$edges <- list2DF(list(
    from = c(data$edges$from[kept], held$from), to = c(data$edges$to[kept], held$to),
    weight = c(data$edges$weight[kept], rep(NA, nrow(held)))
  ))
  data
}
