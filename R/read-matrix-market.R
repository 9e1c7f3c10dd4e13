# Matrix Market: a banner, a line of sizes, and then either each entry with its row and column, or
# all entries column by column. A symmetric matrix lists one triangle.

#' Read Matrix Market
#' @inheritParams read_gml
#' @return List from `graph_tables()`.
#' @noRd
read_matrix_market <- function(lines, input) {
  banner <- fold_case(grep("\\S", utils::head(lines, TOP_LINES), value = TRUE)[1])
  declares <- function(word) grepl(paste0("\\b(", word, ")\\b"), banner, perl = TRUE)
  if (declares("complex|skew|hermitian|vector")) {
    abort_file(
      "holds no matrix of counts: it begins with {.val {banner}}.", "Export a real matrix.", input,
      "format"
    )
  }
  lines[grepl("^\\s*%", lines, perl = TRUE, useBytes = TRUE)] <- ""
  words <- in_rows(split_words(lines, "[^\\s,]++"))
  header <- words$text[words$row == 1]
  sizes <- c(declared_count(header[1], input), declared_count(header[2], input))
  is_symmetric <- declares("symmetric")
  if (is_symmetric && sizes[1] != sizes[2]) abort_damaged("it is symmetric but not square", input)
  words <- in_rows(lapply(words, `[`, words$row > 1))
  entries <- if (declares("array")) {
    market_array(words, sizes, is_symmetric, input)
  } else {
    market_coordinates(words, sizes, header[3], declares("pattern"), input)
  }
  weight <- as_numbers_if_all(entries$weight)
  # Some programs write both triangles of a symmetric matrix.
  keys <- function(from, to) dyad_cells(list(from = from, to = to), sizes[1])
  twin <- if (is_symmetric) match(keys(entries$to, entries$from), keys(entries$from, entries$to))
  kept <- setdiff(seq_along(weight), which(entries$from < entries$to & weight[twin] == weight))
  has_two_modes <- sizes[1] != sizes[2] || (isTRUE(input$two_mode) && !is_symmetric)
  matrix_tables(
    sizes, entries$from[kept], entries$to[kept], weight[kept], !is_symmetric, has_two_modes
  )
}

#' Read entries that each have their row and column
#' @param words List from `in_rows()`.
#' @param sizes Two integers: the rows and the columns.
#' @param declared String. How many entries there are.
#' @param is_pattern Flag. Do they go without values?
#' @inheritParams abort_damaged
#' @return List of the integer vectors `from, to`, and `weight` as text.
#' @noRd
market_coordinates <- function(words, sizes, declared, is_pattern, input) {
  lines <- words$line[words$place == 1]
  if (!isTRUE(length(lines) == plain_numbers(declared))) {
    abort_damaged("it declares {.val {declared}} entries, and has {length(lines)}", input)
  }
  weight <- words_at(words, 3)
  if (is_pattern && all(is.na(weight))) weight[] <- "1"
  odd <- c(lines[is.na(weight)], words$line[words$place > 3])
  if (length(odd) > 0) abort_damaged("line {min(odd)} is not a row, a column and a value", input)
  list(
    from = node_numbers(words_at(words, 1), sizes[1], lines, input),
    to = node_numbers(words_at(words, 2), sizes[2], lines, input), weight = weight
  )
}

#' Read entries that run down the columns
#' @inheritParams market_coordinates
#' @param is_symmetric Flag.
#' @inherit market_coordinates return
#' @noRd
market_array <- function(words, sizes, is_symmetric, input) {
  expected <- if (is_symmetric) choose(sizes[1] + 1, 2) else prod(sizes)
  if (length(words$text) != expected) {
    abort_damaged(
      "it should have {with_commas(expected)} entries, and has {length(words$text)}", input
    )
  }
  tops <- if (is_symmetric) seq_len(sizes[2]) else rep(1L, sizes[2])
  heights <- sizes[1] - tops + 1L
  kept <- !plain_numbers(words$text) %in% 0
  list(
    from = sequence(heights, tops)[kept], to = rep(seq_along(tops), heights)[kept],
    weight = words$text[kept]
  )
}
