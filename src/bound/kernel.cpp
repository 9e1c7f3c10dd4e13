#include "bound/kernel.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace mlpcm {

Thresholds::Thresholds(const Law& law, double small_rate, std::size_t tiers, bool samples_all)
    : samples_all(samples_all), least(std::log(small_rate * small_rate / 2)), tiers(tiers) {
  if (samples_all) {
    // These terms vary more than the corrections do, so the sample is thicker.
    least -= std::log(4.0);
    near = -kNoCorrection;
    far = law.has_background ? law.log_background : kNoCorrection;
    near_by_log_gain = 0;
    return;
  }
  const double noise = law.noise();
  const double spread = noise + (law.has_overt ? 1 : 0);
  near = spread > 0 ? std::log(spread / 2) : kNoCorrection;
  far = law.has_background && noise > 0 ? std::log(noise / 2) + 2 * law.log_background
                                        : kNoCorrection;
  near_by_log_gain = spread > 0 ? -noise / spread : 0;
}

double ZeroReach::squared(double peak, double variance, std::size_t depth) const {
  const double rise = kLogTierRatio * static_cast<double>(thresholds->tiers - depth);
  if ((thresholds->samples_all && rise == 0) || peak > least_far + rise / thresholds->far_power()) {
    return std::numeric_limits<double>::infinity();
  }
  const double both = 2 * variance + spread;
  return std::min((1 + both) * (peak - least_mean - rise),
                  (1 + 2 * both) * (peak - least_square - rise / 2));
}

}  // namespace mlpcm
