# Plain writers of each graph format, from a matrix of counts with names.

UNRULY_NAMES <- c(
  "007", "7", "1e5", "NA", "AT&T", "AT&amp;T", "a <b>", "Z\u00fcrich", "\u6771\u4eac",
  "Korea, South",
  "O'Neil", "#1", "50%", "*star", "[x]", "a=b", "graph", "data:", "{x}", "a;b", "-", "TRUE"
)

escape_markup <- function(text) {
  for (letter in c("&", "<", ">")) {
    text <- gsub(letter, sprintf("&#%d;", utf8ToInt(letter)), text, fixed = TRUE)
  }
  text
}

numbered_edges <- function(counts) edges_of(`dimnames<-`(counts, list(seq_len(nrow(counts)), NULL)))

# igraph 2.3 cannot number the nodes of a GML file itself.
write_by_igraph <- function(graph, path, format) {
  ids <- if (format == "gml") list(id = as.double(seq_len(igraph::vcount(graph))))
  do.call(igraph::write_graph, c(list(graph, path, format), ids))
}

igraph_writer <- function(format) {
  function(counts) {
    path <- withr::local_tempfile()
    write_by_igraph(count_network(counts), path, format)
    file_bytes(path)
  }
}

pajek_writer <- function(links) {
  function(counts) {
    labels <- sprintf("%d \"%s\"", seq_len(nrow(counts)), escape_markup(rownames(counts)))
    c(paste("*Vertices", nrow(counts)), labels, links(counts))
  }
}

dl_writer <- function(settings, data) {
  function(counts) {
    labels <- paste0("\"", rownames(counts), "\"")
    c(paste0("dl n=", nrow(counts)), settings, data(counts, labels))
  }
}

row_lines <- function(cells) unname(apply(cells, 1, paste, collapse = " "))
edge_lines <- function(counts) do.call(paste, numbered_edges(counts))

WRITERS <- list(
  igraph_graphml = igraph_writer("graphml"),
  gml = function(counts) {
    edges <- numbered_edges(counts)
    c(
      "graph [ directed 1",
      sprintf(
        "node [ id %d label \"%s\" ]", seq_len(nrow(counts)), escape_markup(rownames(counts))
      ),
      sprintf("edge [ source %s target %s value %d ]", edges$from, edges$to, edges$weight), "]"
    )
  },
  gexf = function(counts) {
    edges <- numbered_edges(counts)
    c(
      "<gexf version='1.3'><graph defaultedgetype='directed'><nodes>",
      sprintf(
        "<node id='%d' label=\"%s\"/>", seq_len(nrow(counts)), escape_markup(rownames(counts))
      ),
      "</nodes><edges>",
      sprintf("<edge source='%s' target='%s' weight='%d'/>", edges$from, edges$to, edges$weight),
      "</edges></graph></gexf>"
    )
  },
  pajek_arcs = pajek_writer(function(counts) c("*Arcs", edge_lines(counts))),
  pajek_matrix = pajek_writer(function(counts) c("*Matrix", row_lines(counts))),
  dl_matrix = dl_writer("labels:", function(counts, labels) c(labels, "data:", row_lines(counts))),
  dl_embedded = dl_writer("labels embedded", function(counts, labels) {
    c("data:", paste(labels, collapse = " "), row_lines(cbind(labels, counts)))
  }),
  dl_edges = dl_writer(c("format=edgelist1", "labels:"), function(counts, labels) {
    c(toString(labels), "data:", edge_lines(counts))
  }),
  rds = function(counts) gzip_bytes(serialize(counts, NULL))
)

# These have numbers for names.
NUMBERED_WRITERS <- list(
  market_coordinates = function(counts) {
    sizes <- paste(nrow(counts), nrow(counts), sum(counts > 0))
    c("%%MatrixMarket matrix coordinate integer general", sizes, edge_lines(counts))
  },
  market_array = function(counts) {
    c("%%MatrixMarket matrix array real general", paste(nrow(counts), nrow(counts)), counts)
  },
  igraph_gml = igraph_writer("gml"),
  igraph_pajek = igraph_writer("pajek")
)

#' Pack files into a zip archive, under any names
#' @param files Named list of character vectors of lines.
#' @return Raw vector.
zip_bytes <- function(files) {
  number <- function(x, size) writeBin(as.integer(x), raw(), size, endian = "little")
  members <- directory <- raw()
  for (name in names(files)) {
    content <- file_bytes(local_file(files[[name]]))
    # gzip ends in the same check sum.
    about <- c(
      number(c(20, 0, 0, 0, 33), 2), utils::tail(gzip_bytes(content), 8)[1:4],
      number(rep(length(content), 2), 4), number(c(nchar(name), 0), 2)
    )
    directory <- c(
      directory, charToRaw("PK\001\002"), number(20, 2), about, raw(10),
      number(length(members), 4), charToRaw(name)
    )
    members <- c(members, charToRaw("PK\003\004"), about, charToRaw(name), content)
  }
  c(
    members, directory, charToRaw("PK\005\006"), raw(4), number(rep(length(files), 2), 2),
    number(c(length(directory), length(members)), 4), raw(2)
  )
}
