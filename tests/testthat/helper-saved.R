# What a saved fit must go on giving. fixtures/expected-<format>.rds holds `saved_results()` for
# each case of fixtures/format-<format>.rds. Those of formats 1 to 3 were made with release 0.4.0,
# whose forecasts had `released_inflation()` in them already.

saved_results <- function(case) {
  fit <- case$fit
  nodes <- fit$data$nodes
  dyads <- data.frame(from = nodes[2:4], to = rev(nodes)[1:3], weight = 0:2)
  if (fit$family == "ordinal") dyads$weight[2] <- -1
  at <- function(...) predict(fit, dyads, layer = case$layer, ...)
  ends <- function(...) confint(fit, ..., layer = case$layer)[c("lower", "upper")]
  list(
    means = predict(fit) * released_inflation(fit),
    probabilities = at("probability"), log_densities = at("log_density"),
    confidence = at(interval = "confidence"), prediction = at(interval = "prediction"),
    coefficients = confint(fit), covariance = vcov(fit), positions = ends("position"),
    distances = ends("distance", dyads = dyads[1:2]),
    dispersions = if (fit$model == "mlpcm") ends("dispersion"),
    effects = if (length(fit$terms$effects) > 0) ends("effects")
  )
}

# Release 0.4.0 let the variance that a period adds to the intercept and to a sender effect raise
# the mean of a forecast. This is that factor for the drifting fit of format 3, and else 1.
released_inflation <- function(fit) {
  if (fit$format_version != 3 || fit$layers != "drift") {
    return(1)
  }
  q <- variational_parameters(fit)
  walk <- q$links[paste0("sender_", c("step", "jump", "rate"))]
  effect <- walk[[1]]^2 + walk[[2]]^2 * (1 - exp(-walk[[3]]))
  exp((mean(diff(q$eta)^2 / c(0.5, 1.5)) + effect) / 2)
}
