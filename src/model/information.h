#ifndef MLPCM_MODEL_INFORMATION_H
#define MLPCM_MODEL_INFORMATION_H

#include <algorithm>
#include <cmath>

#include "compute/special.h"
#include "model/marginal_dyad.h"

namespace mlpcm {

// The Fisher information of one dyad, taking its log rate to be normal. It is `weight` times the
// outer product of the gradient of the log mean, plus what the spread says of the dispersion.
struct DyadInformation {
  DyadInformation(const DyadLaw& law, double half_dimension, bool binary) {
    const double spread = 2 * law.dispersion;
    const double narrowing = 1 / (1 + spread);
    const double log_width = std::log1p(spread);
    const double log_mean = law.log_rate - law.squared_gap * narrowing - half_dimension * log_width;
    mean = std::exp(std::clamp(log_mean, -100.0, 50.0));
    noise = 2 * law.squared_gap * spread * narrowing / (1 + 2 * spread) +
            half_dimension * (2 * log_width - std::log1p(2 * spread));
    // For a tie it is mean^2 / (exp(mean) - 1), with a tail as heavy as noise makes it.
    const double plain = binary ? mean / (1 + mean * (0.5 + mean / 6)) : mean;
    weight = plain / (1 + plain * noise);
    tie_chance = -std::expm1(-mean / (1 + mean * noise));
    by_squared_gap = -narrowing;
    by_log_dispersion = spread * narrowing * (law.squared_gap * narrowing - half_dimension);
    on_log_dispersion = square(weight * noise) / 2;
  }

  double mean;
  double noise;  // log(E rate^2 / (E rate)^2)
  double weight;
  double tie_chance;  // roughly
  double by_squared_gap;
  double by_log_dispersion;
  double on_log_dispersion;
};

}  // namespace mlpcm

#endif
