# Small fits to draw, and ways to read a ggplot.

AWKWARD_NAMES <- c(
  "T\u00fcrkiye", "\u0420\u043e\u0441\u0441\u0438\u044f", "100%s", "{stop()}", "<b>x</b>", "a\\b"
)

# The other types, and `layer`, need a fit with layers: test-plot-time.R has them.
STATIC_TYPES <- c(
  "latent", "overt", "adjacency", "dispersion", "selection", "trace", "tree", "clusters"
)

plot_counts <- function() {
  truth <- simulate_mlpcm(
    24, rbind(c(-1, 0), c(1, 0)),
    tau = 5, gamma = 4, beta = 1.5, clusters = rep(1:2, c(14, 10)), seed = 1
  )
  counts <- igraph::as_adjacency_matrix(truth$network, attr = "weight", sparse = FALSE)
  `dimnames<-`(counts, list(letters[1:24], letters[1:24]))
}

plot_nodes <- function() {
  data.frame(
    name = letters[1:24], side = rep(c("left", "right"), c(14, 10)), age = c(NA, 22:44),
    team = c(rep(LETTERS[1:7], 2), LETTERS[8:17]), balance = -11:12, nothing = NA
  )
}

plot_fit <- function(x = count_network(plot_counts(), nodes = plot_nodes()), K = 2, ...,
                     model = mlpcm) {
  map_or_not(model(x, K, ..., seed = 1, control = mlpcm_control(starts = 1, threads = 1)))
}

# A fit of any size with a chain of edges, made by repeating the nodes of a small one.
stretched_fit <- function(size) {
  fit <- plot_fit(plot_counts())
  rows <- rep_len(1:24, size)
  parameters <- fit$grid[[1]]$parameters
  for (name in c("U", "Pi", "chances")) parameters[[name]] <- parameters[[name]][rows, ]
  for (name in c("sigma2", "a", "b")) parameters[[name]] <- parameters[[name]][rows]
  fit$grid[[1]]$parameters <- parameters
  fit$data$nodes <- paste0("n", seq_len(size))
  fit$data$edges <- data.frame(from = 2:size, to = 2:size - 1L, weight = 2:size %% 7 + 1)
  fit
}

# The same ties with weights over ten powers of ten. Those to every third node may be hostile.
with_amounts <- function(fit, unit = 1, hostile = FALSE) {
  edges <- fit$data$edges
  signs <- ifelse(hostile & edges$to %% 3 == 0, -1, 1)
  fit$data$edges$weight <- unit * signs * 10^(seq_len(nrow(edges)) %% 11)
  fit
}

# Twelve clusters on the axes of a space of six dimensions, which no plane keeps apart.
star_fit <- local({
  fit <- NULL
  function() {
    centres <- rbind(diag(6), -diag(6)) * 1.6
    fit <<- fit %||% local({
      truth <- simulate_mlpcm(
        144, centres,
        tau = 12, gamma = 50, beta = 2, clusters = rep(1:12, 12), seed = 1
      )
      lpcm(truth$network, K = 12, d = 6, seed = 1, control = mlpcm_control(starts = 1, threads = 1))
    })
    fit
  }
})

layers_of <- function(plot, geom) {
  which(vapply(plot$layers, function(layer) class(layer$geom)[1] == geom, NA, USE.NAMES = FALSE))
}

# The data of the layers with a geom: as they were given, and as they are drawn.
given <- function(plot, geom, which = 1) plot$layers[[layers_of(plot, geom)[which]]]$data
drawn <- function(plot, geom, which = 1) ggplot2::layer_data(plot, layers_of(plot, geom)[which])

# The names on a map: of nodes, or in bold those of clusters.
names_on <- function(plot, face = "plain") {
  names <- given(plot, "GeomTextRepel")
  names$name[names$.face == face]
}

caption_of <- function(plot) gsub("\n", " ", plot$labels$caption %||% "")

on_page <- function(code) {
  grDevices::pdf(NULL, width = 7, height = 5)
  on.exit(grDevices::dev.off())
  code
}

expect_draws <- function(plot) {
  rlang::local_options(lifecycle_verbosity = "warning")
  testthat::expect_silent(on_page(print(plot)))
}

axis_labels <- function(plot, axis) {
  on_page(ggplot2::ggplot_build(plot))$layout$panel_params[[1]][[axis]]$get_labels()
}
