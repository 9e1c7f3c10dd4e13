#' @rdname cross_validate
#' @param object,x The result of `cross_validate()`.
#' @param widen Flag. It has no effect, and is accepted so that older code runs.
#' @export
summary.mlpcm_cv <- function(object, ..., widen = TRUE) {
  check_no_dots(...)
  check_flag(widen)
  scores <- as.data.frame(object)
  if (!is_whole_comparison(scores)) {
    return(summary(scores))
  }
  table <- compare_folds(by_fold(scores, "log_score", TRUE))
  auc <- colMeans(by_fold(scores, "auc", TRUE), na.rm = TRUE)
  table$auc <- unname(replace(auc, is.nan(auc), NA))
  if (!is.null(scores[["error"]])) table$error <- unname(colMeans(by_fold(scores, "error", TRUE)))
  # The simplest fit within one standard error of the best
  fits <- compare_folds(by_fold(scores, "log_score"))
  is_behind <- -fits$difference > fits$difference_se
  ranking <- order(is_behind, by_fold(scores, "parameters")[1, ], -fits$log_score)
  table$chosen <- table$model == fits$model[ranking[1]]
  `rownames<-`(table[order(-table$log_score), ], NULL)
}

#' @rdname cross_validate
#' @param digits Whole number of significant digits to print.
#' @export
print.mlpcm_cv <- function(x, ..., digits = 3) {
  scores <- as.data.frame(x)
  if (!is_whole_comparison(scores)) {
    print(scores, ..., digits = if (!missing(digits)) digits)
    return(invisible(x))
  }
  warn_unused_dots(...)
  table <- summary(x)
  folds <- count_of(length(unique(scores$fold)), "fold")
  writeLines(sprintf("Held-out scores over %s, the best first:", folds))
  print(table[names(table) != "chosen"], digits = digits, row.names = FALSE)
  writeLines("")
  writeLines(strwrap(c(comparison_verdict(table), "as.data.frame() shows each fold.")))
  invisible(x)
}

#' Has a table of scores kept what a comparison needs?
#' @param scores Data frame from `cross_validate()`, which the user may have cut down.
#' @return Flag.
#' @noRd
is_whole_comparison <- function(scores) {
  needed <- c(
    "model", "fold", "log_score", "auc", "baseline_log_score", "baseline_auc", "parameters"
  )
  all(needed %in% names(scores)) && length(unique(scores$fold)) > 1 && !anyNA(scores$log_score) &&
    all(table(scores$model, scores$fold) == 1)
}

#' Spread one column of the scores
#' @inheritParams is_whole_comparison
#' @param column String.
#' @param with_baseline Flag.
#' @return Matrix with a row a fold, and a named column a model.
#' @noRd
by_fold <- function(scores, column, with_baseline = FALSE) {
  cells <- list(scores$fold, factor(scores$model, unique(scores$model)))
  spread <- function(column) tapply(scores[[column]], cells, mean)
  baseline <- if (with_baseline) spread(paste0("baseline_", column))[, 1]
  cbind(spread(column), baseline = baseline)
}

#' Compare log scores with the best, fold by fold
#' @param log_scores Matrix from `by_fold()`.
#' @return Data frame `model, log_score, se, difference, difference_se`.
#' @noRd
compare_folds <- function(log_scores) {
  differences <- log_scores - log_scores[, which.max(colMeans(log_scores))]
  error <- function(values) apply(values, 2, stats::sd) / sqrt(nrow(values))
  data.frame(
    model = colnames(log_scores), log_score = colMeans(log_scores), se = error(log_scores),
    difference = colMeans(differences), difference_se = error(differences), row.names = NULL
  )
}

#' Say which fit predicts best, and which to choose
#' @param table Data frame from `summary.mlpcm_cv()`.
#' @return String.
#' @noRd
comparison_verdict <- function(table) {
  labels <- encodeString(table$model)
  names <- ifelse(table$model == "baseline", "the baseline", sprintf("`%s`", labels))
  close <- names[-1][-table$difference[-1] <= 2 * table$difference_se[-1]]
  paste(c(
    sprintf("The best predictions come from %s,", names[1]),
    if (length(close) == 0) {
      "by more than two standard errors."
    } else {
      sprintf("but its lead is within two standard errors for %s.", toString(close))
    },
    if (table$model[1] == "baseline") {
      "So no fit has found a map that predicts better than the nodes' totals alone. Try
       auto_mlpcm()."
    },
    if (nrow(table) > 2) {
      sprintf(
        "As a model, choose %s: it is the simplest within one standard error of the best fit.",
        names[table$chosen]
      )
    }
  ), collapse = " ")
}
