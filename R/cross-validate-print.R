#' @rdname cross_validate
#' @param object,x The result of `cross_validate()`.
#' @export
summary.mlpcm_cv <- function(object, ...) {
  check_no_dots(...)
  scores <- as.data.frame(object)
  if (!is_whole_comparison(scores)) {
    return(summary(scores))
  }
  models <- unique(scores$model)
  first <- scores[scores$model == models[1], ]
  by_fold <- function(column) {
    own <- tapply(scores[[column]], list(scores$fold, factor(scores$model, models)), mean)
    unname(cbind(own, first[[paste0("baseline_", column)]][order(first$fold)]))
  }
  log_scores <- by_fold("log_score")
  differences <- log_scores - log_scores[, which.max(colMeans(log_scores))]
  error <- function(values) apply(values, 2, stats::sd) / sqrt(nrow(values))
  auc <- colMeans(by_fold("auc"), na.rm = TRUE)
  table <- data.frame(
    model = c(models, "baseline"), log_score = colMeans(log_scores), se = error(log_scores),
    difference = colMeans(differences), difference_se = error(differences),
    auc = replace(auc, is.nan(auc), NA)
  )
  `rownames<-`(table[order(-table$log_score), ], NULL)
}

#' @rdname cross_validate
#' @export
print.mlpcm_cv <- function(x, ...) {
  scores <- as.data.frame(x)
  if (!is_whole_comparison(scores)) {
    print(scores, ...)
    return(invisible(x))
  }
  table <- summary(x)
  writeLines(sprintf(
    "Held-out scores over %s, the best first:", count_of(length(unique(scores$fold)), "fold")
  ))
  print(table, digits = 3, row.names = FALSE)
  writeLines(c("", strwrap(c(comparison_verdict(table), "as.data.frame() shows each fold."))))
  invisible(x)
}

#' Has a table of scores kept what a comparison needs?
#' @param scores Data frame from `cross_validate()`, which the user may have cut down.
#' @return Flag.
#' @noRd
is_whole_comparison <- function(scores) {
  needed <- c("model", "fold", "log_score", "auc", "baseline_log_score", "baseline_auc")
  all(needed %in% names(scores)) && length(unique(scores$fold)) > 1 && !anyNA(scores$log_score) &&
    all(table(scores$model, scores$fold) == 1)
}

#' Say which fit predicts best
#' @param table Data frame from `summary.mlpcm_cv()`.
#' @return String.
#' @noRd
comparison_verdict <- function(table) {
  names <- ifelse(table$model == "baseline", "the baseline", sprintf("`%s`", shorten(table$model)))
  close <- names[-1][-table$difference[-1] < 2 * table$difference_se[-1]]
  paste(c(
    sprintf("The best predictions come from %s,", names[1]),
    if (length(close) == 0) {
      "by more than two standard errors."
    } else {
      sprintf("but within two standard errors of it: %s.", toString(close))
    },
    if (table$model[1] == "baseline") "Try node effects, or a smaller d."
  ), collapse = " ")
}
