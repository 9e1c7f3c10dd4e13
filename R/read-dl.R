# UCINET's DL: settings and lists of labels, and after "data:" the matrices in one of many layouts.
# R/read-dl-layouts.R reads those.

DL_LAYOUTS <- c(
  fullmatrix = "fm", lowerhalf = "lh", upperhalf = "uh", nodelist1 = "nl1", nodelist1b = "nl1b",
  nodelist2 = "nl2", edgelist1 = "el1", edgelist2 = "el2", edgearray1 = "ea1", edgearray2 = "ea2",
  blockmatrix = "bm", nodelist = "nl", edgelist = "el", edgearray = "ea"
)

#' Read UCINET DL
#' @inheritParams read_gml
#' @return List from `graph_tables()`.
#' @noRd
read_dl <- function(lines, input) {
  marker <- "(?i)(?:^|[\\s,])data\\s*(?::|$)"
  starts <- grep(marker, lines, perl = TRUE)
  start <- c(grep("(?i)data\\s*:", lines[starts], perl = TRUE), 1)[1]
  start <- starts[start]
  if (is.na(start)) {
    abort_damaged("it has no {.code data:}, and a separate data file is not read", input)
  }
  top <- c(lines[seq_len(start - 1)], sub(paste0(marker, ".*"), "", lines[start], perl = TRUE))
  header <- dl_header(paste(top, collapse = "\n"), input)
  lines[start] <- sub(paste0("^.*?", marker), "", lines[start], perl = TRUE)
  lines[seq_len(start - 1)] <- ""
  words <- input$numbers[[as.character(start + 1L)]]
  if (is.null(words)) {
    if (length(input$numbers) > 0) abort_damaged("it has {.code data:} twice", input)
    words <- split_words(lines, paste0(QUOTED_WORD, "|[!|]|[^\\s,=!|]++"))
    is_break <- !words$quoted & words$text %in% c("!", "|")
    words$matrix <- cumsum(is_break) + 1L
    words <- in_rows(lapply(words, `[`, !is_break))
  } else {
    words$matrix <- rep(1L, length(words$text))
  }
  read <- switch(sub("[12]$", "", header$layout),
    fullmatrix = ,
    lowerhalf = ,
    upperhalf = dl_matrices,
    blockmatrix = dl_blocks,
    dl_lists
  )
  cells <- read(words, header, input)
  count <- max(header$matrices, cells$matrix)
  names <- as.character(header$labels$matrix)[seq_len(count)]
  names <- make.unique(ifelse(is.na(names), as.character(seq_len(count)), names))
  labels <- cells$labels %||% header$labels
  if (header$counts_sides && are_apart(labels)) header$has_two_modes <- TRUE
  sides <- lapply(1:2, function(side) as.character(labels[[side]])[seq_len(header$sizes[side])])
  # A value that is no number is missing.
  weight <- plain_numbers(cells$weight)
  matrix_tables(
    header$sizes, cells$from, cells$to, replace(weight, is.na(weight), NaN),
    !endsWith(header$layout, "half"), header$has_two_modes,
    if (header$has_two_modes) unlist(sides) else ifelse(is.na(sides[[1]]), sides[[2]], sides[[1]]),
    if (count > 1) factor(names[cells$matrix], names)
  )
}

#' Read what comes before the data
#' @param text String.
#' @inheritParams abort_damaged
#' @return List: the `layout`; the `sizes` and the number of `matrices`; whether it `has_diagonal`
#'   and `has_two_modes`, and `counts_sides` apart; which of the rows and columns have their labels
#'   `embedded`; the `labels`.
#' @noRd
dl_header <- function(text, input) {
  heading <- "(?i)\\b(?:(row|col(?:umn)?|matrix|level)\\s+)?labels\\s*(embedded:?|:)"
  setting <- "(?im)^\\s*(?:(?:n[rcm]?|format)\\s*=|(?:format|diagonal)[ =]+\\w).*$"
  text <- sub("(?i)\\btitle\\s*[=:]?\\s*(\"[^\"]*\"|'[^']*')", "", text, perl = TRUE)
  found <- gregexpr(heading, text, perl = TRUE)
  headings <- fold_case(regmatches(text, found)[[1]])
  pieces <- regmatches(text, found, invert = TRUE)[[1]]
  is_list <- c(FALSE, !grepl("embedded", headings, fixed = TRUE))
  lists <- pieces[is_list]
  settings <- fold_case(paste(
    c(pieces[!is_list], unlist(regmatches(lists, gregexpr(setting, lists, perl = TRUE)))),
    collapse = " "
  ))
  value <- function(name) {
    regmatches(settings, regexec(sprintf("\\b%s[ =\t\n]+(\\w+)", name), settings))[[1]][2]
  }
  count <- function(name, usual) declared_count(stats::na.omit(c(value(name), usual))[1], input)
  sizes <- c(count("nr", value("n")), count("nc", value("n")))
  word <- stats::na.omit(c(value("format"), "fullmatrix"))[1]
  layout <- names(DL_LAYOUTS)[c(which(DL_LAYOUTS == word), pmatch(word, names(DL_LAYOUTS)))[1]]
  if (is.na(layout)) {
    abort_file(
      "has the DL format {.val {word}}, which holds no counts or is not known.",
      "Export it from UCINET as a full matrix or an edge list.", input, "format"
    )
  }
  about <- function(words) grepl(sprintf("^(%s)", words), headings, perl = TRUE)
  labels_of <- function(words, size) {
    own <- pieces[c(FALSE, about(words)) & is_list]
    if (length(own) > 0) dl_labels(gsub(setting, "", own[1], perl = TRUE), size, input)
  }
  header <- list(
    layout = layout, sizes = sizes, matrices = min(count("nm", "1"), MOST_LAYERS + 1),
    has_diagonal = !value("diagonal") %in% c("absent", "no"),
    embedded = vapply(
      c("row|labels", "col|labels"), function(words) any(about(words) & !is_list[-1]), NA
    )
  )
  header$labels <- list(
    row = labels_of("row|labels", sizes[1]), column = labels_of("col|labels", sizes[2]),
    matrix = labels_of("matrix|level", header$matrices)
  )
  header$counts_sides <- !is.na(value("nr"))
  header$has_two_modes <- sizes[1] != sizes[2] || endsWith(layout, "2") ||
    are_apart(header$labels) || (header$counts_sides && isTRUE(input$two_mode))
  header
}

#' Do the rows and the columns have labels, and share none?
#' @param labels List of the character vectors `row` and `column`, or `NULL` for either.
#' @return Flag.
#' @noRd
are_apart <- function(labels) {
  all(lengths(labels[1:2]) > 0) && !any(fold_case(labels$row) %in% fold_case(labels$column))
}

#' Read a list of labels
#' @inheritParams dl_header
#' @param size Integer. How many there should be.
#' @return Character vector. Labels that have a line each may hold blanks.
#' @noRd
dl_labels <- function(text, size, input) {
  lines <- trimws(strsplit(text, "\n", fixed = TRUE)[[1]])
  labels <- split_words(lines, paste0(QUOTED_WORD, "|[^\\s,]++"))$text
  if (length(labels) != size && sum(nzchar(lines)) == size) labels <- lines[nzchar(lines)]
  if (length(labels) != size) labels <- trimws(split_words(lines, "[^,\n]*[^,\\s][^,\n]*")$text)
  if (length(labels) != size) labels <- split_words(lines, paste0(QUOTED_WORD, "|[^\\s,=]++"))$text
  if (length(labels) != size) abort_damaged("a list of labels does not have {size}", input)
  labels
}
