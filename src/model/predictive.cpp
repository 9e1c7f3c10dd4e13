#include "model/predictive.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "compute/special.h"

namespace mlpcm {

// A normal error in the gap acts like more dispersion. The part of the log rate's error that goes
// with it completes the square in the exponent, and the rest becomes gamma noise.
void Forecast::set(const DyadBelief& belief, const Widening& widening) {
  const double deviation = std::sqrt(belief.log_dispersion_variance);
  const auto add_at = [&](double dispersion) {
    const double slope = belief.covariance / (dispersion + belief.gap_variance);
    const double rest = std::max(belief.log_rate_variance - slope * belief.covariance, 1e-7);
    add({belief.log_rate + slope * (slope / 4 - belief.gap) + rest / 2 + widening.level,
         square(belief.gap - slope / 2), dispersion + widening.stretch * belief.gap_variance,
         rest + widening.noise * (1 + rest)});
  };
  clear();
  add_at(belief.dispersion * std::exp(deviation));
  if (deviation > 0) add_at(belief.dispersion * std::exp(-deviation));
}

double Forecast::mean() const {
  double total = 0;
  for (const DyadLaw& law : laws_) total += std::exp(std::min(marginal_.log_mean(law), 100.0));
  return total / static_cast<double>(laws_.size());
}

double Forecast::tie_chance() const {
  double total = 0;
  for (const DyadLaw& law : laws_) total += std::exp(marginal_.tie(law).value);
  return std::min(total / static_cast<double>(laws_.size()), 1.0);
}

double Forecast::log_density(double count) const {
  double largest = std::numeric_limits<double>::lowest();
  double total = 0;
  for (const DyadLaw& law : laws_) {
    const double value = marginal_.observe(count, binary_, law).value +
                         (binary_ ? 0 : count_constant(count, law.noise));
    if (value > largest) {
      total *= std::exp(largest - value);
      largest = value;
    }
    total += std::exp(value - largest);
  }
  return std::min(largest + std::log(total / static_cast<double>(laws_.size())), 0.0);
}

}  // namespace mlpcm
