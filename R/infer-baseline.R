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
  edges <- observed_edges(data$edges)
  zeros <- with_seed(seed, sample_dyads(data, 1e5))
  zeros <- zeros[zeros$weight == 0, ]
  each_zero <- (sum(layer_dyads(data)) - nrow(data$edges)) / max(nrow(zeros), 1)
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
  model <- list(data = data, family = "poisson")
  cells <- model_cells(model)
  size <- length(cells$node)
  edges <- edges_between(model, seq_len(size))
  is_hidden <- is.na(edges$weight)
  seen <- replace(edges$weight, is_hidden, 0)
  by_layer <- function(values, cell) node_totals(values, cells$layer[cell], max(cells$layer))
  plays <- lapply(ROLES, function(role) 0 + has_role(model, role, cells$node))
  observed <- layer_dyads(data) * (2 - data$directed) - by_layer(0 + is_hidden, edges$from)
  overall <- (pmax(by_layer(seen, edges$from), 0.5) / pmax(observed, 1))[cells$layer]
  rates <- Map(function(end, partners) {
    partners <- by_layer(partners, seq_len(size))[cells$layer] - plays[[1]] * plays[[2]]
    # Half a count at the overall rate keeps a node without edges from being ruled out.
    total <- node_totals(seen, end, size) + 0.5
    total / (partners - tabulate(end[is_hidden], size) + 0.5 / overall)
  }, edges[c("from", "to")], rev(plays))
  function(dyads) {
    layers <- with_layers(dyads)$layer
    ends <- lapply(dyads[c("from", "to")], find_cells, cells = cells, layers = layers)
    rates$from[ends$from] * rates$to[ends$to] / overall[ends$from]
  }
}

#' Reduce a model to its node effects, which is the baseline of a family in two parts
#' @param request List from `fold_request()`.
#' @return `request`.
#' @noRd
activity_request <- function(request) {
  request$terms <- list(effects = ROLES, covariates = list())
  request[c("d", "reciprocity", "requested_k")] <- list(0L, FALSE, 1L)
  without_map(request, NULL)
}
