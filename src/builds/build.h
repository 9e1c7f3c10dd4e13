#ifndef MLPCM_BUILDS_BUILD_H
#define MLPCM_BUILDS_BUILD_H

#include "bound/tie_batch.h"
#include "law/law.h"
#include "paper/dyad.h"
#include "search/sketch_step.h"

namespace mlpcm {

// The vector code of the law, the two bounds and the sketches, compiled for one instruction
// set. Each array has an element for each family.
struct Build {
  const ChanceKernel* chances;
  const BoundKernel* bounds;
  const WeightKernel* weights;
  PairKernel pairs;
  DyadKernel dyads;
  sketch::Kernel sketches;
};

#ifdef MLPCM_BUILDS_AVX
extern const Build kAvx2Build;
extern const Build kAvx512Build;
#endif

}  // namespace mlpcm

#endif
