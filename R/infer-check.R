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
#' * `overlap`, with layers: the share of edges whose dyad is an edge in another layer too. The
#'   other statistics are then means over the layers.
#'
#' Amounts have their spread and strengths on the log scale, and the `mismatch` of the two log
#' amounts in a pair. Ratings have the share of each, and their `agreement`: the share of returned
#' ties that have the same rating both ways.
#'
#' The binary family has no strengths and no spread. An undirected network has one `strength`, one
#' `degree` and no reciprocity. Two modes have neither reciprocity nor transitivity.
#' A share or a spread of nothing counts as 0.
#'
#' A statistic is flagged if its p-value is at most 0.02, or if it lies beyond all the simulations
#' and over three standard deviations from their mean. The fit has seen the network, so passing is
#' weak evidence.
#'
#' @section The verdict:
#' On a large network even a slight misfit is flagged. So the model is said to fit poorly, and
#' advice is given, only if something is off by a quarter or more: the mean total count, or a
#' feature that also lies beyond 99% of the simulations and two of their standard deviations away on
#' the log scale. The printout of a fit follows the same rule.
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
  check <- compare_with_simulations(fit, nsim, check_seed(seed), environment())
  features <- intersect(names(check$observed), rownames(fit_features(fit)))
  simulations <- check$simulations[, features, drop = FALSE]
  rows <- lapply(features, function(name) judge(check$observed[[name]], simulations[, name]))
  structure(list(
    statistics = cbind(statistic = features, do.call(rbind, rows)), simulations = simulations,
    advice = check_advice(large_misfits(check$observed, check$simulations), fit),
    rate_ratio = mean(check$simulations[, "total"]) / check$observed[["total"]],
    features = fit_features(fit)[features, ]
  ), class = "mlpcm_check")
}

#' Measure the observed network and simulated ones
#' @inheritParams map_simulations
#' @param fit List of class `mlpcm_fit`.
#' @return List of the `observed` features, and the matrix of `simulations`.
#' @noRd
compare_with_simulations <- function(fit, nsim, seed, call) {
  fits <- layer_fits(fit)
  adds_up <- family_of(fit)$adds_up
  each <- if (fit$data$directed) 1 else 2
  measure <- function(edges) {
    sizes <- c(total = if (adds_up) sum(edges$weight) else nrow(edges), edges = nrow(edges))
    sizes <- sizes[c(TRUE, adds_up)] / each
    layers <- lapply(network_blocks(fit, edges), function(block) list2DF(block$edges))
    means <- colMeans(do.call(rbind, Map(network_statistics, layers, fits)))
    cells <- dyad_cells(edges, length(fit$data$nodes))
    is_repeated <- cells %in% cells[duplicated(cells)]
    c(means, overlap = if (length(fits) > 1) sum(is_repeated) / max(nrow(edges), 1), sizes)
  }
  edges <- list2DF(core_edges(fit))
  observed <- measure(observed_edges(edges))
  keep <- function(network) measure(edges_where_observed(network, fit))
  simulations <- do.call(rbind, map_simulations(on_marginal_bound(fit), nsim, seed, keep, call))
  list(observed = observed, simulations = simulations)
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
    spreads <- vapply(Map(`[`, totals, matrix_sides(fit)), spread, 0)
    if (fit$data$directed) {
      stats::setNames(spreads, paste0(c("out_", "in_"), name))
    } else {
      stats::setNames(mean(spreads), name)
    }
  }
  one_mode <- !has_two_modes(fit)
  family <- family_of(fit)
  has_counts <- !family$sees_only_ties && !family$has_weights
  reversed <- dyad_cells(list(from = edges$to, to = edges$from), size)
  reverses <- edges$weight[match(reversed, dyad_cells(edges, size))]
  is_mutual <- !is.na(reverses)
  # The MLPCM draws the two directions of an undirected pair apart, and one must stand for it.
  once <- edges$from < edges$to | (fit$data$directed & !is_mutual)
  pairs <- igraph::make_graph(rbind(edges$from, edges$to)[, once], size, directed = FALSE)
  transitivity <- igraph::transitivity(pairs, "global")
  c(
    if (has_counts) by_node("strength", edges$weight),
    by_node("degree", rep(1, nrow(edges))),
    zeros = 1 - nrow(edges) / (stats::nobs(fit) * if (treats_as_directed(fit)) 1 else 2),
    count_spread = if (has_counts) spread(edges$weight),
    reciprocity = if (fit$data$directed && one_mode) sum(is_mutual) / max(nrow(edges), 1),
    transitivity = if (one_mode) replace(transitivity, is.nan(transitivity), 0),
    if (family$has_weights) family$measure(edges, if (can_return_ties(fit$data)) reverses, fit)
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
  p_value <- min(1, 2 * (as_extreme + 1) / (length(simulated) + 1))
  # Few simulations cannot give a small p-value.
  is_off <- p_value <= 0.02 || (as_extreme == 0 && abs(excess) > 3 * stats::sd(simulated))
  range <- stats::quantile(simulated, c(0.025, 0.975), names = FALSE)
  data.frame(
    observed = observed, simulated = mean(simulated), lower = range[1], upper = range[2],
    p_value = p_value, verdict = if (!is_off) "ok" else if (excess > 0) "higher" else "lower"
  )
}

#' @rdname check_fit
#' @param x The result of `check_fit()`.
#' @param digits Whole number of significant digits to print.
#' @export
print.mlpcm_check <- function(x, ..., digits = 3) {
  warn_unused_dots(...)
  section <- check_section(x)
  writeLines(section$title)
  print(section$table, digits = digits, row.names = FALSE)
  verdict <- section$note
  writeLines(c("", verdict[1], strwrap(verdict[-1])))
  invisible(x)
}

#' Lay out a check for its reader
#' @param check List of class `mlpcm_check`.
#' @return List `title, table, note`. The note has a string for each paragraph or bullet.
#' @noRd
check_section <- function(check) {
  table <- check$statistics
  features <- check[["features"]] %||% FEATURES
  off <- table[table$verdict != "ok", ]
  missed <- sprintf("misses %d of %d features", nrow(off), nrow(table))
  # There is advice if, and only if, something is off by enough to matter.
  verdict <- if (!is.null(check$advice)) {
    paste0("The model fits poorly", if (nrow(off) > 0) paste(": it", missed), ".")
  } else if (nrow(off) > 0) {
    sprintf("The model fits: it %s, but none by enough to matter.", missed)
  } else {
    sprintf("The model fits: it reproduces all %d features.", nrow(table))
  }
  direction <- ifelse(off$verdict == "higher", "more", "less")
  is_level_off <- max(check$rate_ratio, 1 / check$rate_ratio) > LARGE_MISFIT
  simulations <- count_of(nrow(check$simulations), "simulation")
  list(
    title = sprintf("The network against %s from the fit:", simulations),
    table = replace(table, "statistic", format(features[table$statistic, "label"])),
    note = c(
      verdict, if (nrow(off) > 0) "In the observed network:",
      sprintf("* %s", sprintf(features[off$statistic, "direction"], direction)),
      if (isTRUE(is_level_off)) {
        paste(
          "The fit's rates are", format(check$rate_ratio, digits = 2), "times those that give the",
          "observed total, so the model is misspecified, and predict() and simulate() are off by",
          "that factor."
        )
      },
      if (!is.null(check$advice)) paste(check$advice, collapse = " ")
    )
  )
}
