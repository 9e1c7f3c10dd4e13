#' Draw a fit
#'
#' Each type of plot is a ggplot, which you can restyle and add to. A plot that leaves something out
#' to stay quick and readable says so in its caption. `ggplot2::autoplot(fit, ...)` is the same as
#' `plot(fit, ...)`.
#'
#' @section Types:
#' Each type takes the arguments in brackets, and refuses the others. Those that show clusters take
#' `level` too.
#' * `"latent"` (`colour`, `size`, `pies`, `outlines`, `ellipses`, `labels`, `max_edges`, `dims`,
#'   `layer`, `zoom`, `cluster_names`): the map, which shows the covert positions on equal axes, or
#'   else unfolds them (see below). The clusters are named on it. It has a panel for each layer,
#'   and a symbol for each of two modes. Heavier edges are darker and wider, and arrowheads point to
#'   the receiver. In one dimension each cluster gets a row, and height within a row means nothing.
#'   Isolates and small components are left out, since nothing ties them to the rest of the map,
#'   unless `labels`, `ellipses` or `zoom` names them, or `labels = TRUE`.
#' * `"clusters"` (`dims`, `layer`, `cluster_names`): that map with a disc for each cluster, and a
#'   line to the clusters that it is closest to in [cluster_ties()].
#' * `"tree"`: the [cluster_levels()], with each cluster below the one that it divides.
#' * `"overt"` (`receivers`, `by`, `max_edges`, `dims`, `layer`): a panel a receiver, with the
#'   positions at which the other nodes see it. A line joins each sender that has an edge to the
#'   position that it sees. In a fit from [lpcm()], these all coincide with the covert position.
#'   With `by = "cluster"`, it shows where each cluster sees the receiver, with 95% regions.
#' * `"adjacency"` (`labels`, `bins`, `layer`, `cluster_names`): the weights on a log scale, with
#'   the nodes in order of cluster and then of their first coordinate. Strips show the levels that
#'   the fit holds and its clusters nest in.
#' * `"dispersion"` (`top`, `colour`, `layer`): the nodes ranked by [overt_dispersion()], with
#'   their 95% intervals and the value that the prior expects. Only those that stand out are solid.
#' * `"selection"`: the evidence and the PICL for each `K` in [model_grid()]. For a fit from
#'   [auto_mlpcm()], the score and the stability of each of its [cluster_levels()].
#' * `"trace"` (`skip`): the rise of the [elbo()] while fitting.
#' * `"paths"` (`nodes`, `dims`), where positions drift: the way that some nodes took across the map
#'   or, in one dimension, over time.
#' * `"membership"` (`nodes`), where positions drift: each node's cluster in each period.
#'
#' @section More than two dimensions:
#' A plane through such a map can lay its clusters on top of each other. If it leaves more than a
#' tenth of the nodes nearest to one of another cluster, and t-SNE does better by five points, the
#' map is *unfolded* by [Rtsne::Rtsne()] and the caption says so. Neighbours then stay together, but
#' gaps, areas and directions mean nothing. Up to 2,500 nodes are unfolded. Any others, and a
#' drifting node's earlier positions, lie beside the nearest of those in their cluster. `dims` or
#' `ellipses` gives a true plane.
#'
#' @section Colours:
#' A cluster has the same colour in every plot. Of more than eight, neighbours on the map get
#' colours that differ well, also for readers who confuse red and green, and there is no legend.
#' Hostile ties, whose weights are below 0, are red and dashed.
#'
#' @section Restyling:
#' A `fill` scale recolours the nodes, and so does a `colour` scale for categories, such as
#' `scale_colour_brewer()`. A `colour` scale for numbers recolours the edges. If a layer of your own
#' maps `colour`, that scale is left to it. The data of the latent plot are
#' [augment()][augment.mlpcm_fit] with the drawn coordinates `.x` and `.y`, which any layer that you
#' add inherits. Names in scripts other than Latin need a device that can draw them, such as
#' [grDevices::png()] or [grDevices::cairo_pdf()] in place of `pdf()`.
#'
#' `plotly::ggplotly(plot(fit))` gives a map that you can zoom, with each node's name on hover.
#'
#' @param x,object A fit from [mlpcm()] or [lpcm()].
#' @param type String: which plot.
#' @param ... For `plot()`, must be empty: give the later arguments by name. For `autoplot()`, the
#'   arguments of `plot()`.
#' @param colour String: the column of [augment()][augment.mlpcm_fit], such as a vertex attribute,
#'   that colours the nodes; or `NULL` for one colour. Of more than eight categories, the seven
#'   most common get a colour. Numbers get a gradient, unless you add a scale for categories.
#' @param size String: the numeric column of `augment()` that sizes the nodes; or `NULL` for one
#'   size. If no value is negative, area is proportional to it, down to a size that still shows.
#' @param pies Flag: draw each node as a pie of its [cluster_probabilities()]? Of more than 2,000
#'   nodes, the least certain become pies.
#' @param outlines Flag: outline the core of each cluster, if there are several? Outlying members
#'   stay outside, and a cluster that lies in pieces has an outline for each large one.
#' @param ellipses Flag, or a character vector of up to 1,000 node names: draw the 95%
#'   region of each position, from [vcov()][confint.mlpcm_fit]? In one dimension it is a bar.
#' @param labels Which nodes to name, up to 300: a character vector of names, `TRUE` for all,
#'   `FALSE` for none, or how many. A number picks the largest by `size`, or else those with the
#'   highest total count. In the latent plot `NULL` names up to 12: the six largest (by
#'   dispersion, only if they stand out) and, unless clusters are many, the busiest of each
#'   cluster in turn. In the adjacency plot it names all of up to 40.
#' @param max_edges Whole number, or `Inf`: the most edges to draw in a panel. The heaviest are
#'   kept.
#' @param dims Two whole numbers: the dimensions to draw, or one to draw it alone. `NULL` takes the
#'   first two or, where they hide the clusters on the map, unfolds them all.
#' @param receivers Vector of up to 25 node names. `NULL` takes up to four that stand out as
#'   dispersed or, if none does, the four that receive most.
#' @param by String, as in [overt_positions()].
#' @param bins Whole number from 2 to 1,000: the most rows to draw. In a larger network, each cell
#'   is the mean count over a block of dyads.
#' @param top Whole number, or `Inf`: how many of the most dispersed nodes to draw. Up to 60 are
#'   named.
#' @param skip Whole number of first iterations to leave out, since their steep rise hides the rest.
#' @param layer For a fit with layers: the name of one or, in the latent plot, of several. `NULL`
#'   takes all of up to eight in the latent plot, or else six. The plot of clusters adds up all
#'   layers. In the other plots it takes the last period, or the first layer.
#' @param nodes Vector of node names. `NULL` takes the six surest to have moved far for `"paths"`,
#'   and all that change cluster for `"membership"`.
#' @param zoom Numbers of clusters, or names of nodes as text: show only the part of the map where
#'   they lie. `NULL` shows all.
#' @param level Whole number: a row of [cluster_levels()]. `NULL` takes the fit's own clusters.
#' @param cluster_names Character vector with a name for each cluster, or the name of a node
#'   attribute, whose value then names each cluster in which most members have one of at most two.
#'   `NULL` numbers them.
#' @return A ggplot.
#' @examples
#' network <- count_network(bay_bikes, nodes = bay_stations, weight = "trips")
#' fit <- mlpcm(network, K = 4:5, seed = 1, control = mlpcm_control(starts = 1))
#' plot(fit)
#' plot(fit, type = "dispersion", top = 10)
#' \donttest{
#' plot(fit, colour = "city", labels = FALSE, max_edges = 200) + ggplot2::theme_void()
#' plot(fit, type = "clusters", cluster_names = "city")
#' plot(fit, type = "tree")
#' plot(fit, zoom = 1) + ggplot2::scale_colour_brewer(palette = "Dark2")
#' plot(fit, ellipses = TRUE, outlines = FALSE, max_edges = 0)
#' plot(fit, type = "overt", receivers = "Market at 4th")
#' plot(fit, type = "adjacency")
#' plot(fit, type = "selection")
#' plot(fit, type = "trace")
#' }
#' @export
plot.mlpcm_fit <- function(x,
                           type = c(
                             "latent", "overt", "adjacency", "dispersion", "selection", "trace",
                             "paths", "membership", "tree", "clusters"
                           ),
                           ..., colour = "cluster", size = "dispersion", pies = FALSE,
                           outlines = TRUE, ellipses = FALSE, labels = NULL, max_edges = 2000,
                           dims = NULL, receivers = NULL, bins = 200, top = 25, skip = 0,
                           layer = NULL, nodes = NULL, zoom = NULL, level = NULL,
                           cluster_names = NULL, by = c("sender", "cluster")) {
  check_no_dots(...)
  fit <- as_fit(x)
  call <- environment()
  type <- check_choice(type, names(PLOT_ARGUMENTS))
  idle <- setdiff(intersect(names(match.call()), unlist(PLOT_ARGUMENTS)), PLOT_ARGUMENTS[[type]])
  if (length(idle) > 0) {
    abort_as("argument", c(
      "{.arg {idle[1]}} does not apply to {.code type = \"{type}\"}.",
      i = "Drop it, or use a type that takes it:
           {.val {names(Filter(function(known) idle[1] %in% known, PLOT_ARGUMENTS))}}."
    ), call)
  }
  if (!type %in% c("adjacency", "selection", "trace")) need_map(fit, type, call)
  if (type == "tree") fit$tree <- fit_tree(fit, call)
  by <- check_choice(by, c("sender", "cluster"))
  shows_sizes <- type == "latent" && identical(size, "dispersion")
  if (shows_sizes || type %in% c("overt", "dispersion")) fit <- with_weighed(fit)
  own <- fit
  fit <- at_level(fit, level, call)
  if ("level" %in% PLOT_ARGUMENTS[[type]]) {
    fit$palette <- stats::setNames(cluster_colours(fit), name_clusters(cluster_names, fit, call))
  }
  new_plot(switch(type,
    latent = plot_latent(
      fit, colour, size, pies, outlines, ellipses, labels, max_edges, dims, layer, zoom, call
    ),
    overt = if (by == "sender") {
      plot_one_layer(fit, layer, function(one, layer) {
        plot_overt(one, receivers, max_edges, dims, call)
      }, call)
    } else {
      labelled <- replace(with_level_labels(own, level, call), "palette", list(fit$palette))
      draw <- function(one, ...) plot_views(one, receivers, dims, call)
      plot_one_layer(labelled, layer, draw, call)
    },
    adjacency = plot_one_layer(fit, layer, function(one, layer) {
      levels <- fit$tree$labels[layer_slices(fit)[[layer]]$places, , drop = FALSE]
      plot_adjacency(one, levels, labels, bins, call)
    }, call),
    tree = plot_tree(fit, own, call),
    clusters = plot_clusters(fit, dims, layer, call),
    dispersion = plot_one_layer(fit, layer, function(one, layer) {
      plot_dispersion(one, top, colour, function(names) dispersion_bars(fit, layer, names), call)
    }, call),
    paths = plot_paths(fit, nodes, dims, call),
    membership = plot_membership(fit, nodes, call),
    selection = plot_selection(fit),
    trace = plot_trace(fit, skip, call)
  ))
}

# Registered when ggplot2 loads, so that this package neither masks it nor waits for it to load.
#' @rdname plot.mlpcm_fit
#' @exportS3Method ggplot2::autoplot
autoplot.mlpcm_fit <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}

PLOT_ARGUMENTS <- list(
  latent = c(
    "colour", "size", "pies", "outlines", "ellipses", "labels", "max_edges", "dims", "layer",
    "zoom", "level", "cluster_names"
  ),
  overt = c("receivers", "max_edges", "dims", "layer", "level", "by"),
  adjacency = c("labels", "bins", "layer", "level", "cluster_names"),
  dispersion = c("top", "colour", "layer", "level"),
  selection = character(),
  trace = "skip",
  paths = c("nodes", "dims", "level"),
  membership = c("nodes", "level"),
  tree = "level",
  clusters = c("dims", "layer", "level", "cluster_names")
)

#' Check a limit on how much to draw
#' @param x Any object.
#' @param min Number. The lowest limit allowed.
#' @param arg String. The argument's name.
#' @param call Environment of the function that the user called.
#' @return Integer, or `Inf`.
#' @noRd
check_limit <- function(x, min, arg, call) {
  if (identical(x, Inf)) Inf else check_number(x, min, whole = TRUE, arg = arg, call = call)
}

#' Check the dimensions to draw
#' @param dims Any object.
#' @param d Integer. The dimension of the fit.
#' @param call Environment of the function that the user called.
#' @return Integer vector of length 1 or 2.
#' @noRd
check_dims <- function(dims, d, call) {
  dims <- check_numbers(dims %||% seq_len(min(d, 2)), 1, d, whole = TRUE, arg = "dims", call = call)
  if (length(dims) > 2 || anyDuplicated(dims)) {
    abort_argument(dims, "one dimension, or two different ones", "dims", call)
  }
  as.vector(dims)
}

#' Name the clusters
#' @param given Any object. The user's argument.
#' @param fit List of class `mlpcm_fit`.
#' @inheritParams check_dims
#' @return Character vector with a value a cluster.
#' @noRd
name_clusters <- function(given, fit, call) {
  numbers <- as.character(seq_len(fit$K))
  attributes <- Filter(is.atomic, fit$data$node_attributes)
  if (rlang::is_string(given) && given %in% names(attributes)) {
    members <- cluster_members(fit)
    values <- as.character(attributes[[given]][members$node])
    return(vapply(numbers, function(cluster) {
      own <- values[members$cluster == cluster]
      shares <- utils::head(sort(c(table(own[own != ""])), decreasing = TRUE), 2) / length(own)
      # Only what most members have may stand for them.
      needed <- match(TRUE, cumsum(shares) > 0.5)
      if (is.na(needed)) {
        return(cluster)
      }
      more <- if (needed == 2 && sum(shares) < 0.9) " and others"
      paste0(cluster, ": ", toString(names(shares)[1:needed]), more)
    }, "", USE.NAMES = FALSE))
  }
  if (!is.null(given) && (!is.character(given) || length(given) != fit$K || anyNA(given))) {
    abort_as("argument", c(
      "{.arg cluster_names} is {describe_value(given)}, but the fit has {fit$K} cluster{?s}.",
      i = "Give a name for each, as text.",
      i = if (length(attributes) > 0) "Or name one node attribute: {.val {names(attributes)}}."
    ), call)
  }
  unname(given) %||% numbers
}

#' Look up the column of nodes that an argument names
#' @param column Any object.
#' @param nodes Data frame from `augment()`.
#' @inheritParams check_limit
#' @return Vector with a value a node.
#' @noRd
node_column <- function(column, nodes, arg, call) {
  if (!rlang::is_string(column)) {
    abort_argument(column, "the name of a column of `augment(fit)`, or NULL", arg, call)
  }
  if (!column %in% names(nodes)) {
    abort_as("argument", c(
      "{.arg {arg}} names {.val {column}}, which is not a column of {.code augment(fit)}.",
      i = "Its columns are {.val {names(nodes)[!startsWith(names(nodes), '.')]}}."
    ), call)
  }
  values <- nodes[[column]]
  if (!is.atomic(values) || !is.null(dim(values)) || (arg == "size" && !is.numeric(values))) {
    abort_as("argument", c(
      "{.arg {arg}} names {.val {column}}, which is of class {.cls {class(values)}}.",
      i = "Choose a column of {if (arg == 'size') 'numbers' else 'numbers or categories'}."
    ), call)
  }
  if (is.numeric(values)) values <- replace(as.double(values), !is.finite(values), NA)
  if (all(is.na(values))) {
    abort_as("argument", c(
      "{.arg {arg}} names {.val {column}}, in which every value is missing.",
      i = "Choose another column."
    ), call)
  }
  values
}

# Placing labels takes time quadratic in their number. More ellipses would hide each other.
PICK_LIMITS <- c(labels = 300, ellipses = 1000)

#' Find the nodes that an argument picks
#' @param x Any object: a flag, names or, where there is an `importance`, how many.
#' @param nodes Character vector of node names.
#' @param importance Numeric vector with a value a node, or `NULL`.
#' @inheritParams check_limit
#' @return Integer vector of node numbers.
#' @noRd
check_picked <- function(x, nodes, importance, arg, call) {
  chosen <- if (rlang::is_bool(x)) {
    seq_len(x * length(nodes))
  } else if (is.numeric(x) && length(x) == 1 && !is.null(importance)) {
    utils::head(order(-importance), min(check_limit(x, 0, arg, call), length(nodes)))
  } else if (is.character(x) || is.factor(x)) {
    unique(find_nodes(as.character(x), nodes, arg, call))
  } else {
    wanted <- c("names of nodes as text", if (!is.null(importance)) "one number", "TRUE or FALSE")
    abort_argument(x, toString(wanted), arg, call)
  }
  count <- with_commas(length(chosen))
  if (length(chosen) > PICK_LIMITS[[arg]]) {
    abort_as("size", switch(arg,
      labels = c(
        "{.arg labels} asks for {count} names, but at most {PICK_LIMITS[[arg]]} fit.",
        i = "Give a smaller number, or the names that you want."
      ),
      ellipses = c(
        "{.arg ellipses} asks for {count} nodes. The limit is {with_commas(PICK_LIMITS[[arg]])}.",
        i = "Give the names of the nodes that you want."
      )
    ), call)
  }
  chosen
}
