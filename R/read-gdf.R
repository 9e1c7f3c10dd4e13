# GDF, of GUESS and Gephi: the lines nodedef> and edgedef> each name the columns of a table.

#' Read GDF
#' @inheritParams read_gml
#' @return List from `graph_tables()`.
#' @noRd
read_gdf <- function(lines, input) {
  lines[grepl("^\\s*#( |$)", lines, perl = TRUE)] <- ""
  heading <- "(?i)^\\s*(node|edge)def\\s*>"
  starts <- grep(heading, lines, perl = TRUE)
  kinds <- fold_case(substr(trimws(lines[starts]), 1, 4))
  if (anyDuplicated(kinds) || !"edge" %in% kinds) {
    abort_damaged("it must have one table of edges, and at most one of nodes", input)
  }
  section <- c(NA, kinds)[findInterval(seq_along(lines), starts) + 1]
  table <- function(kind, least) {
    start <- starts[kinds == kind]
    columns <- comma_words(sub(heading, "", lines[start], perl = TRUE))$text
    words <- comma_words(replace(lines, !section %in% kind | seq_along(lines) %in% start, ""))
    check_widths(words, least, length(columns), input)
    parts <- captures(
      replace(columns, is.na(columns), "unnamed"),
      "(?i)^(?<name>.*?)(?:\\s+(?<type>[a-z]+)(?:[(]\\d+[)])?)??(?:\\s+default\\s+(?<usual>.*))?$"
    )
    values <- spread_values(words$row, words$place, words$text, max(words$row, 0), input)
    values <- lapply(seq_len(max(length(columns), least)), function(at) {
      text <- values[at][[1]] %||% rep(NA_character_, max(words$row, 0))
      if (at <= least) {
        return(text)
      }
      if (nzchar(parts[at, "usual"])) text[is.na(text)] <- gsub("[\"']", "", parts[at, "usual"])
      flags <- c(true = TRUE, false = FALSE)[fold_case(text)]
      if (!all(is.na(text)) && identical(is.na(unname(flags)), is.na(text))) {
        unname(flags)
      } else if (fold_case(parts[at, "type"]) == "varchar" && parts[at, "name"] != "weight") {
        text
      } else {
        as_numbers_if_all(text)
      }
    })
    names <- parts[seq_along(columns), "name"][-seq_len(least)]
    known <- fold_case(names) %in% c("label", "weight", "directed")
    names[known] <- fold_case(names[known])
    list(ids = values[seq_len(least)], attributes = stats::setNames(values[-seq_len(least)], names))
  }
  edges <- table("edge", 2)
  nodes <- if ("node" %in% kinds) table("node", 1)
  ends <- edges$ids
  directed <- edges$attributes[["directed"]]
  if (is.null(directed)) {
    # The format's default is no direction, which a pair that is listed both ways belies.
    pairs <- paste(ends[[1]], ends[[2]], sep = "\n")[ends[[1]] != ends[[2]]]
    directed <- any(paste(ends[[2]], ends[[1]], sep = "\n") %in% pairs)
    kind <- if (directed) "directed" else "undirected"
    inform_as("direction", c(
      "{input$label} gives no direction, and is read as {kind}.",
      i = "To say otherwise, give its edges a column {.field directed}."
    ))
  }
  edges$attributes$directed <- NULL
  graph_tables(
    nodes$ids[[1]] %||% unique(c(rbind(ends[[1]], ends[[2]]))), ends[[1]], ends[[2]],
    directed %in% c(TRUE, 1), as.list(nodes$attributes), edges$attributes
  )
}
