#ifndef MLPCM_COMPUTE_TARGET_H
#define MLPCM_COMPUTE_TARGET_H

// Code between the two macros is built for the given instruction sets. Whatever is shared with
// other translation units must be included before them, so that the linker never picks such a copy
// of it.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <utility>

#include "compute/cpu.h"
#include "compute/special.h"

#define MLPCM_PRAGMA(text) _Pragma(#text)
#ifdef __clang__
#define MLPCM_BEGIN_TARGET(sets) \
  MLPCM_PRAGMA(clang attribute push(__attribute__((target(sets))), apply_to = function))
#define MLPCM_END_TARGET _Pragma("clang attribute pop")
#else
#define MLPCM_BEGIN_TARGET(sets) _Pragma("GCC push_options") MLPCM_PRAGMA(GCC target(sets))
#define MLPCM_END_TARGET _Pragma("GCC pop_options")
#endif

#endif
