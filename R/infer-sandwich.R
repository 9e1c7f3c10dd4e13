# Intervals for the second part of a family that hold where its spread is wrong.
#
# Linear response takes the variance of each tie's score from the model. The sandwich estimate takes
# it from the scores themselves, with all ties between two nodes counted as one observation.

#' Give the covariance of some coefficients, by the sandwich estimate for a family in two parts
#' @inheritParams respond_to
#' @return Symmetric matrix.
#' @noRd
coefficient_covariance <- function(response, quantities) {
  fit <- response$fit
  if (!family_of(fit)$has_weights) {
    return(response_covariance(response, quantities))
  }
  scores_after <- function(move) do.call(core_weight_scores, c(response$inputs, list(move)))
  here <- scores_after(numeric(response$size))
  change <- function(move, field) {
    step <- 1e-5 / max(abs(move), 1e-100)
    (scores_after(step * move)[[field]] - here[[field]]) / step
  }
  terms <- term_table(fit)
  intercepts <- term_factors(fit)[terms$id == 1 & terms$component == "amount"]
  places <- flat_layout(fit)$factor_mean[intercepts]
  bends <- -change(replace(numeric(response$size), places, 1), "slopes")
  solved <- lapply(seq_len(nrow(quantities$index)), function(row) {
    move <- respond_to(response, some_quantities(quantities, row))
    list(column = moved_by(quantities, move), influence = change(move, "locations"))
  })
  columns <- do.call(cbind, lapply(solved, `[[`, "column"))
  influences <- do.call(cbind, lapply(solved, `[[`, "influence"))
  edges <- core_edges(fit)
  pairs <- list(from = pmin(edges$from, edges$to), to = pmax(edges$from, edges$to))
  by_pair <- rowsum(influences * here$slopes, dyad_cells(pairs, length(fit$data$nodes)))
  # The fit has used up this share of the scores' variance.
  leverage <- min(sum(bends * here$variances) / max(sum(here$variances > 0), 1), 0.9)
  (columns + t(columns)) / 2 + crossprod(by_pair) / (1 - leverage) -
    crossprod(influences, influences * bends)
}
