// The build that runs anywhere, and the choice among the builds.

#include "builds/build_for.h"

namespace mlpcm {
namespace {

const Build& build_on([[maybe_unused]] VectorPath path) {
#ifdef MLPCM_BUILDS_AVX
  if (path == VectorPath::kAvx512) return kAvx512Build;
  if (path == VectorPath::kAvx2) return kAvx2Build;
#endif
  return kBuildFor<simd::Real2>;
}

}  // namespace

ChanceKernel chance_kernel(const Family& family, VectorPath path) {
  return build_on(path).chances[family.index];
}

BoundKernel bound_kernel(const Family& family, VectorPath path) {
  return build_on(path).bounds[family.index];
}

WeightKernel weight_kernel(const Family& family, VectorPath path) {
  return build_on(path).weights[family.weight_index];
}

PairKernel pair_kernel(VectorPath path) { return build_on(path).pairs; }

const DyadKernel& dyad_kernel(VectorPath path) { return build_on(path).dyads; }

sketch::Kernel sketch::kernel_on(VectorPath path) { return build_on(path).sketches; }

}  // namespace mlpcm
