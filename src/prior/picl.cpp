#include "prior/picl.h"

#include <algorithm>
#include <cmath>

#include "compute/golden_section.h"
#include "compute/special.h"
#include "prior/factors.h"

namespace mlpcm {
namespace {

// The log density of one cluster's positions, with its centre integrated out, at the best
// precision.
double positions_term(const arma::mat& members, const arma::rowvec& weights,
                      double centre_variance) {
  const double size = arma::accu(weights);
  const double half_d = static_cast<double>(members.n_rows) / 2;
  const arma::vec mean = arma::sum(members.each_row() % weights, 1) / size;
  const double within = arma::accu(arma::sum(arma::square(members.each_col() - mean), 0) % weights);
  const double between = size * arma::dot(mean, mean);
  const auto at_log_precision = [&](double log_precision) {
    const double precision = std::exp(log_precision);
    const double inflation = 1 + precision * size * centre_variance;
    return half_d * (size * (log_precision - kLogTwoPi) - std::log(inflation)) -
           precision / 2 * (within + between / inflation);
  };
  // There can be two peaks, so a coarse scan picks the one to refine.
  constexpr double kStep = 0.5;
  constexpr int kSteps = 140;
  // Members that coincide would make the density unbounded.
  const double top = std::log(1e8);
  double best = top;
  for (int step = 1; step <= kSteps; ++step) {
    if (at_log_precision(top - kStep * step) > at_log_precision(best)) best = top - kStep * step;
  }
  return highest_value(at_log_precision, best - kStep, std::min(best + kStep, top));
}

}  // namespace

double picl_of_clusters(const Prior& prior, const State& state) {
  const arma::mat positions = state.parameters.positions();
  const arma::urowvec labels = arma::index_max(state.mixture.membership, 0);
  arma::rowvec weights(positions.n_cols);
  for (arma::uword node = 0; node < weights.n_elem; ++node) {
    weights[node] = state.parameters.shape().weight(node);
  }
  const double nodes = arma::accu(weights);
  const auto clusters = static_cast<double>(state.mixture.clusters.size());
  double value = log_gamma(clusters * prior.concentration) -
                 log_gamma(nodes + clusters * prior.concentration) - clusters / 2 * std::log(nodes);
  for (arma::uword k = 0; k < state.mixture.membership.n_rows; ++k) {
    const arma::uvec members = arma::find(labels == k && weights > 0);
    if (members.is_empty()) continue;
    const arma::rowvec shares = weights.cols(members);
    value += log_gamma(arma::accu(shares) + prior.concentration) - log_gamma(prior.concentration);
    if (positions.is_empty()) continue;
    value += positions_term(positions.cols(members), shares, prior.centre_variance);
  }
  return value;
}

double student_term(double shape, double rate, double half_count, double squares) {
  return log_gamma_normaliser(shape, rate) - half_count * kLogTwoPi -
         log_gamma_normaliser(shape + half_count, rate + squares / 2);
}

double picl_of_effects(const Model& model, const Parameters& parameters) {
  const std::vector<FactorPrior> priors = factor_priors(model, parameters);
  double value = 0;
  for (std::size_t pool = 0; pool < model.links.effects.size(); ++pool) {
    const std::vector<Index>& roots = model.links.effects[pool].roots;
    double squares = 0;
    for (const Index root : roots) {
      squares += square(parameters.factor_mean(root) - priors[root].mean);
    }
    value += student_term(model.prior.effect_shape[pool], model.prior.effect_rate[pool],
                          static_cast<double>(roots.size()) / 2, squares);
  }
  return value;
}

}  // namespace mlpcm
