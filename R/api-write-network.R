#' Write a network or a fit to a file
#'
#' Writes GEXF for Gephi, GraphML for igraph, NetworkX or Cytoscape, or CSV for a spreadsheet. The
#' nodes of a fit carry the columns of [augment()][augment.mlpcm_fit], and their place, size and
#' colour in [plot()][plot.mlpcm_fit], so that Gephi opens on the same map.
#'
#' @section Formats:
#' * `.gexf`: GEXF 1.3, which Gephi reads from version 0.9. Hostile ties are red and dashed. Layers
#'   that have an order become times, at which nodes come and go and weights change; so do the
#'   clusters and coordinates of a fit whose positions drift. A node is drawn where it was last.
#'   Layers without an order are the `kind` of each edge.
#' * `.graphml`: the look of a node is in its attributes `x`, `y`, `size` and `color`. Each edge
#'   has its `layer`, and a node that drifts is as it was last.
#' * `.csv`: a row an edge, in the columns that Gephi expects. A node without ties has a row to
#'   itself, of weight 0. With `table = "nodes"` it has a row a node, and where positions drift for
#'   each node and layer. Text that a spreadsheet would run as a formula, or turn into a number or
#'   a date, such as `=A1` or `007`, is written after a tab.
#'
#' [read_network()] reads each back. For layers, give it `layer = "time"` or `layer = "kind"` with
#' GEXF, and else `layer = "layer"`. Only GEXF's times say in which layers a node is absent. A dyad
#' that was not observed is an edge of weight `NaN`, or `NA` in CSV. A node attribute whose name is
#' taken, as `label` is, gets a suffix.
#'
#' @param x A fit, or a network in any form that [count_network()] takes.
#' @param file Path of the file, which is replaced. Its ending chooses the format.
#' @param ... Must be empty: give the later arguments by name.
#' @param level For a fit, a whole number: a row of [cluster_levels()]. `NULL` takes its own
#'   clusters.
#' @param table String, for CSV: `"edges"` or `"nodes"`.
#' @return `file`, invisibly.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 3, seed = 1, control = mlpcm_control(starts = 1))
#' file <- write_network(fit, tempfile(fileext = ".gexf"))
#' read_network(file)
#' unlink(file)
#' @export
write_network <- function(x, file, ..., level = NULL, table = c("edges", "nodes")) {
  check_no_dots(...)
  call <- environment()
  if (missing(x) || missing(file)) {
    abort_as("argument", "Give a network or a fit as {.arg x}, and a path as {.arg file}.", call)
  }
  check_string(file)
  format <- tolower(sub(".*[.]", "", basename(file)))
  if (!format %in% c("gexf", "graphml", "csv") || !grepl(".", basename(file), fixed = TRUE)) {
    abort_as("argument", c(
      "The ending of {.file {file}} names no format that can be written.",
      i = "End it in {.val .gexf}, {.val .graphml} or {.val .csv}."
    ), call)
  }
  table <- check_choice(table, c("edges", "nodes"))
  if (table == "nodes" && format != "csv") {
    abort_as("argument", c(
      "{.arg table} is for CSV, and {.file {file}} holds both nodes and edges.", i = "Drop it."
    ), call)
  }
  export <- if (inherits(x, "mlpcm_fit")) {
    fit <- at_level(as_fit(x), level, call)
    export_tables(fit, node_results(fit), if (format != "csv") node_looks(fit))
  } else if (is.null(level)) {
    export_tables(list(data = network_data(x, call = call), family = "poisson"))
  } else {
    abort_as("argument", c(
      "{.arg level} is given, but {.arg x} is a network and has no clusters.",
      i = "Give a fit, or drop {.arg level}."
    ), call)
  }
  lines <- switch(format,
    gexf = gexf_lines(export, edge_looks(export$seen), call),
    graphml = graphml_lines(export, call),
    csv = csv_lines(export, table)
  )
  refuse <- function(cause) {
    abort_as("file", c(
      "{.file {file}} could not be written: {conditionMessage(cause)}.",
      i = "Choose a folder that exists, and close any program that holds the file."
    ), call)
  }
  connection <- rlang::try_fetch(file(file, "wb", raw = TRUE), warning = refuse, error = refuse)
  on.exit(close(connection))
  writeLines(enc2utf8(lines), connection, useBytes = TRUE)
  invisible(file)
}
