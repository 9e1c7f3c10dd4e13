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
    input <- network_input(call, list(), describe_value(basename(path)), "read_sipri(file")
    sipri_file_parts(path, c(input, list(parties = parties)))
  })
  bind_sipri_parts(unlist(parts, recursive = FALSE), parties, call)
}

#' Make a network of arms transfers
#'
#' Sums the transfers between each pair of countries, and by default turns the volumes into counts.
#' As in Lu and Rastelli's paper, an edge follows the order and not the arms: it runs from the
#' recipient to the supplier.
#'
#' @section Small deliveries:
#' SIPRI records a delivery of less than 0.5 million TIV as `0`. That is a real delivery, so every
#' pair with a delivery has a count of at least 1. The paper's own network does the same, though
#' its formula, `floor(log2(x + 1) + 0.5)`, would give 0. With `transform = "none"`, a pair whose
#' volume is `0` takes the smallest volume of any other pair, or 1 if that is less. A deal with
#' neither a year nor a volume has not been delivered yet, and makes no edge.
#'
#' @param transfers A data frame with the columns `supplier`, `recipient`, `tiv` and, for `years` or
#'   `by_year`, `year`, as [read_sipri()] returns it.
#' @param ... Must be empty: give the later arguments by name.
#' @param years The years of delivery to keep, or `NULL` for all. A deal that spans years has no
#'   volume by year, and is then left out with a warning.
#' @param ego A country's name, or `NULL` for the whole network. Keeps the countries that supply
#'   or receive from it, then drops the country itself and those left without an edge.
#' @param actors `"states"` leaves out rebel groups (`*`) and organisations (`**`); `"all"` keeps
#'   them. Unknown suppliers and recipients are no actors, and are always left out.
#' @param transform String, as in [count_network()]. `"log2"` and `"round"` turn the summed volumes
#'   into counts. `"none"` keeps the TIV as it is, for `family = "amount"`.
#' @param by_year `TRUE` for a layer of each year, or the number of years in a layer. Periods begin
#'   with the first of `years`, or of the transfers, and have names such as `2010-2014`; the last
#'   may be shorter. Every country is in every layer, with zeros where it had no transfer. To leave
#'   one out of the years before it existed, pass the result to [count_network()] with `nodes`.
#' @return A directed igraph graph, as [count_network()] returns it, with the countries in
#'   alphabetical order. The edge attribute `tiv` holds the volume before the transform.
#' @inheritSection read_sipri Getting the data
#' @examples
#' transfers <- read_sipri(system.file("extdata", "sipri-tables.csv", package = "mlpcm"))
#' arms <- sipri_network(transfers, years = 2024)
#' head(igraph::as_data_frame(arms))
#'
#' # Trade among the partners of one country
#' sipri_network(transfers, ego = "Aldoria")
#' @export
sipri_network <- function(transfers, ..., years = NULL, ego = NULL, actors = c("states", "all"),
                          transform = "log2", by_year = FALSE) {
  check_no_dots(...)
  call <- environment()
  if (missing(transfers)) {
    abort_as("argument", "{.arg transfers} is missing: give the result of {.fn read_sipri}.", call)
  }
  if (!is.null(years)) years <- check_numbers(years, whole = TRUE)
  if (!is.null(ego)) ego <- check_party(ego, "ego", call)
  actors <- check_choice(actors, c("states", "all"))
  transform <- check_choice(transform, TRANSFORMS, call = call)
  input <- network_input(call, label = "`transfers`", usage = "sipri_network(transfers")
  if (!rlang::is_bool(by_year) && !(rlang::is_scalar_integerish(by_year, TRUE) && by_year >= 1)) {
    abort_argument(by_year, "TRUE, FALSE or a whole number of years", "by_year", call)
  }
  transfers <- check_transfers(transfers, by_year || !is.null(years), input)
  if (by_year) years <- years %||% setdiff(transfers$year, NA)
  if (!is.null(ego)) ego <- find_ego(ego, transfers, call)
  transfers <- keep_actors(keep_years(transfers, years, call), actors)
  if (!is.null(ego)) transfers <- keep_neighbours(transfers, ego, call)
  if (nrow(transfers) == 0) {
    abort_as("empty", c(
      "No deliveries between known {if (actors == 'states') 'states' else 'actors'} are left.",
      i = "Read more transfers, or widen {.arg years} or {.arg actors}."
    ), call)
  }
  ties <- transfer_ties(transfers, transform, by_year, years, input)
  data_graph(build_network(ties, NULL, transform, input))
}
