#ifndef MLPCM_LAW_RADIAL_INTEGRAL_H
#define MLPCM_LAW_RADIAL_INTEGRAL_H

#include <cmath>

#include "compute/radial_lookup.h"
#include "law/profile.h"

namespace mlpcm::law {

// Where the integrand over the distance is highest, to half its width.
template <class Real>
struct Peak {
  Real radius;
  Real height;     // the log of the integrand
  Real curvature;  // of that, in the radius
  Real bend;       // of the family's term, in the log rate
};

// Newton's method within a bracket, from the side of high rates.
template <class Member, class Real>
MLPCM_INLINE Peak<Real> find_peak(const Profile<Member, Real>& profile, const Dyad<Real>& dyad,
                                  Real gap, Real precision, simd::Bits<Real> done) {
  constexpr int kMostSteps = 80;
  // At a gap of 0 the origin would always be level.
  const Real pull = simd::sqrt(dyad.squared_gap + 1 / (precision + 2 * dyad.count));
  Real low = pull / (1 + 2 * dyad.dispersion * dyad.count);
  Real high = simd::sqrt(simd::max(4 * pull * pull, profile.log_rate() + 4 * dyad.dispersion + 8));
  Real radius = simd::sqrt(
      simd::max(low * low, profile.log_rate() - simd::log(dyad.count + 0.5 * precision)));
  for (int step = 0;; ++step) {
    const auto point = profile.at(radius * radius);
    const Real slope = point.term.slope * point.near_share;
    const Real bend = point.term.bend * point.near_share * point.near_share;
    const Real rise = (pull - radius) * precision - 2 * radius * slope;
    const Real curvature = precision + 2 * simd::max(slope, Real{}) + 4 * radius * radius * bend;
    done |= ~bits(rise * rise > 0.25 * curvature);
    if (!simd::any(~done) || step == kMostSteps) {
      return {radius, point.term.value - 0.5 * precision * (radius - gap) * (radius - gap),
              curvature, bend};
    }
    const simd::Bits<Real> rises = bits(rise > 0);
    low = select(rises, radius, low);
    high = select(rises, high, radius);
    const Real next = radius + rise / curvature;
    const Real safe = select(bits(next > low) & bits(next < high), next, 0.5 * (low + high));
    radius = select(done, radius, safe);
  }
}

// The trapezoid rule over the distance from the sender to the overt position. It walks away from
// the peak in each direction until the terms vanish.
//
// Where most overt positions lie so far out that the term is `beyond()`, the integrand is as wide
// as the dispersion. Such a lane is a "complement": it integrates the difference from `beyond()`.
template <class Member, class Real>
class RadialIntegral {
 public:
  using Mask = simd::Bits<Real>;

  MLPCM_INLINE RadialIntegral(const Integrator& integrator, const Dyad<Real>& dyad)
      : integrator_(integrator),
        profile_(integrator, dyad),
        gap_(simd::sqrt(simd::max(dyad.squared_gap, splat<Real>(1e-12)))),
        precision_(1 / dyad.dispersion),
        beyond_(profile_.beyond()),
        sensitivity_(profile_.sensitivity()) {
    const Law& law = integrator.law;
    const Mask is_zero = bits(dyad.count == 0);
    // The squared radius outside which the term levels off
    const Real cliff = simd::max(
        Real{}, profile_.log_rate() + (law.has_background ? simd::log(sensitivity_) : Real{}));
    complement_ = (law.has_background ? ~Mask{} : is_zero) &
                  bits(dyad.squared_gap + 2 * law.half_dimension() * dyad.dispersion > cliff + 1);
    const Real rim =
        simd::min(simd::max(simd::sqrt(cliff), gap_ / (1 + 2 * dyad.dispersion)), gap_);

    Mask has_peak = ~(complement_ & is_zero);
    Peak<Real> peak{};
    if (simd::any(has_peak)) peak = find_peak(profile_, dyad, gap_, precision_, ~has_peak);
    const Real lead = peak.height - beyond_.value;
    has_peak &= ~(complement_ & bits(lead < -integrator.accuracy - 5));
    const Mask has_rim = complement_ & ~(has_peak & bits(lead > integrator.accuracy + 20));
    height_ = select(has_peak & (~complement_ | bits(lead > 0)), peak.height, beyond_.value);
    far_mass_ = select(complement_, simd::exp(simd::min(beyond_.value - height_, Real{})), Real{});

    const Real inner = select(has_peak, peak.radius, rim);
    const Real outer = select(has_rim, rim, inner);
    const Real rim_bend = select(has_rim, simd::exp(simd::min(cliff - rim * rim, Real{})), Real{});
    const Real rim_curvature =
        precision_ + 2 + 2 * simd::min(dyad.count, splat<Real>(8)) + 4 * rim * rim * rim_bend;
    const Real curvature =
        simd::max(select(has_peak, peak.curvature, Real{}), select(has_rim, rim_curvature, Real{}));
    const Real bend = 1 + simd::max(select(has_peak, peak.bend, Real{}), rim_bend);
    // A slope is a difference of terms as large as the root of the bend, so they need more digits.
    const Real root_bend = simd::sqrt(bend);
    const Real accuracy = integrator.accuracy + simd::log(root_bend) + 2 * law.half_dimension() - 1;
    cut_ = integrator.tolerance / root_bend;
    // The step resolves the peak, and the cliff, where the rate passes 1.
    // With a gain, a count has a second cliff further out, where the rate can no longer explain it.
    const Real steepness = simd::min(cliff, simd::max(inner * inner, outer * outer)) +
                           simd::min(dyad.count, splat<Real>(4)) * integrator.gain_reach;
    const double fine = integrator.accuracy * integrator.accuracy;
    step_ = 6.283185307179586 /
            simd::sqrt(2 * accuracy * curvature + fine * (1.25 * root_bend + 1.35 * steepness));
    first_ = simd::floor(simd::min(inner, outer) / step_);
    last_ = simd::min(outer / step_, first_ + kMostNodes / 2);
    scale_ = step_ * simd::sqrt(precision_) * integrator.tables.surface;
  }

  MLPCM_INLINE Chance<Real> sum() {
    const bool has_complement = simd::any(complement_);
    Mask up = ~Mask{};
    Mask down = bits(first_ > 0);
    // Both walks share a loop, so that the processor can overlap them.
    for (double taken = 0; simd::any(up | down) && taken < kMostNodes; ++taken) {
      if (simd::any(up))
        up &= add(first_ + taken, up, has_complement) | bits(first_ + taken < last_);
      if (simd::any(down)) {
        const Real index = simd::max(first_ - (taken + 1), Real{});
        down &= add(index, down, has_complement) & bits(index > 0);
      }
    }
    const Real rest = far_mass_ - covered_;
    const Real total = simd::max(mass_ + rest, splat<Real>(simd::kIsSingle<Real> ? 1e-36 : 1e-300));
    const Real share = 1 / total;
    const Real by_log_rate = share * (slope_ + rest * beyond_.slope);
    return {height_ + simd::log(total),
            by_log_rate,
            -share * along_ / gap_,
            -share * outward_,
            share * (by_log_gain_ + rest * beyond_.by_log_gain),
            by_log_rate - share * near_slope_,
            share * near_rate_,
            Real{}};
  }

 private:
  static constexpr double kMostNodes = 2000;

  // Adds one node in the `active` lanes, and says in which it still mattered.
  MLPCM_INLINE Mask add(Real index, Mask active, bool has_complement) {
    const RadialTables& tables = integrator_.tables;
    const RadialNode<Real> node = radial_node(tables, index);
    const Real radius = step_ * node.radius;
    const Real squared = radius * radius;
    const SphereAverage<Real> sphere = sphere_average(tables, radius * gap_ * precision_);
    Real measure = select(active, scale_ * node.weight * sphere.scaled_mass, Real{});
    if (integrator_.law.dimension > 1) {
      measure *=
          simd::half_power(squared * sphere.nearness * precision_, integrator_.law.dimension - 1);
    }
    const auto point = profile_.at(squared);
    const Real offset = radius - gap_;
    const Real exponent = -0.5 * precision_ * offset * offset;
    const Real weight = measure * simd::exp(simd::min(exponent + point.term.value - height_,
                                                      splat<Real>(simd::kLargestLog<Real>)));
    const Real near_slope = weight * point.term.slope * point.near_share;
    mass_ += weight;
    slope_ += weight * point.term.slope;
    near_slope_ += near_slope;
    along_ += near_slope * radius * (1 - sphere.shortfall);
    outward_ += near_slope * radius * (offset + gap_ * sphere.shortfall);
    near_rate_ += weight * point.near_rate;
    if constexpr (Member::kHasGain) by_log_gain_ += weight * point.term.by_log_gain;
    if (!has_complement) return bits(weight > cut_ * mass_);

    const Real level = measure * far_mass_ * simd::exp(exponent);
    covered_ += level;
    // The second part keeps a change of sign from passing for the end.
    const Real matter = simd::abs(weight - level) +
                        level * simd::min(point.near_rate * (sensitivity_ - 1), splat<Real>(1));
    return bits(matter > cut_ * (simd::abs(mass_ - covered_) + 0.03 * far_mass_));
  }

  const Integrator& integrator_;
  Profile<Member, Real> profile_;
  Real gap_;
  Real precision_;
  Term<Real> beyond_;
  Real sensitivity_;
  Mask complement_;
  Real height_;    // all masses are relative to exp of this
  Real far_mass_;  // of `beyond()` over all space, in a complement
  Real cut_, step_, scale_;
  Real first_, last_;  // the upward walk covers at least these nodes
  Real mass_{}, covered_{}, slope_{}, near_slope_{}, along_{}, outward_{}, near_rate_{};
  Real by_log_gain_{};
};

}  // namespace mlpcm::law

#endif
