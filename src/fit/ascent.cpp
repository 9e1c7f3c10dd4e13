#include "fit/ascent.h"

#include <cmath>
#include <utility>

#include "compute/special.h"

namespace mlpcm {

// The information that the edges carry on each parameter. Dyads without an edge add about as much
// again to all of them, which the scaling of L-BFGS absorbs.
Parameters guess_curvature(const Model& model, const Parameters& parameters, const Mixture& mixture,
                           const Counts& counts) {
  const Shape& shape = parameters.shape();
  const double half_d = shape.half_dimension();
  const double weight = model.network.dyad_weight();
  Parameters curvature(shape);
  std::vector<double> stiffness(shape.nodes);
  std::vector<double> sent(shape.nodes);
  std::vector<double> received(shape.nodes);
  FactorTotals factors(shape.factors);
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    const double overt_variance = shape.mixed ? std::exp(-parameters.log_overt_precision(node)) : 0;
    double displaced = 0;
    for (const Tie& tie : model.network.ties(node, Role::kReceiver)) {
      if (!tie.observed) continue;
      // An overt position that can move soaks up what a large count would otherwise tell.
      const double count = counts.by_edge[tie.edge];
      const double information = weight * count / (1 + 2 * count * overt_variance);
      stiffness[node] += 2 * information;
      stiffness[tie.partner] += 2 * information;
      sent[tie.partner] += information;
      received[node] += information;
      displaced += 2 * information * overt_variance;
      model.terms.add_dyad_totals(tie.partner, node, information, factors);
    }
    if (shape.mixed) {
      curvature.log_overt_precision(node) =
          0.1 + model.prior.overt_rate[node] / overt_variance + half_d * displaced;
    }
  }
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    std::fill_n(curvature.position(node), shape.dimension,
                stiffness[node] + held_precision(mixture, node));
    curvature.log_variance(node) = half_d;
  }
  model.terms.add_node_totals(sent, received, factors);
  const std::vector<double> prior_precisions = factor_precisions(model, parameters);
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    curvature.factor_mean(factor) = factors.quadratic[factor] + prior_precisions[factor];
    curvature.factor_log_variance(factor) = 0.5;
  }
  return curvature;
}

namespace {

constexpr std::size_t kStepsPerCurvature = 5;

// The clusters follow the positions within a line search, or they would pin whole groups of nodes
// in place. The memberships move between iterations.
class ElboObjective final : public Objective {
 public:
  ElboObjective(const Model& model, const Engine& engine, Mixture& mixture, Shape shape)
      : model_(model),
        network_(model, engine, shape),
        mixture_(mixture),
        entropy_(entropy(mixture.membership)),
        trial_(shape),
        network_gradient_(shape) {}

  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    trial_.flat() = point;
    network_value_ = network_.evaluate(trial_, network_gradient_);
    if (!std::isfinite(network_value_)) return network_value_;
    trial_clusters_ = mixture_.clusters;
    return complete(trial_clusters_, gradient);
  }

  void accept(double& value, arma::vec& gradient) override {
    mixture_.clusters = trial_clusters_;
    if (mixture_.clusters.size() > 1) {
      entropy_ = update_memberships(mixture_, trial_);
      value = complete(mixture_.clusters, gradient);
    }
    if (steps_++ % kStepsPerCurvature == 0) {
      curvature_ = guess_curvature(model_, trial_, mixture_, network_.counts()).flat();
    }
  }

  const arma::vec& curvature() override { return curvature_; }

 private:
  // Fits `clusters` to the trial positions, and adds their terms to the network's.
  double complete(Clusters& clusters, arma::vec& gradient) const {
    const std::vector<ClusterTotals> totals = cluster_totals(mixture_.membership, trial_);
    update_clusters(clusters, totals, model_.prior);
    Parameters total_gradient = network_gradient_;
    add_mixture_gradient(clusters, mixture_.membership, trial_, total_gradient);
    gradient = std::move(total_gradient.flat());
    return network_value_ + entropy_ + cluster_terms(clusters, totals, model_.prior);
  }

  const Model& model_;
  NetworkElbo network_;
  Mixture& mixture_;
  double entropy_;
  Parameters trial_;
  Clusters trial_clusters_;
  double network_value_ = 0;
  Parameters network_gradient_;
  arma::vec curvature_;
  std::size_t steps_ = 0;
};

}  // namespace

Solution ascend(const Model& model, const Engine& engine, State state, const StoppingRule& rule) {
  ElboObjective objective(model, engine, state.mixture, state.parameters.shape());
  Climb climb = maximise(objective, state.parameters.flat(), rule);
  return {std::move(state), std::move(climb)};
}

}  // namespace mlpcm
