#ifndef MLPCM_COMPUTE_LINALG_H
#define MLPCM_COMPUTE_LINALG_H

// Armadillo, configured alike in every translation unit. The core uses nothing of R from it.
// Makevars turns Armadillo's warnings off, since they would print from worker threads.
#include <RcppArmadillo.h>

#endif
