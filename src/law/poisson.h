#ifndef MLPCM_LAW_POISSON_H
#define MLPCM_LAW_POISSON_H

#include "compute/single.h"
#include "compute/special.h"
#include "law/family.h"

namespace mlpcm {

struct Poisson {
  static constexpr const char* kName = "poisson";
  static constexpr bool kHasGain = false;
  static constexpr bool kSeesOnlyTies = false;
  static constexpr bool kIsLinear = true;

  template <class Real>
  static MLPCM_INLINE Term<Real> given(Real count, Real log_rate, Real rate, double /*precision*/) {
    return {count * log_rate - rate, count - rate, rate, Real{}};
  }

  template <class Real>
  static MLPCM_INLINE Growth<Real> growth(Real /*count*/, double k, double /*precision*/) {
    return {simd::splat<Real>(-1 / k), Real{}};
  }

  static double noise(double /*precision*/) { return 0; }

  static Constant constant(double count, double /*precision*/) {
    return {count > 1 ? -log_gamma(count + 1) : 0, 0};
  }

  static double draw_gain(const Draws& /*draws*/, double /*precision*/, bool /*weighted*/) {
    return 1;
  }
};

}  // namespace mlpcm

#endif
