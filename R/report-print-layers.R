# What the printout and the summary of a layered fit add.

#' Say how the layers are tied together
#' @param fit List of class `mlpcm_fit`.
#' @return Character vector of sentences, or `NULL` for a single network.
#' @noRd
layers_text <- function(fit) {
  if (!is_layered(fit)) {
    return(NULL)
  }
  names <- shorten(layer_names(fit), 30)
  sizes <- range(lengths(layer_members(fit)))
  absences <- if (sizes[1] < length(fit$data$nodes)) {
    sprintf("Each has %s nodes.", paste(with_commas(unique(sizes)), collapse = " to "))
  }
  if (drifts(fit)) {
    walk <- walk_estimates(fit, "position")
    return(c(
      sprintf("%s, from %s to %s.", count_of(length(names), "period"), names[1], rev(names)[1]),
      absences, sprintf(
        "Positions drift by about %s along each axis in a period, apart from any jumps.",
        format(sqrt(walk$step), digits = 2)
      ), silence_text(fit)
    ))
  }
  scales <- layer_scales(fit)
  ends <- c(which.max(scales), which.min(scales))
  c(sprintf("%d, on one map.", length(names)), absences, sprintf(
    "Distance counts most in %s (scale %s), and least in %s (%s).",
    names[ends[1]], with_decimals(scales[ends[1]], 2), names[ends[2]],
    with_decimals(scales[ends[2]], 2)
  ))
}

#' Point out the nodes that may have been absent, and are fitted as present without ties
#' @inheritParams layers_text
#' @return String, or `NULL` if no silence is too long for chance.
#' @noRd
silence_text <- function(fit) {
  cells <- model_cells(fit)
  edges <- observed_edges(fit$data$edges)
  size <- length(fit$data$nodes)
  is_placed <- are_placed(fit)
  ties_a_period <- tabulate(c(edges$from, edges$to), size) / tabulate(cells$node[is_placed], size)
  lacking <- ties_a_period * tabulate(cells$node[!is_placed], size)
  silent <- order(-lacking)[seq_len(sum(lacking >= 10, na.rm = TRUE))]
  if (length(silent) > 0) {
    sprintf(
      "No ties in the first or last periods: %s, such as %s. %s",
      count_of(length(silent), "node"), shorten(fit$data$nodes[silent[1]], 30),
      "Periods in which a node was absent should be left out: see ?count_network."
    )
  }
}

#' List the largest moves, by jumps and by small steps
#' @inheritParams layers_text
#' @param as_table Function that turns a list `title, table` into lines.
#' @return Character vector of lines, which is empty unless positions drift.
#' @noRd
move_lines <- function(fit, as_table = top_moves) {
  if (!drifts(fit)) {
    return(character())
  }
  jumps <- node_moves(fit)
  net <- node_moves(fit, "net")
  net <- net[net$lower > 0 & !net$name %in% jumps$name, ]
  if (nrow(jumps) + nrow(net) == 0) {
    return(c("", "No move stands out: no node is sure to have left its place."))
  }
  section <- function(moves, title) {
    title <- paste0(title, ", with 95% intervals; see node_moves():")
    top <- utils::head(moves[names(moves) != "probability"], 6)
    if (nrow(top) > 0) as_table(list(title = title, table = top))
  }
  c(
    section(jumps, sprintf("Largest moves, of %s", count_of(nrow(jumps), "jump"))),
    section(net, sprintf("Largest moves by small steps, of %s", with_commas(nrow(net))))
  )
}

#' Write a few moves for the console
#' @param section List of a `title`, and a `table` from `node_moves()`.
#' @return Character vector of lines.
#' @noRd
top_moves <- function(section) {
  top <- section$table
  change <- ifelse(
    top$from_cluster == top$to_cluster, "",
    sprintf("  cluster %d to %d", top$from_cluster, top$to_cluster)
  )
  c("", section$title, sprintf(
    "  %s  %s  %s (%s to %s)%s", format(shorten(top$name, 30)),
    format(paste(shorten(top$from, 20), "to", shorten(top$to, 20))), with_decimals(top$distance),
    with_decimals(top$lower), with_decimals(top$upper), change
  ))
}

#' Describe each layer
#' @inheritParams layers_text
#' @param response Environment from `new_response()`, or `NULL` to leave the intervals out.
#' @return Data frame `layer, nodes, edges, total`; with a shared map `scale, conf.low, conf.high`,
#'   and else the number of `jumps` into it; and in the MLPCM the mean `dispersion` and the
#'   `most_dispersed` node. It has no rows for a single network.
#' @noRd
layer_table <- function(fit, response) {
  if (!is_layered(fit)) {
    return(data.frame())
  }
  names <- layer_names(fit)
  edges <- observed_edges(fit$data$edges)
  table <- data.frame(
    layer = names, nodes = lengths(layer_members(fit)),
    edges = tabulate(edges$layer, length(names)),
    total = node_totals(family_of(fit)$observe(edges$weight), edges$layer, length(names))
  )
  if (family_of(fit)$has_weights && !family_of(fit)$adds_up) table$total <- NULL
  if (drifts(fit)) {
    table$jumps <- tabulate(match(node_moves(fit)$to, names), length(names))
  } else if (has_scales(fit)) {
    table$scale <- layer_scales(fit)
    selection <- list(kind = "scale", layers = seq_along(names))
    table[c("conf.low", "conf.high")] <- summary_intervals(fit, selection, response)
  }
  if (fit$model == "mlpcm") {
    cells <- model_cells(fit)
    ranking <- dispersion_ranking(fit)
    ranking <- ranking[stands_out(fit)[cells$node[ranking]]]
    table$dispersion <- unname(colMeans(overt_dispersion(fit), na.rm = TRUE))
    table$most_dispersed <-
      fit$data$nodes[cells$node[ranking[match(seq_along(names), cells$layer[ranking])]]]
  }
  table
}
