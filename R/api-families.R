#' Amounts, ratings and returned ties
#'
#' One rate cannot say both whether two countries trade and how much. So the families `"amount"` and
#' `"ordinal"` have two parts. The first is the binary family: a tie arises with the probability
#' `1 - exp(-rate)`. The second gives each tie its weight. Both parts share the map, and each has
#' its own intercept, node effects and coefficients: `coef(fit, component = "amount")` gives those
#' of the second.
#'
#' @section The second part:
#' A tie's weight depends on one number, its *location*:
#'
#' `intercept + effects + covariates + closeness * log(kernel + background)`
#'
#' The kernel is `exp(-distance^2)`, averaged over any overt position, and the background is
#' measured against the rate at distance 0. The slope `closeness` is estimated. A node's effect on
#' weights is drawn towards `activity` times its effect on ties, which is estimated too.
#' [summary()][print.mlpcm_fit] lists all such parameters, and [confint()][confint.mlpcm_fit] takes
#' their names.
#'
#' @section Amounts:
#' `family = "amount"` takes any numbers from 0 up, in any unit: a change of unit moves only the
#' second part's intercept. An amount is gamma distributed, and the log of its `shape` is linear in
#' the log of its mean, with the slope `shape_slope`.
#'
#' The location is the log of that mean, except among the largest amounts. They decide every total,
#' and a straight line misses them. So from about the largest tenth of the ties on, all slopes are
#' multiplied by `top_slope`, and the mean levels off at `ceiling` times the largest amount. Both
#' are estimated. A coefficient is the slope *at the median amount*.
#'
#' If all amounts are multiples of one step, as whole numbers are, an amount is one step plus a
#' negative binomial number of further steps, and the second part describes those further steps. Its
#' [elbo()] and log scores then compare with those of the count families. A new amount is read to
#' the nearest step.
#'
#' @section Gravity models and PPML:
#' Poisson pseudo-maximum likelihood (PPML) fits one slope to the mean of all flows, zeros included,
#' and the largest flows decide it. Here that mean is the probability of a tie times the mean given
#' a tie. Its slope for a typical pair that is sure to trade is the second part's coefficient. For
#' the largest flows it is about `top_slope` times that, which is the nearest thing to PPML's. Where
#' a tie is in doubt, some of the first part's coefficient adds to it, and all of it where ties are
#' rare. A map takes over what a covariate shares with it, so use `d = 0` to compare with PPML.
#'
#' Intervals for the coefficients do not rest on the gamma distribution. They use the sandwich
#' estimate, with all ties between two nodes as one observation.
#'
#' @section Ratings:
#' `family = "ordinal"` takes up to 101 different ratings. 0 is no tie, and ratings below 0 are
#' hostile. An ordered factor will do, with its first level as no tie. A rating is the interval
#' between two cut points in which the location, plus logistic noise, falls. The first cut point is
#' 0, and a parameter such as `width_2` is the length of the interval of the rating 2.
#'
#' A foe is thus a tie between distant nodes, so give a network with foes a background. Hostile ties
#' never count as ties within a cluster. Every pair may be rated.
#' `predict(type = "levels")` gives the probability of each rating. One that the network does not
#' have gets the probability 0, so fit counts that could go higher as counts or amounts.
#'
#' @section Reciprocity:
#' With `reciprocity = TRUE`, ties first arise at their rates. One that has no reverse then prompts
#' it, with the log odds
#'
#' `reciprocity + (log rate of the reverse - own log rate) / 2`
#'
#' So `plogis(reciprocity)` is the probability that a tie is returned for its own sake, between
#' nodes that are equally active. A popular node that names few others returns fewer. The other
#' coefficients describe the ties that arise unprompted.
#'
#' It works with the families `"binary"`, `"amount"` and `"ordinal"`; for counts, use `"amount"`.
#' It concerns whether there is a tie: given the map and the terms, the two weights of a pair are
#' independent. [predict()][predict.mlpcm_fit] takes a dyad's reverse into account where that was
#' observed.
#'
#' @section Limits:
#' These models need the marginal method, and [sample_posterior()] does not cover them.
#' [overt_positions()] are drawn by whether there is a tie, and not by its weight.
#' @examples
#' truth <- simulate_lpcm(
#'   40, rbind(c(-1, 0), c(1, 0)),
#'   tau = 4, beta = 0, family = "amount", amount = list(shape = 3), reciprocity = 0, seed = 1
#' )
#' fit <- lpcm(truth$network, K = 2, family = "amount", reciprocity = TRUE, seed = 1)
#' tidy(fit)
#' predict(fit, data.frame(from = 1, to = 2:3), type = "conditional")
#' @name mlpcm_families
NULL
