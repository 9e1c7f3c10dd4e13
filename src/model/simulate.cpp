#include "model/simulate.h"

#include <array>
#include <cmath>

#include "compute/special.h"

namespace mlpcm {

std::vector<Edge> simulate_edges(const Truth& truth, const Draws& draws, Executor& executor,
                                 const OvertObserver& see_overt) {
  const arma::mat& positions = truth.positions;
  std::vector<Edge> edges;
  std::array<double, kMaxDimension> overt{};
  for (Index receiver = 0; receiver < positions.n_cols; ++receiver) {
    executor.checkpoint();
    const double deviation = std::sqrt(truth.overt_variance[receiver]);
    for (Index sender = 0; sender < (truth.directed ? positions.n_cols : receiver); ++sender) {
      if (sender == receiver) continue;
      for (arma::uword axis = 0; axis < positions.n_rows; ++axis) {
        overt[axis] = positions(axis, receiver) + (deviation > 0 ? deviation * draws.normal() : 0);
      }
      if (see_overt) see_overt(sender, receiver, overt.data());
      const double squares =
          squared_distance(positions.colptr(sender), overt.data(), positions.n_rows);
      const double count =
          draws.poisson(std::exp(truth.log_rates.total(sender, receiver) - squares));
      if (count > 0) edges.push_back({sender, receiver, count});
    }
  }
  return edges;
}

}  // namespace mlpcm
