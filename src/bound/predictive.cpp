#include "bound/predictive.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "bound/slopes.h"

namespace mlpcm {
namespace {

struct RuleNode {
  double place;
  double weight;
};

// Gauss-Hermite rules for a standard normal.
const std::vector<RuleNode> kThreePoints{
    {-1.7320508075688772, 1.0 / 6}, {0, 2.0 / 3}, {1.7320508075688772, 1.0 / 6}};
const std::vector<RuleNode> kSevenPoints{
    {-3.7504397177257425, 0.0005482688559722184}, {-2.366759410734541, 0.030757123967586515},
    {-1.1544053947399682, 0.2401231786050127},    {0, 16.0 / 35},
    {1.1544053947399682, 0.2401231786050127},     {2.366759410734541, 0.030757123967586515},
    {3.7504397177257425, 0.0005482688559722184}};

// Calls visit(first, blurs) for short runs of the dyads, on the threads.
template <class Visit>
void for_each_run(const Field& field, const Engine& engine, const std::vector<Edge>& dyads,
                  Visit visit) {
  constexpr std::size_t kRun = DyadBatch::kLength;
  engine.executor.for_each((dyads.size() + kRun - 1) / kRun, [&](std::size_t run) {
    engine.executor.checkpoint();
    std::vector<Blur<double>> blurs;
    for (std::size_t at = run * kRun; at < std::min(dyads.size(), (run + 1) * kRun); ++at) {
      blurs.push_back(field.blur(dyads[at].sender, dyads[at].receiver, dyads[at].count));
    }
    visit(run * kRun, blurs);
  });
}

}  // namespace

Dyad<double> FactorDraw::apply(const Law& law, const Blur<double>& blur, const Amendment& amendment,
                               double jump_variance) const {
  const double count = (jumps < amendment.one_jump ? 1 : 0) + (jumps < amendment.two_jumps ? 1 : 0);
  // The two dispersions lie a standard deviation to either side, on the log scale.
  const double dispersion =
      law.has_overt ? blur.low_dispersion * std::pow(blur.high_dispersion / blur.low_dispersion,
                                                     (1 + log_dispersion) / 2)
                    : 0;
  return {0, blur.log_rate + log_rate * std::sqrt(blur.rate_variance),
          positions.apply(blur.squared_gap, blur.variance + count * jump_variance), dispersion};
}

std::vector<double> predict_dyads(const Model& model, const Engine& engine, const Part& part,
                                  const Parameters& parameters, const std::vector<Edge>& dyads,
                                  const std::vector<Amendment>& amendments, Forecast::Kind kind) {
  // The variance of the positions acts exactly as more dispersion does.
  Law law = model.law(parameters);
  const std::size_t dispersions = law.has_overt ? 2 : 1;
  law.has_overt = true;
  const Integrator integrator = engine.integrator(law);
  const std::vector<RuleNode>& rule = part.terms.factors() > 1 ? kSevenPoints : kThreePoints;
  std::vector<double> values(dyads.size());
  const auto predict = [&](std::size_t first, std::vector<Blur<double>> blurs) {
    for (std::size_t at = 0; at < blurs.size(); ++at)
      blurs[at] = amendments[first + at].rate.apply(blurs[at]);
    Forecast forecast(kind, model.family, blurs.size());
    std::vector<Dyad<double>> laws(blurs.size());
    const auto add = [&](double weight, auto shift) {
      for (std::size_t side = 0; side < dispersions; ++side) {
        std::transform(blurs.begin(), blurs.end(), laws.begin(), [&](const Blur<double>& blur) {
          return Dyad<double>{
              blur.count, blur.log_rate + shift(blur.rate_variance), blur.squared_gap,
              blur.variance + (side == 0 ? blur.low_dispersion : blur.high_dispersion)};
        });
        forecast.add(integrator, weight / static_cast<double>(dispersions), laws);
      }
    };
    if (forecast.is_mean_rate()) {
      add(1, [](double variance) { return variance / 2; });
    } else {
      for (const RuleNode& node : rule) {
        add(node.weight, [&](double variance) { return node.place * std::sqrt(variance); });
      }
    }
    std::copy(forecast.values().begin(), forecast.values().end(), &values[first]);
  };
  for_each_run(Field(part, parameters), engine, dyads, predict);
  return values;
}

std::vector<double> predict_intervals(const Model& model, const Engine& engine, const Part& part,
                                      const Parameters& parameters, const std::vector<Edge>& dyads,
                                      const std::vector<Amendment>& amendments,
                                      const IntervalRequest& request,
                                      const std::vector<FactorDraw>& draws, double jump_variance) {
  const Law law = model.law(parameters);
  const Field field(part, parameters);
  std::vector<Blur<double>> blurs;
  blurs.reserve(dyads.size());
  for (std::size_t at = 0; at < dyads.size(); ++at) {
    blurs.push_back(amendments[at].rate.apply(field.blur(dyads[at].sender, dyads[at].receiver, 0)));
  }
  const auto dyad_at = [&](std::size_t dyad, std::size_t at) {
    return draws[at].apply(law, blurs[dyad], amendments[dyad], jump_variance);
  };
  return dyad_intervals(request, {engine.integrator(law)}, dyads.size(), dyad_at, engine.executor);
}

std::vector<Hindsight> explain_dyads(const Model& model, const Engine& engine, const Part& part,
                                     const Parameters& parameters, const std::vector<Edge>& dyads) {
  const Law law = model.law(parameters);
  const Integrator integrator = engine.integrator(law);
  const ExpectationTask task{integrator, Thresholds(law, engine.small_rate, 0), true};
  const Field field(part, parameters);
  std::vector<Hindsight> results(dyads.size());
  const auto explain = [&](std::size_t first, const std::vector<Blur<double>>& blurs) {
    std::vector<Dyad<double>> laws;
    laws.reserve(blurs.size());
    for (const Blur<double>& blur : blurs) {
      laws.push_back({blur.count, blur.log_rate, blur.squared_gap,
                      std::sqrt(blur.low_dispersion * blur.high_dispersion)});
    }
    std::vector<Chance<double>> chances;
    integrator.chances(laws, chances);
    std::vector<double> rates;
    for (std::size_t at = 0; at < blurs.size();) {
      const bool is_edge = blurs[at].count > 0;
      DyadBatch batch = empty_batch(field, is_edge ? DyadKind::kEdge : DyadKind::kZero);
      for (; at < blurs.size() && (blurs[at].count > 0) == is_edge; ++at) {
        enter(field, batch, dyads[first + at], 1, 0);
      }
      evaluate_batch(field, task, batch);
      rates.insert(rates.end(), batch.rate.data(), batch.rate.data() + batch.size);
    }
    // The moments of the overt position are derivatives of the log probability.
    for (std::size_t at = 0; at < blurs.size(); ++at) {
      const double gap = std::sqrt(laws[at].squared_gap);
      const double dispersion = laws[at].dispersion;
      const double shift = 2 * dispersion * chances[at].by_squared_gap * gap;
      const double variance =
          dispersion +
          (dispersion * chances[at].by_log_dispersion - square(shift) / 2) / law.half_dimension();
      results[first + at] = {gap, gap + shift, std::max(variance, 0.0), rates[at]};
    }
  };
  for_each_run(field, engine, dyads, explain);
  return results;
}

}  // namespace mlpcm
