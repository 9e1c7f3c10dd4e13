#' Fitted counts and residuals
#'
#' A fitted count is the expected count given the fitted overt position, which has been drawn
#' towards what was observed. So it shows what the model has absorbed, and flatters it; to judge
#' the model, use [predict()][predict.mlpcm_fit], [cross_validate()] or [check_fit()].
#'
#' Under the Poisson family, fitted counts add up to the observed total over the observed dyads, but
#' for the pull of the intercept's prior: `(eta - prior eta) / prior rho2` counts. Under the binary
#' family they are probabilities of a tie. With a family in two parts, or with reciprocity, they are
#' the means of [predict()][predict.mlpcm_fit].
#'
#' @param object A fit from [mlpcm()] or [lpcm()], of up to 5,000 nodes.
#' @param type String. `"response"` is the observed less the fitted count, and `"pearson"` divides
#'   that by the standard deviation that the family gives it.
#' @param ... Must be empty.
#' @return An N x N matrix whose rows send and whose diagonal is 0. A dyad that was not observed has
#'   its predicted mean as its fitted count, and `NA` as its residual. With two modes it is the
#'   first side by the second. With layers it is an array with such a matrix for each, `NA` where a
#'   node is absent.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' round(fitted(fit)[1:3, 1:3], 1)
#' range(residuals(fit, type = "pearson"))
#' @importFrom stats fitted
#' @export
fitted.mlpcm_fit <- function(object, ...) {
  check_no_dots(...)
  fit <- as_fit(object)
  by_layer_array(fit, function(fit) {
    values <- fitted_matrix(fit)
    edges <- core_edges(fit)
    unobserved <- lapply(edges, `[`, is.na(edges$weight))
    if (length(unobserved$from) > 0) {
      unobserved$target <- unobserved$layer
      values[matrix_index(fit, unobserved)] <-
        predict_dyads(fit, unobserved, "mean", predictor(fit))
    }
    values
  }, environment())
}

#' @rdname fitted.mlpcm_fit
#' @importFrom stats residuals
#' @export
residuals.mlpcm_fit <- function(object, type = c("response", "pearson"), ...) {
  check_no_dots(...)
  fit <- as_fit(object)
  type <- check_choice(type, c("response", "pearson"))
  by_layer_array(fit, function(fit) {
    expected <- fitted_matrix(fit)
    errors <- observed_matrix(fit) - expected
    if (type == "response") {
      return(errors)
    }
    pearson_residuals(errors, if (has_tie_terms(fit)) {
      predict_dyads(fit, list(target = 1), "square", predictor(fit)) - expected^2
    } else {
      family_of(fit)$variance(expected, law_estimates(fit))
    })
  }, environment())
}

#' Divide residuals by their standard deviations
#' @param errors,variances Numeric arrays of one shape.
#' @return Array like `errors`.
#' @noRd
pearson_residuals <- function(errors, variances) {
  errors / sqrt(pmax(variances, .Machine$double.xmin))
}

#' Give the expected value of every dyad at its fitted overt position
#' @param fit List of class `mlpcm_fit`, of a single network.
#' @return Matrix from `dyad_matrix()`. Its values at dyads that were not observed mean nothing.
#' @noRd
fitted_matrix <- function(fit) {
  if (has_tie_terms(fit)) {
    return(predict_dyads(fit, list(target = 1), "mean", predictor(fit)))
  }
  parameters <- current(fit)$parameters
  rates <- dyad_matrix(fit, function(dyads) {
    if (is.null(current(fit)$overt)) {
      return(solve_overt(fit, dyads)$rate)
    }
    # The paper's method has stored its overt positions.
    overt <- overt_at(fit, dyads)
    width <- 1 + 2 * (parameters$sigma2[dyads$from] + overt$variances)
    squares <- rowSums((parameters$U[dyads$from, , drop = FALSE] - overt$positions)^2)
    log_rate <- parameters$factor_mean[1] + parameters$factor_var[1] / 2
    exp(log_rate - squares / width) / width^(fit$d / 2)
  })
  family_of(fit)$mean(rates)
}
