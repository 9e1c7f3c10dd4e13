#ifndef MLPCM_BOUND_BLUR_RULE_H
#define MLPCM_BOUND_BLUR_RULE_H

#include "bound/kernel.h"
#include "compute/single.h"

// The four-point rule that averages a function of a dyad over its blur, with the exact derivatives
// of that average. The squared distance takes the two points of its own Gauss rule, the log rate
// and the log dispersion their mean plus or minus one standard deviation, and half of the eight
// corners are visited.
//
// A zero's term falls off like the rate, so its mean comes from a tail of the blur. The rule is
// then laid on the blur tilted by exp(tilt log rate), which is normal again.
//
// The two points for the distance leave the bound a little high. A result is therefore scored by a
// fine rule with eight, which gives the value alone.

namespace mlpcm::bound {

// Field by field: GCC clears a whole record with a slow string instruction.
template <class Real>
MLPCM_INLINE Expectation<Real> nothing() {
  Expectation<Real> zeros;
  Real* fields = reinterpret_cast<Real*>(&zeros);
  MLPCM_UNROLL
  for (std::size_t at = 0; at < sizeof zeros / sizeof(Real); ++at) fields[at] = Real{};
  return zeros;
}

// The two-point Gauss rule of a squared distance, which is exact for cubics.
template <class Real>
struct DistanceRule {
  MLPCM_INLINE DistanceRule(Real squared_gap, Real variance, double dimension)
      : squared_gap(squared_gap),
        variance(variance),
        dimension(dimension),
        mean(squared_gap + dimension * variance),
        inverse_spread(1 / (squared_gap + mean)),
        skew(2 * variance * (1 + squared_gap * inverse_spread)),
        reach(simd::sqrt(skew * skew + 2 * variance * (squared_gap + mean))),
        inverse_reach(1 / reach) {}

  struct Point {
    Real node;
    Real weight;
  };
  // `side` is 1 or -1.
  [[nodiscard]] MLPCM_INLINE Point point(double side) const {
    return {mean + skew + side * reach, 0.5 - 0.5 * side * skew * inverse_reach};
  }
  // Four Hermite points along the gap, times two Laguerre points across it. `index` is 0 to 3.
  [[nodiscard]] MLPCM_INLINE Point fine_point(double side, int index) const {
    const bool is_outer = index % 2 == 1;
    const Real along =
        simd::sqrt(squared_gap) +
        side * (is_outer ? 2.3344142183389773 : 0.7419637843027259) * simd::sqrt(variance);
    const double root = (index < 2 ? -1 : 1) * std::sqrt(0.5 * (dimension + 1));
    const double share = (is_outer ? 0.0458758547680685 : 0.4541241452319315) * (1 - 1 / root) / 2;
    return {along * along + 2 * root * (root + 1) * variance, simd::splat<Real>(share)};
  }

  struct Slopes {
    Real by_squared_gap;
    Real by_variance;
  };
  // From the slopes in the nodes, summed and with their signs, and those in the weights, signed.
  [[nodiscard]] MLPCM_INLINE Slopes slopes(Real by_nodes, Real by_sides, Real by_weights) const {
    const Real by_reach = by_sides + 0.5 * by_weights * skew * inverse_reach * inverse_reach;
    const Real by_skew = by_nodes + (by_reach * skew - 0.5 * by_weights) * inverse_reach;
    const Real by_square = 0.5 * by_reach * inverse_reach;
    const Real bent = 2 * dimension * variance * inverse_spread * inverse_spread;
    return {by_nodes + (4 * by_square + by_skew * bent) * variance,
            dimension * by_nodes + 4 * by_square * mean +
                by_skew * (2 + squared_gap * (2 * inverse_spread - bent))};
  }

  Real squared_gap;
  Real variance;
  double dimension;
  Real mean;
  Real inverse_spread;
  Real skew;
  Real reach;
  Real inverse_reach;
};

template <class Real>
struct DistanceTerm {
  Real value;
  Real by_squared_gap;
};

// The rule for the distance alone. `function(squared_gap, side, weight)` gives a `DistanceTerm`,
// and sees to the rest of the blur itself.
template <class Real, class Function>
MLPCM_INLINE void average_distance(const Blur<Real>& blur, double dimension, bool is_fine,
                                   Function function, Expectation<Real>& result) {
  const DistanceRule<Real> rule(blur.squared_gap, blur.variance, dimension);
  Real by_nodes{}, by_sides{}, by_weights{};
  for (int at = 0; at < (is_fine ? 8 : 2); ++at) {
    const double side = at % 2 == 0 ? -1 : 1;
    const auto point = is_fine ? rule.fine_point(side, at / 2) : rule.point(side);
    const DistanceTerm<Real> term = function(point.node, side, point.weight);
    result.value += point.weight * term.value;
    by_nodes += point.weight * term.by_squared_gap;
    by_sides += side * point.weight * term.by_squared_gap;
    by_weights += side * term.value;
  }
  const auto slopes = rule.slopes(by_nodes, by_sides, by_weights);
  result.by_squared_gap = slopes.by_squared_gap;
  result.by_variance = slopes.by_variance;
}

// How closely a zero's term follows the rate: 1 at small rates, and less once the term grows only
// like the rate's log. It is judged halfway between the blur and the blur weighted by the rate.
template <class Real>
struct Tilt {
  MLPCM_INLINE Tilt(const Blur<Real>& blur, double noise)
      : width(1 + blur.low_dispersion + blur.high_dispersion),
        narrowing(1 / (width + blur.variance)),
        by_log_gain(noise / (noise + 0.5)) {
    const Real level =
        blur.log_rate + 0.5 * blur.rate_variance - blur.squared_gap * width * narrowing * narrowing;
    const Real half = simd::exp(simd::min(0.5 * level, simd::splat<Real>(50)));
    const Real excess = 1 + half * std::sqrt(noise + 0.5);
    on_rate = 1 / (1 + 0.5 * simd::log(excess));
    fall = 0.25 * on_rate * on_rate * (1 - 1 / excess);
    on_distance = on_rate / width;
  }

  // Passes slopes in the two tilts on to the blur.
  MLPCM_INLINE void chain(const Blur<Real>& blur, Real by_rate, Real by_distance,
                          Expectation<Real>& result) const {
    const Real by_level = -(by_rate + by_distance / width) * fall;
    const Real decay = by_level * narrowing * narrowing;
    const Real by_variance = 2 * decay * blur.squared_gap * width * narrowing;
    const Real by_width =
        by_variance - decay * blur.squared_gap - by_distance * on_distance / width;
    result.by_log_rate += by_level;
    result.by_rate_variance += 0.5 * by_level;
    result.by_squared_gap -= decay * width;
    result.by_variance += by_variance;
    result.by_log_low += by_width * blur.low_dispersion;
    result.by_log_high += by_width * blur.high_dispersion;
    result.by_log_gain -= by_level * by_log_gain;
  }

  Real width;
  Real narrowing;
  double by_log_gain;
  Real on_rate;
  Real on_distance;
  Real fall;  // of `on_rate`, as the level rises
};

// `function` gives a `Chance` for a `Dyad`.
template <bool Tilted, class Real, class Function>
MLPCM_INLINE Expectation<Real> average(const Blur<Real>& blur, double dimension, double noise,
                                       bool is_fine, Function function) {
  const Tilt<Real> tilt(blur, noise);
  const Real on_rate = Tilted ? tilt.on_rate : Real{};
  const Real on_distance = Tilted ? tilt.on_distance : Real{};
  const Real shrink = Tilted ? 1 / (1 + 2 * on_distance * blur.variance) : simd::splat<Real>(1);
  const DistanceRule<Real> rule(blur.squared_gap * shrink * shrink, blur.variance * shrink,
                                dimension);
  const Real deviation = simd::sqrt(blur.rate_variance);
  const Real centre = blur.log_rate + on_rate * blur.rate_variance;
  Real log_scale{};
  if constexpr (Tilted) {
    log_scale = 0.5 * dimension * simd::log(shrink) - on_distance * blur.squared_gap * shrink -
                0.5 * on_rate * on_rate * blur.rate_variance;
  }

  Expectation<Real> result = nothing<Real>();
  Real by_nodes{}, by_sides{}, by_weights{}, signed_slope{}, signed_value{}, moved_value{};
  for (int corner = 0; corner < (is_fine ? 16 : 4); ++corner) {
    const double side = corner % 4 < 2 ? -1 : 1;
    const bool is_high = corner % 2 == 1;
    const Real sign = blur.sign * (is_high ? side : -side);
    const auto point = is_fine ? rule.fine_point(side, corner / 4) : rule.point(side);
    const Real node = point.node;
    const Chance<Real> chance =
        function(Dyad<Real>{blur.count, centre + sign * deviation, node,
                            is_high ? blur.high_dispersion : blur.low_dispersion});
    Real ratio = simd::splat<Real>(0.5);
    if constexpr (Tilted) {
      ratio *= simd::exp(log_scale + on_distance * node - on_rate * sign * deviation);
    }
    const Real weight = ratio * point.weight;
    const Real value = weight * chance.value;
    const Real by_node = weight * chance.by_squared_gap + on_distance * value;
    result.value += value;
    result.by_log_rate += weight * chance.by_log_rate;
    result.by_log_gain += weight * chance.by_log_gain;
    result.by_log_background += weight * chance.by_log_background;
    result.rate += weight * chance.near_rate;
    (is_high ? result.by_log_high : result.by_log_low) += weight * chance.by_log_dispersion;
    by_nodes += by_node;
    by_sides += side * by_node;
    by_weights += side * ratio * chance.value;
    signed_slope += sign * weight * chance.by_log_rate;
    signed_value += sign * value;
    moved_value += value * (node - rule.mean);
  }

  const auto slopes = rule.slopes(by_nodes, by_sides, by_weights);
  const Real mean_slope = result.by_log_rate;
  result.by_rate_variance = on_rate * (mean_slope - 0.5 * on_rate * result.value) +
                            (signed_slope - on_rate * signed_value) / (2 * deviation);
  result.by_squared_gap = shrink * (shrink * slopes.by_squared_gap - on_distance * result.value);
  result.by_variance = slopes.by_variance;
  if constexpr (Tilted) {
    const Real by_gap_shrink = 4 * slopes.by_squared_gap * rule.squared_gap * shrink;
    result.by_variance =
        shrink * shrink * slopes.by_variance - on_distance * by_gap_shrink +
        result.value * on_distance * (2 * on_distance * rule.squared_gap - dimension * shrink);
    tilt.chain(
        blur, blur.rate_variance * (mean_slope - on_rate * result.value) - deviation * signed_value,
        moved_value - 2 * slopes.by_variance * rule.variance * rule.variance -
            blur.variance * by_gap_shrink,
        result);
  }
  return result;
}

}  // namespace mlpcm::bound

#endif
