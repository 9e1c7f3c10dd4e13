# The law of a tie and the marginal bound, from the core and written out again in plain R.

# Every family, with a background and without.
LAWS <- list(
  list(family = "poisson"), list(family = "binary"), list(family = "negbin", size = 0.7),
  list(family = "poisson", background = -3), list(family = "binary", background = -3),
  list(family = "negbin", size = 0.7, background = -3)
)

# `cases` has the columns count, log rate, squared gap and dispersion. The background of `law` is
# measured against the rate at distance 0.
dyad_chance <- function(cases, d, law = LAWS[[1]], overt = TRUE, ...) {
  model <- list(
    model = if (overt) "mlpcm" else "lpcm", family = law$family,
    background = !is.null(law$background), d = d, control = list(threads = 1L),
    data = list(nodes = 1:2, edges = data.frame(from = 1, to = 2, weight = 1), directed = TRUE)
  )
  problem <- utils::modifyList(core_problem(model), list(...))
  core_dyad_chance(problem, as.matrix(cases), c(log(as.double(law$size)), law$background))
}

reference_given <- function(count, rate, law, log = FALSE) {
  if (law$family == "negbin") {
    stats::dnbinom(count, law$size, mu = rate, log = log)
  } else if (law$family == "binary" && count > 0) {
    stats::ppois(0, rate, lower.tail = FALSE, log.p = log)
  } else {
    stats::dpois(count, rate, log = log)
  }
}

# The probability of a count, by integrating over the noncentral chi-squared distance.
reference_chance <- function(count, log_rate, squared_gap, dispersion, d, law = LAWS[[1]]) {
  far <- sum(exp(as.double(law$background)))
  given <- function(squares) reference_given(count, exp(log_rate) * (exp(-squares) + far), law)
  if (dispersion == 0) {
    return(given(squared_gap))
  }
  # Simpson's rule, with the density from its Bessel function, as dchisq() is rough in the tails.
  gap <- max(sqrt(squared_gap), 1e-9)
  radius <- seq(1e-12, max(gap, 2) + 12 * sqrt(dispersion), length.out = 2001)
  density <- radius / dispersion * (radius / gap)^(d / 2 - 1) *
    exp(-(radius - gap)^2 / (2 * dispersion)) * besselI(radius * gap / dispersion, d / 2 - 1, TRUE)
  sum(given(radius^2) * density * c(1, rep(c(4, 2), 999), 4, 1)) * diff(radius[1:2]) / 3
}

# A network of two groups under `law`.
law_truth <- function(law, size = 12, seed = 1, beta = 1.5, ...) {
  simulate_mlpcm(
    size, rbind(c(-1, 0), c(1, 0)), 4, 5, beta, ...,
    family = law$family, size = law$size, seed = seed,
    background = if (!is.null(law$background)) beta + law$background
  )
}

law_fit <- function(law, network, fitter = mlpcm, ..., K = 2, control = one_start()) {
  quick_fit(
    network, K, ...,
    family = law$family, background = !is.null(law$background), model = fitter, control = control
  )
}

# Each law with overt positions and without, and with every kind of term and dyad among them.
law_fits <- local({
  fits <- NULL
  function() {
    if (is.null(fits)) fits <<- unlist(lapply(LAWS, make_law_fits), recursive = FALSE)
    fits
  }
})

make_law_fits <- function(law, size = 12) {
  counts <- count_matrix(law_truth(law, size, sender_effects = sin(1:size) / 2)$network)
  counts[cbind(c(1, 2, 3), c(2, 1, 7))] <- NA
  network <- count_network(counts, nodes = data.frame(name = rownames(counts), age = cos(1:size)))
  both <- c("sender", "receiver")
  fits <- list(
    overt = law_fit(law, network, effects = both, covariates = ~ sender(age)),
    dyadic = law_fit(law, network, covariates = ~ absdiff(age) + offset(receiver(age)), d = 3),
    covert = law_fit(law, network, lpcm, effects = "receiver", d = 1),
    pairs = law_fit(law, as_pairs(network), lpcm, effects = both)
  )
  label <- paste0(law$family, if (!is.null(law$background)) " background")
  stats::setNames(fits, paste(label, names(fits)))
}

# The marginal bound by plain Monte Carlo over the variational factors, but for their divergences,
# which have a closed form. The overt positions are integrated by the core's law, which has tests of
# its own. Gives the estimate and its standard error.
monte_carlo_bound <- function(fit, draws = 2000) {
  q <- variational_parameters(fit)
  raw <- current(fit)$parameters
  p <- fitted_prior(fit)
  counts <- observed_matrix(fit)
  is_dyad <- if (treats_as_directed(fit)) row(counts) != col(counts) else upper.tri(counts)
  is_used <- is_dyad & !is.na(counts)
  law <- list(family = fit$family, size = q$size, background = q$background - coef(fit)[[1]])
  law <- Filter(length, law)
  map <- coefficient_map(fit)
  likelihoods <- replicate(draws, {
    factors <- stats::rnorm(length(raw$factor_mean), raw$factor_mean, sqrt(raw$factor_var))
    coefficients <- (map$matrix %*% factors[seq_along(map$shift)])[, 1] + map$shift
    effects <- lapply(effect_factors(fit), function(at) factors[at])
    rates <- reference_log_rates(fit, coefficients, effects)
    gaps <- as.matrix(stats::dist(q$U + sqrt(q$sigma2) * stats::rnorm(length(q$U))))^2
    dispersions <- if (is.null(q$a)) 0 * q$sigma2 else 1 / stats::rgamma(length(q$a), q$a, q$b)
    cases <- cbind(c(counts), c(rates), c(gaps), dispersions[col(counts)])[is_used, ]
    sum(dyad_chance(cases, fit$d, law, overt = !is.null(q$a))[, 1])
  })
  c(mean(likelihoods) - reference_divergence(fit, p), stats::sd(likelihoods) / sqrt(draws))
}

# The divergence of all the variational factors from their priors.
reference_divergence <- function(fit, p) {
  q <- current(fit)$parameters
  d <- fit$d
  normal <- function(mean, variance, prior_mean, precision, log_precision = log(precision)) {
    sum(precision * ((mean - prior_mean)^2 + variance) - log_precision - log(variance) - 1) / 2
  }
  gamma <- function(shape, rate, prior_shape, prior_rate) {
    sum((shape - prior_shape) * digamma(shape) - lgamma(shape) + lgamma(prior_shape) +
      prior_shape * log(rate / prior_rate) + shape * (prior_rate / rate - 1))
  }
  free <- seq_along(free_covariates(fit)) + 1
  effects <- vapply(effect_factors(fit), function(at) {
    shape <- p$effect_shape + length(at) / 2
    rate <- p$effect_rate + sum(q$factor_mean[at]^2 + q$factor_var[at]) / 2
    gamma(shape, rate, p$effect_shape, p$effect_rate) +
      normal(q$factor_mean[at], q$factor_var[at], 0, shape / rate, digamma(shape) - log(rate))
  }, 0)
  log_share <- digamma(q$delta) - digamma(sum(q$delta))
  members <- vapply(seq_len(fit$K), function(k) {
    squares <- colSums((t(q$U) - q$mu[k, ])^2) + d * (q$sigma2 + q$omega2[k])
    sum(q$Pi[, k] * (q$xi[k] / q$psi[k] * squares / 2 - log_share[k] +
      log(pmax(q$Pi[, k], 1e-300)) -
      d / 2 * (digamma(q$xi[k]) - log(q$psi[k]) + log(q$sigma2) + 1)))
  }, 0)
  edges <- sum(!is.na(core_edges(fit)$weight)) / if (treats_as_directed(fit)) 1 else 2
  law_prior <- function(what) as.double(p[sprintf("%s_%s", law_names(fit), what)])
  normal(q$factor_mean[1], q$factor_var[1], p$eta, 1 / p$rho2) +
    normal(q$factor_mean[free], q$factor_var[free], 0, 1 / p$coef_var) + sum(effects) +
    (if (length(q$a) > 0) gamma(q$a, q$b, p$a, p$b) else 0) + sum(members) +
    normal(q$mu, matrix(q$omega2, fit$K, d), 0, 1 / p$omega2) + gamma(q$xi, q$psi, p$xi, p$psi) +
    lgamma(sum(q$delta)) - lgamma(fit$K * p$delta) +
    sum(lgamma(p$delta) - lgamma(q$delta) + (q$delta - p$delta) * log_share) +
    sum(log1p(law_prior("sdlog")^2 * (1 + edges)) +
      ((q$law_logs - law_prior("meanlog")) / law_prior("sdlog"))^2) / 2
}
