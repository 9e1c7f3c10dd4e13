# Reciprocity and the family "ordinal".
# Rscript bench/surveys.R [returns | chosen | ratings | amen] [names of networks, or replicates]

source("bench/hidden-common.R")

DIRECTED <- c(
  setdiff(REAL_NETWORKS, UNDIRECTED_NETWORKS), "macaque", "highschool2013_friends", "physicians",
  "ukmps_retweets", "eurosis", "residence_hall"
)

survey <- function(name) {
  if (name %in% c("residence_hall", "bitcoin_alpha", "cow_alliances", "tribes")) {
    weighted_network(name)
  } else {
    real_network(name)
  }
}

log_densities <- function(fit, split) predict(fit, split$held, "log_density")

# What auto_mlpcm() gains from the choice of reciprocity, and what that term costs in one model.
if (is_wanted("returns")) {
  rows <- tabulate_rows(chosen(DIRECTED), function(name) {
    split <- hide_some(survey(name))
    fits <- lapply(c(NA, FALSE), function(own) automatic(split$network, reciprocity = own))
    gains <- log_densities(fits[[1]], split) - log_densities(fits[[2]], split)
    check <- check_fit(fits[[1]], nsim = 20, seed = 1)$statistics
    is_binary <- all(igraph::E(split$network)$weight == 1, na.rm = TRUE)
    times <- vapply(c(TRUE, FALSE), function(own) {
      cpu_seconds(quietly(lpcm(
        survey(name), 1, fits[[1]]$d,
        effects = c("sender", "receiver"), family = if (is_binary) "binary" else "amount",
        background = TRUE, reciprocity = own, seed = 1, control = one_thread()
      )))
    }, 0)
    data.frame(
      name, fits[[1]][c("family", "model", "reciprocity")],
      check[check$statistic == "reciprocity", c("observed", "simulated")],
      gain = mean(gains), se = stats::sd(gains) / sqrt(length(gains)), time = times[1] / times[2]
    )
  })
  cat(sprintf(
    "Share returned within 0.04 on %d of %d. Mean gain %.4f. Time: median %.2f, most %.2f\n",
    sum(abs(rows$observed - rows$simulated) <= 0.04), nrow(rows), mean(rows$gain),
    stats::median(rows$time), max(rows$time)
  ))
}

# Sixty nodes in three clusters, with uneven degrees.
if (is_wanted("chosen")) {
  cases <- expand.grid(
    reciprocity = c(NA, -0.5), overt = c(FALSE, TRUE), family = c("binary", "amount", "ordinal"),
    stringsAsFactors = FALSE
  )
  tabulate_rows(split(cases, seq_len(nrow(cases))), function(case) {
    found <- vapply(seq_len(as.integer(c(FURTHER, 50)[1])), function(seed) {
      set.seed(seed)
      truth <- simulate_mlpcm(
        60, 1.2 * cbind(cos(2 * pi * 1:3 / 3), sin(2 * pi * 1:3 / 3)), 5,
        if (case$overt) rep(c(1, 10), c(10, 50)) else 1e6, 0,
        sender_effects = stats::rnorm(60, sd = 0.5), receiver_effects = stats::rnorm(60, sd = 0.5),
        family = case$family, background = -3.5,
        reciprocity = if (!is.na(case$reciprocity)) case$reciprocity
      )
      fit <- automatic(truth$network, seed = seed)
      ends <- if (fit$reciprocity) quietly(confint(fit, "reciprocity")) else c(NA, NA)
      c(fit$reciprocity, ends[1] < case$reciprocity & case$reciprocity < ends[2], mean(ends))
    }, numeric(3))
    means <- rowMeans(found, na.rm = TRUE)
    cbind(case, chosen = means[[1]], covered = means[[2]], estimate = means[[3]])
  })
}

if (is_wanted("ratings")) {
  split <- hide_some(survey("residence_hall"))
  tabulate_rows(c("ordinal", "amount", "negbin", "poisson"), function(family) {
    score <- function(...) {
      mean(log_densities(automatic(split$network, family = family, ...), split))
    }
    data.frame(residence_hall = family, score = score(), one_way = score(reciprocity = FALSE))
  })
  # Only ties have a sign, so 15% of those are hidden. A small network has few, and is split often.
  splits <- c(cow_alliances = 6, bitcoin_alpha = 1)
  tabulate_rows(names(splits), function(name) {
    sign_auc <- function(seed, ...) {
      network <- survey(name)
      hidden <- which(withr::with_seed(seed, stats::runif(igraph::ecount(network))) < 0.15)
      ties <- igraph::as_data_frame(network)[hidden, c("from", "to", "weight")]
      igraph::E(network)$weight[hidden] <- NA
      chances <- predict(automatic(network, ...), ties, "levels")
      ratings <- as.numeric(colnames(chances))
      friendly <- rowSums(chances[, ratings > 0, drop = FALSE]) / rowSums(chances[, ratings != 0])
      auc(friendly, ties$weight > 0)
    }
    mean_auc <- function(...) mean(vapply(seq_len(splits[[name]]), sign_auc, 0, ...))
    data.frame(name, sign_auc = mean_auc(), "d = 0" = mean_auc(d = 0), check.names = FALSE)
  })
  tabulate_rows(1:3, function(seed) {
    fit <- automatic(survey("tribes"), seed = seed)
    enmity <- predict(fit, type = "levels")[, , "-1"]
    is_inside <- outer(cluster_labels(fit), cluster_labels(fit), `==`)
    data.frame(
      tribes = seed, K = fit$K, between = mean(enmity[!is_inside]),
      inside = mean(enmity[is_inside & row(enmity) != col(enmity)])
    )
  })
}

# amen's defaults, with two factors, on whether there is a tie.
if (is_wanted("amen")) {
  networks <- c("sampson", "eies", "macaque", "lazega_advice", "ukfaculty")
  tabulate_rows(chosen(networks), function(name) {
    split <- hide_some(survey(name))
    ties <- sign(igraph::as_adjacency_matrix(split$network, attr = "weight", sparse = FALSE))
    hidden <- as.matrix(split$held[c("from", "to")])
    own_time <- cpu_seconds(own <- automatic(ties))
    set.seed(1)
    peer_time <- cpu_seconds(peer <- quietly(amen::ame(
      `diag<-`(ties, NA),
      family = "bin", R = 2, plot = FALSE, print = FALSE, gof = FALSE
    )))
    is_tie <- split$held$weight > 0
    data.frame(
      name,
      auc = auc(predict(own, type = "probability")[hidden], is_tie),
      amen = auc(peer$YPM[hidden], is_tie), amen_seconds = peer_time, time = own_time / peer_time
    )
  })
}
