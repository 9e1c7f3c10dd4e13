#' @keywords internal
#' @aliases mlpcm-package
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||%
#' @useDynLib mlpcm, .registration = TRUE
"_PACKAGE"

#' The model, its symbols and its words
#'
#' @description
#' Node \eqn{i} has a *covert* position \eqn{u_i} in \eqn{d} dimensions, drawn from one of \eqn{K}
#' spherical Gaussian clusters. To each sender \eqn{i}, node \eqn{j} shows an *overt* position
#' \eqn{v_{ij} \sim N(u_j, I / \gamma_j)}, and the count from \eqn{i} to \eqn{j} is Poisson with
#' mean \eqn{\exp(\beta - \|u_i - v_{ij}\|^2)}.
#'
#' This is the mixed latent position cluster model (MLPCM) that [mlpcm()] fits. In the Poisson
#' latent position cluster model (PoisLPCM) of [lpcm()], every overt position is the covert one.
#' Either can have another family, a background, node effects and covariates: see [mlpcm()].
#'
#' @section Words:
#' * **Dyad**: an ordered pair of nodes. An **edge** is a dyad with a positive count.
#' * **Overt dispersion**: \eqn{1 / \gamma_j}, the variance of node \eqn{j}'s overt positions along
#'   each axis. It is large for a node that senders from different places all find close.
#' * **Family**: the law of an observation, given its rate.
#' * **Background**: a part of the rate that does not fall with distance.
#' * **ELBO**: the lower bound on the log marginal likelihood that variational Bayes maximises.
#'   The *marginal bound*, which is the default, has the overt positions integrated out. The
#'   *paper's ELBO* gives each of them a variational distribution, and is looser. The *complete*
#'   ELBO has all its constants; the *paper's scale* leaves them out.
#' * **Evidence**: the complete ELBO plus \eqn{\log K!}, for the orders of the cluster labels. Only
#'   occupied clusters count in it. Under the marginal bound, clusters that coincide count once, and
#'   the bound is tightened by letting a node's cluster depend on where exactly the node lies.
#' * **PICL**: the paper's partially integrated complete likelihood.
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
