#ifndef MLPCM_PAPER_DYAD_TERM_H
#define MLPCM_PAPER_DYAD_TERM_H

#include "compute/simd.h"
#include "paper/dyad_corner.h"

// What a dyad adds to the ELBO, and its slopes, in each lane.

namespace mlpcm::dyad {

// Nodes that coincide count as this far apart, so that the push between them is finite.
constexpr double kLeastGap = 1e-12;

template <class Real>
struct Term {
  Real value;
  Real push;  // times one node's offset from the other, the gradient in its position
  Real sender_variance;
  Real receiver_variance;
  Real rate;
};

// With the overt position at the covert one, as in the PoisLPCM. `width` is s.
template <class Real, class Dim>
MLPCM_INLINE Term<Real> covert_term(Real count, Real squared_gap, Real width, Real log_rate,
                                    Dim dim) {
  const Real inverse_s = 1 / width;
  const Real t = squared_gap * inverse_s;
  const Real rate = simd::exp(log_rate - t) * simd::half_power(inverse_s, dim.size());
  const Real repulsion = 2 * inverse_s * rate;
  const Real variance = repulsion * (dim.half() - t);
  return {-rate - count * squared_gap, repulsion - 2 * count, variance, variance, rate};
}

// The slopes are those at the solved overt position, by the envelope theorem.
template <class Real, class Dim>
MLPCM_INLINE Term<Real> overt_term(const Problem<Real>& solved, Real count, Real gap,
                                   Real overt_precision, Dim dim) {
  const double half_d = dim.half();
  const Real g = overt_precision;
  const Real x2 = solved.distance * solved.distance;
  const Real shift = solved.distance - gap;
  const Real scatter = g * (0.5 * shift * shift + half_d * solved.variance) - half_d;
  const Real value = half_d * simd::log(g * solved.variance) - scatter - solved.rate -
                     count * (x2 + 2 * half_d * solved.variance);
  const Real push = g * shift / simd::max(gap, simd::splat<Real>(kLeastGap));
  const Real inverse_s = 1 / (solved.spread + 2 * solved.variance);
  return {value, push, 2 * inverse_s * solved.rate * (half_d - x2 * inverse_s), g * scatter,
          solved.rate};
}

// `full` less `plain`, faded in by a smooth step as the plain rate goes from one to three times
// `near_rate`. The slopes include the step's own, so the sum keeps an exact gradient.
template <class Real>
MLPCM_INLINE Term<Real> correction(const Term<Real>& full, const Term<Real>& plain, Real count,
                                   double near_rate) {
  const Real one = simd::splat<Real>(1);
  const double steepness = 0.5 / near_rate;
  const Real along = simd::min(simd::max(steepness * plain.rate - 0.5, Real{}), one);
  const Real z = simd::select(simd::bits(count > 0), one, along);
  const Real share = z * z * (3 - 2 * z);
  const Real gain = full.value - plain.value;
  const Real plain_share = share + gain * 6 * steepness * z * (1 - z);
  return {share * gain, share * full.push - plain_share * plain.push,
          share * full.sender_variance - plain_share * plain.sender_variance,
          share * full.receiver_variance - plain_share * plain.receiver_variance,
          share * full.rate - plain_share * plain.rate};
}

}  // namespace mlpcm::dyad

#endif
