# Saves fits in the current format, with what they must go on giving, for the tests of later
# releases. Run it once for each new format version; it never replaces a fixture.

library(mlpcm)
source("tests/testthat/helper-saved.R")
nodes <- data.frame(name = paste0("node", 1:12), size = sqrt(1:12))
network <- simulate_mlpcm(12, rbind(c(-1, 0), c(1, 0)), 8, 10, 1.5, nodes = nodes, seed = 1)$network
by <- function(method) mlpcm_control(method = method)
counts <- igraph::as_adjacency_matrix(network, attr = "weight", sparse = FALSE)
years <- list("2001" = counts, "2002" = t(counts)[-1, -1], "2005" = counts)
fits <- list(
  mlpcm(years, K = 2, effects = "sender", layers = "drift", seed = 1),
  lpcm(years, K = 2, effects = "receiver", family = "negbin", seed = 1),
  mlpcm(count_network(counts[1:5, 6:12], two_mode = TRUE), K = 1:2, seed = 1),
  place_nodes(lpcm(counts[-1, -1], K = 2, seed = 1), counts),
  mlpcm(network, K = 1:2, effects = "receiver", covariates = ~ sender(size), seed = 1),
  mlpcm(network, K = 2, family = "negbin", background = TRUE, seed = 1),
  lpcm(network, K = 2, family = "binary", seed = 1, control = mlpcm_control(approximate = TRUE)),
  auto_mlpcm(network, seed = 1),
  select_model(auto_mlpcm(igraph::add_vertices(network, 1, name = "alone"), seed = 1), 3),
  mlpcm(counts * sqrt(1:12), K = 2, effects = "sender", family = "amount", seed = 1),
  lpcm(sign(counts) * c(-1, 2, 3), K = 2, family = "ordinal", reciprocity = TRUE, seed = 1),
  mlpcm(network, K = 2, prior = mlpcm_prior(dispersion = "learn"), seed = 1),
  mlpcm(network, K = 2, seed = 1, control = by("fast")),
  mlpcm(network, K = 2, prior = paper_prior(), seed = 1, control = by("paper"))
)
file <- sprintf("tests/testthat/fixtures/format-%d.rds", fits[[1]]$format_version)
stopifnot(!file.exists(file))
cases <- lapply(fits, function(fit) {
  layer <- if (fit$layers != "none") "2002"
  list(
    fit = fit, nodes = augment(fit), overt = overt_positions(fit, layer = layer),
    grid = model_grid(fit), coef = coef(fit), layer = layer, predictions = predict(fit),
    levels = cluster_levels(fit)
  )
})
saveRDS(cases, file, compress = "xz")
saveRDS(lapply(cases, saved_results), sub("format-", "expected-", file), compress = "xz")
