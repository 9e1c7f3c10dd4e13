# Sketches and the tree of clusters see a network as pairs of nodes, without directions or layers.
#
# pairs  `n` nodes with their `sides` and `covariates`, and `edges`: for each pair that has a tie or
#        was not observed, its ends `from, to`, its total `count`, and its `weight` as evidence

#' Describe the pairs to the core
#' @param fit List from `new_request()`, or a fit.
#' @param numbers Integer vector with a value a cell: the number that the core is to give its node,
#'   or `NA` to leave it out.
#' @param parameters List, as the core gives it, or `NULL`. What their covariates explain of a tie
#'   is divided out of its weight.
#' @return Pairs.
#' @noRd
core_pairs <- function(fit, numbers, parameters = NULL) {
  size <- max(numbers, na.rm = TRUE)
  cells <- model_cells(fit)
  edges <- with_layers(fit$data$edges)
  count <- tie_strengths(fit, edges$weight)
  is_seen <- !is.na(count)
  count[!is_seen] <- 0
  directions <- 1 + (fit$data$directed && !has_two_modes(fit))
  ends <- lapply(edges[c("from", "to")], function(nodes) {
    numbers[find_cells(cells, nodes, edges$layer)]
  })
  keys <- dyad_cells(list(from = do.call(pmin, ends), to = do.call(pmax, ends)), size)
  rows <- order(keys, edges$layer, edges$from, na.last = NA, method = "radix")
  shares <- unexplained_shares(fit, edges, parameters)
  # A few large counts would otherwise decide everything.
  sums <- cbind(count * 2 / directions, log1p(count) * shares, !is_seen)[rows, , drop = FALSE]
  sums <- unname(rowsum(sums, keys[rows], reorder = FALSE))
  has_tie <- sums[, 1] > 0
  is_kept <- has_tie | sums[, 3] >= directions * sum(!is.na(numbers)) / size / 2
  sums[!has_tie, ] <- NA
  # Unequal shares leave less evidence than as many plain ties (Kish's effective sample size).
  scale <- mean(shares[is_seen])^2 / mean(shares[is_seen]^2) / mean(sums[has_tie, 2])
  first <- rows[!duplicated(keys[rows])][is_kept]
  nodes <- cells$node[match(seq_len(size), numbers)]
  list(
    n = size, sides = as.integer(fit$data$sides[nodes]), threads = fit$control$threads, tick = NULL,
    kernel = getOption("mlpcm.kernel", "fastest"),
    covariates = lapply(pair_covariates(fit), covariate_among, nodes, TRUE),
    edges = list(
      from = ends$from[first], to = ends$to[first], count = sums[is_kept, 1],
      weight = sums[is_kept, 2] * scale
    )
  )
}

#' List the covariates that node effects cannot stand in for
#' @inheritParams core_pairs
#' @return List of covariates.
#' @noRd
pair_covariates <- function(fit) {
  Filter(function(term) !term$kind %in% c(ROLES, "sum"), fit$terms$covariates)
}

#' Give one over the factor by which the covariates of its pair raise each edge's rate
#' @inheritParams core_pairs
#' @param edges List `from, to, layer`.
#' @return Numeric vector.
#' @noRd
unexplained_shares <- function(fit, edges, parameters) {
  logs <- numeric(length(edges$from))
  free <- vapply(free_covariates(fit), `[[`, "", "name")
  for (term in if (!is.null(parameters)) pair_covariates(fit)) {
    factors <- find_factors(model_factors(fit), 1, 1 + match(term$name, free), edges$layer)
    slopes <- if (term$offset) 1 else parameters$factor_mean[factors]
    values <- (covariate_at(term, edges) - term$centre) / term$scale
    logs <- logs + slopes * replace(values, is.na(values), 0)
  }
  exp(min(logs) - logs)
}
