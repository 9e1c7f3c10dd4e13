#include "compute/avx2.h"
#include "paper/dyad.h"

#ifdef MLPCM_BUILDS_AVX2
MLPCM_BEGIN_AVX2
#include "paper/dyad_kernel.h"
constexpr mlpcm::DyadKernel kAvx2Kernel = mlpcm::dyad::kKernel<mlpcm::simd::Real4>;
MLPCM_END_AVX2
#endif

const mlpcm::DyadKernel& mlpcm::dyad_kernel([[maybe_unused]] VectorPath path) {
#ifdef MLPCM_BUILDS_AVX2
  if (path == VectorPath::kAvx2) return kAvx2Kernel;
#endif
  return baseline_kernel();
}
