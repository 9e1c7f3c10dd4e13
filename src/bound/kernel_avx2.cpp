#include "bound/kernel.h"
#include "compute/avx2.h"

#ifdef MLPCM_BUILDS_AVX2
MLPCM_BEGIN_AVX2
#include "bound/expectation.h"
constexpr auto kKernels = mlpcm::bound::kernels<mlpcm::simd::Real4>(mlpcm::Families{});
MLPCM_END_AVX2

mlpcm::BoundKernel mlpcm::avx2_bound_kernel(const Family& family) { return kKernels[family.index]; }
#else
mlpcm::BoundKernel mlpcm::avx2_bound_kernel(const Family& /*family*/) { return {}; }
#endif
