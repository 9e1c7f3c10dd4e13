#ifndef MLPCM_MODEL_MARGINAL_DYAD_H
#define MLPCM_MODEL_MARGINAL_DYAD_H

#include <cstddef>
#include <optional>

#include "compute/radial.h"

// The law of one dyad's count, given the covert positions, with the overt position integrated out.

namespace mlpcm {

struct DyadLaw {
  double log_rate;     // at distance 0
  double squared_gap;  // between the covert positions
  double dispersion;   // 1 / gamma of the receiver, or 0 in the PoisLPCM
  double noise = 0;    // the variance of a gamma factor of the rate, whose mean is 1
};

// A log probability, and its derivatives.
struct LogChance {
  double value;
  double by_log_rate;
  double by_squared_gap;
  double by_log_dispersion;
};

// The part of a count's log probability that depends on nothing but the count and the noise.
double count_constant(double count, double noise);

// Probabilities have a relative error of 1e-8 as a rule, and 1e-4 at worst. Threads may share one
// object.
class MarginalDyad {
 public:
  explicit MarginalDyad(std::size_t dimension);

  [[nodiscard]] double log_mean(const DyadLaw& law) const;
  // That the count is at least 1.
  [[nodiscard]] LogChance tie(const DyadLaw& law) const;
  // That the count is `count`, but for `count_constant()`.
  [[nodiscard]] LogChance kernel(double count, const DyadLaw& law) const;
  // Whichever of the two an observation calls for.
  [[nodiscard]] LogChance observe(double count, bool binary, const DyadLaw& law) const {
    return binary && count > 0 ? tie(law) : kernel(count, law);
  }

 private:
  // With `is_tie`, `count` is 1 and stands for any positive count.
  struct Event {
    double count;
    bool is_tie;
  };

  [[nodiscard]] LogChance chance(Event event, DyadLaw law) const;
  [[nodiscard]] std::optional<LogChance> by_series(Event event, const DyadLaw& law) const;
  [[nodiscard]] LogChance by_quadrature(Event event, const DyadLaw& law) const;

  std::size_t dimension_;
  double half_d_;
  double log_surface_;  // of the unit sphere, over (2 pi)^(d / 2)
  RadialRule rule_;
  SphereAverage sphere_;
};

}  // namespace mlpcm

#endif
