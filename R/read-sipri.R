#' Read downloads from the SIPRI Arms Transfers Database
#'
#' Reads SIPRI's tables and registers as they come, in the present layouts and in those used until
#' 2023, also after a spreadsheet has saved them again.
#'
#' @section Getting the data:
#' SIPRI's terms do not let this package ship its data; the samples in the examples have invented
#' countries and numbers. At <https://armstransfers.sipri.org>, download as CSV either
#' * the transfer register, for any suppliers, recipients and years; or
#' * the import/export table of one supplier or one recipient, summarised by country. Several
#'   tables may be stacked in one file or kept in one folder.
#'
#' World totals, totals by region or by weapon category, and the register in RTF do not say how
#' much went from whom to whom, and are refused.
#'
#' Credit the data as "SIPRI Arms Transfers Database", with the date of your download, and see
#' SIPRI's website for its terms of use.
#'
#' @section What is checked:
#' A warning tells you when the rows of a table fall short of its footer by more than rounding
#' explains, and when files overlap. A transfer that is loaded twice is kept once. Different
#' volumes for the same supplier, recipient and year, as from two vintages, are all kept.
#'
#' Countries that SIPRI has respelt get its present spelling, such as `Turkiye` for `Turkey` and
#' `Czechia` for `Czech Republic`. Different states, such as `Soviet Union` and `Russia`, stay
#' apart.
#'
#' @param file Paths of files or folders, or URLs. From a folder, the CSV, text, gzip and Excel
#'   files are read.
#' @param ... Must be empty: give the later arguments by name.
#' @param supplier,recipient The party whose table it is, where the footer, title or column that
#'   named it has been deleted. They do not filter the transfers.
#' @return A data frame with a row for each filled cell of a table and each row of a register:
#'   * `supplier`, `recipient`: names, with `*` after a rebel group and `**` after an organisation.
#'   * `year`: the year of delivery, or `NA` where a deal spans years or has no delivery yet.
#'   * `tiv`: the volume delivered, in millions of SIPRI's trend-indicator value. With a year, `0`
#'     is a delivery of less than 0.5 million.
#' @seealso [sipri_network()] to make a network of the transfers.
#' @examples
#' sample <- function(name) system.file("extdata", name, package = "mlpcm")
#' transfers <- read_sipri(sample("sipri-tables.csv"))
#' head(transfers)
#'
#' read_sipri(sample("sipri-deals.csv"))
#' @export
read_sipri <- function(file, ..., supplier = NULL, recipient = NULL) {
  check_no_dots(...)
  call <- environment()
  if (missing(file)) abort_as("argument", "{.arg file} is missing: give a path.", call)
  if (!is.character(file) || length(file) == 0 || anyNA(file)) {
    abort_argument(file, "paths of files or folders, or URLs", "file", call)
  }
  parties <- Filter(Negate(is.null), list(supplier = supplier, recipient = recipient))
  parties <- Map(check_party, parties, names(parties), list(call))
  parts <- lapply(unlist(lapply(file, sipri_paths, call)), function(path) {
    input <- network_input(call, label = file_label(path), usage = "read_sipri(file")
    sipri_file_parts(path, c(input, list(parties = parties)))
  })
  parts <- unlist(parts, recursive = FALSE)
  transfers <- bind_sipri_parts(parts)
  check_parties_used(parties, transfers, call)
  warn_shortfalls(unlist(lapply(parts, `[[`, "shortfall")))
  if (nrow(transfers) == 0) {
    warn_as("empty", "The tables and registers list no transfers.")
  } else {
    transfers <- drop_repeated_transfers(transfers)
  }
  transfers <- transfers[c("supplier", "recipient", "year", "tiv")]
  rownames(transfers) <- NULL
  transfers
}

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

#' Stack the parts of all files
#' @param parts List of lists from `new_sipri_part()`.
#' @return Data frame of their rows, with names unified and the integer column `part`.
#' @noRd
bind_sipri_parts <- function(parts) {
  none <- new_sipri_part(character(), character(), integer(), double(), "table")
  rows <- lapply(c(list(none), parts), `[[`, "rows")
  transfers <- data.table::setDF(data.table::rbindlist(rows))
  transfers$part <- rep(seq_along(rows), vapply(rows, nrow, 0L))
  unify_parties(transfers)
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

#' Refuse a party that was given as if it were a filter
#' @param parties Named list of the strings `supplier` and `recipient` that the user gave.
#' @param transfers Data frame from `bind_sipri_parts()`.
#' @inheritParams check_party
#' @return `NULL`, invisibly.
#' @noRd
check_parties_used <- function(parties, transfers, call) {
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
}

#' Warn of the tables whose rows fall short of their footers
#' @param shortfalls Character vector from `table_shortfall()`, or `NULL`.
#' @return `NULL`, invisibly.
#' @noRd
warn_shortfalls <- function(shortfalls) {
  if (length(shortfalls) > 0) {
    warn_as("footer", c(
      "The rows of {length(shortfalls)} table{?s} fall short of the TIV in the footer:
       {shortfalls}.",
      i = "Partners were left out of the download, or rows were deleted."
    ))
  }
}

#' Keep once what was loaded twice, and warn of other overlaps
#' @inheritParams check_parties_used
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
