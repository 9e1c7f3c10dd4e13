# Dates in text. Each matches one of a few forms in full, or is not read. Nothing here depends on
# the locale.

# In a pattern, Y is a year, y one of two digits, m a month, b its name, d a day, q a quarter, w an
# ISO week, u its day, and j the day of the year. A form has as many readings as patterns that fit.
DATE_FORMS <- matrix(ncol = 3, byrow = TRUE, dimnames = list(NULL, c("pattern", "unit", "name")), c(
  "<Y>[-/._ \u5e74]+<m>[-/._ \u6708]+<d>\u65e5?", "day", "year-month-day",
  "(?=\\d{8}$)<Y><m><d>", "day", "year-month-day",
  "<d>[-/._ ]+<m>[-/._ ]+<Y>", "day", "day-month-year",
  "<m>[-/_ ]<d>[-/_ ]<Y>", "day", "month-day-year",
  "<d>[-/.]<m>[-/.]<y>", "day", "day-month-year",
  "<m>[-/]<d>[-/]<y>", "day", "month-day-year",
  "<y>[-/]<m>[-/]<d>", "day", "year-month-day",
  "<d>[-/. ]*(?:of )?<b>[-/., ]*<Y>", "day", "day-month-year",
  "<d>[-/. ]*<b>[-/., ]*<y>", "day", "day-month-year",
  "<b>[-/. ]*<d>[-/, ]+<Y>", "day", "month-day-year",
  "<b>[-/. ]*<d>[-/, ]+<y>", "day", "month-day-year",
  "<Y>[-/. ]*<b>[-/. ]*<d>", "day", "year-month-day",
  "<d>[-/. ]*(?:of )?<b>[.]?", "day", "days without a year",
  "<b>[.]? ?<d>", "day", "days without a year",
  "<Y>-<j>", "day", "years and their days",
  "<Y>-?w(?=\\d\\d-?\\d$)<w>-?<u>", "day", "days of ISO weeks",
  "<Y>[-_/ ]?w<w>", "week", "ISO weeks",
  "w<w>[-_/ ]<Y>", "week", "ISO weeks",
  "<Y>(?:[-/_ \u5e74]|[-_ ]?m|[.]?(?=\\d\\d$))<m>\u6708?", "month", "months",
  "<m>(?:[-/_ ]|(?<=\\d\\d)[.])<Y>", "month", "months",
  "<b>[-/._, ]*<Y>", "month", "months",
  "<Y>[-/._ ]*<b>", "month", "months",
  "<b>-<y>", "month", "months",
  "<Y>[-/._: ]*q<q>", "quarter", "quarters",
  "q<q>[-/._ ]*<Y>", "quarter", "quarters",
  "<q>q[-/._ ]*<Y>", "quarter", "quarters"
))
DATE_FIELDS <- c(
  Y = "1[0-9]{3}|2[01][0-9]{2}", y = "[0-9]{2}", m = "1[0-2]|0?[1-9]", b = "[a-z]{3,9}",
  d = "[12][0-9]|3[01]|0?[1-9]", q = "[1-4]", w = "[0-9]{1,2}", u = "[1-7]", j = "[0-9]{3}"
)
MONTH_WORDS <- tolower(c(month.name, month.abb, "sept"))
CLOCK_PATTERN <- paste0(
  "(?:^|[ t,_]+|(?<=\\d{4}):)(?<H>[01]?\\d|2[0-4]):(?<M>[0-5]\\d)(?::(?<S>[0-6]\\d(?:[.]\\d+)?))?",
  "(?: ?(?<p>[ap]m))?(?: ?(?:z|utc|gmt))?(?: ?(?<zh>[-+]\\d\\d):?(?<zm>\\d\\d)?)?",
  "(?: [(][a-z]+[)])?(?= |$)"
)

#' Read labels as dates
#' @param labels Character vector.
#' @return List. If all are dates in just one way: the `days` since 1970 as they are written, the
#'   `times` in days with their clocks and offsets, their `unit`, whether each `has_year`, and what
#'   they were read `as`. Else the `fault`, a label that is not, and any `readings` that it has.
#' @noRd
read_dates <- function(labels) {
  weekday <- paste(c(WEEKDAYS, substr(WEEKDAYS, 1, 3), "tues", "thur", "thurs"), collapse = "|")
  text <- sub(sprintf("^(%s)[., ]+", weekday), "", trimws(fold_case(labels)))
  text <- gsub("(?<=\\d)(st|nd|rd|th)\\b", "", text, perl = TRUE)
  # A date and a time of day may be one run of digits.
  digits <- "^((?:19|20)\\d{6})t?(\\d\\d)(\\d\\d)?(\\d\\d)?z?$"
  runs <- grep(digits, text, perl = TRUE)
  run <- substr(paste0(gsub("\\D", "", text[runs]), "0000"), 1, 14)
  text[runs] <- sub(digits, "\\1 \\2:\\3:\\4", run, perl = TRUE)
  clock <- captures(text, CLOCK_PATTERN)
  part <- function(name) plain_numbers(sub("^$", "0", clock[, name]))
  hours <- ifelse(clock[, "p"] == "", part("H"), part("H") %% 12 + 12 * (clock[, "p"] == "pm"))
  offset <- part("zh") + part("zm") / 60 * ifelse(startsWith(clock[, "zh"], "-"), -1, 1)
  fraction <- (hours - offset + part("M") / 60 + part("S") / 3600) / 24
  text <- trimws(sub(CLOCK_PATTERN, "", text, perl = TRUE))
  if (length(text) > 0 && all(text == "" & clock[, "H"] != "")) {
    return(list(times = unname(fraction), has_year = FALSE, as = "times of day"))
  }
  distinct <- unique(text)
  shapes <- gsub("[0-9]+", "9", gsub("[0-9]{4}", "Y", gsub("[a-z]{3,}", "b", distinct)))
  groups <- lapply(split(distinct, shapes), uniform_dates)
  field <- function(name) unique(unlist(lapply(groups, `[[`, name), use.names = FALSE))
  faulty <- Find(function(group) !is.null(group$fault), groups)
  if (!is.null(faulty) || length(field("has_year")) != 1) {
    fault <- labels[match(faulty$fault %||% text[1], text)]
    return(list(fault = fault, readings = faulty$readings, has_dates = length(field("as")) > 0))
  }
  days <- unsplit(lapply(groups, `[[`, "days"), shapes)[match(text, distinct)]
  if (!field("has_year")) days <- unwind(days, 366, labels)
  list(
    days = days, times = days + unname(fraction), unit = field("unit"), as = field("as"),
    has_year = field("has_year")
  )
}

#' Read dates that are all written alike
#' @param text Character vector in lower case, without times of day.
#' @return List of `days`, `unit`, `as` and `has_year`; or of the `fault`, any `readings`, and what
#'   the others read `as`.
#' @noRd
uniform_dates <- function(text) {
  patterns <- paste0("^", DATE_FORMS[, "pattern"], "$")
  for (field in names(DATE_FIELDS)) {
    group <- sprintf("(?<%s>%s)", field, DATE_FIELDS[[field]])
    patterns <- gsub(sprintf("<%s>", field), group, patterns, fixed = TRUE)
  }
  forms <- which(vapply(patterns, function(form) any(grepl(form, text, perl = TRUE)), NA))
  fields <- lapply(patterns[forms], captures, text = text)
  days <- lapply(fields, field_days)
  misses <- vapply(days, function(own) sum(is.na(own)), 0)
  if (!any(misses == 0)) {
    best <- which.min(misses)
    fault <- if (length(best) > 0) text[is.na(days[[best]])][1] else text[1]
    return(list(fault = fault, as = if (any(misses < length(text))) "dates"))
  }
  # Of two digits at either end, the year is not the one that varies far more.
  variety <- function(own, name) if (name %in% colnames(own)) length(unique(own[, name])) else NA
  is_odd <- vapply(fields, function(own) isTRUE(variety(own, "y") > 4 * variety(own, "d") + 4), NA)
  fit <- which(misses == 0)
  if (!all(is_odd[fit])) fit <- fit[!is_odd[fit]]
  fit <- fit[!duplicated(days[fit])]
  form <- DATE_FORMS[forms[fit], , drop = FALSE]
  if (length(fit) > 1) {
    fault <- text[days[[fit[1]]] != days[[fit[2]]]][1]
    return(list(fault = fault, readings = stats::setNames(days[fit], form[, "name"]), as = "dates"))
  }
  list(
    days = days[[fit]], unit = form[, "unit"], as = form[, "name"],
    has_year = any(c("Y", "y") %in% colnames(fields[[fit]]))
  )
}

#' Count the days since 1970
#' @param fields Matrix from `captures()`, with some of the `DATE_FIELDS`.
#' @return Numeric vector, `NA` where there is no such date. A week or a month is at its first day.
#' @noRd
field_days <- function(fields) {
  has <- function(name) name %in% colnames(fields)
  number <- function(name, usual) if (has(name)) plain_numbers(fields[, name]) else usual
  year <- number("Y", 2000)
  if (has("y") && !all(fields[, "y"] == "")) {
    # Years of two digits lie as close together as they can, and end by 2040.
    year <- number("y")
    year[!is.na(year)] <- unwind(year[!is.na(year)], 100)
    year <- year + 100 * ((2040 - max(year, na.rm = TRUE)) %/% 100)
  }
  month <- number("m", 3 * number("q", 1) - 2)
  if (has("b")) month <- c(1:12, 1:12, 9)[match(fields[, "b"], MONTH_WORDS)]
  date <- function(year, month, day) {
    as.double(as.Date(sprintf("%.0f-%.0f-%.0f", year, as.double(month), day), "%Y-%m-%d"))
  }
  if (has("w")) {
    # The first week of a year is the one that holds 4 January.
    monday <- function(year) date(year, 1, 4) - (date(year, 1, 4) + 3) %% 7
    days <- monday(year) + 7 * (number("w") - 1) + number("u", 1) - 1
    return(ifelse(days >= monday(year) & days < monday(year + 1), days, NA))
  }
  days <- date(year, month, number("d", 1)) + number("j", 1) - 1
  ifelse(days >= date(year, 1, 1) & days < date(year + 1, 1, 1), days, NA)
}
