#ifndef MLPCM_LAW_NEGATIVE_BINOMIAL_H
#define MLPCM_LAW_NEGATIVE_BINOMIAL_H

#include <cmath>

#include "compute/single.h"
#include "compute/special.h"
#include "law/family.h"

namespace mlpcm {

// The gain is gamma, so a count has the variance rate + rate^2 / size.
struct NegativeBinomial {
  static constexpr const char* kName = "negbin";
  static constexpr bool kHasGain = true;
  static constexpr bool kSeesOnlyTies = false;
  static constexpr bool kIsLinear = false;

  template <class Real>
  static MLPCM_INLINE Term<Real> given(Real count, Real log_rate, Real rate, double size) {
    const Real excess = rate * (1 / size);
    const Real inflation = 1 + excess;
    const Real damping = 1 / inflation;
    // The second part is what the 1 has rounded away, which a large size would magnify.
    const Real log_inflation = simd::log(inflation) + (excess - (inflation - 1)) * damping;
    const Real absorbed = (1 + count * (1 / size)) * rate * damping;
    return {count * log_rate - (count + size) * log_inflation, (count - rate) * damping,
            absorbed * damping, absorbed - size * log_inflation};
  }

  template <class Real>
  static MLPCM_INLINE Growth<Real> growth(Real count, double k, double size) {
    const Real taken = count + (k - 1);
    return {(taken + size) * (-1 / (size * k)), -taken / (taken + size)};
  }

  static double noise(double size) { return 1 / size; }

  static Constant constant(double count, double size) {
    if (count <= 1) return {0, 0};
    return {
        log_gamma(count + size) - log_gamma(size) - log_gamma(count + 1) - count * std::log(size),
        size * (digamma(count + size) - digamma(size)) - count};
  }

  static double draw_gain(const Draws& draws, double size, bool weighted) {
    return draws.gamma(weighted ? size + 1 : size, 1 / size);
  }
};

}  // namespace mlpcm

#endif
