#include "sample/posterior.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "compute/special.h"
#include "prior/factors.h"

namespace mlpcm {
namespace {

constexpr double kImpossible = -std::numeric_limits<double>::infinity();

// Turns logs into shares of their sum, and returns the log of that sum.
double normalise(double* logs, std::size_t size) {
  const double largest = *std::max_element(logs, logs + size);
  double total = 0;
  for (std::size_t at = 0; at < size; ++at) total += logs[at] = std::exp(logs[at] - largest);
  for (std::size_t at = 0; at < size; ++at) logs[at] /= total;
  return largest + std::log(total);
}

// The log density of log(x) where x is gamma. Adds its derivative to `slope`.
double log_gamma_prior(double log_x, double shape, double rate, double& slope) {
  const double cost = rate * std::exp(log_x);
  slope += shape - cost;
  return shape * log_x - cost;
}

}  // namespace

PointLayout::PointLayout(const Shape& shape, std::size_t effect_groups, std::size_t clusters)
    : shape(shape),
      clusters(clusters),
      log_dispersions(shape.nodes * shape.dimension),
      factors(log_dispersions + (shape.mixed ? shape.nodes : 0)),
      log_effect_precisions(factors + shape.factors),
      law_logs(log_effect_precisions + effect_groups),
      centres(law_logs + shape.law_parameters),
      log_precisions(centres + clusters * shape.dimension),
      logits(log_precisions + clusters),
      size(logits + clusters - 1) {}

Posterior::Posterior(const Model& model, const Engine& engine, const Shape& shape,
                     std::size_t clusters)
    : model_(model),
      engine_(engine),
      layout_(shape, model.terms.effect_groups().size(), clusters),
      counts_(shape.nodes * shape.nodes) {
  for (const Edge& edge : model.network.edges()) {
    counts_[edge.sender + edge.receiver * shape.nodes] = edge.count;
  }
}

arma::vec Posterior::centre_of(const State& state) const {
  const Parameters& fitted = state.parameters;
  const Shape& shape = layout_.shape;
  std::vector<double> point(fitted.position(), fitted.position(shape.nodes));
  for (std::size_t node = 0; shape.mixed && node < shape.nodes; ++node) {
    point.push_back(-fitted.log_overt_precision(node));
  }
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    point.push_back(fitted.factor_mean(factor));
  }
  for (const EffectGroup& group : model_.terms.effect_groups()) {
    const EffectPrecision precision = effect_precision(model_.prior, fitted, group);
    point.push_back(std::log(precision.shape / precision.rate));
  }
  point.insert(point.end(), fitted.law_logs(), fitted.law_logs() + shape.law_parameters);
  const Clusters& clusters = state.mixture.clusters;
  for (const Cluster& one : clusters)
    point.insert(point.end(), one.centre.begin(), one.centre.end());
  for (const Cluster& one : clusters) point.push_back(std::log(one.precision()));
  for (std::size_t k = 0; k + 1 < clusters.size(); ++k) {
    point.push_back(std::log(clusters[k].concentration / clusters.back().concentration));
  }
  return point;
}

double Posterior::log_density(const arma::vec& point, arma::vec& gradient) const {
  gradient.zeros(point.n_elem);
  const double* values = point.memptr();
  const auto within = [&](std::size_t first, std::size_t last, double limit) {
    return std::all_of(values + first, values + last,
                       [&](double x) { return std::abs(x) < limit; });
  };
  if (!within(0, layout_.size, 1e4) || !within(layout_.log_dispersions, layout_.factors, 50) ||
      !within(layout_.law_logs, layout_.centres, 40)) {
    return kImpossible;
  }
  const double value = dyad_terms(values, gradient.memptr()) +
                       rate_prior(values, gradient.memptr()) +
                       mixture_prior(point, gradient.memptr());
  return std::isfinite(value) && gradient.is_finite() ? value : kImpossible;
}

double Posterior::rate_prior(const double* point, double* gradient) const {
  const Prior& prior = model_.prior;
  double value = 0;
  for (std::size_t node = 0; layout_.shape.mixed && node < layout_.shape.nodes; ++node) {
    const std::size_t at = layout_.log_dispersions + node;
    double slope = 0;
    value += log_gamma_prior(-point[at], prior.overt_shape[node], prior.overt_rate[node], slope);
    gradient[at] -= slope;
  }
  const auto normal = [&](std::size_t factor, double mean, double precision) {
    const double deviation = point[layout_.factors + factor] - mean;
    gradient[layout_.factors + factor] -= precision * deviation;
    return -precision * square(deviation) / 2;
  };
  value += normal(0, prior.intercept_mean, 1 / prior.intercept_variance);
  for (std::size_t factor = 1; factor < model_.terms.coefficients(); ++factor) {
    value += normal(factor, 0, 1 / prior.coefficient_variance);
  }
  std::size_t at = layout_.log_effect_precisions;
  for (const EffectGroup& group : model_.terms.effect_groups()) {
    const double precision = std::exp(point[at]);
    double exponent = 0;
    for (std::size_t node = 0; node < group.size; ++node) {
      exponent += normal(group.first + node, 0, precision);
    }
    const double shape = prior.effect_shape + static_cast<double>(group.size) / 2;
    value += exponent + log_gamma_prior(point[at], shape, prior.effect_rate, gradient[at]);
    gradient[at++] += exponent;
  }
  for (const Normal& law : prior.law) {
    value -= square(point[at] - law.mean) / (2 * law.variance);
    gradient[at] -= (point[at] - law.mean) / law.variance;
    ++at;
  }
  return value;
}

std::vector<double> Posterior::proportions(const arma::vec& point) const {
  std::vector<double> shares(point.begin() + layout_.logits, point.end());
  shares.push_back(0);
  normalise(shares.data(), shares.size());
  return shares;
}

double Posterior::assign(const arma::vec& point, arma::mat& membership) const {
  const Shape& shape = layout_.shape;
  const double* values = point.memptr();
  const std::vector<double> shares = proportions(point);
  membership.set_size(static_cast<arma::uword>(layout_.clusters),
                      static_cast<arma::uword>(shape.nodes));
  for (std::size_t k = 0; k < layout_.clusters; ++k) {
    const double log_precision = values[layout_.log_precisions + k];
    const double base = std::log(shares[k]) + shape.half_dimension() * log_precision;
    const double half_precision = std::exp(log_precision) / 2;
    const double* centre = values + layout_.centres + k * shape.dimension;
    for (std::size_t node = 0; node < shape.nodes; ++node) {
      entry(membership, k, node) =
          base - half_precision *
                     squared_distance(values + node * shape.dimension, centre, shape.dimension);
    }
  }
  double value = 0;
  for (arma::uword node = 0; node < membership.n_cols; ++node) {
    value += normalise(membership.colptr(node), layout_.clusters);
  }
  return value;
}

double Posterior::mixture_prior(const arma::vec& point, double* gradient) const {
  const Shape& shape = layout_.shape;
  const Prior& prior = model_.prior;
  const double* values = point.memptr();
  const std::vector<double> shares = proportions(point);
  const double everyone = static_cast<double>(shape.nodes) +
                          static_cast<double>(layout_.clusters) * prior.concentration;
  arma::mat membership;
  double value = assign(point, membership);
  for (std::size_t k = 0; k < layout_.clusters; ++k) {
    const std::size_t centre = layout_.centres + k * shape.dimension;
    const std::size_t spread = layout_.log_precisions + k;
    const double precision = std::exp(values[spread]);
    double size = 0;
    for (std::size_t node = 0; node < shape.nodes; ++node) {
      const double share = entry(membership, k, node);
      size += share;
      for (std::size_t axis = 0; axis < shape.dimension; ++axis) {
        const double deviation = values[node * shape.dimension + axis] - values[centre + axis];
        const double pull = share * precision * deviation;
        gradient[node * shape.dimension + axis] -= pull;
        gradient[centre + axis] += pull;
        gradient[spread] += (share - pull * deviation) / 2;
      }
    }
    for (std::size_t axis = 0; axis < shape.dimension; ++axis) {
      value -= square(values[centre + axis]) / (2 * prior.centre_variance);
      gradient[centre + axis] -= values[centre + axis] / prior.centre_variance;
    }
    value += prior.concentration * std::log(shares[k]) +
             log_gamma_prior(values[spread], prior.precision_shape, prior.precision_rate,
                             gradient[spread]);
    if (k + 1 < layout_.clusters) {
      gradient[layout_.logits + k] = size + prior.concentration - everyone * shares[k];
    }
  }
  return value;
}

// As if the labels were known.
void Posterior::add_prior_information(const arma::vec& point, arma::mat& information) const {
  const Shape& shape = layout_.shape;
  const Prior& prior = model_.prior;
  const double* values = point.memptr();
  const auto add = [&](std::size_t at, double amount) { entry(information, at, at) += amount; };
  for (std::size_t node = 0; shape.mixed && node < shape.nodes; ++node) {
    add(layout_.log_dispersions + node, prior.overt_shape[node]);
  }
  for (std::size_t factor = 0; factor < model_.terms.coefficients(); ++factor) {
    add(layout_.factors + factor,
        1 / (factor == 0 ? prior.intercept_variance : prior.coefficient_variance));
  }
  std::size_t at = layout_.log_effect_precisions;
  for (const EffectGroup& group : model_.terms.effect_groups()) {
    for (std::size_t node = 0; node < group.size; ++node) {
      add(layout_.factors + group.first + node, std::exp(values[at]));
    }
    add(at++, prior.effect_shape + static_cast<double>(group.size) / 2);
  }
  for (const Normal& law : prior.law) add(at++, 1 / law.variance);

  arma::mat membership;
  assign(point, membership);
  const arma::vec sizes = arma::sum(membership, 1);
  const arma::vec weights = sizes + prior.concentration;
  const double everyone = arma::accu(weights);
  for (arma::uword k = 0; k < sizes.n_elem; ++k) {
    const double precision = std::exp(values[layout_.log_precisions + k]);
    for (std::size_t axis = 0; axis < shape.dimension; ++axis) {
      const std::size_t centre = layout_.centres + k * shape.dimension + axis;
      add(centre, 1 / prior.centre_variance + precision * sizes[k]);
      for (std::size_t node = 0; node < shape.nodes; ++node) {
        const double held = precision * entry(membership, k, node);
        const std::size_t coordinate = node * shape.dimension + axis;
        add(coordinate, held);
        entry(information, coordinate, centre) -= held;
        entry(information, centre, coordinate) -= held;
      }
    }
    add(layout_.log_precisions + k, prior.precision_shape + shape.half_dimension() * sizes[k]);
    for (arma::uword other = 0; std::max(k, other) + 1 < sizes.n_elem; ++other) {
      entry(information, layout_.logits + k, layout_.logits + other) +=
          weights[k] * ((k == other ? 1 : 0) - weights[other] / everyone);
    }
  }
}

}  // namespace mlpcm
