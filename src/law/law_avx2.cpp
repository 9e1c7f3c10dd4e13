#include "compute/avx2.h"
#include "law/law.h"

#ifdef MLPCM_BUILDS_AVX2
MLPCM_BEGIN_AVX2
#include "law/chance.h"
constexpr auto kKernels = mlpcm::law::kernels<mlpcm::simd::Real4>(mlpcm::Families{});
MLPCM_END_AVX2

mlpcm::ChanceKernel mlpcm::avx2_chances(const Family& family) { return kKernels[family.index]; }
#else
mlpcm::ChanceKernel mlpcm::avx2_chances(const Family& /*family*/) { return nullptr; }
#endif
