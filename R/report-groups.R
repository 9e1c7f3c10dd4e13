# The clusters in short: the table that a summary leads with. ?cluster_profile defines its columns.

#' Describe each cluster in a row
#' @param fit List of class `mlpcm_fit`.
#' @return Data frame `cluster, size, stability, certainty, within, closest, central, traits`.
#' @noRd
group_table <- function(fit) {
  clusters <- seq_len(fit$K)
  members <- cluster_members(fit)
  sizes <- tabulate(members$cluster, fit$K)
  chances <- cluster_chances(current(fit)$parameters)[members$place, , drop = FALSE]
  own_chances <- chances[cbind(seq_len(nrow(members)), members$cluster)]
  kept <- node_totals(own_chances, members$cluster, fit$K)

  edges <- clustered_edges(fit)
  closest <- closest_clusters(tie_table(fit, edges, ordered = FALSE))
  edges <- edges[edges$weight > 0, ]
  inner <- edges[edges$sender == edges$receiver, ]
  ends <- c(inner$from, inner$to)
  degrees <- tabulate(ends, length(fit$data$nodes))[members$node]
  weights <- node_totals(rep(inner$weight, 2), ends, length(fit$data$nodes))[members$node]
  central <- members[order(-degrees, -weights), ]

  profile <- profile_table(fit, members)
  traits <- profile[which(profile$z >= 3 & profile$effect >= 0.15), ]
  # A category says more than a mean, so that counts for half.
  traits <- traits[order(-traits$effect / (1 + is.na(traits$value))), ]
  first_of <- function(text, owners, most, between) {
    vapply(clusters, function(own) {
      paste(utils::head(text[owners == own], most), collapse = between)
    }, "")
  }
  groups <- data.frame(
    cluster = clusters, size = sizes, stability = cluster_stability(fit, members),
    certainty = kept / (sizes + colSums(chances) - kept),
    within = 2 * tabulate(inner$sender, fit$K) / tabulate(c(edges$sender, edges$receiver), fit$K),
    closest = closest$to[match(clusters, closest$from)],
    central = first_of(fit$data$nodes[central$node], central$cluster, 3, ", "),
    traits = first_of(trait_text(traits), traits$cluster, 2, "; "), row.names = NULL
  )
  replace(groups, is.na(groups), NA)
}

#' Give the stability of each cluster
#' @inheritParams group_table
#' @param members Data frame from `cluster_members()`.
#' @return Numeric vector: `NA` unless the clusters are a level that several starts voted on.
#' @noRd
cluster_stability <- function(fit, members) {
  level <- if (fit$is_division || !is.null(fit[["level"]])) match(fit$K, fit$tree$K) else NA
  if (is.na(level) || is.null(fit$tree[["overlaps"]]) || identical(fit$control$starts, 1L)) {
    return(rep(NA_real_, fit$K))
  }
  clusters <- factor(members$cluster, seq_len(fit$K))
  unname(c(tapply(fit$tree$overlaps[members$place, level], clusters, mean, na.rm = TRUE)))
}

#' Put rows of a profile into words
#' @param traits Data frame from `profile_table()`.
#' @return Character vector.
#' @noRd
trait_text <- function(traits) {
  # With enough digits to tell the two means apart
  means <- Map(function(inside, outside) {
    digits <- max(3, 1 + ceiling(log10(abs(inside / (inside - outside)))))
    paste(vapply(c(inside, outside), format, "", digits = min(digits, 15)), collapse = " against ")
  }, traits$inside, traits$outside)
  ifelse(
    is.na(traits$value), sprintf("mean %s (%s)", traits$attribute, unlist(means)),
    sprintf(
      "%s = %s (%.0f%% against %.0f%%)",
      traits$attribute, traits$value, 100 * traits$inside, 100 * traits$outside
    )
  )
}

#' Lay out the table of groups for a printout
#' @param groups Data frame from `group_table()`, or `NULL` in a summary of an earlier release.
#' @return List of lists `title, table, note`, which is empty for one cluster.
#' @noRd
group_sections <- function(groups) {
  if (NROW(groups) < 2) {
    return(list())
  }
  groups <- groups[groups$size > 0, ]
  if (all(is.na(groups$stability))) groups$stability <- NULL
  groups$closest <- ifelse(is.na(groups$closest), "none", groups$closest)
  shares <- intersect(c("stability", "certainty", "within"), names(groups))
  groups[shares] <- lapply(groups[shares], with_decimals, 2)
  list(
    list(
      title = "The clusters, with the share of their ties that stay within:",
      table = groups[names(groups) != "traits"],
      note = "See cluster_ties() for the ties between them, and ?cluster_profile for the columns."
    ),
    list(
      title = "What sets them apart from the other nodes:",
      table = groups[nzchar(groups$traits), c("cluster", "traits")],
      note = "See cluster_profile() for every attribute."
    )
  )
}
