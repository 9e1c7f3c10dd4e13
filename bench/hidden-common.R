# What the benchmarks on hidden dyads share.

source("bench/uncertainty-common.R")
core <- asNamespace("mlpcm")
options(width = 200)

quietly <- function(code) suppressWarnings(suppressMessages(code))

automatic <- function(network, ..., seed = 1) {
  quietly(auto_mlpcm(network, ..., seed = seed, control = one_thread()))
}

# The `network` with 15% of its observed dyads marked as not observed, and those `held` out.
hide_some <- function(network, seed = 1) {
  whole <- core$network_data(network)
  held <- do.call(rbind, core$draw_folds(whole, 20, seed, NULL)[1:3])
  seen <- core$hide_dyads(whole, held)
  seen$edge_attributes <- list()
  held[c("from", "to")] <- lapply(held[c("from", "to")], function(ends) whole$nodes[ends])
  list(network = core$data_graph(seen), held = held)
}

auc <- function(scores, is_positive) {
  (mean(rank(scores)[is_positive]) - (sum(is_positive) + 1) / 2) / sum(!is_positive)
}

# Computes rows two at a time, each on one thread, and prints them.
tabulate_rows <- function(values, row_of) {
  cores <- getOption("mc.cores", 2)
  rows <- parallel::mclapply(values, row_of, mc.cores = cores, mc.preschedule = FALSE)
  rows <- do.call(rbind, rows)
  print(rows, digits = 3, row.names = FALSE)
  invisible(rows)
}

# The part of a benchmark that its first argument asks for, and the arguments after that.
PART <- c(commandArgs(TRUE), "all")[1]
FURTHER <- commandArgs(TRUE)[-1]
is_wanted <- function(part) PART %in% c("all", part)
chosen <- function(names) if (length(FURTHER) > 0) FURTHER else names
