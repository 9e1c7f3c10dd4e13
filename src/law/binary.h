#ifndef MLPCM_LAW_BINARY_H
#define MLPCM_LAW_BINARY_H

#include "law/poisson.h"

namespace mlpcm {

// A tie is a Poisson count that was at least 1. Observations are 0 or 1.
struct Binary : Poisson {
  static constexpr const char* kName = "binary";
  static constexpr bool kSeesOnlyTies = true;
  static constexpr bool kIsLinear = false;

  template <class Real>
  static MLPCM_INLINE Term<Real> given(Real count, Real log_rate, Real rate, double precision) {
    const Term<Real> zero = Poisson::given(Real{}, log_rate, rate, precision);
    const simd::Bits<Real> is_tie = simd::bits(count > 0);
    if (!simd::any(is_tie)) return zero;
    // A tie is certain, to rounding, long before this rate.
    const Real capped = simd::min(rate, simd::splat<Real>(100));
    const Real missed = simd::exp(-capped);
    // The chance of a tie over the rate, by its series where 1 - missed would cancel.
    const simd::Bits<Real> is_small = simd::bits(rate < 1e-3);
    const Real series = 1 - capped * (0.5 - capped * (1.0 / 6 - capped * (1.0 / 24)));
    const Real chance = simd::select(is_small, series, 1 - missed);
    const Real slope = simd::select(is_small, missed, capped * missed) / chance;
    const Real value = simd::log(chance) + simd::select(is_small, log_rate, Real{});
    return {simd::select(is_tie, value, zero.value), simd::select(is_tie, slope, zero.slope),
            simd::select(is_tie, slope * (capped + slope - 1), zero.bend), Real{}};
  }

  template <class Real>
  static MLPCM_INLINE Growth<Real> growth(Real count, double k, double /*precision*/) {
    return {-1 / (count + k), Real{}};
  }
};

}  // namespace mlpcm

#endif
