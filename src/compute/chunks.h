#ifndef MLPCM_COMPUTE_CHUNKS_H
#define MLPCM_COMPUTE_CHUNKS_H

#include <algorithm>
#include <cstddef>

namespace mlpcm {

// Runs of nodes whose sums are taken apart and joined in order. They depend on the number of nodes
// alone, so the number of threads never changes a sum.
struct Chunks {
  explicit Chunks(std::size_t nodes, std::size_t least_size = 48)
      : nodes(nodes),
        count(std::clamp<std::size_t>(nodes / (2 * least_size) * 2, 1, nodes > 20000 ? 8 : 16)) {}
  [[nodiscard]] std::size_t start(std::size_t chunk) const { return nodes * chunk / count; }
  std::size_t nodes;
  std::size_t count;
};

}  // namespace mlpcm

#endif
