# The parts of the prior that are scaled to the data. docs/algorithm.md gives the reasons.

# By bound. The paper's ELBO charges too little for a cluster that shrinks to a point, and so needs
# a floor.
CLUSTER_DEFAULTS <- list(
  marginal = list(xi = 10, delta = 5, least_variance = 0),
  paper = list(xi = 6, delta = 3, least_variance = 0.2)
)

# Clusters of one side also label the other side's nodes, so a few outliers must not make one of
# them wide enough to take all the rest.
ONE_SIDE_XI <- 100

#' Settle the prior on the clusters
#' @param request List from `new_request()`.
#' @param K Integer. The number of clusters.
#' @param scale List from `layout_scale()`, or `NULL` while there is no layout: the paper's values
#'   then stand in.
#' @return List with the elements `CLUSTER_PRIOR_NAMES`, and any prior of the strays.
#' @noRd
cluster_prior <- function(request, K, scale) {
  given <- request$prior
  if (is.null(scale)) {
    # A large `xi` alone means clusters of a like spread, and must not shrink the layout.
    given["psi"] <- list(given$psi %||% given[["xi"]])
    return(lapply(given[CLUSTER_PRIOR_NAMES], `%||%`, 1))
  }
  usual <- CLUSTER_DEFAULTS[[if (is_marginal(request)) "marginal" else "paper"]]
  variance <- function(K) {
    within <- core_within_variance(scale$positions, K, request$seed)
    # One cluster must span each node's whole factor. Within a smaller one, the layout's own errors
    # have already added most of that blur to the spread.
    max(usual$least_variance, within + (scale$blur %||% 0) / K)
  }
  is_one_side <- isTRUE(request[["clustered"]] != "both")
  xi <- given[["xi"]] %||% if (is_one_side) ONE_SIDE_XI else usual$xi
  prior <- list(
    omega2 = given$omega2 %||% variance(1L),
    xi = xi,
    psi = given$psi %||% max(xi * variance(K), scale$least_rate),
    delta = given$delta %||% usual$delta
  )
  # Strays keep the spread of the whole map, since one learnt from them would be too wide to predict
  # by. Without effects they need that room, as only distance can explain their zeros.
  has_strays <- isTRUE(request[["sets_apart"]]) && length(request$strays) > 0
  if (has_strays && length(request$terms$effects) > 0) {
    prior[c("side_shape", "side_rate")] <- list(1e6, 1e6 * variance(1L))
  }
  prior
}

#' Keep enough of a layout to scale priors by
#' @param parameters List, as the core gives it.
#' @inheritParams cluster_prior
#' @return List of at most 2,000 `positions`, evenly spread over the nodes. Under the marginal bound
#'   it also has their mean variance, `blur`, and else the `least_rate` that `psi` may have.
#' @noRd
layout_scale <- function(parameters, request) {
  places <- which(place_weights(request) > 0)
  scale <- list(positions = parameters$U[places[even_sample(length(places), 2000)], , drop = FALSE])
  if (is_marginal(request)) {
    scale$blur <- mean(parameters$sigma2[places])
  } else {
    scale$least_rate <- least_precision_rate(parameters, core_edges(request))
  }
  scale
}

#' Stand in for the scatter that the paper's ELBO leaves out of a cluster
#' @inheritParams layout_scale
#' @param edges List from `core_edges()`.
#' @return Number.
#' @noRd
least_precision_rate <- function(parameters, edges) {
  dispersion <- if (length(parameters$a) > 0) (parameters$b / parameters$a)[edges$to] else 0
  # The precision with which an edge holds its two ends together
  stiffness <- 2 * edges$weight / (1 + 2 * edges$weight * dispersion)
  information <- rowsum(rep(stiffness, 2), c(edges$from, edges$to), reorder = FALSE, na.rm = TRUE)
  0.05 * length(parameters$U) * (1 / stats::median(information[information > 0]))
}
