#include "prior/factors.h"

#include <cmath>

#include "compute/special.h"

namespace mlpcm {

namespace {

double effect_slope(const Model& model, const Parameters& parameters) {
  return parameters.law_logs()[*model.ties.effect_slope];
}

// The derivatives in the effects on ties, and in the slope, of the prior of the effects on weights.
void add_partner_slopes(const Model& model, const Parameters& parameters,
                        const std::vector<FactorPrior>& priors, Parameters& gradient) {
  for (const EffectPool& pool : model.links.effects) {
    for (std::size_t at = 0; at < pool.partners.size(); ++at) {
      const double slope = effect_slope(model, parameters);
      const FactorPrior& prior = priors[pool.roots[at]];
      const Index partner = pool.partners[at];
      const double pull = prior.precision * (parameters.factor_mean(pool.roots[at]) - prior.mean);
      const double blur =
          prior.precision * slope * std::exp(parameters.factor_log_variance(partner));
      gradient.factor_mean(partner) += pull * slope;
      gradient.factor_log_variance(partner) -= blur * slope / 2;
      gradient.law_logs()[*model.ties.effect_slope] +=
          pull * parameters.factor_mean(partner) - blur;
    }
  }
}

// The mean square of one root of a pool, around its prior mean.
double root_square(const Model& model, const Parameters& parameters, const EffectPool& pool,
                   std::size_t root) {
  double deviation = parameters.factor_mean(pool.roots[root]);
  double variance = std::exp(parameters.factor_log_variance(pool.roots[root]));
  if (!pool.partners.empty()) {
    const double slope = effect_slope(model, parameters);
    deviation -= slope * parameters.factor_mean(pool.partners[root]);
    variance += square(slope) * std::exp(parameters.factor_log_variance(pool.partners[root]));
  }
  return square(deviation) + variance;
}

}  // namespace

EffectPrecision effect_precision(const Model& model, const Parameters& parameters,
                                 std::size_t pool) {
  const std::vector<Index>& roots = model.links.effects[pool].roots;
  double squares = 0;
  for (std::size_t root = 0; root < roots.size(); ++root) {
    squares += root_square(model, parameters, model.links.effects[pool], root);
  }
  return {model.prior.effect_shape[pool] + static_cast<double>(roots.size()) / 2,
          model.prior.effect_rate[pool] + squares / 2};
}

double pool_terms(const Model& model, const Parameters& parameters) {
  double value = 0;
  for (std::size_t pool = 0; pool < model.links.effects.size(); ++pool) {
    const EffectPrecision fitted = effect_precision(model, parameters, pool);
    value += log_gamma_normaliser(model.prior.effect_shape[pool], model.prior.effect_rate[pool]) -
             log_gamma_normaliser(fitted.shape, fitted.rate);
  }
  return value;
}

std::vector<FactorPrior> factor_priors(const Model& model, const Parameters& parameters) {
  const Prior& prior = model.prior;
  std::vector<FactorPrior> priors(parameters.shape().factors, {0, 0, true});
  for (const Part& part : model.parts) {
    for (const Component component : part.components()) {
      const std::size_t first = part.first_factor_of(component);
      std::fill_n(&priors[first], part.terms.coefficients(),
                  FactorPrior{0, 1 / prior.coefficient_variance, false});
      priors[first] = component == Component::kRate
                          ? FactorPrior{prior.intercept_mean, 1 / prior.intercept_variance, false}
                          : FactorPrior{0, 1 / prior.weight_intercept_variance, false};
    }
  }
  for (std::size_t at = 0; at < model.links.effects.size(); ++at) {
    const EffectPool& pool = model.links.effects[at];
    const EffectPrecision fitted = effect_precision(model, parameters, at);
    for (const Index root : pool.roots) priors[root].precision = fitted.shape / fitted.rate;
    for (std::size_t root = 0; root < pool.partners.size(); ++root) {
      priors[pool.roots[root]].mean =
          effect_slope(model, parameters) * parameters.factor_mean(pool.partners[root]);
    }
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
  add_partner_slopes(model, parameters, priors, gradient);
  return value + pool_terms(model, parameters);
}

double overt_terms(const Prior& prior, const Parameters& parameters, Parameters& gradient) {
  if (!parameters.shape().mixed) return 0;
  double value = prior.overt_constant;
  std::vector<double> rates = prior.overt_rate;
  if (!prior.overt_learnt.empty()) {
    // The gamma factor of the learnt rate has a closed form.
    EffectPrecision fitted{1, prior.overt_hyper_rate};
    for (const std::size_t node : prior.overt_learnt) {
      fitted.shape += prior.overt_shape[node];
      fitted.rate += std::exp(parameters.log_overt_precision(node));
    }
    const double rate = fitted.shape / fitted.rate;
    for (const std::size_t node : prior.overt_learnt) rates[node] = rate;
    value += std::log(prior.overt_hyper_rate) - log_gamma_normaliser(fitted.shape, fitted.rate) -
             (fitted.shape - 1) * std::log(rate) + rate * (fitted.rate - prior.overt_hyper_rate);
  }
  for (std::size_t node = 0; node < parameters.shape().overt_nodes(); ++node) {
    const double prior_shape = prior.overt_shape[node];
    const double cost = rates[node] * std::exp(parameters.log_overt_precision(node));
    const double shape = std::exp(parameters.log_overt_shape(node));
    value +=
        log_gamma_normaliser(prior_shape, rates[node]) - cost +
        prior_shape * (parameters.log_overt_precision(node) - parameters.log_overt_shape(node)) +
        (prior_shape - shape) * digamma(shape) + shape + log_gamma(shape);
    gradient.log_overt_precision(node) += prior_shape - cost;
    gradient.log_overt_shape(node) += (prior_shape - shape) * (shape * trigamma(shape) - 1);
  }
  return value;
}

double unclustered_terms(const Model& model, const Parameters& parameters, Parameters& gradient) {
  const std::vector<Index>& places = model.links.unclustered;
  if (places.empty()) return 0;
  const Shape& shape = parameters.shape();
  double half_squares = 0;
  for (const Index place : places) {
    half_squares += shape.half_dimension() * std::exp(parameters.log_variance(place));
    for (std::size_t axis = 0; axis < shape.dimension; ++axis) {
      half_squares += square(parameters.position(place)[axis]) / 2;
    }
  }
  const EffectPrecision fitted{
      model.prior.side_shape + shape.half_dimension() * static_cast<double>(places.size()),
      model.prior.side_rate + half_squares};
  const double precision = fitted.shape / fitted.rate;
  for (const Index place : places) {
    gradient.log_variance(place) -=
        precision * shape.half_dimension() * std::exp(parameters.log_variance(place));
    for (std::size_t axis = 0; axis < shape.dimension; ++axis) {
      gradient.position(place)[axis] -= precision * parameters.position(place)[axis];
    }
  }
  return log_gamma_normaliser(model.prior.side_shape, model.prior.side_rate) -
         log_gamma_normaliser(fitted.shape, fitted.rate);
}

double law_terms(const Prior& prior, const Parameters& parameters, double variance,
                 Parameters& gradient) {
  double value = 0;
  const Shape& shape = parameters.shape();
  for (std::size_t at = 0; at < shape.law_parameters + shape.link_parameters; ++at) {
    if (at == shape.law_parameters) variance = 0.01;
    const Normal& normal = prior.law[at];
    const double deviation = parameters.law_logs()[at] - normal.mean;
    value -= (std::log1p(normal.variance / variance) + square(deviation) / normal.variance) / 2;
    gradient.law_logs()[at] -= deviation / normal.variance;
  }
  return value;
}

}  // namespace mlpcm
