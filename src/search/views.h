#ifndef MLPCM_SEARCH_VIEWS_H
#define MLPCM_SEARCH_VIEWS_H

#include <vector>

#include "model/model.h"

// Where each cluster of senders sees a node. The node's dispersion is split in two: each cluster
// has a position for it, scattered around the covert one, and each sender's overt position is
// scattered around that of its cluster. A broker has most of its dispersion between the clusters,
// and a node that is merely noisy has it within them. All else but the node's receiver effects
// stands still.

namespace mlpcm {

struct Views {
  arma::mat positions;  // the posterior means, with a column a cluster
  arma::vec variances;  // of a coordinate of each
  double between;       // the posterior mean of the share of the dispersion that is between them
};

// For a model of one block, with overt positions. `labels` are from 0 to `clusters` - 1.
std::vector<Views> cluster_views(const Model& model, const Engine& engine,
                                 const Parameters& parameters, const std::vector<int>& labels,
                                 arma::uword clusters, const std::vector<Index>& receivers);

}  // namespace mlpcm

#endif
