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
                        select(has_converged, summed.by_log_size, rest.by_log_size),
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
          point.term.by_log_size,
          point.term.slope - near_slope,
          point.near_rate,
          Real{}};
}

template <class Member, class Real>
void chances(const Integrator& integrator, const Dyad<double>* dyads, std::size_t count,
             Chance<double>* results) {
  for (std::size_t at = 0; at < count; at += simd::kLanes<Real>) {
    const Dyad<Real> lanes = simd::load_rows<Real>(dyads + at, count - at);
    simd::store_rows(chance<Member>(integrator, lanes), results + at, count - at);
  }
}

template <class Real, class... Members>
constexpr std::array<ChanceKernel, sizeof...(Members)> kernels(FamilyList<Members...> /*list*/) {
  return {chances<Members, Real>...};
}

}  // namespace mlpcm::law

#endif
