#' @details
#' Start with [auto_mlpcm()], and then print and [plot()][plot.mlpcm_fit] the fit.
#' `vignette("mlpcm")` is a tour, and [mlpcm_glossary] defines the terms. For a report on a file of
#' your own, `rmarkdown::draft("report.Rmd", "network-report", "mlpcm")` gives a template.
#' @keywords internal
#' @aliases mlpcm-package
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||%
#' @useDynLib mlpcm, .registration = TRUE
"_PACKAGE"

#' The model, its symbols and its words
#'
#' @description
#' The model puts the nodes of a network on a map, so that nodes with high counts between them lie
#' close together. A distance is the same in both directions, but a count is not: a small country
#' may buy much from a distant power that buys nothing back. So each node has two kinds of position.
#' It sends from its one *covert* position, which is its place on the map. It receives at an *overt*
#' position, which differs for each sender and is scattered around the covert one.
#'
#' In symbols, node \eqn{i} has the covert position \eqn{u_i} in \eqn{d} dimensions, drawn from one
#' of \eqn{K} spherical Gaussian clusters. To each sender \eqn{i}, node \eqn{j} shows the overt
#' position \eqn{v_{ij} \sim N(u_j, I / \gamma_j)}, and the count from \eqn{i} to \eqn{j} is Poisson
#' with mean \eqn{\exp(\beta - \|u_i - v_{ij}\|^2)}.
#'
#' This is the mixed latent position cluster model (MLPCM) that [mlpcm()] fits. In the Poisson
#' latent position cluster model (PoisLPCM) of [lpcm()], every overt position is the covert one.
#' Either can have another family, a background, node effects and covariates: see [mlpcm()].
#'
#' @section Words for the model:
#' * **Dyad**: an ordered pair of nodes, a sender and a receiver. An **edge**, or **tie**, is a dyad
#'   whose weight is not 0.
#' * **Rate**: a dyad's mean count, given the positions.
#' * **Overt dispersion**: \eqn{1 / \gamma_j}, the variance of node \eqn{j}'s overt positions along
#'   each axis. It is large for a node that senders from different places all find close.
#' * **Node effect**: how much more a node sends, or receives, than its position explains. It adds
#'   to the log of the rate.
#' * **Family**: the distribution of an observation, given its rate. The negative binomial has a
#'   **size**: the lower that is, the more the counts vary. [mlpcm_families] has the families for
#'   amounts and ratings, and **reciprocity**.
#' * **Background**: a part of the rate that does not fall with distance.
#' * **Layer**: one relation, or one period, among the same nodes.
#'
#' @section Words for fitting:
#' * **Variational Bayes** approximates the posterior by the nearest distribution under which the
#'   parameters are independent. That takes an optimiser, where MCMC takes a long simulation.
#' * **ELBO**, or **the bound**: what that optimiser maximises. It is a lower bound on the log
#'   marginal likelihood, so higher is better. Differences are in **nats**, which are units of the
#'   natural logarithm: 3 nats are a factor of 20. The default is the *marginal bound*, in which the
#'   overt positions are integrated out. The *paper's ELBO* approximates those too, and lies further
#'   below the truth. The *paper's scale* leaves out the ELBO's constants.
#' * **Start**: a first guess at the positions. The ELBO has many local optima, so the search tries
#'   several starts and keeps the best.
#' * **Division**: a cluster for each node. A **level** is one of the nested divisions in
#'   [cluster_levels()], and its **stability** says how far the starts agree on it.
#' * **Pass**: one evaluation of the ELBO and its gradient. An *exact* pass visits every dyad. An
#'   *approximate* one samples the zeros, or sums them in bulk, in a time that is nearly linear.
#' * **Evidence**: the score by which [mlpcm()] chooses \eqn{K}. It is the ELBO plus
#'   \eqn{\log K!}, since the clusters could be numbered in that many ways; empty clusters, and
#'   copies of another, do not count. Under the marginal bound it also lets a node's cluster depend
#'   on where exactly the node lies, which tightens the bound.
#' * **PICL**: the paper's score for choosing \eqn{K}, the partially integrated complete likelihood.
#' * **Adjusted Rand index**: how well two clusterings agree. It is 1 if they are the same, and 0 by
#'   chance.
#'
#' @section Symbols:
#' Each prior argument shares its name with the variational parameter that it gives rise to.
#'
#' | Quantity | Prior, in [mlpcm_prior()] | Posterior, in [variational_parameters()] |
#' |---|---|---|
#' | Covert position | its cluster | Normal, mean `U`, variance `sigma2` |
#' | Cluster of a node | the proportions | Probabilities `Pi` |
#' | Intercept | Normal, mean `eta`, variance `rho2` | `eta`, `rho2` |
#' | Cluster centre | Normal, mean 0, variance `omega2` | `mu`, `omega2` |
#' | Cluster precision | Gamma, shape `xi`, rate `psi` | `xi`, `psi` |
#' | Overt precision | Gamma, shape `a`, rate `b` | `a`, `b` |
#' | Cluster proportions | Dirichlet, `delta` | `delta` |
#' @references Lu, C. and Rastelli, R. (2026). Mixed latent position cluster models for networks.
#'   \doi{10.48550/arXiv.2601.22380}
#' @name mlpcm_glossary
NULL
