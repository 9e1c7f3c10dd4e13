#include "law/interval.h"

#include <algorithm>
#include <cmath>

#include "compute/special.h"

namespace mlpcm {
namespace {

double new_observation(const Law& law, const Dyad<double>& dyad, const Luck& luck) {
  const double closeness = std::exp(-luck.overt.apply(dyad.squared_gap, dyad.dispersion));
  const double rate =
      std::exp(std::min(dyad.log_rate, kLargestLogRate)) * (closeness + law.background());
  return law.family->observed(poisson_quantile(rate * luck.gain, luck.level, luck.score));
}

}  // namespace

double sample_quantile(std::vector<double>& values, double share) {
  const auto size = static_cast<double>(values.size());
  const auto rank = static_cast<std::ptrdiff_t>(std::clamp(std::ceil(share * size), 1.0, size));
  std::nth_element(values.begin(), values.begin() + rank - 1, values.end());
  return values.begin()[rank - 1];
}

double Scatter::apply(double squared_gap, double variance) const {
  return square(std::sqrt(squared_gap) + std::sqrt(variance) * along) + variance * across;
}

std::vector<double> dyad_intervals(const IntervalRequest& request,
                                   const std::vector<Integrator>& integrators, std::size_t dyads,
                                   const DyadAtDraw& dyad_at, Executor& executor) {
  constexpr std::size_t kRun = 32;
  std::vector<double> ends(2 * dyads);
  executor.for_each((dyads + kRun - 1) / kRun, [&](std::size_t run) {
    executor.checkpoint();
    const std::size_t first = run * kRun;
    std::vector<Dyad<double>> laws(std::min(kRun, dyads - first));
    std::vector<std::vector<double>> values(laws.size(), std::vector<double>(request.draws));
    for (std::size_t draw = 0; draw < request.draws; ++draw) {
      const Integrator& integrator = integrators[draw % integrators.size()];
      for (std::size_t at = 0; at < laws.size(); ++at) laws[at] = dyad_at(first + at, draw);
      Forecast forecast(request.kind, *integrator.law.family, laws.size());
      if (request.luck.empty()) forecast.add(integrator, 1, laws);
      for (std::size_t at = 0; at < laws.size(); ++at) {
        values[at][draw] = request.luck.empty()
                               ? forecast.values()[at]
                               : new_observation(integrator.law, laws[at], request.luck[draw]);
      }
    }
    for (std::size_t at = 0; at < laws.size(); ++at) {
      ends[first + at] = sample_quantile(values[at], request.tails[0]);
      ends[dyads + first + at] = sample_quantile(values[at], request.tails[1]);
    }
  });
  return ends;
}

}  // namespace mlpcm
