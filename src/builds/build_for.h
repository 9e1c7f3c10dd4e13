#ifndef MLPCM_BUILDS_BUILD_FOR_H
#define MLPCM_BUILDS_BUILD_FOR_H

#include "bound/batch_kernel.h"
#include "bound/pair_kernel.h"
#include "bound/row_kernel.h"
#include "bound/weight_kernel.h"
#include "builds/build.h"
#include "paper/dyad_kernel.h"
#include "search/sketch_kernel.h"

namespace mlpcm {

template <class Real, class... Members>
constexpr std::array<BoundKernel, sizeof...(Members)> bound_kernels(
    FamilyList<Members...> /*list*/) {
  return {BoundKernel{bound::add_batch<Members, Real>, bound::sum_means<Real, double>,
                      bound::sum_means<simd::Single<Real>, float>,
                      bound::list_near<simd::Single<Real>>}...};
}

template <class Real, class... Members>
constexpr std::array<WeightKernel, sizeof...(Members)> weight_kernels(
    FamilyList<Members...> /*list*/) {
  return {bound::add_weights<Members, Real>...};
}

template <class Real>
constexpr auto kWeightKernels = weight_kernels<Real>(TwoPartFamilies{});
template <class Real>
constexpr auto kChanceKernels = law::kernels<Real>(Families{});
template <class Real>
constexpr auto kBoundKernels = bound_kernels<Real>(Families{});
template <class Real>
constexpr Build kBuildFor{kChanceKernels<Real>.data(), kBoundKernels<Real>.data(),
                          kWeightKernels<Real>.data(), bound::add_pairs<Real>,
                          dyad::kKernel<Real>,         sketch::kKernel<simd::Single<Real>>};

}  // namespace mlpcm

#endif
