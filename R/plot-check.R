#' @rdname check_fit
#' @export
plot.mlpcm_check <- function(x, ...) {
  check_no_dots(...)
  observed <- x$statistics
  labels <- FEATURES[observed$statistic, "label"]
  panels <- function(names) factor(names, x$statistics$statistic, labels)
  simulated <- data.frame(
    statistic = panels(rep(observed$statistic, each = nrow(x$simulations))),
    value = c(x$simulations)
  )
  observed$statistic <- panels(observed$statistic)
  observed$verdict <- factor(observed$verdict != "ok", c(FALSE, TRUE), c("Reproduced", "Missed"))
  ggplot2::ggplot(simulated, ggplot2::aes(.data$value)) +
    ggplot2::geom_histogram(bins = 30, fill = "grey70") +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$observed, colour = .data$verdict, linetype = .data$verdict),
      observed,
      linewidth = 0.8
    ) +
    ggplot2::facet_wrap("statistic", scales = "free") +
    ggplot2::scale_x_continuous(n.breaks = 4) +
    ggplot2::scale_colour_manual(values = c(Reproduced = PALETTE[1], Missed = PALETTE[6])) +
    ggplot2::scale_linetype_manual(values = c(Reproduced = "solid", Missed = "21")) +
    ggplot2::labs(x = NULL, y = "Simulated networks", colour = "Observed", linetype = "Observed") +
    plot_style()
}
