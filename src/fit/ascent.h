#ifndef MLPCM_FIT_ASCENT_H
#define MLPCM_FIT_ASCENT_H

#include "fit/lbfgs.h"
#include "model/elbo.h"

namespace mlpcm {

struct Solution {
  State state;
  Climb climb;  // of the complete ELBO
};

// The fast method: climbs from `state` to the nearest maximum of the ELBO.
Solution ascend(const Model& model, const Engine& engine, State state, const StoppingRule& rule);

}  // namespace mlpcm

#endif
