# Time and peak memory of large fits. Each runs in a process of its own, on one thread unless said.
# Rscript bench/speed.R release LIBRARY [networks]   beside the version that is installed there
# Rscript bench/speed.R scores LIBRARY [networks]    the same, by hidden log scores
# Rscript bench/speed.R blocks [networks]            beside graph-tool's block model
# Rscript bench/speed.R [huge | growth | threads] [networks]
# graph-tool, and RANN for `growth`, are not dependencies of the package: install them first.

source("bench/common.R")
options(width = 200)
arguments <- commandArgs(TRUE)
part <- c(arguments, "threads")[1]
or_given <- function(usual, skip = 1) if (length(arguments) > skip) arguments[-(1:skip)] else usual

# `network` is a call that makes one. `after` takes the fit and the network, and gives more results.
measure <- function(network, ..., threads = 1, library = NULL, after = function(...) NULL) {
  callr::r(function(network, settings, threads, after) {
    source("bench/common.R")
    graph <- eval(network, globalenv())
    settings <- c(list(graph, seed = 1, control = mlpcm_control(threads = threads)), settings)
    time <- seconds(function() fit <<- suppressWarnings(do.call(auto_mlpcm, settings)))
    groups <- igraph::V(graph)$group
    data.frame(c(list(
      nodes = igraph::vcount(graph), seconds = time, megabytes = peak_megabytes(),
      model = fit$model, d = fit$d, K = fit$K,
      ari = if (is.null(groups)) NA else ari(cluster_labels(fit), groups)
    ), after(fit, graph)))
  }, list(network, list(...), threads, after), libpath = c(library, .libPaths()))
}
real <- function(name) call("real_network", name)

tabulate_by <- function(cases, run) {
  rows <- do.call(rbind, lapply(cases, function(case) {
    row <- data.frame(case, run(case))
    message(toString(format(row, digits = 3)))
    row
  }))
  print(rows, digits = 3, row.names = FALSE)
  if (!is.null(rows$ratio)) print(summary(rows$ratio))
}

if (part == "release") {
  shares <- function(fit, graph) {
    list(
      print = seconds(function() utils::capture.output(print(fit))),
      confint = seconds(function() confint(fit))
    )
  }
  tabulate_by(or_given(skip = 2, c(
    "usairports", "email_eu_core", "eurosis", "polblogs", "collegemsg", "yeast", "cora", "citeseer",
    "pubmed", "facebook_pages", "digg"
  )), function(name) {
    old <- measure(real(name), library = arguments[2])
    new <- measure(real(name), after = shares)
    data.frame(new, old = old[c("seconds", "d", "ari")], ratio = old$seconds / new$seconds)
  })
}

BLOCK_MODEL <- "
import sys, time, numpy, graph_tool.all as gt
gt.openmp_set_num_threads(1)
gt.seed_rng(1)
graph = gt.Graph(directed=sys.argv[2] == 'TRUE')
graph.add_edge_list(numpy.loadtxt(sys.argv[1], dtype=int))
start = time.perf_counter()
gt.minimize_blockmodel_dl(graph, state_args=dict(deg_corr=True))
print(time.perf_counter() - start)
"

if (part == "blocks") {
  tabulate_by(or_given(c(
    "ukmps_retweets", "usairports", "email_eu_core", "eurosis", "polblogs", "collegemsg", "yeast",
    "cora", "citeseer"
  )), function(name) {
    graph <- real_network(name)
    path <- withr::local_tempfile()
    igraph::write_graph(graph, path, "edgelist")
    # Debian's package is for Debian's Python.
    command <- c("-W", "ignore", "-c", shQuote(BLOCK_MODEL), path, igraph::is_directed(graph))
    blocks <- as.numeric(utils::tail(system2("/usr/bin/python3", command, stdout = TRUE), 1))
    own <- measure(real(name))$seconds
    data.frame(seconds = own, blocks, ratio = blocks / own)
  })
}

if (part == "huge") {
  beside_leiden <- function(fit, graph) {
    finest <- cluster_labels(fit, level = nrow(cluster_levels(fit)))
    set.seed(1)
    time <- system.time(leiden <- igraph::cluster_leiden(graph, "modularity", n_iterations = 10))
    labels <- list(finest = finest, leiden = leiden$membership)
    unlist(list(lapply(labels, function(own) {
      c(
        K = length(unique(own)), modularity = igraph::modularity(graph, own),
        ari = ari(own, igraph::V(graph)$group)
      )
    }), leiden.seconds = time[["elapsed"]]))
  }
  tabulate_by(or_given(c("facebook_pages", "dblp")), function(name) {
    measure(real(name), after = beside_leiden)
  })
}

if (part == "growth") {
  cases <- c("clustered 2", "clustered 8", "geometric 2", "geometric 8")
  tabulate_by(or_given(cases), function(case) {
    kind <- sub(" .*", "", case)
    d <- as.integer(sub(".* ", "", case))
    sizes <- lapply(c(1e4, 1e5), function(size) measure(call("grown_graph", kind, size, d), d = d))
    costs <- lapply(sizes, `[`, c("seconds", "megabytes"))
    data.frame(small = costs[[1]], times = costs[[2]] / costs[[1]], ari = sizes[[2]]$ari)
  })
}

if (part == "threads") {
  tabulate_by(or_given(c("citeseer", "pubmed", "facebook_pages")), function(name) {
    times <- vapply(1:2, function(threads) measure(real(name), threads = threads)$seconds, 0)
    data.frame(one = times[1], two = times[2], ratio = times[1] / times[2])
  })
}

if (part == "scores") {
  # The mean log probability of the 15% of dyads that a fit has not seen
  score <- function(name, library = NULL) {
    callr::r(function(name) {
      source("bench/hidden-common.R")
      split <- hide_some(real_network(name))
      mean(predict(automatic(split$network), split$held, "log_density"))
    }, list(name), libpath = c(library, .libPaths()))
  }
  tabulate_by(or_given(skip = 2, c(
    "lazega_advice", "ukfaculty", "polbooks", "football", "enron", "migration2005",
    "primary_school", "ukmps_retweets", "usairports", "eurosis", "yeast", "cora"
  )), function(name) {
    scores <- c(score(name, arguments[2]), score(name))
    data.frame(old = scores[1], new = scores[2], gain = diff(scores))
  })
}
