#include "paper/dyad_kernel.h"

namespace mlpcm {

const DyadKernel& baseline_kernel() { return dyad::kKernel<simd::Real2>; }

}  // namespace mlpcm
