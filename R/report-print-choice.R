# What the printout of a fit from auto_mlpcm() adds.

#' Say how the model was chosen, and how to fit it again
#' @param fit List of class `mlpcm_fit`.
#' @return Character vector of lines, which is empty unless `fit` is from `auto_mlpcm()`.
#' @noRd
choice_lines <- function(fit) {
  choice <- fit$choice
  if (is.null(choice)) {
    return(character())
  }
  was_tried <- "mlpcm" %in% choice$table$model && !fit$stopped
  overt <- if (fit$model == "lpcm" && was_tried) {
    "Overt positions are not needed: the counts are explained as well without them. For the
     dispersions anyway, use update(fit, model = \"mlpcm\")."
  }
  # The matrices of a list are known by their names in it, and so need the call as it was written.
  covariates <- choice[["covariates"]] %||% deparse1(stats::formula(fit))
  arguments <- c(
    choice$network, paste("K =", fit$K), paste("d =", fit$d),
    if (length(fit$terms$effects) > 0) paste("effects =", deparse(fit$terms$effects)),
    if (length(fit$terms$covariates) > 0) paste("covariates =", covariates),
    if (fit$family != "poisson") paste("family =", deparse(fit$family)),
    if (fit$background) "background = TRUE",
    if (fit$layers != "none") paste("layers =", deparse(fit$layers)),
    paste("seed =", fit$seed)
  )
  tried <- sprintf("Chosen from %s; see model_choice().", count_of(nrow(choice$table), "model"))
  if (nrow(choice$table) == 1) tried <- "No other model was tried."
  c(labelled("Model", c(tried, overt)), call_lines(fit$model, arguments))
}

#' Write a call, breaking its lines between arguments only
#' @param name String. The function.
#' @param arguments Character vector.
#' @return Character vector of lines.
#' @noRd
call_lines <- function(name, arguments) {
  pieces <- paste0(arguments, rep(c(",", ")"), c(length(arguments) - 1, 1)))
  lines <- paste0(format("To repeat", width = 12), name, "(", pieces[1])
  for (piece in pieces[-1]) {
    longer <- paste(lines[length(lines)], piece)
    if (nchar(longer) <= getOption("width")) {
      lines[length(lines)] <- longer
    } else {
      lines <- c(lines, paste0(strrep(" ", 13 + nchar(name)), piece))
    }
  }
  lines
}
