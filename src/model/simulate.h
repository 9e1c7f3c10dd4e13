#ifndef MLPCM_MODEL_SIMULATE_H
#define MLPCM_MODEL_SIMULATE_H

#include <functional>
#include <vector>

#include "model/model.h"

namespace mlpcm {

// The caller's source of randomness, used on the calling thread only.
struct Draws {
  double (*uniform)();
  double (*normal)();
  double (*poisson)(double mean);
};

// The true values behind a simulated network.
struct Truth {
  const arma::mat& positions;                 // one column a node
  const std::vector<double>& overt_variance;  // 1 / gamma by node, 0 in the PoisLPCM
  const LogRates& log_rates;
  bool directed;  // if not, only dyads whose sender comes first are drawn
};

using OvertObserver =
    std::function<void(std::size_t sender, std::size_t receiver, const double* position)>;

// Draws the counts. With `see_overt`, which may be empty, the time is quadratic in N.
std::vector<Edge> simulate_edges(const Truth& truth, const Draws& draws, Executor& executor,
                                 const OvertObserver& see_overt);

}  // namespace mlpcm

#endif
