#ifndef MLPCM_LAW_LAW_H
#define MLPCM_LAW_LAW_H

#include <cmath>
#include <cstddef>
#include <vector>

#include "compute/cpu.h"
#include "compute/radial.h"
#include "law/family.h"

// The one law of a tie. With z the way from the sender to the receiver's overt position,
//   rate = exp(log_rate) (exp(-|z|^2) + exp(log_background)),
// and a family turns that into a probability. The overt position is integrated out.

namespace mlpcm {

// No count comes near such a rate, and the cap keeps every product finite.
constexpr double kLargestLogRate = 100;

// The terms of a larger count are too large for single precision.
constexpr double kLargestSingleCount = 16;

// What all dyads of a network share.
struct Law {
  const Family* family;
  bool has_overt;
  bool has_background;
  std::size_t dimension;
  double gain_precision = 1;  // of a family whose gain is random
  double log_background = 0;  // against the rate at distance 0

  [[nodiscard]] double half_dimension() const { return static_cast<double>(dimension) / 2; }
  [[nodiscard]] double noise() const { return family->noise(gain_precision); }
  [[nodiscard]] double background() const { return has_background ? std::exp(log_background) : 0; }

  // The mean of exp(-|z|^2), where each coordinate of z has the given variance.
  [[nodiscard]] double closeness(double squared_gap, double variance) const {
    const double width = 1 + 2 * variance;
    return std::exp(-squared_gap / width - half_dimension() * std::log(width));
  }

  // The gain's precision and the background, as far as the law has them, are its parameters. They
  // are stored in this order, as logs. Those of a `TiePlan` follow.
  [[nodiscard]] std::size_t parameters() const {
    return (family->has_gain ? 1U : 0U) + (has_background ? 1U : 0U);
  }
  [[nodiscard]] Law at(const double* logs) const {
    Law law = *this;
    if (family->has_gain) law.gain_precision = std::exp(*logs++);
    if (has_background) law.log_background = *logs;
    return law;
  }
  void add_to(double for_gain, double for_background, double* values) const {
    if (family->has_gain) *values++ += for_gain;
    if (has_background) *values += for_background;
  }
};

// These two hold a double for one dyad, or a vector for several.
template <class Real>
struct Dyad {
  Real count;
  Real log_rate;     // at distance 0
  Real squared_gap;  // between the covert positions
  Real dispersion;   // 1 / gamma of the receiver; ignored without overt positions
};

// A log probability, without the family's constant, and its derivatives.
template <class Real>
struct Chance {
  Real value;
  Real by_log_rate;
  Real by_squared_gap;
  Real by_log_dispersion;
  Real by_log_gain;
  Real by_log_background;
  Real near_rate;  // the mean of the rate without the background, given the count
  Real padding;
};

// A law, ready to be integrated to about the given relative error. Threads may share one.
struct Integrator {
  Integrator(const Law& law, double tolerance, VectorPath path, bool may_round = false);

  // Neighbours in `dyads` should be alike, as they share a vector.
  void chances(const std::vector<Dyad<double>>& dyads, std::vector<Chance<double>>& results) const;

  Law law;
  double tolerance;
  double accuracy;  // -log(tolerance)
  double noise;
  double gain_reach;  // how much further out a gain lets each unit of count be explained
  VectorPath path;
  bool may_round;  // to single precision, where that has the range
  const RadialTables& tables;
};

using ChanceKernel = void (*)(const Integrator&, const Dyad<double>*, std::size_t, Chance<double>*);
ChanceKernel chance_kernel(const Family& family, VectorPath path);

}  // namespace mlpcm

#endif
