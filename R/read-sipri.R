# SIPRI's downloads: from many files to one table of transfers.

#' Check an argument that names a party
#' @param name Any object.
#' @param arg String. The argument's name.
#' @param call Environment of the function that the user called.
#' @return String in UTF-8, in SIPRI's present spelling.
#' @noRd
check_party <- function(name, arg, call) {
  if (!rlang::is_string(name) || !validUTF8(as_utf8(name)) || !nzchar(trimws(name))) {
    abort_argument(name, "the name of one country", arg, call)
  }
  unify_sipri_names(as_utf8(name))
}

#' List the files that a path stands for
#' @param path String.
#' @inheritParams check_party
#' @return Character vector: `path` itself, or the files in that folder.
#' @noRd
sipri_paths <- function(path, call) {
  if (!dir.exists(path)) {
    return(path)
  }
  names <- list.files(path)
  names <- names[natural_order(names)]
  # Excel keeps a lock file, ~$name, beside each open one.
  names <- names[!startsWith(names, "~$")]
  is_data <- grepl("[.](csv|tsv|txt|gz|xlsx?)$", names, ignore.case = TRUE)
  if (!any(is_data)) {
    abort_as("file", c(
      "The folder {.path {path}} has no CSV, text or Excel files.",
      i = "Give the folder that holds the downloads themselves."
    ), call)
  }
  if (!all(is_data)) inform_as("file", "Skipped {.file {names[!is_data]}} in {.path {path}}.")
  file.path(path, names[is_data])
}

#' Give each party one spelling across both columns
#' @param transfers Data frame with the character columns `supplier` and `recipient`.
#' @return The same data frame.
#' @noRd
unify_parties <- function(transfers) {
  names <- unify_sipri_names(c(transfers$supplier, transfers$recipient))
  transfers$supplier <- names[seq_len(nrow(transfers))]
  transfers$recipient <- names[nrow(transfers) + seq_len(nrow(transfers))]
  transfers
}

#' Keep once what was loaded twice, and warn of other overlaps
#' @param transfers Data frame of the rows of all parts, with the number of each `part`.
#' @return Data frame like `transfers`.
#' @noRd
drop_repeated_transfers <- function(transfers) {
  pair_year <- paste(transfers$supplier, "to", transfers$recipient, "in", transfers$year)
  pair_year <- sub(" in NA$", "", pair_year)
  record <- paste(pair_year, transfers$tiv, transfers$kind, transfers$record)
  # One register may rightly list equal records, so each is numbered within its part.
  repeated <- duplicated(paste(record, data.table::rowid(transfers$part, record)))
  if (any(repeated)) {
    warn_as("duplicate", c(
      "{sum(repeated)} transfer{?s} {?was/were} loaded twice, and {?is/are} kept once.",
      i = "The first is from {pair_year[repeated][1]}."
    ))
  }
  transfers <- transfers[!repeated, ]
  pair_year <- pair_year[!repeated]
  first <- match(pair_year, pair_year)
  # Two registers of one layout list single weapons, and so may share a pair and a year.
  overlaps <- transfers$part != transfers$part[first] &
    (transfers$kind == "table" | transfers$kind != transfers$kind[first])
  if (any(overlaps)) {
    warn_as("duplicate", c(
      "Several tables or registers give a volume from {pair_year[overlaps][1]}; all are kept.",
      i = "This concerns {sum(overlaps)} row{?s}. If they are the same transfers, a network counts
           them twice: read only one source for each pair and year."
    ))
  }
  transfers
}

#' Stack the parts of all files, and check them against each other
#' @param parts List of lists from `new_sipri_part()`.
#' @param parties Named list of the strings `supplier` and `recipient` that the user gave.
#' @inheritParams check_party
#' @return Data frame, as from `read_sipri()`.
#' @noRd
bind_sipri_parts <- function(parts, parties, call) {
  none <- new_sipri_part(character(), character(), integer(), double(), "table")
  rows <- lapply(c(list(none), parts), `[[`, "rows")
  transfers <- unify_parties(data.table::setDF(data.table::rbindlist(rows)))
  transfers$part <- rep(seq_along(rows), vapply(rows, nrow, 0L))
  for (role in names(parties)) {
    is_other <- fold_case(transfers[[role]]) != fold_case(parties[[role]])
    if (nrow(transfers) > 0 && all(transfers$part %in% transfers$part[is_other])) {
      abort_as("argument", c(
        "{.arg {role}} is {.val {parties[[role]]}}, but the data name their own {role}s, such as
         {.val {transfers[[role]][is_other][1]}}.",
        i = "Leave {.arg {role}} out: it restores a lost name. To filter, use {.fn subset}."
      ), call)
    }
  }
  shortfalls <- unlist(lapply(parts, `[[`, "shortfall"))
  if (length(shortfalls) > 0) {
    warn_as("footer", c(
      "The rows of {length(shortfalls)} table{?s} fall short of the TIV in the footer:
       {shortfalls}.",
      i = "Partners were left out of the download, or rows were deleted."
    ))
  }
  if (nrow(transfers) == 0) {
    warn_as("empty", "The tables and registers list no transfers.")
  } else {
    transfers <- drop_repeated_transfers(transfers)
  }
  `rownames<-`(transfers[c("supplier", "recipient", "year", "tiv")], NULL)
}
