#include "search/ascent.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/deal.h"
#include "search/travel.h"

namespace mlpcm {
namespace {

constexpr std::size_t kStepsPerCurvature = 5;

// The clusters follow the positions within a line search, or they would pin whole groups of nodes
// in place. The memberships move between iterations.
class BoundObjective final : public Objective {
 public:
  BoundObjective(const Model& model, std::unique_ptr<NetworkBound> network, Mixture& mixture,
                 const Shape& shape, const Held& held, bool is_noisy)
      : model_(model),
        free_(held.all_but),
        holds_memberships_(held.memberships),
        is_noisy_(is_noisy),
        network_(std::move(network)),
        mixture_(mixture),
        entropy_(entropy(mixture.membership, shape)),
        trial_(shape),
        network_gradient_(shape),
        total_gradient_(shape) {}

  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    trial_.flat() = point;
    network_value_ = network_->evaluate(trial_, network_gradient_);
    if (!std::isfinite(network_value_)) return network_value_;
    trial_clusters_ = mixture_.clusters;
    return complete(trial_clusters_, gradient);
  }

  void accept(double& value, arma::vec& gradient) override {
    mixture_.clusters = trial_clusters_;
    // A full pass of the marginal bound costs far more than a sweep of the mixture.
    const int sweeps = trial_.shape().marginal && !is_noisy_ ? 6 : 1;
    const bool has_choice = !holds_memberships_ && mixture_.clusters.size() > 1;
    for (int sweep = 0; sweep < sweeps && has_choice; ++sweep) {
      entropy_ = update_memberships(mixture_, trial_);
      const double before = std::exchange(value, complete(mixture_.clusters, gradient));
      if (value - before < 1e-7 * static_cast<double>(trial_.shape().nodes)) break;
    }
    if (!is_noisy_ && steps_++ % kStepsPerCurvature == 0) {
      curvature_ = network_->curvature(trial_, mixture_);
    }
  }

  const Curvature& curvature() override { return curvature_; }
  [[nodiscard]] double resolution() const override { return network_->resolution(); }

 private:
  // Fits `clusters` to the trial positions, and adds their terms to the network's.
  double complete(Clusters& clusters, arma::vec& gradient) {
    const std::vector<ClusterTotals> totals = cluster_totals(mixture_.membership, trial_);
    if (free_ == nullptr) update_clusters(clusters, totals, model_.prior);
    total_gradient_.flat() = network_gradient_.flat();
    add_mixture_gradient(clusters, mixture_.membership, trial_, total_gradient_);
    if (free_ == nullptr) {
      gradient.swap(total_gradient_.flat());
    } else {
      gradient.zeros();
      gradient(*free_) = total_gradient_.flat()(*free_);
    }
    return network_value_ + entropy_ + cluster_terms(clusters, totals, model_.prior);
  }

  const Model& model_;
  const arma::uvec* free_;
  bool holds_memberships_;
  bool is_noisy_;
  std::unique_ptr<NetworkBound> network_;
  Mixture& mixture_;
  double entropy_;
  Parameters trial_;
  Clusters trial_clusters_;
  double network_value_ = 0;
  Parameters network_gradient_;
  Parameters total_gradient_;
  Curvature curvature_;
  std::size_t steps_ = 0;
};

std::size_t most_groups(const Model& model, std::size_t nodes) {
  std::size_t most = 1;
  for (const Part& part : model.parts) {
    if (!part.listed) most = std::max(most, count_groups(part.block, nodes));
  }
  return most;
}

// No climb can fit the noise of a sample that is new each time, so the corrections are thinned out
// until each one that is taken counts for a few nats.
Engine with_noise(Engine engine, std::size_t groups) {
  constexpr double kLargestCorrection = 8;
  engine.is_noisy = true;
  engine.group_nodes = engine.step_nodes;
  engine.tiers = 5;
  engine.small_rate = std::sqrt(2 * kLargestCorrection / static_cast<double>(groups) /
                                std::pow(kTierRatio, engine.tiers));
  return engine;
}

}  // namespace

Solution ascend(const Method& method, const Model& model, const Engine& engine, State state,
                const StoppingRule& rule, const Held& held) {
  const Shape& shape = state.parameters.shape();
  arma::vec& point = state.parameters.flat();
  const auto climb_by = [&](const Engine& own, const StoppingRule& limits) {
    BoundObjective objective(model, method.bound(model, own, shape), state.mixture, shape, held,
                             own.is_noisy);
    return own.is_noisy ? travel(objective, point, limits, own.executor)
                        : maximise(objective, point, limits);
  };
  const std::size_t groups = most_groups(model, engine.step_nodes);
  if (groups == 1 || rule.max_iterations == 0) {
    Climb climb = climb_by(engine, rule);
    return {std::move(state), std::move(climb)};
  }

  Climb climb = climb_by(with_noise(engine, groups), rule);
  // A fixed sample of the zeros can score a point, but a climb would fit its noise.
  const bool finishes = rule.is_last && most_groups(model, engine.group_nodes) == 1;
  StoppingRule rest = rule;
  rest.max_iterations = finishes ? rule.max_iterations - climb.evaluations : 0;
  try {
    const Climb end = climb_by(engine, rest);
    climb.values.insert(climb.values.end(), end.values.begin(), end.values.end());
    climb.evaluations += end.evaluations;
    if (finishes) climb.converged = end.converged;
  } catch (const Stopped&) {
    if (climb.values.empty()) throw;
    climb.converged = false;
  }
  return {std::move(state), std::move(climb)};
}

}  // namespace mlpcm
