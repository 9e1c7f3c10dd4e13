#' Score fits on held-out dyads
#'
#' This compares values of `d`, models, families, terms or priors by how well they predict.
#' The observed dyads are split into folds. For each fold, each model is fitted afresh with those
#' dyads marked as not observed, and then predicts them.
#'
#' A fold's fit takes nothing from the given fit but its arguments and its `K`: no start, and no
#' scale for the prior. The paper's method is replaced by the fast one. The folds depend only on the
#' node names and `seed`, and in an undirected network they hold whole pairs. With layers, a
#' dyad is held out of one layer at a time, and the baseline takes each layer by itself. A fold has
#' at most 500,000 dyads, so on a large network some are never held out.
#'
#' The baseline knows each node's activity and nothing else: counts are negative binomial, with a
#' mean in proportion to the sender's out-strength times the receiver's in-strength. A fit that does
#' not beat it has found no useful geometry. If the first fit has a family in two parts, the
#' baseline is that family with node effects and `d = 0`.
#'
#' The `time_limit` of a fit's [mlpcm_control()] holds for each of its folds, and Ctrl-C ends them
#' all. After [future::plan()], folds run as futures, with the same result.
#'
#' @section Choosing:
#' A needless dimension costs little, so the fit that is `chosen` has the fewest parameters among
#' those within one standard error of the best `log_score`. The baseline is never chosen, even where
#' it predicts better than every fit.
#'
#' @param fit A fit from [mlpcm()] or [lpcm()]. It may be left out if `...` has named fits.
#' @param ... More fits of the same network, to score on the same folds. A binary fit compares only
#'   with other binary ones. Their names label them. A fit without one is labelled by its variable,
#'   or else by its model, its `d` and whatever else tells it from the others. A name that is given
#'   twice gets a suffix from [make.unique()]. For `summary()` and `plot()`, must be empty.
#' @param folds Whole number from 2 to 100.
#' @param seed Whole number that fixes the folds and leaves R's random stream as it was. With
#'   `NULL`, one is drawn from that stream.
#' @param pairs Flag: hide both dyads of a pair together? A fit with reciprocity predicts a hidden
#'   dyad from its reverse, which is right if some answers are missing from a survey. Hide pairs to
#'   ask about two nodes of whose relation nothing is known, or to compare maps alone.
#' @return A data frame of class `mlpcm_cv` with a row for each fit and fold: `model`, `fold`, the
#'   number of `dyads`, their mean log density `log_score`, the `auc` for telling ties from zeros,
#'   `baseline_log_score`, `baseline_auc`, `plain_log_score` (a copy of `log_score`), and the number
#'   of `parameters`. Higher scores are better. An AUC is `NA` in a fold that has only ties or only
#'   zeros. If any fit has a family in two parts, `error` and `baseline_error` follow: the root mean
#'   square error, over the hidden ties, of the log amount or of the rating, against its mean given
#'   a tie.
#'
#'   `summary()` gives a row for each fit and one for the baseline, the best first: the mean
#'   `log_score` and its standard error `se` over the folds, the `difference` from the best, its
#'   standard error `difference_se` with the folds paired, the mean `auc`, and which fit is
#'   `chosen`. `plot()` gives a ggplot of each fit's distance behind the best.
#' @examples
#' truth <- simulate_mlpcm(30, rbind(c(-1, 0), c(1, 0)), tau = 3, gamma = 5, beta = 2, seed = 1)
#' plane <- mlpcm(truth$network, K = 2, seed = 1, control = mlpcm_control(starts = 1))
#' scores <- cross_validate(plane, line = update(plane, d = 1), seed = 1)
#' scores
#' summary(scores)
#' plot(scores)
#' @export
cross_validate <- function(fit, ..., folds = 5, seed = NULL, pairs = FALSE) {
  call <- environment()
  # In cross_validate(plane = a, line = b), no fit is called `fit`.
  fits <- if (missing(fit) && ...length() > 0) {
    check_rivals(list(...), as.list(substitute(list(...)))[-1], call)
  } else {
    rlang::check_required(fit)
    written <- as.list(substitute(list(fit, ...)))[-1]
    check_rivals(list(as_fit(fit, call = call), ...), written, call)
  }
  folds <- check_number(folds, 2, 100, whole = TRUE)
  check_flag(pairs)
  requests <- lapply(fits, fold_request)
  for (at in seq_along(requests)[-1]) {
    is_alike <- family_of(requests[[at]])$sees_only_ties == family_of(requests[[1]])$sees_only_ties
    if (!is_alike || !identical(requests[[at]]$data, requests[[1]]$data)) {
      abort_as("argument", c(
        "{.val {names(requests)[at]}} and {.val {names(requests)[1]}} differ in their
         {if (is_alike) 'network' else 'family'}.",
        i = "Scores compare only between fits of one network, all to its counts or all to its ties."
      ), call)
    }
  }
  seed <- check_seed(seed)
  held <- draw_folds(requests[[1]]$data, folds, seed, call, pairs)

  grid <- expand.grid(fold = seq_len(folds), fit = seq_along(fits))
  tasks <- unname(Map(list, request = requests[grid$fit], held = held[grid$fold]))
  # Weights are compared on one scale, that of the first family in two parts.
  scale <- Find(function(family) family$has_weights, lapply(fits, family_of))$scale
  tasks <- lapply(tasks, c, scale = scale)
  scores <- do.call(rbind, run_folds(tasks, fits[[1]]$control$progress, call))
  if (!all(scores$converged)) {
    limit <- if (any(scores$stopped)) "time_limit" else "max_iter"
    warn_as("convergence", c(
      "{sum(!scores$converged)} of {nrow(scores)} fits to folds did not converge.",
      i = "Refit with a larger {.arg {limit}} in {.fn mlpcm_control}."
    ))
  }
  baseline <- do.call(rbind, lapply(held, function(dyads) {
    if (family_of(requests[[1]])$has_weights) {
      task <- list(request = activity_request(requests[[1]]), held = dyads, scale = scale)
      return(score_fold(task, 1L, call))
    }
    data <- hide_dyads(requests[[1]]$data, dyads)
    score_predictions(dyads, predict_baseline(data, dyads, fits[[1]]$family, seed))
  }))
  table <- data.frame(
    model = names(fits)[grid$fit], fold = grid$fold, dyads = vapply(held, nrow, 0L)[grid$fold],
    log_score = scores$log_score, auc = scores$auc,
    baseline_log_score = baseline$log_score[grid$fold], baseline_auc = baseline$auc[grid$fold],
    plain_log_score = scores$log_score,
    parameters = vapply(unname(fits), count_parameters, 0)[grid$fit]
  )
  if (!is.null(scale)) {
    table$error <- scores$error
    table$baseline_error <- (baseline[["error"]] %||% NA_real_)[grid$fold]
  }
  structure(table, class = c("mlpcm_cv", "data.frame"))
}

#' Check and label the fits to compare
#' @param fits List of any objects, with the names that the user gave.
#' @param expressions List. How the user wrote each.
#' @param call Environment of the function that the user called.
#' @return Named list of fits.
#' @noRd
check_rivals <- function(fits, expressions, call) {
  labels <- rlang::names2(fits)
  for (at in seq_along(fits)) {
    if (!inherits(fits[[at]], "mlpcm_fit")) {
      abort_unknown_argument(labels[at], c("folds", "seed", "pairs"), call)
    }
    fits[[at]] <- as_fit(fits[[at]], "...", call)
    if (!nzchar(labels[at]) && is.symbol(expressions[[at]])) {
      labels[at] <- as.character(expressions[[at]])
    }
  }
  labels[!nzchar(labels)] <- model_labels(fits[!nzchar(labels)])
  stats::setNames(fits, make.unique(c("baseline", labels))[-1])
}

#' Label fits by their model and `d`, and by whatever else tells them apart
#' @param fits List of fits.
#' @return Character vector.
#' @noRd
model_labels <- function(fits) {
  labels <- vapply(fits, function(fit) sprintf("%s, d = %d", fit$model, fit$d), "")
  settings <- vapply(fits, function(fit) {
    c(
      paste("K =", fit$K), fit$family, if (fit$background) "background" else "no background",
      paste(c("no", fit$terms$effects[1], "both")[length(fit$terms$effects) + 1], "effects"),
      deparse1(stats::formula(fit)), fit$layers, paste(fit$control$method, "method"),
      if (has_reciprocity(fit)) "reciprocity" else "no reciprocity"
    )
  }, character(8))
  for (same in split(seq_along(fits), labels)) {
    own <- settings[, same, drop = FALSE]
    own <- rbind(labels[same], own[rowSums(own != own[, 1]) > 0, , drop = FALSE])
    labels[same] <- apply(own, 2, toString)
  }
  # make.unique() would turn "d = 2" into "d = 2.1".
  ifelse(labels %in% labels[duplicated(labels)], paste0(labels, ", fit ", seq_along(fits)), labels)
}

#' Describe how to refit a model on each fold
#' @param fit List of class `mlpcm_fit`.
#' @return List from `canonical_request()`.
#' @noRd
fold_request <- function(fit) {
  request <- canonical_request(fit)
  request$requested_k <- fit$K
  if (fit$control$method == "paper") {
    kept <- fit$control[c("threads", "time_limit")]
    request$control <- do.call(mlpcm_control, c(method = "fast", kept))
  }
  request$control$progress <- FALSE
  request
}

#' Fit and score each fold, in turn or as futures
#' @param tasks List of lists `request, held`.
#' @param progress Flag.
#' @inheritParams check_rivals
#' @return List of results of `score_fold()`.
#' @noRd
run_folds <- function(tasks, progress, call) {
  if (has_future_plan()) {
    return(values_or_abort(map_futures(tasks, score_fold, list(1L), call = call), "fold", call))
  }
  bar <- if (progress) cli::cli_progress_bar("Fitting folds", total = length(tasks))
  lapply(tasks, function(task) {
    scores <- score_fold(task, task$request$control$threads, call)
    if (progress) cli::cli_progress_update(id = bar)
    scores
  })
}

#' Pass on the first failure among futures
#' @param outcomes List from `map_futures()`.
#' @param noun String. What a task is.
#' @inheritParams check_rivals
#' @return `outcomes`.
#' @noRd
values_or_abort <- function(outcomes, noun, call) {
  failure <- Find(function(outcome) inherits(outcome, "error"), outcomes)
  if (!is.null(failure)) {
    abort_as("task", c(
      "A {noun} failed in its worker.",
      x = "{conditionMessage(failure)}",
      i = "Check the workers, or run it here with {.code future::plan(\"sequential\")}."
    ), call)
  }
  outcomes
}

#' Fit a model without one fold, and score it on that fold
#' @param task List `request, held`, and any `scale` on which to compare the weights of ties.
#' @param threads Integer.
#' @inheritParams check_rivals
#' @return Data frame with one row: `log_score, auc, converged, stopped`, and any `error`.
#' @noRd
score_fold <- function(task, threads, call = NULL) {
  held <- task$held
  fit <- fit_without(task$request, held, threads, call)
  forecast <- predictor(fit)
  held$target <- own_targets(fit)[with_layers(held)$layer]
  predict_held <- function(type) {
    forward <- forecast(held, type)
    if (fit$data$directed || !treats_as_directed(fit)) {
      return(forward)
    }
    # The MLPCM has a law for each direction of a pair.
    backward <- forecast(replace(held, c("from", "to"), held[c("to", "from")]), type)
    both <- cbind(forward, backward)
    if (type == "log_density") log_row_sums(both) - log(2) else (forward + backward) / 2
  }
  types <- stats::setNames(nm = c("log_density", "probability"))
  scores <- score_predictions(held, lapply(types, predict_held))
  if (!is.null(task$scale)) {
    held <- held[held$weight != 0, ]
    errors <- task$scale(held$weight) - task$scale(predict_held("conditional"))
    scores$error <- if (length(errors) > 0) sqrt(mean(errors^2)) else NA_real_
  }
  cbind(scores, fit[c("converged", "stopped")])
}

#' Fit a model with some dyads hidden
#' @param request List from `fold_request()`.
#' @param held Data frame `from, to`.
#' @inheritParams score_fold
#' @return List of class `mlpcm_fit`.
#' @noRd
fit_without <- function(request, held, threads, call) {
  request$data <- hide_dyads(request$data, held)
  support <- coding_of(request)[family_of(request)$support]
  request$codings <- network_codings(request$data)
  if (length(support) > 0) request$codings[[request$family]][names(support)] <- support
  request$control$threads <- threads
  # A search would answer Ctrl-C with its best fit so far, which is of no use here.
  tryCatch(fit_request(request, call = call), mlpcm_interrupted = function(...) rlang::interrupt())
}

#' Score predictions
#' @param held Data frame with the column `weight`.
#' @param predicted List of numeric vectors `log_density` and `probability`.
#' @return Data frame with one row: `log_score, auc`.
#' @noRd
score_predictions <- function(held, predicted) {
  is_tie <- held$weight != 0
  ties <- sum(is_tie)
  auc <- if (ties > 0 && !all(is_tie)) {
    (mean(rank(predicted$probability)[is_tie]) - (ties + 1) / 2) / sum(!is_tie)
  }
  data.frame(log_score = mean(predicted$log_density), auc = auc %||% NA_real_)
}
