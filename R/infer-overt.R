#' The positions that nodes show to each sender
#'
#' An overt position lies on the line through the sender and the receiver: drawn towards the sender
#' if their count is high for their distance, and pushed away if it is low. For a dyad that was not
#' observed, and in a fit from [lpcm()], it is the receiver's covert position.
#'
#' Under the marginal method it is the posterior mean, given the count and the other estimates.
#'
#' @section By cluster:
#' A dispersed node may be a *broker*, whom each of several clusters sees as one of its own, or it
#' may be merely noisy. To tell which, its dispersion is split in two. Each cluster of senders has a
#' position for the node, scattered around the covert one, and each sender's overt position is
#' scattered around that of its cluster. `between` is the first part's share: near 1 for a broker,
#' near 0 for a noisy node, and 0.5 where the ties do not tell. Ties that reciprocity prompted count
#' like the others.
#'
#' @inheritParams latent_positions
#' @param ... Must be empty: give the later arguments by name.
#' @param receivers Vector of node names, or `NULL` for all. The result may have up to 25 million
#'   rows, of 8 * (`d` + 3) bytes each.
#' @param layer For a fit with layers: the name of one. The positions are those on the common map.
#' @param by String: give the position that each `"sender"` sees, or each `"cluster"` of senders?
#' @return A data frame with a row for each dyad: `sender`, `receiver`, the coordinates `x1` to
#'   `xd`, and their `variance` along an axis.
#'
#'   By cluster, a row for each `receiver` and `cluster`: the number of `ties` from that cluster,
#'   the coordinates, their posterior `variance` along an axis, and the share of the receiver's
#'   dispersion that lies `between` the clusters.
#' @examples
#' fit <- mlpcm(bay_bikes, K = 5, seed = 1, control = mlpcm_control(starts = 1))
#' head(overt_positions(fit, receivers = "Market at 4th"))
#' @export
overt_positions <- function(fit, ..., receivers = NULL, layer = NULL, by = c("sender", "cluster"),
                            level = NULL) {
  check_no_dots(...)
  fit <- as_fit(fit)
  call <- environment()
  refuse_without_map(fit, call)
  by <- check_choice(by, c("sender", "cluster"))
  if (by == "cluster") fit <- with_level_labels(fit, level, call)
  if (is.null(layer) && is_layered(fit)) {
    abort_as("argument", c(
      "The fit has several layers, so {.arg layer} must name one.",
      i = "They are {.val {layer_names(fit)}}."
    ), call)
  }
  layer <- check_layer(layer, fit, call) %||% 1L
  scale <- layer_scales(fit)[layer]
  fit <- layer_fits(fit, layer)[[1]]
  receivers <- find_receivers(receivers, fit, call)
  if (by == "cluster") {
    return(cluster_views(fit, receivers, scale))
  }
  columns <- c(axis_names(fit$d), "variance")
  dyad_frame(fit, receivers, columns, "Ask for fewer `receivers`.", call, function(dyads) {
    overt <- overt_at(fit, dyads)
    cbind(overt$positions / scale, overt$variances / scale^2)
  })
}

#' Look up the receivers that a user names
#' @param receivers Any object. `NULL` is all.
#' @inheritParams check_layer
#' @return Integer vector of node numbers.
#' @noRd
find_receivers <- function(receivers, fit, call) {
  if (is.null(receivers)) {
    return(matrix_sides(fit)[[2]])
  }
  found <- unique(find_nodes(receivers, fit$data$nodes, "receivers", call))
  senders <- setdiff(found, matrix_sides(fit)[[2]])
  if (length(senders) > 0) {
    abort_as("argument", c(
      "{.arg receivers} names {.val {fit$data$nodes[senders[1]]}}, which is on the first side.",
      i = "With two modes, only the nodes of the second side have overt positions."
    ), call)
  }
  found
}

#' Tabulate numbers for all dyads into some nodes, in little more memory than the table takes
#' @inheritParams network_blocks
#' @param receivers Integer vector.
#' @param columns Character vector.
#' @inheritParams check_dense_size
#' @param values_at Function from a list `from, to` to a matrix with those columns.
#' @return Data frame `sender, receiver`, and then the columns.
#' @noRd
dyad_frame <- function(fit, receivers, columns, remedy, call, values_at) {
  senders <- matrix_sides(fit)[[1]]
  count <- sum(length(senders) - as.double(receivers %in% senders))
  check_dense_size(count, remedy, call)
  modes <- c(sender = "character", receiver = "character", rlang::rep_named(columns, "double"))
  # A lack of memory should show before the work is done. A batch takes about 400 bytes a dyad.
  bytes <- 8 * count * length(modes) + 400 * min(count, BATCH_DYADS)
  tryCatch(length(raw(bytes)), error = function(error) {
    abort_as("size", c(
      "There is not enough memory for {with_commas(count)} dyads, which take
       {with_commas(bytes / 1e6)} MB.",
      i = "{remedy}"
    ), call)
  })
  # R would collect its garbage only once that was as large as the table.
  sweep_up <- function() if (count > 4 * BATCH_DYADS) gc(full = FALSE)
  sweep_up()
  table <- lapply(modes, vector, count)
  done <- 0
  for (some in in_batches(receivers, length(senders))) {
    dyads <- dyads_into(some, senders = senders)
    rows <- done + seq_along(dyads$from)
    values <- values_at(dyads)
    table$sender[rows] <- fit$data$nodes[dyads$from]
    table$receiver[rows] <- fit$data$nodes[dyads$to]
    for (at in seq_along(columns)) table[[2 + at]][rows] <- values[, at]
    done <- done + length(rows)
    sweep_up()
  }
  list2DF(table)
}

#' Solve for the overt positions of some dyads
#' @param fit List of class `mlpcm_fit`.
#' @inheritParams dyad_cells
#' @return List with a value for each dyad: `observed`, the `gap` between the covert positions, the
#'   `distance` from sender to overt position, its `variance`, and the expected count, `rate`.
#' @noRd
solve_overt <- function(fit, dyads) {
  problem <- core_problem(fit)
  prior <- fitted_prior(fit)
  parameters <- current(fit)$parameters
  edges <- problem$blocks[[1]]$edges
  edge <- match(dyad_cells(dyads, problem$n), dyad_cells(edges, problem$n))
  counts <- if (is_marginal(fit)) edges$weight else core_counts(problem, prior, parameters)
  dyads$weight <- replace(counts[edge], is.na(counts[edge]), 0)
  observed <- is.na(edge) | !is.na(edges$weight[edge])
  c(list(observed = observed), core_overt(problem, prior, parameters, dyads))
}

#' Give the overt positions of some dyads
#' @inheritParams solve_overt
#' @return List of `positions`, a matrix with a row a dyad, and their `variances`.
#' @noRd
overt_at <- function(fit, dyads) {
  candidate <- current(fit)
  covert <- candidate$parameters$U[dyads$to, , drop = FALSE]
  if (fit$model == "lpcm") {
    return(list(positions = covert, variances = candidate$parameters$sigma2[dyads$to]))
  }
  solved <- solve_overt(fit, dyads)
  if (is.null(candidate$overt)) {
    senders <- candidate$parameters$U[dyads$from, , drop = FALSE]
    direction <- directions(covert - senders, solved$gap)
    overt <- list(positions = senders + solved$distance * direction, variances = solved$variance)
  } else {
    cells <- dyad_cells(dyads, length(fit$data$nodes))
    overt <- list(
      positions = candidate$overt$positions[cells, , drop = FALSE],
      variances = candidate$overt$variances[cells]
    )
  }
  unobserved <- !solved$observed
  overt$positions[unobserved, ] <- covert[unobserved, ]
  overt$variances[unobserved] <- overt_dispersion(fit)[dyads$to[unobserved]]
  overt
}
