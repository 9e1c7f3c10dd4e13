# The ranking of the nodes by overt dispersion.

NAMED_ROW_LIMIT <- 60

#' Draw the most dispersed nodes
#' @inheritParams plot_latent
#' @inheritParams plot.mlpcm_fit
#' @param bars_of Function from names of nodes to the result of `dispersion_bars()`.
#' @return A ggplot.
#' @noRd
plot_dispersion <- function(fit, top, colour, bars_of, call) {
  top <- check_limit(top, 1, "top", call)
  nodes <- augment(fit)
  colours <- node_colours(colour, nodes, fit$palette, call)
  nodes$.colour <- colours$values
  is_learnt <- learns_dispersions(fit)
  usual <- if (is_learnt) fit$groups$ordinary else unname(fit$prior$b / fit$prior$a)
  nodes$.prior <- if (fit$model == "mlpcm") usual else 0
  nodes$.stands_out <- stands_out(fit)
  shown <- nodes[utils::head(dispersion_ranking(fit), min(top, nrow(nodes))), ]
  shown$.rank <- seq_len(nrow(shown))
  is_named <- nrow(shown) <= NAMED_ROW_LIMIT
  has_one_prior <- length(unique(nodes$.prior)) == 1
  bars <- if (is_named && fit$model == "mlpcm") bars_of(shown$name)
  shown$.lower <- bars$lower
  shown$.upper <- bars$upper
  notes <- if (fit$model == "lpcm") {
    c(
      thinning_note(nrow(shown), nrow(nodes), "The first %s of the %s nodes."),
      "Without overt positions every dispersion is 0; mlpcm() estimates them."
    )
  } else {
    c(
      thinning_note(nrow(shown), nrow(nodes), "The most dispersed %s of the %s nodes."),
      paste(
        if (has_one_prior) "The dashed line is" else "Crosses mark",
        if (is_learnt) "the dispersion of an ordinary node." else "what the prior expects."
      ),
      dispersed_text(fit), if (any(nodes$.stands_out)) "The others are drawn faint."
    )
  }

  ggplot2::ggplot(shown, ggplot2::aes(.data$dispersion, .data$.rank)) +
    list(
      if (!is.null(bars$lower)) {
        ggplot2::geom_segment(
          ggplot2::aes(x = .data$.lower, xend = .data$.upper, yend = .data$.rank),
          colour = "grey45", linewidth = 0.5
        )
      },
      if (has_one_prior) {
        ggplot2::geom_vline(xintercept = nodes$.prior[1], linetype = "22", colour = "grey35")
      } else {
        ggplot2::geom_point(ggplot2::aes(x = .data$.prior), shape = 4, size = 1, colour = "grey35")
      },
      ggplot2::geom_point(
        ggplot2::aes(fill = .data$.colour),
        alpha = ifelse(shown$.stands_out | fit$model == "lpcm", 1, 0.45),
        shape = 21, size = max(point_size(nrow(shown)), 1.5),
        colour = if (is_named) "white" else "transparent", show.legend = c(fill = TRUE)
      ),
      colours$scale,
      if (is_named) {
        ggplot2::scale_y_reverse(breaks = shown$.rank, labels = shown$name, expand = c(0, 0.7))
      } else {
        ggplot2::scale_y_reverse(labels = full_numbers)
      },
      ggplot2::expand_limits(x = c(0, if (fit$model == "lpcm") 1)),
      ggplot2::labs(x = "Overt dispersion", y = if (!is_named) "Rank"),
      plot_style(c(notes, bars$note), grid = TRUE)
    )
}

#' Give the intervals that a plot of dispersions can afford
#' @inheritParams plot_latent
#' @param layer Integer.
#' @param names Character vector of nodes in that layer.
#' @return List of a `note` and, if there are intervals, their `lower` and `upper` ends.
#' @noRd
dispersion_bars <- function(fit, layer, names) {
  selection <- select_by_node(fit, "dispersion", match(names, fit$data$nodes), layer)
  if (fit$converged && flat_layout(fit)$size <= QUICK_PARAMETERS) {
    intervals <- calibrated_intervals(fit, selection, c(0.025, 0.975))
    return(c(intervals[c("lower", "upper")], note = "Bars are the 95% intervals of confint()."))
  }
  if (!is_marginal(fit)) {
    return(list(note = "For a fit this large, confint() computes the intervals."))
  }
  gamma <- lapply(current(fit)$parameters[c("a", "b")], `[`, selection$cells)
  list(
    lower = 1 / stats::qgamma(0.975, gamma$a, gamma$b),
    upper = 1 / stats::qgamma(0.025, gamma$a, gamma$b),
    note = "Bars are 95% intervals with all else held fixed; those of confint() are wider."
  )
}
