# Fits that earlier releases saved.

#' Bring a fit of format 1 to format 2, which added the size and the background
#' @inheritParams with_selected
#' @return `fit`.
#' @noRd
from_format_1 <- function(fit) {
  fit$background <- FALSE
  fit$prior <- complete_prior(fit$prior)
  for (at in seq_along(fit$grid)) fit$grid[[at]]$parameters$law_logs <- numeric()
  fit$format_version <- 2L
  fit
}

#' Bring a fit of format 2 to format 3, which added layers and two modes
#' @inheritParams with_selected
#' @return `fit`.
#' @noRd
from_format_2 <- function(fit) {
  fit[c("layers", "clustered")] <- list("none", "both")
  for (at in seq_along(fit$grid)) fit$grid[[at]]$parameters$link_logs <- numeric()
  fit$format_version <- 3L
  fit
}

#' Bring a fit of format 3 to format 4, which added the tree and set the strays apart
#' @inheritParams with_selected
#' @return `fit`. Its strays stay in its mixture, but get the clusters' proportions.
#' @noRd
from_format_3 <- function(fit) {
  fit[c("strays", "sets_apart", "is_division")] <- list(stray_nodes(fit$data), FALSE, FALSE)
  for (at in seq_along(fit$grid)) {
    fit$grid[[at]]$parameters <- with_chances(fit$grid[[at]]$parameters, fit, keep = TRUE)
  }
  fit$format_version <- 4L
  fit
}

#' Bring a fit of format 4 to format 5, which added reciprocity, two parts and a learnt prior
#' @inheritParams with_selected
#' @return `fit`.
#' @noRd
from_format_4 <- function(fit) {
  fit[c("reciprocity", "codings")] <- list(FALSE, network_codings(fit$data))
  fit$prior <- complete_prior(fit$prior)
  if (!is.null(fit[["choice"]])) {
    fit$choice$settings$reciprocity <- FALSE
    fit$choice$table$reciprocity <- FALSE
  }
  fit$format_version <- 5L
  fit
}
