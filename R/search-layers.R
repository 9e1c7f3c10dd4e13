# The search for the positions of a layered network. It first maps the sum of the layers as one
# network, which costs no more than a single layer. docs/layers.md gives the reasons.

# While the nodes first move, a small step has this standard deviation, so that any of them can.
LOOSE_STEP <- 0.3

#' Find the best map of a layered network
#' @inheritParams best_map
#' @return A solution with one cluster.
#' @noRd
layered_map <- function(search, sketches, init) {
  request <- search$request
  prior <- layout_prior(search)
  climb <- function(task) run_or_stand(search, core_ascend, list(task), "Fitting the layers")[[1]]
  if (is.null(init$sigma2)) {
    summed <- search_for(search, summed_request(request), search_effort(summed_request(request)))
    summed$effort$rivals <- min(search$effort$rivals, 2)
    # A start that the user gave needs its intercept and effects, but no bending to fit the sum.
    if (!is.null(init)) summed$effort$rough$max_iter <- 3
    task <- replace(adoption(prior, search$effort$trial), "K", 1)
    task$parameters <- spread_over_layers(request, best_map(summed, sketches, init)$parameters)
    step <- link_priors(request)$name == "position_step"
    task$prior$link_meanlog[step] <- log(LOOSE_STEP^2)
    task$prior$link_sdlog[step] <- 1e-3
    init <- climb(task)$parameters
  }
  task <- list(prior = prior, rule = search$effort$rough, seed = 0L, K = 1)
  map <- climb(c(task, list(parameters = init)))
  for (round in seq_len(if (length(sketches) > 1) min(search$effort$moves$rounds, 3) else 0)) {
    trial <- replace(task, "rule", search$effort["refit"])
    tasks <- lapply(mirrored_layouts(search, map$parameters), function(start) {
      c(trial, list(parameters = start))
    })
    rivals <- run_stage(search, core_ascend, tasks, "Mirroring clusters")
    best <- best_first(c(list(map), rivals))[[1]]
    if (best$elbo < map$elbo + 1) break
    map <- climb(c(task, best["parameters"]))
  }
  map
}

#' Mirror each loosely tied cluster of a layout in turn
#'
#' Nodes that change cluster bend the map of the sum, which can leave a cluster the wrong way round.
#' @inheritParams best_map
#' @param parameters List, as the core gives it.
#' @return List of such lists.
#' @noRd
mirrored_layouts <- function(search, parameters) {
  if (ncol(parameters$U) <= 1) {
    return(list())
  }
  scale <- layout_scale(parameters, search$request)
  values <- seq_len(min(LEAST_K, length(search$request$data$nodes)))
  tasks <- lapply(values, cluster_task, search, parameters, scale, 3L, STAND_STILL)
  mixtures <- best_first(run_stage(search, core_ascend, tasks, "Mirroring clusters"))
  labels <- if (length(mixtures) > 0) hard_labels(mixtures[[1]]$parameters)
  edges <- edges_between(search$request)
  ends <- lapply(edges[c("from", "to")], function(places) labels[places[!is.na(edges$weight)]])
  # A cluster with many ties to the others is held the right way round by them.
  is_loose <- function(own) {
    inside <- lapply(ends, `==`, labels[own[1]])
    length(own) < length(labels) && sum(xor(inside$from, inside$to)) < sum(inside$from) / 2
  }
  clusters <- Filter(is_loose, split(seq_along(labels), as.integer(labels)))
  lapply(unname(clusters), function(own) {
    positions <- parameters$U[own, , drop = FALSE]
    offsets <- sweep(positions, 2, colMeans(positions))
    # The mirror holds the way to the other clusters, so the side that faces them stays.
    way <- colMeans(parameters$U[-own, , drop = FALSE]) - colMeans(positions)
    across <- offsets - offsets %*% tcrossprod(way) / max(sum(way^2), 1e-12)
    normal <- eigen(crossprod(across), symmetric = TRUE)$vectors[, 1]
    parameters$U[own, ] <- positions - 2 * offsets %*% tcrossprod(normal)
    parameters
  })
}

#' Add up the layers of a model
#' @param request List from `new_request()`.
#' @return `request` for a single network. Where only ties are seen, it counts their layers, and
#'   where they have weights it has the amount of their strengths.
#' @noRd
summed_request <- function(request) {
  edges <- observed_edges(request$data$edges)
  edges$weight <- tie_strengths(request, edges$weight)
  edges <- edges[edges$weight > 0, ]
  cells <- dyad_cells(edges, length(request$data$nodes))
  summed <- edges[!duplicated(cells), c("from", "to")]
  summed$weight <- c(rowsum(edges$weight, cells, reorder = FALSE))
  request$data$edges <- summed
  request$data[c("layers", "levels")] <- NULL
  nodes <- seq_along(request$data$nodes)
  request$terms$covariates <- lapply(request$terms$covariates, covariate_among, nodes, TRUE)
  if (family_of(request)$sees_only_ties) request$family <- "poisson"
  if (family_of(request)$has_weights) {
    request[c("family", "codings")] <- list("amount", network_codings(request$data))
  }
  replace(request, c("layers", "clustered", "reciprocity"), list("none", "both", FALSE))
}

#' Give each layer the layout of their sum
#' @inheritParams summed_request
#' @param layout List of parameters.
#' @return List of parameters without a mixture.
#' @noRd
spread_over_layers <- function(request, layout) {
  summed <- summed_request(request)
  layers <- rep(1L, length(request$data$layers$names))
  parameters <- transfer_parameters(layout, summed, request, layers = layers)
  parameters$Pi <- NULL

  edges <- core_edges(request)
  seen <- !is.na(edges$weight)
  totals <- node_totals(rate_counts(request, edges$weight[seen]), edges$layer[seen], length(layers))
  totals <- totals + 0.5
  # A tie of the sum stands for those of all its layers.
  whole <- if (family_of(request)$has_weights) nrow(summed$data$edges) * (2 - request$data$directed)
  shares <- totals / (whole %||% sum(totals)) * layer_dyads(summed$data) /
    layer_dyads(request$data)
  factors <- model_factors(request)
  intercepts <- which(factors$kind == 1 & factors$id == 1)
  parameters$factor_mean[intercepts] <- parameters$factor_mean[intercepts] + log(shares)
  # The core starts a second part afresh.
  parameters$factor_mean[factors$kind >= TERM_KINDS[2]] <- NA
  law <- law_table(request)
  is_fresh <- family_of(request)$has_weights & law$name != "background"
  parameters$law_logs <- layout$law_logs[match(law$name, law_names(summed))]
  is_unknown <- is_fresh | is.na(parameters$law_logs)
  parameters$law_logs <- ifelse(is_unknown, law$meanlog, parameters$law_logs)
  links <- link_priors(request)
  parameters$link_logs <- replace(links$meanlog, links$name == "position_step", log(LOOSE_STEP^2))
  parameters
}
