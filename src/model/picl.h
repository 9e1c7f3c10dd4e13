#ifndef MLPCM_MODEL_PICL_H
#define MLPCM_MODEL_PICL_H

#include <vector>

#include "model/elbo.h"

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

// The partially integrated complete likelihood is the sum of these two. The second puts each node
// in its most probable cluster.
double picl_of_network(const Model& model, const Parameters& parameters,
                       const PointEstimates& estimates);
double picl_of_clusters(const Prior& prior, const State& state);

}  // namespace mlpcm

#endif
