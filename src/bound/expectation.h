#ifndef MLPCM_BOUND_EXPECTATION_H
#define MLPCM_BOUND_EXPECTATION_H

#include "bound/blur_rule.h"
#include "bound/zero_weight.h"
#include "law/chance.h"

// A dyad's term of the marginal bound, for a vector of dyads.

namespace mlpcm::bound {

using simd::bits;
using simd::splat;

template <class Real>
MLPCM_INLINE void add(Expectation<Real>& total, Real share, const Expectation<Real>& part) {
  total.value += share * part.value;
  total.by_log_rate += share * part.by_log_rate;
  total.by_rate_variance += share * part.by_rate_variance;
  total.by_squared_gap += share * part.by_squared_gap;
  total.by_variance += share * part.by_variance;
  total.by_log_low += share * part.by_log_low;
  total.by_log_high += share * part.by_log_high;
  total.by_log_gain += share * part.by_log_gain;
  total.by_log_background += share * part.by_log_background;
}

// The mean rate, which has a closed form.
template <class Real>
struct MeanRate {
  MLPCM_INLINE MeanRate(const Law& law, const Blur<Real>& blur) {
    const Real log_peak =
        simd::min(blur.log_rate + 0.5 * blur.rate_variance, splat<Real>(kLargestLogRate));
    const double share = law.has_overt ? 0.5 : 1;
    add_near(law, blur, log_peak, share, blur.low_dispersion, whole.by_log_low);
    if (law.has_overt)
      add_near(law, blur, log_peak, share, blur.high_dispersion, whole.by_log_high);
    if (law.has_background) whole.by_log_background = simd::exp(log_peak + law.log_background);
    near = whole.value;
    whole.value += whole.by_log_background;
    whole.by_log_rate = whole.value;
    whole.by_rate_variance = 0.5 * whole.value;
  }

  MLPCM_INLINE void add_near(const Law& law, const Blur<Real>& blur, Real log_peak, double share,
                             Real dispersion, Real& by_log_dispersion) {
    const Real narrowing = 1 / (1 + 2 * (blur.variance + dispersion));
    const Real decay = blur.squared_gap * narrowing;
    const Real mean =
        share * simd::exp(log_peak - decay) * simd::half_power(narrowing, law.dimension);
    const Real by_variance = 2 * mean * narrowing * (decay - law.half_dimension());
    whole.value += mean;
    whole.by_squared_gap -= mean * narrowing;
    whole.by_variance += by_variance;
    by_log_dispersion = by_variance * dispersion;
  }

  // The background's part alone.
  [[nodiscard]] MLPCM_INLINE Expectation<Real> far() const {
    Expectation<Real> part = nothing<Real>();
    part.value = part.by_log_rate = part.by_log_background = whole.by_log_background;
    part.by_rate_variance = 0.5 * whole.by_log_background;
    return part;
  }

  Expectation<Real> whole = nothing<Real>();
  Real near;
};

// Then the rate's part of an edge's term has a closed form, and the rule need only average the
// rest.
template <class Member>
MLPCM_INLINE bool splits(const Law& law) {
  return Member::kIsLinear && !law.has_overt;
}

template <class Member, class Real>
MLPCM_INLINE Expectation<Real> average_edge(const ExpectationTask& task, const Blur<Real>& blur) {
  const Law& law = task.integrator.law;
  Expectation<Real> result = average<false>(
      blur, 2 * law.half_dimension(), 0, task.is_fine,
      [&](const Dyad<Real>& dyad) MLPCM_INLINE_LAMBDA {
        if (!splits<Member>(law)) return law::chance<Member>(task.integrator, dyad);
        const auto point = law::Profile<Member, Real>(task.integrator, dyad).at(dyad.squared_gap);
        const Term<Real> term =
            Member::given(dyad.count, point.log_rate, Real{}, law.gain_precision);
        const Real near_slope = term.slope * point.near_share;
        return Chance<Real>{term.value, term.slope, -near_slope,
                            Real{},     Real{},     term.slope - near_slope,
                            Real{},     Real{}};
      });
  result.mean_share = splat<Real>((task.whole ? 0 : 1) - (splits<Member>(law) ? 1 : 0));
  return result;
}

// A zero's term at a known rate.
template <class Member, class Real>
MLPCM_INLINE Term<Real> zero_term(Real rate, double precision) {
  return Member::given(Real{}, Real{}, rate, precision);
}

// What the background would give a zero by itself, by the rule for the log rate alone.
template <class Member, class Real>
MLPCM_INLINE Expectation<Real> average_far(const Integrator& integrator, const Blur<Real>& blur) {
  const Real zero{};
  const Real log_rate = blur.log_rate + integrator.law.log_background;
  const Blur<Real> level{zero, log_rate, blur.rate_variance, zero, zero, zero, zero, zero, zero};
  const Tilt<Real> tilt(level, integrator.noise);
  const Real deviation = simd::sqrt(blur.rate_variance);
  const Real shift = tilt.on_rate * blur.rate_variance;
  Expectation<Real> result = nothing<Real>();
  Real signed_slope{}, signed_value{};
  MLPCM_UNROLL
  for (const double sign : {-1.0, 1.0}) {
    const Real point = simd::min(log_rate + shift + sign * deviation, splat<Real>(kLargestLogRate));
    const Term<Real> term = zero_term<Member>(simd::exp(point), integrator.law.gain_precision);
    const Real weight = 0.5 * simd::exp(-tilt.on_rate * (0.5 * shift + sign * deviation));
    result.value += weight * term.value;
    result.by_log_rate += weight * term.slope;
    result.by_log_gain += weight * term.by_log_gain;
    signed_value += sign * weight * term.value;
    signed_slope += sign * weight * term.slope;
  }
  const Real by_tilt =
      blur.rate_variance * result.by_log_rate - shift * result.value - deviation * signed_value;
  result.by_rate_variance =
      tilt.on_rate * (result.by_log_rate - 0.5 * tilt.on_rate * result.value) +
      (signed_slope - tilt.on_rate * signed_value) / (2 * deviation);
  tilt.chain(level, by_tilt, zero, result);
  result.by_log_background = result.by_log_rate;
  result.by_squared_gap = zero;
  return result;
}

// By the rule alone. What the background would give by itself does not fall with distance, so it
// is averaged apart.
template <class Member, class Real>
MLPCM_INLINE Expectation<Real> average_zero(const ExpectationTask& task, const Blur<Real>& blur,
                                            const MeanRate<Real>& mean) {
  const Integrator& integrator = task.integrator;
  const Law& law = integrator.law;
  // Without a gain, the background takes exactly its rate off the term.
  Integrator inner = integrator;
  inner.law.has_background = Member::kHasGain && law.has_background;
  const auto beyond_background = [&](const Dyad<Real>& dyad) MLPCM_INLINE_LAMBDA {
    const Real log_rate = simd::min(dyad.log_rate, splat<Real>(kLargestLogRate));
    const Real far_rate =
        inner.law.has_background ? simd::exp(log_rate + law.log_background) : Real{};
    Chance<Real> chance;
    if (law.has_overt) {
      chance = law::overt_chance<Member>(inner, dyad);
    } else {
      const Real near_rate = simd::exp(log_rate - dyad.squared_gap);
      const Term<Real> term = zero_term<Member>(near_rate + far_rate, law.gain_precision);
      const Real near_slope =
          inner.law.has_background ? term.slope * near_rate / (near_rate + far_rate) : term.slope;
      chance = {
          term.value, term.slope, -near_slope, Real{}, term.by_log_gain, term.slope - near_slope,
          near_rate,  Real{}};
    }
    if (!inner.law.has_background) return chance;
    const Term<Real> far = zero_term<Member>(far_rate, law.gain_precision);
    chance.value -= far.value;
    chance.by_log_rate -= far.slope;
    chance.by_log_background -= far.slope;
    chance.by_log_gain -= far.by_log_gain;
    return chance;
  };
  Expectation<Real> result = average<true>(blur, 2 * law.half_dimension(), integrator.noise,
                                           task.is_fine, beyond_background);
  if (inner.law.has_background) {
    add(result, splat<Real>(1), average_far<Member>(integrator, blur));
  } else if (law.has_background) {
    add(result, splat<Real>(-1), mean.far());
  }
  return result;
}

template <class Member, class Real>
MLPCM_INLINE Expectation<Real> weigh_zero(const ExpectationTask& task, const Blur<Real>& blur,
                                          const MeanRate<Real>& mean) {
  const Law& law = task.integrator.law;
  const ZeroWeight<Real> zero(law, task.thresholds, blur);
  Expectation<Real> result = nothing<Real>();
  const bool corrects = !task.thresholds.samples_all;
  if (corrects) result.mean_share = zero.weight - (task.whole ? 1 : 0);
  result.rate = mean.near;
  if (!simd::any(bits(zero.weight > 0))) return result;

  const Expectation<Real> averaged = average_zero<Member>(task, blur, mean);
  add(result, zero.weight, averaged);
  zero.add_slopes(corrects ? averaged.value + mean.whole.value : averaged.value, result);
  result.rate += zero.weight * (averaged.rate - mean.near);
  return result;
}

// A mean rate that is too high for this precision to cancel against the sum over all pairs is left
// to the caller.
template <class Member, class Real>
__attribute__((noinline)) Expectation<Real> expect(const ExpectationTask& task, DyadKind kind,
                                                   const Blur<Real>& blur) {
  constexpr double kLargestSingleRate = 30;
  const Law& law = task.integrator.law;
  const MeanRate<Real> mean(law, blur);
  Expectation<Real> result = kind == DyadKind::kEdge ? average_edge<Member>(task, blur)
                                                     : weigh_zero<Member>(task, blur, mean);
  if (simd::kIsSingle<Real> && simd::any(bits(mean.whole.value > kLargestSingleRate)))
    return result;
  add(result, result.mean_share, mean.whole);
  result.mean_share = Real{};
  result.rate = (law.has_overt ? result.rate : mean.near) + mean.whole.by_log_background;
  return result;
}

}  // namespace mlpcm::bound

#endif
