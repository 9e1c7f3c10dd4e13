#include "bound/kernel.h"

#include <cmath>
#include <limits>

#include "bound/expectation.h"

namespace mlpcm {

// Minus the mean rate is out by half the variance that the gain and the overt position give to the
// rate. The thresholds keep that below half the square of `small_rate`.
Thresholds::Thresholds(const Law& law, double small_rate) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  const double noise = law.noise();
  const double spread = noise + (law.has_overt ? 1 : 0);
  near = spread > 0 ? std::log(small_rate / std::sqrt(spread)) : kNever;
  far = law.has_background && noise > 0
            ? std::log(small_rate / std::sqrt(noise)) - law.log_background
            : kNever;
  near_by_log_size = spread > 0 ? noise / spread / 2 : 0;
}

BoundKernel bound_kernel(const Family& family, VectorPath path) {
  constexpr auto kBaseline = bound::kernels<simd::Real2>(Families{});
  return path == VectorPath::kAvx2 ? avx2_bound_kernel(family) : kBaseline[family.index];
}

}  // namespace mlpcm
