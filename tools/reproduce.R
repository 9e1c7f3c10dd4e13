# Writes docs/reproduction.md from tools/reproduction.Rmd. Run it from the package's root, on the
# installed package, with MLPCM_SHARED naming the folder of reference networks:
#
#   Rscript tools/reproduce.R [folder]
#
# The paper's method takes nearly all the time. A folder, if given, keeps those fits for the next
# run; empty it when that method changes.

if (!dir.exists(file.path(Sys.getenv("MLPCM_SHARED"), "data", "paper"))) {
  stop("Set MLPCM_SHARED to the folder that holds data/paper and data/sipri.", call. = FALSE)
}
source("bench/common.R")
cache <- commandArgs(trailingOnly = TRUE)[1]

METHODS <- c("Paper's method" = "paper", "Fast method" = "fast")
NETWORKS <- c("scenario 1" = "SS1Sce1", "scenario 2" = "SS1Sce2", "study 2" = "SS2")

# A fit with the paper's settings. `...` goes to mlpcm_control().
fit_by <- function(method, y, K, model = "MLPCM", prior = paper_prior(), init = NULL, ...) {
  is_kept <- method == "paper" && !is.na(cache)
  file <- file.path(cache, rlang::hash(deparse(list(y, K, model, prior, init, ...))))
  if (is_kept && file.exists(file)) {
    return(readRDS(file))
  }
  cat(sprintf("%s, K = %s, %s method\n", model, toString(K), method), file = stderr())
  fit <- list(MLPCM = mlpcm, PoisLPCM = lpcm)[[model]](
    y, K,
    prior = prior, criterion = "picl", init = init, seed = 1,
    control = mlpcm_control(method = method, ...)
  )
  if (is_kept) {
    dir.create(cache, showWarnings = FALSE, recursive = TRUE)
    saveRDS(fit, file)
  }
  fit
}

# The columns of the paper's tables of performance, named as in published-fits.csv.
measure <- function(fit, truth) {
  parameters <- variational_parameters(fit)
  overt <- overt_positions(fit)
  from <- match(overt$sender, rownames(parameters$U))
  to <- match(overt$receiver, rownames(parameters$U))
  true_overt <- cbind(truth$overt[cbind(1, from, to)], truth$overt[cbind(2, from, to)])
  errors <- rowSums((parameters$U[from, ] - overt[c("x1", "x2")])^2) -
    rowSums((truth$positions[from, ] - true_overt)^2)
  moments <- function(name, values) {
    stats::setNames(c(mean(values), stats::sd(values)), paste0(name, c("", "_sd")))
  }
  is_mixed <- !is.null(parameters$a)
  c(
    eta = parameters$eta, rho2 = parameters$rho2,
    moments("mae", abs(errors)), moments("sigma2", parameters$sigma2),
    moments("phi2", if (is_mixed) overt$variance else NA),
    moments("dispersion", if (is_mixed) overt_dispersion(fit) else NA),
    vi = assess_recovery(fit, truth)$vi
  )
}

decimals <- function(x, digits) ifelse(is.na(x), "", formatC(x, format = "f", digits = digits))

# The best value in bold.
mark_best <- function(scores, digits = 1) {
  sprintf(ifelse(scores == max(scores), "**%s**", "%s"), decimals(scores, digits))
}

# One row of a table of performance.
show_measures <- function(values) {
  with_sd <- function(name) {
    pair <- decimals(values[paste0(name, c("", "_sd"))], 4)
    if (nzchar(pair[1])) sprintf("%s [%s]", pair[1], pair[2]) else ""
  }
  stats::setNames(
    c(
      decimals(values[c("eta", "rho2")], 4),
      vapply(c("mae", "sigma2", "phi2", "dispersion"), with_sd, ""), decimals(values[["vi"]], 4)
    ),
    c("η", "ρ²", "MAE", "σ²", "φ²", "b/a", "VI")
  )
}

# A table in which each case has a row for each source. `rows` is a list of matrices.
stack_cases <- function(cases, rows) {
  blocks <- Map(function(case, block) {
    cbind(Case = c(case, character(nrow(block) - 1)), Source = rownames(block), block)
  }, cases, rows)
  table <- do.call(rbind, blocks)
  knitr::kable(table, row.names = FALSE, align = c("l", "l", rep("r", ncol(table) - 2)))
}

knitr::opts_knit$set(root.dir = getwd())
knitr::opts_chunk$set(echo = FALSE, error = FALSE, message = FALSE, warning = FALSE)
page <- knitr::knit(text = readLines("tools/reproduction.Rmd", encoding = "UTF-8"), quiet = TRUE)
writeLines(gsub("\n{3,}", "\n\n", page), "docs/reproduction.md", useBytes = TRUE)
