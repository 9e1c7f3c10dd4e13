#include "model/elbo.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "compute/special.h"
#include "model/dyad_pass.h"

namespace mlpcm {
namespace {

constexpr std::size_t kPassesPerTreeRebuild = 10;

// Far beyond any fit, yet near enough that no product in the kernel overflows.
bool in_safe_range(const Parameters& parameters) {
  constexpr double kLargestCoordinate = 1e6;
  constexpr double kLargestLog = 70;
  const auto within = [](const double* first, const double* last, double limit) {
    return std::all_of(first, last, [&](double x) { return std::abs(x) < limit; });
  };
  const double* logs = parameters.position(parameters.shape().nodes);
  return within(parameters.position(), logs, kLargestCoordinate) &&
         within(logs, parameters.flat().end(), kLargestLog);
}

}  // namespace

NetworkElbo::NetworkElbo(const Model& model, const Engine& engine, Shape shape)
    : model_(model),
      engine_(engine),
      tree_(shape.nodes, shape.dimension),
      counts_(observed_counts(model)),
      expected_(shape.factors) {
  for (std::size_t node = 0; shape.mixed && node < shape.nodes; ++node) {
    const double fitted = model.overt_shape(node, shape);
    precision_constant_ +=
        log_gamma(fitted) + fitted * (1 - std::log(fitted)) +
        log_gamma_normaliser(model.prior.overt_shape[node], model.prior.overt_rate[node]);
  }
}

double NetworkElbo::evaluate(const Parameters& parameters, Parameters& gradient) {
  constexpr double kImpossible = -std::numeric_limits<double>::infinity();
  gradient.flat().zeros();
  if (!in_safe_range(parameters)) return kImpossible;
  if (passes_++ % kPassesPerTreeRebuild == 0) {
    tree_.rebuild(parameters.position());
  } else {
    tree_.refit(parameters.position());
  }
  if (model_.binary) counts_ = hidden_counts(model_, engine_, parameters);
  PassTotals dyads =
      sum_dyads(DyadField(model_, parameters, tree_, counts_.by_edge), engine_, gradient);
  // No dyad's term is positive, unless its solver has broken down at extreme parameters.
  if (dyads.value > static_cast<double>(parameters.shape().nodes)) {
    gradient.flat().zeros();
    return kImpossible;
  }
  expected_ = std::move(dyads.rates);
  const double value = dyads.value + counts_.constant + node_terms(parameters, gradient) +
                       factor_terms(parameters, gradient);
  return std::isfinite(value) && gradient.flat().is_finite() ? value : kImpossible;
}

double NetworkElbo::node_terms(const Parameters& parameters, Parameters& gradient) const {
  const Shape& shape = parameters.shape();
  const double half_d = shape.half_dimension();
  double value = precision_constant_;
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    const double variance = std::exp(parameters.log_variance(node));
    double precision = 2 * counts_.sent[node];
    if (shape.mixed) {
      const double log_overt = parameters.log_overt_precision(node);
      const double overt = std::exp(log_overt);
      const double from_overt = overt * model_.network.observers(node);
      const double prior_shape = model_.prior.overt_shape[node];
      const double prior_cost = model_.prior.overt_rate[node] * overt;
      precision += from_overt;
      value += prior_shape * log_overt - prior_cost;
      gradient.log_overt_precision(node) +=
          prior_shape - prior_cost - half_d * from_overt * variance;
    } else {
      precision += 2 * counts_.received[node];
    }
    value += half_d * (1 + parameters.log_variance(node) - precision * variance);
    gradient.log_variance(node) += half_d * (1 - precision * variance);
  }
  return value;
}

double NetworkElbo::factor_terms(const Parameters& parameters, Parameters& gradient) const {
  const Prior& prior = model_.prior;
  const std::vector<double> precisions = factor_precisions(model_, parameters);
  double value = counts_.factors.offset;
  for (std::size_t factor = 0; factor < precisions.size(); ++factor) {
    const double precision = precisions[factor];
    const double mean = parameters.factor_mean(factor);
    const double deviation = factor == 0 ? mean - prior.intercept_mean : mean;
    const double variance = std::exp(parameters.factor_log_variance(factor));
    value +=
        counts_.factors.linear[factor] * mean + (1 + parameters.factor_log_variance(factor)) / 2;
    if (factor < model_.terms.coefficients()) {
      value += (std::log(precision) - precision * (square(deviation) + variance)) / 2;
    }
    gradient.factor_mean(factor) =
        counts_.factors.linear[factor] - expected_.linear[factor] - precision * deviation;
    gradient.factor_log_variance(factor) =
        (1 - variance * (precision + expected_.quadratic[factor])) / 2;
  }
  for (const EffectGroup& group : model_.terms.effect_groups()) {
    const EffectPrecision fitted = effect_precision(prior, parameters, group);
    value += log_gamma_normaliser(prior.effect_shape, prior.effect_rate) -
             log_gamma_normaliser(fitted.shape, fitted.rate);
  }
  return value;
}

EffectPrecision effect_precision(const Prior& prior, const Parameters& parameters,
                                 const EffectGroup& group) {
  double squares = 0;
  for (std::size_t factor = group.first; factor < group.first + group.size; ++factor) {
    squares +=
        square(parameters.factor_mean(factor)) + std::exp(parameters.factor_log_variance(factor));
  }
  return {prior.effect_shape + static_cast<double>(group.size) / 2,
          prior.effect_rate + squares / 2};
}

std::vector<double> factor_precisions(const Model& model, const Parameters& parameters) {
  std::vector<double> precisions(model.terms.coefficients(), 1 / model.prior.coefficient_variance);
  precisions[0] = 1 / model.prior.intercept_variance;
  for (const EffectGroup& group : model.terms.effect_groups()) {
    const EffectPrecision fitted = effect_precision(model.prior, parameters, group);
    precisions.resize(group.first + group.size, fitted.shape / fitted.rate);
  }
  return precisions;
}

double elbo_constant(const Model& model, const Shape& shape, std::size_t clusters) {
  const Prior& prior = model.prior;
  const double half_d = shape.half_dimension();
  double constant = observed_counts(model).constant + half_d * static_cast<double>(shape.nodes) +
                    (1 - std::log(prior.intercept_variance)) / 2 +
                    mixture_constant(prior, clusters, shape.dimension);
  for (std::size_t node = 0; shape.mixed && node < shape.nodes; ++node) {
    constant += half_d * model.network.observers(node) +
                log_gamma_normaliser(prior.overt_shape[node], prior.overt_rate[node]);
  }
  return constant;
}

}  // namespace mlpcm
