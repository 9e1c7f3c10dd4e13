#ifndef MLPCM_COMPUTE_SIMD_H
#define MLPCM_COMPUTE_SIMD_H

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "compute/cpu.h"

// Arithmetic on GCC/clang vectors of doubles. Everything is a template on the vector type, so that
// the builds for different instruction sets never share a symbol.

#define MLPCM_INLINE inline __attribute__((always_inline))
#define MLPCM_INLINE_LAMBDA __attribute__((always_inline))

#define MLPCM_UNROLL _Pragma("GCC unroll 16")
#define MLPCM_UNROLL_AXES _Pragma("GCC unroll 8")

namespace mlpcm::simd {

using Real2 = double __attribute__((vector_size(16)));
using Real4 = double __attribute__((vector_size(32)));
using Real8 = double __attribute__((vector_size(64)));

template <std::size_t Bytes>
struct Vectors;
template <>
struct Vectors<16> {
  using Reals = Real2;
  using Integers = std::uint64_t __attribute__((vector_size(16)));
  using Floats = float __attribute__((vector_size(16)));
  using Words = std::uint32_t __attribute__((vector_size(16)));
};
template <>
struct Vectors<32> {
  using Reals = Real4;
  using Integers = std::uint64_t __attribute__((vector_size(32)));
  using Floats = float __attribute__((vector_size(32)));
  using Words = std::uint32_t __attribute__((vector_size(32)));
};
template <>
struct Vectors<64> {
  using Reals = Real8;
  using Integers = std::uint64_t __attribute__((vector_size(64)));
  using Floats = float __attribute__((vector_size(64)));
  using Words = std::uint32_t __attribute__((vector_size(64)));
};

// The raw bits of each lane. As a mask, a lane is all ones or all zeros.
template <class Real>
using Bits = typename Vectors<sizeof(Real)>::Integers;

template <class Real>
constexpr std::size_t kLanes = sizeof(Real) / sizeof(double);

template <class Vector>
MLPCM_INLINE Bits<Vector> bits(Vector x) {
  return reinterpret_cast<Bits<Vector>>(x);
}

template <class Real>
MLPCM_INLINE Real splat(double x) {
  return x - Real{};
}

template <class Real, class Number>
MLPCM_INLINE Real load(const Number* source) {
  Real x;
  std::memcpy(&x, source, sizeof x);
  return x;
}

template <class Real, class Number>
MLPCM_INLINE void store(Number* target, Real x) {
  std::memcpy(target, &x, sizeof x);
}

template <class Real, class Number>
MLPCM_INLINE void add_to(Number* target, Real x) {
  store(target, x + load<Real>(target));
}

template <class Real>
MLPCM_INLINE double sum(Real x) {
  if constexpr (kLanes<Real> == 2) {
    return x[0] + x[1];
  } else {
    std::array<typename Vectors<sizeof(Real) / 2>::Reals, 2> halves;
    std::memcpy(&halves, &x, sizeof x);
    return sum(halves[0] + halves[1]);
  }
}

template <class Real>
MLPCM_INLINE Real select(Bits<Real> mask, Real yes, Real no) {
  return reinterpret_cast<Real>((mask & bits(yes)) | (~mask & bits(no)));
}

template <class Real>
MLPCM_INLINE Real abs(Real x) {
  return reinterpret_cast<Real>(bits(x) & ~bits(splat<Real>(-0.0)));
}

template <class Real>
MLPCM_INLINE Bits<Real> is_nan(Real x) {
  return ~bits(abs(x) >= 0);
}

// One lane of a vector that is in memory, by a plain load and not a shuffle.
template <class Scalar, class Vector>
MLPCM_INLINE Scalar stored_lane(const Vector& x, std::size_t lane) {
  Scalar value;
  std::memcpy(&value, reinterpret_cast<const char*>(&x) + lane * sizeof value, sizeof value);
  return value;
}

// The listed lanes of `a` followed by `b`.
template <std::size_t... Lanes, class Real>
MLPCM_INLINE Real shuffle(Real a, Real b) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, Lanes...);
#else
  return __builtin_shuffle(a, b, Bits<Real>{Lanes...});
#endif
}

// Swaps vectors and lanes, in each square of two by two, or of four by four if there are as many.
template <class Real>
MLPCM_INLINE std::array<Real, 4> transposed(const std::array<Real, 4>& x) {
  if constexpr (kLanes<Real> == 2) {
    return {shuffle<0, 2>(x[0], x[1]), shuffle<1, 3>(x[0], x[1]), shuffle<0, 2>(x[2], x[3]),
            shuffle<1, 3>(x[2], x[3])};
  } else if constexpr (kLanes<Real> == 8) {
    const Real a = shuffle<0, 8, 2, 10, 4, 12, 6, 14>(x[0], x[1]);
    const Real b = shuffle<1, 9, 3, 11, 5, 13, 7, 15>(x[0], x[1]);
    const Real c = shuffle<0, 8, 2, 10, 4, 12, 6, 14>(x[2], x[3]);
    const Real d = shuffle<1, 9, 3, 11, 5, 13, 7, 15>(x[2], x[3]);
    return {shuffle<0, 1, 8, 9, 4, 5, 12, 13>(a, c), shuffle<0, 1, 8, 9, 4, 5, 12, 13>(b, d),
            shuffle<2, 3, 10, 11, 6, 7, 14, 15>(a, c), shuffle<2, 3, 10, 11, 6, 7, 14, 15>(b, d)};
  } else {
    const Real a = shuffle<0, 4, 2, 6>(x[0], x[1]);
    const Real b = shuffle<1, 5, 3, 7>(x[0], x[1]);
    const Real c = shuffle<0, 4, 2, 6>(x[2], x[3]);
    const Real d = shuffle<1, 5, 3, 7>(x[2], x[3]);
    return {shuffle<0, 1, 4, 5>(a, c), shuffle<0, 1, 4, 5>(b, d), shuffle<2, 3, 6, 7>(a, c),
            shuffle<2, 3, 6, 7>(b, d)};
  }
}

#if defined(__x86_64__)

// The unmasked forms of AVX-512 draw false warnings from GCC 12 (GCC bug 105593).
constexpr __mmask8 kAllEight = 0xff;
constexpr __mmask16 kAllSixteen = 0xffff;

// One bit for each lane of the mask that is set.
template <class Mask>
MLPCM_INLINE unsigned lanes_set(Mask mask) {
  const auto signs = reinterpret_cast<typename Vectors<sizeof(Mask)>::Reals>(mask);
  if constexpr (sizeof(Mask) == 64) {
    return _mm512_movepi64_mask(reinterpret_cast<__m512i>(signs));
  } else if constexpr (sizeof(Mask) == 32) {
    return static_cast<unsigned>(_mm256_movemask_pd(signs));
  } else {
    return static_cast<unsigned>(_mm_movemask_pd(signs));
  }
}

template <class Real>
MLPCM_INLINE Real sqrt(Real x) {
  if constexpr (sizeof(Real) == 64) {
    return _mm512_maskz_sqrt_pd(kAllEight, x);
  } else if constexpr (sizeof(Real) == 32) {
    return _mm256_sqrt_pd(x);
  } else {
    return _mm_sqrt_pd(x);
  }
}

template <class Real>
MLPCM_INLINE Real max(Real a, Real b) {
  if constexpr (sizeof(Real) == 64) {
    return _mm512_maskz_max_pd(kAllEight, a, b);
  } else if constexpr (sizeof(Real) == 32) {
    return _mm256_max_pd(a, b);
  } else {
    return _mm_max_pd(a, b);
  }
}

template <class Real>
MLPCM_INLINE Real min(Real a, Real b) {
  if constexpr (sizeof(Real) == 64) {
    return _mm512_maskz_min_pd(kAllEight, a, b);
  } else if constexpr (sizeof(Real) == 32) {
    return _mm256_min_pd(a, b);
  } else {
    return _mm_min_pd(a, b);
  }
}

#else

template <class Mask>
MLPCM_INLINE unsigned lanes_set(Mask mask) {
  unsigned set = 0;
  for (std::size_t lane = 0; lane < kLanes<Mask>; ++lane) set |= (mask[lane] ? 1U : 0U) << lane;
  return set;
}

template <class Real>
MLPCM_INLINE Real sqrt(Real x) {
  for (std::size_t lane = 0; lane < kLanes<Real>; ++lane) x[lane] = std::sqrt(x[lane]);
  return x;
}

template <class Real>
MLPCM_INLINE Real max(Real a, Real b) {
  return select(bits(a > b), a, b);
}

template <class Real>
MLPCM_INLINE Real min(Real a, Real b) {
  return select(bits(a < b), a, b);
}

#endif

template <class Mask>
MLPCM_INLINE bool any(Mask mask) {
  // The shift brings in the other half of each lane, which in single precision is a lane itself.
  return lanes_set(mask | (mask << 32U)) != 0;
}

// For x from 0 to 2^52.
template <class Real>
MLPCM_INLINE Real floor(Real x) {
  const Real nearest = (x + 0x1p52) - 0x1p52;
  return nearest - select(bits(nearest > x), splat<Real>(1), Real{});
}

// exp(x) to a relative 1e-14, for x below 700. Arguments under -150 count as -150, which keeps
// products of the result clear of the slow subnormal range.
template <class Real>
MLPCM_INLINE Real exp(Real x) {
  constexpr double kRounder = 0x1.8p52 + 1023;  // leaves the biased exponent in the low bits
  x = max(x, splat<Real>(-150));
  const Real shifted = x * 1.4426950408889634 + kRounder;
  const Real power = shifted - kRounder;
  const Real r = (x - power * 0x1.62e42feep-1) - power * 0x1.a39ef35793c76p-33;
  const Real r2 = r * r;
  const Real r4 = r2 * r2;
  const Real low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
  const Real middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
  const Real high =
      (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
  return (low + r4 * (middle + r4 * high)) * reinterpret_cast<Real>(bits(shifted) << 52);
}

// log(x) for positive, normal x, by the series of atanh on a mantissa in [sqrt(1/2), sqrt(2)).
template <class Real>
MLPCM_INLINE Real log(Real x) {
  constexpr std::uint64_t kOne = 0x3ff0000000000000;
  constexpr std::uint64_t kRootHalf = 0x3fe6a09e667f3bcd;
  constexpr std::uint64_t kMantissa = 0x000fffffffffffff;
  constexpr std::uint64_t kTwoTo52 = 0x4330000000000000;
  const Bits<Real> moved = bits(x) + (kOne - kRootHalf);
  const Real power = reinterpret_cast<Real>((moved >> 52) | kTwoTo52) - (0x1p52 + 1023);
  const Real mantissa = reinterpret_cast<Real>((moved & kMantissa) + kRootHalf);
  const Real z = (mantissa - 1) / (mantissa + 1);
  const Real z2 = z * z;
  const Real z4 = z2 * z2;
  const Real z8 = z4 * z4;
  const Real low = (2 + z2 * (2.0 / 3)) + z4 * (2.0 / 5 + z2 * (2.0 / 7));
  const Real high = (2.0 / 9 + z2 * (2.0 / 11)) + z4 * (2.0 / 13 + z2 * (2.0 / 15));
  return power * 0.6931471805599453 + z * (low + z8 * (high + z8 * (2.0 / 17)));
}

// x to the power n / 2, for n >= 1.
template <class Real>
MLPCM_INLINE Real half_power(Real x, std::size_t n) {
  Real result = n % 2 == 1 ? sqrt(x) : x;
  for (std::size_t done = 2; done < n; done += 2) result *= x;
  return result;
}

}  // namespace mlpcm::simd

#endif
