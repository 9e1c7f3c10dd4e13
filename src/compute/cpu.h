#ifndef MLPCM_COMPUTE_CPU_H
#define MLPCM_COMPUTE_CPU_H

#ifdef __x86_64__
#include <immintrin.h>
#endif

// GCC cannot align 32-byte vectors on the Windows stack (GCC bug 54412).
#if defined(__x86_64__) && !defined(_WIN32)
#define MLPCM_BUILDS_AVX2
#endif

namespace mlpcm {

// Which build of the vector code runs.
enum class VectorPath { kBaseline, kAvx2 };

inline bool cpu_has_avx2() {
#ifdef MLPCM_BUILDS_AVX2
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

}  // namespace mlpcm

#endif
