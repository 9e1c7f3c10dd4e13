#include "search/travel.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compute/chunks.h"

namespace mlpcm {
namespace {

// Is the mean of the last values too little above that of those before?
bool has_stalled(const std::vector<double>& values, double tolerance) {
  constexpr std::ptrdiff_t kWindow = 10;
  if (static_cast<std::ptrdiff_t>(values.size()) < 2 * kWindow) return false;
  const auto last = values.end() - kWindow;
  const double gain =
      std::accumulate(last, values.end(), 0.0) - std::accumulate(last - kWindow, last, 0.0);
  return gain < kWindow * kWindow * tolerance;
}

class Adam {
 public:
  explicit Adam(arma::uword size) : slopes_(size, arma::fill::zeros), squares_(slopes_) {}

  void step(const arma::vec& from, const arma::vec& gradient, double rate, arma::vec& to,
            Executor& executor) {
    ++steps_;
    // Little momentum, which would only add to the jitter
    const double slope_share = 0.3 / (1 - std::pow(0.7, steps_));
    const double square_share = 0.02 / (1 - std::pow(0.98, steps_));
    const Chunks chunks(from.n_elem, 4096);
    executor.for_each(chunks.count, [&](std::size_t chunk) {
      const std::size_t end = chunks.start(chunk + 1);
      for (std::size_t at = chunks.start(chunk); at < end; ++at) {
        const double own = gradient.memptr()[at];
        double& slope = slopes_.memptr()[at];
        double& square = squares_.memptr()[at];
        slope += slope_share * (own - slope);
        square += square_share * (own * own + 1e-12 - square);
        to.memptr()[at] = from.memptr()[at] + rate * slope / std::sqrt(square);
      }
    });
  }

 private:
  arma::vec slopes_;  // running means, like the next
  arma::vec squares_;
  int steps_ = 0;
};

}  // namespace

Climb travel(Objective& objective, arma::vec& point, const StoppingRule& rule, Executor& executor) {
  constexpr double kRate = 0.2;
  constexpr double kWarming = 5;  // steps, like the next
  constexpr std::size_t kCooling = 50;
  const std::size_t cooling = std::min(kCooling, (rule.max_iterations + 1) / 2);
  std::size_t end = rule.max_iterations;
  Climb climb;
  Adam adam(point.n_elem);
  arma::vec trial = point;
  arma::vec gradient(point.n_elem);
  try {
    for (std::size_t step = 0; step < end; ++step) {
      double value = objective.evaluate(trial, gradient);
      ++climb.evaluations;
      if (!std::isfinite(value)) {
        if (climb.values.empty()) break;
        trial = (point + trial) / 2;
        continue;
      }
      objective.accept(value, gradient);
      point.swap(trial);
      climb.values.push_back(value);
      if (!climb.converged && step + kCooling < end && has_stalled(climb.values, rule.tolerance)) {
        climb.converged = true;
        end = step + kCooling;
      }
      const double warmth = std::min((static_cast<double>(step) + 1) / kWarming, 1.0);
      const double rest =
          std::min(static_cast<double>(end - step) / static_cast<double>(cooling), 1.0);
      const double rate = kRate * warmth * rest;
      adam.step(point, gradient, rate, trial, executor);
    }
  } catch (const Stopped&) {
    climb.converged = false;
    if (climb.values.empty()) throw;
  }
  return climb;
}

}  // namespace mlpcm
