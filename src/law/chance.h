#ifndef MLPCM_LAW_CHANCE_H
#define MLPCM_LAW_CHANCE_H

#include <array>
#include <cstddef>

#include "compute/lanes.h"
#include "law/families.h"
#include "law/radial_integral.h"
#include "law/series.h"

// The probability of an observation, for a vector of dyads. docs/algorithm.md derives it.

namespace mlpcm::law {

template <class Member, class Real>
__attribute__((noinline)) Chance<Real> by_quadrature(const Integrator& integrator,
                                                     const Dyad<Real>& dyad) {
  // Below this the overt position is the covert one, to rounding.
  const Real dispersion = simd::max(dyad.dispersion, splat<Real>(1e-14));
  return RadialIntegral<Member, Real>(integrator,
                                      {dyad.count, dyad.log_rate, dyad.squared_gap, dispersion})
      .sum();
}

template <class Member, class Real>
__attribute__((noinline)) Chance<Real> overt_chance(const Integrator& integrator,
                                                    const Dyad<Real>& dyad) {
  if (integrator.law.has_background) return by_quadrature<Member>(integrator, dyad);
  const auto [summed, has_converged] = sum_series<Member>(integrator, dyad);
  const auto merged = [&summed = summed, &has_converged = has_converged](const Chance<Real>& rest) {
    return Chance<Real>{select(has_converged, summed.value, rest.value),
                        select(has_converged, summed.by_log_rate, rest.by_log_rate),
                        select(has_converged, summed.by_squared_gap, rest.by_squared_gap),
                        select(has_converged, summed.by_log_dispersion, rest.by_log_dispersion),
                        select(has_converged, summed.by_log_gain, rest.by_log_gain),
                        Real{},
                        select(has_converged, summed.near_rate, rest.near_rate),
                        Real{}};
  };
  // A lane's result must not depend on its neighbours.
  return simd::any(~has_converged) ? merged(by_quadrature<Member>(integrator, dyad))
                                   : merged(summed);
}

template <class Member, class Real>
MLPCM_INLINE Chance<Real> chance(const Integrator& integrator, const Dyad<Real>& dyad) {
  if (integrator.law.has_overt) return overt_chance<Member>(integrator, dyad);
  const auto point = Profile<Member, Real>(integrator, dyad).at(dyad.squared_gap);
  const Real near_slope = point.term.slope * point.near_share;
  return {point.term.value,
          point.term.slope,
          -near_slope,
          Real{},
          point.term.by_log_gain,
          point.term.slope - near_slope,
          point.near_rate,
          Real{}};
}

// Whether single precision has the range for some dyads, and leaves their terms within 1e-5. Their
// log rates and their dispersions lie between those of `low` and of `high`.
template <class Real>
MLPCM_INLINE bool suit_single(const Law& law, const Dyad<Real>& low, const Dyad<Real>& high) {
  auto suits = bits(high.count <= kLargestSingleCount) & bits(high.log_rate < 30) &
               bits(low.log_rate + std::min(law.log_background, 0.0) > -30) &
               bits(high.squared_gap + high.dispersion < 300);
  if (law.has_overt) suits &= bits(low.dispersion > 1e-3);
  return !simd::any(~suits);
}

// Two vectors at once, in single precision. Returns false if that is not allowed, or gains nothing.
template <class Member, class Real>
MLPCM_INLINE bool single_chances(const Integrator& integrator,
                                 const std::array<Dyad<Real>, 2>& dyads,
                                 std::array<Chance<Real>, 2>& results) {
  const Law& law = integrator.law;
  return integrator.may_round && law.has_overt && suit_single(law, dyads[0], dyads[0]) &&
         suit_single(law, dyads[1], dyads[1]) &&
         simd::widen(overt_chance<Member>(integrator, simd::narrow(dyads)), results);
}

template <class Member, class Real>
void chances(const Integrator& integrator, const Dyad<double>* dyads, std::size_t count,
             Chance<double>* results) {
  constexpr std::size_t kLanes = simd::kLanes<Real>;
  for (std::size_t first = 0; first < count; first += 2 * kLanes) {
    const std::size_t halves = count - first > kLanes ? 2 : 1;
    std::array<Dyad<Real>, 2> lanes;
    std::array<Chance<Real>, 2> found;
    for (std::size_t half = 0, at = first; half < halves; ++half, at += kLanes) {
      lanes[half] = simd::load_rows<Real>(dyads + at, count - at);
    }
    const bool is_done = halves == 2 && single_chances<Member>(integrator, lanes, found);
    for (std::size_t half = 0, at = first; half < halves; ++half, at += kLanes) {
      if (!is_done) found[half] = chance<Member>(integrator, lanes[half]);
      simd::store_rows(found[half], results + at, count - at);
    }
  }
}

template <class Real, class... Members>
constexpr std::array<ChanceKernel, sizeof...(Members)> kernels(FamilyList<Members...> /*list*/) {
  return {chances<Members, Real>...};
}

}  // namespace mlpcm::law

#endif
