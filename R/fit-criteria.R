#' The ELBO and PICL of a fit
#'
#' The ELBO is the lower bound on the log marginal likelihood that the fit's method maximised. Under
#' the marginal method it compares fits of one network that differ in `d`, the model, the terms or
#' the family, though not a binary fit with one of counts. A difference of a few nats is a tie, and
#' should go to the simpler model. The paper's ELBO, of the other two methods, falls short by
#' different amounts in each model, and compares numbers of clusters only.
#'
#' PICL compares numbers of clusters. The marginal method integrates the overt positions out of it,
#' where the paper takes their estimates, so its values are not on the paper's scale.
#'
#' @inheritParams latent_positions
#' @param constants Flag. `FALSE` leaves out the terms that the paper leaves out, which gives its
#'   scale. Some of them depend on `K`.
#' @return `elbo()` and `picl()` give a number. `elbo_trace()` gives a data frame
#'   `iteration, elbo`, from iteration 0. Except under the paper's method, it covers only the last
#'   run of the search, which starts near its end.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' elbo(fit)
#' picl(fit)
#' tail(elbo_trace(fit))
#' @export
elbo <- function(fit, constants = TRUE) {
  candidate <- current(as_fit(fit, call = environment()))
  if (check_flag(constants)) candidate$elbo else candidate$elbo - candidate$constant
}

#' @rdname elbo
#' @export
picl <- function(fit) {
  current(as_fit(fit, call = environment()))$picl
}

#' @rdname elbo
#' @export
elbo_trace <- function(fit, constants = FALSE) {
  candidate <- current(as_fit(fit, call = environment()))
  values <- candidate$trace - if (check_flag(constants)) 0 else candidate$constant
  data.frame(iteration = seq_along(values) - 1L, elbo = values)
}

#' Compare and select among the numbers of clusters
#'
#' A fit keeps the result for every `K` that it tried. A large fit, or one from [auto_mlpcm()], runs
#' only the selected one to convergence, and scores the others on its map. `select_model()` finishes
#' such a row, or fits a `K` that is not there, starting from that map. For a fit from
#' `auto_mlpcm()`, the rows are the [cluster_levels()], and the tree's own score chose among them.
#'
#' @inheritParams latent_positions
#' @param K Whole number: any number of clusters.
#' @return `model_grid()` gives a data frame with a row for each `K`: how many clusters are
#'   `occupied` (the most probable one of some node), the `evidence` and `picl` (higher is better),
#'   and whether it `converged` and is `selected`. `select_model()` gives the fit for that `K`, with
#'   the other rows of its grid as they were.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 3:6, seed = 1, control = mlpcm_control(starts = 1))
#' model_grid(fit)
#' select_model(fit, K = 3)
#' @export
model_grid <- function(fit) {
  fit <- as_fit(fit)
  grid <- fit$grid
  data.frame(
    K = grid_values(grid),
    occupied = grid_occupied(grid),
    evidence = grid_scores(grid, "evidence"),
    picl = grid_scores(grid, "picl"),
    converged = vapply(grid, `[[`, NA, "converged") & !fit$stopped,
    selected = grid_values(grid) == fit$K
  )
}

#' @rdname model_grid
#' @export
select_model <- function(fit, K) {
  fit <- as_fit(fit)
  rlang::check_required(K)
  K <- check_number(K, 1, length(fit$data$nodes), whole = TRUE)
  if (K > 1) refuse_without_map(fit, environment())
  at <- match(K, grid_values(fit$grid))
  # A fit that ran out of iterations or time keeps its rows as they are.
  if (is.na(at) || (fit$converged && !fit$grid[[at]]$converged)) {
    others <- fit$grid[grid_values(fit$grid) != K]
    fit$grid <- merge_grids(others, list(another_candidate(fit, K, environment())))
  }
  with_selected(fit, K)
}

#' Fit one more number of clusters, from the map of a fit
#' @inheritParams at_level
#' @param K Integer.
#' @return A candidate.
#' @noRd
another_candidate <- function(fit, K, call) {
  fit$requested_k <- K
  fit$control$time_limit <- Inf
  if (fit$control$method == "paper") {
    return(finish_candidate(search_paper(fit, fit["scale"], call)$grid[[1]], fit, FALSE))
  }
  level <- if (fit$is_division) match(K, fit$tree$K) else NA
  row <- if (K %in% grid_values(fit$grid)) K else fit$K
  start <- current(if (is.na(level)) with_selected(fit, row) else at_level(fit, level, call))
  found <- search_in_order(fit, start, call, function(search, own) {
    layout <- own$parameters
    grid <- if (!fit$is_division) {
      search_clusters(search, layout, fit$scale)
    } else if (is.na(level)) {
      list(fit_division(divide_map(search, layout, K), search, layout, fit$scale))
    } else {
      division <- list(chances = cluster_chances(layout), labels = hard_labels(layout))
      list(fit_division(division, search, layout, fit$scale))
    }
    list(grid = if (is_marginal(fit)) rescore_grid(grid, search) else grid)
  })
  if (found$stopped) rlang::interrupt()
  finish_candidate(found$grid[[1]], fit, fit$is_division)
}
