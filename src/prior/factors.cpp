#include "prior/factors.h"

#include <cmath>

#include "compute/special.h"

namespace mlpcm {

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

std::vector<EffectGroup> effect_groups(const Model& model) {
  std::vector<EffectGroup> groups;
  for (const Part& part : model.parts) {
    for (const EffectGroup& group : part.terms.effect_groups()) {
      groups.push_back({part.first_factor + group.first, group.size});
    }
  }
  return groups;
}

std::vector<FactorPrior> factor_priors(const Model& model, const Parameters& parameters) {
  const Prior& prior = model.prior;
  std::vector<FactorPrior> priors(parameters.shape().factors,
                                  {0, 1 / prior.coefficient_variance, false});
  for (const Part& part : model.parts) {
    priors[part.first_factor] = {prior.intercept_mean, 1 / prior.intercept_variance, false};
  }
  for (const EffectGroup& group : effect_groups(model)) {
    const EffectPrecision fitted = effect_precision(prior, parameters, group);
    std::fill_n(&priors[group.first], group.size, FactorPrior{0, fitted.shape / fitted.rate, true});
  }
  return priors;
}

double factor_terms(const Model& model, const Parameters& parameters, Parameters& gradient) {
  const std::vector<FactorPrior> priors = factor_priors(model, parameters);
  double value = 0;
  for (std::size_t factor = 0; factor < priors.size(); ++factor) {
    const double precision = priors[factor].precision;
    const double deviation = parameters.factor_mean(factor) - priors[factor].mean;
    const double variance = std::exp(parameters.factor_log_variance(factor));
    value += (1 + parameters.factor_log_variance(factor)) / 2;
    if (!priors[factor].is_effect) {
      value += (std::log(precision) - precision * (square(deviation) + variance)) / 2;
    }
    gradient.factor_mean(factor) -= precision * deviation;
    gradient.factor_log_variance(factor) += (1 - variance * precision) / 2;
  }
  for (const EffectGroup& group : effect_groups(model)) {
    const EffectPrecision fitted = effect_precision(model.prior, parameters, group);
    value += log_gamma_normaliser(model.prior.effect_shape, model.prior.effect_rate) -
             log_gamma_normaliser(fitted.shape, fitted.rate);
  }
  return value;
}

double overt_terms(const Prior& prior, const Parameters& parameters, Parameters& gradient) {
  double value = 0;
  for (std::size_t node = 0; parameters.shape().mixed && node < parameters.shape().nodes; ++node) {
    const double prior_shape = prior.overt_shape[node];
    const double cost = prior.overt_rate[node] * std::exp(parameters.log_overt_precision(node));
    const double shape = std::exp(parameters.log_overt_shape(node));
    value +=
        log_gamma_normaliser(prior_shape, prior.overt_rate[node]) - cost +
        prior_shape * (parameters.log_overt_precision(node) - parameters.log_overt_shape(node)) +
        (prior_shape - shape) * digamma(shape) + shape + log_gamma(shape);
    gradient.log_overt_precision(node) += prior_shape - cost;
    gradient.log_overt_shape(node) += (prior_shape - shape) * (shape * trigamma(shape) - 1);
  }
  return value;
}

double law_terms(const Prior& prior, const Parameters& parameters, double variance,
                 Parameters& gradient) {
  double value = 0;
  for (std::size_t at = 0; at < parameters.shape().law_parameters; ++at) {
    const Normal& normal = prior.law[at];
    const double deviation = parameters.law_logs()[at] - normal.mean;
    value -= (std::log1p(normal.variance / variance) + square(deviation) / normal.variance) / 2;
    gradient.law_logs()[at] -= deviation / normal.variance;
  }
  return value;
}

}  // namespace mlpcm
