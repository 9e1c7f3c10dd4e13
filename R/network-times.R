# When a layer was observed, read from its label. Nothing here depends on the locale.

PERIODS <- c("day", "week", "month", "quarter", "year")
WEEKDAYS <- c("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

#' Place the labels of layers in time
#' @param labels Character vector.
#' @return Numeric vector in any unit, or `NULL` if the labels are no times.
#' @noRd
label_times <- function(labels) {
  days <- label_days(labels)
  if (is.null(days)) {
    return(label_numbers(labels))
  }
  date <- as.POSIXlt(.Date(floor(days)))
  # Months count as equally long.
  if (all(date$mday == 1 & days == floor(days))) 12 * date$year + date$mon else days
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
    suppressWarnings(as.numeric(text)),
    if (all(grepl(pattern, text, perl = TRUE)) && length(frames) == 1) {
      as.numeric(sub(pattern, "\\2", text, perl = TRUE))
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

#' Read labels as dates
#' @inheritParams label_times
#' @return Numeric vector of days since 1970, with any time of day as a fraction. `NULL` if they are
#'   not all dates, or if the day cannot be told from the month. Where that makes no difference to
#'   their order and gaps, they have the attribute `is_guess`.
#' @noRd
label_days <- function(labels) {
  days <- uniform_days(labels)
  if (!is.null(days)) {
    return(days)
  }
  forms <- gsub("[0-9]+", "9", gsub("[0-9]{4}", "Y", gsub("[[:alpha:]]+", "a", labels)))
  days <- lapply(split(labels, forms), uniform_days)
  is_read <- vapply(days, function(own) length(own) > 0 && !isTRUE(attr(own, "is_guess")), NA)
  if (length(days) > 0 && all(is_read)) unsplit(lapply(days, as.vector), forms)
}

#' Read labels as dates of one form
#' @inheritParams label_times
#' @inherit label_days return
#' @noRd
uniform_days <- function(labels) {
  text <- trimws(fold_case(labels))
  clock <-
    "[ t,]*(\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:[.]\\d+)?))? ?([ap]m)? ?(z|utc|gmt|[-+][0-9:]+)?$"
  timed <- ifelse(grepl(clock, text, perl = TRUE), text, "0:00")
  part <- function(group) sub(paste0("^.*?", clock), paste0("\\", group), timed, perl = TRUE)
  hours <- as.numeric(part(1))
  hours <- ifelse(part(4) == "", hours, hours %% 12 + 12 * (part(4) == "pm"))
  hours <- hours + as.numeric(part(2)) / 60 + as.numeric(paste0("0", part(3))) / 3600
  text <- sub(clock, "", text, perl = TRUE)
  if (all(text == "")) {
    return(hours / 24)
  }
  text <- sub("^((?:1[89]|2[01])\\d\\d)(\\d\\d)(\\d\\d)?$", "\\1-\\2-\\3", text, perl = TRUE)
  text <- sub("^([a-z]{3})-(\\d\\d)$", "\\1 \\2 1", text)
  numbers <- strsplit(trimws(gsub("\\D+", " ", text)), " ", fixed = TRUE)
  if (length(unique(lengths(numbers))) != 1 || !length(numbers[[1]]) %in% 1:3) {
    return(NULL)
  }
  numbers <- matrix(as.numeric(unlist(numbers)), length(text), byrow = TRUE)
  readings <- Filter(Negate(anyNA), date_readings(text, numbers))
  spacing <- function(days) (days - min(days)) / max(diff(range(days)), 1)
  is_clear <- length(readings) == 1 ||
    (length(readings) == 2 && max(abs(spacing(readings[[1]]) - spacing(readings[[2]]))) < 0.02)
  if (is_clear) structure(readings[[1]] + hours / 24, is_guess = length(unique(readings)) > 1)
}

#' List the ways in which labels could be dates
#' @param text Character vector in lower case, without times of day.
#' @param numbers Matrix of the numbers in each, with a row a label.
#' @return List of numeric vectors of days since 1970, with `NA` where a reading fails.
#' @noRd
date_readings <- function(text, numbers) {
  words <- fold_case(c(month.name, month.abb, "sept"))
  months <- paste0("^.*?(?<![a-z])(", paste(words, collapse = "|"), ")(?![a-z]).*$")
  named <- c(1:12, 1:12, 9)[match(sub(months, "\\1", text, perl = TRUE), words)]
  at <- c(which(colSums(numbers < 1000) == 0), NA)[1]
  if (!anyNA(named)) {
    if (is.na(at)) at <- if (ncol(numbers) == 2) 2 - all(grepl("^[a-z]{3} \\d\\d 1$", text)) else 0
    day <- if (ncol(numbers) > 1 || at == 0) numbers[, if (at == 1) 2 else 1] else 1
    days <- civil_days(if (at == 0) 2000 else numbers[, at], named, day)
    return(list(if (at == 0) unwind(days, 366, text) else days))
  }
  if (ncol(numbers) == 3) {
    # Where points separate the numbers, the day comes before the month.
    is_dotted <- all(grepl(".", text, fixed = TRUE))
    orders <- if (all(numbers[, 1] > 31)) list(1:3) else list(3:1, if (!is_dotted) c(3, 1, 2))
    return(lapply(Filter(length, orders), function(at) {
      civil_days(numbers[, at[1]], numbers[, at[2]], numbers[, at[3]])
    }))
  }
  if (ncol(numbers) == 1 || is.na(at)) {
    return(list())
  }
  year <- numbers[, at]
  part <- numbers[, 3 - at]
  marks <- unique(gsub("[^a-z]", "", text))
  switch(paste0("mark_", marks[1], length(marks)),
    mark_q1 = list(civil_days(year, 3 * part - 2, 1)),
    # The first week of a year is the one that holds 4 January.
    mark_w1 = list(last_monday(civil_days(year, 1, 4)) + 7 * (part - 1)),
    mark_1 = ,
    mark_m1 = list(civil_days(year, part, 1))
  )
}

#' Count the days since 1970
#' @param year,month,day Numeric vectors. Years of two digits lie as close together as they can,
#'   and end by 2040.
#' @return Numeric vector, `NA` where there is no such date.
#' @noRd
civil_days <- function(year, month, day) {
  if (all(year < 100)) {
    year <- unwind(year, 100)
    year <- year + 100 * ((2040 - max(year)) %/% 100)
  }
  text <- sprintf("%.0f-%.0f-%.0f", year, as.double(month), day)
  replace(as.double(as.Date(text, "%Y-%m-%d")), month > 12 | day > 31, NA)
}

#' Go back to the start of the week
#' @param days Numeric vector of whole days since 1970.
#' @return Numeric vector.
#' @noRd
last_monday <- function(days) {
  days - (days + 3) %% 7
}

#' Name the period in which each date falls
#' @inheritParams label_times
#' @param period String. One of `PERIODS`.
#' @param input List from `network_input()`.
#' @return Character vector. A week is named by its Monday.
#' @noRd
label_periods <- function(labels, period, input) {
  numbers <- suppressWarnings(as.numeric(labels))
  days <- if (isTRUE(all(numbers > 1e8 & numbers < 1e10))) numbers / 86400 else label_days(labels)
  if (period == "year" && is.null(days) && isTRUE(all(abs(numbers) < 1e4))) {
    return(spell_numbers(floor(numbers)))
  }
  if (is.null(days) || isTRUE(attr(days, "is_guess"))) {
    abort_as("layer", c(
      "{.arg period} needs dates, but the layers of {input$label}, such as {.val {labels[1]}},
       cannot be read as dates in just one way.",
      i = "Convert the column with {.fn as.Date}, or write it as year-month-day."
    ), input$call)
  }
  days <- floor(as.vector(days))
  date <- .Date(if (period == "week") last_monday(days) else days)
  switch(period,
    year = format(date, "%Y"),
    quarter = paste0(format(date, "%Y"), " Q", as.POSIXlt(date)$mon %/% 3 + 1),
    month = format(date, "%Y-%m"),
    format(date, "%Y-%m-%d")
  )
}
