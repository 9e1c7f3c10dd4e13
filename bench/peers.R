# mlpcm beside JANE, VBLPCM and latentnet, each with its defaults and in a process of its own.
# Rscript bench/peers.R [seconds allowed for a fit] [pattern of the networks to run]
# The peers are not dependencies of the package: install them first. Memory is read on Linux only.

source("bench/common.R")
arguments <- commandArgs(TRUE)
limit <- as.numeric(c(arguments, 120)[1])

# Each takes a sparse matrix of counts and K, and returns the cluster of each node.
as_statnet <- function(counts) {
  edges <- as.matrix(Matrix::summary(counts))
  network <- network::network.initialize(nrow(counts))
  network <- network::add.edges(network, edges[, 1], edges[, 2])
  network::set.edge.attribute(network, "weight", edges[, 3])
}
contenders <- list(
  "mlpcm, one start" = list(package = "mlpcm", fit = function(counts, K) {
    mlpcm::cluster_labels(mlpcm::mlpcm(counts, K, control = mlpcm::mlpcm_control(starts = 1)))
  }),
  "mlpcm, K chosen" = list(package = "mlpcm", fit = function(counts, K) {
    mlpcm::cluster_labels(mlpcm::mlpcm(counts))
  }),
  JANE = list(package = "JANE", fit = function(counts, K) {
    fit <- JANE::JANE(counts, D = 2, K = K, model = "RSR", family = "poisson", noise_weights = TRUE)
    fit$optimal_res$cluster_labels
  }),
  VBLPCM = list(package = "VBLPCM", prepare = as_statnet, fit = function(y, K) {
    max.col(t(VBLPCM::vblpcmfit(VBLPCM::vblpcmstart(y, G = K, lcc = FALSE))$V_lambda))
  }),
  latentnet = list(package = "latentnet", prepare = as_statnet, fit = function(y, K) {
    formula <- y ~ euclidean2(d = 2, G = K)
    latentnet::ergmm(formula, response = "weight", family = "Poisson")$mkl$Z.K
  })
)
installed <- vapply(contenders, function(one) nzchar(system.file(package = one$package)), NA)
if (!all(installed)) message("Not installed, so left out: ", toString(names(which(!installed))))

# Runs in the child. A quick fit is repeated, so that its time leaves out the loading of code.
measure <- function(contender, counts, K, peak_megabytes) {
  suppressMessages(library(contender$package, character.only = TRUE))
  input <- if (is.null(contender$prepare)) counts else contender$prepare(counts)
  times <- numeric()
  while (length(times) < 21 && sum(times) < 4) {
    set.seed(1)
    start <- Sys.time()
    labels <- contender$fit(input, K)
    times <- c(times, as.double(Sys.time() - start, units = "secs"))
  }
  list(seconds = stats::median(times), labels = labels, megabytes = peak_megabytes())
}

run <- function(contender, case) {
  counts <- igraph::as_adjacency_matrix(case$network, attr = "weight", names = FALSE)
  result <- tryCatch(
    callr::r(measure, list(contender, counts, case$K, peak_megabytes), timeout = limit),
    error = identity
  )
  # JANE warns and returns no labels where it finds no start.
  if (inherits(result, "error") || length(result$labels) == 0) {
    outcome <- if (inherits(result, "callr_timeout_error")) "timed out" else "failed"
    return(data.frame(outcome, seconds = NA, megabytes = NA, ari = NA))
  }
  # JANE drops isolates, and its labels then cannot be matched to the nodes.
  ari <- NA
  if (length(result$labels) == length(case$groups)) {
    ari <- igraph::compare(result$labels, as.integer(factor(case$groups)), "adjusted.rand")
  }
  data.frame(outcome = "done", seconds = result$seconds, megabytes = result$megabytes, ari)
}

make_case <- function(name) {
  if (startsWith(name, "ring")) {
    truth <- ring_of_clusters(as.numeric(sub("ring", "", name)))
    list(network = truth$network, groups = truth$clusters, K = 10)
  } else if (startsWith(name, "SS")) {
    list(network = count_network(paper_network(name)), groups = paper_table(name, "z"), K = 4)
  } else {
    network <- real_network(name)
    K <- c(sampson = 3, baybikes = 5, ukfaculty = 3, drosophila_left = 4)[[name]]
    list(network = network, groups = igraph::vertex_attr(network, "group"), K = K)
  }
}

names <- c(
  "SS1Sce1", "SS1Sce2", "SS2", "sampson", "baybikes", "ukfaculty", "drosophila_left",
  paste0("ring", c(100, 300, 1000, 3000, 10000))
)
results <- NULL
for (name in grep(c(arguments[-1], "")[1], names, value = TRUE)) {
  case <- make_case(name)
  # One that has run out of time on a simulated network would do so on the larger ones.
  beaten <- results$method[results$outcome == "timed out" & grepl("^ring", results$network)]
  for (method in setdiff(names(which(installed)), beaten)) {
    row <- data.frame(
      network = name, nodes = igraph::vcount(case$network), method, run(contenders[[method]], case)
    )
    writeLines(paste(format(row, digits = 3), collapse = "\t"))
    results <- rbind(results, row)
  }
}
dir.create("out", showWarnings = FALSE)
utils::write.csv(results, "out/peers.csv", row.names = FALSE)

series <- results[startsWith(results$network, "ring") & results$outcome != "failed", ]
if (nrow(series) > 0) {
  series$seconds[series$outcome == "timed out"] <- limit
  series$method <- factor(series$method, names(contenders))
  plot <- ggplot2::ggplot(series, ggplot2::aes(nodes, seconds, colour = method)) +
    ggplot2::geom_hline(yintercept = limit, linetype = "dashed", colour = "grey60") +
    ggplot2::geom_line() +
    ggplot2::geom_point(ggplot2::aes(shape = outcome), size = 2.5) +
    ggplot2::scale_x_log10("Nodes") +
    ggplot2::scale_y_log10("Seconds", labels = function(x) sprintf("%g", x)) +
    ggplot2::scale_colour_manual(values = unname(grDevices::palette.colors()[c(6, 3, 2, 4, 8)])) +
    ggplot2::scale_shape_manual(values = c(done = 16, "timed out" = 4)) +
    ggplot2::labs(colour = NULL, shape = NULL) +
    ggplot2::theme_bw()
  ggplot2::ggsave("out/scaling.png", plot, width = 6.5, height = 3.6, dpi = 130)
}
