#ifndef MLPCM_FIT_WIDENING_H
#define MLPCM_FIT_WIDENING_H

#include "compute/random.h"
#include "model/predictive.h"

namespace mlpcm {

// The widening under which the observed dyads, each left out in turn, are predicted best. There is
// none unless the gain is clear. It scores a weighted sample of a few thousand dyads at most.
// `mutual` says that each dyad's reverse is a copy of it.
Widening choose_widening(const Model& model, const NodeBeliefs& beliefs,
                         const MarginalDyad& marginal, bool mutual, Random random,
                         Executor& executor);

}  // namespace mlpcm

#endif
