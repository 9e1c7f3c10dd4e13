#ifndef MLPCM_TREE_DIVISIONS_H
#define MLPCM_TREE_DIVISIONS_H

#include <vector>

#include "compute/executor.h"
#include "compute/random.h"
#include "tree/consensus.h"
#include "tree/partition.h"

namespace mlpcm {

// What the starts agree on for one number of clusters.
struct Division {
  Labels labels;
  std::vector<double> tie_scores;  // of each start's own division
  std::vector<double> map_scores;
  double stability = 0;            // the mean agreement of the starts' own divisions with it
  std::vector<double> overlaps{};  // from `cluster_overlaps()`
};

// Divides the nodes into each of `sizes` clusters, which must rise, and not exceed the nodes. Each
// map is a start: it is cut into many small clusters, and then clusters merge and nodes move in
// turn.
std::vector<Division> divide(const Ties& ties, const std::vector<Map>& maps,
                             const std::vector<int>& sizes, const Random& random,
                             Executor& executor);

}  // namespace mlpcm

#endif
