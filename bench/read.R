# Time and memory of read_network() on long edge lists, against fread() with
# graph_from_data_frame(), which checks nothing and leaves repeated edges unsummed.
# Run from the package's root: Rscript bench/read.R
# Each reading runs in a fresh process, since R's cache of strings favours whoever comes second.

edge_counts <- c(250000, 1000000, 2000000)
repeats <- 3

write_edges <- function(count, ids, path) {
  set.seed(1)
  size <- count / 10
  from <- sample.int(size, count, replace = TRUE)
  to <- (from + sample.int(size - 1, count, replace = TRUE) - 1) %% size + 1
  names <- if (ids == "numbers") seq_len(size) else paste0("user_", seq_len(size))
  edges <- data.frame(from = names[from], to = names[to], weight = rpois(count, 2) + 1L)
  data.table::fwrite(edges, path)
}

# Prints seconds of processor time, and the most MB that the heap held beyond what it held before.
measure <- function(reader, path) {
  pkgload::load_all(quiet = TRUE, helpers = FALSE, attach_testthat = FALSE)
  read <- switch(reader,
    ours = mlpcm::read_network,
    plain = function(path) igraph::graph_from_data_frame(data.table::fread(path))
  )
  warm_up <- tempfile()
  write_edges(1000, "numbers", warm_up)
  for (turn in 1:3) read(warm_up)
  before <- sum(gc(reset = TRUE)[, 2])
  seconds <- sum(system.time(read(path))[c("user.self", "sys.self")])
  after <- gc()
  cat(seconds, sum(after[, ncol(after)]) - before, "\n")
}

measure_apart <- function(reader, path) {
  rscript <- file.path(R.home("bin"), "Rscript")
  scan(text = system2(rscript, c("bench/read.R", reader, path), stdout = TRUE), quiet = TRUE)
}

compare <- function(count, ids) {
  path <- tempfile(fileext = ".csv")
  on.exit(unlink(path))
  write_edges(count, ids, path)
  runs <- replicate(repeats, c(measure_apart("ours", path), measure_apart("plain", path)))
  medians <- apply(runs, 1, median)
  data.frame(
    ids = ids, edges = as.integer(count), file_mb = file.size(path) / 2^20,
    seconds = medians[1], plain_seconds = medians[3], ratio = medians[1] / medians[3],
    peak_mb = medians[2], plain_peak_mb = medians[4]
  )
}

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) == 2) {
  measure(arguments[1], arguments[2])
} else {
  cases <- expand.grid(count = edge_counts, ids = c("numbers", "text"), stringsAsFactors = FALSE)
  print(do.call(rbind, Map(compare, cases$count, cases$ids)), digits = 3, row.names = FALSE)
}
