#ifndef MLPCM_COMPUTE_AVX2_H
#define MLPCM_COMPUTE_AVX2_H

// Code between the two macros is built for AVX2. Whatever is shared with other translation units
// must be included before them, so that the linker never picks an AVX2 copy of it.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#include "compute/cpu.h"
#include "compute/special.h"

#ifdef __clang__
#define MLPCM_BEGIN_AVX2 \
  _Pragma("clang attribute push(__attribute__((target(\"avx2,fma\"))), apply_to = function)")
#define MLPCM_END_AVX2 _Pragma("clang attribute pop")
#else
#define MLPCM_BEGIN_AVX2 _Pragma("GCC push_options") _Pragma("GCC target(\"avx2,fma\")")
#define MLPCM_END_AVX2 _Pragma("GCC pop_options")
#endif

#endif
