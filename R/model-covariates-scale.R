# Centring, scaling and the check for collinearity, none of which visits every dyad of a term that
# is made from vertex attributes.

#' Centre and scale a covariate over all dyads
#' @param term List from `new_term()`.
#' @param call Environment of the function that the user called.
#' @return `term`, with its `centre`, `scale` and the `range` of the standardised values. An offset
#'   is only centred.
#' @noRd
standardise_covariate <- function(term, call) {
  moments <- dyad_moments(term)
  if (!term$offset && !isTRUE(moments$deviation > 1e-12 * max(abs(moments$range)))) {
    abort_constant(term$name, call)
  }
  term$centre <- moments$mean
  term$scale <- if (term$offset) 1 else moments$deviation
  term$range <- (moments$range - term$centre) / term$scale
  if (term$offset && max(abs(term$range)) > 50) {
    abort_covariate(
      term$name, "varies too much for an offset, which adds to the log of the rate.",
      "Take its logarithm.", call
    )
  }
  term
}

#' Refuse a constant covariate
#' @inheritParams abort_covariate
#' @return Does not return.
#' @noRd
abort_constant <- function(name, call) {
  abort_covariate(name, "is constant over the dyads.", "Drop it: the intercept covers it.", call)
}

#' Summarise a term over all dyads at which it is known
#' @inheritParams standardise_covariate
#' @return List `mean`, `deviation` and a `range` that holds all its values.
#' @noRd
dyad_moments <- function(term) {
  size <- if (term$kind == "matrix") nrow(term$values) else sum(!is.na(term$values))
  pairs <- size * (size - 1)
  x <- term$values
  # The mask of one layer's diagonal is recycled over the others.
  if (term$kind == "matrix") x <- x[replace(!logical(size^2), seq(1, size^2, size + 1), FALSE)]
  # Sorted, so that rounding is the same whatever the order of the nodes. That also drops `NA`.
  x <- sort(x)
  variance <- mean((x - mean(x))^2)
  moments <- function(mean, variance, range) {
    list(mean = mean, deviation = sqrt(max(variance, 0)), range = range)
  }
  switch(term$kind,
    sum = moments(2 * mean(x), 2 * variance * (size - 2) / (size - 1), 2 * range(x)),
    same = {
      share <- sum(tabulate(x) * (tabulate(x) - 1)) / pairs
      moments(share, share * (1 - share), c(0, 1))
    },
    absdiff = {
      gap <- 2 * sum((2 * seq_len(size) - size - 1) * (x - mean(x))) / pairs
      moments(gap, 2 * variance * size / (size - 1) - gap^2, c(0, diff(range(x))))
    },
    moments(mean(x), variance, range(x))
  )
}

#' Give a covariate's values at some dyads
#' @inheritParams standardise_covariate
#' @param dyads List `from, to` of integer vectors, and `layer` if the term changes by layer.
#' @return Numeric vector, on the user's scale. An unknown value is the mean.
#' @noRd
covariate_at <- function(term, dyads) {
  x <- term$values
  values <- switch(term$kind,
    sender = x[dyads$from],
    receiver = x[dyads$to],
    sum = x[dyads$from] + x[dyads$to],
    same = as.double(x[dyads$from] == x[dyads$to]),
    absdiff = abs(x[dyads$from] - x[dyads$to]),
    matrix = x[pair_cells(x, dyads)]
  )
  replace(values, is.na(values), term$centre)
}

#' Find dyads among the values of a term of pairs
#' @param values Matrix or array from `pair_values()`.
#' @inheritParams covariate_at
#' @return Numeric vector.
#' @noRd
pair_cells <- function(values, dyads) {
  cells <- dyad_cells(dyads, nrow(values))
  if (is.matrix(values)) cells else cells + (dyads[["layer"]] - 1) * nrow(values)^2
}

#' Refuse collinear covariates
#' @param covariates List from `standardise_covariate()`.
#' @param size Integer. The number of nodes.
#' @inheritParams standardise_covariate
#' @return `NULL`, invisibly.
#' @noRd
check_rank <- function(covariates, size, call) {
  free <- Filter(function(term) !term$offset, covariates)
  pairs <- lapply(Filter(function(term) term$kind == "matrix", free), `[[`, "values")
  layers <- max(vapply(pairs, length, 0) / size^2, 1)
  if (length(free) < 2 && layers == 1) {
    return(invisible())
  }
  # All dyads if there are few, or if a matrix is stored for them anyway. Else each node with some
  # others, among them its neighbours in each covariate, so that any two which differ will here.
  dyads <- if (size <= 300 || length(pairs) > 0) {
    dyads_into(seq_len(size), size)
  } else {
    orders <- unique(lapply(free, function(term) order(term$values)))
    shifted <- (seq_len(size) + rep(c(1, -1, size %/% 3), each = size) - 1) %% size + 1
    list(from = unlist(lapply(orders, rep, 3)), to = unlist(lapply(orders, `[`, shifted)))
  }
  layer <- rep(seq_len(layers), each = length(dyads$from))
  dyads <- c(lapply(dyads, rep, layers), list(layer = layer))
  for (values in Filter(anyNA, pairs)) {
    dyads <- lapply(dyads, `[`, !is.na(values[pair_cells(values, dyads)]))
  }
  columns <- lapply(free, function(term) {
    values <- (covariate_at(term, dyads) - term$centre) / term$scale
    # Each layer has its own intercept.
    means <- node_totals(values, dyads$layer, layers) / tabulate(dyads$layer, layers)
    values <- values - means[dyads$layer]
    if (layers > 1 && max(abs(values)) < 1e-8) {
      abort_covariate(
        term$name, "is constant within each layer.", "Drop it: their intercepts cover it.", call
      )
    }
    values
  })
  design <- cbind(1, do.call(cbind, columns))
  decomposition <- qr(design)
  if (decomposition$rank < ncol(design)) {
    redundant <- decomposition$pivot[decomposition$rank + 1]
    weights <- qr.coef(decomposition, design[, redundant])[-1]
    names <- vapply(free, `[[`, "", "name")
    partners <- toString(sprintf("`%s`", names[which(abs(weights) > 1e-6)]))
    abort_covariate(
      names[redundant - 1], sprintf("is collinear with %s.", partners), "Drop one of them.", call
    )
  }
}
