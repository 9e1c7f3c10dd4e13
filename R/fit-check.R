#' Check a fit against networks simulated from it
#'
#' Compares features of the observed network with those of networks from
#' [simulate()][simulate.mlpcm_fit], at the dyads that were observed. A feature that the simulations
#' do not reproduce is one that the model, as fitted, cannot explain.
#'
#' @section Statistics:
#' * `out_strength`, `in_strength`: the standard deviation over nodes of the total count sent, and
#'   received.
#' * `out_degree`, `in_degree`: the same for the number of edges.
#' * `zeros`: the share of dyads without an edge.
#' * `count_spread`: the standard deviation of the positive counts.
#' * `reciprocity`: the share of edges whose reverse is an edge too.
#' * `transitivity`: the share of connected triples that are triangles, whatever the directions.
#'
#' The binary family has no strengths and no spread. An undirected network has one `strength`, one
#' `degree` and no reciprocity. A share or a spread of nothing counts as 0.
#'
#' A statistic is flagged if it lies more than three standard deviations from the mean of the
#' simulations, and beyond 99% of them. The fit has seen the network, so passing is weak evidence;
#' and on a large network even a slight misfit is flagged, so look at its size too.
#'
#' @param fit A fit from [mlpcm()] or [lpcm()].
#' @param ... Must be empty: give the later arguments by name.
#' @param nsim Whole number of networks to simulate, at least 20.
#' @param seed Whole number that makes the check repeatable and leaves R's random stream as it was,
#'   or `NULL` to use that stream.
#' @return A list of class `mlpcm_check`. Its data frame `statistics` has a row each: `statistic`,
#'   `observed`, the mean `simulated` value, the central 95% of them from `lower` to `upper`, the
#'   two-sided `p_value`, and a `verdict`: `"ok"`, or that the observed value is `"higher"` or
#'   `"lower"`. `simulations` is a matrix with a row a network, and `advice` says what to try.
#'   `rate_ratio` is the mean total count of the simulations over the observed one. `plot()` gives
#'   a ggplot.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' check <- check_fit(fit, nsim = 50, seed = 1)
#' check
#' plot(check)
#' @export
check_fit <- function(fit, ..., nsim = 200, seed = NULL) {
  check_no_dots(...)
  fit <- as_fit(fit)
  nsim <- check_number(nsim, 20, 1e6, whole = TRUE)
  edges <- list2DF(core_edges(fit))
  observed <- network_statistics(edges[!is.na(edges$weight), ], fit)
  measure <- function(network) {
    drawn <- edges_where_observed(network, fit)
    c(network_statistics(drawn, fit), total = sum(drawn$weight))
  }
  seed <- check_seed(seed)
  measured <- map_simulations(on_marginal_bound(fit), nsim, seed, measure, environment())
  measured <- do.call(rbind, measured)
  simulations <- measured[, names(observed), drop = FALSE]
  rows <- lapply(names(observed), function(name) judge(observed[[name]], simulations[, name]))
  statistics <- cbind(statistic = names(observed), do.call(rbind, rows))
  structure(list(
    statistics = statistics, simulations = simulations, advice = check_advice(statistics, fit),
    rate_ratio = mean(measured[, "total"]) / sum(edges$weight, na.rm = TRUE)
  ), class = "mlpcm_check")
}

#' Measure a network
#' @param edges Data frame `from, to, weight` of the positive counts, with an undirected edge listed
#'   both ways.
#' @param fit List of class `mlpcm_fit`.
#' @return Named numeric vector.
#' @noRd
network_statistics <- function(edges, fit) {
  size <- length(fit$data$nodes)
  spread <- function(x) if (length(x) > 1) stats::sd(x) else 0
  by_node <- function(name, values) {
    totals <- lapply(edges[c("from", "to")], node_totals, values = values, size = size)
    spreads <- vapply(totals, spread, 0)
    if (fit$data$directed) {
      stats::setNames(spreads, paste0(c("out_", "in_"), name))
    } else {
      stats::setNames(mean(spreads), name)
    }
  }
  has_counts <- !family_of(fit)$sees_only_ties
  reversed <- dyad_cells(list(from = edges$to, to = edges$from), size)
  is_mutual <- reversed %in% dyad_cells(edges, size)
  # The MLPCM draws the two directions of an undirected pair apart, and one must stand for it.
  once <- edges$from < edges$to | (fit$data$directed & !is_mutual)
  pairs <- igraph::make_graph(rbind(edges$from, edges$to)[, once], size, directed = FALSE)
  transitivity <- igraph::transitivity(pairs, "global")
  c(
    if (has_counts) by_node("strength", edges$weight),
    by_node("degree", rep(1, nrow(edges))),
    zeros = 1 - nrow(edges) / (stats::nobs(fit) * if (treats_as_directed(fit)) 1 else 2),
    count_spread = if (has_counts) spread(edges$weight),
    reciprocity = if (fit$data$directed) sum(is_mutual) / max(nrow(edges), 1),
    transitivity = if (is.nan(transitivity)) 0 else transitivity
  )
}

#' Place an observed statistic among simulated ones
#' @param observed Number.
#' @param simulated Numeric vector.
#' @return Data frame with one row: `observed, simulated, lower, upper, p_value, verdict`.
#' @noRd
judge <- function(observed, simulated) {
  as_extreme <- min(sum(simulated >= observed), sum(simulated <= observed))
  excess <- observed - mean(simulated)
  is_off <- abs(excess) > 3 * stats::sd(simulated) && as_extreme <= 0.01 * length(simulated)
  range <- stats::quantile(simulated, c(0.025, 0.975), names = FALSE)
  data.frame(
    observed = observed, simulated = mean(simulated), lower = range[1], upper = range[2],
    p_value = min(1, 2 * (as_extreme + 1) / (length(simulated) + 1)),
    verdict = if (!is_off) "ok" else if (excess > 0) "higher" else "lower"
  )
}

#' Say what might mend a misfit
#' @param statistics Data frame, as `check_fit()` returns it.
#' @inheritParams network_statistics
#' @return Character vector of sentences.
#' @noRd
check_advice <- function(statistics, fit) {
  is <- function(verdict, names) any(statistics$verdict[statistics$statistic %in% names] == verdict)
  wanted <- c("sender", "receiver")[c(
    is("higher", c("out_strength", "out_degree", "strength", "degree")),
    is("higher", c("in_strength", "in_degree", "strength", "degree"))
  )]
  # A node of an undirected fit has one effect, whichever role was asked for.
  lacking <- if (!"node" %in% names(effect_factors(fit))) setdiff(wanted, fit$terms$effects)
  is_noisy <- is("higher", c("zeros", "count_spread")) || is("lower", "reciprocity")
  c(
    if (length(lacking) > 0) sprintf("Try %s effects.", paste(lacking, collapse = " and ")),
    if (is_noisy) noise_advice(fit),
    if (is("higher", c("reciprocity", "transitivity"))) "Try a larger d, or dyadic covariates."
  )
}

#' Say how to let counts vary more
#' @inheritParams network_statistics
#' @return String.
#' @noRd
noise_advice <- function(fit) {
  if (!family_of(fit)$sees_only_ties && !family_of(fit)$has_size) {
    "Try family = \"negbin\", whose counts vary more."
  } else if (fit$model == "lpcm") {
    "Try mlpcm(), whose rates vary more."
  } else {
    "Try more dispersion, by a smaller `a` in the prior."
  }
}

# What it means for each statistic to be higher than simulated. "%s" is "more" or "less".
STATISTIC_WORDS <- c(
  out_strength = "nodes differ %s in how much they send",
  in_strength = "nodes differ %s in how much they receive",
  strength = "nodes differ %s in their total counts",
  out_degree = "nodes differ %s in how many they send to",
  in_degree = "nodes differ %s in how many they receive from",
  degree = "nodes differ %s in how many ties they have",
  zeros = "zeros are %s common",
  count_spread = "positive counts vary %s",
  reciprocity = "edges are returned %s often",
  transitivity = "triangles close %s often"
)

#' @rdname check_fit
#' @param x The result of `check_fit()`.
#' @export
print.mlpcm_check <- function(x, ...) {
  table <- x$statistics
  off <- table[table$verdict != "ok", ]
  writeLines(sprintf(
    "The network against %s from the fit:", count_of(nrow(x$simulations), "simulation")
  ))
  print(table, digits = 3, row.names = FALSE)
  verdict <- if (nrow(off) == 0) {
    sprintf("The fit reproduces all %d features.", nrow(table))
  } else {
    direction <- ifelse(off$verdict == "higher", "more", "less")
    c(
      sprintf("The fit misses %d of %d features. In the observed network:", nrow(off), nrow(table)),
      paste("*", sprintf(STATISTIC_WORDS[off$statistic], direction)),
      strwrap(paste(c(x$advice, "Judge any change by cross_validate()."), collapse = " "))
    )
  }
  writeLines(c("", verdict, strwrap(level_verdict(x$rate_ratio))))
  invisible(x)
}

#' Say if new networks would have far from the observed total
#' @param rate_ratio Number.
#' @return String, or an empty character vector.
#' @noRd
level_verdict <- function(rate_ratio) {
  if (!isTRUE(rate_ratio > 1.25 | rate_ratio < 0.8)) {
    return(character())
  }
  paste(
    sprintf("The fit's rates are %s times those that", format(rate_ratio, digits = 2)),
    "give the observed total, so the model is misspecified, and predict() and simulate() are",
    "off by that factor."
  )
}
