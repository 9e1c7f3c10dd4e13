#ifndef MLPCM_COMPUTE_SINGLE_H
#define MLPCM_COMPUTE_SINGLE_H

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "compute/simd.h"

// Vectors in single precision, which have twice the lanes. They mix with doubles as vectors of
// doubles do, so that a formula is written once for both.

namespace mlpcm::simd {

template <class Real>
struct Single {
  using Floats = typename Vectors<sizeof(Real)>::Floats;
  using Words = typename Vectors<sizeof(Real)>::Words;
  Floats lanes;
};

template <class Real>
constexpr bool kIsSingle = false;
template <class Real>
inline constexpr bool kIsSingle<Single<Real>> = true;
template <class Real>
inline constexpr std::size_t kLanes<Single<Real>> = 2 * kLanes<Real>;
// A number of this log, or of minus it, is far from overflow and from underflow.
template <class Real>
constexpr double kLargestLog = kIsSingle<Real> ? 70 : 300;

#define MLPCM_SINGLE_OPERATOR(symbol, Result, wrap)                           \
  template <class Real>                                                       \
  MLPCM_INLINE Result<Real> operator symbol(Single<Real> a, Single<Real> b) { \
    return wrap(a.lanes symbol b.lanes);                                      \
  }                                                                           \
  template <class Real>                                                       \
  MLPCM_INLINE Result<Real> operator symbol(Single<Real> a, double b) {       \
    return wrap(a.lanes symbol static_cast<float>(b));                        \
  }                                                                           \
  template <class Real>                                                       \
  MLPCM_INLINE Result<Real> operator symbol(double a, Single<Real> b) {       \
    return wrap(static_cast<float>(a) symbol b.lanes);                        \
  }
#define MLPCM_AS_SINGLE(lanes) \
  Single<Real> { lanes }
#define MLPCM_SINGLE_ARITHMETIC(symbol)                            \
  MLPCM_SINGLE_OPERATOR(symbol, Single, MLPCM_AS_SINGLE)           \
  template <class Real, class Other>                               \
  MLPCM_INLINE void operator symbol##=(Single<Real>& a, Other b) { \
    a = a symbol b;                                                \
  }

MLPCM_SINGLE_ARITHMETIC(+)
MLPCM_SINGLE_ARITHMETIC(-)
MLPCM_SINGLE_ARITHMETIC(*)
MLPCM_SINGLE_ARITHMETIC(/)
MLPCM_SINGLE_OPERATOR(<, Bits, bits)
MLPCM_SINGLE_OPERATOR(>, Bits, bits)
MLPCM_SINGLE_OPERATOR(>=, Bits, bits)
MLPCM_SINGLE_OPERATOR(==, Bits, bits)

template <class Real>
MLPCM_INLINE Single<Real> operator-(Single<Real> x) {
  return {-x.lanes};
}

template <class Real>
MLPCM_INLINE Single<Real> select(Bits<Real> mask, Single<Real> yes, Single<Real> no) {
  return {select(mask, yes.lanes, no.lanes)};
}

template <class Real>
MLPCM_INLINE Single<Real> abs(Single<Real> x) {
  using Words = typename Single<Real>::Words;
  return {reinterpret_cast<decltype(x.lanes)>(reinterpret_cast<Words>(x.lanes) & 0x7fffffffU)};
}

template <class Real>
MLPCM_INLINE Single<Real> sqrt(Single<Real> x) {
#if defined(__x86_64__)
  if constexpr (sizeof(Real) == 64) {
    return {_mm512_maskz_sqrt_ps(kAllSixteen, x.lanes)};
  } else if constexpr (sizeof(Real) == 32) {
    return {_mm256_sqrt_ps(x.lanes)};
  } else {
    return {_mm_sqrt_ps(x.lanes)};
  }
#else
  for (std::size_t lane = 0; lane < 2 * kLanes<Real>; ++lane) {
    x.lanes[lane] = std::sqrt(x.lanes[lane]);
  }
  return x;
#endif
}

template <class Real>
MLPCM_INLINE Single<Real> max(Single<Real> a, Single<Real> b) {
#if defined(__x86_64__)
  if constexpr (sizeof(Real) == 64) {
    return {_mm512_maskz_max_ps(kAllSixteen, a.lanes, b.lanes)};
  } else if constexpr (sizeof(Real) == 32) {
    return {_mm256_max_ps(a.lanes, b.lanes)};
  } else {
    return {_mm_max_ps(a.lanes, b.lanes)};
  }
#else
  return select(a > b, a, b);
#endif
}

template <class Real>
MLPCM_INLINE Single<Real> min(Single<Real> a, Single<Real> b) {
#if defined(__x86_64__)
  if constexpr (sizeof(Real) == 64) {
    return {_mm512_maskz_min_ps(kAllSixteen, a.lanes, b.lanes)};
  } else if constexpr (sizeof(Real) == 32) {
    return {_mm256_min_ps(a.lanes, b.lanes)};
  } else {
    return {_mm_min_ps(a.lanes, b.lanes)};
  }
#else
  return select(a < b, a, b);
#endif
}

// One bit for each lane of a mask in single precision that is set.
template <class Mask>
MLPCM_INLINE unsigned single_lanes_set(Mask mask) {
#if defined(__x86_64__)
  if constexpr (sizeof(Mask) == 64) {
    return _mm512_movepi32_mask(reinterpret_cast<__m512i>(mask));
  } else if constexpr (sizeof(Mask) == 32) {
    return static_cast<unsigned>(_mm256_movemask_ps(reinterpret_cast<__m256>(mask)));
  } else {
    return static_cast<unsigned>(_mm_movemask_ps(reinterpret_cast<__m128>(mask)));
  }
#else
  const auto words = reinterpret_cast<typename Vectors<sizeof(Mask)>::Words>(mask);
  return (words[0] & 1U) | (words[1] & 2U) | (words[2] & 4U) | (words[3] & 8U);
#endif
}

// For x from 0 to 2^23.
template <class Real>
MLPCM_INLINE Single<Real> floor(Single<Real> x) {
  const Single<Real> nearest = (x + 0x1p23) - 0x1p23;
  return nearest - select(nearest > x, splat<Single<Real>>(1), Single<Real>{});
}

// To a relative 2e-7, for x below 88. Arguments under -40 count as -40, which keeps products of the
// result clear of the slow subnormal range.
template <class Real>
MLPCM_INLINE Single<Real> exp(Single<Real> x) {
  using Number = Single<Real>;
  constexpr double kRounder = 0x1.8p23 + 127;  // leaves the biased exponent in the low bits
  x = max(x, splat<Number>(-40));
  const Number shifted = x * 1.4426950408889634 + kRounder;
  const Number power = shifted - kRounder;
  const Number r = (x - power * 0x1.62e4p-1) - power * 0x1.7f7d1cp-20;
  const Number r2 = r * r;
  const Number high = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720);
  const Number rest = r + r2 * ((0.5 + r * (1.0 / 6)) + r2 * high);
  const Number scale{reinterpret_cast<typename Number::Floats>(
      reinterpret_cast<typename Number::Words>(shifted.lanes) << 23U)};
  return scale + scale * rest;
}

// For positive, normal x, as for doubles.
template <class Real>
MLPCM_INLINE Single<Real> log(Single<Real> x) {
  using Number = Single<Real>;
  using Floats = typename Number::Floats;
  constexpr std::uint32_t kOne = 0x3f800000;
  constexpr std::uint32_t kRootHalf = 0x3f3504f3;
  constexpr std::uint32_t kMantissa = 0x007fffff;
  constexpr std::uint32_t kTwoTo23 = 0x4b000000;
  const auto moved = reinterpret_cast<typename Number::Words>(x.lanes) + (kOne - kRootHalf);
  const Number power = Number{reinterpret_cast<Floats>((moved >> 23U) | kTwoTo23)} - (0x1p23 + 127);
  const Number mantissa{reinterpret_cast<Floats>((moved & kMantissa) + kRootHalf)};
  const Number z = (mantissa - 1) / (mantissa + 1);
  const Number z2 = z * z;
  const Number series = (2 + z2 * (2.0 / 3)) + (z2 * z2) * (2.0 / 5 + z2 * (2.0 / 7));
  return power * 0.6931471805599453 + z * series;
}

// The lanes of `low`, and then those of `high`.
template <class Real>
MLPCM_INLINE Single<Real> narrow(Real low, Real high) {
#if defined(__x86_64__)
  if constexpr (sizeof(Real) == 64) {
    const __m512 half = _mm512_maskz_broadcast_f32x8(0xff, _mm512_maskz_cvtpd_ps(kAllEight, low));
    return {_mm512_insertf32x8(half, _mm512_maskz_cvtpd_ps(kAllEight, high), 1)};
  } else if constexpr (sizeof(Real) == 32) {
    return {_mm256_set_m128(_mm256_cvtpd_ps(high), _mm256_cvtpd_ps(low))};
  } else {
    return {_mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high))};
  }
#else
  const auto single = [](double x) { return static_cast<float>(x); };
  using Floats = typename Single<Real>::Floats;
  return {Floats{single(low[0]), single(low[1]), single(high[0]), single(high[1])}};
#endif
}

// The first half of the lanes, or the second.
template <int Half, class Real>
MLPCM_INLINE Real widen(Single<Real> x) {
#if defined(__x86_64__)
  if constexpr (sizeof(Real) == 64) {
    return _mm512_maskz_cvtps_pd(kAllEight, _mm512_maskz_extractf32x8_ps(kAllEight, x.lanes, Half));
  } else if constexpr (sizeof(Real) == 32) {
    return _mm256_cvtps_pd(_mm256_extractf128_ps(x.lanes, Half));
  } else {
    return _mm_cvtps_pd(Half == 0 ? x.lanes : _mm_movehl_ps(x.lanes, x.lanes));
  }
#else
  return Real{x.lanes[2 * Half], x.lanes[2 * Half + 1]};
#endif
}

template <class Real>
MLPCM_INLINE double sum(Single<Real> x) {
  return sum(widen<0>(x) + widen<1>(x));
}

// The same two for records, field by field.
template <template <class> class Record, class Real>
MLPCM_INLINE Record<Single<Real>> narrow(const std::array<Record<Real>, 2>& halves) {
  Record<Single<Real>> record;
  const Real* low = reinterpret_cast<const Real*>(&halves[0]);
  const Real* high = reinterpret_cast<const Real*>(&halves[1]);
  auto* fields = reinterpret_cast<Single<Real>*>(&record);
  MLPCM_UNROLL
  for (std::size_t at = 0; at < sizeof record / sizeof(Real); ++at) {
    fields[at] = narrow(low[at], high[at]);
  }
  return record;
}

// Returns whether all the fields are finite.
template <template <class> class Record, class Real>
MLPCM_INLINE bool widen(const Record<Single<Real>>& record, std::array<Record<Real>, 2>& halves) {
  Real* low = reinterpret_cast<Real*>(&halves[0]);
  Real* high = reinterpret_cast<Real*>(&halves[1]);
  const auto* fields = reinterpret_cast<const Single<Real>*>(&record);
  Single<Real> total{};
  MLPCM_UNROLL
  for (std::size_t at = 0; at < sizeof record / sizeof(Real); ++at) {
    low[at] = widen<0>(fields[at]);
    high[at] = widen<1>(fields[at]);
    total += fields[at];
  }
  return !any(~(abs(total) < 1e30));
}

}  // namespace mlpcm::simd

#endif
