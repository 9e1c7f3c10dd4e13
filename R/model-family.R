# A family, as R knows it. Its law is in the file of src/law/ that has the same `kName`.
#
# label           what a printout calls it, if it is not the paper's
# noun            what an observation is called
# sees_only_ties  does an observation say only whether there is a tie?
# has_weights     has it two parts: whether there is a tie, and its weight?
# adds_up         does a total of observations mean anything?
# in_paper_elbo   can the fast method fit it?
# takes, needs    function of weights and any `coding` that tells which it takes, and that in words
# suits           function of the ties' weights and the network: does auto_mlpcm() try it?
# observe         function from weights to what is seen of them
# strength        function from those and the coding to their evidence of closeness: 0 for none, and
#                 about 1 for a typical tie
# parameters      function of a model that lists its own, by `law_parameters()`
# describe        function from their estimates and the coding to what a printout adds to the label
#
# A family in one part also has
# mean            function from a known rate to the mean observation
# variance        function from that mean and the parameters to the variance
# gain            function from levels and parameters to quantiles of the gain in src/law/family.h
# baseline        function of observations, mean counts and one free number: the log density under
#                 the baseline of cross_validate()
#
# A family in two parts, which has a file of its own, also has
# coding          function from the ties' weights and the network to what the law keeps fixed
# support         the elements of that which say what weights there can be
# invent          function from the simulators' argument `amount` to such a coding
# setup           function from that to the numbers that the core takes
# origin          function from that to what the second part's intercept is measured from
# levels          function from that to the named weights that a tie can have, or `NULL` for any
# scale           function that puts weights on the scale on which they are compared
# features        function of a model that lists what check_fit() compares, as in `FEATURES`
# measure         function of edges, their reverses' weights and a model that gives those features

POISSON <- list(
  label = NULL, noun = "count", sees_only_ties = FALSE, has_weights = FALSE, adds_up = TRUE,
  in_paper_elbo = TRUE,
  takes = function(weights, coding) weights >= 0 & weights == round(weights),
  needs = "whole numbers of at least 0",
  suits = function(weights, data) FALSE,
  observe = function(weights) weights,
  strength = function(weights, coding) weights,
  parameters = function(fit) NULL,
  describe = function(values, coding) NULL,
  mean = function(rate) rate,
  variance = function(mean, values) mean,
  gain = function(levels, values) rep(1, length(levels)),
  baseline = function(seen, mean, free) {
    stats::dnbinom(seen, size = exp(free), mu = mean, log = TRUE)
  },
  scale = log
)

FAMILIES <- lapply(list(
  poisson = list(),
  binary = list(
    label = "binary", sees_only_ties = TRUE, adds_up = FALSE,
    takes = function(weights, coding) weights >= 0, needs = "numbers of at least 0",
    suits = function(weights, data) all(weights == 1),
    observe = sign,
    mean = function(rate) -expm1(-rate),
    variance = function(mean, values) mean * (1 - mean),
    baseline = function(seen, mean, free) {
      ifelse(seen > 0, log(-expm1(-exp(free) * mean)), -exp(free) * mean)
    }
  ),
  negbin = list(
    label = "negative binomial", in_paper_elbo = FALSE,
    suits = function(weights, data) any(weights > 1) && is.null(data$levels),
    parameters = function(fit) {
      law_parameters(
        "size", fit$prior$size_meanlog, fit$prior$size_sdlog, TRUE,
        "negative binomial size (lower is noisier)"
      )
    },
    describe = function(values, coding) paste("with size", format(values$size, digits = 3)),
    variance = function(mean, values) mean + mean^2 / values$size,
    gain = function(levels, values) stats::qgamma(levels, values$size, values$size)
  ),
  amount = AMOUNT,
  ordinal = ORDINAL
), function(own) replace(POISSON, names(own), own))

#' Give the family of a model
#' @param fit List with the element `family` of a fit.
#' @return An element of `FAMILIES`.
#' @noRd
family_of <- function(fit) {
  FAMILIES[[fit$family]]
}

#' Give what a model's family keeps fixed
#' @param fit List with the elements `family` and `codings` of a fit.
#' @return List, or `NULL` for a family in one part.
#' @noRd
coding_of <- function(fit) {
  fit[["codings"]][[fit$family]]
}

#' Weigh ties as evidence of closeness
#' @inheritParams coding_of
#' @param weights Numeric vector.
#' @return Numeric vector. A hostile tie has 0.
#' @noRd
tie_strengths <- function(fit, weights) {
  family_of(fit)$strength(family_of(fit)$observe(weights), coding_of(fit))
}

#' Give the counts that a model's rates are fitted to
#' @inheritParams tie_strengths
#' @return Numeric vector. Under a family in two parts a tie counts 1.
#' @noRd
rate_counts <- function(fit, weights) {
  if (family_of(fit)$has_weights) abs(sign(weights)) else family_of(fit)$observe(weights)
}

#' Make the coding of each family in two parts that can take a network
#' @param data List from `build_network()`.
#' @return List, named by family.
#' @noRd
network_codings <- function(data) {
  weights <- observed_edges(data$edges)$weight
  families <- Filter(function(own) own$has_weights && all(own$takes(weights, NULL)), FAMILIES)
  lapply(families, function(own) own$coding(weights, data))
}

#' List the weights that a fit allows
#' @param fit List of class `mlpcm_fit`.
#' @return Named numeric vector, or `NULL` if its family has no levels.
#' @noRd
weight_levels <- function(fit) {
  if (family_of(fit)$has_weights) family_of(fit)$levels(coding_of(fit))
}

#' List the families that auto_mlpcm() compares
#' @inheritParams network_codings
#' @return Character vector. The search starts from the first.
#' @noRd
suited_families <- function(data) {
  weights <- observed_edges(data$edges)$weight
  is_suited <- function(own) all(own$takes(weights, NULL)) && own$suits(weights, data)
  suited <- Filter(is_suited, FAMILIES)
  if (length(suited) == 0) {
    return(utils::tail(names(FAMILIES), 1))
  }
  names(suited)[order(!vapply(suited, `[[`, NA, "has_weights"))]
}

#' List features of a network
#' @param name Character vector.
#' @param label Character vector. What names a row of `check_fit()`.
#' @param direction Character vector of formats: what a misfit means, with "more" or "less".
#' @param expects Character vector of formats: what a fit expects, with the number.
#' @return Data frame, with the names as its row names.
#' @noRd
feature_rows <- function(name, label, direction, expects) {
  data.frame(label, direction, expects, row.names = name)
}

#' Refuse weights that a family cannot take
#' @param fit List with the elements `family` and `data` of a fit, and any `codings`.
#' @param call Environment of the function that the user called.
#' @return `NULL`, invisibly.
#' @noRd
check_family <- function(fit, call) {
  edges <- observed_edges(fit$data$edges)
  bad <- which(!family_of(fit)$takes(edges$weight, coding_of(fit)))
  if (length(bad) > 0) {
    ends <- fit$data$nodes[c(edges$from[bad[1]], edges$to[bad[1]])]
    layer <- layer_names(fit, edges$layer[bad[1]])
    others <- setdiff(names(network_codings(fit$data)), fit$family)
    abort_as("weight", c(
      paste(
        "{.code family = \"{fit$family}\"} takes {family_of(fit)$needs}, but the weight from",
        "{.val {ends[1]}} to {.val {ends[2]}}", if (!is.null(layer)) "in the layer {.val {layer}}",
        "is {describe_value(edges$weight[bad[1]])}."
      ),
      i = if (length(bad) > 1) "There {?is/are} {length(bad) - 1} more like it.",
      i = if (length(others) > 0) {
        "{.code family = \"{others[1]}\"} can take these weights."
      } else {
        "Group the weights into fewer levels, as by {.fn round} or {.fn sign}, for
         {.code family = \"ordinal\"}."
      },
      i = if (any(edges$weight < 0)) {
        "A negative weight is a hostile tie. For a dyad that was not observed, use {.code NA}."
      } else if (!family_of(fit)$has_weights) {
        "Or make counts of them with the argument {.arg transform} of {.fn count_network}."
      }
    ), call)
  }
  if (!any(edges$weight > 0)) {
    abort_as("weight", c(
      "Every tie is hostile, so nothing draws any nodes together.",
      i = "To map who is in conflict with whom, give the weights without their signs."
    ), call)
  }
}
