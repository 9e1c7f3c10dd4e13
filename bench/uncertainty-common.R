# What the studies of uncertainty and prediction share. Each runs on one thread.

source("bench/common.R")

# Those of up to 2,000 nodes.
REAL_NETWORKS <- c(
  "sampson", "eies", "karate", "dolphins", "baybikes", "lazega_advice", "ukfaculty",
  "workplace2013", "polbooks", "football", "got", "ir90s_conflicts", "highschool2012", "enron",
  "french_blogs", "migration2005", "drosophila_left", "primary_school", "usairports",
  "email_eu_core", "polblogs", "collegemsg"
)

one_thread <- function(...) mlpcm_control(threads = 1, ...)

# The number of simulated networks: the script's first argument, if it has one.
replicates <- function(default) as.integer(c(commandArgs(trailingOnly = TRUE), default)[1])

# The paper's first simulation study, with the overt precisions drawn from their prior.
first_study <- function(n, model, seed, beta = 1, ...) {
  set.seed(seed)
  centres <- 1.25 * rbind(c(1, 1), c(1, -1), c(-1, -1), c(-1, 1))
  tau <- c(8, 6, 4, 2)
  if (model == "lpcm") {
    simulate_lpcm(n, centres, tau, beta = beta, ...)
  } else {
    simulate_mlpcm(n, centres, tau, gamma = stats::rgamma(n, 10, 1), beta = beta, ...)
  }
}

cpu_seconds <- function(code) sum(system.time(code)[c("user.self", "sys.self")])
