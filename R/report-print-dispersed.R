# What a printout says of the dispersions.

#' List the nodes that are dispersed on the evidence
#' @inheritParams stands_out
#' @param most Number.
#' @return Data frame `name, dispersion, cluster, probability`, the most dispersed first. With
#'   layers the dispersion is a node's mean, and under a fixed prior `highest_in` names its peak.
#' @noRd
most_dispersed <- function(fit, most) {
  cells <- model_cells(fit)
  ranking <- dispersion_ranking(fit)
  peaks <- ranking[!duplicated(cells$node[ranking]) & stands_out(fit)[cells$node[ranking]]]
  means <- c(rowsum(cell_dispersions(fit), cells$node)) / tabulate(cells$node)
  top <- utils::head(peaks[order(-means[cells$node[peaks]])], most)
  nodes <- cells$node[top]
  table <- data.frame(
    name = fit$data$nodes[nodes], dispersion = means[nodes],
    cluster = unname(cluster_labels(fit))[nodes]
  )
  if (!learns_dispersions(fit)) table$highest_in <- layer_names(fit, cells$layer[top])
  table$probability <- as.double(dispersed_chances(fit)[nodes])
  table
}

#' Say how many nodes are dispersed
#' @inheritParams stands_out
#' @return String, or `NULL` for a model without overt positions.
#' @noRd
dispersed_text <- function(fit) {
  count <- sum(stands_out(fit))
  if (fit$model == "lpcm") {
    NULL
  } else if (is.null(dispersed_chances(fit))) {
    paste(
      "Whether any node is dispersed has not been weighed. For that, fit with",
      "prior = mlpcm_prior(dispersion = \"learn\")."
    )
  } else if (count == 0) {
    "No node stands out as more dispersed than the others."
  } else {
    sprintf(
      "%s %s out as dispersed, with a probability of at least %s.", count_of(count, "node"),
      if (count == 1) "stands" else "stand", format(SURE_PROBABILITY)
    )
  }
}

#' Lay out the dispersed nodes for the console
#' @inheritParams stands_out
#' @param digits Integer.
#' @return Character vector of lines.
#' @noRd
dispersed_lines <- function(fit, digits) {
  top <- most_dispersed(fit, 5)
  if (nrow(top) == 0) {
    return(character())
  }
  peaks <- if (is.null(top$highest_in)) "" else paste(", highest in", shorten(top$highest_in, 20))
  c(
    "", "Most dispersed nodes, with the variance of their overt positions:",
    sprintf(
      "  %s  %s  probability %s  cluster %d%s", format(shorten(top$name)),
      format(top$dispersion, digits = digits), with_decimals(top$probability, 2), top$cluster, peaks
    ),
    "These probabilities take the map as known. Check them with another seed."
  )
}
