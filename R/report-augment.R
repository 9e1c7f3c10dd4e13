#' Tables of a fit's nodes, or of some dyads
#'
#' @param x A fit from [mlpcm()] or [lpcm()].
#' @param ... Not used.
#' @param newdata `NULL` for the nodes, or a data frame of dyads, as [predict()][predict.mlpcm_fit]
#'   takes it.
#' @param level Number. For the nodes, a whole number picks a row of [cluster_levels()]. With
#'   `newdata`, it is the probability that an interval covers.
#' @inheritParams predict.mlpcm_fit
#' @param row.names,optional As in [as.data.frame()].
#' @return `augment()` and `as.data.frame()` give a data frame with a row a node: its `name`, its
#'   most probable `cluster` and that cluster's `probability`, the coordinates `x1` to `xd`, the
#'   overt `dispersion`, any `sender_effect`, `receiver_effect` or (if undirected) `node_effect`,
#'   under a learnt prior the probability that it is `dispersed`,
#'   and then the vertex attributes. An attribute that has the name of a result gets a suffix, as in
#'   `cluster.1`.
#'
#'   With `newdata`, `augment()` gives that table with more columns: the mean count `.fitted`, any
#'   interval `.lower, .upper`, and the `.probability` of a tie. If it has a `weight`, the residual
#'   `.resid` and the `.log_density` follow.
#'
#'   Where positions drift, it has a row for each node and layer, and a column `layer`. With a
#'   shared map, `dispersion` and the effects are means over the layers, and those of each layer
#'   follow, as in `dispersion_advice`.
#'
#'   [igraph::as.igraph()] gives the network, with those columns as its vertex attributes. Where
#'   positions drift, they are each node's last.
#' @examples
#' network <- count_network(bay_bikes, nodes = bay_stations, weight = "trips")
#' fit <- mlpcm(network, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' head(augment(fit))
#' augment(fit, newdata = data.frame(from = "Market at 4th", to = "Townsend at 7th", weight = 500))
#' igraph::as.igraph(fit)
#' @export
augment.mlpcm_fit <- function(x, ..., newdata = NULL,
                              interval = c("none", "confidence", "prediction"), level = 0.95) {
  warn_unused_dots(...)
  fit <- as_fit(x)
  call <- environment()
  if (is.null(newdata) && (is.null(level) || isTRUE(level[1] >= 1))) {
    fit <- at_level(fit, level, call)
    level <- 0.95
  }
  interval <- check_interval(interval, level, "mean", call)
  if (!is.null(newdata)) {
    return(dyad_table(fit, newdata, interval, call))
  }
  if (!is.null(interval)) {
    abort_as("argument", c(
      "{.arg interval} is for dyads, so it needs {.arg newdata}.",
      i = "For the nodes' intervals, use {.fn confint}."
    ), call)
  }
  node_results(fit)
}

#' @rdname augment.mlpcm_fit
#' @export
as.data.frame.mlpcm_fit <- function(x, row.names = NULL, # nolint: object_name_linter.
                                    optional = FALSE, ...) {
  warn_unused_dots(..., .usual = c("stringsAsFactors", "check.names"))
  as.data.frame(node_results(as_fit(x)), row.names = row.names)
}

#' Add predictions to a table of dyads
#' @inheritParams check_newdata
#' @inheritParams interval_request
#' @return `newdata`, with the columns that `augment()` describes.
#' @noRd
dyad_table <- function(fit, newdata, interval, call) {
  has_counts <- "weight" %in% names(newdata)
  dyads <- check_newdata(newdata, fit, if (has_counts) "log_density" else "mean", NULL, call, TRUE)
  forecast <- predictor(fit)
  plain <- replace(dyads, "weight", list(numeric(nrow(newdata))))
  added <- list(.fitted = forecast(plain, "mean"))
  if (!is.null(interval)) {
    ends <- matrix(forecast(plain, "mean", interval), ncol = 2)
    added[c(".lower", ".upper")] <- list(ends[, 1], ends[, 2])
  }
  added$.probability <- forecast(plain, "probability")
  if (has_counts) {
    added$.resid <- family_of(fit)$observe(dyads$weight) - added$.fitted
    added$.log_density <- predict_dyads(fit, dyads, "log_density", forecast)
  }
  newdata[names(added)] <- added
  newdata
}

#' Tabulate the nodes
#' @param fit List of class `mlpcm_fit`.
#' @return Data frame, as from `augment()`.
#' @noRd
node_results <- function(fit) {
  parameters <- current(fit)$parameters
  labels <- hard_labels(parameters)
  chances <- cluster_chances(parameters)
  nodes <- place_owners(fit)
  effects <- lapply(effect_factors(fit), function(factors) parameters$factor_mean[factors])
  names(effects) <- sprintf("%s_effect", names(effects))
  by_cell <- c(list(dispersion = cell_dispersions(fit)), effects)
  if (shares_map(fit)) {
    # The mean of each over the layers, and then each by layer
    spread <- lapply(by_cell, function(values) unname(cell_matrix(fit, values)))
    means <- lapply(spread, function(values) {
      replace(rowMeans(values, na.rm = TRUE), rowSums(!is.na(values)) == 0, NA)
    })
    if (fit$model == "lpcm" || learns_dispersions(fit)) spread$dispersion <- NULL
    layers <- layer_names(fit)
    names <- sprintf("%s_%s", rep(names(spread), each = length(layers)), layers)
    by_cell <- c(means, stats::setNames(as.data.frame(do.call(cbind, spread)), names))
  }
  columns <- c(
    list(name = fit$data$nodes[nodes]),
    if (drifts(fit)) list(layer = layer_names(fit, model_cells(fit)$layer)),
    list(cluster = labels, probability = chances[cbind(seq_along(labels), labels)]),
    as.data.frame(`colnames<-`(parameters$U, axis_names(fit$d))),
    by_cell, if (learns_dispersions(fit)) list(dispersed = dispersed_chances(fit)[nodes]),
    lapply(fit$data$node_attributes, `[`, nodes)
  )
  list2DF(stats::setNames(columns, make.unique(names(columns))))
}

#' @rdname augment.mlpcm_fit
#' @importFrom igraph as.igraph
#' @export
as.igraph.mlpcm_fit <- function(x, ...) {
  warn_unused_dots(...)
  data <- as_fit(x)$data
  columns <- lapply(augment(x), `[`, last_places(as_fit(x)))
  data$node_attributes <- columns[-seq_len(1 + drifts(x))]
  data_graph(data)
}
