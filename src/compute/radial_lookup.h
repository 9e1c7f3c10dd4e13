#ifndef MLPCM_COMPUTE_RADIAL_LOOKUP_H
#define MLPCM_COMPUTE_RADIAL_LOOKUP_H

#include "compute/lanes.h"
#include "compute/radial.h"

namespace mlpcm {

// For a step of 1. Both fields scale with the step.
template <class Real>
struct RadialNode {
  Real radius;
  Real weight;
};

template <class Real>
MLPCM_INLINE RadialNode<Real> radial_node(const RadialTables& tables, Real index) {
  const Real listed = simd::min(index, simd::splat<Real>(RadialTables::kNodes - 1));
  const std::array<Real, 4> entry = simd::look_up(tables.nodes.data(), listed);
  return {index + entry[0], entry[1]};
}

template <class Real>
struct SphereAverage {
  Real scaled_mass;  // the mean weight, divided by nearness^((d - 1) / 2)
  Real shortfall;    // the weighted mean of 1 - cos(angle)
  Real nearness;     // falls from 1 like 1 / z
};

// For z >= 0, by linear interpolation to a relative 1e-7 or so.
template <class Real>
MLPCM_INLINE SphereAverage<Real> sphere_average(const RadialTables& tables, Real z) {
  // A NaN must not become an index.
  const Real nearness = tables.knee / (tables.knee + simd::max(z, Real{}));
  const Real place = nearness * static_cast<double>(RadialTables::kIntervals);
  const Real index = simd::floor(place);
  const Real share = place - index;
  const std::array<Real, 4> entry = simd::look_up(tables.sphere.data(), index);
  return {entry[0] + share * (entry[2] - entry[0]),
          nearness * (entry[1] + share * (entry[3] - entry[1])), nearness};
}

}  // namespace mlpcm

#endif
