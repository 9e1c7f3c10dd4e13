# The paper's networks and the real ones, from the folder that shared_file() finds.

paper_table <- function(name, part) {
  file <- Sys.glob(shared_file("data", "paper", sprintf("%s_*_%s.csv", name, part)))
  unname(as.matrix(utils::read.csv(file)))
}

paper_network <- function(name) paper_table(name, "Y")

paper_truth <- function(name) {
  truth <- list(positions = paper_table(name, "U"), clusters = paper_table(name, "z")[, 1])
  truth$overt <- if (name == "SS1Sce2") {
    array(t(truth$positions)[, rep(1:100, each = 100)], c(2, 100, 100))
  } else {
    array(paper_table(name, "V"), c(2, 100, 100))
  }
  truth
}

arms_network <- function() {
  file <- shared_file("reference", "sipri_us_ego_2024.csv")
  as.matrix(utils::read.csv(file, row.names = 1, check.names = FALSE))
}

UNDIRECTED_NETWORKS <- c(
  "karate", "dolphins", "workplace2013", "polbooks", "football", "got", "highschool2012",
  "french_blogs", "primary_school", "cora", "pubmed", "strike", "senate109_votes", "highschool2011",
  "ndrangheta", "highschool2013", "yeast", "citeseer", "facebook_pages", "dblp"
)

real_network <- function(name) {
  read <- function(part, classes) {
    file <- Sys.glob(shared_file("data", "networks", sprintf("%s.%s.csv*", name, part)))
    if (length(file) == 1) utils::read.csv(file, colClasses = classes, na.strings = character())
  }
  edges <- read("edges", c("character", "character", "numeric"))
  if (name %in% UNDIRECTED_NETWORKS) edges$type <- "undirected"
  suppressMessages(count_network(edges, nodes = read("nodes", "character")))
}

group_ari <- function(fit) assess_recovery(fit, list(clusters = augment(fit)$group))$ari

# A network of data/amounts or data/ratings.
weighted_network <- function(name) {
  read <- function(part) {
    file <- Sys.glob(shared_file("data", c("amounts", "ratings"), paste0(name, part)))
    if (length(file) == 1) utils::read.csv(file)
  }
  edges <- rbind(read(".edges.csv"), read(".pairs.csv"))
  if (name %in% c("tribes", "cow_alliances")) edges$type <- "undirected"
  suppressMessages(count_network(edges, nodes = read(".nodes.csv"), weight = "weight"))
}

# Transfers between states, in millions of TIV.
arms_amounts <- function(years = 2015:2024, ...) {
  transfers <- utils::read.csv(shared_file("data", "layers", "arms_transfers.csv"))
  suppressMessages(sipri_network(transfers[transfers$year %in% years, ], transform = "none", ...))
}
