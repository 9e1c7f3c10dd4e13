# How the time of read_network() grows with the rows of each graph format.
# Run from the package's root, with the package installed: Rscript bench/read-formats.R
# Arguments choose the smaller size and the formats: Rscript bench/read-formats.R 200000 DL Pajek

arguments <- commandArgs(TRUE)
edge_counts <- as.numeric(c(arguments, 20000)[1]) * c(1, 10)

writers <- list(
  GraphML = function(nodes, edges) {
    c(
      "<graphml><key id='w' for='edge' attr.name='weight' attr.type='int'/><graph>",
      sprintf("<node id='%d'/>", nodes),
      do.call(sprintf, c("<edge source='%d' target='%d'><data key='w'>%d</data></edge>", edges)),
      "</graph></graphml>"
    )
  },
  GEXF = function(nodes, edges) {
    c(
      "<gexf><graph defaultedgetype='directed'><nodes>", sprintf("<node id='%d'/>", nodes),
      "</nodes><edges>", do.call(sprintf, c("<edge source='%d' target='%d' weight='%d'/>", edges)),
      "</edges></graph></gexf>"
    )
  },
  GML = function(nodes, edges) {
    c(
      "graph [ directed 1", sprintf("node [ id %d ]", nodes),
      do.call(sprintf, c("edge [ source %d target %d weight %d ]", edges)), "]"
    )
  },
  Pajek = function(nodes, edges) {
    labels <- sprintf("%1$d \"n%1$d\"", nodes)
    c(paste("*Vertices", length(nodes)), labels, "*Arcs", do.call(paste, edges))
  },
  DL = function(nodes, edges) {
    c(sprintf("dl n=%d format=edgelist1", length(nodes)), "data:", do.call(paste, edges))
  },
  "Matrix Market" = function(nodes, edges) {
    sizes <- sprintf("%1$d %1$d %2$d", length(nodes), nrow(edges))
    c("%%MatrixMarket matrix coordinate integer general", sizes, do.call(paste, edges))
  },
  GDF = function(nodes, edges) {
    rows <- do.call(sprintf, c("%d,%d,%d,true", edges))
    c("nodedef>name", nodes, "edgedef>node1,node2,weight,directed", rows)
  },
  multinet = function(nodes, edges) {
    c("#EDGE ATTRIBUTES", "weight,NUMERIC", "#EDGES", do.call(sprintf, c("%d,%d,a,%d", edges)))
  },
  JSON = function(nodes, edges) {
    links <- do.call(sprintf, c('{"source": %d, "target": %d, "weight": %d}', edges))
    c('{"nodes": [', toString(sprintf('{"id": %d}', nodes)), '], "links": [', toString(links), "]}")
  },
  NetworkX = function(nodes, edges) do.call(sprintf, c("%d %d {'weight': %d}", edges)),
  SIF = function(nodes, edges) paste(edges$from, "pp", edges$to),
  "Adjacency list" = function(nodes, edges) {
    edges <- unique(edges[1:2])
    paste(nodes, vapply(split(edges$to, factor(edges$from, nodes)), paste, "", collapse = " "))
  }
)

# One small read fits in the free heap, and would leave its garbage for the next to collect. So each
# timing covers as many edges, in as many reads as that takes.
seconds <- function(write, count, reads = max(edge_counts) / count) {
  set.seed(1)
  size <- as.integer(count / 10)
  from <- sample.int(size, count, replace = TRUE)
  to <- (from + sample.int(size - 1L, count, replace = TRUE) - 1L) %% size + 1L
  path <- tempfile()
  on.exit(unlink(path))
  writeLines(write(seq_len(size), data.frame(from, to, weight = stats::rpois(count, 2) + 1L)), path)
  read <- function() for (turn in seq_len(reads)) suppressMessages(mlpcm::read_network(path))
  stats::median(replicate(3, sum(system.time(read())[1:2]))) / reads
}

if (length(arguments) > 1) writers <- writers[arguments[-1]]
# The first calls load packages and compile functions.
invisible(lapply(writers, seconds, 5000, 1))
times <- do.call(cbind, lapply(edge_counts, function(count) vapply(writers, seconds, 0, count)))
print(
  data.frame(small = times[, 1], large = times[, 2], ratio = times[, 2] / times[, 1]), digits = 3
)
