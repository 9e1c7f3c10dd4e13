// Whatever is shared with other translation units comes before the target changes, so that the
// linker never picks an AVX2 copy of it.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "compute/cpu.h"
#include "model/dyad.h"

#ifdef MLPCM_BUILDS_AVX2

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#include "model/dyad_kernel.h"

namespace mlpcm {
namespace {
constexpr DyadKernel kAvx2Kernel = dyad::kKernel<simd::Real4>;
}  // namespace
}  // namespace mlpcm

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

#endif

namespace mlpcm {

const DyadKernel& fastest_kernel() {
#ifdef MLPCM_BUILDS_AVX2
  if (cpu_has_avx2()) return kAvx2Kernel;
#endif
  return baseline_kernel();
}

}  // namespace mlpcm
