#ifndef MLPCM_NETWORK_PAIRS_H
#define MLPCM_NETWORK_PAIRS_H

#include <cstddef>
#include <vector>

#include "network/network.h"

namespace mlpcm {

// A network without directions or layers.
struct Pairs {
  std::size_t nodes;
  // Each pair that has a tie, or was not observed, once. Its count may be any positive number.
  std::vector<Edge> edges;
  // 0 or 1 for each node if there are two modes, and else empty.
  std::vector<int> sides;
};

}  // namespace mlpcm

#endif
