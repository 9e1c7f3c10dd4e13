#ifndef MLPCM_MODEL_MODEL_H
#define MLPCM_MODEL_MODEL_H

#include <cstddef>
#include <vector>

#include "compute/executor.h"
#include "model/dyad.h"
#include "model/network.h"
#include "model/parameters.h"
#include "model/rate_terms.h"

namespace mlpcm {

struct Prior {
  std::vector<double> overt_shape;  // a, by node
  std::vector<double> overt_rate;   // b, by node
  double intercept_mean;            // eta
  double intercept_variance;        // rho^2
  double centre_variance;           // omega^2
  double precision_shape;           // xi
  double precision_rate;            // psi
  double concentration;             // delta
  double coefficient_variance;      // of a standardised covariate's coefficient
  double effect_shape;              // gamma prior on the precision of a group of node effects
  double effect_rate;
};

// All that is fixed during a fit. Whether overt positions exist is up to the `Shape`.
struct Model {
  const Network& network;
  const RateTerms& terms;
  Prior prior;
  bool binary;  // an edge says only that its count was at least 1

  [[nodiscard]] Shape shape(std::size_t dimension, bool mixed) const {
    return {network.nodes(), dimension, terms.factors(), mixed};
  }

  // The variational shape a of a node's overt precision, which has a closed form.
  [[nodiscard]] double overt_shape(std::size_t node, const Shape& shape) const {
    return prior.overt_shape[node] + shape.half_dimension() * network.observers(node);
  }
};

// How the sums over dyads are computed.
struct Engine {
  const DyadKernel& kernel;
  Executor& executor;
  double tolerance;  // of the dyad solver
  // 0 for the exact pass. Else the near-linear one, which solves no dyad whose rate is below this.
  double near_rate = 0;
};

}  // namespace mlpcm

#endif
