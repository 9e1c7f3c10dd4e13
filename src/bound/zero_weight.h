#ifndef MLPCM_BOUND_ZERO_WEIGHT_H
#define MLPCM_BOUND_ZERO_WEIGHT_H

#include "bound/kernel.h"
#include "compute/single.h"

namespace mlpcm::bound {

// The weight of a zero's correction, as `Thresholds` describes it, and how that weight moves.
template <class Real>
class ZeroWeight {
 public:
  MLPCM_INLINE ZeroWeight(const Law& law, const Thresholds& thresholds, const Blur<Real>& blur)
      : thresholds_(thresholds), blur_(blur) {
    using simd::bits;
    const Real spread = blur.low_dispersion + blur.high_dispersion;
    const Real peak = blur.log_rate + blur.rate_variance;
    first_narrowing_ = 1 / (1 + 2 * blur.variance + spread);
    second_narrowing_ = 1 / (0.5 + 2 * blur.variance + spread);
    // The blur of the positions thins a mean rate as overt positions do, but not its square.
    const Real width = 1 + spread + (thresholds.samples_all ? 2 * blur.variance : Real{});
    thinning_by_spread_ = law.half_dimension() / width;
    // The logs of the two bounds, and a smooth minimum of them
    const Real first = peak - blur.squared_gap * first_narrowing_;
    const Real second = 2 * peak - blur.squared_gap * second_narrowing_ + thresholds.near;
    const Real ratio = simd::exp(-simd::abs(first - second));
    const Real larger_share = 1 / (1 + ratio);
    first_share_ = simd::select(bits(first < second), larger_share, 1 - larger_share);
    const Real thinning = simd::half_power(width, law.dimension);
    const Real near = simd::min(first, second) - simd::log((1 + ratio) * thinning);
    const Real far = thresholds.far_power() * peak + thresholds.far;
    is_near_ = bits(near > far);

    const Real tiers = simd::splat<Real>(static_cast<double>(thresholds.tiers));
    const Real level = (simd::max(near, far) - thresholds.least) * (1 / kLogTierRatio);
    const Real place = simd::min(simd::max(level, Real{}), tiers + 1);
    const Real band = simd::min(simd::floor(place), tiers);
    const Real needed = tiers - band;
    const Real full = thresholds.tiers > 0 ? simd::exp(needed * kLogTierRatio) : 1 + Real{};
    const Real upper = simd::select(bits(blur.depth >= needed), full, Real{});
    Real lower = simd::select(bits(blur.depth > needed), 8 * full, Real{});
    if (thresholds.samples_all) lower = simd::select(bits(band > 0), lower, upper);
    const Real blend = place - band;
    weight = lower + (upper - lower) * blend * blend * (3 - 2 * blend);
    by_level_ = (upper - lower) * (6 / kLogTierRatio) * blend * (1 - blend);
  }

  // Adds what the weight's own derivatives give, for a correction of the given value.
  MLPCM_INLINE void add_slopes(Real correction, Expectation<Real>& result) const {
    const Real by_near = simd::select(is_near_, correction * by_level_, Real{});
    const Real by_far = correction * by_level_ - by_near;
    const Real by_first = by_near * first_share_;
    const Real by_second = by_near - by_first;
    const Real by_peak = by_first + 2 * by_second + thresholds_.far_power() * by_far;
    const Real by_width = blur_.squared_gap * (by_first * first_narrowing_ * first_narrowing_ +
                                               by_second * second_narrowing_ * second_narrowing_);
    const Real by_spread = by_width - by_near * thinning_by_spread_;
    result.by_log_rate += by_peak;
    result.by_rate_variance += by_peak;
    result.by_squared_gap -= by_first * first_narrowing_ + by_second * second_narrowing_;
    result.by_variance += 2 * (thresholds_.samples_all ? by_spread : by_width);
    result.by_log_low += by_spread * blur_.low_dispersion;
    result.by_log_high += by_spread * blur_.high_dispersion;
    result.by_log_gain +=
        by_second * thresholds_.near_by_log_gain - (thresholds_.far_power() - 1) * by_far;
    result.by_log_background += thresholds_.far_power() * by_far;
  }

  Real weight;

 private:
  const Thresholds& thresholds_;
  const Blur<Real>& blur_;
  Real first_narrowing_;
  Real second_narrowing_;
  Real thinning_by_spread_;
  Real first_share_;
  Real by_level_;
  simd::Bits<Real> is_near_;
};

}  // namespace mlpcm::bound

#endif
