#' @rdname check_fit
#' @export
plot.mlpcm_check <- function(x, ...) {
  check_no_dots(...)
  observed <- x$statistics
  labels <- (x[["features"]] %||% FEATURES)[observed$statistic, "label"]
  panels <- function(names) factor(names, x$statistics$statistic, labels)
  simulated <- data.frame(
    statistic = panels(rep(observed$statistic, each = nrow(x$simulations))),
    value = c(x$simulations)
  )
  observed$statistic <- panels(observed$statistic)
  observed$verdict <- factor(observed$verdict != "ok", c(FALSE, TRUE), c("Reproduced", "Missed"))
  # The panels are narrow, so thousands are written as k and millions as M.
  short_numbers <- function(at) {
    unit <- findInterval(max(abs(at), 0, na.rm = TRUE), c(1e4, 1e6, 1e9))
    paste0(full_numbers(at / 1000^unit), ifelse(at == 0, "", c("", "k", "M", "G")[unit + 1]))
  }
  ggplot2::ggplot(simulated, ggplot2::aes(.data$value)) +
    ggplot2::geom_histogram(bins = 30, fill = "grey70") +
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$observed, colour = .data$verdict, linetype = .data$verdict),
      observed,
      linewidth = 0.8
    ) +
    ggplot2::facet_wrap("statistic", scales = "free", labeller = ggplot2::label_wrap_gen(24)) +
    ggplot2::scale_x_continuous(
      n.breaks = 4, labels = short_numbers, guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::scale_colour_manual(values = c(Reproduced = PALETTE[1], Missed = PALETTE[6])) +
    ggplot2::scale_linetype_manual(values = c(Reproduced = "solid", Missed = "21")) +
    ggplot2::labs(x = NULL, y = "Simulated networks", colour = "Observed", linetype = "Observed") +
    plot_style("Grey: networks simulated from the fit. Line: the observed network.") +
    ggplot2::theme(
      legend.position = "bottom", panel.spacing.x = ggplot2::unit(1.2, "lines"),
      axis.text.y = ggplot2::element_blank(), axis.ticks.y = ggplot2::element_blank(),
      axis.text.x = ggplot2::element_text(size = ggplot2::rel(0.9)),
      plot.margin = ggplot2::margin(5.5, 16, 5.5, 5.5)
    )
}
