#ifndef MLPCM_LAW_AMOUNT_H
#define MLPCM_LAW_AMOUNT_H

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "compute/simd.h"
#include "law/weight_law.h"

namespace mlpcm {

// An amount is one step, and a negative binomial number of further steps. As the step shrinks that
// becomes a gamma distribution, so one law serves whole numbers and fractions. The log of its shape
// is linear in the log of its mean.
//
// That log mean is the location, in units of a typical amount, but for the largest amounts. They
// decide every total, and a straight line misses them. So above a knee the slope is multiplied by a
// factor, and the mean then levels off at a ceiling. At the typical amount the slope is 1.
//
// The setup is the unit, the knee, the largest amount, the step, and 1 if the amounts lie on those
// steps. If they do not, the step is tiny and a probability stands for a density. The parameters
// are the log shape, its slope, the log of the factor, and the log of the ceiling over the largest
// amount.
class Amount final : public WeightLaw {
 public:
  static constexpr const char* kName = "amount";

  Amount(const std::vector<double>& setup, const double* parameters)
      : unit_(setup.at(0)), step_(setup.at(3)) {
    table = {parameters[0], parameters[1], std::exp(parameters[2]) - 1,
             parameters[3] + std::log(trimmed(setup[2] / unit_))};
    const double knee = std::log(trimmed(setup[1] / unit_));
    shared = {std::log(trimmed(step_ / unit_)), knee, std::log1p(std::exp(-knee)),
              1 / (1 + std::exp(knee))};
    constant = setup.at(4) > 0 ? 0 : -std::log(step_);
  }

  // The log mean, with its derivatives.
  template <class Real>
  struct Link {
    MLPCM_INLINE Link(Real location, Real turn, Real ceiling, const Shared& shared) {
      const Real scale = 1 / (1 + turn * shared[kTurnedAtUnit]);
      Real turned;
      const Real beyond = soft_plus(location - shared[kKnee], turned) - shared[kBeyondAtUnit];
      const Real bent = scale * (location + turn * beyond);
      value = bent - soft_plus(bent - ceiling, by_ceiling);
      by_location = (1 - by_ceiling) * scale * (1 + turn * turned);
      by_turn = (1 - by_ceiling) * scale * (beyond - shared[kTurnedAtUnit] * bent);
    }

    // log(1 + exp(x))
    static MLPCM_INLINE Real soft_plus(Real x, Real& slope) {
      const Real lesser = simd::exp(-simd::abs(x));
      slope = simd::select(simd::bits(x > 0), simd::splat<Real>(1), lesser) / (1 + lesser);
      return simd::max(x, Real{}) + simd::log(1 + lesser);
    }

    Real value;
    Real by_location;
    Real by_turn;
    Real by_ceiling;
  };

  template <class Real>
  class Tie {
   public:
    MLPCM_INLINE Tie(Real steps, const Entries<Real>& entries, const Shared& shared)
        : steps_(steps), entries_(entries), shared_(shared), own_(steps), none_(Real{}) {}

    [[nodiscard]] MLPCM_INLINE WeightTerm<Real> at(Real location) const {
      const Link<Real> link(location, entries_[kTurn], entries_[kCeiling], shared_);
      const Real wanted = entries_[kLogShape] + entries_[kShapeSlope] * link.value;
      const Real log_shape = simd::min(simd::max(wanted, simd::splat<Real>(kLeastLogShape)),
                                       simd::splat<Real>(kMostLogShape));
      const Real shape = simd::exp(log_shape);
      // Of the shape to the mean number of steps
      const Real log_ratio =
          simd::min(log_shape + shared_[kLogStep] - link.value, simd::splat<Real>(300));
      const Real ratio = simd::exp(log_ratio);
      const Real damping = 1 / (1 + ratio);
      const Real log_inflation = log_1p(ratio, damping);
      const Rise own = own_.at(shape);
      const Rise none = none_.at(shape);
      const Real by_log_ratio = (shape - steps_ * ratio) * damping;
      const Real by_shape = own.by_shape - none.by_shape + log_ratio - log_inflation;
      const Real by_log_shape =
          simd::select(simd::bits(wanted == log_shape), shape * by_shape + by_log_ratio, Real{});
      const Real by_mean = entries_[kShapeSlope] * by_log_shape - by_log_ratio;
      return {own.value - none.value + simd::log(none.product / own.product) + shape * log_ratio -
                  (shape + steps_) * log_inflation,
              by_mean * link.by_location,
              {by_log_shape, by_log_shape * link.value, by_mean * link.by_turn,
               by_mean * link.by_ceiling}};
    }

   private:
    // The second part is what the 1 has rounded away.
    static MLPCM_INLINE Real log_1p(Real x, Real damping) {
      return simd::log(1 + x) + (x - ((1 + x) - 1)) * damping;
    }

    // log(Gamma(n + shape) / Gamma(n + 1)) is `value` less the log of `product`, up to a term in
    // the shape alone.
    struct Rise {
      Real value;
      Real product;
      Real by_shape;
    };

    // Stirling's series after a few turns of the recurrence, so arranged that a huge n loses
    // nothing.
    struct Rising {
      static constexpr std::size_t kTurns = 4;

      MLPCM_INLINE explicit Rising(Real n) : top(n + (kTurns + 1.0)), log_top(simd::log(top)) {
        MLPCM_UNROLL
        for (std::size_t at = 0; at <= kTurns; ++at)
          inverses[at] = 1 / (n + (1 + static_cast<double>(at)));
        tail = series(inverses[kTurns]);
      }

      static MLPCM_INLINE Real series(Real inverse) {
        const Real w = inverse * inverse;
        return inverse * (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680))));
      }

      [[nodiscard]] MLPCM_INLINE Rise at(Real shape) const {
        const Real excess = shape - 1;
        Real product = simd::splat<Real>(1);
        Real growth{};
        MLPCM_UNROLL
        for (std::size_t turn = 0; turn < kTurns; ++turn) {
          const Real factor = 1 + excess * inverses[turn];
          growth = growth * factor + product * inverses[turn];
          product *= factor;
        }
        const Real end = top + excess;
        const Real both = 1 / (end * product);
        const Real inverse = both * product;
        const Real w = inverse * inverse;
        const Real gained = log_1p(excess * inverses[kTurns], top * inverse);
        return {(end - 0.5) * gained + excess * log_top + series(inverse) - tail, product,
                log_top + gained - 0.5 * inverse - growth * both * end -
                    w * (1.0 / 12 - w * (1.0 / 120 - w * (1.0 / 252 - w * (1.0 / 240))))};
      }

      Real top;
      Real log_top;
      Real tail;
      std::array<Real, kTurns + 1> inverses;
    };

    Real steps_;
    Entries<Real> entries_;
    const Shared& shared_;
    Rising own_;
    Rising none_;
  };

  [[nodiscard]] Code encode(double weight) const override {
    // Rounding comes first, as a whole number can lie just halfway between two trimmed ones.
    return {std::max(trimmed(std::round(weight / step_)) - 1, 0.0),
            {kLogShape, kShapeSlope, kTurn, kCeiling}};
  }

  void chain(const std::vector<double>& by_table, double* gradient) const override {
    for (std::size_t at = 0; at < table.size(); ++at) {
      gradient[at] += by_table[at] * (at == kTurn ? 1 + table[at] : 1);
    }
  }

  [[nodiscard]] double suited_location(const Code& code) const override {
    return std::log(code.value + 0.3) + shared[kLogStep];
  }

  [[nodiscard]] double information(const Code& code) const override {
    return 1 / (1 / shape_at(suited_location(code)) + 1 / (code.value + 0.3));
  }

  void add_stiffness(const Code& code, double* stiffness) const override {
    const double share = 0.5 * (code.value + 0.3) / (code.value + 2);
    const double location = suited_location(code);
    stiffness[kLogShape] += share;
    stiffness[kShapeSlope] += share * square(location);
    stiffness[kTurn] += square(std::max(location - shared[kKnee], 0.0) + 0.2);
    stiffness[kCeiling] += std::exp(2 * std::min(location - table[kCeiling], 0.0));
  }

  [[nodiscard]] double log_chance(const Code& code, double location) const override {
    return log_chance_by<Amount, simd::Real2>(code, location);
  }

  [[nodiscard]] double mean(double location) const override {
    return step_ + unit_ * std::exp(log_mean(location));
  }

  [[nodiscard]] double variance(double location) const override {
    const double log = log_mean(location);
    const double further = unit_ * std::exp(log);
    return further * (step_ + further / shape_at(log));
  }

  [[nodiscard]] double draw(double location, Random& random) const override {
    const double log = log_mean(location);
    const double gain = random.gamma(shape_at(log)) / shape_at(log);
    return step_ * (1 + random.poisson(std::exp(log - shared[kLogStep]) * gain));
  }

 private:
  // A change of unit moves the last bits of a ratio, which is enough to send a climb to another
  // peak.
  static double trimmed(double ratio) {
    constexpr int kBits = 36;
    int power = 0;
    const double fraction = std::frexp(ratio, &power);
    return std::ldexp(std::round(std::ldexp(fraction, kBits)), power - kBits);
  }

  enum Entry : std::uint16_t { kLogShape, kShapeSlope, kTurn, kCeiling };
  enum Common : std::size_t { kLogStep, kKnee, kBeyondAtUnit, kTurnedAtUnit };
  static constexpr double kLeastLogShape = -7;
  static constexpr double kMostLogShape = 12;

  [[nodiscard]] double log_mean(double location) const {
    const simd::Real2 zero{};
    return Link<simd::Real2>(zero + location, zero + table[kTurn], zero + table[kCeiling], shared)
        .value[0];
  }
  [[nodiscard]] double shape_at(double log_mean) const {
    const double log_shape = table[kLogShape] + table[kShapeSlope] * log_mean;
    return std::exp(std::clamp(log_shape, kLeastLogShape, kMostLogShape));
  }

  double unit_;
  double step_;
};

}  // namespace mlpcm

#endif
