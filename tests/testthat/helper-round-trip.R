# Random networks with layers, two modes or no direction, and a writer for each format.

#' Draw a network
#' @param has Character vector: any of `"layers"`, `"modes"`, `"undirected"` and `"weights"`.
#' @return List of the `names`, the number of nodes in the `first` mode or 0, whether it is
#'   `directed`, and its `edges`: `from, to` by number, `weight` and `layer`.
random_network <- function(has) {
  size <- sample(6:10, 1)
  first <- if ("modes" %in% has) sample(2:(size - 4), 1) else 0
  layers <- if ("layers" %in% has) 2001:sample(2002:2004, 1) else 2001
  edges <- expand.grid(from = seq_len(size), to = seq_len(size), layer = layers)
  is_dyad <- if (first > 0) edges$from <= first & edges$to > first else edges$from != edges$to
  edges <- edges[is_dyad & (!"undirected" %in% has | edges$from < edges$to), ]
  # Every node has a tie in every layer, since some formats list no nodes.
  is_sure <- edges$from == 1 | edges$to == size
  edges <- edges[is_sure | stats::runif(nrow(edges)) < 0.4, ]
  edges$weight <- if ("weights" %in% has) 1 + stats::rpois(nrow(edges), 3) else 1
  names <- c("Ash", "n10", "n9", "007", "Z\u00fcrich", "\u6771\u4eac", "a-b", "x.y", "Q_1", "NA")
  list(
    names = sample(names, size), first = first, directed = !"undirected" %in% has,
    edges = edges[sample(nrow(edges)), ], is_layered = "layers" %in% has
  )
}

# Each writer takes a network, and `fill`, which puts its edges into a pattern: %1$s and %2$s are
# the ends by name, %3$s the weight, %4$s the layer, and %5$s and %6$s the ends by number.
# `has` is what the format can hold, and the rest is what read_network() must be told.
ROUND_TRIPS <- list(
  csv = list(
    has = c("layers", "modes", "undirected", "weights"), layer = "year", two_mode = TRUE,
    write = function(x, fill) {
      type <- if (x$directed) "Directed" else "Undirected"
      c("Source,Target,Weight,year,Type", paste0(fill("%1$s,%2$s,%3$s,%4$s,"), type))
    }
  ),
  zip = list(
    has = c("layers", "modes", "weights"), layer = "year", two_mode = TRUE,
    write = function(x, fill) {
      zip_bytes(list(e.txt = c("from to n year", fill("%1$s %2$s %3$s %4$s"))))
    }
  ),
  gephi = list(
    has = c("layers", "modes", "weights"), layer = "time", two_mode = TRUE,
    write = function(x, fill) c("Source,Target,Weight", fill("%1$s,%2$s,\"<[%4$s.0, %3$s]>\""))
  ),
  networkx = list(
    has = c("layers", "modes", "weights"), layer = "year", two_mode = TRUE,
    write = function(x, fill) fill("%1$s %2$s {'year': %4$s, 'weight': %3$s}")
  ),
  sif = list(
    has = c("layers", "modes"), two_mode = TRUE, extension = ".sif",
    write = function(x, fill) fill("%1$s\t%4$s\t%2$s")
  ),
  multinet = list(
    has = c("layers", "modes", "undirected", "weights"),
    write = function(x, fill) {
      c(
        "#LAYERS", paste0(unique(x$edges$layer), if (x$directed) ",DIRECTED" else ",UNDIRECTED"),
        "#ACTOR ATTRIBUTES", "type,NUMERIC", "#EDGE ATTRIBUTES", "weight,NUMERIC", "#ACTORS",
        paste0(x$names, ",", x$side), "#EDGES", fill("%1$s,%2$s,%4$s,%3$s")
      )
    }
  ),
  gdf = list(
    has = c("layers", "modes", "undirected", "weights"), layer = "year",
    write = function(x, fill) {
      c(
        "nodedef>name VARCHAR,label VARCHAR,type INT",
        sprintf("%d,'%s',%d", seq_along(x$names), x$names, x$side),
        "edgedef>node1,node2,weight DOUBLE,year INT,directed BOOLEAN",
        paste0(fill("%5$s,%6$s,%3$s,%4$s,"), tolower(x$directed))
      )
    }
  ),
  json = list(
    has = c("layers", "modes", "undirected", "weights"), layer = "year",
    write = function(x, fill) {
      chartr("'", "\"", sprintf(
        "{'directed': %s, 'nodes': [%s], 'links': [%s]}", tolower(x$directed),
        toString(sprintf("{'id': '%s', 'bipartite': %d}", x$names, x$side)),
        toString(fill("{'source': '%1$s', 'target': '%2$s', 'weight': %3$s, 'year': %4$s}"))
      ))
    }
  ),
  gml = list(
    has = c("layers", "modes", "undirected", "weights"), layer = "year",
    write = function(x, fill) {
      c(
        paste("graph [ directed", 0 + x$directed),
        sprintf("node [ id %d label \"%s\" type %d ]", seq_along(x$names), x$names, x$side),
        fill("edge [ source %5$s target %6$s weight %3$s year %4$s ]"), "]"
      )
    }
  ),
  graphml = list(
    has = c("layers", "modes", "undirected", "weights"), layer = "year",
    write = function(x, fill) {
      c(
        "<graphml><key id='type' for='node' attr.type='int'/>",
        sprintf("<graph edgedefault='%s'>", if (x$directed) "directed" else "undirected"),
        sprintf("<node id='%s'><data key='type'>%d</data></node>", x$names, x$side),
        fill(paste0(
          "<edge source='%1$s' target='%2$s'><data key='weight'>%3$s</data>",
          "<data key='year'>%4$s</data></edge>"
        )),
        "</graph></graphml>"
      )
    }
  ),
  gexf = list(
    has = c("layers", "modes", "undirected", "weights"), layer = "time", two_mode = TRUE,
    write = function(x, fill) {
      c(
        sprintf("<gexf><graph defaultedgetype='%s'>", if (x$directed) "directed" else "undirected"),
        "<nodes>", sprintf("<node id='%s'/>", x$names), "</nodes><edges>",
        fill(paste0(
          "<edge source='%1$s' target='%2$s'><attvalues>",
          "<attvalue for='weight' value='%3$s' start='%4$s' end='%4$s'/></attvalues></edge>"
        )),
        "</edges></graph></gexf>"
      )
    }
  ),
  pajek = list(
    has = c("layers", "modes", "undirected", "weights"), layer = "time",
    write = function(x, fill) {
      c(
        paste("*Vertices", length(x$names), x$first), paste(seq_along(x$names), x$names),
        if (x$directed) "*Arcs" else "*Edges", fill("%5$s %6$s %3$s [%4$s]")
      )
    }
  ),
  dl = list(
    has = c("layers", "modes", "weights"),
    write = function(x, fill) {
      layers <- split(fill("%1$s %2$s %3$s"), x$edges$layer)
      sizes <- sprintf("nr=%d nc=%d format=edgelist2", x$first, length(x$names) - x$first)
      if (x$first == 0) sizes <- sprintf("n=%d format=edgelist1", length(x$names))
      c(
        paste("dl", sizes, "nm =", length(layers)), "matrix labels:", toString(names(layers)),
        "labels embedded", "data:", utils::head(unlist(lapply(layers, c, "!")), -1)
      )
    }
  ),
  market = list(
    has = c("modes", "undirected", "weights"), is_numbered = TRUE,
    write = function(x, fill) {
      size <- length(x$names)
      kind <- if (x$directed) "general" else "symmetric"
      c(
        paste("%%MatrixMarket matrix coordinate integer", kind),
        paste(if (x$first > 0) x$first else size, size - x$first, nrow(x$edges)),
        paste(x$edges$from, x$edges$to - x$first, x$edges$weight)
      )
    }
  ),
  rds = list(
    has = c("layers", "modes", "weights"), layer = "layer",
    write = function(x, fill) {
      edges <- transform(x$edges, from = x$names[from], to = x$names[to])
      nodes <- data.frame(name = x$names, type = x$side)
      serialize(list(edges = edges, nodes = nodes), NULL)
    }
  )
)

#' Write a network in a format
#' @param x List from `random_network()`.
#' @param format An element of `ROUND_TRIPS`.
#' @return Raw vector.
round_trip_bytes <- function(x, format) {
  x$side <- as.integer(x$first > 0 & seq_along(x$names) > x$first)
  edges <- x$edges
  values <- list(x$names[edges$from], x$names[edges$to], edges$weight, edges$layer)
  # sprintf() warns of the values that a pattern leaves out.
  fill <- function(pattern) {
    suppressWarnings(do.call(sprintf, c(pattern, values, unname(edges[c("from", "to")]))))
  }
  file_bytes(local_file(format$write(x, fill)))
}
