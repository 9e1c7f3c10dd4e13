#ifndef MLPCM_TREE_EVIDENCE_H
#define MLPCM_TREE_EVIDENCE_H

#include <cstddef>
#include <vector>

#include "compute/executor.h"
#include "tree/ties.h"

namespace mlpcm {

// The log likelihood of each node's ties in each of `clusters`, under the planted partition that
// `shares` imply. Both have the values of the first node, then of the second, and so on. A partner
// counts with the shares that it would have without this node, or each would echo the other.
std::vector<double> tie_evidence(const Ties& ties, const std::vector<double>& shares,
                                 std::size_t clusters, Executor& executor);

}  // namespace mlpcm

#endif
