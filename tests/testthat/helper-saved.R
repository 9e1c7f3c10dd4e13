# What a saved fit must go on giving. fixtures/expected-<format>.rds holds `saved_results()` for
# each case of fixtures/format-<format>.rds. Those of formats 1 to 3 were made with release 0.4.0.

saved_results <- function(case) {
  fit <- case$fit
  nodes <- fit$data$nodes
  dyads <- data.frame(from = nodes[2:4], to = rev(nodes)[1:3], weight = 0:2)
  at <- function(...) predict(fit, dyads, layer = case$layer, ...)
  ends <- function(...) confint(fit, ..., layer = case$layer)[c("lower", "upper")]
  list(
    means = predict(fit), probabilities = at("probability"), log_densities = at("log_density"),
    confidence = at(interval = "confidence"), prediction = at(interval = "prediction"),
    coefficients = confint(fit), covariance = vcov(fit), positions = ends("position"),
    distances = ends("distance", dyads = dyads[1:2]),
    dispersions = if (fit$model == "mlpcm") ends("dispersion"),
    effects = if (length(fit$terms$effects) > 0) ends("effects")
  )
}
