#include "bound/marginal_bound.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "bound/node_blocks.h"
#include "compute/special.h"
#include "prior/factors.h"
#include "prior/picl.h"
#include "prior/walk.h"

namespace mlpcm {
namespace {

bool is_safe(const Model& model, const Parameters& parameters) {
  // Beyond this a gain makes no difference, and its constants lose their digits.
  constexpr double kLargest = 1e7;
  const double precision = model.law(parameters).gain_precision;
  return parameters.is_in_safe_range() && precision < kLargest && precision > 1 / kLargest;
}

// What the passes over one block have gathered.
struct PartSums {
  PartSums(const Part& part, const Parameters& parameters) : rates(part, parameters) {}

  // Returns the value. `stiffness` may be null.
  double add_gradient(const Law& law, const Parameters& parameters, Parameters& gradient,
                      double* stiffness) {
    double value = 0;
    for (BlockSums* sums : {&rates, ties->weights ? &*ties->weights : nullptr}) {
      if (sums == nullptr) continue;
      value += sums->slopes.value;
      if (stiffness != nullptr) law.add_to(0, sums->slopes.background_information, stiffness);
      sums->add_gradient(law, parameters, gradient);
    }
    for (std::size_t at = law.parameters(); at < parameters.shape().law_parameters; ++at) {
      gradient.law_logs()[at] += ties->gradient[at];
      if (stiffness != nullptr) stiffness[at] += ties->stiffness[at];
    }
    return value;
  }

  BlockSums rates;
  std::optional<TiePass::Result> ties;
};

// Without their blur, the rates in many dimensions are so much higher that a sample of the zeros
// would take nearly all of them.
Engine for_sharp_rates(const Model& model, Engine engine, const Shape& shape) {
  if (shape.dimension > 3 && !model.terms.has_dyadic_terms()) engine.avoids_corrections = false;
  return engine;
}

}  // namespace

MarginalBound::MarginalBound(const Model& model, const Engine& engine)
    : model_(model), engine_(engine) {
  for (const Part& part : model.parts) {
    passes_.emplace_back(part, engine);
    constant_ += tie_passes_.emplace_back(model, part, engine).constant();
    const Network& network = part.block.network();
    for (const Edge& edge : network.edges()) edges_ += edge.observed() ? network.dyad_weight() : 0;
  }
}

double MarginalBound::likelihood(const Parameters& parameters, Parameters& gradient) {
  // A few blocks share the threads within each pass. Of many, so many are in memory at once.
  constexpr std::size_t kFewBlocks = 3;
  constexpr std::size_t kBatch = 32;
  const TieLaw ties = model_.tie_law(parameters);
  const std::size_t batch = passes_.size() > kFewBlocks ? kBatch : 1;
  double value = constant_;
  law_stiffness_.assign(parameters.shape().law_parameters, 0);
  for (std::size_t first = 0; first < passes_.size(); first += batch) {
    std::vector<std::optional<PartSums>> results(std::min(batch, passes_.size() - first));
    const auto run = [&](std::size_t at) {
      PartSums& sums = results[at].emplace(model_.parts[first + at], parameters);
      passes_[first + at].sum(ties.law, sums.rates);
      sums.ties.emplace(tie_passes_[first + at].sum(ties, parameters, sums.rates));
    };
    if (results.size() == 1) {
      run(0);
    } else {
      engine_.executor.for_each(results.size(), run);
    }
    for (std::optional<PartSums>& sums : results) {
      value += sums->add_gradient(ties.law, parameters, gradient, law_stiffness_.data());
    }
  }
  return value;
}

double MarginalBound::evaluate(const Parameters& parameters, Parameters& gradient) {
  gradient.flat().zeros();
  if (!is_safe(model_, parameters)) return kImpossible;
  const double value = likelihood(parameters, gradient);
  if (model_.links.has_steps()) likelihood_slopes_ = gradient.flat();
  // No log probability is positive, unless rounding has taken over at extreme parameters.
  return complete(value - constant_ < 1 + edges_ ? value : kImpossible, parameters, gradient);
}

double MarginalBound::evaluate_around(Index place, const Parameters& parameters,
                                      Parameters& gradient) const {
  gradient.flat().zeros();
  if (!is_safe(model_, parameters)) return kImpossible;
  double value = 0;
  const TieLaw ties = model_.tie_law(parameters);
  for (std::size_t at = 0; at < passes_.size(); ++at) {
    const Block& block = model_.parts[at].block;
    Index node = 0;
    while (node < block.network().nodes() && block.place(node) != place) ++node;
    if (node == block.network().nodes()) continue;
    PartSums sums(model_.parts[at], parameters);
    passes_[at].sum_around(node, ties.law, sums.rates);
    sums.ties.emplace(tie_passes_[at].sum(ties, parameters, sums.rates, node));
    value += sums.add_gradient(ties.law, parameters, gradient, nullptr);
  }
  return complete(value, parameters, gradient);
}

double MarginalBound::complete(double likelihood, const Parameters& parameters,
                               Parameters& gradient) const {
  const Shape& shape = parameters.shape();
  double value = likelihood + factor_terms(model_, parameters, gradient) +
                 overt_terms(model_.prior, parameters, gradient) +
                 law_terms(model_.prior, parameters, 1 / (1 + edges_), gradient) +
                 walk_terms(model_.links, parameters, gradient) +
                 unclustered_terms(model_, parameters, gradient);
  // The entropy of the positions. The mixture has their prior.
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    value += shape.half_dimension() * (1 + parameters.log_variance(node));
    gradient.log_variance(node) += shape.half_dimension();
  }
  if (std::isfinite(value) && gradient.flat().is_finite()) return value;
  gradient.flat().zeros();
  return kImpossible;
}

// At the peak, the curvature in a factor's mean is one over its variance.
Curvature MarginalBound::curvature(const Parameters& parameters, const Mixture& mixture) const {
  const Shape& shape = parameters.shape();
  Parameters curvature(shape);
  curvature.flat().fill(0.5);
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    std::fill_n(curvature.position(node), shape.dimension,
                std::exp(-parameters.log_variance(node)));
    curvature.log_variance(node) = std::max(shape.half_dimension(), 0.5);
  }
  for (std::size_t node = 0; node < shape.overt_nodes(); ++node) {
    curvature.log_overt_precision(node) = std::exp(parameters.log_overt_shape(node));
  }
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    curvature.factor_mean(factor) = std::exp(-parameters.factor_log_variance(factor));
  }
  const Law law = model_.law(parameters);
  law.add_to(edges_ / (2 + law.gain_precision), 0, curvature.law_logs());
  for (std::size_t at = 0; at < law_stiffness_.size(); ++at) {
    curvature.law_logs()[at] += law_stiffness_[at];
    if (at >= law.parameters()) curvature.law_logs()[at] += 1 / model_.prior.law[at].variance;
  }
  for (const EffectPool& pool : model_.links.effects) {
    if (pool.partners.empty()) continue;
    curvature.law_logs()[*model_.ties.effect_slope] += static_cast<double>(pool.roots.size());
  }
  std::vector<Curvature::Spring> springs = link_curvature(parameters, mixture, curvature);
  return Curvature(std::move(curvature.flat()), std::move(springs),
                   node_blocks(model_, parameters, mixture, engine_.executor));
}

std::vector<Curvature::Spring> MarginalBound::link_curvature(const Parameters& parameters,
                                                             const Mixture& mixture,
                                                             Parameters& own) const {
  const Shape& shape = parameters.shape();
  const Links& links = model_.links;
  for (std::size_t at = 0; at < shape.link_parameters; ++at) {
    own.link_logs()[at] = 1 / model_.prior.law[shape.law_parameters + at].variance;
    if (at < links.scales) own.link_logs()[at] += 2 * edges_ / static_cast<double>(links.scales);
  }
  std::vector<Curvature::Spring> springs;
  if (!links.has_steps()) return springs;
  const std::vector<FactorPrior> priors = factor_priors(model_, parameters);
  const double* slopes = likelihood_slopes_.memptr();
  double* values = own.flat().memptr();
  const std::vector<Track> all = tracks(links, shape);
  for (const Track& track : all) {
    const double half_dimension = static_cast<double>(track.dimension) / 2;
    for (const Step& step : track.walk.steps) {
      for (const Index point : {step.from, step.to}) {
        // The likelihood's slope in a variance is its mean curvature in the point.
        const std::size_t at = track.log_variances + point;
        const double variance = std::exp(parameters.flat().memptr()[at]);
        const double held = track.means == 0 ? shape.weight(point) * held_precision(mixture, point)
                                             : priors[point].precision;
        const double precision = held + std::max(-slopes[at] / half_dimension, 1e-3) / variance;
        std::fill_n(values + track.means + point * track.dimension, track.dimension, precision);
        values[at] = half_dimension * precision * variance;
      }
    }
  }
  for (const Track& track : all) add_walk_curvature(track, parameters, values, springs);
  return springs;
}

double MarginalBound::resolution() const { return engine_.tolerance / 100 + engine_.rounding; }

void guess_spreads(const Model& model, Parameters& parameters) {
  const Shape& shape = parameters.shape();
  const TieLaw ties = model.tie_law(parameters);
  const double noise = ties.law.noise();
  std::vector<double> stiffness(shape.nodes, 1);
  std::vector<double> displacement(shape.dispersions);
  for (const Part& part : model.parts) {
    const Network& network = part.block.network();
    for (const Component component : part.components()) {
      std::vector<double> sent(network.nodes());
      std::vector<double> received(network.nodes());
      FactorTotals totals(part.terms.factors());
      for (std::size_t at = 0; at < network.edges().size(); ++at) {
        const Edge& edge = network.edges()[at];
        if (!edge.observed()) continue;
        const Index place = part.block.place(edge.receiver);
        const Index own = part.block.dispersion(edge.receiver);
        const double spread = shape.mixed ? 2 * std::exp(-parameters.log_overt_precision(own)) : 0;
        const bool is_rate = component == Component::kRate;
        // The gain and the overt position soak up what a large count would otherwise tell.
        const double information =
            is_rate ? network.dyad_weight() / (1 / edge.count + noise + spread)
                    : network.dyad_weight() * ties.weights->information(part.codes[at]);
        const double held = is_rate ? information : information * square(ties.closeness_slope);
        stiffness[part.block.place(edge.sender)] += 2 * held;
        stiffness[place] += 2 * held;
        displacement[own] += square(held * spread);
        sent[edge.sender] += information;
        received[edge.receiver] += information;
        part.terms.add_dyad_totals(edge.sender, edge.receiver, information, totals);
      }
      part.terms.add_node_totals(sent, received, totals);
      for (std::size_t own = 0; own < part.terms.factors(); ++own) {
        parameters.factor_log_variance(part.first_factor_of(component) + own) =
            -std::log1p(totals.quadratic[own]);
      }
    }
  }
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    parameters.log_variance(node) = -std::log(stiffness[node]);
  }
  for (std::size_t node = 0; node < shape.overt_nodes(); ++node) {
    parameters.log_overt_shape(node) = std::log(std::max(model.prior.overt_shape[node], 1.0) +
                                                shape.half_dimension() * displacement[node]);
  }
}

double log_likelihood(const Model& model, const Engine& engine, Parameters parameters) {
  parameters.fill_log_variances(-60);
  for (std::size_t node = 0; node < parameters.shape().overt_nodes(); ++node) {
    parameters.log_overt_shape(node) = 25;
  }
  Parameters slopes(parameters.shape());
  const Engine own = for_sharp_rates(model, engine, parameters.shape());
  return MarginalBound(model, own).likelihood(parameters, slopes);
}

double marginal_picl(const Model& model, const Engine& engine, const Parameters& parameters) {
  Parameters sharp = parameters;
  sharp.fill_log_variances(-60);
  Parameters slopes(parameters.shape());
  const Engine own = for_sharp_rates(model, engine, parameters.shape());
  double value = MarginalBound(model, own).likelihood(sharp, slopes);
  double dyads = 0;
  auto free = static_cast<double>(parameters.shape().law_parameters + model.links.scales);
  for (const Part& part : model.parts) {
    // One Newton step to the best intercept
    value += square(slopes.factor_mean(part.first_factor)) *
             std::exp(parameters.factor_log_variance(part.first_factor)) / 2;
    dyads += part.block.observed_dyads();
    free += static_cast<double>(part.terms.coefficients() * part.components().size());
  }
  return value - free / 2 * std::log(dyads) + overt_terms(model.prior, parameters, slopes) +
         picl_of_effects(model, parameters);
}

}  // namespace mlpcm
