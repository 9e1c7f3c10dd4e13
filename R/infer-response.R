# Covariances by linear response; docs/uncertainty.md has the method.
#
# A set of quantities is a list of two matrices with a row a quantity. To first order each is the
# sum of its `weight` times the core's parameters at its `index`, as `core_layout()` lays them out.

# The most parameters for which the whole Hessian is formed.
DENSE_PARAMETERS <- 3200
# The most for which it is formed unasked, for a summary or a plot.
QUICK_PARAMETERS <- DENSE_PARAMETERS / 2
# Without it, more quantities than this share their solves.
MOST_SOLVES <- 40

#' Find the parameters in the core's flat vector
#' @param fit List of class `mlpcm_fit`.
#' @return List from `core_layout()`, in which `position` is an N x d matrix, with the total `size`.
#' @noRd
flat_layout <- function(fit) {
  layout <- core_layout(edgeless_problem(fit))
  layout$size <- sum(lengths(layout))
  layout$position <- matrix(layout$position, length(place_owners(fit)), fit$d, byrow = TRUE)
  layout
}

#' Describe single parameters as quantities
#' @param index Integer vector of places.
#' @param weight Number.
#' @return A set of quantities.
#' @noRd
plain_quantities <- function(index, weight = 1) {
  list(index = matrix(index), weight = matrix(rep(weight, length(index))))
}

#' Keep some quantities
#' @param quantities A set of quantities.
#' @param rows Integer vector.
#' @return A set of quantities.
#' @noRd
some_quantities <- function(quantities, rows) {
  lapply(quantities[c("index", "weight")], function(part) part[rows, , drop = FALSE])
}

#' Find how far quantities move with the parameters
#' @inheritParams some_quantities
#' @param move Numeric vector in the core's layout.
#' @return Numeric vector.
#' @noRd
moved_by <- function(quantities, move) {
  rowSums(quantities$weight * move[c(quantities$index)])
}

#' Prepare the linear response of a fit
#' @inheritParams flat_layout
#' @param solves Number. How many quantities are wanted, which decides between the whole Hessian
#'   and products with it.
#' @param most_steps Integer. The most products for one solve.
#' @return Environment with the `fit` from `on_marginal_bound()`, its `size` in parameters, the
#'   core's `inputs`, the flag `is_sound` and, if it was worth forming, the whole `covariance`.
#' @noRd
new_response <- function(fit, solves, most_steps = 1000L) {
  fit <- on_marginal_bound(fit)
  response <- rlang::new_environment(list(
    fit = fit, size = flat_layout(fit)$size, is_sound = TRUE, most_steps = most_steps,
    inputs = list(core_problem(fit), fitted_prior(fit), current(fit)$parameters)
  ))
  # The whole Hessian takes fewer passes than one solve, but its inverse a time that is cubic.
  if (response$size <= min(DENSE_PARAMETERS, 800 * (solves + 1))) {
    response$covariance <- ask_core(response, numeric())
  }
  # What is wrong with the whole may play no part in a few quantities.
  if (!response$is_sound && solves <= MOST_SOLVES) {
    rlang::env_bind(response, covariance = NULL, is_sound = TRUE)
  }
  response
}

#' Have the core solve for a response
#' @param response Environment from `new_response()`. It gains the `stiffness` of each parameter.
#' @param tilt Numeric vector in the core's layout, or empty for the whole covariance.
#' @return Matrix.
#' @noRd
ask_core <- function(response, tilt) {
  result <- do.call(core_respond, c(response$inputs, list(tilt, response$most_steps)))
  response$is_sound <- response$is_sound && result$is_sound
  response$stiffness <- c(result$stiffness)
  result$values
}

#' Multiply the covariance by a weighted sum of quantities
#' @inheritParams ask_core
#' @inheritParams some_quantities
#' @param amounts Numeric vector with a value a quantity, or one for all.
#' @return Numeric vector in the core's layout.
#' @noRd
respond_to <- function(response, quantities, amounts = 1) {
  places <- unique(c(quantities$index))
  tilt <- rowsum(c(quantities$weight * amounts), c(quantities$index), reorder = FALSE)[, 1]
  if (is.null(response$covariance)) {
    ask_core(response, replace(numeric(response$size), places, tilt))[, 1]
  } else {
    (response$covariance[, places, drop = FALSE] %*% tilt)[, 1]
  }
}

#' Give the covariance matrix of some quantities
#' @inheritParams respond_to
#' @return Symmetric matrix.
#' @noRd
response_covariance <- function(response, quantities) {
  count <- nrow(quantities$index)
  columns <- vapply(seq_len(count), function(row) {
    moved_by(quantities, respond_to(response, some_quantities(quantities, row)))
  }, numeric(count))
  matrix(columns + t(columns), count) / 2
}

#' Give the variances of some quantities
#' @inheritParams respond_to
#' @return Numeric vector.
#' @noRd
response_variances <- function(response, quantities) {
  variances <- paired_covariances(response, quantities, list(quantities))[[1]]
  if (is.null(response$covariance) && length(variances) > MOST_SOLVES) {
    # Shared solves are noisy, and no variance is far below the conditional one.
    variances <- pmax(variances, rough_variances(response, quantities) / 4)
  }
  pmax(variances, 0)
}

#' Guess variances from the diagonal of the Hessian
#' @inheritParams respond_to
#' @return Numeric vector.
#' @noRd
rough_variances <- function(response, quantities) {
  if (is.null(response$stiffness)) ask_core(response, numeric(response$size))
  rowSums(quantities$weight^2 / response$stiffness[c(quantities$index)])
}

#' Give the covariance of each quantity with its partners
#'
#' Where quantities share a solve, random signs make what they add to each other average to zero.
#' @inheritParams respond_to
#' @param partners List of sets of quantities, each with a row for each of `quantities`.
#' @return List with a numeric vector for each of `partners`.
#' @noRd
paired_covariances <- function(response, quantities, partners) {
  if (!is.null(response$covariance)) {
    return(lapply(partners, function(partner) {
      total <- numeric(nrow(partner$index))
      for (left in seq_len(ncol(partner$index))) {
        for (right in seq_len(ncol(quantities$index))) {
          cells <- response$covariance[cbind(partner$index[, left], quantities$index[, right])]
          total <- total + partner$weight[, left] * quantities$weight[, right] * cells
        }
      }
      total
    }))
  }
  count <- nrow(quantities$index)
  with_seed(1L, {
    solve <- sample(rep_len(seq_len(MOST_SOLVES), count))
    amounts <- sample(c(-1, 1), count, replace = TRUE)
  })
  amounts <- amounts / sqrt(rough_variances(response, quantities))
  results <- rep(list(numeric(count)), length(partners))
  for (rows in split(seq_len(count), solve)) {
    move <- respond_to(response, some_quantities(quantities, rows), amounts[rows])
    for (at in seq_along(partners)) {
      results[[at]][rows] <- moved_by(some_quantities(partners[[at]], rows), move) / amounts[rows]
    }
  }
  results
}

#' Give the covariance of each node's coordinates
#' @inheritParams ask_core
#' @param nodes Integer vector of node numbers.
#' @param dims Integer vector of axes.
#' @return Array whose `[node, , ]` is a covariance matrix.
#' @noRd
position_covariances <- function(response, nodes, dims = seq_len(response$fit$d)) {
  places <- flat_layout(response$fit)$position
  axes <- lapply(dims, function(axis) plain_quantities(places[nodes, axis]))
  blocks <- unlist(lapply(axes, paired_covariances, response = response, partners = axes))
  blocks <- array(blocks, c(length(nodes), length(dims), length(dims)))
  (blocks + aperm(blocks, c(1, 3, 2))) / 2
}

#' Give the variances of distances
#' @inheritParams respond_to
#' @param dyads List `from, to` of integer vectors, for which `quantities` are the distances.
#' @return Numeric vector.
#' @noRd
distance_variances <- function(response, quantities, dyads) {
  if (!is.null(response$covariance)) {
    return(response_variances(response, quantities))
  }
  # Distances that share a node are too alike to share a solve, so the two ends count separately.
  nodes <- unique(c(dyads$from, dyads$to))
  blocks <- position_covariances(response, nodes)
  ends <- lapply(dyads[c("from", "to")], match, nodes)
  total <- 0
  for (left in seq_len(response$fit$d)) {
    for (right in seq_len(response$fit$d)) {
      both <- blocks[ends$from, left, right] + blocks[ends$to, left, right]
      total <- total + quantities$weight[, left] * quantities$weight[, right] * both
    }
  }
  pmax(total, rough_variances(response, quantities) / 4)
}

#' Warn of a response that cannot be trusted
#' @inheritParams ask_core
#' @return `NULL`, invisibly.
#' @noRd
warn_unsound <- function(response) {
  if (!response$fit$converged) {
    warn_as("uncertainty", c(
      "The fit has not converged, so its intervals may be wrong.",
      i = "Resume it with {.code update(fit, init = fit)}."
    ))
  } else if (!response$is_sound) {
    warn_as("uncertainty", c(
      "The bound has no clear peak at this fit, so its intervals may be too narrow.",
      i = "Refit with a smaller {.arg tol} or {.arg d}, or use {.fn sample_posterior}."
    ))
  }
}
