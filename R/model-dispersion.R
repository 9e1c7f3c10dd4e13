# The prior on the dispersions. R/search-dispersion.R learns its `groups`.

# Of the gamma prior on the precision of a dispersed node
DISPERSED_SHAPE <- 3
# The typical dispersion of ordinary nodes has an exponential prior with this mean.
ORDINARY_MEAN <- 0.3

#' Does a model learn the prior on its dispersions?
#' @param fit List with the elements `model` and `prior` of a fit.
#' @return Flag.
#' @noRd
learns_dispersions <- function(fit) {
  fit$model == "mlpcm" && identical(fit$prior[["dispersion"]], "learn")
}

#' Number the dispersion of each cell
#' @inheritParams learns_dispersions
#' @return Integer vector. Under a learnt prior, all the cells of a node share one.
#' @noRd
dispersion_slots <- function(fit) {
  nodes <- model_cells(fit)$node
  if (learns_dispersions(fit)) match(nodes, unique(nodes)) else seq_along(nodes)
}

#' Give the groups that the search starts from
#' @inheritParams learns_dispersions
#' @return Groups, in which every node is ordinary.
#' @noRd
first_groups <- function(fit) {
  # Near 0 the bound has almost no slope in the log of a dispersion, and a climb would stay there.
  usual <- max(stats::median(fit$prior$b / fit$prior$a), 0.1)
  chances <- stats::setNames(numeric(length(fit$data$nodes)), fit$data$nodes)
  list(
    ordinary = usual, dispersed = 1 + 3 * usual, share = 0, chances = chances,
    is_wide = chances > 0, constant = 0
  )
}

#' Give each node's probability of being dispersed, under a learnt prior
#' @inheritParams learns_dispersions
#' @return Numeric vector. A node that was placed later has the share of all nodes.
#' @noRd
group_chances <- function(fit) {
  groups <- fit[["groups"]] %||% first_groups(fit)
  chances <- unname(groups$chances[match(fit$data$nodes, names(groups$chances))])
  replace(chances, is.na(chances), groups$share)
}

#' Tell which nodes are fitted as dispersed
#' @inheritParams learns_dispersions
#' @return Logical vector.
#' @noRd
is_dispersed <- function(fit) {
  fit$data$nodes %in% names(which(c(logical(), fit[["groups"]]$is_wide)))
}

#' Give the gamma prior on each cell's overt precision
#' @inheritParams learns_dispersions
#' @return List of the numeric vectors `a` and `b`.
#' @noRd
dispersion_priors <- function(fit) {
  nodes <- model_cells(fit)$node
  priors <- lapply(unclass(fit$prior)[c("a", "b")], function(values) {
    if (length(values) > 1) unname(values[fit$data$nodes[nodes]]) else rep(values, length(nodes))
  })
  if (learns_dispersions(fit)) {
    groups <- fit[["groups"]] %||% first_groups(fit)
    is_wide <- is_dispersed(fit)[nodes]
    priors$a[is_wide] <- DISPERSED_SHAPE
    priors$b <- priors$a * ifelse(is_wide, groups$dispersed, groups$ordinary)
  }
  priors
}
