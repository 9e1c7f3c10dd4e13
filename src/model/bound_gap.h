#ifndef MLPCM_MODEL_BOUND_GAP_H
#define MLPCM_MODEL_BOUND_GAP_H

#include "model/model.h"

namespace mlpcm {

// The gradient of the exact log likelihood minus that of the ELBO's bound on it. The bound gives
// each overt position a round normal factor, and loses more where rates are high, so its peak lies
// at too low an intercept. This is the tilt that moves it back. It is 0 in the PoisLPCM.
// `parameters` must have next to no variance, as the exact likelihood is taken at a point.
Parameters bound_gap_gradient(const Model& model, const Engine& engine,
                              const Parameters& parameters);

}  // namespace mlpcm

#endif
