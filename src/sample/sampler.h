#ifndef MLPCM_SAMPLE_SAMPLER_H
#define MLPCM_SAMPLE_SAMPLER_H

#include <cstddef>
#include <vector>

#include "sample/nuts.h"
#include "sample/posterior.h"

namespace mlpcm {

struct ChainPlan {
  std::size_t warm_up;
  std::size_t draws;
  double target_acceptance;
};

struct Chain {
  arma::mat draws;  // a column each, as `align_draw()` lays them out
  std::vector<Transition> transitions;
  arma::mat membership;  // the mean over the draws, with a column a node
  double step_size = 0;
};

// One chain on the exact posterior. It starts near `fitted`, and its draws are aligned with that.
Chain run_chain(const Posterior& posterior, const State& fitted, const ChainPlan& plan,
                Random random, Executor& executor);

}  // namespace mlpcm

#endif
