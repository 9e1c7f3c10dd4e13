#ifndef MLPCM_COMPUTE_GAUSS_SUM_H
#define MLPCM_COMPUTE_GAUSS_SUM_H

#include <array>
#include <cstddef>
#include <vector>

#include "compute/executor.h"

// The sum over all pairs of points i, j of
//   exp(a_i + b_j) s^(-d / 2) exp(-|u_i - u_j|^2 / s),  with s = 1 + 2 p_i + 2 q_j,
// in time linear in their number. Each term is the integral of a product of two Gaussians, one at
// each point. So the sum is the integral of a product of two fields, which a lattice integrates
// with an error that falls off like a Gaussian in its fineness.

namespace mlpcm {

// Users get 10 dimensions, and one kind of start borrows two more.
constexpr std::size_t kMaxDimension = 12;
constexpr std::size_t kMaxLatticeDimension = 3;

// The points on one side of the pairs.
struct GaussSide {
  std::size_t count;
  const double* position;  // one run of `stride` values for each axis
  std::size_t stride;
  const double* variance;    // p or q
  const double* log_weight;  // a or b
};

struct GaussPoints {
  std::size_t dimension;
  std::array<GaussSide, 2> sides;
};

// A point's terms of the sum on one side, with their gradient.
struct GaussTotals {
  double sum = 0;
  double variance = 0;
  std::array<double, kMaxLatticeDimension> position{};
};

// The totals of each point on each side, pairs of a point with itself included. Each term is out by
// at most about 2e-5 of its peak, or by 2e-5 outright if that is less.
std::array<std::vector<GaussTotals>, 2> gauss_sum(const GaussPoints& points, Executor& executor);

}  // namespace mlpcm

#endif
