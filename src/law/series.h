#ifndef MLPCM_LAW_SERIES_H
#define MLPCM_LAW_SERIES_H

#include "compute/single.h"
#include "law/law.h"

namespace mlpcm::law {

template <class Real>
struct Series {
  Chance<Real> chance;
  simd::Bits<Real> has_converged;
};

// Expands the probability in powers of the rate, whose means over the overt position have a closed
// form. The terms alternate, so the error is below the last one taken. A lane gives up if its terms
// fall too slowly, or would cancel. The law must have no background.
template <class Member, class Real>
MLPCM_INLINE Series<Real> sum_series(const Integrator& integrator, const Dyad<Real>& dyad) {
  using simd::bits;
  using Mask = simd::Bits<Real>;
  constexpr double kMostTerms = 32;
  // Below this rate Poisson terms may rise at first, but fall before they cancel too many digits.
  constexpr double kSafeLogRate = simd::kIsSingle<Real> ? 1.1 : 1.9;
  const Law& law = integrator.law;
  const Mask may_grow = Member::kHasGain ? ~Mask{} : bits(dyad.log_rate > kSafeLogRate);
  const Real spread = 2 * dyad.dispersion;
  const Real first_width = 1 + spread * dyad.count;
  const Real first_narrowing = 1 / first_width;
  const Real first_reach = dyad.count * first_narrowing;
  const Real decay = first_narrowing * dyad.squared_gap;

  Real total = simd::splat<Real>(1);
  Real coefficient = total;
  Real last_size = 0.5 * total;
  Real by_power{}, by_log_gain{}, coefficient_by_gain{}, rate{};
  Real by_reach = first_reach;
  Real by_squared_reach = first_reach * first_reach;
  Mask active = ~Mask{};
  Mask has_converged{};
  for (double k = 1; k <= kMostTerms && simd::any(active); ++k) {
    const Real narrowing = 1 / (first_width + spread * k);
    const Real reach = (dyad.count + k) * narrowing;
    // The mean of rate^(count + k), over that of rate^count
    const Real moment = simd::half_power(first_width * narrowing, law.dimension) *
                        simd::exp(simd::min(k * (dyad.log_rate - decay * narrowing),
                                            simd::splat<Real>(simd::kLargestLog<Real>)));
    rate += simd::select(active, coefficient * moment, Real{});
    const Growth<Real> growth = Member::growth(dyad.count, k, law.gain_precision);
    coefficient *= growth.ratio;
    const Real term = simd::select(active, coefficient * moment, Real{});
    total += term;
    by_power += term * k;
    by_reach += term * reach;
    by_squared_reach += term * reach * reach;
    if constexpr (Member::kHasGain) {
      coefficient_by_gain += growth.by_log_gain;
      by_log_gain += term * coefficient_by_gain;
    }
    // A slope's terms are k times as large.
    const Real size = simd::abs(term);
    has_converged |= active & bits(size * k < integrator.tolerance * total);
    active &= ~has_converged & ~(may_grow & bits(size > last_size));
    last_size = size;
  }
  const Real share = 1 / total;
  const Real scale = simd::half_power(first_narrowing, law.dimension);
  return {{simd::log(simd::abs(total) * scale) + dyad.count * dyad.log_rate -
               first_reach * dyad.squared_gap,
           dyad.count + share * by_power, -share * by_reach,
           share * spread * (dyad.squared_gap * by_squared_reach - law.half_dimension() * by_reach),
           share * by_log_gain, Real{}, share * rate, Real{}},
          has_converged};
}

}  // namespace mlpcm::law

#endif
