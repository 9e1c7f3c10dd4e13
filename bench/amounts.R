# The family "amount" beside Poisson pseudo-maximum likelihood (PPML) from fixest.
# Rscript bench/amounts.R [hidden | totals | unit | slopes | time] [networks, or replicates]

source("bench/hidden-common.R")

AMOUNT_NETWORKS <- c("ir90s_exports", "world_trade", "us_airports", "florida_bay")
GRAVITY <- list(
  world_trade = ~ log(distance) + border + language + currency + trade_agreement,
  ir90s_exports = ~ log1p(distance) + shared_igos + polity_int
)

any_network <- function(name) {
  if (name == "arms") {
    arms_amounts()
  } else if (name %in% AMOUNT_NETWORKS) {
    weighted_network(name)
  } else {
    real_network(name)
  }
}

# PPML with the same covariates, and an effect for each sender and each receiver. It drops a node
# that has only zeros, whose mean is then taken as a millionth of the least amount.
ppml_means <- function(network, held, covariates) {
  data <- core$network_data(network)
  dyads <- list2DF(core$dyads_into(seq_along(data$nodes), length(data$nodes)))
  table <- core$with_weights(dyads, data)
  table[c("from", "to")] <- lapply(table[c("from", "to")], function(ends) data$nodes[ends])
  for (name in all.vars(covariates)) {
    table[[name]] <- data$dyad_attributes[[name]][cbind(table$from, table$to)]
    held[[name]] <- data$dyad_attributes[[name]][cbind(held$from, held$to)]
  }
  terms <- if (is.null(covariates)) "1" else deparse1(covariates[[2]])
  fit <- quietly(fixest::fepois(
    stats::as.formula(paste("weight ~", terms, "| from + to")), table,
    nthreads = 1
  ))
  means <- stats::predict(fit, held)
  replace(means, is.na(means), 1e-6 * min(data$edges$weight, na.rm = TRUE))
}

# The deviance is per unit of the hidden total, and so has no unit itself.
score_amounts <- function(seen, means, chances, conditional) {
  is_tie <- seen > 0
  c(
    auc = auc(chances, is_tie), error = sqrt(mean(log(seen / conditional)[is_tie]^2)),
    deviance = 2 * (sum((seen * log(seen / means))[is_tie]) + sum(means - seen)) / sum(seen)
  )
}

if (is_wanted("hidden")) {
  tabulate_rows(chosen(AMOUNT_NETWORKS), function(name) {
    split <- hide_some(any_network(name))
    own <- function(...) {
      fit <- automatic(split$network, covariates = GRAVITY[[name]], ...)
      at <- function(type) predict(fit, split$held, type)
      score_amounts(split$held$weight, at("mean"), at("probability"), at("conditional"))
    }
    means <- ppml_means(split$network, split$held, GRAVITY[[name]])
    scores <- rbind(
      auto = own(), "d = 0" = own(d = 0, reciprocity = FALSE),
      ppml = score_amounts(split$held$weight, means, means, means)
    )
    data.frame(name, model = rownames(scores), scores)
  })
}

# Over all dyads, and over the hidden ones alone, whose own total is far noisier.
if (is_wanted("totals")) {
  rows <- tabulate_rows(chosen(c(AMOUNT_NETWORKS, "arms", REAL_NETWORKS)), function(name) {
    network <- any_network(name)
    split <- hide_some(network)
    time <- cpu_seconds(fit <- automatic(split$network, covariates = GRAVITY[[name]]))
    weights <- igraph::as_adjacency_matrix(network, attr = "weight", sparse = FALSE)
    means <- predict(fit)
    data.frame(
      name, fit[c("family", "model", "reciprocity", "d")], seconds = time,
      all = sum(means[!is.na(weights)]) / sum(weights, na.rm = TRUE),
      hidden = sum(means[as.matrix(split$held[c("from", "to")])]) / sum(split$held$weight)
    )
  })
  for (column in c("all", "hidden")) {
    cat(sprintf(
      "%s: within 30%% on %d of %d, and within a factor of 2 on %d\n", column,
      sum(abs(rows[[column]] - 1) <= 0.3), nrow(rows), sum(abs(log(rows[[column]])) <= log(2))
    ))
  }
}

if (is_wanted("unit")) {
  tabulate_rows(chosen(AMOUNT_NETWORKS), function(name) {
    network <- any_network(name)
    fits <- lapply(c(1, 1e6), function(unit) {
      igraph::E(network)$weight <- unit * igraph::E(network)$weight
      automatic(network, covariates = GRAVITY[[name]])
    })
    gap <- function(of) max(abs(of(fits[[1]]) - of(fits[[2]])), 0)
    data.frame(
      name,
      slopes = gap(function(fit) c(coef(fit), coef(fit, component = "amount")[-1])),
      intercept = gap(function(fit) coef(fit, component = "amount")[[1]]) - log(1e6),
      map = gap(latent_positions), clusters = gap(cluster_labels)
    )
  })
}

# A gravity model on a map of three clusters, drawn here and not by the package. `noise` has the
# mean 1.
gravity_draw <- function(noise, size = 80) {
  centres <- 1.2 * cbind(cos(2 * pi * 1:3 / 3), sin(2 * pi * 1:3 / 3))
  positions <- centres[rep_len(1:3, size), ] + stats::rnorm(2 * size, sd = 0.45)
  closeness <- exp(-as.matrix(stats::dist(positions))^2) + exp(-3)
  distance <- log(as.matrix(stats::dist(matrix(stats::runif(2 * size), size))) + 0.05)
  treaty <- matrix(stats::rbinom(size^2, 1, 0.3), size)
  on_ties <- matrix(stats::rnorm(2 * size, sd = 0.7), size)
  on_amounts <- on_ties + stats::rnorm(2 * size, sd = 0.7)
  both <- function(effects) outer(effects[, 1], effects[, 2], `+`)
  rates <- exp(both(on_ties) - 0.8 * distance + 0.6 * treaty) * closeness
  means <- exp(both(on_amounts) - distance + 0.5 * treaty) * closeness^0.8
  amounts <- (stats::runif(size^2) > exp(-rates)) * means * noise(means)
  list(amounts = `diag<-`(amounts, 0), covariates = list(distance = distance, treaty = treaty))
}

NOISES <- list(
  gamma = function(means) stats::rgamma(length(means), 1.5, 1.5),
  "log-normal" = function(means) stats::rlnorm(length(means), -0.5, 1),
  "log-normal, shared by a pair" = function(means) {
    own <- matrix(stats::rnorm(length(means)), nrow(means))
    exp(0.6 * own + 0.8 * (own + t(own)) / sqrt(2) - (1 + 0.96 / sqrt(2)) / 2)
  }
)

if (is_wanted("slopes")) {
  truth <- c(-0.8, 0.6, -1, 0.5)
  tabulate_rows(names(NOISES), function(name) {
    tables <- lapply(seq_len(as.integer(c(FURTHER, 200)[1])), function(seed) {
      drawn <- withr::with_seed(seed, gravity_draw(NOISES[[name]]))
      fit <- quietly(lpcm(
        drawn$amounts, 3,
        effects = c("sender", "receiver"), covariates = drawn$covariates, family = "amount",
        background = TRUE, seed = seed, control = one_thread(starts = 2)
      ))
      subset(quietly(tidy(fit)), term != "(Intercept)")
    })
    column <- function(name) vapply(tables, `[[`, truth, name)
    data.frame(
      noise = name, tables[[1]][c("component", "term")],
      bias = rowMeans(column("estimate")) / truth - 1,
      covered = rowMeans(column("conf.low") < truth & truth < column("conf.high"))
    )
  })
}

# The same model, but for the family.
if (is_wanted("time")) {
  tabulate_rows(chosen(c(AMOUNT_NETWORKS, "arms")), function(name) {
    network <- any_network(name)
    time <- function(family, fitter, ...) {
      cpu_seconds(quietly(fitter(
        network, ...,
        family = family, covariates = GRAVITY[[name]], seed = 1, control = one_thread()
      )))
    }
    ratio <- function(...) time("amount", ...) / time("binary", ...)
    data.frame(
      name,
      lpcm = ratio(lpcm, effects = c("sender", "receiver"), background = TRUE),
      auto_mlpcm = ratio(auto_mlpcm)
    )
  })
}
