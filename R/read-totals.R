# Totals in published tables, which would pass for nodes. They are known by their sums.

TOTAL_NAMES <- c(
  "total", "totals", "grandtotal", "sum", "all", "world", "worldtotal", "totalworld", "wld",
  "allcountries", "allpartners", "allregions"
)

#' Are some values the given sums?
#' @param values,sums Numeric vectors.
#' @param share Number. How far off they may be in all, since published totals are rounded apart.
#' @return Flag. A few slips do not hide totals of which most are exact.
#' @noRd
adds_up <- function(values, sums, share) {
  known <- !is.na(values) & !is.na(sums)
  scale <- sum(abs(sums[known]))
  exact <- sum((values == sums & abs(sums) >= 20)[known])
  gaps <- abs(values - sums)[known]
  # Among amounts of many sizes, one that is huge must not speak for all the others.
  is_near <- sum(gaps) <= share * scale && mean(gaps <= abs(sums[known]) / 2 + 1) >= 0.5
  isTRUE(mean(known) >= 0.5 && scale > 0 && (is_near || exact >= max(3, 0.75 * sum(known))))
}

#' Drop the rows and columns of a matrix that are totals, or differences of totals
#' @param x A numeric matrix.
#' @inheritParams matrix_ties
#' @return A numeric matrix.
#' @noRd
drop_margins <- function(x, input) {
  if (length(dimnames(x)) == 0 || min(lengths(dimnames(x))) < 3) {
    return(x)
  }
  rows <- match_labels(colnames(x), rownames(x))
  is_paired <- list(seq_len(nrow(x)) %in% rows, !is.na(rows))
  # A total has a name for it, or lacks a partner on the other side, or has the largest sum.
  odd <- Map(function(names, is_paired) {
    which(name_key(names) %in% TOTAL_NAMES | (!is_paired & mean(is_paired) >= 0.4))
  }, unname(dimnames(x)), is_paired)
  sums <- list(rowSums(x, na.rm = TRUE), colSums(x, na.rm = TRUE))
  largest <- Map(function(sums, odd) which.max(replace(sums, odd, NA)), sums, odd)
  search <- function(candidates) {
    rows <- margin_columns(t(x), rev(candidates), rev(is_paired))
    list(rows, margin_columns(x, candidates, is_paired))
  }
  found <- search(Map(union, odd, largest))
  if (any(lengths(odd) > 0) && !all(unlist(Map(`%in%`, largest, found)))) {
    found <- search(Map(function(odd, largest) if (length(odd) > 0) odd else largest, odd, largest))
  }
  names <- unique(unlist(Map(`[`, dimnames(x), found)))
  if (length(names) == 0) {
    return(x)
  }
  kept <- Map(function(size, found) setdiff(seq_len(size), found), dim(x), found)
  inner <- x[kept[[1]], kept[[2]], drop = FALSE]
  # Totals meet in the grand total, or in no number. A node that happens to add up has 0 there.
  paired <- Map(function(found, is_paired) found[is_paired[found]], found, is_paired)
  has_grand_total <- all(lengths(paired) == 1, dim(x) > 3) && any(
    sum(rowSums(inner != 0, na.rm = TRUE) > 1) >= 3,
    adds_up(x[paired[[1]], paired[[2]]], sum(inner, na.rm = TRUE), 0.01)
  )
  if (all(!all(name_key(names) %in% TOTAL_NAMES), sum(lengths(paired)) > 0, !has_grand_total)) {
    return(x)
  }
  inform_as("total", "Dropped the totals {.val {names}} of {input$label}.")
  warn_of_slips(x[kept[[1]], found[[2]], drop = FALSE], inner, input)
  warn_of_slips(t(x[found[[1]], kept[[2]], drop = FALSE]), t(inner), input)
  if (is.table(x)) as.table(inner) else inner
}

#' List what a column of totals may hold
#' @param inner Numeric matrix with names, without totals.
#' @return List of numeric vectors with a value a row. The first two are what each sends.
#' @noRd
margin_sums <- function(inner) {
  own <- match_labels(rownames(inner), colnames(inner))
  stays <- inner[cbind(seq_len(nrow(inner)), own)]
  sent <- rowSums(inner, na.rm = TRUE)
  received <- colSums(inner, na.rm = TRUE)[own]
  list(
    sent, sent - stays, received, received - stays, sent - received, received - sent,
    sent + received
  )
}

#' Warn of totals that their cells do not add up to
#' @param totals Numeric matrix with a column for each, and the rows of `inner`.
#' @inheritParams margin_sums
#' @inheritParams matrix_ties
#' @return `NULL`, invisibly.
#' @noRd
warn_of_slips <- function(totals, inner, input) {
  for (column in seq_len(ncol(totals))) {
    gaps <- lapply(margin_sums(inner), function(sums) abs(totals[, column] - sums))
    gaps <- gaps[[c(which.min(vapply(gaps, mean, 0, na.rm = TRUE)), 1)[1]]]
    # Each rounded cell may be off by a half, and a huge total in its last digits.
    off <- which(gaps > ncol(inner) / 2 + 1e-12 * abs(totals[, column]))
    if (length(off) > 0) {
      warn_as("total", c(
        "In {input$label}, the total {.val {colnames(totals)[column]}} of
         {.val {rownames(inner)[off[1]]}} is off by {gaps[off[1]]}.",
        i = "The cells are kept as they are. Check them against their source."
      ))
    }
  }
}

#' Find the columns that are totals
#' @inheritParams drop_margins
#' @param candidates List of two integer vectors: the rows and the columns that could be.
#' @param is_paired List of two logical vectors: does each row have a column, and each column a row?
#' @return Integer vector.
#' @noRd
margin_columns <- function(x, candidates, is_paired) {
  is_named <- function(side) name_key(dimnames(x)[[side]]) %in% TOTAL_NAMES
  sure_rows <- which(is_named(1) | (!is_paired[[1]] & any(is_paired[[1]])))
  is_total <- function(column, rows) {
    rows <- setdiff(seq_len(nrow(x)), rows)
    inner <- x[rows, -candidates[[2]], drop = FALSE]
    sums <- utils::head(margin_sums(inner), if (is_paired[[2]][column]) 2 else Inf)
    share <- if (is_named(2)[column]) 0.05 else 0.01
    # An unpaired name on a side of its own needs more than a chance sum to be a total.
    is_telling <- any(is_named(2)[column], is_paired[[2]], length(rows) > 3 & sums[[1]] > 4)
    is_telling && ncol(inner) > 1 &&
      any(vapply(sums, adds_up, NA, values = x[rows, column], share = share))
  }
  Filter(
    function(column) is_total(column, sure_rows) || is_total(column, candidates[[1]]),
    candidates[[2]]
  )
}

#' Drop a node of an edge list that is the total of the others, or warn of it
#' @param ties List from `new_ties()`.
#' @inheritParams matrix_ties
#' @return `ties`. Only a node with a name such as World is dropped.
#' @noRd
drop_total_nodes <- function(ties, input) {
  weight <- replace(ties$weight, is.na(ties$weight), 0)
  if (length(weight) < 4 || all(weight %in% -1:1) || !is.finite(sum(weight))) {
    return(ties)
  }
  for (ends in list(c("to", "from"), c("from", "to"))) {
    own <- ties[[ends[1]]]
    other <- ties[[ends[2]]]
    node <- which.max(node_totals(abs(weight), own, ties$size))
    name <- ties$names[node]
    verdict <- judge_total(node, own, other, weight, ties)
    if (verdict == "total") {
      inform_as("total", "Dropped {.val {name}} from {input$label}: it is the sum of the others.")
      ties <- slice_ties(ties, which(own != node & other != node))
      return(arrange_nodes(ties, ties$names[-node]))
    }
    if (verdict == "doubtful") {
      warn_as("total", c(
        "{.val {name}} in {input$label} looks like the sum of the others, but is kept as a node.",
        i = "If it is a total, remove its rows."
      ))
      break
    }
  }
  ties
}

#' Is a node the total of the others, at one end of the ties?
#' @param node Integer.
#' @param own,other Integer vectors. That end of each tie, and the other one.
#' @param weight Numeric vector without `NA`.
#' @inheritParams drop_total_nodes
#' @return `"total"`, `"doubtful"` or `"node"`.
#' @noRd
judge_total <- function(node, own, other, weight, ties) {
  if (sum(abs(weight[own == node])) < 0.3 * sum(abs(weight))) {
    return("node")
  }
  is_named <- name_key(ties$names[node]) %in% TOTAL_NAMES
  is_its <- own == node & other != node
  is_rest <- own != node & other != node
  values <- node_totals(weight[is_its], other[is_its], ties$size)
  sums <- node_totals(weight[is_rest], other[is_rest], ties$size)
  if (is_named && adds_up(values, sums, 0.05)) {
    return("total")
  }
  is_telling <- sum(tabulate(other[is_rest]) > 1) >= 3 && adds_up(values, sums, 0.001)
  if (is_telling || (is_named && all(values >= 0.95 * sums))) "doubtful" else "node"
}
