#' Make a network from a matrix, an edge list or a graph
#'
#' Checks a network and puts it in the one form that the package uses. The fitting functions do
#' this to their `x`, so you need it only to name columns, add nodes or transform the weights.
#'
#' @section Matrices:
#' Rows send and columns receive, unless their headings say otherwise. Columns are matched to rows
#' by name, so they may come in another order. A [table()] need not be square: a node that it lacks
#' on one side has no edges there. A sparse matrix is never made dense. A data frame is read as a
#' matrix when its column names are its row names or the entries of its first column, or when it is
#' square and all numbers. A row or column that is the sum of the others is dropped, with a message,
#' and a total that is off gets a warning.
#'
#' @section Edge lists:
#' Columns are recognised by name, in any case: `from` and `to`, `source` and `target`, `sender`
#' and `receiver`, `origin` and `destination`, and a few more. The words may be part of a name, as
#' in `to_station`. Without them the first two columns that hold no times are the sender and the
#' receiver. A number that runs like a clock before two columns of the same ids is a time, as in a
#' list of contacts. A table with a row for each node and columns such as `friend1, friend2` lists
#' partners.
#'
#' The weight is the column, or in a graph the edge attribute, named `weight`, `count`, `n`,
#' `value` or `freq`. Failing that, it is the one named `amount`, `flow`, `trade`, `exports`,
#' `imports`, `volume`, `rating` or `sign`, or else a lone numeric column, and a message says so.
#' If there are several candidates, or the only one looks like an id, you are asked to choose. A
#' time is never the weight. Without a weight each row counts as one event.
#'
#' Ids are kept as they are, and sorted with numbers by value and case ignored, in the same way
#' in every locale. The unused levels of a factor are not nodes; list isolates in `nodes`.
#'
#' If the table has a row for every dyad, zeros included, its other columns are covariates of pairs,
#' which a formula can name: `covariates = ~ log(distance) + border`. Every dyad means each ordered
#' pair, each pair if undirected, or each pair across two modes; two nodes that share no layer need
#' no row. A covariate may be `NA` only where the weight is. A factor or text of up to 20 values
#' gives a term for each but the first. A column whose values differ between layers is a covariate
#' that changes by layer, and one whose values differ between the rows of one dyad in one layer is
#' left out. A column hides a function of its name, but not a vertex attribute, nor a matrix or
#' values by node of your own. The columns are kept, up to 25 million values each, as matrices or
#' arrays named by node and layer in the graph attribute `mlpcm_dyads`.
#'
#' @section Layers:
#' A layer is one relation, or one period, among the same nodes. Name the column or edge attribute
#' that holds it in `layer`, or give a named list of networks, or an N x N x T array. Without
#' `layer`, the edges of all rows add up to one network, and a message says so if they have times.
#'
#' The spells of a networkDynamic object, of GEXF, of Pajek and of Gephi's tables become layers with
#' `layer = "time"`: one for each time that they name, each whole number between, or each `period`.
#' `layer = "start"` makes one for each time at which a spell starts. An edge is in every layer that
#' its spell touches, and a node is absent outside its own spells. Without `layer`, weights that
#' change add up, and an edge without a weight counts once for each spell.
#'
#' Layers that are named by numbers, dates, months or quarters, or like `wave 2`, are put in order
#' of time and keep their gaps. Months without a year may run across New Year. The levels of an
#' ordered factor are put in order too, with equal gaps. Any other layers have no order.
#'
#' Dates are read exactly or not at all, and a message says how, with the first and the last. They
#' may be in numbers or English, ISO weeks (`2021-W09-5`) or days of the year (`2021-064`), with a
#' time of day and its offset; for `period`, also Unix time. `03/04/2020` and `21-03-01` count only
#' if the other dates show which number is the day. A period goes by the date as it is written, and
#' an ISO week by its Thursday.
#'
#' A node that is not in a layer's network is unobserved there: its dyads are left out, and are not
#' zeros. In a list, each network has its own nodes. In an array, give such a node `NA` in its whole
#' row and column. An edge list has every node in every layer, unless `nodes` has a column with the
#' same name as the layer column, and a row for each layer that a node is in.
#'
#' @section Two modes:
#' A two-mode network has two sides, such as people and events, and only dyads across them. With
#' `two_mode = NA` these have two modes: a matrix that is not square and whose rows and columns have
#' different names; a graph with the logical vertex attribute `type`; a bipartite `network` object
#' or Pajek file; and an edge list with more edges than nodes, and at least 20, whose two columns
#' share no node. A logical column `type` in `nodes` gives the sides too. A matrix without names
#' needs `two_mode = TRUE` if it could be an edge list, or a square matrix beside a column of ids.
#'
#' With `two_mode = TRUE`, or under names such as `user` and `item`, each column of an edge list may
#' number its own nodes from 1. The names of the second side then end in `" (2)"`.
#'
#' @section Weights:
#' Weights may be counts, amounts of any size, or ratings, and are kept as they are: only a value
#' that arithmetic left a few bits off a whole number becomes that number. 0 is no tie. Fractions
#' are for `family = "amount"`, and negative numbers, which are hostile ties, for
#' `family = "ordinal"`.
#'
#' Ratings in words must be an ordered factor. Its first level is no tie, the others become 1, 2 and
#' so on, and the graph attribute `mlpcm_levels` keeps the labels. A factor whose labels are all
#' numbers stands for those numbers, ordered or not.
#'
#' Repeated edges are summed, and then `transform` is applied. Ratings are not summed: with an
#' ordered factor or any negative weight, a repeat counts once, and two different ratings of one
#' dyad are refused. Self loops are dropped, with a message.
#'
#' An `NA` marks a dyad that was not observed, as does a missing edge of a `network` object and a
#' value that SPSS declares missing. Weights that look like a survey's codes, such as 99 or -9 among
#' small numbers, get a warning.
#'
#' @param x A matrix, a `Matrix`, a two-way table, a data frame (of edges, or holding a matrix),
#'   or an `igraph`, `network` or `tbl_graph` object. For layers, also a list of these or an
#'   array. A list may instead hold one network and its table of nodes.
#' @param ... Must be empty: give the later arguments by name.
#' @param nodes All the nodes, isolates included: a vector of names, or a data frame with the
#'   names in a column `name` or `id` (or its first column, or its row names) and vertex attributes
#'   in the others. An edge list takes this order; a matrix or a graph keeps its own, and the
#'   added nodes follow. If `x` has no names, `nodes` names its nodes in turn.
#' @param from,to Name or position of the sender's and the receiver's column in an edge list.
#' @param weight Name or position of the column or edge attribute that holds the weights, or
#'   `FALSE` to count each row or edge as one event.
#' @param transform String. `"none"` keeps the weights as they are. The others turn them into
#'   counts, and refuse negative ones: `"log2"` takes `floor(log2(x + 1) + 0.5)`, as Lu and Rastelli
#'   do for trade volumes, and `"round"` takes `floor(x + 0.5)`. After `"log2"`, a fit's rates and
#'   coefficients are about doublings of the weight. The graph attribute `mlpcm_transform` records
#'   that, and the fit's printout says so.
#' @param layer Name or position of the column or edge attribute that holds each edge's layer.
#' @param period String: `"day"`, `"week"`, `"month"`, `"quarter"` or `"year"`, to cut the dates in
#'   `layer` into layers of that length. `NULL` makes a layer of each value.
#' @param two_mode Flag: do the nodes have two sides, with ties only across them? `NA` goes by the
#'   input.
#' @return An igraph graph with unique vertex names and an edge attribute `weight` that holds
#'   numbers other than 0, or `NA` for an unobserved dyad. It has no loops or repeated edges,
#'   and its edges are sorted by sender, then receiver. It is directed unless the input declares
#'   itself undirected. Vertex attributes are kept, and so are a graph's edge attributes unless
#'   edges had to be summed.
#'
#'   With layers, an edge is repeated for each layer that has it, and the edge attribute `layer`
#'   names that. The graph attribute `mlpcm_layers` holds their order and their absent nodes.
#'
#'   With two modes, the vertex attribute `type` is `FALSE` for the rows or the first column, and
#'   `TRUE` for the other side. Each edge leads from the first side to the second.
#' @seealso [read_network()] for files.
#' @examples
#' calls <- data.frame(
#'   from = c("Ash", "Ash", "Birch", "Cedar"),
#'   to = c("Birch", "Cedar", "Ash", "Ash"),
#'   count = c(3, 1, 40, NA)
#' )
#' network <- count_network(calls)
#' igraph::as_data_frame(network)
#'
#' # Add an isolate and an attribute, and compress large weights
#' offices <- data.frame(name = c("Ash", "Birch", "Cedar", "Elm"), floor = c(1, 1, 2, 3))
#' count_network(calls, nodes = offices, transform = "log2")
#'
#' count_network(matrix(c(0, 2, 0, 1, 0, 0, 4, 0, 0), nrow = 3))
#'
#' # Ratings in words
#' closeness <- c("stranger", "acquaintance", "friend")
#' count_network(data.frame(
#'   from = "Ash", to = c("Birch", "Cedar"), weight = ordered(closeness[3:2], closeness)
#' ))
#'
#' # A layer a year, with Cedar absent from the first
#' calls$year <- c(2023, 2024, 2023, 2024)
#' calls$count[4] <- 2
#' staff <- data.frame(
#'   name = c("Ash", "Birch", "Ash", "Birch", "Cedar"), year = c(2023, 2023, 2024, 2024, 2024)
#' )
#' count_network(calls, layer = "year", nodes = staff)
#'
#' # Two modes
#' count_network(data.frame(from = c("Ash", "Birch"), to = "picnic"), two_mode = TRUE)
#' @export
count_network <- function(x, ..., nodes = NULL, from = NULL, to = NULL, weight = NULL,
                          transform = c("none", "log2", "round"), layer = NULL, period = NULL,
                          two_mode = NA) {
  check_no_dots(...)
  if (missing(x)) abort_as("argument", "{.arg x} is missing: give a network.", environment())
  data_graph(network_data(
    x, nodes, from, to, weight, transform, layer, period, two_mode,
    call = environment()
  ))
}
