# How well auto_mlpcm() finds known groups, beside Leiden and Infomap.
# Rscript bench/groups.R [real | paper | lfr | none | chances] [seeds] [names of real networks]

source("bench/uncertainty-common.R")
source("tests/testthat/helper-groups.R")
options(width = 200)
arguments <- commandArgs(TRUE)
part <- c(arguments, "real")[1]
seeds <- seq_len(as.integer(c(arguments[-1], 3)[1]))

automatic <- function(network, seed, ...) {
  suppressWarnings(suppressMessages(auto_mlpcm(network, seed = seed, control = one_thread(), ...)))
}

# Two at a time, each on one thread.
map_two <- function(values, run) {
  parallel::mclapply(values, run, mc.cores = getOption("mc.cores", 2), mc.preschedule = FALSE)
}

# The mean ARI of the fit's own clusters, of its best division, of its best level, and of the peers;
# the mean and the least ARI between two seeds; and the seconds of a fit.
compare_on <- function(name, network, groups) {
  time <- cpu_seconds(fits <- lapply(seeds, automatic, network = network))
  score <- function(find) mean(vapply(seeds, function(seed) ari(find(seed), groups), 0))
  divisions <- lapply(fits, function(fit) igraph::membership(as_communities(fit)))
  by_level <- function(fit) {
    vapply(cluster_levels(fit)$level, function(at) ari(cluster_labels(fit, level = at), groups), 0)
  }
  twins <- if (length(seeds) > 1) {
    utils::combn(divisions, 2, function(two) ari(two[[1]], two[[2]]))
  }
  pairs <- igraph::as.undirected(network, edge.attr.comb = list(weight = "sum"))
  logs <- log1p(igraph::E(pairs)$weight)
  data.frame(
    name, own = score(function(seed) cluster_labels(fits[[seed]])),
    division = score(function(seed) divisions[[seed]]),
    best_level = mean(vapply(fits, function(fit) max(by_level(fit)), 0)),
    leiden = score(function(seed) {
      set.seed(seed)
      igraph::cluster_leiden(pairs, "modularity", logs, n_iterations = 10)$membership
    }),
    infomap = score(function(seed) {
      set.seed(seed)
      igraph::cluster_infomap(pairs, nb.trials = if (length(groups) > 10000) 1 else 10)$membership
    }),
    two_seeds = mean(twins %||% NA), least = min(twins %||% NA), seconds = time / length(seeds),
    K = toString(vapply(fits, `[[`, 0L, "K")), d = toString(vapply(fits, `[[`, 0L, "d")),
    levels = toString(cluster_levels(fits[[1]])$K)
  )
}
`%||%` <- rlang::`%||%`

report <- function(rows) {
  print(rapply(rows, round, "numeric", how = "replace", digits = 2), row.names = FALSE)
  print(round(colMeans(Filter(is.numeric, rows)), 3))
}

if (part == "real") {
  known <- utils::read.csv(shared_file("reference", "groups.csv"))$network
  chosen <- if (length(arguments) > 2) arguments[-(1:2)] else known
  rows <- do.call(rbind, map_two(chosen, function(name) {
    network <- real_network(name)
    compare_on(name, network, igraph::V(network)$group)
  }))
  report(rows)
  # Every third network played no part in settling the rules.
  aside <- rows$name %in% known[seq_along(known) %% 3 == 0]
  if (any(aside)) {
    cat("Set aside:\n")
    report(rows[aside, ])
  }
}

if (part == "paper") {
  report(do.call(rbind, map_two(c("SS1Sce1", "SS1Sce2", "SS2"), function(name) {
    compare_on(name, count_network(paper_network(name)), paper_truth(name)$clusters)
  })))
}

# The benchmark of Lancichinetti, Fortunato and Radicchi (2008): degrees of 10 to 50 and groups of
# 20 to 100 from power laws, with the share `mixing` of each node's ties leaving its group. Stubs
# are paired at random, and the few loops and repeated ties dropped.
lfr_graph <- function(mixing, n = 1000) {
  degrees <- sample(10:50, n, TRUE, (10:50)^-2)
  sizes <- sample(20:100, n, TRUE, 1 / 20:100)
  groups <- rep(seq_along(sizes), sizes)[seq_len(n)]
  outer <- rbinom(n, degrees, mixing)
  pair <- function(stubs) matrix(stubs[sample.int(length(stubs), length(stubs) %/% 2 * 2)], 2)
  inner <- rep(seq_len(n), degrees - outer)
  ends <- c(lapply(split(inner, groups[inner]), pair), list(pair(rep(seq_len(n), outer))))
  graph <- igraph::simplify(igraph::make_graph(unlist(ends), n, directed = FALSE))
  list(network = igraph::set_edge_attr(graph, "weight", value = 1), groups = groups)
}

if (part == "lfr") {
  report(do.call(rbind, map_two(1:4 / 10, function(mixing) {
    truth <- withr::with_seed(1, lfr_graph(mixing))
    name <- sprintf("mixing %g, %d groups", mixing, max(truth$groups))
    compare_on(name, truth$network, truth$groups)
  })))
}

# Networks without groups.
NONE <- list(
  "random graph" = function() igraph::sample_gnp(150, 0.06),
  "power-law degrees" = function() igraph::sample_fitness_pl(150, 700, 2.5),
  "overdispersed counts" = function() {
    sizes <- exp(rnorm(150, sd = 0.7))
    matrix(rnbinom(150^2, size = 0.3, mu = 0.3 * outer(sizes, sizes)), 150)
  },
  "one Gaussian cloud" = function() simulate_mlpcm(150, rbind(c(0, 0)), 1, 10, 0)$network,
  "a long cloud" = function() cloud_counts(100, c(1.5, 0.5)),
  "a small cloud" = function() cloud_counts(40, intercept = 1),
  "a sparse cloud, uneven degrees" = function() cloud_counts(400, intercept = -3, effects = 0.7)
)

if (part == "none") {
  for (name in names(NONE)) {
    found <- simplify2array(map_two(seeds, function(seed) {
      fit <- automatic(withr::with_seed(seed, NONE[[name]]()), seed)
      c(fit$K, nrow(cluster_levels(fit))) == 1
    }))
    cat(sprintf(
      "%s: one cluster in %d of %d, and no division in %d\n",
      name, sum(found[1, ]), length(seeds), sum(found[2, ])
    ))
  }
}

# The mean probability of the chosen cluster, and the share of nodes for which it is right.
if (part == "chances") {
  cases <- expand.grid(degree = c(4, 7, 14), has_map = c(TRUE, FALSE))
  rows <- lapply(split(cases, seq_len(nrow(cases))), function(case) {
    scores <- simplify2array(map_two(100 + seeds, function(seed) {
      truth <- sparse_groups(400, case$degree, case$has_map, seed)
      fits <- list(
        auto = automatic(truth$network, seed, K = 4),
        lpcm = suppressWarnings(lpcm(
          truth$network, 4, effects = "sender", family = "binary", background = TRUE, seed = seed,
          control = one_thread(starts = 1)
        ))
      )
      unlist(lapply(fits, sure_and_right, truth$groups))
    }))
    cbind(case, t(rowMeans(scores)))
  })
  report(do.call(rbind, rows))
}
