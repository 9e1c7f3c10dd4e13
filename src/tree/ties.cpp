#include "tree/ties.h"

namespace mlpcm {

Ties::Ties(const Pairs& pairs) : partners_(pairs.nodes), strengths_(pairs.nodes) {
  for (const Edge& edge : pairs.edges) {
    if (!edge.observed()) continue;
    const double weight = edge.count;
    total_ += weight;
    partners_[edge.sender].push_back({edge.receiver, weight});
    partners_[edge.receiver].push_back({edge.sender, weight});
    for (const Index node : {edge.sender, edge.receiver}) {
      const double second = pairs.sides.empty() ? 0.5 : pairs.sides[node];
      strengths_[node] = strengths_[node] + Strength{1 - second, second} * weight;
    }
  }
}

}  // namespace mlpcm
