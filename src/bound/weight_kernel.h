#ifndef MLPCM_BOUND_WEIGHT_KERNEL_H
#define MLPCM_BOUND_WEIGHT_KERNEL_H

#include <array>
#include <cstddef>

#include "bound/batch_kernel.h"
#include "bound/tie_batch.h"

// The mean log probability of the weights of a batch of ties. The linear part and the dispersion
// take their points as in bound/blur_rule.h.

namespace mlpcm::bound {

// A weight can depend on the distance far more steeply than a rate does, and a climb would learn to
// keep the two points of `DistanceRule` in safe places. So this rule has four. It takes the
// distance for normal, with the right mean and variance of its square, which is exact on a line.
// `function` is as in `average_distance()`.
template <class Real, class Function>
MLPCM_INLINE void average_root(const Blur<Real>& blur, double dimension, Function function,
                               Expectation<Real>& result) {
  constexpr std::array<double, 4> kScores{-2.3344142183389773, -0.7419637843027259,
                                          0.7419637843027259, 2.3344142183389773};
  const Real gap = blur.squared_gap;
  const Real across = (dimension - 1) * blur.variance;
  const Real mean_square = gap + dimension * blur.variance;
  const Real centre_square = simd::sqrt(gap * gap + across * (gap + mean_square) + 1e-40);
  const Real centre = simd::sqrt(centre_square);
  const Real spread =
      simd::sqrt(blur.variance * (gap + mean_square) / (mean_square + centre_square));
  Real by_centre{}, by_spread{};
  for (std::size_t at = 0; at < kScores.size(); ++at) {
    const double weight = at % 3 == 0 ? 0.0458758547680685 : 0.4541241452319315;
    const Real distance = centre + kScores[at] * spread;
    const DistanceTerm<Real> term =
        function(distance * distance, at < 2 ? -1 : 1, splat<Real>(weight));
    result.value += weight * term.value;
    by_centre += weight * term.by_squared_gap * distance;
    by_spread += weight * term.by_squared_gap * distance * kScores[at];
  }
  // The squares of the centre and the spread add up to the mean square.
  const Real by_mean_square = by_spread / spread;
  const Real by_fourth = (by_centre / centre - by_mean_square) / centre_square;
  result.by_squared_gap = by_mean_square + by_fourth * (gap + across);
  result.by_variance = dimension * by_mean_square + by_fourth * (dimension - 1) * mean_square;
}

template <class Real>
struct WeightExpectation {
  Expectation<Real> dyad;
  Entries<Real> by_entries;
  Real by_closeness_slope;
};

template <class Real, class Tie>
MLPCM_INLINE WeightExpectation<Real> expect_weight(const ExpectationTask& task, double slope,
                                                   const Blur<Real>& blur, const Tie& tie) {
  const Law& law = task.integrator.law;
  const double background = law.background();
  const Real deviation = simd::sqrt(blur.rate_variance);
  const std::array<Real, 2> narrowings{1 / (1 + 2 * blur.low_dispersion),
                                       1 / (1 + 2 * blur.high_dispersion)};
  std::array<Real, 2> log_heights{};
  for (std::size_t at = 0; law.has_overt && at < 2; ++at) {
    log_heights[at] = law.half_dimension() * simd::log(narrowings[at]);
  }
  WeightExpectation<Real> result{nothing<Real>(), Entries<Real>{}, Real{}};
  Expectation<Real>& dyad = result.dyad;
  const auto at_distance = [&](Real squared_gap, double side, Real weight) MLPCM_INLINE_LAMBDA {
    DistanceTerm<Real> sum{};
    Real decay{}, log_closeness{}, near_share = splat<Real>(1);
    for (std::size_t high = 0; high < 2; ++high) {
      const Real narrowing = narrowings[high];
      if (high == 0 || law.has_overt) {
        decay = squared_gap * narrowing;
        log_closeness = log_heights[high] - decay;
        if (law.has_background) {
          const Real near = simd::exp(log_closeness);
          near_share = near / (near + background);
          log_closeness = simd::log(near + background);
        }
      }
      const Real sign = blur.sign * (high == 1 ? side : -side);
      const auto term = tie.at(blur.log_rate + sign * deviation + slope * log_closeness);
      const Real share = 0.5 * weight;
      const Real by_location = share * term.by_location;
      const Real by_near = by_location * slope * near_share;
      sum.value += 0.5 * term.value;
      sum.by_squared_gap -= 0.5 * term.by_location * slope * near_share * narrowing;
      dyad.by_log_rate += by_location;
      dyad.by_rate_variance += sign * by_location;
      dyad.by_log_background += by_location * slope - by_near;
      (high == 1 ? dyad.by_log_high : dyad.by_log_low) +=
          by_near * (1 - narrowing) * (decay - law.half_dimension());
      MLPCM_UNROLL
      for (std::size_t at = 0; at < kEntries; ++at)
        result.by_entries[at] += share * term.by_entries[at];
      result.by_closeness_slope += by_location * log_closeness;
    }
    return sum;
  };
  average_root(blur, 2 * law.half_dimension(), at_distance, dyad);
  dyad.by_rate_variance /= 2 * deviation;
  return result;
}

template <class Member, class Real>
void add_weights(const ExpectationTask& task, const TieLaw& ties, WeightBatch& batch) {
  using Kernel = BatchKernel<Real>;
  using simd::load;
  DyadBatch& dyads = batch.dyads;
  typename Kernel::Row row;
  Blur<Real> blur;
  Real value{}, by_log_background{}, background_squares{}, by_slope{}, slope_squares{};
  for (std::size_t at = 0; at < dyads.size; at += simd::kLanes<Real>) {
    Kernel::gather(dyads, at, row, blur);
    Entries<Real> entries;
    for (std::size_t entry = 0; entry < kEntries; ++entry)
      entries[entry] = load<Real>(&batch.entries[entry][at]);
    const typename Member::template Tie<Real> tie(blur.count, entries, ties.weights->shared);
    const WeightExpectation<Real> result = expect_weight(task, ties.closeness_slope, blur, tie);
    const Real weight = load<Real>(&dyads.weight[at]);
    value += weight * result.dyad.value;
    by_log_background += weight * result.dyad.by_log_background;
    background_squares += weight * result.dyad.by_log_background * result.dyad.by_log_background;
    by_slope += weight * result.by_closeness_slope;
    slope_squares += weight * result.by_closeness_slope * result.by_closeness_slope;
    for (std::size_t entry = 0; entry < kEntries; ++entry) {
      simd::store(&batch.by_entries[entry][at], weight * result.by_entries[entry]);
    }
    Kernel::put(dyads, at, weight, result.dyad, row);
  }
  dyads.totals = {simd::sum(value), 0, simd::sum(by_log_background), simd::sum(background_squares)};
  batch.by_closeness_slope = {simd::sum(by_slope), simd::sum(slope_squares)};
}

}  // namespace mlpcm::bound

#endif
