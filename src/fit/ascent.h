#ifndef MLPCM_FIT_ASCENT_H
#define MLPCM_FIT_ASCENT_H

#include "fit/lbfgs.h"
#include "model/elbo.h"

namespace mlpcm {

struct Solution {
  State state;
  Climb climb;  // of the complete ELBO
};

// A positive guess at the diagonal of minus the Hessian of the ELBO.
Parameters guess_curvature(const Model& model, const Parameters& parameters, const Mixture& mixture,
                           const Counts& counts);

// The fast method: climbs from `state` to the nearest maximum of the ELBO.
Solution ascend(const Model& model, const Engine& engine, State state, const StoppingRule& rule);

}  // namespace mlpcm

#endif
