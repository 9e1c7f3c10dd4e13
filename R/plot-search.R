# How the fit was reached: the choice of K, and the rise of the ELBO.

#' Draw both criteria over K
#' @inheritParams plot_latent
#' @return A ggplot.
#' @noRd
plot_selection <- function(fit) {
  by_tree <- fit$is_division && !is.null(fit[["tree"]])
  states <- c("Converged", "A cluster is empty", "Not converged")
  if (by_tree) {
    grid <- cbind(cluster_levels(fit), state = factor(states[1], states))
    criteria <- c(Score = "score", Stability = "stability")
  } else {
    grid <- model_grid(fit)
    grid$state <- factor(states[ifelse(grid$converged, 1 + (grid$occupied < grid$K), 3)], states)
    criteria <- c(Evidence = "evidence", PICL = "picl")
  }
  panels <- lapply(names(criteria), function(name) {
    replace(grid, c("criterion", "score"), list(name, grid[[criteria[name]]]))
  })
  scores <- do.call(rbind, panels)
  best <- do.call(rbind, lapply(panels, function(own) own[which.max(own$score)[!by_tree], ]))
  note <- if (by_tree) {
    "The levels of the tree. The dashes mark the fit's own K."
  } else if (nrow(grid) > 1) {
    "A ring marks each criterion's best K, and the dashes the selected one."
  } else {
    "Only one K was fitted. To compare several, refit with update(fit, K = NULL)."
  }
  ggplot2::ggplot(scores, ggplot2::aes(.data$K, .data$score)) +
    list(
      ggplot2::geom_vline(xintercept = fit$K, linetype = "22", colour = "grey35"),
      if (nrow(grid) > 1) ggplot2::geom_line(colour = PALETTE[1]),
      ggplot2::geom_point(
        ggplot2::aes(shape = .data$state),
        colour = PALETTE[1], fill = "white", size = 2.2
      ),
      ggplot2::geom_point(data = best, shape = 1, size = 5, stroke = 0.7, colour = PALETTE[6]),
      ggplot2::scale_shape_manual(
        name = NULL, values = stats::setNames(c(16, 21, 4), states),
        guide = if (all(grid$state == states[1])) "none" else "legend"
      ),
      ggplot2::scale_x_continuous(breaks = if (diff(range(grid$K)) < 12) grid$K else whole_breaks),
      ggplot2::scale_y_continuous(labels = full_numbers),
      ggplot2::facet_wrap(ggplot2::vars(.data$criterion), scales = "free_y"),
      ggplot2::labs(x = "Number of clusters, K", y = "Criterion (higher is better)"),
      plot_style(note, grid = TRUE),
      ggplot2::theme(legend.position = "bottom")
    )
}

#' Draw the ELBO by iteration
#' @inheritParams plot_latent
#' @inheritParams plot.mlpcm_fit
#' @return A ggplot.
#' @noRd
plot_trace <- function(fit, skip, call) {
  trace <- elbo_trace(fit, constants = TRUE)
  last <- max(trace$iteration)
  trace <- trace[trace$iteration >= check_number(skip, 0, last, whole = TRUE, call = call), ]
  notes <- c(
    sprintf(
      "%s after %s, at %s.", if (fit$converged) "Converged" else "Not converged",
      count_of(last, "iteration"), with_decimals(elbo(fit))
    ),
    if (fit$control$method != "paper") sprintf("This is the last run, with K = %d.", fit$K)
  )
  ggplot2::ggplot(trace, ggplot2::aes(.data$iteration, .data$elbo)) +
    list(
      if (nrow(trace) > 1) ggplot2::geom_line(colour = PALETTE[1]),
      if (nrow(trace) <= 60) ggplot2::geom_point(colour = PALETTE[1], size = 1.2),
      ggplot2::scale_x_continuous(breaks = whole_breaks, labels = full_numbers),
      ggplot2::scale_y_continuous(labels = full_numbers),
      ggplot2::labs(x = "Iteration", y = "ELBO"),
      plot_style(notes, grid = TRUE)
    )
}
