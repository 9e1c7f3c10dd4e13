# The end of a fit's printout: whether it fits the network, and how far to trust its map, its
# clusters and its dispersions.

# A fit of the paper's ELBO is refitted before it is simulated, which a printout does up to here.
MOST_REFITTED_NODES <- 250

#' Judge a fit in plain words
#' @param fit List of class `mlpcm_fit`.
#' @param advise Flag. Point a fit that has converged to its other methods?
#' @return Character vector of lines.
#' @noRd
verdict_lines <- function(fit, advise = TRUE) {
  method <- sprintf("the %s method", sub("paper", "paper's", fit$control$method))
  if (fit$approximate) method <- paste(method, "with the approximate pass")
  outcome <- if (fit$converged) "Converged" else "NOT CONVERGED"
  status <- sprintf("%s, by %s, at ELBO %s.", outcome, method, with_decimals(elbo(fit)))
  if (!fit$converged) {
    stopped <- if (fit$stopped) "The search was stopped early."
    return(strwrap(c(status, paste(stopped, "Resume it with update(fit, init = fit)."))))
  }
  check <- quick_check(fit)
  is_cut_off <- fit$data$nodes %in% fit$strays
  unsure <- sum(rowSums(cluster_probabilities(fit) >= SURE_PROBABILITY) == 0 & !is_cut_off)
  sure <- sprintf("%d%% sure", round(100 * SURE_PROBABILITY))
  certainty <- if (unsure > 0) {
    sprintf("Too uncertain to assign, at under %s: %s.", sure, count_of(unsure, "node"))
  } else if (fit$K > 1) {
    which <- if (any(is_cut_off)) "node on the map" else "node"
    sprintf("Every %s is at least %s of its cluster.", which, sure)
  }
  strwrap(c(
    if (fit$d > 0 && has_no_map(fit, current(fit)$parameters)) {
      "THERE IS NO MAP: all nodes lie in one place."
    },
    misfit_text(fit, check), agreement_text(fit), certainty, dispersion_text(fit, check), status,
    if (advise) "See summary(), and augment() for a table of the nodes."
  ))
}

#' Compare a fit with a few simulations
#'
#' A large network needs fewer of them, as its statistics vary less.
#' @inheritParams verdict_lines
#' @return List of the `misfits` that check_fit() is sure to find too, and the `doubts` that it
#'   might, both from `large_misfits()`; or `NULL` if simulating would be slow or fails.
#' @noRd
quick_check <- function(fit) {
  if (!is_marginal(fit) && length(fit$data$nodes) > MOST_REFITTED_NODES) {
    return(NULL)
  }
  work <- nrow(fit$data$edges) + length(fit$data$nodes)
  # Small layers are drawn dyad by dyad.
  if (is_layered(fit)) work <- max(work, sum(layer_dyads(fit$data)) / 30)
  nsim <- max(min(20, 1e5 %/% work), 1)
  look <- function(nsim) {
    check <- compare_with_simulations(fit, nsim, fit$seed, NULL)
    lapply(c(misfits = 1, doubts = -1), function(lean) {
      large_misfits(check$observed, check$simulations, lean)
    })
  }
  tryCatch({
    check <- look(nsim)
    if (nrow(check$misfits) == 0 && nrow(check$doubts) > 0) look(5 * nsim) else check
  }, mlpcm_error = function(error) NULL)
}

#' Say whether the model fits
#' @inheritParams verdict_lines
#' @param check List from `quick_check()`, or `NULL`.
#' @return String.
#' @noRd
misfit_text <- function(fit, check) {
  if (is.null(check)) {
    return("check_fit() tells whether the model fits.")
  }
  misfits <- check$misfits
  if (nrow(check$doubts) == 0) {
    return("The model fits: networks drawn from it are much like this one.")
  }
  if (nrow(misfits) == 0) {
    return("Whether the model fits is too close to call from a few simulations: see check_fit().")
  }
  worst <- utils::head(misfits, 2)
  if (!family_of(fit)$adds_up) worst$statistic[worst$statistic == "total"] <- "edges"
  number <- function(x) ifelse(x >= 100, with_commas(x), vapply(x, format, "", digits = 2))
  features <- fit_features(fit)
  expects <- c(
    total = paste("a total", family_of(fit)$noun, "of %s"), edges = "%s edges",
    stats::setNames(features$expects, rownames(features))
  )
  faults <- paste0(
    sprintf(expects[worst$statistic], number(worst$simulated)),
    ", where the network has ", number(worst$observed)
  )
  paste(c(
    sprintf("The model fits poorly: it expects %s.", paste(faults, collapse = "; and ")),
    check_advice(misfits, fit)
  ), collapse = " ")
}

#' Say if dispersion stands in for the receiver effects that the model lacks
#' @inheritParams verdict_lines
#' @inheritParams misfit_text
#' @return String, or `NULL`.
#' @noRd
dispersion_text <- function(fit, check) {
  if (fit$model != "mlpcm" || "receiver" %in% fit$terms$effects || learns_dispersions(fit)) {
    return(NULL)
  }
  cells <- seq_along(model_cells(fit)$node)
  edges <- edges_between(fit, cells)
  nodes <- dispersion_ranking(fit)
  senders <- tabulate(edges$to[!is.na(edges$weight)], length(cells))[nodes]
  dispersions <- cell_dispersions(fit)[nodes]
  # Dispersions that all stay near their prior say nothing either way.
  varies <- length(nodes) >= 10 && stats::sd(senders) > 0 && max(dispersions) > 3 * min(dispersions)
  needs_effects <- any(check$misfits$statistic %in% c("in_strength", "in_degree"))
  # Real dispersion changes the number of ties too, so a correlation alone must be a strong one.
  follows_ties <- varies && abs(stats::cor(senders, dispersions, method = "spearman")) > 0.7
  if (follows_ties || (varies && needs_effects)) {
    "With no receiver effects, dispersion here stands in for how much a node receives. To tell the
     two apart, add effects = \"receiver\"."
  }
}
