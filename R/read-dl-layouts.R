# The layouts of UCINET's DL. Each reader takes the words of the data, with the `matrix` that each
# is in by the marks between them, and the list from `dl_header()`. It gives the cells that are not
# zero: `from, to, weight, matrix`, and any `labels` of the rows and columns that were embedded.

#' Read whole matrices, or their halves
#' @param words List from `in_rows()`.
#' @param header List from `dl_header()`.
#' @inheritParams abort_damaged
#' @return List of cells.
#' @noRd
dl_matrices <- function(words, header, input) {
  sizes <- header$sizes
  rows <- seq_len(sizes[1])
  skips <- !header$has_diagonal && !header$has_two_modes
  widths <- switch(
    header$layout, lowerhalf = rows, upperhalf = rev(rows), rep(sizes[2], sizes[1])
  ) - skips
  top <- header$embedded[2] * sizes[2]
  body <- sum(as.double(widths)) + header$embedded[1] * sizes[1]
  # Each matrix may repeat the labels of the columns.
  repeats <- length(words$text) == header$matrices * (top + body)
  if (!repeats && length(words$text) != top + header$matrices * body) {
    abort_damaged(
      "its {length(words$text)} values do not fill its {count_of(header$matrices, 'table')}", input
    )
  }
  if (sizes[1] != sizes[2] && header$layout != "fullmatrix") {
    abort_damaged("half a matrix must be square", input)
  }
  is_top <- if (repeats) (
    seq_along(words$text) - 1
  ) %% (top + body) < top else seq_along(words$text) <= top
  text <- matrix(words$text[!is_top], ncol = header$matrices)
  is_label <- sequence(widths + header$embedded[1]) == header$embedded[1]
  labels <- header$labels
  if (header$embedded[1]) labels["row"] <- list(text[is_label, 1])
  if (header$embedded[2]) labels["column"] <- list(words$text[seq_len(top)])
  from <- rep(rows, widths)
  to <- sequence(widths, if (header$layout == "upperhalf") rows else 1L)
  if (skips) to <- to + (to >= from)
  if (!header$has_two_modes && all(lengths(labels[1:2]) > 0)) {
    columns <- match(fold_case(labels$column), fold_case(labels$row))
    if (setequal(columns, rows)) to <- columns[to]
  }
  values <- text[!is_label, , drop = FALSE]
  at <- which(array(!plain_numbers(values) %in% 0, dim(values)), arr.ind = TRUE)
  list(
    from = from[at[, 1]], to = to[at[, 1]], weight = values[at], matrix = at[, 2], labels = labels
  )
}

#' Read lists of edges, or of each node's partners
#' @inheritParams dl_matrices
#' @return List of cells.
#' @noRd
dl_lists <- function(words, header, input) {
  kind <- sub("[12]$", "", header$layout)
  is_edge <- words$place == 2 | (startsWith(kind, "node") & words$place > 2)
  if (kind == "edgearray") is_edge <- words$place > 2
  edges <- lapply(words, `[`, is_edge)
  at <- function(place) words_at(words, place)[edges$row]
  lines <- words$line[words$place == 1]
  cells <- list(
    from = at(1), to = edges$text, weight = rep(1, sum(is_edge)), matrix = edges$matrix
  )
  if (kind == "edgelist") cells$weight <- replace(at(3), is.na(at(3)), 1)
  if (kind == "edgearray") {
    cells[c("to", "weight", "matrix")] <- list(at(2), edges$text, edges$place - 2L)
  }
  if (kind == "nodelist1b") {
    # Each line is a row, and begins with the number of its partners.
    is_wrong <- !(plain_numbers(words_at(words, 1)) == tabulate(edges$row, length(lines))) %in% TRUE
    if (any(is_wrong)) abort_damaged("line {lines[is_wrong][1]} miscounts its partners", input)
    cells$from <- as.character((edges$row - 1) %% header$sizes[1] + 1)
    cells$matrix <- (edges$row - 1L) %/% max(header$sizes[1], 1L) + 1L
  }
  if (kind == "edgelist" && any(words$place > 3)) {
    abort_damaged(
      "line {words$line[words$place > 3][1]} has more than two nodes and a value", input
    )
  }
  ends <- dl_ends(
    cells[c("from", "to")], if (kind != "nodelist1b") words_at(words, 1), header, edges$line, input
  )
  replace(cells, names(ends), ends)
}

#' Find the rows and columns that the lists name
#' @param ends List of two character vectors.
#' @param senders Character vector. The first word of every line, or `NULL`.
#' @inheritParams dl_matrices
#' @inheritParams node_numbers
#' @return List `from, to, labels`. Labels that are embedded are numbered as they come.
#' @noRd
dl_ends <- function(ends, senders, header, lines, input) {
  labels <- header$labels
  is_named <- header$embedded | vapply(ends, function(ids) anyNA(plain_numbers(unique(ids))), NA)
  named <- list(senders, ends[[2]])
  if (!header$has_two_modes) {
    is_named[] <- any(is_named)
    labels[1:2] <- list(labels$row %||% labels$column)
    if (is_named[1]) named[1:2] <- list(c(rbind(ends[[1]], ends[[2]]), senders))
  }
  for (side in 1:2) {
    if (is_named[side]) {
      # As in UCINET, case makes no difference.
      all <- unique(c(labels[[side]], named[[side]]))
      all <- all[!duplicated(fold_case(all))]
      if (length(all) > header$sizes[side]) {
        abort_damaged("it names {length(all)} nodes, and declares {header$sizes[side]}", input)
      }
      labels[side] <- list(all)
      ends[[side]] <- match(fold_case(ends[[side]]), fold_case(all))
    } else {
      ends[[side]] <- node_numbers(ends[[side]], header$sizes[side], lines, input)
    }
  }
  c(ends, list(labels = labels))
}

#' Read a matrix that is given as blocks of equal values
#' @inheritParams dl_matrices
#' @return List of cells.
#' @noRd
dl_blocks <- function(words, header, input) {
  sizes <- header$sizes
  text <- fold_case(words$text)
  is_command <- grepl("^(row|col|val|diag)", text, perl = TRUE)
  if (prod(sizes) * max(sum(is_command), 1) > 4 * DENSE_LIMIT^2 || header$matrices > 1 ||
    !isTRUE(is_command[1])) {
    abort_damaged("blocks are read for one small matrix, as rows, columns and a value", input)
  }
  members <- function(text, size, line) {
    if (identical(text, "all")) {
      return(seq_len(size))
    }
    ranges <- which(text %in% c("to", "-"))
    numbers <- function(at) node_numbers(c(NA, text)[at + 1], size, rep(line, length(at)), input)
    c(
      numbers(setdiff(seq_along(text), ranges)),
      unlist(Map(seq, numbers(ranges - 1), numbers(ranges + 1)))
    )
  }
  values <- matrix("0", sizes[1], sizes[2])
  block <- list(row = integer(), col = integer())
  for (at in split(seq_along(text), cumsum(is_command))) {
    command <- substr(text[at[1]], 1, 3)
    if (command %in% names(block)) {
      block[[command]] <- members(
        text[at[-1]], sizes[match(command, names(block))], words$line[at[1]]
      )
    } else if (command == "val") {
      values[block$row, block$col] <- text[at[2]]
    } else {
      diag(values) <- c(text[at[-1]], "0")[1]
    }
  }
  at <- which(array(!plain_numbers(values) %in% 0, sizes), arr.ind = TRUE)
  list(from = at[, 1], to = at[, 2], weight = values[at], matrix = rep(1L, nrow(at)))
}
