#ifndef MLPCM_SEARCH_ASCENT_H
#define MLPCM_SEARCH_ASCENT_H

#include "search/lbfgs.h"
#include "search/method.h"

namespace mlpcm {

struct Solution {
  State state;
  Climb climb;  // of the complete bound
};

// What stands still during a climb, beside the prior.
struct Held {
  bool memberships = false;
  // If not null, these parameters and the memberships alone move. No walk may join a free parameter
  // to another kind.
  const arma::uvec* all_but = nullptr;
};

// Climbs from `state` to the nearest maximum of its bound.
Solution ascend(const Method& method, const Model& model, const Engine& engine, State state,
                const StoppingRule& rule, const Held& held = {});

}  // namespace mlpcm

#endif
