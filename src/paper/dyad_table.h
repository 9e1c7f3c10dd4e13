#ifndef MLPCM_PAPER_DYAD_TABLE_H
#define MLPCM_PAPER_DYAD_TABLE_H

#include <algorithm>
#include <limits>

#include "compute/simd.h"
#include "paper/dyad.h"
#include "paper/dyad_solver.h"
#include "paper/dyad_term.h"

// Where senders share one log rate, a receiver's dyads without a count differ only in their gap
// and, slightly, in the sender's variance. A long row is then quicker to look up than to solve.

namespace mlpcm::dyad {

// The term as a piecewise cubic in the gap, and a line in the sender's variance.
template <class Real, class Dim>
class TermTable {
 public:
  MLPCM_INLINE TermTable(const Focus& receiver, const AlikeSenders& senders, Dim dim,
                         double tolerance)
      : dim_(dim), precision_(1 / receiver.variance) {
    // The table ends where rates fall to exp(-18), or to that share of the highest.
    constexpr double kLogRange = 18;
    // Over this share of s, a line in the variance is as close as the cubics in the gap.
    constexpr double kWidestSpan = 0.004;
    const double log_rate = receiver.log_rate + senders.log_rate;
    const double width = 1 + 2 * (receiver.variance + senders.least_variance);
    const double log_peak = log_rate - dim.half() * std::log(width);
    const double step = std::sqrt(width * (kLogRange + std::max(log_peak, 0.0))) / kIntervals;
    const double half_span =
        std::clamp(senders.most_variance - senders.least_variance, 1e-9, kWidestSpan * width) *
        0.5001;
    inverse_step_ = 1 / step;
    end_ = std::pow(step * (kIntervals + 0.5), 2);
    middle_variance_ = senders.least_variance + half_span;
    inverse_half_span_ = 1 / half_span;
    fit(solve_knots(middle_variance_ - kKnotOffset * half_span, log_rate, step, tolerance),
        solve_knots(middle_variance_ + kKnotOffset * half_span, log_rate, step, tolerance),
        tolerance);
  }

  // Where some dyads lie in the table.
  struct Place {
    simd::Bits<Real> interval;
    Real along;   // the interval, from 0 to 1
    Real across;  // the span of variances, from -1 to 1
    Real gap;
  };

  [[nodiscard]] MLPCM_INLINE Place locate(Real squared_gap, Real sender_variance) const {
    // Adding this leaves the nearest whole number in the low bits.
    constexpr double kRounder = 0x1.8p52;
    const Real gap = simd::sqrt(squared_gap + kLeastGap * kLeastGap);
    const Real steps = gap * inverse_step_;
    const Real rounded = (steps - 0.5) + kRounder;
    return {simd::bits(rounded) & 0xff, steps - (rounded - kRounder),
            (sender_variance - middle_variance_) * inverse_half_span_, gap};
  }

  // Squared gaps must be cut back to this, where the term is 0.
  [[nodiscard]] double end() const { return end_; }

  // The value is NaN in the lanes that have to be solved instead.
  [[nodiscard]] MLPCM_INLINE Term<Real> term(const Place& place, Real sender_variance) const {
    std::array<Real, kOutputs> found;
#pragma GCC unroll 4
    for (std::size_t output = 0; output < kOutputs; ++output) {
      const std::size_t lane = output % kLanes;
      found[output] =
          pieces_[simd::stored_lane<std::uint64_t>(place.interval, lane)][output / kLanes].at(
              simd::splat<Real>(simd::stored_lane<double>(place.along, lane)),
              simd::splat<Real>(simd::stored_lane<double>(place.across, lane)));
    }
    const auto [value, slope, scatter, rate] = simd::transposed(found);
    const Real spread = 1 + 2 * sender_variance;
    const Real inverse = 1 / (place.gap * spread);
    // A change of c is one of scale, so its slope follows from those in D, g and B.
    const Real sender = 2 * (dim_.half() * rate - scatter) - place.gap * slope;
    const auto is_outside = simd::bits(place.across > 1);
    return {reinterpret_cast<Real>(simd::bits(value) | is_outside), slope * (spread * inverse),
            sender * (place.gap * inverse), precision_ * scatter, rate};
  }

 private:
  static constexpr std::size_t kLanes = simd::kLanes<Real>;
  static constexpr std::size_t kOutputs = 4;  // value, slope in the gap, scatter and rate
  static constexpr std::size_t kParts = kOutputs / kLanes;
  static constexpr std::size_t kIntervals = 56;
  static constexpr std::size_t kKnots = kIntervals + 4;
  static constexpr double kKnotOffset = 0.7071067811865476;  // Chebyshev's, for a line

  // In the table the lanes hold outputs, not dyads, so that a look-up loads whole vectors.
  using Knots = std::array<std::array<Real, kKnots>, kParts>;

  struct Piece {
    std::array<Real, 4> cubic;
    std::array<Real, 2> tilt;

    [[nodiscard]] MLPCM_INLINE Real at(Real along, Real across) const {
      return cubic[0] + along * (cubic[1] + along * (cubic[2] + along * cubic[3])) +
             across * (tilt[0] + along * tilt[1]);
    }
  };

  [[nodiscard]] Knots solve_knots(double sender_variance, double log_rate, double step,
                                  double tolerance) const {
    constexpr std::size_t kVectors = kKnots / kLanes;
    const Real precision = simd::splat<Real>(precision_);
    std::array<Real, kVectors> gaps;
    std::array<Problem<Real>, kVectors> dyads;
    Real steps{};
    for (std::size_t lane = 0; lane < kLanes; ++lane) steps[lane] = static_cast<double>(lane);
    for (std::size_t at = 0; at < kVectors; ++at, steps += static_cast<double>(kLanes)) {
      gaps[at] = kLeastGap + step * steps;
      dyads[at] = pose(Real{}, gaps[at], precision, simd::splat<Real>(sender_variance),
                       simd::splat<Real>(log_rate));
    }
    solve_batch(dyads.data(), kVectors, dim_, tolerance);
    Knots knots;
    for (std::size_t at = 0; at < kVectors; ++at) {
      const Term<Real> term = overt_term(dyads[at], Real{}, gaps[at], precision, dim_);
      const std::array<Real, kOutputs> outputs = simd::transposed<Real>(
          {term.value, term.push * gaps[at], term.receiver_variance * (1 / precision_), term.rate});
      for (std::size_t output = 0; output < kOutputs; ++output) {
        knots[output / kLanes][at * kLanes + output % kLanes] = outputs[output];
      }
    }
    return knots;
  }

  void fit(const Knots& low, const Knots& high, double tolerance) {
    for (std::size_t part = 0; part < kParts; ++part) {
      std::array<Real, kKnots> mean;
      std::array<Real, kKnots> tilt;
      for (std::size_t knot = 0; knot < kKnots; ++knot) {
        mean[knot] = 0.5 * (low[part][knot] + high[part][knot]);
        tilt[knot] = 0.5 / kKnotOffset * (high[part][knot] - low[part][knot]);
      }
      for (std::size_t interval = 0; interval < kIntervals; ++interval) {
        // Each cubic passes through the two knots on either side, but the first has only one below.
        const Real* const y = &mean[interval == 0 ? 0 : interval - 1];
        const Real third = (y[3] - y[0]) + 3 * (y[1] - y[2]);
        const Real second = (y[0] + y[2]) - 2 * y[1] - (interval == 0 ? third : Real{});
        Piece& piece = pieces_[interval][part];
        piece.cubic = {mean[interval],
                       (mean[interval + 1] - mean[interval]) - 0.5 * second - third * (1.0 / 6),
                       0.5 * second, third * (1.0 / 6)};
        piece.tilt = {tilt[interval], tilt[interval + 1] - tilt[interval]};

        // A cubic is off by a fortieth of the fourth difference. That is large where the overt
        // position jumps between two maxima, and shows in the slope if not in the value.
        const Real fourth = simd::abs((y[4] - y[1]) + 3 * (y[2] - y[3]) - third);
        if (part == 0 && fourth[0] + fourth[1] / inverse_step_ > 10 * tolerance) {
          piece.cubic[0][0] = std::numeric_limits<double>::quiet_NaN();
        }
      }
      pieces_[kIntervals][part] = {};
    }
  }

  Dim dim_;
  double precision_;
  double inverse_step_;
  double end_;
  double middle_variance_;
  double inverse_half_span_;
  std::array<std::array<Piece, kParts>, kIntervals + 1> pieces_;
};

}  // namespace mlpcm::dyad

#endif
