#ifndef MLPCM_BOUND_ROW_KERNEL_H
#define MLPCM_BOUND_ROW_KERNEL_H

#include <algorithm>
#include <array>
#include <cstddef>

#include "bound/kernel.h"
#include "compute/single.h"

// One receiver against runs of senders that lie side by side in memory.

namespace mlpcm::bound {

// `Fixed` is the dimension, so that loops over the axes unroll, or 0 for any.
template <class Real, std::size_t Fixed, class Number>
MLPCM_INLINE void sum_means_in(const MeanRow<Number>& row, double* totals) {
  const std::size_t dimension = Fixed == 0 ? row.dimension : Fixed;
  const std::size_t stride = row.stride;
  const Number* const senders = row.senders;
  Number* const sender_totals = row.sender_totals;
  const Real log_weight = simd::splat<Real>(row.receiver[0]);
  const Real width = simd::splat<Real>(1 + 2 * row.receiver[1]);
  std::array<Real, Fixed == 0 ? kMaxDimension : Fixed> origin, pull;
  MLPCM_UNROLL_AXES
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    origin[axis] = simd::splat<Real>(row.receiver[2 + axis]);
    pull[axis] = Real{};
  }
  const auto way = [&](std::size_t axis, std::size_t at) MLPCM_INLINE_LAMBDA {
    return simd::load<Real>(senders + (2 + axis) * stride + at) - origin[axis];
  };
  constexpr std::size_t kLanes = simd::kLanes<Real>;
  constexpr std::size_t kRun = 32;
  std::array<Real, kRun> narrowings, decays, means;
  Real sum{}, by_variance{};
  // Short loops, whose turns do not wait for each other
  for (std::size_t first = 0; first < row.count; first += kRun * kLanes) {
    const std::size_t turns = std::min(kRun, (row.count - first + kLanes - 1) / kLanes);
    for (std::size_t turn = 0, at = first; turn < turns; ++turn, at += kLanes) {
      Real squared_gap{};
      MLPCM_UNROLL_AXES
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        squared_gap += way(axis, at) * way(axis, at);
      }
      narrowings[turn] = 1 / (2 * simd::load<Real>(senders + stride + at) + width);
      decays[turn] = squared_gap * narrowings[turn];
    }
    for (std::size_t turn = 0, at = first; turn < turns; ++turn, at += kLanes) {
      means[turn] = simd::exp(simd::load<Real>(senders + at) + log_weight - decays[turn]) *
                    simd::half_power(narrowings[turn], dimension);
    }
    for (std::size_t turn = 0, at = first; turn < turns; ++turn, at += kLanes) {
      const Real slope = 2 * means[turn] * narrowings[turn];
      const Real widening = slope * (decays[turn] - 0.5 * static_cast<double>(dimension));
      sum += means[turn];
      by_variance += widening;
      simd::add_to(sender_totals + at, means[turn]);
      simd::add_to(sender_totals + stride + at, widening);
      MLPCM_UNROLL_AXES
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        const Real own = way(axis, at);
        pull[axis] += slope * own;
        simd::add_to(sender_totals + (2 + axis) * stride + at, -slope * own);
      }
    }
  }
  totals[0] += simd::sum(sum);
  totals[1] += simd::sum(by_variance);
  MLPCM_UNROLL_AXES
  for (std::size_t axis = 0; axis < dimension; ++axis) totals[2 + axis] += simd::sum(pull[axis]);
}

template <class Real, class Number>
void sum_means(const MeanRow<Number>& row, double* totals) {
  if (row.dimension == 2) return sum_means_in<Real, 2>(row, totals);
  if (row.dimension == 3) return sum_means_in<Real, 3>(row, totals);
  if (row.dimension == 4) return sum_means_in<Real, 4>(row, totals);
  if (row.dimension == 5) return sum_means_in<Real, 5>(row, totals);
  if (row.dimension == 6) return sum_means_in<Real, 6>(row, totals);
  if (row.dimension == 7) return sum_means_in<Real, 7>(row, totals);
  if (row.dimension == 8) return sum_means_in<Real, 8>(row, totals);
  sum_means_in<Real, 0>(row, totals);
}

// At the edge of the reach a correction has no weight, so single precision will do.
template <class Real>
std::size_t list_near(const ReachRow& row, Index* found) {
  using simd::bits;
  const Index* const start = found;
  using Words = typename Real::Words;
  const ZeroReach reach = row.reach;
  const std::size_t tiers = reach.thresholds->tiers;
  const double far_share = 1 / reach.thresholds->far_power();
  const double sure_rise = reach.thresholds->samples_all ? 0 : -1;
  std::array<Real, kMaxDimension> origin;
  for (std::size_t axis = 0; axis < row.dimension; ++axis)
    origin[axis] = simd::splat<Real>(row.origin[axis]);
  for (std::size_t first = 0; first < row.stride && row.numbers[first] < row.end;
       first += kBlockSize) {
    unsigned near = 0;
    MLPCM_UNROLL
    for (std::size_t lane = 0; lane < kBlockSize; lane += simd::kLanes<Real>) {
      const float* const values = row.senders + first + lane;
      const auto field = [&](std::size_t run) { return values + run * row.stride; };
      Real squared_gap{};
      for (std::size_t axis = 0; axis < row.dimension; ++axis) {
        const Real way = simd::load<Real>(field(ReachRow::kPosition + axis)) - origin[axis];
        squared_gap += way * way;
      }
      const Words differences = simd::load<Words>(row.cards + first + lane) ^ row.choice;
      Real rise{};
      for (std::size_t tier = 1; tier <= tiers; ++tier) {
        rise += simd::select(bits((differences << static_cast<Index>(32 - 3 * tier)) != 0),
                             simd::splat<Real>(kLogTierRatio), Real{});
      }
      const Real peak = simd::load<Real>(field(ReachRow::kPeak));
      const Real spread = 2 * simd::load<Real>(field(ReachRow::kVariance)) + reach.spread;
      const auto counts =
          bits(rise == sure_rise) | bits(peak > reach.least_far + rise * far_share) |
          (bits(squared_gap < (1 + spread) * (peak - reach.least_mean - rise)) &
           bits(squared_gap < (1 + 2 * spread) * (peak - reach.least_square - 0.5 * rise)));
      const auto is_own = bits(simd::load<Words>(row.numbers + first + lane) < row.end);
      near |= simd::single_lanes_set(counts & is_own) << lane;
    }
    for (; near != 0; near &= near - 1) {
      *found++ = row.numbers[first + static_cast<std::size_t>(__builtin_ctz(near))];
    }
  }
  return static_cast<std::size_t>(found - start);
}

}  // namespace mlpcm::bound

#endif
