#' Check where a fit is to start
#' @param init Any object.
#' @inheritParams describe_reading
#' @param call Environment of the function that the user called.
#' @return `NULL`, or a list of `parameters`, which are `U` alone unless `init` is a fit of the same
#'   model and bound to the same network. Then its `scale` comes too, if its layout was finished,
#'   and its `candidate`, if that was scored as the new fit will be.
#' @noRd
check_init <- function(init, request, call) {
  if (is.null(init) || request$d == 0) {
    return(NULL)
  }
  if (inherits(init, "mlpcm_fit")) {
    init <- as_fit(init, "init", call)
    same <- c("model", "family", "background", "d", "data", "terms", "layers", "reciprocity")
    init$data$transform <- request$data$transform
    if (identical(init[same], request[same]) && is_marginal(init) == is_marginal(request)) {
      return(resumed_start(init, request))
    }
    init <- latent_positions(init)
  }
  positions <- check_positions(init, "init", call)
  if (ncol(positions) != request$d) {
    abort_as("argument", c(
      "{.arg init} has {ncol(positions)} dimension{?s}, but {.arg d} is {request$d}.",
      i = "Make them agree."
    ), call)
  }
  positions <- complete_start(positions, request$data, call)
  list(parameters = list(U = shrink_far_start(positions, request$data$edges)))
}

#' Start from a fit of the same model
#' @param init List of class `mlpcm_fit`.
#' @inheritParams check_init
#' @return List as from `check_init()`.
#' @noRd
resumed_start <- function(init, request) {
  scoring <- c("prior", "approximate")
  list(
    parameters = current(init)$parameters, scale = if (init$laid_out) init$scale,
    clustered = init$clustered,
    groups = if (identical(init$prior, request$prior)) init[["groups"]],
    is_division = init$is_division && init$laid_out && identical(init$K, request$requested_k),
    candidate = if (identical(init[scoring], request[scoring]) && is.null(init[["placed"]])) {
      current(init)
    }
  )
}

#' Give every node a start, by name
#' @param positions Matrix with a row a node, which may lack some nodes and have others.
#' @param data List from `build_network()`.
#' @inheritParams check_init
#' @return Matrix with a row for each node of `data`. One that `positions` lacks starts amid its
#'   partners, or else amid all.
#' @noRd
complete_start <- function(positions, data, call) {
  shared <- if (is.null(rownames(positions))) {
    data$nodes
  } else {
    shared_nodes(data$nodes, rownames(positions), ncol(positions), c("x", "init"), call)
  }
  is_known <- data$nodes %in% shared
  start <- matrix(0, length(is_known), ncol(positions))
  start[is_known, ] <- align_to_nodes(positions, shared, "init", call)
  if (all(is_known)) {
    return(start)
  }
  new <- which(!is_known)
  inform_as("init", "{.arg init} lacks {length(new)} node{?s}, such as {.val {data$nodes[new[1]]}}.
                     Each starts amid its partners.")
  start[new, ] <- rep(colMeans(start[is_known, , drop = FALSE]), each = length(new))
  edges <- observed_edges(data$edges)
  own <- c(edges$from, edges$to)
  other <- c(edges$to, edges$from)
  # Each round reaches one step further from the nodes that are known.
  for (round in 1:10) {
    ties <- which(!is_known[own] & is_known[other])
    reached <- sort(unique(own[ties]))
    start[reached, ] <- rowsum(start[other[ties], , drop = FALSE], own[ties]) /
      tabulate(own[ties])[reached]
    is_known[reached] <- TRUE
  }
  # Nodes in exactly one place would feel no force between them.
  start[new, ] <- start[new, ] + with_seed(1L, stats::rnorm(length(start[new, ]), sd = 0.05))
  start
}

#' Bring positions in other units, such as metres, to the scale of the model
#' @param positions Matrix with a row a node.
#' @param edges Data frame `from, to, weight`.
#' @return `positions`. If they are shrunk, an edge spans a mean square of d / 2, as in the model.
#' @noRd
shrink_far_start <- function(positions, edges) {
  edges <- observed_edges(edges)
  spans <- positions[edges$from, , drop = FALSE] - positions[edges$to, , drop = FALSE]
  excess <- sqrt(2 * mean(spans^2))
  if (!isTRUE(excess > 100)) {
    return(positions)
  }
  inform_as("init", "{.arg init} was shrunk {round(excess)} times, to the scale of the model.")
  sweep(positions, 2, colMeans(positions)) / excess
}
