#include "bound/tie_forecast.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "bound/blur_rule.h"

namespace mlpcm {
namespace {

// Keeps the log of a probability finite.
constexpr double kLeastChance = 1e-300;

}  // namespace

TieForecast::TieForecast(const Model& model, const Engine& engine, const Part& part,
                         const Parameters& parameters, const std::vector<Edge>& dyads,
                         const std::vector<Amendment>& amendments)
    : model_(model),
      engine_(engine),
      part_(part),
      parameters_(parameters),
      dyads_(dyads),
      amendments_(amendments),
      ties_(model.tie_law(parameters)),
      rates_(part, parameters),
      locations_(part, parameters, part.components().back()) {}

Blur<double> TieForecast::forward(std::size_t at) const {
  return amendments_[at].rate.apply(rates_.blur(dyads_[at].sender, dyads_[at].receiver, 0));
}

// New covariates hold for both directions.
Blur<double> TieForecast::backward(std::size_t at) const {
  return amendments_[at].rate.apply(rates_.blur(dyads_[at].receiver, dyads_[at].sender, 0));
}

Blur<double> TieForecast::located(std::size_t at) const {
  return amendments_[at].location.apply(locations_.blur(dyads_[at].sender, dyads_[at].receiver, 0));
}

std::vector<double> TieForecast::tie_chances() const {
  const auto arising = [&](const std::vector<Edge>& dyads) {
    return predict_dyads(model_, engine_, part_, parameters_, dyads, amendments_,
                         Forecast::Kind::kTieChance);
  };
  std::vector<double> chances = arising(dyads_);
  if (!ties_.reciprocity) return chances;
  std::vector<Edge> reversed = dyads_;
  for (Edge& dyad : reversed) std::swap(dyad.sender, dyad.receiver);
  const std::vector<double> back = arising(reversed);
  for (std::size_t at = 0; at < chances.size(); ++at) {
    const double lead = forward(at).log_rate - backward(at).log_rate;
    chances[at] = ties_.tie_chance({chances[at], back[at], lead}, amendments_[at].reverse);
  }
  return chances;
}

template <class Function>
double TieForecast::given_tie(std::size_t at, double spacing, Function function) const {
  constexpr double kMostSteps = 100;
  const Law& law = ties_.law;
  const Blur<double> rate = forward(at);
  const Blur<double> blur = located(at);
  const double deviation = std::sqrt(blur.rate_variance);
  // The trapezoid rule. It reaches further for a wide normal, as a mean grows with the location.
  const double reach = 4.5 + std::min(deviation, 4.0);
  const double step = std::clamp(spacing / deviation, reach / kMostSteps, 1.2);
  const int steps = static_cast<int>(reach / step);
  const double dispersion = std::sqrt(blur.low_dispersion * blur.high_dispersion);
  const bound::DistanceRule<simd::Real2> rule(simd::splat<simd::Real2>(blur.squared_gap),
                                              simd::splat<simd::Real2>(blur.variance),
                                              2 * law.half_dimension());
  const double level = std::exp(std::min(rate.log_rate + rate.rate_variance / 2, kLargestLogRate));
  std::array<double, 8> centres{};
  std::array<double, 8> shares{};
  for (std::size_t corner = 0; corner < 8; ++corner) {
    const auto point = rule.fine_point(corner % 2 == 0 ? -1 : 1, static_cast<int>(corner / 2));
    const double squared_gap = std::max(point.node[0], 0.0);
    // A tie makes the shorter distances likelier.
    const double mean = level * (law.closeness(squared_gap, dispersion) + law.background());
    shares[corner] = point.weight[0] * (kLeastChance - std::expm1(-mean));
    centres[corner] = ties_.location(blur.log_rate, squared_gap, dispersion);
  }
  const double whole = std::accumulate(shares.begin(), shares.end(), 0.0);
  double total = 0;
  double mass = 0;
  for (int index = -steps; index <= steps; ++index) {
    const double weight = std::exp(-square(index * step) / 2);
    mass += weight;
    for (std::size_t corner = 0; corner < 8; ++corner) {
      total +=
          weight * (shares[corner] / whole) * function(centres[corner] + index * step * deviation);
    }
  }
  return total / mass;
}

std::vector<double> TieForecast::values(TieOutcome outcome) const {
  constexpr std::size_t kRun = 256;
  std::vector<double> values = tie_chances();
  const WeightLaw* const law = ties_.weights.get();
  const auto value_at = [&](std::size_t at) {
    const double chance = std::max(values[at], kLeastChance);
    const double weight = dyads_[at].count;
    if (outcome == TieOutcome::kTieChance) return chance;
    if (outcome == TieOutcome::kLogDensity) {
      if (weight == 0) return std::log1p(-std::min(chance, 1 - 1e-16));
      if (law == nullptr) return std::log(chance);
      const Code code = law->encode(weight);
      const double density =
          given_tie(at, 0.8 / std::sqrt(law->information(code)), [&](double location) {
            return std::exp(law->log_chance(code, location) - law->constant);
          });
      return std::log(chance) + std::log(std::max(density, kLeastChance)) + law->constant;
    }
    const double given = law == nullptr ? 1 : given_tie(at, 2, [&](double location) {
      const double mean = law->mean(location);
      return outcome == TieOutcome::kSquare ? square(mean) + law->variance(location) : mean;
    });
    return outcome == TieOutcome::kConditional ? given : chance * given;
  };
  engine_.executor.for_each((values.size() + kRun - 1) / kRun, [&](std::size_t run) {
    engine_.executor.checkpoint();
    for (std::size_t at = run * kRun; at < std::min(values.size(), (run + 1) * kRun); ++at) {
      values[at] = value_at(at);
    }
  });
  return values;
}

std::vector<double> TieForecast::intervals(TieOutcome outcome, const IntervalRequest& request,
                                           const std::vector<FactorDraw>& draws,
                                           double jump_variance) const {
  const Integrator integrator = engine_.integrator(ties_.law);
  // The same draws of the positions, with others of all the rest
  const auto redrawn = [&](std::size_t shift) {
    std::vector<FactorDraw> others = draws;
    for (std::size_t at = 0; at < draws.size(); ++at) {
      others[at].log_rate = draws[(at + shift) % draws.size()].log_rate;
    }
    return others;
  };
  const std::vector<FactorDraw> backward_draws = redrawn(1);
  const std::vector<FactorDraw> location_draws = redrawn(2);
  std::vector<double> ends(2 * dyads_.size());
  engine_.executor.for_each(dyads_.size(), [&](std::size_t at) {
    engine_.executor.checkpoint();
    const auto draw_all = [&](const Blur<double>& blur, const std::vector<FactorDraw>& own) {
      std::vector<Dyad<double>> dyads;
      dyads.reserve(own.size());
      for (const FactorDraw& draw : own) {
        dyads.push_back(draw.apply(ties_.law, blur, amendments_[at], jump_variance));
      }
      return dyads;
    };
    const auto arising = [&](const std::vector<Dyad<double>>& dyads) {
      Forecast forecast(Forecast::Kind::kTieChance, model_.family, dyads.size());
      forecast.add(integrator, 1, dyads);
      return forecast.values();
    };
    const std::vector<Dyad<double>> own = draw_all(forward(at), draws);
    std::vector<double> values = arising(own);
    if (ties_.reciprocity) {
      const std::vector<Dyad<double>> back = draw_all(backward(at), backward_draws);
      const std::vector<double> chances = arising(back);
      for (std::size_t draw = 0; draw < values.size(); ++draw) {
        values[draw] = ties_.tie_chance(
            {values[draw], chances[draw], own[draw].log_rate - back[draw].log_rate},
            amendments_[at].reverse);
      }
    }
    const std::vector<Dyad<double>> places = draw_all(located(at), location_draws);
    for (std::size_t draw = 0; draw < values.size(); ++draw) {
      double& value = values[draw];
      if (!request.luck.empty()) value = request.luck[draw].level < value ? 1 : 0;
      if (outcome == TieOutcome::kConditional) value = 1;
      if (!ties_.weights || outcome == TieOutcome::kTieChance || value == 0) continue;
      const Dyad<double>& place = places[draw];
      const double location = ties_.location(place.log_rate, place.squared_gap, place.dispersion);
      Random random = Random(0).stream(draw);
      value *= request.luck.empty() ? ties_.weights->mean(location)
                                    : ties_.weights->draw(location, random);
    }
    ends[at] = sample_quantile(values, request.tails[0]);
    ends[dyads_.size() + at] = sample_quantile(values, request.tails[1]);
  });
  return ends;
}

}  // namespace mlpcm
