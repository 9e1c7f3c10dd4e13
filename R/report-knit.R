# Fits and their kin in a knitted document. The methods are registered when knitr loads.

#' @rdname print.mlpcm_fit
#' @usage NULL
#' @exportS3Method knitr::knit_print
knit_print.mlpcm_fit <- function(x, ...) { # nolint: object_name_linter.
  fit <- with_weighed(as_fit(x))
  as_knitted(x, c(
    heading_markdown(c(
      heading_lines(fit), if (fit$d > 0) labelled("Sizes", sizes_text(fit)),
      labelled("Dispersed", dispersed_text(fit)), choice_lines(fit)
    )),
    move_lines(fit, section_markdown), "",
    section_markdown(list(title = "Most dispersed nodes:", table = most_dispersed(fit, 5))),
    markdown_text(paste(verdict_lines(fit, advise = FALSE), collapse = " ")), ""
  ))
}

#' @rdname print.mlpcm_fit
#' @usage NULL
#' @exportS3Method knitr::knit_print
knit_print.summary.mlpcm_fit <- function(x, ...) { # nolint: object_name_linter.
  as_knitted(x, c(
    heading_markdown(x$heading), unlist(lapply(summary_sections(x), section_markdown)),
    markdown_text(paste(x$verdict, collapse = " ")), ""
  ))
}

#' @rdname check_fit
#' @usage NULL
#' @exportS3Method knitr::knit_print
knit_print.mlpcm_check <- function(x, ...) { # nolint: object_name_linter.
  as_knitted(x, section_markdown(check_section(x)))
}

#' @rdname cross_validate
#' @usage NULL
#' @exportS3Method knitr::knit_print
knit_print.mlpcm_cv <- function(x, ...) { # nolint: object_name_linter.
  if (!is_whole_comparison(as.data.frame(x))) {
    return(knitr::knit_print(as.data.frame(x), ...))
  }
  table <- summary(x)
  as_knitted(x, section_markdown(list(
    title = "Held-out scores, the best first:", table = table[names(table) != "chosen"],
    note = comparison_verdict(table)
  )))
}

#' Hand Markdown to knitr
#' @param x The object, which is printed as at the console in a document of another kind.
#' @param lines Character vector. It is evaluated only if it is needed.
#' @return What `knitr::knit_print()` must give.
#' @noRd
as_knitted <- function(x, lines) {
  if (!identical(knitr::opts_knit$get("out.format") %||% "markdown", "markdown")) {
    return(print(x))
  }
  knitr::asis_output(paste(c("", lines, ""), collapse = "\n"))
}

#' Keep text from being read as Markdown, HTML or LaTeX
#' @param text Character vector.
#' @return Character vector, each on one line.
#' @noRd
markdown_text <- function(text) {
  text <- gsub("\\s+", " ", trimws(text))
  # A bracket behind a backslash would open a formula, so markup is written as numeric entities.
  marks <- gregexpr("[][\\\\`*_{}<>#|$~^@&\"'!]|(?<=-)-|:(?=\\S)|(?<=[.])[.]", text, perl = TRUE)
  regmatches(text, marks) <- lapply(regmatches(text, marks), function(found) {
    sprintf("&#%d;", vapply(found, utf8ToInt, 0L))
  })
  text
}

#' Turn the heading of a printout into a table
#' @param lines Character vector: a title, and then lines from `labelled()`.
#' @return Character vector of lines.
#' @noRd
heading_markdown <- function(lines) {
  labels <- trimws(substr(lines[-1], 1, 12))
  texts <- split(trimws(substring(lines[-1], 13)), cumsum(nzchar(labels)))
  texts <- markdown_text(vapply(texts, paste, "", collapse = " "))
  c(
    sprintf("**%s**", lines[1]), "", "| | |", "|:---|:------------------|",
    sprintf("| %s | %s |", labels[nzchar(labels)], texts), ""
  )
}

#' Write a table with its title and its note
#' @param section List `title, table, note`.
#' @return Character vector of lines, which is empty if the table has no rows.
#' @noRd
section_markdown <- function(section) {
  table <- section$table
  if (NROW(table) == 0) {
    return(character())
  }
  is_number <- vapply(table, function(column) all(is_number_like(as.character(column))), NA)
  cells <- lapply(table, function(column) {
    if (is.double(column)) vapply(column, format, "", digits = 3, big.mark = ",") else column
  })
  cells <- Map(c, names(table), lapply(cells, as.character))
  rows <- do.call(paste, c(unname(lapply(cells, markdown_text)), sep = " | "))
  rule <- paste(ifelse(is_number, "---:", ":---"), collapse = "|")
  is_bullet <- startsWith(as.character(section$note), "* ")
  notes <- paste0(ifelse(is_bullet, "* ", ""), markdown_text(sub("^[*] ", "", section$note)))
  c(
    markdown_text(section$title), "", sprintf("| %s |", rows[1]), sprintf("|%s|", rule),
    sprintf("| %s |", rows[-1]), "", rbind(notes, rep("", length(notes)))
  )
}
