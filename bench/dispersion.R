# Which nodes are seen differently.
# Rscript bench/dispersion.R [planted | none | paper | broker | real | arms] [names, or replicates]

source("bench/hidden-common.R")

REPLICATES <- seq_len(c(suppressWarnings(stats::na.omit(as.integer(FURTHER))), 20)[1])
CENTRES <- rbind(c(1.5, 1.5), c(1.5, -1.5), c(-1.5, -1), c(-1.5, 1))

# The map of the paper's second study, with uneven degrees. Counts have the intercept 1.
uneven_network <- function(dispersions, seed, family = "poisson", beta = 1, ...) {
  set.seed(seed)
  size <- length(dispersions)
  simulate_mlpcm(
    size, CENTRES, c(8, 6, 4, 2), 1 / dispersions, beta, ...,
    sender_effects = stats::rnorm(size, sd = 0.7), receiver_effects = stats::rnorm(size, sd = 0.7),
    family = family
  )$network
}

# A fit without overt positions has no dispersed node.
chances_of <- function(fit) {
  nodes <- augment(fit)
  if (is.null(nodes[["dispersed"]])) numeric(nrow(nodes)) else nodes[["dispersed"]]
}
standing_out <- function(fit) fit$data$nodes[which(chances_of(fit) > 0.8)]

if (is_wanted("planted")) {
  cases <- data.frame(
    family = c("poisson", "poisson", "amount", "binary"), size = c(100, 200, 200, 200)
  )
  tabulate_rows(split(cases, seq_len(nrow(cases))), function(case) {
    is_planted <- seq_len(case$size) %% 10 == 0
    found <- vapply(REPLICATES, function(seed) {
      network <- uneven_network(ifelse(is_planted, 1, 0.1), seed, case$family)
      is_found <- chances_of(automatic(network, seed = seed)) > 0.8
      c(planted = mean(is_found[is_planted]), others = mean(is_found[!is_planted]))
    }, numeric(2))
    cbind(case, t(rowMeans(found)))
  })
}

if (is_wanted("none")) {
  cases <- rbind(
    data.frame(dispersion = c(1e-6, 0.1, 0.5, 2), family = "poisson"),
    data.frame(dispersion = c(1e-6, 0.1), family = "negbin"),
    data.frame(dispersion = 1e-6, family = c("binary", "amount"))
  )
  tabulate_rows(split(cases, seq_len(nrow(cases))), function(case) {
    found <- vapply(REPLICATES, function(seed) {
      size <- if (case$family == "negbin") 0.7
      fit <- automatic(uneven_network(rep(case$dispersion, 100), seed, case$family, size = size))
      c(stand_out = mean(chances_of(fit) > 0.8), overt_chosen = fit$model == "mlpcm")
    }, numeric(2))
    cbind(case, t(rowMeans(found)))
  })
}

if (is_wanted("paper")) {
  planted <- which(rep(1:25, 4) <= 5)
  fits <- lapply(c(1, 3, 10), function(b) {
    automatic(paper_network("SS2"), prior = mlpcm_prior(b = b, dispersion = "learn"))
  })
  tabulate_rows(seq_along(fits), function(at) {
    own <- standing_out(fits[[at]])
    usual <- standing_out(fits[[1]])
    data.frame(
      start = fits[[at]]$prior$b / 10,
      top_20 = sum(order(-chances_of(fits[[at]]))[1:20] %in% planted),
      stand_out = length(own), planted = sum(own %in% planted),
      differ = length(union(own, usual)) - length(intersect(own, usual)),
      ordinary = fits[[at]]$groups$ordinary
    )
  })
}

if (is_wanted("broker")) {
  source("tests/testthat/helper-dispersion.R")
  rows <- do.call(rbind, lapply(REPLICATES, function(seed) {
    broker_views(automatic(broker_network(seed), seed = seed))
  }))
  print(colMeans(rows), digits = 2)
}

if (is_wanted("real")) {
  names <- c(
    setdiff(REAL_NETWORKS, UNDIRECTED_NETWORKS), "macaque", "highschool2013_friends", "physicians",
    "ukmps_retweets", "eurosis"
  )
  rows <- tabulate_rows(chosen(names), function(name) {
    split <- hide_some(real_network(name))
    fit <- automatic(split$network)
    if (fit$model == "mlpcm") {
      score <- function(fit) predict(fit, split$held, "log_density")
      gains <- score(fit) - score(automatic(split$network, model = "lpcm"))
      data.frame(
        name, gain = mean(gains), se = stats::sd(gains) / sqrt(length(gains)),
        stand_out = length(standing_out(fit)),
        first = toString(summary(fit)$dispersed$name, width = 70)
      )
    }
  })
  cat(sprintf("Mean gain in hidden log score: %.4f\n", mean(rows$gain)))
}

if (is_wanted("arms")) {
  network <- arms_amounts()
  tabulate_rows(list(NULL, 2:6), function(K) {
    fits <- lapply(1:3, function(seed) automatic(network, K = K, seed = seed))
    do.call(rbind, Map(function(fit, other) {
      data.frame(
        asked = toString(K), fit[c("seed", "model", "d", "K")],
        ari_with_next = if (fit$K > 1) ari(cluster_labels(fit), cluster_labels(other)) else NA,
        largest = max(predict(fit)) / max(igraph::E(network)$weight),
        stand_out = toString(standing_out(fit))
      )
    }, fits, fits[c(2, 3, 1)]))
  })
}
