# The colours of categories and of clusters.

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
PALETTE <- c("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#000000")
MORE_COLOURS <- c(
  "#332288", "#882255", "#117733", "#999933", "#AA4499", "#8C510A", "#44BBAA", "#EE8866",
  "#9988DD", "#556677", "#99CC55", "#EE3377", "#DDC400"
)
HOSTILE_COLOUR <- "#B2182B"

# What is left of linear red, green and blue without the long or the middle cones (Vienot, Brettel
# and Mollon, 1999).
VISIONS <- list(
  full = diag(3),
  protan = cbind(c(0.112, 0.888, 0), c(0.112, 0.888, 0), c(0.004, -0.004, 1)),
  deutan = cbind(c(0.293, 0.707, 0), c(0.293, 0.707, 0), c(-0.022, 0.022, 1))
)

#' Give distinct colours
#' @param count Integer.
#' @return Character vector. Beyond 19 come darker and then lighter shades, and beyond 57 repeats.
#' @noRd
distinct_colours <- function(count) {
  if (count <= length(PALETTE)) {
    return(PALETTE[seq_len(count)])
  }
  # Black would hide the names on it, and small dots of yellow would not show.
  plain <- t(grDevices::col2rgb(c(PALETTE[1:6], MORE_COLOURS))) / 255
  rep_len(grDevices::rgb(rbind(plain, 0.65 * plain, 0.35 + 0.65 * plain)), count)
}

#' Measure how different colours look to the reader who tells them apart least
#' @param colours Character vector.
#' @return Matrix of distances in CIELAB.
#' @noRd
colour_gaps <- function(colours) {
  light <- (t(grDevices::col2rgb(colours)) / 255)^2.2
  Reduce(pmin, lapply(VISIONS, function(vision) {
    seen <- pmin(pmax(light %*% vision, 0), 1)^(1 / 2.2)
    unname(as.matrix(stats::dist(grDevices::convertColor(seen, "sRGB", "Lab"))))
  }))
}

#' Colour the clusters, the same in every plot
#' @param fit List of class `mlpcm_fit`.
#' @return Character vector with a value a cluster. Where there are too many for all to differ
#'   well, those that are neighbours on the page do.
#' @noRd
cluster_colours <- function(fit) {
  K <- fit$K
  if (K <= length(PALETTE) || length(unique(cluster_members(fit)$cluster)) == 1) {
    return(distinct_colours(K))
  }
  colours <- distinct_colours(K + 3)
  likeness <- 1 / (colour_gaps(colours) + 3)^3
  cores <- page_cores(fit, page_layout(fit))
  middles <- vapply(cores, colMeans, numeric(2))
  apart <- vapply(cores, function(core) {
    apply(middles, 2, function(middle) min(colSums((t(core) - middle)^2)))
  }, numeric(length(cores)))
  ranks <- matrix(apply(pmin(apart, t(apart)), 1, rank, ties.method = "first") - 1, length(cores))
  # The spare colours are held by clusters that have no neighbours.
  weights <- matrix(0, K + 3, K + 3)
  drawn <- as.integer(names(cores))
  weights[drawn, drawn] <- 1 / pmax(pmin(ranks, t(ranks)), 3)^3
  diag(weights) <- 0
  # Each cluster in turn swaps its colour for the one that helps most.
  chosen <- seq_len(K + 3)
  for (cluster in rep(seq_len(K), if (K <= 60) 4 else 1)) {
    alike <- likeness[chosen, chosen]
    costs <- weights %*% alike
    gains <- costs[cluster, cluster] + diag(costs) - costs[cluster, ] - costs[, cluster] -
      2 * weights[cluster, ] * (alike[cluster, ] - alike[1, 1])
    other <- which.max(gains)
    chosen[c(cluster, other)] <- chosen[c(other, cluster)]
  }
  colours[chosen[seq_len(K)]]
}
