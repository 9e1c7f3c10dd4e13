#ifndef MLPCM_LAW_SIMULATE_H
#define MLPCM_LAW_SIMULATE_H

#include <functional>
#include <vector>

#include "compute/executor.h"
#include "law/law.h"
#include "law/rate_terms.h"
#include "law/tie_law.h"

namespace mlpcm {

// The true values behind a simulated network.
struct Truth {
  const double* positions;                    // one node after another
  const std::vector<double>& overt_variance;  // 1 / gamma by node, 0 in the PoisLPCM
  const LogRates& log_rates;
  Law law;
  bool directed;  // if not, only dyads whose sender comes first are drawn

  [[nodiscard]] Index nodes() const { return static_cast<Index>(overt_variance.size()); }
  [[nodiscard]] const double* position(Index node) const {
    return positions + node * law.dimension;
  }
};

using OvertObserver =
    std::function<void(std::size_t sender, std::size_t receiver, const double* position)>;

// Draws the observations. With `see_overt`, which may be empty, the time is quadratic in N.
std::vector<Edge> simulate_edges(const Truth& truth, const Draws& draws, Executor& executor,
                                 const OvertObserver& see_overt);

// Adds the ties that `edges` prompt, and then gives each its weight. `locations` are the linear
// parts of those, and may be null where there are none.
void complete_ties(const Truth& truth, const TieLaw& ties, const LogRates* locations,
                   const Draws& draws, std::vector<Edge>& edges);

}  // namespace mlpcm

#endif
