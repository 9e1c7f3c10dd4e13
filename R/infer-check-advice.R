# What a misfit means, and what might mend it. The printouts of a fit and of check_fit() share this.

# A feature matters once the network and the simulations differ by this factor.
LARGE_MISFIT <- 1.25
# A share under a hundredth is no feature that anyone would notice.
LEAST_NOTICED <- 0.01

FEATURES <- as.data.frame(do.call(rbind, lapply(list(
  out_strength = c(
    "sd of counts sent", "nodes differ %s in how much they send",
    "the counts that nodes send to have a standard deviation of %s"
  ),
  in_strength = c(
    "sd of counts received", "nodes differ %s in how much they receive",
    "the counts that nodes receive to have a standard deviation of %s"
  ),
  strength = c(
    "sd of total counts", "nodes differ %s in their total counts",
    "the nodes' total counts to have a standard deviation of %s"
  ),
  out_degree = c(
    "sd of ties sent", "nodes differ %s in how many they send to",
    "the numbers of ties sent to have a standard deviation of %s"
  ),
  in_degree = c(
    "sd of ties received", "nodes differ %s in how many they receive from",
    "the numbers of ties received to have a standard deviation of %s"
  ),
  degree = c(
    "sd of numbers of ties", "nodes differ %s in how many ties they have",
    "the numbers of ties to have a standard deviation of %s"
  ),
  # The number of edges speaks for it.
  zeros = c("share of zeros", "zeros are %s common", NA),
  count_spread = c(
    "sd of positive counts", "positive counts vary %s",
    "the positive counts to have a standard deviation of %s"
  ),
  reciprocity = c(
    "share of ties returned", "edges are returned %s often",
    "a share of %s of the ties to be returned"
  ),
  transitivity = c(
    "share of triples closed", "triangles close %s often",
    "a share of %s of the connected triples to be triangles"
  ),
  overlap = c(
    "share of ties repeated", "ties recur in another layer %s often",
    "a share of %s of the ties to recur in another layer"
  )
), stats::setNames, c("label", "direction", "expects"))))

#' List the features that a fit may be checked on
#' @param fit List of class `mlpcm_fit`.
#' @return Data frame, as from `feature_rows()`.
#' @noRd
fit_features <- function(fit) {
  rbind(FEATURES, if (family_of(fit)$has_weights) family_of(fit)$features(fit))
}

#' Find the features that are off by enough to matter
#' @param observed Named numeric vector.
#' @param simulations Matrix with a column for each of `observed`, and a row a network.
#' @param lean Number. With 1, find only what more simulations would find too; with -1, all that
#'   they might.
#' @return Data frame `statistic, observed, simulated`, the largest misfit first.
#' @noRd
large_misfits <- function(observed, simulations, lean = 0) {
  # A total of amounts may be tiny in their unit.
  least <- ifelse(names(observed) == "total", pmin(observed, 1), 1) * LEAST_NOTICED
  spread <- function(values) if (nrow(values) > 1) apply(values, 2, stats::sd) else 0
  simulated <- colMeans(simulations)
  factor <- pmax(observed, simulated) / pmin(observed, simulated)
  # A few networks, as are drawn of a large one, do not show how much they vary.
  error <- pmax(2.5 * spread(simulations), 0.05 * simulated) / sqrt(nrow(simulations))
  leant <- simulated - lean * error * sign(simulated - observed)
  is_large <- pmax(observed, leant) > LARGE_MISFIT * pmin(observed, leant) &
    abs(observed - leant) > least & (leant > observed) == (simulated > observed)
  # Heavy tails skew the simulations, and their own standard deviation then hides any excess.
  gaps <- sweep(log(simulations + LEAST_NOTICED), 2, log(observed + LEAST_NOTICED))
  # The outer 1% begin at 2.33 standard deviations, which is estimated to within 1.9 / sqrt(n).
  limit <- if (lean == 0) 2 else 2.33 + lean * 2.5 * 1.9 / sqrt(nrow(gaps))
  is_rare <- abs(colMeans(gaps)) > max(limit, 0) * spread(gaps) &
    (lean < 0 | pmin(colMeans(gaps >= 0), colMeans(gaps <= 0)) <= 0.01)
  # Every prediction is off by as much as the mean total is, however widely the totals vary.
  is_rare[names(observed) == "total"] <- TRUE
  misfits <- data.frame(statistic = names(observed), observed, simulated, row.names = NULL)
  rows <- which(is_large & is_rare & names(observed) != "zeros")
  misfits[rows[order(-factor[rows])], ]
}

#' Find the arguments that might mend a misfit
#' @param misfits Data frame from `large_misfits()`.
#' @param fit List of class `mlpcm_fit`.
#' @return Named vector of values, as the user would write them. It has none that the fit has, nor
#'   any that auto_mlpcm() has tried.
#' @noRd
helpful_arguments <- function(misfits, fit) {
  is_off <- function(...) any(misfits$statistic %in% c(...))
  is_underrated <- function(name) name %in% misfits$statistic[misfits$observed > misfits$simulated]
  # Without effects, distance and dispersion must make some nodes busy, and can overdo it.
  wanted <- ROLES[c(
    is_off("out_strength", "log_out_strength", "out_degree", "strength", "degree"),
    is_off("in_strength", "log_in_strength", "in_degree", "strength", "degree")
  )]
  # A node of an undirected fit has one effect, whichever role was asked for.
  lacks_effects <- !all(wanted %in% fit$terms$effects) && !"node" %in% names(effect_factors(fit))
  # Where a negative binomial fit expects too high a total, a background raises it further.
  overshoots <- fit$family == "negbin" && is_off("total") && !is_underrated("total")
  lacks_background <- !fit$background && !overshoots && is_off("total", "edges", "transitivity")
  lacks_returns <- is_underrated("reciprocity") && !has_reciprocity(fit)
  arguments <- c(
    effects = if (lacks_effects) deparse(intersect(ROLES, c(wanted, fit$terms$effects))),
    family = sprintf("\"%s\"", helpful_family(misfits, fit, lacks_returns, overshoots)),
    reciprocity = if (lacks_returns) "TRUE",
    background = if (lacks_background) "TRUE",
    d = if (is_underrated("transitivity") && fit$d < MAX_AUTOMATIC_D) fit$d + 1
  )
  # A setting can be open and yet not have been tried, as when the search was stopped.
  tried <- names(Filter(function(values) length(unique(values)) > 1, fit$choice$table))
  arguments[!names(arguments) %in% tried]
}

#' Find a family that might mend a misfit
#' @inheritParams helpful_arguments
#' @param lacks_returns Flag. Are more ties returned than the fit expects?
#' @param overshoots Flag. Does a negative binomial fit expect too high a total?
#' @return String, or `NULL`.
#' @noRd
helpful_family <- function(misfits, fit, lacks_returns, overshoots) {
  needs_other <- overshoots || (lacks_returns && !takes_reciprocity(fit$family))
  is_off <- any(misfits$statistic %in% c("total", "edges", "count_spread"))
  if (!needs_other && !(is_off && fit$family == "poisson")) {
    return(NULL)
  }
  # The negative binomial can only add variance.
  varies_less <- "count_spread" %in% misfits$statistic[misfits$observed <= misfits$simulated]
  if (!any(fit$data$edges$weight > 1, na.rm = TRUE)) {
    "binary"
  } else if (needs_other) {
    "amount"
  } else if (!varies_less) {
    "negbin"
  }
}

#' Put advice into sentences
#' @inheritParams helpful_arguments
#' @return Character vector, or `NULL` if nothing is off.
#' @noRd
check_advice <- function(misfits, fit) {
  if (nrow(misfits) == 0) {
    return(NULL)
  }
  returned <- misfits[misfits$statistic == "reciprocity", ]
  # Counting each pair twice distorts the other features too, so no other advice holds yet.
  if (any(returned$observed == 1)) {
    return("Every tie is returned, so give the network as an undirected graph: see ?mlpcm.")
  }
  if (any(returned$observed == 0) && !has_reciprocity(fit)) {
    return("No tie is returned. If each pair is listed once, read it with directed = FALSE.")
  }
  arguments <- helpful_arguments(misfits, fit)
  c(
    if (length(arguments) > 0) {
      sprintf("Try %s.", toString(paste(names(arguments), "=", arguments)))
    },
    if (any(misfits$statistic %in% c("agreement", "mismatch"))) {
      "No term of the model ties the weight of a tie to that of its reverse."
    },
    if (NROW(fit$choice$table) < 2) {
      "auto_mlpcm() compares the models for you."
    } else {
      "No other model that was tried has clearly better evidence; more covariates may help."
    }
  )
}
