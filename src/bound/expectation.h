#ifndef MLPCM_BOUND_EXPECTATION_H
#define MLPCM_BOUND_EXPECTATION_H

#include <array>
#include <cstddef>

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
  total.by_log_size += share * part.by_log_size;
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

template <class Member, class Real>
MLPCM_INLINE Expectation<Real> expect_edge(const ExpectationTask& task, const Blur<Real>& blur) {
  const Law& law = task.integrator.law;
  const MeanRate<Real> mean(law, blur);
  // Then the rate's part of the term has a closed form, and the rule need only average the rest.
  const bool splits = Member::kIsLinear && !law.has_overt;
  Expectation<Real> result =
      average<false>(blur, 2 * law.half_dimension(), 0, task.is_fine, [&](const Dyad<Real>& dyad) {
        if (!splits) return law::chance<Member>(task.integrator, dyad);
        const auto point = law::Profile<Member, Real>(task.integrator, dyad).at(dyad.squared_gap);
        const Term<Real> term = Member::given(dyad.count, point.log_rate, Real{}, law.size);
        Chance<Real> chance{};
        chance.value = term.value;
        chance.by_log_rate = term.slope;
        chance.by_squared_gap = -term.slope * point.near_share;
        chance.by_log_background = term.slope + chance.by_squared_gap;
        return chance;
      });
  add(result, splat<Real>((task.whole ? 0 : 1) - (splits ? 1 : 0)), mean.whole);
  result.rate = law.has_overt ? result.rate + mean.whole.by_log_background : mean.whole.value;
  return result;
}

// By the rule alone. What the background would give by itself does not fall with distance, so it
// is averaged apart.
template <class Member, class Real>
MLPCM_INLINE Expectation<Real> average_zero(const ExpectationTask& task, const Blur<Real>& blur,
                                            const MeanRate<Real>& mean) {
  const Integrator& integrator = task.integrator;
  const Law& law = integrator.law;
  const double dimension = 2 * law.half_dimension();
  const double noise = integrator.noise;
  // Without a gain, the background takes exactly its rate off the term.
  Integrator inner = integrator;
  inner.law.has_background = law.has_background && noise > 0;
  Expectation<Real> result =
      average<true>(blur, dimension, noise, task.is_fine, [&](const Dyad<Real>& dyad) {
        Chance<Real> chance = law::chance<Member>(inner, dyad);
        if (!inner.law.has_background) return chance;
        const Term<Real> far = law::Profile<Member, Real>(integrator, dyad).beyond();
        chance.value -= far.value;
        chance.by_log_rate -= far.slope;
        chance.by_log_background -= far.slope;
        chance.by_log_size -= far.by_log_size;
        return chance;
      });
  if (!law.has_background) return result;
  if (noise == 0) {
    add(result, splat<Real>(-1), mean.far());
    return result;
  }
  Blur<Real> level{};
  level.log_rate = blur.log_rate + law.log_background;
  level.rate_variance = blur.rate_variance;
  level.variance = splat<Real>(1e-30);
  level.sign = blur.sign;
  Expectation<Real> far =
      average<true>(level, dimension, noise, false, [&](const Dyad<Real>& dyad) {
        const Real log_rate = simd::min(dyad.log_rate, splat<Real>(kLargestLogRate));
        const Term<Real> term = Member::given(Real{}, log_rate, simd::exp(log_rate), law.size);
        return Chance<Real>{term.value,       term.slope, Real{}, Real{},
                            term.by_log_size, Real{},     Real{}, Real{}};
      });
  far.by_log_background = far.by_log_rate;
  far.by_squared_gap = far.by_variance = Real{};
  add(result, splat<Real>(1), far);
  return result;
}

template <class Member, class Real>
MLPCM_INLINE Expectation<Real> expect_zero(const ExpectationTask& task, const Blur<Real>& blur) {
  const Law& law = task.integrator.law;
  const MeanRate<Real> mean(law, blur);
  const ZeroWeight<Real> zero(law, task.thresholds, blur);
  Expectation<Real> result = nothing<Real>();
  add(result, zero.weight - (task.whole ? 1 : 0), mean.whole);
  result.rate = mean.whole.value;
  if (!simd::any(bits(zero.weight > 0))) return result;

  const Expectation<Real> averaged = average_zero<Member>(task, blur, mean);
  add(result, zero.weight, averaged);
  zero.add_slopes(averaged.value + mean.whole.value, result);
  if (law.has_overt) result.rate += zero.weight * (averaged.rate - mean.near);
  return result;
}

template <class Member, class Real>
void expect(const ExpectationTask& task, DyadKind kind, const Blur<double>* blurs,
            std::size_t count, Expectation<double>* results) {
  for (std::size_t at = 0; at < count; at += simd::kLanes<Real>) {
    const Blur<Real> blur = simd::load_rows<Real>(blurs + at, count - at);
    if (kind == DyadKind::kEdge) {
      simd::store_rows(expect_edge<Member>(task, blur), results + at, count - at);
    } else if (kind == DyadKind::kZero) {
      simd::store_rows(expect_zero<Member>(task, blur), results + at, count - at);
    } else {
      simd::store_rows(MeanRate<Real>(task.integrator.law, blur).whole, results + at, count - at);
    }
  }
}

// `Fixed` is the dimension, so that loops over the axes unroll, or 0 for any.
template <class Real, std::size_t Fixed>
MLPCM_INLINE void sum_means_in(const MeanRow& row, double* totals) {
  const std::size_t dimension = Fixed == 0 ? row.dimension : Fixed;
  const GaussSide& senders = row.senders;
  std::array<Real, Fixed == 0 ? kMaxDimension : Fixed> way{}, pull{};
  Real sum{}, by_variance{};
  for (std::size_t at = 0; at < senders.count; at += simd::kLanes<Real>) {
    Real squared_gap{};
    MLPCM_UNROLL_AXES
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      way[axis] =
          simd::load<Real>(senders.position + axis * senders.stride + at) - row.position[axis];
      squared_gap += way[axis] * way[axis];
    }
    const Real narrowing =
        1 / (2 * simd::load<Real>(senders.variance + at) + (1 + 2 * row.variance));
    const Real decay = squared_gap * narrowing;
    const Real mean =
        simd::exp(simd::load<Real>(senders.log_weight + at) + row.log_weight - decay) *
        simd::half_power(narrowing, dimension);
    const Real slope = 2 * mean * narrowing;
    const Real widening = slope * (decay - 0.5 * static_cast<double>(dimension));
    sum += mean;
    by_variance += widening;
    simd::add_to(row.sender_totals + at, mean);
    simd::add_to(row.sender_totals + senders.stride + at, widening);
    MLPCM_UNROLL_AXES
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      pull[axis] += slope * way[axis];
      simd::add_to(row.sender_totals + (2 + axis) * senders.stride + at, -slope * way[axis]);
    }
  }
  totals[0] = simd::sum(sum);
  totals[1] = simd::sum(by_variance);
  for (std::size_t axis = 0; axis < dimension; ++axis) totals[2 + axis] = simd::sum(pull[axis]);
}

template <class Real>
void sum_means(const MeanRow& row, double* totals) {
  if (row.dimension == 2) return sum_means_in<Real, 2>(row, totals);
  if (row.dimension == 3) return sum_means_in<Real, 3>(row, totals);
  if (row.dimension == 4) return sum_means_in<Real, 4>(row, totals);
  sum_means_in<Real, 0>(row, totals);
}

template <class Real, class... Members>
constexpr std::array<BoundKernel, sizeof...(Members)> kernels(FamilyList<Members...> /*list*/) {
  return {BoundKernel{expect<Members, Real>, sum_means<Real>}...};
}

}  // namespace mlpcm::bound

#endif
