# How probable each cluster is for each place. The factors of a fit say little of that: a node with
# few ties is first drawn into one cluster, and then looks sure of it.

#' Give the log likelihood of each place's dyads in each cluster, with its position integrated out
#'
#' A position's factor is the pull of its cluster times what its dyads say. The first is divided
#' out, and the second is taken for normal.
#' @param fit List from `new_request()`, or a fit.
#' @param parameters List, as the core gives it.
#' @param centres Matrix with a row a cluster.
#' @param variances Numeric vector with a value a cluster.
#' @return Matrix with a row a place and a column a cluster, up to a constant in each row.
#' @noRd
map_evidence <- function(fit, parameters, centres, variances) {
  positions <- parameters$U
  pulls <- place_weights(fit) * sweep(parameters$Pi, 2, parameters$xi / parameters$psi, `*`)
  # Within a tight cluster, ties and zeros can balance so that the dyads seem to say nothing. Across
  # a map of variance v, each tie holds its node with a precision of 2 - 1 / (v + 1 / 2).
  v <- mean(sweep(positions, 2, colMeans(positions))^2 + parameters$sigma2)
  edges <- observed_edges(list2DF(edges_between(fit)))
  ties <- tabulate(c(edges$to, if (treats_as_directed(fit)) edges$from), nrow(positions))
  precision <- pmax(1 / parameters$sigma2 - rowSums(pulls), ties * (2 - 1 / (v + 0.5)))
  shift <- positions * (precision + rowSums(pulls)) - pulls %*% parameters$mu
  widening <- 1 + outer(precision, variances)
  exponent <- outer(rowSums(shift^2), variances) + 2 * tcrossprod(shift, centres) -
    outer(precision, rowSums(centres^2))
  (exponent / widening - ncol(centres) * log(widening)) / 2
}

#' Turn evidence into probabilities
#' @param evidence Matrix of log likelihoods, with a row a place and a column a cluster.
#' @param sizes Numeric vector with a value a cluster.
#' @param is_blank Logical vector: the places that get the clusters' proportions.
#' @return Matrix like `evidence`, whose rows add up to 1.
#' @noRd
as_chances <- function(evidence, sizes, is_blank) {
  evidence[is_blank, ] <- 0
  logs <- sweep(evidence, 2, log(sizes), `+`)
  odds <- exp(logs - logs[cbind(seq_len(nrow(logs)), max.col(logs, ties.method = "first"))])
  odds / rowSums(odds)
}

#' Give the probabilities of a mixture's own clusters
#' @inheritParams map_evidence
#' @return Matrix with a row a place and a column a cluster.
#' @noRd
mixture_chances <- function(fit, parameters) {
  variances <- parameters$psi / parameters$xi + parameters$omega2
  evidence <- map_evidence(fit, parameters, parameters$mu, variances)
  as_chances(evidence, parameters$delta, is_stray(fit))
}

# The map and the ties tell of the same dyads, so each can count for half at most, and a division
# was chosen to suit both. At this weight, simulated nodes are as often right as they are sure.
EVIDENCE_WEIGHT <- 0.3

#' Give the probabilities of the clusters of a division
#' @inheritParams mixture_chances
#' @param labels Integer vector with a value a place, from 1 to `K`, or `NA`.
#' @param K Integer.
#' @return Matrix with a row a place and a column a cluster.
#' @noRd
division_chances <- function(fit, parameters, labels, K = max(labels, na.rm = TRUE)) {
  if (K == 1) {
    return(matrix(1, length(labels)))
  }
  is_blank <- is_stray(fit)
  is_known <- !is.na(labels) & !is_blank
  sizes <- node_totals(place_weights(fit)[is_known], labels[is_known], K) +
    (fit$prior$delta %||% CLUSTER_DEFAULTS$marginal$delta)
  shares <- matrix(sizes / sum(sizes), length(labels), K, byrow = TRUE)
  shares[is_known, ] <- diag(K)[labels[is_known], ]
  clusters <- with_memberships(parameters, shares, 0 + is_known)
  variances <- rep(sum(clusters$psi) / sum(clusters$xi), K)
  by_map <- map_evidence(fit, parameters, clusters$mu, variances)
  by_ties <- core_tie_evidence(core_pairs(fit, cell_places(fit), parameters), shares)
  as_chances(EVIDENCE_WEIGHT * (by_map + by_ties), sizes, is_blank)
}

#' Give each place its most probable cluster, and lose none of a division's clusters
#' @param chances Matrix from `division_chances()`.
#' @inheritParams division_chances
#' @return Integer vector. A cluster that is nobody's most probable keeps the places that it had.
#' @noRd
likeliest_labels <- function(chances, labels) {
  likeliest <- max.col(chances, ties.method = "first")
  while (any(is_lost <- !is.na(labels) & !labels %in% likeliest)) {
    likeliest[is_lost] <- labels[is_lost]
  }
  likeliest
}

#' Do all the nodes that are not strays lie in one place?
#' @inheritParams mixture_chances
#' @return Flag.
#' @noRd
has_no_map <- function(fit, parameters) {
  is_collapsed(list(U = parameters$U[!is_stray(fit), , drop = FALSE]))
}
