#ifndef MLPCM_BOUND_BATCH_KERNEL_H
#define MLPCM_BOUND_BATCH_KERNEL_H

#include <array>
#include <cstddef>

#include "bound/expectation.h"
#include "compute/lanes.h"

// Takes a batch of dyads from their nodes' rows, through their terms, to their nodes' slopes.

namespace mlpcm::bound {

// Two vectors of doubles make one in single precision.
template <class Real>
using Blurs = std::array<Blur<Real>, 2>;
template <class Real>
using Expectations = std::array<Expectation<Real>, 2>;

template <class Real>
MLPCM_INLINE bool suit_single(const Law& law, const Blur<Real>& blur) {
  const Real gap = blur.squared_gap + blur.variance;
  return !simd::any(~bits(blur.variance > 1e-6)) &&
         law::suit_single<Real>(
             law, {blur.count, blur.log_rate - blur.rate_variance, gap, blur.low_dispersion},
             {blur.count, blur.log_rate + 2 * blur.rate_variance, gap, blur.high_dispersion});
}

// Of the first `halves`.
template <class Member, class Real>
void expect_both(const ExpectationTask& task, DyadKind kind, const Blurs<Real>& blurs,
                 std::size_t halves, Expectations<Real>& results) {
  const Law& law = task.integrator.law;
  const bool is_done = kind != DyadKind::kMeanRate && task.integrator.may_round && halves == 2 &&
                       suit_single(law, blurs[0]) && suit_single(law, blurs[1]) &&
                       simd::widen(expect<Member>(task, kind, simd::narrow(blurs)), results);
  for (std::size_t half = 0; half < halves; ++half) {
    Expectation<Real>& result = results[half];
    if (kind == DyadKind::kMeanRate) {
      result = MeanRate<Real>(law, blurs[half]).whole;
    } else if (!is_done) {
      result = expect<Member>(task, kind, blurs[half]);
    } else if (simd::any(bits(result.mean_share != 0))) {
      add(result, result.mean_share, MeanRate<Real>(law, blurs[half]).whole);
    }
  }
}

template <class Real>
class BatchKernel {
 public:
  static constexpr std::size_t kLanes = simd::kLanes<Real>;
  using Row = std::array<Real, (NodeRows::kPosition + kMaxDimension + 3) / 4 * 4>;
  using Expect = void (*)(const ExpectationTask&, DyadKind, const Blurs<Real>&, std::size_t,
                          Expectations<Real>&);

  static __attribute__((noinline)) void run(const ExpectationTask& task, DyadBatch& batch,
                                            Expect expect) {
    std::array<Row, 2> rows;
    Blurs<Real> blurs;
    Expectations<Real> results;
    Real value{}, by_log_gain{}, by_log_background{}, background_information{};
    for (std::size_t first = 0; first < batch.size; first += 2 * kLanes) {
      const std::size_t halves = batch.size - first > kLanes ? 2 : 1;
      for (std::size_t half = 0; half < halves; ++half) {
        gather(batch, first + half * kLanes, rows[half], blurs[half]);
      }
      expect(task, batch.kind, blurs, halves, results);
      for (std::size_t half = 0; half < halves; ++half) {
        const std::size_t at = first + half * kLanes;
        const Expectation<Real>& result = results[half];
        const Real weight = simd::load<Real>(&batch.weight[at]);
        value += weight * result.value;
        by_log_gain += weight * result.by_log_gain;
        by_log_background += weight * result.by_log_background;
        background_information += weight * result.by_log_background * result.by_log_background;
        simd::store(&batch.rate[at], result.rate);
        put(batch, at, weight, result, rows[half]);
      }
    }
    batch.totals = {simd::sum(value), simd::sum(by_log_gain), simd::sum(by_log_background),
                    simd::sum(background_information)};
  }

  static MLPCM_INLINE void gather(const DyadBatch& batch, std::size_t at, Row& row,
                                  Blur<Real>& blur) {
    const std::size_t width = batch.width;
    for (std::size_t column = 0; column < width; column += 4) {
      std::array<const double*, kLanes> senders, receivers;
      MLPCM_UNROLL
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        senders[lane] = batch.sender_rows + batch.sender[at + lane] * width + column;
        receivers[lane] = batch.receiver_rows + batch.receiver[at + lane] * width + column;
      }
      const std::array<Real, 4> from = simd::load_quads<Real>(senders);
      const std::array<Real, 4> to = simd::load_quads<Real>(receivers);
      const std::array<Real, 4> sums = simd::transposed<Real>(
          {from[0] + to[0], from[1] + to[1], from[2] + to[2], from[3] + to[3]});
      MLPCM_UNROLL
      for (std::size_t field = 0; field < 4; ++field) row[column + field] = sums[field];
    }
    Real squared_gap{};
    for (std::size_t column = NodeRows::kPosition; column < width; ++column) {
      squared_gap += row[column] * row[column];
    }
    blur.count = simd::load<Real>(&batch.count[at]);
    blur.log_rate = row[NodeRows::kLogRate] + simd::load<Real>(&batch.pair_log_rate[at]);
    blur.rate_variance = row[NodeRows::kRateVariance] + simd::load<Real>(&batch.pair_variance[at]);
    blur.squared_gap = squared_gap;
    blur.variance = row[NodeRows::kVariance];
    blur.low_dispersion = row[NodeRows::kLow];
    blur.high_dispersion = row[NodeRows::kHigh];
    blur.sign = simd::load<Real>(&batch.sign[at]);
    blur.depth = simd::load<Real>(&batch.depth[at]);
  }

  // Uses `row` up.
  static MLPCM_INLINE void put(DyadBatch& batch, std::size_t at, Real weight,
                               const Expectation<Real>& result, Row& row) {
    simd::store(&batch.by_log_rate[at], weight * result.by_log_rate);
    simd::store(&batch.by_rate_variance[at], weight * result.by_rate_variance);
    if (batch.sender_slopes != nullptr) scatter(batch, at, weight, result, row);
  }

 private:
  static MLPCM_INLINE void scatter(const DyadBatch& batch, std::size_t at, Real weight,
                                   const Expectation<Real>& result, Row& row) {
    const std::size_t width = batch.width;
    row[NodeRows::kLogRate] = weight * result.by_log_rate;
    row[NodeRows::kRateVariance] = weight * result.by_rate_variance;
    row[NodeRows::kVariance] = weight * result.by_variance;
    row[NodeRows::kLow] = weight * result.by_log_low;
    row[NodeRows::kHigh] = weight * result.by_log_high;
    const Real push = 2 * weight * result.by_squared_gap;
    for (std::size_t column = NodeRows::kPosition; column < width; ++column) row[column] *= push;
    for (std::size_t column = 0; column < width; column += 4) {
      const std::array<Real, 4> quads =
          simd::transposed<Real>({row[column], row[column + 1], row[column + 2], row[column + 3]});
      double* const senders = batch.sender_slopes + column;
      double* const receivers = batch.receiver_slopes + column;
      MLPCM_UNROLL
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        simd::add_quad(quads, lane, senders + batch.sender[at + lane] * width);
        simd::add_quad(quads, lane, receivers + batch.receiver[at + lane] * width);
      }
    }
  }
};

template <class Member, class Real>
void add_batch(const ExpectationTask& task, DyadBatch& batch) {
  BatchKernel<Real>::run(task, batch, expect_both<Member, Real>);
}

}  // namespace mlpcm::bound

#endif
