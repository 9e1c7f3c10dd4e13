#ifndef MLPCM_BOUND_NODE_BLOCKS_H
#define MLPCM_BOUND_NODE_BLOCKS_H

#include <vector>

#include "compute/curvature.h"
#include "model/model.h"
#include "prior/mixture.h"

namespace mlpcm {

// The curvature of the marginal bound in each node's position and effects together. A node that
// moves away from all its partners can make up for it by a higher effect, so a diagonal is a poor
// guess. A block has its shape from the edges, as in the Gauss-Newton method, and its size from the
// variances of the factors. There are none for a model with layers.
std::vector<Curvature::Block> node_blocks(const Model& model, const Parameters& parameters,
                                          const Mixture& mixture, Executor& executor);

}  // namespace mlpcm

#endif
