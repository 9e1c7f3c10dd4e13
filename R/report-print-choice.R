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
    "Overt positions are not needed: the ties are explained as well without them. For the
     dispersions anyway, use update(fit, model = \"mlpcm\")."
  }
  tried <- sprintf("Chosen from %s; see model_choice().", count_of(nrow(choice$table), "model"))
  if (nrow(choice$table) == 1) tried <- "No other model was tried."
  c(labelled("Model", c(tried, overt)), call_lines(repeat_pieces(fit)))
}

#' Write the call that repeats a fit
#' @inheritParams choice_lines
#' @return Character vector of its pieces, which end between arguments.
#' @noRd
repeat_pieces <- function(fit) {
  choice <- fit$choice
  # An earlier release searched otherwise, so its fits can only name their model.
  is_old <- !fit$is_division && fit$d > 0
  control <- unclass(fit$control)[c("starts", "tol", "max_iter", "approximate")]
  control <- control[!mapply(identical, control, unclass(mlpcm_control())[names(control)])]
  write <- function(values) {
    texts <- vapply(values, function(value) {
      deparse1(if (length(value) > 0) value, control = NULL)
    }, "")
    sprintf("%s = %s", names(values), texts)
  }
  arguments <- c(
    choice$network, write(Filter(length, list(K = if (is_old) fit$K else fit$requested_k))),
    write(given_settings(fit, is_old)),
    if (length(fit$terms$covariates) > 0) {
      paste("covariates =", choice[["covariates"]] %||% deparse1(stats::formula(fit)))
    },
    if (!is_old && !identical(fit$prior, mlpcm_prior(dispersion = "learn"))) {
      paste("prior =", choice[["prior"]] %||% "mlpcm_prior()")
    },
    if (fit$layers != "none") write(fit["layers"]),
    if (length(control) > 0) sprintf("control = mlpcm_control(%s)", toString(write(control))),
    write(fit["seed"])
  )
  as_call <- function(name, arguments) {
    arguments[1] <- paste0(name, "(", arguments[1])
    paste0(arguments, rep(c(",", ")"), c(length(arguments) - 1, 1)))
  }
  pieces <- as_call(if (is_old) fit$model else "auto_mlpcm", arguments)
  if (is_old || fit$K == choice$K) {
    return(pieces)
  }
  as_call("select_model", c(sub(",$", "", pieces), paste("K =", fit$K)))
}

#' Find the settings that a repeating call must name
#' @inheritParams choice_lines
#' @param is_old Flag. Is the call to name the whole model, and not to search for it?
#' @return Named list.
#' @noRd
given_settings <- function(fit, is_old) {
  given <- settings_of(fit)
  given <- given[if (is_old) names(given) != "model" else !names(given) %in% fit$choice$open]
  if (!is_old && !fit$data$directed && fit$model == "lpcm") given$model <- NULL
  if (!has_reciprocity(fit) && (is_old || !can_return_ties(fit$data))) given$reciprocity <- NULL
  given
}

#' Lay a call out in lines
#' @param pieces Character vector from `repeat_pieces()`.
#' @return Character vector of lines.
#' @noRd
call_lines <- function(pieces) {
  lines <- paste0(format("To repeat", width = 12), pieces[1])
  for (piece in pieces[-1]) {
    longer <- paste(lines[length(lines)], piece)
    if (nchar(longer) <= getOption("width")) {
      lines[length(lines)] <- longer
    } else {
      lines <- c(lines, paste0(strrep(" ", 14), piece))
    }
  }
  lines
}
