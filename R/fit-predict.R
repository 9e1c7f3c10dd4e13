#' Predict counts and ties
#'
#' Gives the law of a new count for each dyad. The overt position is integrated out, and the
#' uncertainty in the two nodes' positions and effects, the receiver's dispersion and the
#' coefficients is averaged over. A dyad that was not observed is imputed in just this way. For the
#' rates given the fitted overt positions, see [fitted()][fitted.mlpcm_fit].
#'
#' Nothing is rescaled to match the data. The means of a Poisson [lpcm()] fit add up to the observed
#' total, and those of any other model do so roughly if it suits the network. [check_fit()] says
#' when they do not. If predictions are too sure of themselves, fit `family = "negbin"` or
#' `background = TRUE`.
#'
#' @param object A fit from [mlpcm()] or [lpcm()].
#' @param newdata Data frame with the node names `from` and `to` and, for the log density, a count
#'   `weight`. `NULL` takes all dyads of up to 5,000 nodes, with their observed counts.
#' @param type String: the `"mean"` count, the `"probability"` that it is at least 1, or the
#'   `"log_density"` of `weight`. Under the binary family the first two are the same, and any
#'   positive weight is a tie.
#' @param ... Must be empty: give the later arguments by name.
#' @param widen Flag. It has no effect, and is accepted so that older code runs.
#' @return A numeric vector with a value for each row of `newdata` or, without it, an N x N matrix
#'   whose rows send and whose diagonal is 0. The log density of a missing count is `NA`.
#' @seealso [cross_validate()] to score predictions.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' trips <- data.frame(from = "Market at 4th", to = c("Market at 10th", "Japantown"), weight = 300)
#' predict(fit, trips)
#' predict(fit, trips, type = "probability")
#' predict(fit, trips, type = "log_density")
#' @importFrom stats predict
#' @export
predict.mlpcm_fit <- function(object, newdata = NULL,
                              type = c("mean", "probability", "log_density"), ..., widen = TRUE) {
  check_no_dots(...)
  fit <- as_fit(object)
  type <- check_choice(type, PREDICTION_TYPES)
  check_flag(widen)
  dyads <- check_newdata(newdata, fit, type, environment())
  predict_dyads(fit, dyads, type, predictor(fit))
}

PREDICTION_TYPES <- c("mean", "probability", "log_density")

#' Check the dyads to predict
#' @inheritParams predict.mlpcm_fit
#' @param fit List of class `mlpcm_fit`.
#' @param call Environment of the function that the user called.
#' @return List `from, to, weight`, or `NULL` for all dyads.
#' @noRd
check_newdata <- function(newdata, fit, type, call) {
  if (is.null(newdata)) {
    check_dense_size(length(fit$data$nodes)^2, "List the dyads that you want in `newdata`.", call)
    return(NULL)
  }
  dyads <- check_dyads(newdata, fit, "newdata", call)
  weight <- if (type == "log_density") newdata[["weight"]] else numeric(nrow(newdata))
  if (is.null(weight)) {
    abort_as("argument", c(
      "{.arg newdata} has no column {.field weight}.",
      i = "Add the counts whose log density you want."
    ), call)
  }
  if (is.logical(weight)) weight <- as.double(weight)
  is_bad <- if (is.numeric(weight)) weight < 0 | weight > 2^53 | weight != round(weight) else TRUE
  if (any(is_bad, na.rm = TRUE)) {
    abort_argument(weight[which(is_bad)[1]], "whole numbers of at least 0", "newdata$weight", call)
  }
  c(dyads, list(weight = as.double(weight)))
}

#' Prepare to predict from a fit
#' @inheritParams check_newdata
#' @return Function of dyads (a list `from, to, weight`) and a type, which gives a numeric vector.
#' @noRd
predictor <- function(fit) {
  fit <- on_marginal_bound(fit)
  problem <- core_problem(fit)
  prior <- core_prior(fit)
  function(dyads, type) core_predict(problem, prior, current(fit)$parameters, dyads, type)
}

#' Predict listed dyads, or all
#' @inheritParams check_newdata
#' @param dyads List from `check_newdata()`, or `NULL`.
#' @param forecast Function from `predictor()`.
#' @return Numeric vector, or an N x N matrix.
#' @noRd
predict_dyads <- function(fit, dyads, type, forecast) {
  at <- function(dyads) {
    is_missing <- is.na(dyads$weight)
    dyads$weight[is_missing] <- 0
    replace(forecast(dyads, type), is_missing & type == "log_density", NA)
  }
  if (!is.null(dyads)) {
    return(at(dyads))
  }
  counts <- observed_matrix(fit)
  dyad_matrix(fit, function(dyads) at(c(dyads, list(weight = counts[do.call(cbind, dyads)]))))
}

#' Tabulate the counts as the model reads them
#' @inheritParams check_newdata
#' @return N x N matrix, with `NA` for a dyad that was not observed.
#' @noRd
observed_matrix <- function(fit) {
  nodes <- fit$data$nodes
  edges <- core_edges(fit)
  counts <- matrix(0, length(nodes), length(nodes), dimnames = list(nodes, nodes))
  replace(counts, cbind(edges$from, edges$to), edges$weight)
}

#' Compute a value for every dyad, a few columns at a time
#' @inheritParams check_newdata
#' @param value_at Function from a list `from, to` to a numeric vector.
#' @return N x N matrix with a zero diagonal.
#' @noRd
dyad_matrix <- function(fit, value_at) {
  nodes <- fit$data$nodes
  size <- length(nodes)
  values <- matrix(0, size, size, dimnames = list(nodes, nodes))
  for (receivers in split(seq_len(size), ceiling(seq_len(size) * size / 5e5))) {
    dyads <- dyads_into(receivers, size)
    values[dyad_cells(dyads, size)] <- value_at(dyads)
  }
  values
}
