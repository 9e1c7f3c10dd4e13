#ifndef MLPCM_SEARCH_STARTS_H
#define MLPCM_SEARCH_STARTS_H

#include "compute/random.h"
#include "search/ascent.h"

namespace mlpcm {

// One cluster at the given positions (one column a node), with the other parameters at values that
// suit them. Nodes that coincide are moved a little apart, as no gradient would ever part them.
State state_at(const Method& method, const Model& model, const Engine& engine,
               const arma::mat& positions, const Shape& shape, Random random);

// Takes the means of a fit of another model or bound as a start for the marginal bound. Both have
// the same size and background.
Parameters adopt(const Model& model, const Parameters& other, const Shape& shape);

}  // namespace mlpcm

#endif
