# The overt plot: a panel a receiver.

PANEL_LIMIT <- 25
CLOUD_LIMIT <- 2000

#' Draw the overt positions of some nodes
#' @inheritParams plot_latent
#' @inheritParams plot.mlpcm_fit
#' @return A ggplot.
#' @noRd
plot_overt <- function(fit, receivers, max_edges, dims, call) {
  dims <- check_dims(dims, fit$d, call)
  max_edges <- check_limit(max_edges, 0, "max_edges", call)
  receivers <- drawn_receivers(receivers, fit, call)
  nodes <- project_nodes(augment(fit)[c("name", "cluster", axis_names(fit$d))], dims)
  senders <- lapply(
    receivers, pick_senders,
    edges = list2DF(core_edges(fit)), senders = matrix_sides(fit)[[1]],
    max_edges = max_edges
  )
  dyads <- do.call(rbind, lapply(senders, `[[`, "dyads"))
  positions <- overt_at(fit, as.list(dyads[c("from", "to")]))$positions
  cloud <- data.frame(
    sender = nodes$name[dyads$from], receiver = factor(nodes$name[dyads$to], nodes$name[receivers]),
    weight = dyads$weight, .x = positions[, dims[1]],
    # In one dimension, an overt position is at the height of its sender.
    .y = if (length(dims) == 2) positions[, dims[2]] else nodes$.y[dyads$from],
    sender_x = nodes$.x[dyads$from], sender_y = nodes$.y[dyads$from]
  )
  covert <- nodes[receivers, ]
  covert$receiver <- factor(covert$name, covert$name)
  axes <- axis_part(dims, fit, max(nodes$cluster))
  left_out <- Reduce(`+`, lapply(senders, `[[`, "left_out"))
  wrap <- ggplot2::label_wrap_gen(60 / ceiling(sqrt(length(receivers))))
  notes <- c(
    if (max_edges > 0) "Lines lead back to the senders that have an edge.",
    overt_note(fit, receivers),
    if (left_out[["edges"]] > 0) {
      sprintf("A panel has at most %s, the heaviest.", count_of(max_edges, "edge"))
    },
    if (length(fit$data$nodes) > CLOUD_LIMIT) {
      sprintf("Other nodes, and senders with no edge, are thinned to %s.", with_commas(CLOUD_LIMIT))
    },
    if (left_out[["unobserved"]] > 0) {
      sprintf("Left out: %s.", count_of(left_out[["unobserved"]], "unobserved dyad"))
    }
  )

  ggplot2::ggplot(cloud, ggplot2::aes(.data$.x, .data$.y)) +
    overt_layers(cloud, covert, nodes[pick_largest(numeric(nrow(nodes)), CLOUD_LIMIT), ], dims) +
    ggplot2::facet_wrap(ggplot2::vars(.data$receiver), drop = FALSE, labeller = wrap) +
    axes$layers +
    plot_style(c(notes, axes$note))
}

#' Choose the receivers to draw
#' @inheritParams plot_overt
#' @return Integer vector. Unless the user names them, they are the most dispersed of the nodes that
#'   stand out, or else those that receive most.
#' @noRd
drawn_receivers <- function(receivers, fit, call) {
  if (!is.null(receivers)) {
    receivers <- find_receivers(receivers, fit, call)
    return(check_drawn(receivers, PANEL_LIMIT, "receivers", "panel", call))
  }
  dispersed <- intersect(dispersion_ranking(fit), which(stands_out(fit)))
  busiest <- intersect(order(-node_strengths(fit, "to")), matrix_sides(fit)[[2]])
  utils::head(if (length(dispersed) > 0) dispersed else busiest, 4)
}

#' Say if the nodes that are drawn are not dispersed
#' @inheritParams plot_overt
#' @param receivers Integer vector.
#' @return String, or `NULL`.
#' @noRd
overt_note <- function(fit, receivers) {
  if (fit$model == "lpcm") {
    "In a fit from lpcm(), every overt position is the covert one."
  } else if (!any(stands_out(fit))) {
    dispersed_text(fit)
  } else if (!all(stands_out(fit)[receivers])) {
    "Not all of these nodes stand out as dispersed."
  }
}

#' Refuse to draw no nodes, or too many
#' @param nodes Integer vector of node numbers.
#' @param most Integer.
#' @param arg,what Strings: the argument that names them, and what each gets.
#' @inheritParams plot_overt
#' @return `nodes`.
#' @noRd
check_drawn <- function(nodes, most, arg, what, call) {
  if (!length(nodes) %in% seq_len(most)) {
    abort_as("argument", c(
      "{.arg {arg}} names {length(nodes)} nodes, and each needs a {what}.",
      i = "Give from 1 to {most}."
    ), call)
  }
  nodes
}

#' Pick the senders to draw for one receiver
#' @param receiver Integer. A node's number.
#' @param edges Data frame from `core_edges()`.
#' @param senders Integer vector. All nodes that send.
#' @param max_edges Number.
#' @return List of `dyads`, a data frame `from, to, weight`, and `left_out`, the numbers of `edges`
#'   and of `unobserved` dyads that it lacks.
#' @noRd
pick_senders <- function(receiver, edges, senders, max_edges) {
  incoming <- edges[edges$to == receiver, ]
  dyads <- data.frame(from = senders, to = receiver, weight = 0)
  dyads$weight[match(incoming$from, senders)] <- incoming$weight
  dyads <- dyads[dyads$from != receiver, ]
  linked <- which(dyads$weight != 0)
  zeros <- which(dyads$weight == 0)
  kept <- c(
    zeros[pick_largest(dyads$weight[zeros], CLOUD_LIMIT)],
    linked[pick_largest(dyads$weight[linked], max_edges)]
  )
  list(dyads = dyads[kept, ], left_out = c(
    edges = max(length(linked) - max_edges, 0), unobserved = sum(is.na(dyads$weight))
  ))
}

#' Draw the panels of the overt plot
#' @param cloud Data frame of the dyads' `weight`, overt `.x, .y`, and `sender_x, sender_y`.
#' @param covert,others Data frames from `project_nodes()`: the receivers, and the background.
#' @param dims Integer vector from `check_dims()`.
#' @return List of layers and scales.
#' @noRd
overt_layers <- function(cloud, covert, others, dims) {
  roles <- c(
    others = "Other nodes", covert = "Covert position",
    zero = "Overt, no edge", edge = "Overt, with edge"
  )
  size <- 0.5 * point_size(nrow(others))
  linked <- cloud[cloud$weight != 0, ]
  points <- function(role, data, ...) {
    data$role <- factor(rep(roles[[role]], nrow(data)), roles)
    ggplot2::geom_point(ggplot2::aes(colour = .data$role, shape = .data$role), data, ...)
  }
  list(
    points("others", others, size = size),
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$sender_x, yend = .data$sender_y), linked,
      colour = PALETTE[6], alpha = 0.45, linewidth = 0.2
    ),
    points("zero", cloud[cloud$weight == 0, ], size = size, alpha = 0.7),
    points("edge", linked, size = max(size, 1.1)),
    if (length(dims) == 1) {
      ggplot2::geom_vline(ggplot2::aes(xintercept = .data$.x), covert, linewidth = 0.3)
    },
    points("covert", covert, size = 2.4, stroke = 0.8),
    ggplot2::scale_colour_manual(
      values = c("grey75", "black", PALETTE[c(1, 6)]), drop = FALSE,
      guide = ggplot2::guide_legend(override.aes = list(size = 2, alpha = 1))
    ),
    ggplot2::scale_shape_manual(values = c(16, 3, 16, 17), drop = FALSE),
    ggplot2::labs(colour = NULL, shape = NULL)
  )
}
