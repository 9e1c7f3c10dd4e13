#ifndef MLPCM_SEARCH_NODE_MOVES_H
#define MLPCM_SEARCH_NODE_MOVES_H

#include <cstddef>
#include <vector>

#include "compute/random.h"
#include "search/method.h"

namespace mlpcm {

// Another local optimum for one node, while all others stand still.
struct Move {
  Index node;
  arma::vec target;  // the position, and in the MLPCM the log overt precision
  double gain;       // in the bound; a small loss may turn into a gain once the others adapt

  void apply(Parameters& parameters) const;
};

// Tries `trials` places around the neighbours of each of `nodes`. Returns at most one move a node,
// the best first.
std::vector<Move> propose_moves(const Method& method, const Model& model, const Engine& engine,
                                const State& state, const std::vector<Index>& nodes,
                                std::size_t trials, const Random& random);

}  // namespace mlpcm

#endif
