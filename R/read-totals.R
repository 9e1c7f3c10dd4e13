# Totals in published tables, which would pass for nodes. They are known by their sums.

TOTAL_NAMES <- c(
  "total", "totals", "grandtotal", "sum", "all", "world", "worldtotal", "totalworld", "wld",
  "allcountries", "allpartners", "allregions"
)

#' Are some values the given sums?
#' @param values,sums Numeric vectors.
#' @param share Number. How far off they may be in all, since published totals are rounded apart.
#' @return Flag.
#' @noRd
adds_up <- function(values, sums, share) {
  known <- !is.na(values) & !is.na(sums)
  scale <- sum(abs(sums[known]))
  isTRUE(mean(known) >= 0.5 && scale > 0 && sum(abs(values - sums)[known]) <= share * scale)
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
  candidates <- lapply(1:2, function(side) {
    sums <- if (side == 1) rowSums(x, na.rm = TRUE) else colSums(x, na.rm = TRUE)
    is_named <- name_key(dimnames(x)[[side]]) %in% TOTAL_NAMES
    is_odd <- is_named | (!is_paired[[side]] & mean(is_paired[[side]]) >= 0.4)
    if (any(is_odd)) which(is_odd) else which.max(sums)
  })
  found <- list(
    margin_columns(t(x), rev(candidates), rev(is_paired)), margin_columns(x, candidates, is_paired)
  )
  names <- unique(unlist(Map(`[`, dimnames(x), found)))
  inner <- x[!seq_len(nrow(x)) %in% found[[1]], !seq_len(ncol(x)) %in% found[[2]], drop = FALSE]
  # Totals meet in the grand total, or in no number. A node that happens to add up has 0 there.
  has_grand_total <- all(lengths(found) == 1, dim(x) > 3) && (
    sum(rowSums(inner > 0, na.rm = TRUE) > 1) >= 3 ||
      adds_up(x[found[[1]], found[[2]]], sum(inner, na.rm = TRUE), 0.01)
  )
  is_whole_node <- !all(name_key(names) %in% TOTAL_NAMES) &&
    any(unlist(Map(`[`, is_paired, found))) && !has_grand_total
  if (length(names) == 0 || is_whole_node) {
    return(x)
  }
  inform_as("total", "Dropped the totals {.val {names}} of {input$label}.")
  if (is.table(x)) as.table(inner) else inner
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
    own <- match_labels(rownames(inner), colnames(inner))
    stays <- inner[cbind(seq_along(rows), own)]
    sent <- rowSums(inner, na.rm = TRUE)
    received <- colSums(inner, na.rm = TRUE)[own]
    sums <- list(sent, sent - stays)
    if (!is_paired[[2]][column]) {
      sums <- c(
        sums, list(received, received - stays, sent - received, received - sent, sent + received)
      )
    }
    share <- if (is_named(2)[column]) 0.05 else 0.01
    # An unpaired name on a side of its own needs more than a chance sum to be a total.
    is_telling <- is_named(2)[column] || any(is_paired[[2]]) || (length(rows) > 3 && max(sent) > 4)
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
  if (length(weight) < 4 || all(weight <= 1) || !is.finite(sum(weight))) {
    return(ties)
  }
  for (ends in list(c("to", "from"), c("from", "to"))) {
    own <- ties[[ends[1]]]
    other <- ties[[ends[2]]]
    node <- which.max(node_totals(weight, own, ties$size))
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
  if (sum(weight[own == node]) < 0.3 * sum(weight)) {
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
