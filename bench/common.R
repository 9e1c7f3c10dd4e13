# What the benchmarks share. They run from the package's root, on the installed package, with
# MLPCM_SHARED naming the folder of reference networks.

suppressMessages(library(mlpcm))
source("tests/testthat/helper-shared.R")
source("tests/testthat/helper-reference.R")

# The median wall time of `run()`, in seconds.
seconds <- function(run, repeats = 1) {
  stats::median(vapply(seq_len(repeats), function(again) {
    start <- Sys.time()
    run()
    as.double(Sys.time() - start, units = "secs")
  }, 0))
}

# The adjusted Rand index, over the nodes whose group is known.
ari <- function(labels, groups) {
  known <- !is.na(groups) & groups != "NA"
  igraph::compare(labels[known], as.integer(factor(groups[known])), "adjusted.rand")
}

# Ten clusters on a circle, with a mean count of 20 from each node whatever their number.
ring_of_clusters <- function(size, d = 2, seed = 1) {
  angles <- 2 * pi * (1:10) / 10
  centres <- 5 * cbind(cos(angles), sin(angles), matrix(0, 10, d - 2))
  intercept <- log(20 / (size / 10) * 2.2^(d / 2))
  simulate_mlpcm(size, centres, tau = 4, gamma = 10, beta = intercept, seed = seed)
}

# An undirected graph with about ten ties a node. It has ten clusters with a tenth of the ties
# between them, or its nodes are spread evenly over a cube of `d` dimensions and tied if near.
grown_graph <- function(kind, size, d) {
  set.seed(1)
  if (kind == "clustered") {
    graph <- igraph::sample_sbm(size, (1 + 90 * diag(10)) / size, rep(size / 10, 10))
    graph <- igraph::set_vertex_attr(graph, "group", value = rep(1:10, each = size / 10))
  } else {
    points <- matrix(stats::runif(size * d), size)
    nearest <- RANN::nn2(points, k = 40)
    is_tie <- nearest$nn.dists < stats::quantile(nearest$nn.dists, 11 / 40)
    ends <- rbind(row(is_tie)[is_tie], nearest$nn.idx[is_tie])
    graph <- igraph::simplify(igraph::make_graph(ends, size, directed = FALSE))
  }
  igraph::set_edge_attr(graph, "weight", value = 1)
}

# Seconds for one pass with its gradient and, if `floor`, for one distance and one exp on each dyad.
time_pass <- function(fit, threads, floor = TRUE) {
  core <- asNamespace("mlpcm")
  problem <- replace(core$core_problem(fit), "threads", threads)
  problem$dyad_tol <- core$search_effort(fit)$dyad_tol
  repeats <- if (problem$n < 500) 200 else 3
  core$core_time_pass(problem, core$fitted_prior(fit), core$current(fit)$parameters, repeats, floor)
}

# The most memory that this process has held, R itself included. Linux only.
peak_megabytes <- function() {
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  c(as.numeric(gsub("[^0-9]", "", grep("^VmHWM", status, value = TRUE))), NA)[1] / 1024
}
