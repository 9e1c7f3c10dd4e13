#ifndef MLPCM_SEARCH_RELOCATION_H
#define MLPCM_SEARCH_RELOCATION_H

#include <cstddef>

#include "compute/random.h"
#include "search/ascent.h"

namespace mlpcm {

struct RelocationEffort {
  std::size_t rounds;   // at most
  std::size_t trials;   // places tried for each node in a round
  std::size_t gambles;  // losing moves a round that get a refit, in case the others adapt
  std::size_t mirrors;  // regions a round that are mirrored and refitted
  StoppingRule refit;
};

// Leaves the local optimum `state` for better ones, by moving nodes and refitting.
Solution relocate(const Method& method, const Model& model, const Engine& engine, State state,
                  const RelocationEffort& effort, const Random& random);

}  // namespace mlpcm

#endif
