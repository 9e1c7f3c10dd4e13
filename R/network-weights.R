# The weights of a network: counts, amounts or ratings. They are kept as they are given, and a fit
# judges whether its family can take them.

TRANSFORMS <- c("none", "log2", "round")
# What surveys write for an answer that was refused, not known or not asked for.
NEGATIVE_CODES <- -c(7:9, 66, 77, 88, 97:99, 777, 888, 997:999, 8888, 9997:9999, 99999, 999999)

#' Refuse weights that are infinite, or that `transform` cannot take
#' @inheritParams build_network
#' @return `NULL`, invisibly.
#' @noRd
check_weights <- function(ties, transform, input) {
  weight <- ties$weight
  refuse <- function(bad, rule, remedy = NULL) {
    if (length(bad) > 0) {
      abort_as("weight", c(
        "The weights in {input$label} must {rule}, but the one {describe_dyad(ties, bad[1], input)}
         is {describe_value(weight[bad[1]])}.",
        i = if (length(bad) > 1) "There {?is/are} {length(bad) - 1} more like it.",
        i = "If it marks a dyad that was not observed, use {.code NA}.",
        i = remedy
      ), input$call)
    }
  }
  refuse(which(is.infinite(weight)), "be finite")
  if (transform != "none") {
    refuse(
      which(weight < 0), sprintf("not be negative for `transform = \"%s\"`", transform),
      "If it is a rating, use {.code transform = \"none\"} and {.code family = \"ordinal\"}."
    )
  }
}

#' Point out negative weights that look like a survey's codes, and not like ratings
#' @inheritParams build_network
#' @return `NULL`, invisibly.
#' @noRd
warn_of_negative_codes <- function(ties, input) {
  if (!any(ties$weight < 0, na.rm = TRUE)) {
    return(invisible())
  }
  values <- sort(unique(ties$weight))
  # A scale of ratings runs down to its end without a leap, and has few steps.
  lowest <- min(setdiff(values, NEGATIVE_CODES), 0)
  codes <- intersect(values[values < 1.5 * lowest], NEGATIVE_CODES)
  if (sum(values < 0) == 1 && sum(values > 0) > 10) codes <- values[1]
  coded <- which(ties$weight %in% codes)
  if (length(coded) > 0) {
    warn_as("codes", c(
      "{input$label} has {length(coded)} weight{?s} of {.or {codes}}, apart from all the others.
       Surveys use such codes for what was not observed.",
      i = "The first is {describe_dyad(ties, coded[1], input)}.",
      i = "They are kept as hostile ratings. If they are codes, replace them by {.code NA}."
    ))
  }
}

#' Sort ties by layer, sender and receiver, and make one of those of each dyad
#' @inheritParams build_network
#' @return List from `new_ties()`. Counts and amounts are summed. Ratings are not, since a friend
#'   and a foe would cancel, and two mild ratings would make a strong one.
#' @noRd
join_repeats <- function(ties, input) {
  if (!ties$directed) {
    ties[c("from", "to")] <- list(pmin(ties$from, ties$to), pmax(ties$from, ties$to))
  }
  ties["rows"] <- list(NULL)
  # Sorting by weight too makes the sum of fractions independent of the order of the rows.
  keys <- intersect(c("layer", "from", "to"), names(ties))
  ties <- slice_ties(ties, do.call(order, c(unname(ties[c(keys, "weight")]), method = "radix")))
  is_repeat <- c(FALSE, Reduce(`&`, lapply(ties[keys], function(key) diff(key) == 0)))
  if (!any(is_repeat)) {
    return(ties)
  }
  if (!is.null(ties[["levels"]]) || any(ties$weight < 0, na.rm = TRUE)) {
    check_repeated_ratings(ties, which(is_repeat), input)
    ties$weight[is_repeat & !is.na(ties$weight)] <- 0
  }
  dyad <- cumsum(!is_repeat)
  shared <- which(is_repeat | c(is_repeat[-1], FALSE))
  totals <- rowsum(ties$weight[shared], dyad[shared], reorder = FALSE)
  ties$edge_attributes <- list()
  ties <- slice_ties(ties, which(!is_repeat))
  was_known <- !is.na(ties$weight)
  ties$weight[unique(dyad[shared])] <- totals
  mixed <- which(was_known & is.na(ties$weight))
  if (length(mixed) > 0) {
    warn_as("weight", c(
      "{length(mixed)} dyad{?s} {?has/have} both a count and an {.code NA}, and {?is/are} taken as
       not observed.",
      i = "The first is {describe_dyad(ties, mixed[1], input)}. Remove the {.code NA} to keep the
           count."
    ))
  }
  check_weights(ties, "none", input)
  ties
}

#' Refuse a dyad with two different ratings, and tell of those that are only repeated
#' @inheritParams build_network
#' @param repeats Integer vector of the ties whose dyad is that of the tie before.
#' @return `NULL`, invisibly.
#' @noRd
check_repeated_ratings <- function(ties, repeats, input) {
  clash <- repeats[which(ties$weight[repeats] != ties$weight[repeats - 1])][1]
  if (!is.na(clash)) {
    ratings <- ties$weight[clash - 1:0]
    if (!is.null(ties[["levels"]])) ratings <- ties$levels[ratings + 1]
    abort_as("weight", c(
      "The dyad {describe_dyad(ties, clash, input)} of {input$label} is rated both {.val {ratings}}.
       Ratings, unlike counts, are not added up.",
      i = "Keep one rating for each dyad, such as the last or the sum. If they are of different
           times or relations, name that column in {.arg layer}."
    ), input$call)
  }
  inform_as("weight", "{length(repeats)} rating{?s} of {input$label} {?is a repeat/are repeats}, and
                       {?is/are} not added up.")
}

#' Transform the weights, and drop the zeros
#' @inheritParams build_network
#' @return List from `new_ties()`.
#' @noRd
transform_weights <- function(ties, transform, input) {
  weight <- transform_values(ties$weight, transform)
  vanished <- which(weight == 0 & ties$weight > 0)
  if (length(vanished) > 0) {
    inform_as("transform", c(
      "{.code transform = \"{transform}\"} turned {length(vanished)} small weight{?s} into no
       edge.",
      i = "The first is {describe_dyad(ties, vanished[1], input)}."
    ))
  }
  weight[is.na(weight)] <- NA_real_
  ties$weight <- weight
  if (any(weight == 0, na.rm = TRUE)) slice_ties(ties, which(!weight %in% 0)) else ties
}

#' Apply a transform
#' @param values Double vector. Only `"none"` takes negative ones.
#' @inheritParams build_network
#' @return Double vector.
#' @noRd
transform_values <- function(values, transform) {
  switch(transform,
    none = {
      # Arithmetic can leave a count a few bits off a whole number. A large amount keeps its cents.
      near <- which(abs(values - round(values)) <= pmin(1e-13 * abs(values), 1e-3))
      replace(values, near, round(values[near]))
    },
    round = floor(values + 0.5),
    log2 = floor(log2(values + 1) + 0.5)
  )
}
