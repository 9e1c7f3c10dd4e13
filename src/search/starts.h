#ifndef MLPCM_SEARCH_STARTS_H
#define MLPCM_SEARCH_STARTS_H

#include <cstddef>

#include "compute/random.h"
#include "search/ascent.h"

namespace mlpcm {

// How to arrive at a first layout. No one recipe wins on every network.
struct Recipe {
  bool random;        // begin at random positions, not at the geodesic layout
  bool lifted;        // settle in up to two more dimensions, where nodes can pass each other
  bool covert_first;  // settle as a PoisLPCM, whose edges pull harder
};

// One cluster at the given positions (one column a node), with the other parameters at values that
// suit them. Nodes that coincide are moved a little apart, as no gradient would ever part them.
State state_at(const Model& model, const Engine& engine, arma::mat positions, Shape shape,
               Random& random);

// Takes the means of a fit of a cheaper model or bound as a start for the marginal bound.
Parameters adopt(const Model& model, const Parameters& other, const Shape& shape);

// `rule` governs the preliminary fits of the recipe.
State prepare_start(const Model& model, const Engine& engine, const Shape& shape,
                    const Recipe& recipe, const StoppingRule& rule, Random random);

}  // namespace mlpcm

#endif
