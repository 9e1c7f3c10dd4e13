#include "search/ascent.h"

#include <cmath>
#include <utility>

namespace mlpcm {
namespace {

constexpr std::size_t kStepsPerCurvature = 5;

// The clusters follow the positions within a line search, or they would pin whole groups of nodes
// in place. The memberships move between iterations.
class BoundObjective final : public Objective {
 public:
  BoundObjective(const Model& model, std::unique_ptr<NetworkBound> network, Mixture& mixture,
                 const Shape& shape, const Held& held)
      : model_(model),
        free_(held.all_but),
        holds_memberships_(held.memberships),
        network_(std::move(network)),
        mixture_(mixture),
        entropy_(entropy(mixture.membership, shape)),
        trial_(shape),
        network_gradient_(shape) {}

  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    trial_.flat() = point;
    network_value_ = network_->evaluate(trial_, network_gradient_);
    if (!std::isfinite(network_value_)) return network_value_;
    trial_clusters_ = mixture_.clusters;
    return complete(trial_clusters_, gradient);
  }

  void accept(double& value, arma::vec& gradient) override {
    mixture_.clusters = trial_clusters_;
    // A pass of the marginal bound costs far more than a sweep of the mixture.
    const int sweeps = trial_.shape().marginal ? 6 : 1;
    const bool has_choice = !holds_memberships_ && mixture_.clusters.size() > 1;
    for (int sweep = 0; sweep < sweeps && has_choice; ++sweep) {
      entropy_ = update_memberships(mixture_, trial_);
      const double before = std::exchange(value, complete(mixture_.clusters, gradient));
      if (value - before < 1e-7 * static_cast<double>(trial_.shape().nodes)) break;
    }
    if (steps_++ % kStepsPerCurvature == 0) {
      curvature_ = network_->curvature(trial_, mixture_);
    }
  }

  const Curvature& curvature() override { return curvature_; }
  [[nodiscard]] double resolution() const override { return network_->resolution(); }

 private:
  // Fits `clusters` to the trial positions, and adds their terms to the network's.
  double complete(Clusters& clusters, arma::vec& gradient) const {
    const std::vector<ClusterTotals> totals = cluster_totals(mixture_.membership, trial_);
    if (free_ == nullptr) update_clusters(clusters, totals, model_.prior);
    Parameters total_gradient = network_gradient_;
    add_mixture_gradient(clusters, mixture_.membership, trial_, total_gradient);
    if (free_ == nullptr) {
      gradient = std::move(total_gradient.flat());
    } else {
      gradient.zeros();
      gradient(*free_) = total_gradient.flat()(*free_);
    }
    return network_value_ + entropy_ + cluster_terms(clusters, totals, model_.prior);
  }

  const Model& model_;
  const arma::uvec* free_;
  bool holds_memberships_;
  std::unique_ptr<NetworkBound> network_;
  Mixture& mixture_;
  double entropy_;
  Parameters trial_;
  Clusters trial_clusters_;
  double network_value_ = 0;
  Parameters network_gradient_;
  Curvature curvature_;
  std::size_t steps_ = 0;
};

}  // namespace

Solution ascend(const Method& method, const Model& model, const Engine& engine, State state,
                const StoppingRule& rule, const Held& held) {
  const Shape& shape = state.parameters.shape();
  BoundObjective objective(model, method.bound(model, engine, shape), state.mixture, shape, held);
  Climb climb = maximise(objective, state.parameters.flat(), rule);
  return {std::move(state), std::move(climb)};
}

}  // namespace mlpcm
