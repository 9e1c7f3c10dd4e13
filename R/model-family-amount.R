# The family "amount". src/law/amount.h has its law, and R/model-family.R explains the elements.

AMOUNT <- list(
  label = "amount", noun = "amount", has_weights = TRUE, in_paper_elbo = FALSE,
  takes = function(weights, coding) weights >= 0 & weights < Inf,
  needs = "numbers of at least 0",
  suits = function(weights, data) any(weights != 1) && is.null(data$levels),
  coding = function(weights, data) {
    sorted <- sort(weights)
    step <- common_step(unique(sorted))
    # Each is one of the amounts or a fixed share of one, so that all change with the unit.
    quantiles <- sorted[ceiling(length(sorted) * c(0.5, 0.9, 1))]
    c(stats::setNames(as.list(quantiles), c("unit", "knee", "largest")), list(
      step = step %||% (1e-9 * sorted[1]), is_stepped = !is.null(step)
    ))
  },
  support = c("step", "is_stepped"),
  invent = function(amount) {
    list(unit = 1, knee = 10, largest = 1e30, step = 1e-30, is_stepped = FALSE)
  },
  setup = function(coding) as.double(coding[c("unit", "knee", "largest", "step", "is_stepped")]),
  origin = function(coding) log(coding$unit),
  levels = function(coding) NULL,
  # The rounding keeps the last bits of a change of unit from reaching the search.
  strength = function(weights, coding) signif(weights / coding$unit, 10),
  parameters = function(fit) {
    law_parameters(
      c("shape", "shape_slope", "top_slope", "ceiling"), 0, c(2, 0.5, 0.5, 1),
      c(TRUE, FALSE, TRUE, TRUE),
      c(
        "gamma shape at the median amount (lower is noisier)", "slope of log shape on log mean",
        "factor by which the slopes of the largest amounts differ",
        "most that a mean can be, over the largest amount"
      )
    )
  },
  describe = function(values, coding) {
    paste0(
      "in two parts: whether there is a tie, and its size",
      if (coding$step != 1 && coding$step > coding$unit / 1000) {
        paste(", in steps of", format(coding$step))
      }
    )
  },
  features = function(fit) {
    feature_rows(
      name = c("log_spread", "log_out_strength", "log_in_strength", "mismatch"),
      label = c(
        "sd of log amounts", "sd of log totals sent", "sd of log totals received",
        "gap of log amounts in a pair"
      ),
      direction = c(
        "amounts vary %s", "nodes differ %s in how much they send",
        "nodes differ %s in how much they receive", "the two amounts of a pair differ %s"
      ),
      expects = c(
        "the log amounts to have a standard deviation of %s",
        "the log totals that nodes send to have a standard deviation of %s",
        "the log totals that nodes receive to have a standard deviation of %s",
        "the two log amounts of a pair to differ by %s"
      )
    )
  },
  measure = function(edges, reverses, fit) {
    spread <- function(amounts) if (length(amounts) > 1) stats::sd(log(amounts)) else 0
    gaps <- abs(log(edges$weight / reverses))
    c(
      log_spread = spread(edges$weight),
      log_out_strength = spread(rowsum(edges$weight, edges$from)),
      log_in_strength = if (fit$data$directed) spread(rowsum(edges$weight, edges$to)),
      mismatch = if (!is.null(reverses)) sum(gaps, na.rm = TRUE) / max(sum(!is.na(gaps)), 1)
    )
  }
)

#' Find the step of which all amounts are multiples, as whole numbers are of 1
#' @param values Rising numeric vector of positive amounts.
#' @return Number, or `NULL` if none is at least a thousandth of the least amount.
#' @noRd
common_step <- function(values) {
  fits <- function(step, values) {
    all(abs(values / step - round(values / step)) < 1e-6 + 1e-14 * values / step)
  }
  lowest <- utils::head(values, 50)
  Find(function(step) fits(step, lowest) && fits(step, values), values[1] / 1:1000)
}
