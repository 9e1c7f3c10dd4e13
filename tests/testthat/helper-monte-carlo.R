# The ELBO as the mean of log p - log q over draws from q. Each function draws some of the unknowns,
# and returns them with their share of that difference, one value a draw.

draw_normal <- function(draws, mean, variance) {
  mean <- rep(mean, each = draws)
  deviation <- rep(sqrt(variance), each = draws)
  values <- matrix(rnorm(length(mean), mean, deviation), draws)
  list(values = values, log_q = rowSums(dnorm(values, mean, deviation, log = TRUE)))
}

draw_precision <- function(draws, shape, rate, prior_shape, prior_rate) {
  values <- rgamma(draws, shape, rate)
  gain <- dgamma(values, prior_shape, prior_rate, log = TRUE) - dgamma(
    values, shape, rate, log = TRUE
  )
  list(values = values, gain = gain)
}

log_normal <- function(x, mean, precision) rowSums(dnorm(x, mean, 1 / sqrt(precision), log = TRUE))

draw_positions <- function(q, p, draws) {
  K <- length(q$xi)
  gammas <- matrix(rgamma(draws * K, rep(q$delta, each = draws)), draws)
  shares <- gammas / rowSums(gammas)
  dirichlet <- function(a) drop(log(shares) %*% (a - 1)) + lgamma(sum(a)) - sum(lgamma(a))
  gain <- dirichlet(rep(p$delta, K)) - dirichlet(q$delta)
  positions <- lapply(seq_len(nrow(q$U)), function(i) draw_normal(draws, q$U[i, ], q$sigma2[i]))
  for (k in seq_len(K)) {
    centre <- draw_normal(draws, q$mu[k, ], q$omega2[k])
    tau <- draw_precision(draws, q$xi[k], q$psi[k], p$xi, p$psi)
    gain <- gain + log_normal(centre$values, 0, 1 / p$omega2) - centre$log_q + tau$gain
    for (i in which(q$Pi[, k] > 0)) {
      gain <- gain + q$Pi[i, k] * (log(shares[, k] / q$Pi[i, k]) +
        log_normal(positions[[i]]$values, centre$values, tau$values))
    }
  }
  for (position in positions) gain <- gain - position$log_q
  list(values = lapply(positions, `[[`, "values"), gain = gain)
}

# `values` has a column for each dyad; `mean` is their mean under q.
draw_log_rates <- function(fit, q, p, dyads, draws) {
  size <- nrow(q$U)
  design <- matrix(1, nrow(dyads))
  offset <- numeric(nrow(dyads))
  means <- q$eta
  variances <- q$rho2
  for (term in fit$terms$covariates) {
    everywhere <- covariate_at(term, dyads_into(seq_len(size), size))
    centred <- covariate_at(term, list(from = dyads$i, to = dyads$j)) - mean(everywhere)
    if (term$offset) {
      offset <- offset + centred
      next
    }
    scale <- sqrt(mean((everywhere - mean(everywhere))^2))
    design <- cbind(design, centred / scale)
    means <- c(means, q$coefficients[term$name, "mean"] * scale)
    variances <- c(variances, q$coefficients[term$name, "variance"] * scale^2)
  }
  fixed <- draw_normal(draws, means, variances)
  gain <- dnorm(fixed$values[, 1], p$eta, sqrt(p$rho2), log = TRUE) - fixed$log_q
  if (ncol(design) > 1) gain <- gain + log_normal(
    fixed$values[, -1, drop = FALSE], 0, 1 / p$coef_var
  )
  values <- fixed$values %*% t(design) + rep(offset, each = draws)
  mean <- drop(design %*% means) + offset
  ends <- list(sender_effects = "i", receiver_effects = "j", node_effects = c("i", "j"))
  for (name in intersect(names(ends), names(q))) {
    moments <- q[[name]]
    effects <- draw_normal(draws, moments[, "mean"], moments[, "variance"])
    precision <- draw_precision(
      draws, p$effect_shape + size / 2, p$effect_rate + sum(moments[, 1]^2, moments[, 2]) / 2,
      p$effect_shape, p$effect_rate
    )
    gain <- gain + log_normal(effects$values, 0, precision$values) - effects$log_q + precision$gain
    for (end in dyads[ends[[name]]]) {
      values <- values + effects$values[, end]
      mean <- mean + moments[end, "mean"]
    }
  }
  list(values = values, mean = mean, gain = gain)
}

monte_carlo_elbo <- function(fit, p, draws = 20000) {
  q <- variational_parameters(fit)
  dyads <- dyad_table(fit)
  if (fit$model == "lpcm" && !fit$data$directed) dyads <- dyads[dyads$i < dyads$j, ]
  covert <- draw_positions(q, p, draws)
  log_rates <- draw_log_rates(fit, q, p, dyads, draws)
  gammas <- lapply(seq_along(q$a), function(j) draw_precision(draws, q$a[j], q$b[j], p$a, p$b))
  gain <- Reduce(`+`, lapply(gammas, `[[`, "gain"), covert$gain + log_rates$gain)
  for (row in seq_len(nrow(dyads))) {
    dyad <- dyads[row, ]
    seen <- covert$values[[dyad$j]]
    if (fit$model == "mlpcm") {
      overt <- draw_normal(draws, dyad$v, dyad$phi)
      gain <- gain + log_normal(overt$values, seen, gammas[[dyad$j]]$values) - overt$log_q
      seen <- overt$values
    }
    y <- dyad$y
    if (fit$family == "binary" && y > 0) {
      hidden <- exp(log_rates$mean[row] - dyad$x2 - fit$d * (q$sigma2[dyad$i] + dyad$phi))
      y <- qpois(runif(draws, exp(-hidden), 1), hidden)
      gain <- gain - dpois(y, hidden, log = TRUE) + log(-expm1(-hidden))
    }
    log_rate <- log_rates$values[, row] - rowSums((covert$values[[dyad$i]] - seen)^2)
    gain <- gain + dpois(y, exp(log_rate), log = TRUE)
  }
  c(mean = mean(gain), error = sd(gain) / sqrt(draws))
}
