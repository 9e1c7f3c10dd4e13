#ifndef MLPCM_PAPER_DYAD_SOLVER_H
#define MLPCM_PAPER_DYAD_SOLVER_H

#include "compute/simd.h"
#include "paper/dyad.h"
#include "paper/dyad_corner.h"

// The best overt position of each dyad: Newton's method where the problem is safely concave, and
// the bracketed search of dyad_corner.h in the other lanes.

namespace mlpcm::dyad {

// Sets up a dyad, at the solution it would have if its rate were zero.
template <class Real>
MLPCM_INLINE Problem<Real> pose(Real count, Real gap, Real overt_precision, Real sender_variance,
                                Real log_rate) {
  const Real stiffness = overt_precision + 2 * count;
  const Real variance = 1 / stiffness;
  const Real centre = overt_precision * gap * variance;
  return {centre, stiffness, 1 + 2 * sender_variance, log_rate, centre, variance, Real{}};
}

template <class Real>
struct StepOutcome {
  simd::Bits<Real> unfinished;
  simd::Bits<Real> strongly_repelled;
};

// One Newton step in x and relative phi. The rate is carried along to second order, so that a lane
// whose step was small needs no further exp.
template <class Real, class Dim>
MLPCM_INLINE StepOutcome<Real> newton_step(Problem<Real>& dyad, Dim dim, double tolerance) {
  const double half_d = dim.half();
  const Real x = dyad.distance;
  const Real phi = dyad.variance;
  const Real h = dyad.stiffness;
  const Real inverse_s = 1 / (dyad.spread + 2 * phi);
  const Real t = x * x * inverse_s;
  const Real rate = simd::exp(dyad.log_rate - t) * simd::half_power(inverse_s, dim.size());
  const Real repulsion = 2 * inverse_s * rate;
  const Real shortfall = half_d - t;

  const Real push_x = repulsion * x;
  const Real push_phi = repulsion * phi * shortfall;
  const Real slope_x = push_x - h * (x - dyad.centre);
  const Real slope_phi = push_phi + half_d * (1 - h * phi);
  const Real coupling = 2 * phi * inverse_s;
  const Real bend_x = h + repulsion * (2 * t - 1);
  const Real bend_both = coupling * push_x * (shortfall + 1);
  const Real bend_phi =
      half_d + coupling * repulsion * phi * (shortfall * shortfall + shortfall - t);
  const Real inverse_determinant = 1 / (bend_x * bend_phi - bend_both * bend_both);
  const Real step_x = (bend_phi * slope_x - bend_both * slope_phi) * inverse_determinant;
  const Real step_phi = (bend_x * slope_phi - bend_both * slope_x) * inverse_determinant;
  const Real decrement = slope_x * step_x + slope_phi * step_phi;

  dyad.distance = x + step_x;
  dyad.variance = phi + phi * simd::max(step_phi, simd::splat<Real>(-0.5));
  dyad.rate = rate - push_x * step_x - push_phi * step_phi +
              0.5 * (decrement - h * step_x * step_x - half_d * step_phi * step_phi);
  const auto finished = simd::bits(decrement < tolerance) & simd::bits(inverse_determinant > 0);
  return {~finished, simd::bits(repulsion * (2 + t) > h)};
}

template <class Real>
MLPCM_INLINE void copy_lane(const Problem<Real>& from, std::size_t from_lane, Problem<Real>& to,
                            std::size_t to_lane) {
  to.centre[to_lane] = from.centre[from_lane];
  to.stiffness[to_lane] = from.stiffness[from_lane];
  to.spread[to_lane] = from.spread[from_lane];
  to.log_rate[to_lane] = from.log_rate[from_lane];
}

// Packs the lanes marked in `hard` into full vectors, solves those, and puts the results back.
template <class Real, class Dim>
void solve_hard_lanes(Problem<Real>* dyads, const unsigned* hard, std::size_t count, Dim dim,
                      double tolerance) {
  constexpr std::size_t kLanes = simd::kLanes<Real>;
  std::array<std::size_t, kBatchSize * kLanes> origin;
  std::size_t lanes = 0;
  for (std::size_t at = 0; at < count; ++at) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      origin[lanes] = at * kLanes + lane;
      lanes += (hard[at] >> lane) & 1U;
    }
  }
  if (lanes == 0) return;
  const std::size_t vectors = (lanes + kLanes - 1) / kLanes;
  std::array<Problem<Real>, kBatchSize> packed;
  for (std::size_t to = 0; to < vectors * kLanes; ++to) {
    const std::size_t from = origin[to < lanes ? to : lanes - 1];
    copy_lane(dyads[from / kLanes], from % kLanes, packed[to / kLanes], to % kLanes);
  }
  solve_corner(packed.data(), vectors, dim, tolerance);
  for (std::size_t from = 0; from < lanes; ++from) {
    const Problem<Real>& solved = packed[from / kLanes];
    Problem<Real>& dyad = dyads[origin[from] / kLanes];
    const std::size_t lane = origin[from] % kLanes;
    dyad.distance[lane] = solved.distance[from % kLanes];
    dyad.variance[lane] = solved.variance[from % kLanes];
    dyad.rate[lane] = solved.rate[from % kLanes];
  }
}

// Solves up to kBatchSize vectors of posed dyads in place.
template <class Real, class Dim>
void solve_batch(Problem<Real>* dyads, std::size_t count, Dim dim, double tolerance) {
  constexpr int kMaxNewtonSteps = 6;
  std::array<unsigned, kBatchSize> hard;
  std::array<std::size_t, kBatchSize> active;
  std::size_t remaining = 0;
  unsigned any_hard = 0;
  for (std::size_t at = 0; at < count; ++at) {
    const StepOutcome<Real> outcome = newton_step(dyads[at], dim, tolerance);
    any_hard |= hard[at] = simd::lanes_set(outcome.strongly_repelled);
    active[remaining] = at;
    remaining += (simd::lanes_set(outcome.unfinished) & ~hard[at]) != 0 ? 1 : 0;
  }
  for (int step = 2; step <= kMaxNewtonSteps && remaining > 0; ++step) {
    std::size_t kept = 0;
    for (std::size_t turn = 0; turn < remaining; ++turn) {
      const std::size_t at = active[turn];
      const unsigned unfinished =
          simd::lanes_set(newton_step(dyads[at], dim, tolerance).unfinished);
      if (step == kMaxNewtonSteps) any_hard |= hard[at] |= unfinished;
      active[kept] = at;
      kept += (unfinished & ~hard[at]) != 0 ? 1 : 0;
    }
    remaining = kept;
  }
  if (any_hard != 0) solve_hard_lanes(dyads, hard.data(), count, dim, tolerance);
}

template <class Real>
void solve_singles(std::vector<SingleDyad>& dyads, std::size_t dimension, double tolerance) {
  constexpr std::size_t kLanes = simd::kLanes<Real>;
  std::array<Problem<Real>, kBatchSize> batch;
  for (std::size_t first = 0; first < dyads.size(); first += kBatchSize * kLanes) {
    const std::size_t lanes = std::min(kBatchSize * kLanes, dyads.size() - first);
    const std::size_t vectors = (lanes + kLanes - 1) / kLanes;
    for (std::size_t at = 0; at < vectors; ++at) {
      Real count{}, gap{}, precision{}, variance{}, log_rate{};
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const SingleDyad& dyad = dyads[first + std::min(at * kLanes + lane, lanes - 1)];
        count[lane] = dyad.count;
        gap[lane] = dyad.gap;
        precision[lane] = dyad.overt_precision;
        variance[lane] = dyad.sender_variance;
        log_rate[lane] = dyad.log_rate;
      }
      batch[at] = pose(count, gap, precision, variance, log_rate);
    }
    solve_batch(batch.data(), vectors, Dimension<0>{dimension}, tolerance);
    for (std::size_t at = 0; at < lanes; ++at) {
      dyads[first + at].distance = batch[at / kLanes].distance[at % kLanes];
      dyads[first + at].variance = batch[at / kLanes].variance[at % kLanes];
      dyads[first + at].rate = batch[at / kLanes].rate[at % kLanes];
    }
  }
}

}  // namespace mlpcm::dyad

#endif
