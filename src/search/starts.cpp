#include "search/starts.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "bound/marginal_bound.h"
#include "search/clustering.h"
#include "search/weight_start.h"

namespace mlpcm {
namespace {

double first_overt_precision(const Prior& prior, std::size_t node) {
  return std::clamp(prior.overt_shape[node] / prior.overt_rate[node], 0.1, 1e12);
}

// From the degrees. The root keeps a few large counts from deciding them.
void guess_effects(const Model& model, Role role, Parameters& parameters) {
  std::vector<std::size_t> factors;
  double total = 0;
  for (std::size_t node = 0; node < model.network.nodes(); ++node) {
    const std::size_t factor = model.terms.effect(node, role);
    if (factor == 0) continue;
    double degree = 0.5;
    for (const Tie& tie : model.network.ties(node, role)) {
      if (tie.observed) degree += std::sqrt(model.network.edges()[tie.edge].count);
    }
    factors.push_back(factor);
    total += parameters.factor_mean(factor) = std::log(degree);
  }
  for (const std::size_t factor : factors) {
    parameters.factor_mean(factor) -= total / static_cast<double>(factors.size());
  }
}

}  // namespace

Parameters adopt(const Model& model, const Parameters& other, const Shape& shape) {
  Parameters parameters(shape);
  std::copy(other.position(), other.position(shape.nodes), parameters.position());
  for (std::size_t node = 0; node < shape.overt_nodes(); ++node) {
    parameters.log_overt_precision(node) = other.shape().mixed
                                               ? other.log_overt_precision(node)
                                               : std::log(first_overt_precision(model.prior, node));
  }
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    parameters.factor_mean(factor) = other.factor_mean(factor);
  }
  std::copy_n(other.law_logs(), shape.law_parameters, parameters.law_logs());
  std::copy_n(other.link_logs(), shape.link_parameters, parameters.link_logs());
  guess_spreads(model, parameters);
  // One layer's edges say little of a variance that a walk ties to the other layers.
  if (model.parts.size() > 1) {
    for (std::size_t node = 0; node < shape.nodes; ++node) {
      parameters.log_variance(node) = other.log_variance(node);
    }
    for (std::size_t factor = 0; factor < shape.factors; ++factor) {
      parameters.factor_log_variance(factor) = other.factor_log_variance(factor);
    }
  }
  const std::size_t weight_intercept = model.parts[0].first_factor_of(Component::kWeight);
  if (model.family.has_weights() && std::isnan(parameters.factor_mean(weight_intercept))) {
    guess_weight_factors(model, parameters);
  }
  return parameters;
}

State state_at(const Method& method, const Model& model, const Engine& engine,
               const arma::mat& positions, const Shape& shape, Random random) {
  Parameters parameters(shape);
  for (arma::uword at = 0; at < positions.n_elem; ++at) {
    parameters.position()[at] = positions[at] + 1e-3 * random.normal();
  }
  for (std::size_t node = 0; node < shape.overt_nodes(); ++node) {
    parameters.log_overt_precision(node) = std::log(first_overt_precision(model.prior, node));
  }
  for (const Role role : {Role::kSender, Role::kReceiver}) guess_effects(model, role, parameters);
  for (std::size_t at = model.law(shape).parameters(); at < shape.law_parameters; ++at) {
    parameters.law_logs()[at] = model.prior.law[at].mean;
  }
  method.complete_start(model, engine, parameters);
  if (model.family.has_weights()) guess_weight_factors(model, parameters);
  Mixture mixture = fit_mixture(parameters, 1, model.prior, random, engine.executor);
  return {std::move(parameters), std::move(mixture)};
}

}  // namespace mlpcm
