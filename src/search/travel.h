#ifndef MLPCM_SEARCH_TRAVEL_H
#define MLPCM_SEARCH_TRAVEL_H

#include "compute/executor.h"
#include "search/lbfgs.h"

namespace mlpcm {

// Climbs an objective whose every evaluation is a new, unbiased estimate, by Adam (Kingma and Ba,
// 2015). The steps keep their length until the values level off, and then shrink to nothing, which
// averages the noise away. The values that it returns are the estimates. After a stop it returns
// the last point that had one.
Climb travel(Objective& objective, arma::vec& point, const StoppingRule& rule, Executor& executor);

}  // namespace mlpcm

#endif
