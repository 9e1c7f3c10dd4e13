#' @rdname summary.mlpcm_draws
#' @export
print.mlpcm_draws <- function(x, ..., digits = 3) {
  warn_unused_dots(...)
  terms <- draw_layout(as_fit(x$fit))$coefficients
  values <- coefficient_draws(x)
  problems <- sampler_problems(x)
  writeLines(c(
    heading_lines(as_fit(x$fit)),
    labelled("Draws", sprintf(
      "%s of %s, for %s", count_of(ncol(x$draws), "chain"), with_commas(nrow(x$draws)),
      count_of(dim(x$draws)[3], "variable")
    )),
    "", "Coefficients, with their medians and 95% intervals:"
  ))
  checks <- x$diagnostics[terms, ]
  table <- cbind(term = checks$variable, central_intervals(values, c(0.025, 0.975)), checks[-1])
  print(table, digits = digits, row.names = FALSE)
  writeLines(c("", strwrap(if (length(problems) > 0) {
    c("THE DRAWS MAY NOT REPRESENT THE POSTERIOR.", problems)
  } else {
    sprintf(
      "The chains have mixed: R-hat is at most %.3f, and the least effective size is %.0f. %s",
      max(x$diagnostics$rhat, na.rm = TRUE), min(x$diagnostics$ess_bulk, na.rm = TRUE),
      "See summary(), confint() and plot()."
    )
  })))
  invisible(x)
}

#' @rdname summary.mlpcm_draws
#' @export
tidy.mlpcm_draws <- function(x, ..., conf.level = 0.95, # nolint: object_name_linter.
                             exponentiate = FALSE) {
  check_no_dots(...)
  values <- coefficient_draws(x)
  intervals <- central_intervals(values, check_level(conf.level, "conf.level", environment()))
  finish_tidy(data.frame(
    term = colnames(values), estimate = intervals$estimate,
    std.error = unname(apply(values, 2, stats::sd)), conf.low = intervals$lower,
    conf.high = intervals$upper
  ), as_fit(x$fit), check_flag(exponentiate))
}
