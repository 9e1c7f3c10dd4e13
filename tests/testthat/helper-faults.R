# Networks on which fits once went wrong in silence.

# Counts among nodes n1, n2, ... in two equal clusters: the odd ones and the even ones.
toy_counts <- function(n = 24, seed = 1) {
  withr::local_seed(seed)
  z <- cbind(rep(c(-1, 1), length.out = n), 0) + matrix(rnorm(2 * n, sd = 0.35), n)
  effects <- outer(rnorm(n, sd = 0.3), rnorm(n, sd = 0.3), "+")
  y <- matrix(rpois(n * n, exp(1.3 - as.matrix(dist(z))^2 + effects) + 0.02), n)
  diag(y) <- 0
  `dimnames<-`(y, rep(list(paste0("n", 1:n)), 2))
}

toy_edges <- function(y) {
  at <- which(y > 0 | is.na(y), arr.ind = TRUE)
  data.frame(from = rownames(y)[at[, 1]], to = colnames(y)[at[, 2]], weight = y[at])
}

toy_auto <- function(...) map_or_not(suppressMessages(auto_mlpcm(..., seed = 1)))

# Runs the printed "To repeat" call, which sees only `objects` and the package.
repeated_fit <- function(fit, objects) {
  withr::local_options(width = 1000)
  line <- grep("^To repeat", utils::capture.output(print(fit)), value = TRUE)
  call <- str2lang(sub("^To repeat +", "", line))
  map_or_not(suppressMessages(eval(call, objects, asNamespace("mlpcm"))))
}

# The report template as Markdown, without its plots.
report_of <- function(file) {
  path <- "rmarkdown/templates/network-report/skeleton/skeleton.Rmd"
  env <- list2env(list(params = list(file = file, seed = 1), plot = function(...) invisible()))
  text <- readLines(system.file(path, package = "mlpcm"))
  strsplit(knitr::knit(text = text, envir = env, quiet = TRUE), "\n")[[1]]
}
