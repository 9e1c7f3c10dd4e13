# The model to beat. It knows how much each node sends and receives, but not who is near whom.

#' Predict held-out dyads from out-strength times in-strength
#'
#' Counts are negative binomial about that mean. A tie has the probability that a Poisson count of
#' some multiple of it is positive. The one free number is fitted by maximum likelihood.
#' @param data List `nodes, edges, directed`, in which the held-out dyads are not observed.
#' @param held Data frame `from, to, weight`.
#' @param family String. One of the names of `FAMILIES`.
#' @param seed Integer.
#' @return List of numeric vectors `log_density` and `probability`.
#' @noRd
predict_baseline <- function(data, held, family, seed) {
  mean_of <- strength_model(data)
  log_density <- FAMILIES[[family]]$baseline
  edges <- data$edges[!is.na(data$edges$weight), ]
  zeros <- with_seed(seed, sample_dyads(data, 1e5))
  zeros <- zeros[zeros$weight == 0, ]
  each_zero <- (count_dyads(data) - nrow(data$edges)) / max(nrow(zeros), 1)
  means <- list(edges = mean_of(edges), zeros = mean_of(zeros))
  free <- stats::optimize(function(free) {
    sum(log_density(edges$weight, means$edges, free)) +
      each_zero * sum(log_density(numeric(nrow(zeros)), means$zeros, free))
  }, c(-15, 15), maximum = TRUE)$maximum
  list(
    log_density = log_density(held$weight, mean_of(held), free),
    probability = -expm1(log_density(numeric(nrow(held)), mean_of(held), free))
  )
}

#' Estimate each node's rates of sending and receiving
#' @inheritParams predict_baseline
#' @return Function from a list `from, to` to the mean counts of those dyads.
#' @noRd
strength_model <- function(data) {
  size <- length(data$nodes)
  edges <- core_edges(list(data = data, family = "poisson"))
  is_hidden <- is.na(edges$weight)
  overall <- sum(edges$weight[!is_hidden]) / (size * (size - 1) - sum(is_hidden))
  rates <- lapply(edges[c("from", "to")], function(end) {
    # Half a count at the overall rate keeps a node without edges from being ruled out.
    total <- node_totals(edges$weight[!is_hidden], end[!is_hidden], size) + 0.5
    total / (size - 1 - tabulate(end[is_hidden], size) + 0.5 / overall)
  })
  function(dyads) rates$from[dyads$from] * rates$to[dyads$to] / overall
}

#' Sum values by node
#' @param values Numeric vector.
#' @param nodes Integer vector. The node of each value.
#' @param size Integer. The number of nodes.
#' @return Numeric vector with a value a node.
#' @noRd
node_totals <- function(values, nodes, size) {
  replace(numeric(size), unique(nodes), rowsum(values, nodes, reorder = FALSE))
}
