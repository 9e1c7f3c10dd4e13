# Families in two parts and reciprocity: small networks, and their laws written again in plain R.

two_part_truth <- function(family, size = 14, seed = 1, ..., beta = 1) {
  simulate_mlpcm(
    size, rbind(c(-1, 0), c(1, 0)), 4, 5, beta, ...,
    sender_effects = sin(1:size) / 2, family = family, background = beta - 3, seed = seed
  )
}

# With every kind of term, and of pair that was not wholly observed.
rich_fit <- function(weights, family, ..., model = mlpcm) {
  weights[cbind(c(1, 2, 3, 4, 9, 11), c(2, 1, 7, 5, 3, 6))] <- NA
  dyadic <- matrix(cos(seq_along(weights)), nrow(weights))
  quick_fit(
    weights, 2, ...,
    family = family, effects = c("sender", "receiver"), covariates = list(dyadic = dyadic),
    background = TRUE, model = model
  )
}

# The linear part of each dyad, at the estimates.
reference_linear <- function(fit, component) {
  q <- variational_parameters(fit)
  effect <- function(role) {
    name <- paste0(if (component == "amount") "amount_", role, "_effects")
    (q[[name]] %||% cbind(numeric(nrow(q$U))))[, 1]
  }
  slopes <- coef(fit, component = component)
  linear <- slopes[[1]] + outer(effect("sender"), effect("receiver"), `+`)
  for (term in fit$terms$covariates) linear <- linear + slopes[[term$name]] * term$values
  linear
}

reference_weight_density <- function(fit, weights, location) {
  q <- variational_parameters(fit)
  coding <- coding_of(fit)
  if (fit$family == "ordinal") {
    cuts <- c(-Inf, cumsum(c(0, unlist(q[startsWith(names(q), "width_")]))), Inf)
    level <- match(weights, coding$ratings)
    return(log(stats::plogis(cuts[level + 1] - location) - stats::plogis(cuts[level] - location)))
  }
  ratio <- exp(location) / coding$unit
  knee <- coding$knee / coding$unit
  turn <- q$top_slope - 1
  bent <- (ratio * ((knee + ratio) / (knee + 1))^turn)^(1 / (1 + turn / (1 + knee)))
  mean <- 1 / (1 / (coding$unit * bent) + 1 / (q$ceiling * coding$largest))
  shape <- q$shape * (mean / coding$unit)^q$shape_slope
  if (coding$is_stepped) {
    stats::dnbinom(round(weights / coding$step) - 1, shape, mu = mean / coding$step, log = TRUE)
  } else {
    stats::dgamma(weights, shape, shape / mean, log = TRUE)
  }
}

# Of a directed network, at the estimates.
reference_log_likelihood <- function(fit) {
  q <- variational_parameters(fit)
  weights <- observed_matrix(fit)
  gaps <- as.matrix(stats::dist(q$U))^2
  dispersions <- matrix(overt_dispersion(fit), nrow(gaps), nrow(gaps), byrow = TRUE)
  log_rates <- reference_linear(fit, "tie")
  law <- list(family = "binary", background = q$background - coef(fit)[[1]])
  arises <- mapply(reference_chance, 1, log_rates, gaps, dispersions, fit$d, list(law))
  dim(arises) <- dim(gaps)
  prompted <- stats::plogis((q$reciprocity %||% -Inf) + (log_rates - t(log_rates)) / 2)
  one_way <- arises * t(1 - arises) * t(1 - prompted)
  neither <- (1 - arises) * t(1 - arises)
  # A dyad that was not observed may be either.
  is_tie <- is.na(weights) | weights != 0
  is_zero <- is.na(weights) | weights == 0
  chances <- neither * (is_zero & t(is_zero)) + one_way * (is_tie & t(is_zero)) +
    t(one_way) * (is_zero & t(is_tie)) + (1 - neither - one_way - t(one_way)) * (is_tie & t(is_tie))
  total <- sum(log(chances[upper.tri(chances)]))
  if (fit$family == "binary") {
    return(total)
  }
  width <- 1 + 2 * dispersions
  closeness <- exp(-gaps / width) / width^(fit$d / 2) + exp(law$background)
  location <- reference_linear(fit, "amount") + q$closeness * log(closeness)
  total + sum(reference_weight_density(fit, weights[!is_zero], location[!is_zero]))
}

expect_right_bound <- function(fit) {
  testthat::expect_equal(c(logLik(fit)), reference_log_likelihood(fit), tolerance = 1e-5)
  exact <- flat_elbo(fit)
  point <- exact$point + withr::with_seed(1, stats::rnorm(length(exact$point), sd = 0.2))
  slopes <- finite_differences(exact$evaluate, point, 1e-4)
  for (kernel in c("baseline", "avx2", "fastest")) {
    result <- flat_elbo(fit, kernel = kernel)$evaluate(point)
    testthat::expect_lt(max(abs(result$gradient - slopes)), 1e-3)
  }
}

# The share of simulations in which each dyad has some property, against its prediction.
expect_simulated <- function(drawn, predicted) {
  shares <- Reduce(`+`, drawn) / length(drawn)
  errors <- (shares - predicted) / sqrt(pmax(predicted * (1 - predicted), 0.01) / length(drawn))
  testthat::expect_lt(sqrt(mean(errors^2)), 1.3)
}
