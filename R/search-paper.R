# The paper's method: each K on its own, from the paper's start.

#' Fit by the paper's method
#' @inheritParams fit_request
#' @return List `grid`, `scale`, `laid_out` and `stopped`, for `new_fit()`.
#' @noRd
search_paper <- function(request, init, call) {
  positions <- init$parameters$U %||% paper_positions(request)
  scale <- init$scale %||% paper_scale(request, call)
  with_clock(request$control, function(clock) {
    search <- new_search(request, clock, call)
    task <- function(K, rule = search$effort$final) {
      centres <- with_seed(request$seed, paper_centres(positions, K))
      prior <- core_prior(request, cluster_prior(request, K, scale))
      list(prior = prior, rule = rule, positions = positions, centres = centres)
    }
    score <- function(solutions) lapply(solutions, as_candidate, search, scale)
    grid <- extend_grid(search, list(), function(values) {
      score(run_stage(search, core_paper, lapply(values, task), "Fitting the clusters"))
    })
    if (length(grid) == 0) {
      first <- task(request$requested_k[1] %||% 1L, rule = STAND_STILL)
      grid <- score(core_paper(search$problem, list(first)))
    }
    list(grid = grid, scale = scale, laid_out = !is.null(scale))
  })
}

#' Measure the latent space, if the prior needs that
#' @inheritParams check_paper_request
#' @return List from `layout_scale()` for one start of the fast method, or `NULL`.
#' @noRd
paper_scale <- function(request, call) {
  if (all(lengths(request$prior[CLUSTER_PRIOR_NAMES]) > 0)) {
    return(NULL)
  }
  request$control <- mlpcm_control(
    method = "fast", starts = 1, threads = request$control$threads, progress = FALSE
  )
  request$requested_k <- 1L
  search_network(request, NULL, call)$scale
}

#' Give the paper's starting positions
#'
#' Classical scaling of directed hop counts, with 0 for pairs that have no path. That matrix is not
#' symmetric, so the result depends on the order of the nodes.
#' @inheritParams check_paper_request
#' @return N x d matrix.
#' @noRd
paper_positions <- function(request) {
  data <- request$data
  data$edges <- observed_edges(data$edges)
  data$edge_attributes <- NULL
  hops <- igraph::distances(data_graph(data), mode = "out", weights = NA)
  hops[is.infinite(hops)] <- 0
  # It warns when it finds fewer than d axes, and the others then stay at zero.
  axes <- suppressWarnings(stats::cmdscale(unname(hops), k = request$d))
  cbind(axes, matrix(0, nrow(axes), request$d - ncol(axes)))
}

#' Give the paper's starting centres
#' @param positions N x d matrix.
#' @param K Integer.
#' @return K x d matrix: the best of 1,000 runs of k-means, or the distinct positions in turn if
#'   there are no more than `K`.
#' @noRd
paper_centres <- function(positions, K) {
  distinct <- unique(round(positions, 10))
  if (nrow(distinct) <= K) {
    return(distinct[rep_len(seq_len(nrow(distinct)), K), , drop = FALSE])
  }
  # Tied positions make some of the runs cycle, which is harmless among so many.
  unname(suppressWarnings(stats::kmeans(round(positions, 10), K, nstart = 1000))$centers)
}
