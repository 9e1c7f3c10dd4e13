#include "compute/radial.h"

#include <cmath>

#include "compute/special.h"

namespace mlpcm {
namespace {

constexpr double kPi = 3.141592653589793;

// Bessel's integral by the midpoint rule, which is exact to rounding for x below 150.
double bessel_j(double order, double x) {
  constexpr int kPoints = 128;
  double total = 0;
  for (int point = 0; point < kPoints; ++point) {
    const double angle = kPi * (point + 0.5) / kPoints;
    total += std::cos(order * angle - x * std::sin(angle));
  }
  return total / kPoints;
}

// The log of the mean of exp(z (cos(angle) - 1)) over the sphere: a scaled Bessel function I.
double log_mean_weight(double half_dimension, double z) {
  double term = 1;
  double total = 1;
  if (z < 40) {
    for (int k = 1; term > 1e-17 * total; ++k) {
      term *= z * z / (4 * k * (k + half_dimension - 1));
      total += term;
    }
    return std::log(total) - z;
  }
  const double order = half_dimension - 1;
  for (int k = 1; k < 25; ++k) {
    term *= (square(2 * k - 1) - 4 * order * order) / (8 * k * z);
    total += term;
  }
  return std::log(total) + log_gamma(half_dimension) - order * std::log(z / 2) -
         (kLogTwoPi + std::log(z)) / 2;
}

}  // namespace

RadialRule::RadialRule(std::size_t dimension) : is_even_(dimension % 2 == 0) {
  constexpr std::size_t kExactNodes = 32;
  for (std::size_t index = 0; is_even_ && index < kExactNodes; ++index) {
    double zero = kPi * node(index).radius;
    for (int step = 0; step < 3; ++step) zero += bessel_j(0, zero) / bessel_j(1, zero);
    first_.push_back({zero / kPi, 2 / (kPi * zero * square(bessel_j(1, zero)))});
  }
}

SphereAverage::SphereAverage(std::size_t dimension) : knee_(static_cast<double>(dimension) + 1) {
  const double half = static_cast<double>(dimension) / 2;
  const auto intervals = static_cast<std::size_t>(kIntervals);
  table_.push_back({std::exp(log_gamma(half) - (half - 1) * std::log(knee_ / 2) -
                             (kLogTwoPi + std::log(knee_)) / 2),
                    (half - 0.5) / knee_});
  for (std::size_t index = 1; index <= intervals; ++index) {
    const double nearness = static_cast<double>(index) / kIntervals;
    const double z = knee_ / nearness - knee_;
    const double log_mass = log_mean_weight(half, z);
    const double cosine = z / (2 * half) * std::exp(log_mean_weight(half + 1, z) - log_mass);
    table_.push_back(
        {std::exp(log_mass - (half - 0.5) * std::log(nearness)), (1 - cosine) / nearness});
  }
  table_.push_back(table_.back());
}

}  // namespace mlpcm
