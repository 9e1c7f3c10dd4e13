#ifndef MLPCM_COMPUTE_SPECIAL_H
#define MLPCM_COMPUTE_SPECIAL_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

// Special functions of a positive argument: a recurrence up to 12, then the asymptotic series.
// R's versions may not be called from a worker thread, and std::lgamma writes to a global.

namespace mlpcm {

constexpr double kPi = 3.141592653589793;
// The log of a probability of 0
constexpr double kImpossible = -std::numeric_limits<double>::infinity();
constexpr double kLogTwoPi = 1.8378770664093453;

inline double log_gamma(double x) {
  double product = 1;
  while (x < 12) product *= x++;
  const double w = 1 / (x * x);
  const double series = 1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w / 1188)));
  return (x - 0.5) * std::log(x) - x + kLogTwoPi / 2 + series / x - std::log(product);
}

inline double digamma(double x) {
  double shift = 0;
  while (x < 12) shift += 1 / x++;
  const double w = 1 / (x * x);
  const double series = 1.0 / 12 - w * (1.0 / 120 - w * (1.0 / 252 - w * (1.0 / 240 - w / 132)));
  return std::log(x) - 0.5 / x - w * series - shift;
}

inline double trigamma(double x) {
  double shift = 0;
  while (x < 12) {
    shift += 1 / (x * x);
    ++x;
  }
  const double w = 1 / (x * x);
  const double series = 1.0 / 6 - w * (1.0 / 30 - w * (1.0 / 42 - w * (1.0 / 30 - w * 5 / 66)));
  return (1 + 0.5 / x + w * series) / x + shift;
}

inline double tetragamma(double x) {
  double shift = 0;
  while (x < 12) {
    shift += 2 / (x * x * x);
    ++x;
  }
  const double w = 1 / (x * x);
  const double series = 0.5 - w * (1.0 / 6 - w * (1.0 / 6 - w * (3.0 / 10 - w * 5 / 6)));
  return -w * (1 + 1 / x + w * series) - shift;
}

// The log of the constant in front of a gamma density.
inline double log_gamma_normaliser(double shape, double rate) {
  return shape * std::log(rate) - log_gamma(shape);
}

inline double square(double x) { return x * x; }

// `score` is the standard normal quantile at the same `level`.
inline double poisson_quantile(double rate, double level, double score) {
  // From here on, the expansion of Cornish and Fisher is rarely off, and then by 1.
  constexpr double kLargeRate = 30;
  if (rate >= kLargeRate) {
    return std::max(std::round(rate + std::sqrt(rate) * score + (square(score) - 1) / 6), 0.0);
  }
  double count = 0;
  double chance = std::exp(-rate);
  double total = chance;
  while (total < level && chance > 0) {
    count += 1;
    chance *= rate / count;
    total += chance;
  }
  return count;
}

inline double squared_distance(const double* a, const double* b, std::size_t dimension) {
  double total = 0;
  for (std::size_t axis = 0; axis < dimension; ++axis) total += square(a[axis] - b[axis]);
  return total;
}

}  // namespace mlpcm

#endif
