#ifndef MLPCM_SAMPLE_INFORMATION_H
#define MLPCM_SAMPLE_INFORMATION_H

#include <algorithm>
#include <cmath>

#include "compute/special.h"
#include "law/law.h"

namespace mlpcm {

// The Fisher information of one dyad, taking its log rate to be normal. It is `weight` times the
// outer product of the gradient of the log mean, plus what the spread says of the dispersion
// and the gain.
struct DyadInformation {
  DyadInformation(const Law& law, const Dyad<double>& dyad) {
    const double spread = 2 * dyad.dispersion;
    const double narrowing = 1 / (1 + spread);
    const double closeness = std::max(law.closeness(dyad.squared_gap, dyad.dispersion), 1e-100);
    const double near_share = closeness / (closeness + law.background());
    const double mean = std::exp(std::min(dyad.log_rate, 50.0)) * (closeness + law.background());
    // log(E rate^2 / (E rate)^2), from the overt position
    const double noise = square(near_share) *
                         (2 * dyad.squared_gap * spread * narrowing / (1 + 2 * spread) +
                          law.half_dimension() * (2 * std::log1p(spread) - std::log1p(2 * spread)));
    // For a tie it is mean^2 / (exp(mean) - 1), with a tail as heavy as noise makes it.
    const double plain = law.family->sees_only_ties ? mean / (1 + mean * (0.5 + mean / 6)) : mean;
    weight = plain / (1 + plain * (noise + law.noise()));
    by_squared_gap = -near_share * narrowing;
    by_log_dispersion =
        near_share * spread * narrowing * (dyad.squared_gap * narrowing - law.half_dimension());
    by_log_background = 1 - near_share;
    on_log_dispersion = square(weight * noise) / 2;
    on_log_gain = square(weight * law.noise()) / 2;
  }

  double weight;
  double by_squared_gap;
  double by_log_dispersion;
  double by_log_background;
  double on_log_dispersion;
  double on_log_gain;
};

}  // namespace mlpcm

#endif
