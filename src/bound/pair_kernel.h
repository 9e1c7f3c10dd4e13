#ifndef MLPCM_BOUND_PAIR_KERNEL_H
#define MLPCM_BOUND_PAIR_KERNEL_H

#include <array>
#include <cstddef>

#include "bound/batch_kernel.h"
#include "bound/tie_batch.h"

// What reciprocity adds to the mean log probability of a batch of pairs. Each dyad takes the same
// corners as in its own term, so that what is divided out here is just what was added there.

namespace mlpcm::bound {

// One dyad at one corner. `chance` is that of a tie arising.
template <class Real>
struct Direction {
  Real sign;
  Real log_rate;
  Chance<Real> chance;
  Real probability;
};

template <class Real>
struct PairTerm {
  Real value;
  std::array<Real, 2> by_log_chance;  // of the forward dyad and of its reverse, like the next
  std::array<Real, 2> by_log_odds;    // of being prompted
};

template <class Real>
MLPCM_INLINE PairTerm<Real> pair_term(PairKind kind, double odds, const Direction<Real>& forward,
                                      const Direction<Real>& backward) {
  const Real lead = kReturnSlope * (forward.log_rate - backward.log_rate);
  const Real tilt = simd::exp(simd::min(lead, splat<Real>(150)));
  const Real zero{};
  const Real answered = odds / (odds + tilt);
  if (kind == PairKind::kTieAndZero) {
    return {simd::log(tilt / (odds + tilt)), {zero, zero}, {zero, -answered}};
  }
  const Real prompted = odds * tilt / (1 + odds * tilt);
  if (kind == PairKind::kZeroAndUnseen) {
    const Real left = simd::max(1 - prompted * backward.probability, splat<Real>(1e-30));
    const Real by_log = 1 - 1 / left;
    return {simd::log(left), {zero, by_log}, {by_log * (1 - prompted), zero}};
  }
  const double mutual = kind == PairKind::kTieAndTie ? 1 : 0;
  const Real passes = mutual > 0 ? answered : splat<Real>(1);
  // Both chances are taken relative to the larger, as either can be tiny.
  const Real gap = forward.chance.value - backward.chance.value;
  const Real lesser = simd::exp(-simd::abs(gap));
  const Real own = simd::select(bits(gap > 0), splat<Real>(1), lesser);
  const Real other = simd::select(bits(gap > 0), lesser, splat<Real>(1));
  const Real arisen = own * (backward.probability + passes * (1 - backward.probability));
  const Real followed = other * prompted * (1 - forward.probability);
  const Real total = simd::max(arisen + followed, splat<Real>(1e-300));
  const Real share = 1 / total;
  return {simd::log(total) - simd::min(gap, zero) - mutual * backward.chance.value,
          {share * (arisen - other * prompted * forward.probability) - 1,
           share * (own * backward.probability * (1 - passes) + followed) - mutual},
          {share * followed * (1 - prompted),
           share * own * (1 - backward.probability) * passes * (1 - passes)}};
}

// The same as `law::chance()` for a tie, but only to an absolute error. It comes from the chance of
// none, whose overt integral has a quick series.
template <class Real>
MLPCM_INLINE Chance<Real> rough_tie_chance(const Integrator& integrator, Dyad<Real> dyad) {
  const Law& law = integrator.law;
  Integrator inner = integrator;
  inner.law.has_background = false;
  dyad.count = Real{};
  const Chance<Real> none = law::chance<Binary>(inner, dyad);
  const Real far_rate =
      law.has_background
          ? simd::exp(simd::min(dyad.log_rate, splat<Real>(kLargestLogRate)) + law.log_background)
          : Real{};
  const Real chance = simd::max(1 - simd::exp(none.value - far_rate), splat<Real>(1e-12));
  const Real odds = 1 / chance - 1;
  return {simd::log(chance),
          odds * (far_rate - none.by_log_rate),
          -odds * none.by_squared_gap,
          -odds * none.by_log_dispersion,
          Real{},
          odds * far_rate,
          Real{},
          Real{}};
}

template <class Real>
struct PairExpectation {
  std::array<Expectation<Real>, 2> dyads;
  Real by_reciprocity;
};

template <class Real>
MLPCM_INLINE PairExpectation<Real> expect_pair(const ExpectationTask& task, PairKind kind,
                                               double odds, const Blurs<Real>& blurs) {
  const std::array<Real, 2> deviations{simd::sqrt(blurs[0].rate_variance),
                                       simd::sqrt(blurs[1].rate_variance)};
  const std::array<bool, 2> has_chance{
      kind == PairKind::kTieAndTie || kind == PairKind::kTieAndUnseen,
      kind != PairKind::kTieAndZero};
  PairExpectation<Real> result{{nothing<Real>(), nothing<Real>()}, Real{}};
  const auto at_distance = [&](Real squared_gap, double side, Real weight) MLPCM_INLINE_LAMBDA {
    std::array<std::array<Direction<Real>, 2>, 2> corners;
    for (std::size_t way = 0; way < 2; ++way) {
      const Blur<Real>& blur = blurs[way];
      std::array<Dyad<Real>, 2> dyads;
      for (std::size_t high = 0; high < 2; ++high) {
        Direction<Real>& corner = corners[way][high];
        corner.sign = blur.sign * (high == 1 ? side : -side);
        corner.log_rate = blur.log_rate + corner.sign * deviations[way];
        dyads[high] = {splat<Real>(1), corner.log_rate, squared_gap,
                       high == 1 ? blur.high_dispersion : blur.low_dispersion};
      }
      if (!has_chance[way]) continue;
      const bool is_rough = kind == PairKind::kZeroAndUnseen && task.integrator.law.has_overt;
      std::array<Chance<Real>, 2> chances;
      const bool is_done =
          !is_rough && law::single_chances<Binary>(task.integrator, dyads, chances);
      for (std::size_t high = 0; high < 2; ++high) {
        Direction<Real>& corner = corners[way][high];
        corner.chance = is_done    ? chances[high]
                        : is_rough ? rough_tie_chance(task.integrator, dyads[high])
                                   : law::chance<Binary>(task.integrator, dyads[high]);
        corner.probability = simd::exp(corner.chance.value);
      }
    }
    DistanceTerm<Real> sum{};
    const Real share = 0.25 * weight;
    for (std::size_t both = 0; both < 4; ++both) {
      const std::array<std::size_t, 2> highs{both / 2, both % 2};
      const PairTerm<Real> term = pair_term(kind, odds, corners[0][highs[0]], corners[1][highs[1]]);
      sum.value += 0.25 * term.value;
      result.by_reciprocity += share * (term.by_log_odds[0] + term.by_log_odds[1]);
      MLPCM_UNROLL
      for (std::size_t way = 0; way < 2; ++way) {
        const Direction<Real>& corner = corners[way][highs[way]];
        Expectation<Real>& dyad = result.dyads[way];
        Real by_log_rate = kReturnSlope * (term.by_log_odds[way] - term.by_log_odds[1 - way]);
        if (has_chance[way]) {
          const Real by_chance = term.by_log_chance[way];
          by_log_rate += by_chance * corner.chance.by_log_rate;
          sum.by_squared_gap += 0.25 * by_chance * corner.chance.by_squared_gap;
          result.dyads[0].by_log_background += share * by_chance * corner.chance.by_log_background;
          (highs[way] == 1 ? dyad.by_log_high : dyad.by_log_low) +=
              share * by_chance * corner.chance.by_log_dispersion;
        }
        dyad.by_log_rate += share * by_log_rate;
        dyad.by_rate_variance += share * corner.sign * by_log_rate;
      }
    }
    return sum;
  };
  if (kind == PairKind::kTieAndZero) {
    result.dyads[0].value = at_distance(Real{}, 1, splat<Real>(1)).value;
  } else {
    average_distance(blurs[0], 2 * task.integrator.law.half_dimension(), task.is_fine, at_distance,
                     result.dyads[0]);
  }
  for (std::size_t way = 0; way < 2; ++way) {
    result.dyads[way].by_rate_variance /= 2 * deviations[way];
  }
  return result;
}

template <class Real>
void add_pairs(const ExpectationTask& task, const TieLaw& ties, PairBatch& batch) {
  using Kernel = BatchKernel<Real>;
  const double odds = std::exp(*ties.reciprocity);
  std::array<typename Kernel::Row, 2> rows;
  Blurs<Real> blurs;
  Real value{}, by_log_background{}, by_reciprocity{}, squares{};
  for (std::size_t at = 0; at < batch.forward.size; at += simd::kLanes<Real>) {
    Kernel::gather(batch.forward, at, rows[0], blurs[0]);
    Kernel::gather(batch.backward, at, rows[1], blurs[1]);
    const PairExpectation<Real> result = expect_pair(task, batch.kind, odds, blurs);
    const Real weight = simd::load<Real>(&batch.forward.weight[at]);
    value += weight * result.dyads[0].value;
    by_log_background += weight * result.dyads[0].by_log_background;
    by_reciprocity += weight * result.by_reciprocity;
    squares += weight * result.by_reciprocity * result.by_reciprocity;
    Kernel::put(batch.forward, at, weight, result.dyads[0], rows[0]);
    Kernel::put(batch.backward, at, weight, result.dyads[1], rows[1]);
  }
  batch.forward.totals = {simd::sum(value), 0, simd::sum(by_log_background), 0};
  batch.by_reciprocity = {simd::sum(by_reciprocity), simd::sum(squares)};
}

}  // namespace mlpcm::bound

#endif
