# What a printout says of the clusters.

#' Give the sizes of the clusters
#' @inheritParams heading_lines
#' @return String.
#' @noRd
sizes_text <- function(fit) {
  drawn <- which(!fit$data$nodes %in% fit$strays)
  sizes <- vapply(matrix_sides(fit, drawn), function(nodes) {
    toString(with_commas(tabulate(cluster_labels(fit)[nodes], fit$K)), width = 200)
  }, "")
  paste0(
    sizes[1], if (has_two_modes(fit)) sprintf(" on the first side; %s on the second", sizes[2]),
    if (drifts(fit)) ", with each node where it was last",
    if (length(fit$strays) > 0) ", without those cut off"
  )
}

#' Say which K was selected, and why
#' @inheritParams heading_lines
#' @return Character vector of sentences.
#' @noRd
choice_text <- function(fit) {
  if (!is.null(fit[["level"]])) {
    return(sprintf("K = %d, level %d of the tree.", fit$K, fit$level))
  }
  scores <- grid_scores(fit$grid, fit$criterion)
  ranking <- grid_values(fit$grid)[order(-scores)]
  empty <- fit$K - grid_occupied(list(current(fit)))
  at_edge <- length(ranking) > 1 && ranking[1] == max(ranking) && !fit$is_division
  reason <- if (fit$is_division) {
    division_reason(fit)
  } else {
    choice_reason(fit, ranking, sort(scores, TRUE))
  }
  c(
    sprintf("K = %d, %s.", fit$K, reason), levels_text(fit),
    if (fit$clustered != "both" && fit$K > 1) {
      sprintf(
        "They are groups of the %s side; the other side's nodes take the one they lie in.",
        fit$clustered
      )
    },
    if (empty > 0) sprintf("%s stayed empty.", count_of(empty, "cluster")),
    if (at_edge && empty == 0 && fit$K < length(fit$data$nodes)) "A larger K may do better."
  )
}

#' Say why a fit has the clusters that it took from the tree
#' @inheritParams heading_lines
#' @return String.
#' @noRd
division_reason <- function(fit) {
  tree <- fit[["tree"]]
  if (length(fit$requested_k) == 1 && fit$K == fit$requested_k) {
    "as asked"
  } else if (!identical(fit$choice$K, fit$K)) {
    "as selected"
  } else if (is.null(tree)) {
    "as the search was stopped before it looked for groups"
  } else if (fit$K > 1) {
    "the best division by the map and the ties together"
  } else if (tree$best > 1) {
    "as one cloud explains the map as well as separate groups do"
  } else {
    "as the ties show no groups beyond what the degrees explain"
  }
}

#' Point to the other levels of a fit's tree
#' @inheritParams heading_lines
#' @return String, or `NULL`.
#' @noRd
levels_text <- function(fit) {
  tree <- fit[["tree"]]
  others <- setdiff(tree$K, c(1, fit$K))
  if (fit$K == 1 && isTRUE(tree$best > 1)) {
    sprintf(
      "If it is to be divided, the best division has K = %d: see plot(fit, level = %d).",
      tree$K[tree$best], tree$best
    )
  } else if (fit$is_division && length(others) > 0) {
    sprintf("Other levels, in cluster_levels(): K = %s.", toString(others))
  }
}

#' Count the isolates and the small components
#' @inheritParams heading_lines
#' @return String, or `NULL` if there are none.
#' @noRd
strays_text <- function(fit) {
  if (length(fit$strays) == 0) {
    return(NULL)
  }
  sizes <- table(network_components(fit$data)[fit$data$nodes %in% fit$strays])
  small <- sizes[sizes > 1]
  counts <- c(
    if (any(sizes == 1)) count_of(sum(sizes == 1), "isolate"),
    if (length(small) > 0) {
      paste(count_of(sum(small), "node"), "in", count_of(length(small), "small component"))
    }
  )
  paste0(
    paste(counts, collapse = " and "), ", left off the map.",
    if (fit$K > 1) " Each has the clusters' proportions as its probabilities."
  )
}

#' Say why a fit has its K
#' @inheritParams heading_lines
#' @param ranking Integer vector. The values of K that were tried, the best first.
#' @param scores Numeric vector. Their criterion.
#' @return String.
#' @noRd
choice_reason <- function(fit, ranking, scores) {
  criterion <- if (fit$criterion == "picl") "PICL" else "evidence"
  values <- sort(ranking)
  is_run <- length(values) > 2 && all(diff(values) == 1)
  tried <- if (is_run) paste(range(values), collapse = " to ") else toString(values)
  if (!is.null(fit[["placed"]])) {
    "as before the new nodes were placed"
  } else if (length(values) == 1) {
    if (length(fit$requested_k) == 1) "as asked" else "the only one tried"
  } else if (ranking[1] == fit$K) {
    sprintf(
      "the best %s among K = %s; K = %d is %s behind",
      criterion, tried, ranking[2], with_decimals(scores[[1]] - scores[[2]])
    )
  } else if (identical(fit$choice$K, fit$K)) {
    sprintf("after joining those of the best K = %d that have no gap between them", ranking[1])
  } else {
    sprintf("as selected; the %s prefers K = %d", criterion, ranking[1])
  }
}

#' Say whether the starts agreed
#' @inheritParams verdict_lines
#' @return String, or `NULL` if the search had one start.
#' @noRd
agreement_text <- function(fit) {
  level <- match(fit$K, fit$tree$K)
  if ((fit$is_division || !is.null(fit[["level"]])) && isTRUE(level > 1)) {
    return(stability_text(fit$tree$stability[level], fit$control$starts))
  }
  counts <- fit$agreement
  if (is.null(counts)) {
    return(NULL)
  }
  has_clusters <- counts$K == fit$K && fit$K > 1
  doubted <- c("map", "clusters")[c(counts$map < 2, has_clusters && counts$clusters < 2)]
  paste0(
    sprintf("Of %d starts, %d came near this map", counts$starts, counts$map),
    if (counts$map == 0) " (which was refined from the best of them)",
    if (has_clusters) sprintf(" and %d near these clusters", counts$clusters),
    if (length(doubted) > 0) {
      sprintf(", so another seed may change the %s", paste(doubted, collapse = " and the "))
    },
    "."
  )
}

#' Say how stable the clusters of a level are
#' @param stability Number, from `cluster_levels()`.
#' @param starts Integer, or `NULL` for the usual number.
#' @return String.
#' @noRd
stability_text <- function(stability, starts) {
  if (identical(starts, 1L)) {
    return("With one start, it is not known how stable the clusters are.")
  }
  sprintf(c(
    "The starts disagree (stability %.2f), so another seed can give other clusters.",
    "The starts mostly agree (stability %.2f), so another seed may change some clusters.",
    "The starts agree on these clusters (stability %.2f)."
  )[findInterval(round(stability, 2), c(-Inf, STABLE, 0.9))], stability)
}
