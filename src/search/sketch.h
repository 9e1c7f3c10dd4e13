#ifndef MLPCM_SEARCH_SKETCH_H
#define MLPCM_SEARCH_SKETCH_H

#include <cstddef>
#include <vector>

#include "compute/cpu.h"
#include "compute/executor.h"
#include "compute/random.h"
#include "law/rate_terms.h"
#include "network/pairs.h"

// A sketch is a quick, rough map of a network, from which the exact fit starts. It is a stochastic
// variational fit of one flexible model, at a cost in proportion to ties plus nodes:
//
//   odds of a tie = exp(a_i + a_j + x_ij' theta) (exp(beta - |u_i - u_j|^2) + exp(beta0))
//   log weight of a tie ~ N(alpha + a'_i + a'_j + c log(1 + odds), s^2)
//
// Each axis has its own prior variance, which is learnt, so that idle axes shrink away.
namespace mlpcm {

// The fewest and the most axes of the layout. With 0 for both, none is made.
struct SketchPlan {
  std::size_t least;
  std::size_t most;
};

// Positions have the coordinates of the first node, then of the second, and so on.
struct Sketch {
  std::vector<double> map;   // on up to eight axes, from which to find groups
  std::vector<double> blur;  // for each axis of that, the mean variance of a position
  // On as many axes as the network supports, from which to start a fit.
  std::vector<double> layout;
};

// After a stop it returns what it has.
Sketch draw_sketch(const Pairs& pairs, const std::vector<Covariate>& covariates,
                   const SketchPlan& plan, VectorPath path, Random random, Executor& executor);

}  // namespace mlpcm

#endif
