#ifndef MLPCM_PAPER_PICL_H
#define MLPCM_PAPER_PICL_H

#include <vector>

#include "paper/elbo.h"

namespace mlpcm {

// What PICL needs to know of the overt positions. The log rates are those at the point estimates.
struct PointEstimates {
  double total_rate = 0;               // over all observed dyads
  std::vector<double> edge_log_rates;  // for the observed edges, in the network's order
  std::vector<double> displacement;    // by receiver: the sum of |v - u|^2
};

// With each overt position at its best for the given parameters.
PointEstimates point_estimates(const Model& model, const Engine& engine,
                               const Parameters& parameters);

// The network's part of the partially integrated complete likelihood. prior/picl.h has the rest.
double picl_of_network(const Model& model, const Parameters& parameters,
                       const PointEstimates& estimates);

}  // namespace mlpcm

#endif
