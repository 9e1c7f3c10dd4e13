# How well the default map shows the clusters, what the tables and plots cost, and whether the
# exports read back. Fits are kept in the first folder, and the plots go to the second.
# Rscript bench/show.R [folder of fits] [folder of plots] [names of networks]

source("bench/common.R")
options(width = 200)
arguments <- commandArgs(TRUE)
folders <- replace(rep(tempdir(), 2), seq_along(head(arguments, 2)), head(arguments, 2))
for (folder in folders) dir.create(folder, showWarnings = FALSE, recursive = TRUE)

shared_table <- function(...) utils::read.csv(shared_file("data", ...), na.strings = c("", "NA"))

fit_network <- function(name) {
  automatic <- function(...) auto_mlpcm(..., seed = 1, control = mlpcm_control(threads = 1))
  if (name == "world_trade") {
    flows <- shared_table("amounts", "world_trade.pairs.csv")[1:3]
    nodes <- shared_table("amounts", "world_trade.nodes.csv")
    automatic(count_network(flows, nodes = nodes, transform = "log2"))
  } else if (name == "highschool2012_days") {
    contacts <- cbind(shared_table("layers", "highschool2012_days.edges.csv"), type = "undirected")
    nodes <- shared_table("layers", "highschool2012_days.nodes.csv")
    automatic(count_network(contacts, nodes = nodes, layer = "layer"), layers = "drift")
  } else {
    automatic(real_network(name))
  }
}

kept_fit <- function(name) {
  file <- file.path(folders[1], paste0(name, ".rds"))
  if (!file.exists(file)) {
    time <- system.time(fit <- suppressMessages(fit_network(name)))
    saveRDS(list(fit = fit, seconds = sum(time[1:2])), file)
  }
  readRDS(file)
}

# The share of the plotted nodes whose nearest neighbour in their panel is of their cluster.
purity <- function(plot) {
  panels <- split(plot$data, if (is.null(plot$data$.panel)) 1 else plot$data$.panel)
  mean(unlist(lapply(panels, function(nodes) {
    nodes$cluster[mlpcm:::nearest_rows(cbind(nodes$.x, nodes$.y))] == nodes$cluster
  })))
}

save_plot <- function(plot, name, ending = "png") {
  file <- file.path(if (ending == "png") folders[2] else tempdir(), paste0(name, ".", ending))
  ggplot2::ggsave(file, plot, width = 7, height = 5, dpi = 150)
  file.size(file) / 1e6
}

# The nodes and ties of a graph, in no order.
contents <- function(graph) {
  edges <- igraph::as_data_frame(graph)
  if (!igraph::is_directed(graph)) {
    edges[1:2] <- list(pmin(edges$from, edges$to), pmax(edges$from, edges$to))
  }
  weights <- replace(edges$weight, is.na(edges$weight), NA)
  ties <- paste(edges$from, edges$to, edges[["layer"]], weights)
  list(sort(igraph::V(graph)$name), igraph::is_directed(graph), sort(ties))
}

reads_back <- function(fit) {
  given <- igraph::as.igraph(fit)
  same <- vapply(c("gexf", "graphml", "csv"), function(format) {
    file <- write_network(fit, tempfile(fileext = paste0(".", format)))
    on.exit(unlink(file))
    layer <- if (!is.null(given$mlpcm_layers)) if (format == "gexf") "time" else "layer"
    graphs <- list(suppressMessages(read_network(file, layer = layer)))
    if (format == "graphml") graphs$igraph <- igraph::read_graph(file, "graphml")
    all(vapply(lapply(graphs, contents), identical, NA, contents(given)))
  }, NA)
  toString(names(which(same)))
}

cpu <- function(code) sum(system.time(code)[1:2])

networks <- if (length(arguments) > 2) {
  arguments[-(1:2)]
} else {
  c(
    "highschool2013", "email_eu_core", "eurosis", "cora", "world_trade", "highschool2012_days",
    "facebook_pages"
  )
}
rows <- lapply(networks, function(name) {
  kept <- kept_fit(name)
  fit <- kept$fit
  # Rprofmem() logs each vector of over a megabyte, with its size.
  log <- tempfile()
  utils::Rprofmem(log, threshold = 1e6)
  times <- c(
    plot = cpu(save_plot(map <- plot(fit), name)), summary = cpu(summary(fit)),
    tables = cpu(list(cluster_profile(fit), cluster_ties(fit)))
  )
  utils::Rprofmem(NULL)
  largest <- max(as.double(sub(" *:.*", "", grep("^[0-9]", readLines(log), value = TRUE))), 0)
  for (type in c("clusters", "tree", "adjacency")) {
    save_plot(plot(fit, type), paste0(name, "-", type))
  }
  data.frame(
    name, nodes = length(fit$data$nodes), d = fit$d, K = fit$K,
    unfolded = any(grepl("unfolded", map$labels$caption)), purity = purity(map),
    on_plane = purity(plot(fit, dims = 1:2)), fit = kept$seconds, t(times),
    share = sum(times) / kept$seconds, largest_mb = largest / 1e6,
    pdf_mb = save_plot(map, name, "pdf"), reads_back = reads_back(fit)
  )
})
rows <- do.call(rbind, rows)
print(rapply(rows, round, "numeric", how = "replace", digits = 2), row.names = FALSE)
