# From a table of arms transfers to ties.

#' Check the argument `transfers`
#' @inheritParams sipri_network
#' @param needs_year Flag.
#' @param input List from `network_input()`.
#' @return Data frame of `supplier`, `recipient`, `tiv` and, if it was there, `year`.
#' @noRd
check_transfers <- function(transfers, needs_year, input) {
  if (!is.data.frame(transfers)) {
    abort_argument(transfers, "a data frame from `read_sipri()`", "transfers", input$call)
  }
  absent <- setdiff(c("supplier", "recipient", "tiv", if (needs_year) "year"), names(transfers))
  if (length(absent) > 0) {
    abort_as("column", c(
      "{.arg transfers} lacks the column{?s} {.val {absent}}.",
      i = "Give the result of {.fn read_sipri}."
    ), input$call)
  }
  columns <- as.list(transfers)
  checked <- data.frame(lapply(columns[c("supplier", "recipient")], as_node_names, input))
  checked$tiv <- as_weight_columns(columns["tiv"], input)[[1]]
  checked$year <- transfers[["year"]]
  bad <- is.na(checked$supplier) | is.na(checked$recipient) | !is.finite(checked$tiv) |
    checked$tiv < 0
  if (any(bad)) {
    abort_as("argument", c(
      "Row {which(bad)[1]} of {.arg transfers} needs a supplier, a recipient and a {.field tiv} of
       at least 0.",
      i = "Complete or remove the row."
    ), input$call)
  }
  unify_parties(checked)
}

#' Find the ego among the parties, whatever its capitals
#' @inheritParams sipri_network
#' @param call Environment of the function that the user called.
#' @return String, as `transfers` spells it.
#' @noRd
find_ego <- function(ego, transfers, call) {
  names <- unique(c(transfers$supplier, transfers$recipient))
  found <- names[fold_case(names) == fold_case(ego)]
  if (length(found) == 0) {
    nearest <- nearest_name(ego, names)
    abort_as("ego", c(
      "{.arg ego} is {.val {ego}}, which is neither a supplier nor a recipient.",
      i = if (is.null(nearest)) "Spell it as SIPRI does." else "Did you mean {.val {nearest}}?"
    ), call)
  }
  found
}

#' Keep what was delivered, in some years or in all
#' @inheritParams find_ego
#' @return Data frame like `transfers`.
#' @noRd
keep_years <- function(transfers, years, call) {
  pending <- which(is.na(transfers[["year"]]) & transfers$tiv == 0)
  if (length(pending) > 0) {
    inform_as("sipri", "Left out {length(pending)} deal{?s} with nothing delivered.")
    transfers <- transfers[-pending, ]
  }
  if (is.null(years)) {
    return(transfers)
  }
  spanning <- is.na(transfers$year)
  if (any(spanning)) {
    warn_as("years", c(
      "Left out {sum(spanning)} deal{?s} spanning several years, with
       {round(sum(transfers$tiv[spanning]))} of the {round(sum(transfers$tiv))} TIV, since the
       volume by year is unknown.",
      i = "Download the register for just the years that you want, and leave {.arg years} out; or
           use tables, or the register with a row for each year of delivery."
    ))
  }
  if (!any(transfers$year %in% years)) {
    known <- as.character(sort(unique(transfers$year)))
    abort_as("empty", c(
      "There are no deliveries in {.arg years}.",
      i = if (length(known) > 0) "The transfers run from {known[1]} to {known[length(known)]}."
    ), call)
  }
  transfers[transfers$year %in% years, ]
}

#' Keep the transfers between actors
#' @inheritParams sipri_network
#' @return Data frame like `transfers`.
#' @noRd
keep_actors <- function(transfers, actors) {
  names <- unique(c(transfers$supplier, transfers$recipient))
  is_unknown <- grepl("^(unknown\\b|\\(?multiple sellers)", names, ignore.case = TRUE, perl = TRUE)
  # Rebel groups end in one star, and organisations in two.
  non_states <- if (actors == "states") names[endsWith(names, "*") & !is_unknown]
  left_out <- c(non_states, names[is_unknown])
  dropped <- transfers$supplier %in% left_out | transfers$recipient %in% left_out
  if (any(dropped)) {
    inform_as("actors", c(
      "Left out {sum(dropped)} transfer{?s} of {.val {left_out}}.",
      i = if (length(non_states) > 0) {
        "Keep rebel groups and organisations with {.code actors = \"all\"}."
      }
    ))
  }
  transfers[!dropped, ]
}

#' Keep the transfers among the ego's partners
#' @inheritParams find_ego
#' @return Data frame like `transfers`, not empty.
#' @noRd
keep_neighbours <- function(transfers, ego, call) {
  with_ego <- transfers$supplier == ego | transfers$recipient == ego
  partners <- setdiff(c(transfers$supplier[with_ego], transfers$recipient[with_ego]), ego)
  among <- transfers$supplier %in% partners & transfers$recipient %in% partners &
    transfers$supplier != transfers$recipient
  if (!any(among)) {
    abort_as("empty", c(
      "{.val {ego}} has {length(partners)} partner{?s} here, with no transfers among them.",
      i = "An ego network needs the partners' own transfers: read their tables too, or widen
           {.arg years} or {.arg actors}."
    ), call)
  }
  transfers[among, ]
}

#' Sum transfers into ties from recipient to supplier
#' @inheritParams check_transfers
#' @return List from `new_ties()`.
#' @noRd
transfer_ties <- function(transfers, transform, by_year, years, input) {
  names <- unique(c(transfers$recipient, transfers$supplier))
  ties <- new_ties(
    names, match(transfers$recipient, names), match(transfers$supplier, names), transfers$tiv,
    ordered = FALSE
  )
  if (by_year) {
    span <- range(as.double(as.character(years)))
    year <- as.double(as.character(transfers$year))
    ties$layer <- year - (year - span[1]) %% by_year
  }
  ties <- join_repeats(ties, input)
  if (by_year > 1) {
    last <- pmin(ties$layer + by_year - 1, span[2])
    ties$layer <- paste0(ties$layer, ifelse(last > ties$layer, paste0("-", last), ""))
  }
  ties$edge_attributes <- list(tiv = ties$weight)
  # A recorded 0 is a delivery, and no larger than any other. Every transform takes 1 to 1.
  least <- if (transform == "none") min(ties$weight[ties$weight > 0], 1) else 1
  ties$weight[transform_values(ties$weight, transform) == 0] <- least
  ties
}
