#include "search/weight_start.h"

#include <cmath>
#include <utility>
#include <vector>

#include "bound/field.h"

namespace mlpcm {
namespace {

void regress(const Part& part, const TieLaw& ties, Parameters& parameters) {
  constexpr int kSweeps = 12;
  const RateTerms& terms = *part.weight_terms;
  const std::size_t first = part.first_factor_of(Component::kWeight);
  std::fill_n(&parameters.factor_mean(first), terms.factors(), 0);
  std::fill_n(&parameters.factor_log_variance(first), terms.factors(), 0);
  const Field field(part, parameters, Component::kWeight);
  const std::vector<Edge>& edges = part.block.network().edges();
  std::vector<double> residuals(edges.size());
  std::vector<std::vector<std::pair<std::size_t, double>>> columns(terms.factors());
  for (std::size_t at = 0; at < edges.size(); ++at) {
    const Edge& edge = edges[at];
    if (!edge.observed()) continue;
    const Blur<double> blur = field.blur(edge.sender, edge.receiver, 0);
    residuals[at] = ties.weights->suited_location(part.codes[at]) -
                    ties.location(blur.log_rate, blur.squared_gap,
                                  std::sqrt(blur.low_dispersion * blur.high_dispersion));
    terms.for_each_regressor(edge.sender, edge.receiver, [&](std::size_t factor, double value) {
      columns[factor].emplace_back(at, value);
    });
  }
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (std::size_t factor = 0; factor < columns.size(); ++factor) {
      // A slight ridge, for a node with few ties or none
      double& mean = parameters.factor_mean(first + factor);
      double squares = factor == 0 ? 1e-3 : 0.5;
      double product = -squares * mean;
      for (const auto& [at, value] : columns[factor]) {
        product += value * residuals[at];
        squares += value * value;
      }
      mean += product / squares;
      for (const auto& [at, value] : columns[factor]) residuals[at] -= value * product / squares;
      parameters.factor_log_variance(first + factor) = -std::log1p(squares);
    }
  }
}

}  // namespace

void guess_weight_factors(const Model& model, Parameters& parameters) {
  const TieLaw ties = model.tie_law(parameters);
  for (const Part& part : model.parts) regress(part, ties, parameters);
  // A node's common effect belongs to no block, and is the mean of those that do.
  const Part& last = model.parts.back();
  const std::size_t common = last.first_factor + last.factors();
  std::vector<double> counts(parameters.shape().factors);
  for (const EffectPool& pool : model.links.effects) {
    for (const Step& step : pool.walk.steps) {
      if (pool.partners.empty() || step.from < common) continue;
      double& mean = parameters.factor_mean(step.from);
      if (counts[step.from]++ == 0) mean = 0;
      mean += (parameters.factor_mean(step.to) - mean) / counts[step.from];
      parameters.factor_log_variance(step.from) = parameters.factor_log_variance(step.to);
    }
  }
}

}  // namespace mlpcm
