# From sketches to the best map of a model, with one cluster. src/search/sketch.h says what a sketch
# is.

#' Describe the pairs of the nodes that are not strays
#' @param request List from `new_request()`.
#' @inheritParams core_pairs
#' @return Pairs, with the numbers of those `nodes`.
#' @noRd
main_pairs <- function(request, parameters = NULL) {
  nodes <- which(!request$data$nodes %in% request$strays)
  c(core_pairs(request, match(model_cells(request)$node, nodes), parameters), list(nodes = nodes))
}

#' Draw the sketches
#' @param search List from `new_search()`.
#' @param d Integer vector: the fewest and the most dimensions that a layout may have. 0 makes none.
#' @return List of lists `map, blur, layout`, for the nodes that are not strays. A `layout` has no
#'   columns unless it is to be a rival on the exact bound.
#' @noRd
draw_sketches <- function(search, d) {
  tasks <- lapply(seq_len(search$effort$starts), function(number) {
    own <- d * (number <= search$effort$rivals)
    list(seed = c(search$request$seed, 1L, number), least = min(own), most = max(own))
  })
  search$problem <- main_pairs(search$request)
  run_or_stand(search, core_sketch, tasks, "Sketching the map")
}

#' Lay the nodes out by their shortest paths to a few of them
#' This is the pivot scaling of Brandes and Pich (2007). Pressing a sketch flat can twist a ring or
#' a chain of clusters, whose order the paths keep.
#' @inheritParams main_pairs
#' @return Matrix with a row for each node that is not a stray. A typical tie has the length 1.
#' @noRd
path_layout <- function(request) {
  ties <- request$data$edges[which(request$data$edges$weight > 0), ]
  is_stray <- request$data$nodes %in% request$strays
  graph <- igraph::make_graph(rbind(ties$from, ties$to), length(is_stray), directed = FALSE)
  graph <- igraph::delete_vertices(graph, which(is_stray))
  size <- igraph::vcount(graph)
  pivots <- with_seed(request$seed, sample.int(size, min(size, 50)))
  hops <- igraph::distances(graph, pivots)
  squares <- pmin(hops, max(hops[is.finite(hops)]) + 1)^2
  squares <- scale(squares - rowMeans(squares), scale = FALSE)
  axes <- eigen(tcrossprod(squares), symmetric = TRUE)$vectors
  layout <- crossprod(squares, axes[, seq_len(min(request$d, ncol(axes))), drop = FALSE])
  ends <- igraph::as_edgelist(graph, names = FALSE)
  layout / sqrt(sum((layout[ends[, 1], ] - layout[ends[, 2], ])^2) / nrow(ends))
}

#' Give every node a start
#' @param layout Matrix with a row for each node that is not a stray.
#' @inheritParams main_pairs
#' @return Matrix with a row a node. Each small component lies together, towards the rim.
#' @noRd
with_strays <- function(layout, request) {
  components <- network_components(request$data)
  spots <- with_seed(request$seed, stats::rnorm(max(components) * ncol(layout), sd = 2))
  positions <- matrix(spots, ncol = ncol(layout))[components, , drop = FALSE]
  positions[!request$data$nodes %in% request$strays, ] <- sweep(layout, 2, colMeans(layout))
  positions
}

#' Pick the layouts from which the exact bound is climbed
#' @inheritParams best_map
#' @return List of matrices with a row a node.
#' @noRd
rival_layouts <- function(search, sketches) {
  effort <- search$effort
  layouts <- lapply(sketches, `[[`, "layout")
  if (effort$uses_paths && length(layouts) > 0 && !should_stop(search$clock)) {
    layouts <- append(layouts, list(path_layout(search$request)), 1)
  }
  is_usable <- function(layout) ncol(layout) == search$request$d && all(is.finite(layout))
  layouts <- utils::head(Filter(is_usable, layouts), effort$rivals + effort$uses_paths)
  lapply(layouts, with_strays, search$request)
}

#' Find the best map of a model
#' @inheritParams draw_sketches
#' @param sketches List from `draw_sketches()`.
#' @param init List of parameters, or of `U` alone, which takes their place; or `NULL`.
#' @return A solution with one cluster, and the positions of its `rivals` after a short run.
#' @noRd
best_map <- function(search, sketches, init) {
  if (is_layered(search$request)) {
    return(layered_map(search, sketches, init))
  }
  effort <- search$effort
  climb <- function(stage, tasks, rule, own = search) {
    common <- list(prior = layout_prior(search), rule = rule, seed = c(search$request$seed, 5L))
    best_first(run_or_stand(own, stage, lapply(tasks, c, common), "Fitting the map"))
  }
  if (!is.null(init$sigma2)) {
    return(climb(core_ascend, list(list(K = 1, parameters = init)), effort$rough)[[1]])
  }
  layouts <- c(rival_layouts(search, sketches), init["U"])
  starts <- lapply(unname(layouts), function(positions) list(positions = positions))
  if (length(starts) == 1) {
    return(climb(core_start, starts, effort$rough)[[1]])
  }
  # Overt positions make a pass dear, and a gain or a background does much of their work.
  scout <- search
  if (length(law_names(search$request)) > 0) scout$problem$mixed <- FALSE
  rivals <- climb(core_start, starts, effort$trial, scout)
  best <- climb(core_ascend, list(c(rivals[[1]]["parameters"], K = 0)), effort$rough, scout)[[1]]
  is_dear <- scout$problem$marginal && scout$problem$mixed
  if (effort$moves$rounds > 0 && !is_dear && !should_stop(search$clock)) {
    moves <- c(best["parameters"], effort$moves)
    best <- climb(core_relocate, list(moves), effort$refit, scout)[[1]]
  }
  if (scout$problem$mixed != search$problem$mixed) {
    best <- climb(core_ascend, list(c(best["parameters"], K = 1, adopt = TRUE)), effort$rough)[[1]]
  }
  c(best, list(rivals = lapply(rivals, function(rival) rival$parameters$U)))
}

#' Give the prior under which maps are searched for
#' @inheritParams draw_sketches
#' @return List from `core_prior()`.
#' @noRd
layout_prior <- function(search) {
  core_prior(search$request, cluster_prior(search$request, 1L, scale = NULL))
}

#' Describe a climb of the marginal bound from the fit of another model or bound
#' @param prior List from `core_prior()`.
#' @param rule List `tol, max_iter`.
#' @return List. With `parameters`, it is a task for `core_ascend()`.
#' @noRd
adoption <- function(prior, rule) {
  list(prior = prior, rule = rule, seed = 0L, K = 0, adopt = TRUE)
}
