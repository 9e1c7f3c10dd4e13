# When a layer was observed, read from its label.

PERIODS <- c("day", "week", "month", "quarter", "year")
WEEKDAYS <- c("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

#' Place the labels of layers in time
#' @param labels Character vector.
#' @param input List from `network_input()`, to say how dates were read; or `NULL`.
#' @return Numeric vector in any unit, or `NULL` if the labels are no times.
#' @noRd
label_times <- function(labels, input = NULL) {
  dates <- read_dates(labels)
  days <- dates$times
  if (is.null(days)) {
    times <- label_numbers(labels)
    # Where the day cannot be told from the month, the order and the gaps may still be clear.
    spacings <- lapply(dates$readings, function(days) {
      (days - min(days)) / max(diff(range(days)), 1)
    })
    is_clear <- length(spacings) > 0 && length(spacings[[1]]) == length(labels) &&
      max(abs(unlist(spacings) - spacings[[1]])) < 0.02
    if (!is_clear) {
      if (is.null(times) && dates$has_dates && !is.null(input)) {
        inform_as("dates", c(
          "The layers of {input$label} have no order, since {describe_fault(dates)}.",
          i = "For an order, write each as year-month-day."
        ))
      }
      return(times)
    }
    days <- dates$readings[[1]]
  } else if (!is.null(input)) {
    inform_dates(dates, input)
  }
  date <- as.POSIXlt(.Date(floor(days)))
  # Months count as equally long.
  if (all(date$mday == 1 & days == floor(days))) 12 * date$year + date$mon else days
}

#' Say why labels were not read as dates
#' @param dates List from `read_dates()`, with a `fault`.
#' @return String.
#' @noRd
describe_fault <- function(dates) {
  readings <- paste(unique(names(dates$readings)), collapse = " or ")
  verdict <- if (nzchar(readings)) paste("could be", readings) else "is no date"
  paste(describe_value(dates$fault), verdict)
}

#' Say how dates were read, with the first and the last
#' @param dates List from `read_dates()`.
#' @param input List from `network_input()`.
#' @return `NULL`, invisibly.
#' @noRd
inform_dates <- function(dates, input) {
  if (is.null(dates$days)) {
    return(invisible())
  }
  unit <- if (length(dates$unit) == 1) dates$unit else "day"
  ends <- period_names(range(dates$days), unit, dates$has_year)
  inform_as("dates", "Read the times in {input$label} as {dates$as}, from {ends[1]} to {ends[2]}.")
}

#' Read labels that differ in a number, or that name months or days of the week
#' @inheritParams label_times
#' @return Numeric vector, or `NULL`. A range such as 1990-1995 is placed at its start.
#' @noRd
label_numbers <- function(labels) {
  text <- trimws(fold_case(labels))
  pattern <- "^(\\D*)(\\d+(?:[.]\\d+)?)(?:\\s*(?:[-/_\u2013]|to)\\s*\\d+)?(\\D*)$"
  frames <- unique(sub(pattern, "\\1|\\3", sub("(?<=\\d)(st|nd|rd|th)\\b", "", text, perl = TRUE),
    perl = TRUE
  ))
  by_name <- function(names) {
    found <- ifelse(nchar(text) >= 3, pmatch(text, names, duplicates.ok = TRUE), NA)
    unwind(found, length(names), text)
  }
  readings <- list(
    plain_numbers(text),
    if (all(grepl(pattern, text, perl = TRUE)) && length(frames) == 1) {
      starts <- as.numeric(sub(pattern, "\\2", text, perl = TRUE))
      # Two ranges that begin together are still two layers.
      if (!anyDuplicated(starts) || !any(grepl("\\d[^.0-9]+\\d", text))) starts
    },
    by_name(fold_case(month.name)), by_name(WEEKDAYS)
  )
  Find(function(times) length(times) > 0 && all(is.finite(times)), readings)
}

#' Put times that come round again, such as months without a year, on one line
#' @param times Numeric vector within one cycle.
#' @param cycle Number. Its length.
#' @param labels Character vector, or `NULL` if their order says nothing.
#' @return `times`, with a cycle added to those that come after its end. They begin with the first,
#'   if they follow in turn from it; and else after their longest gap.
#' @noRd
unwind <- function(times, cycle, labels = NULL) {
  if (length(times) == 0 || anyNA(times)) {
    return(times)
  }
  from <- function(first) times + cycle * (times < first)
  is_given <- !is.null(labels) && !identical(natural_order(labels), seq_along(labels))
  if (is_given && !is.unsorted(from(times[1]))) {
    return(from(times[1]))
  }
  sorted <- sort(times)
  from(sorted[which.max(diff(c(max(times) - cycle, sorted)))])
}

#' Read labels as dates that can be cut into the user's `period`
#' @inheritParams label_times
#' @param input List from `network_input()`.
#' @return List from `read_dates()`, with `days`. `NULL` if they are plain years, cut into years.
#' @noRd
period_dates <- function(labels, input) {
  dates <- read_dates(labels)
  numbers <- plain_numbers(labels)
  refuse <- function(fault, remedy) {
    abort_as("layer", c(
      "{.code period = \"{input$period}\"} needs dates, but in {input$label} {fault}.",
      i = "{remedy}"
    ), input$call)
  }
  if (is.null(dates$days) && !anyNA(numbers)) {
    if (input$period == "year" && all(abs(numbers) < 1e4)) {
      return(NULL)
    }
    scale <- unix_scale(numbers)
    if (is.na(scale)) {
      refuse(
        paste("the times are plain numbers, such as", labels[1]),
        "Make them dates, or cut them yourself, as with t %/% 86400 for seconds into days."
      )
    }
    as <- paste("Unix time in", names(scale), "(UTC)")
    dates <- list(days = floor(numbers / scale / 86400), unit = "day", has_year = TRUE, as = as)
  }
  remedy <- "Convert the column with as.Date() and its format, or write it as year-month-day."
  if (!is.null(dates$fault)) refuse(describe_fault(dates), remedy)
  if (is.null(dates$days) || !(dates$has_year || input$period %in% c("day", "month"))) {
    refuse(paste(describe_value(labels[1]), "has no year"), remedy)
  }
  if (max(match(dates$unit, PERIODS)) > match(input$period, PERIODS)) {
    refuse(paste("the times are", toString(dates$as)), "Choose a longer period, or none.")
  }
  # A week belongs to the month and the year of its Thursday.
  if (identical(dates$unit, "week")) dates$days <- dates$days + 3
  dates
}

#' Find the unit of numbers that count from 1970
#' @param numbers Numeric vector.
#' @param range Two numbers. The seconds between which they must lie.
#' @return Number of units in a second, named by the unit; or `NA`.
#' @noRd
unix_scale <- function(numbers, range = c(1e8, 1e10)) {
  scales <- c(seconds = 1, milliseconds = 1e3, microseconds = 1e6, nanoseconds = 1e9)
  fits <- function(scale) isTRUE(all(numbers > range[1] * scale & numbers < range[2] * scale))
  scales[which(vapply(scales, fits, NA) & length(numbers) > 0)[1]]
}

#' Name the period in which each date falls
#' @param days Numeric vector of whole days since 1970.
#' @param period String. One of `PERIODS`.
#' @param has_year Flag.
#' @return Character vector. A week is named by its Monday.
#' @noRd
period_names <- function(days, period, has_year = TRUE) {
  date <- as.POSIXlt(.Date(if (period == "week") days - (days + 3) %% 7 else days))
  if (!has_year) {
    return(trimws(paste(if (period == "day") date$mday, month.abb[date$mon + 1])))
  }
  switch(period,
    year = format(date, "%Y"),
    quarter = paste0(format(date, "%Y"), " Q", date$mon %/% 3 + 1),
    month = format(date, "%Y-%m"),
    format(date, "%Y-%m-%d")
  )
}
