#ifndef MLPCM_MODEL_NODE_BELIEFS_H
#define MLPCM_MODEL_NODE_BELIEFS_H

#include <array>
#include <cstddef>
#include <vector>

#include "compute/random.h"
#include "model/elbo.h"
#include "model/information.h"
#include "model/marginal_dyad.h"

// What is known of each node if all the others are where the fit has them. It costs O(N + E).

namespace mlpcm {

// Means and variances of what sets one dyad's law.
struct DyadBelief {
  double log_rate;
  double gap;
  double dispersion;
  double log_rate_variance;
  double gap_variance;
  double covariance;  // of the log rate and the gap
  double log_dispersion_variance;
};

// A normal approximation for each node's position and effects, and another for its log dispersion.
// Their information is summed over the edges alone, each weighted by the inverse of its chance.
class NodeBeliefs {
 public:
  NodeBeliefs(const Model& model, const State& state, Executor& executor);

  [[nodiscard]] DyadLaw point_law(std::size_t sender, std::size_t receiver) const;
  [[nodiscard]] DyadBelief of(std::size_t sender, std::size_t receiver) const;
  // Had this dyad not been seen, by one Newton step. If `mutual`, its reverse goes with it.
  [[nodiscard]] DyadBelief without(const Edge& dyad, bool mutual,
                                   const MarginalDyad& marginal) const;

  // Errors for the positions, effects and log overt precisions, and 0 for all else.
  [[nodiscard]] Parameters draw_errors(Random& random) const;

 private:
  // One node's position followed by its effects.
  struct View {
    const double* mean;
    const double* covariance;
  };

  // What the prior and the edges say of one node. An edge between nodes that the fit has put at one
  // place seems to say nothing of their positions; `blur` is what it says for each unit of variance
  // that the position has.
  struct Evidence {
    arma::mat information;
    double blur = 0;
  };

  // Adds `amount` times one edge's evidence on one of its ends.
  void weigh(const Edge& edge, Role end, const DyadInformation& dyad, double amount,
             Evidence& evidence) const;
  [[nodiscard]] arma::mat covariance_from(const Evidence& evidence) const;
  [[nodiscard]] View view(std::size_t node) const;
  // Where the effect that a node has in `role` lies among its parameters, or 0 if it has none.
  [[nodiscard]] arma::uword slot(Role role) const { return slots_[static_cast<std::size_t>(role)]; }
  // The gradient, in one end's parameters, of a function of the log rate and the squared gap.
  [[nodiscard]] arma::vec chain(const Edge& dyad, Role end, double by_log_rate,
                                double by_squared_gap) const;
  [[nodiscard]] DyadBelief combine(std::size_t sender, std::size_t receiver, View from,
                                   View to) const;
  [[nodiscard]] double log_dispersion_variance(std::size_t node) const;
  void add_prior(const State& state);

  const Model& model_;
  const Parameters& fitted_;
  LogRates rates_;
  std::array<arma::uword, 2> slots_{};
  arma::mat means_;        // a column a node
  arma::mat covariances_;  // a column a node, holding a square matrix
  std::vector<Evidence> evidence_;
  std::vector<double> dispersion_information_;
};

}  // namespace mlpcm

#endif
