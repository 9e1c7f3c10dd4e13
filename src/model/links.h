#ifndef MLPCM_MODEL_LINKS_H
#define MLPCM_MODEL_LINKS_H

#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "compute/spatial_tree.h"

// What the prior knows of how the blocks belong together.

namespace mlpcm {

// From one position of a node to its next, or from one of its effects to another.
struct Step {
  Index from;
  Index to;
  double gap;  // in time
};

// A random walk, in which a step is a small normal one or, at some rate, a jump. Each step comes
// before those that lead on from its end.
struct Walk {
  // Its parameters, if it has steps. They lie in this order among the link logs.
  enum Log : std::size_t { kStepVariance, kJumpVariance, kJumpRate, kLogs };

  std::vector<Step> steps;
  std::size_t first_log = 0;
};

// The node effects of one kind. Each node has one root, and the roots share a learnt precision. Its
// other effects are reached by the walk.
struct EffectPool {
  std::vector<Index> roots;
  Walk walk;
  // For effects on weights, each root's effect on ties, in proportion to which it is centred.
  std::vector<Index> partners;
};

struct Links {
  std::size_t scales = 0;  // one a block, or none. They come first among the link logs.
  Walk positions;
  // One of two modes may stay out of the mixture, with the weight 0. The first positions of its
  // nodes are then normal around the origin, with a learnt precision.
  std::vector<Index> unclustered;
  std::vector<EffectPool> effects;
  std::size_t logs = 0;

  [[nodiscard]] bool has_steps() const { return logs > scales; }
};

// The factor by which one block stretches distances. The logs of all of them add up to 0.
struct BlockScale {
  std::size_t block;
  std::size_t scales;  // as in `Links`

  [[nodiscard]] double at(const double* logs) const {
    if (scales == 0) return 1;
    const double mean = std::accumulate(logs, logs + scales, 0.0) / static_cast<double>(scales);
    return std::exp(logs[block] - mean);
  }

  // Adds a derivative in the log of the factor to those in the link logs.
  void add_slope(double slope, double* gradient) const {
    for (std::size_t at = 0; at < scales; ++at) {
      gradient[at] += slope * ((at == block ? 1 : 0) - 1 / static_cast<double>(scales));
    }
  }
};

}  // namespace mlpcm

#endif
