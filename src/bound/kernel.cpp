#include "bound/kernel.h"

#include <cmath>

#include "bound/expectation.h"

namespace mlpcm {

Thresholds::Thresholds(const Law& law, double small_rate, std::size_t tiers)
    : least(std::log(small_rate * small_rate / 2)), tiers(tiers) {
  const double noise = law.noise();
  const double spread = noise + (law.has_overt ? 1 : 0);
  near = spread > 0 ? std::log(spread / 2) : kNoCorrection;
  far = law.has_background && noise > 0 ? std::log(noise / 2) + 2 * law.log_background
                                        : kNoCorrection;
  near_by_log_size = spread > 0 ? -noise / spread : 0;
}

BoundKernel bound_kernel(const Family& family, VectorPath path) {
  constexpr auto kBaseline = bound::kernels<simd::Real2>(Families{});
  return path == VectorPath::kAvx2 ? avx2_bound_kernel(family) : kBaseline[family.index];
}

}  // namespace mlpcm
