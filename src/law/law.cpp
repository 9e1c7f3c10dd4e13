#include "law/law.h"

#include "law/chance.h"

namespace mlpcm {

Integrator::Integrator(const Law& law, double tolerance, VectorPath path)
    : law(law),
      tolerance(tolerance),
      accuracy(-std::log(tolerance)),
      noise(law.noise()),
      gain_reach(std::log1p(3 * noise) / 3),
      path(path),
      tables(RadialTables::of(law.dimension)) {}

void Integrator::chances(const std::vector<Dyad<double>>& dyads,
                         std::vector<Chance<double>>& results) const {
  constexpr auto kBaseline = law::kernels<simd::Real2>(Families{});
  const ChanceKernel kernel =
      path == VectorPath::kAvx2 ? avx2_chances(*law.family) : kBaseline[law.family->index];
  results.resize(dyads.size());
  kernel(*this, dyads.data(), dyads.size(), results.data());
}

}  // namespace mlpcm
