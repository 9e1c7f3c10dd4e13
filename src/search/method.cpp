#include "search/method.h"

#include <algorithm>
#include <cmath>

#include "bound/marginal_bound.h"
#include "compute/random.h"
#include "compute/special.h"

namespace mlpcm {
namespace {

class MarginalNodeTerms final : public NodeTerms {
 public:
  MarginalNodeTerms(const MarginalBound& bound, const Parameters& home)
      : bound_(bound), home_(home), moved_(home), slopes_(home.shape()) {}

  void select(Index node) override {
    node_ = node;
    moved_ = home_;
  }

  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    const Shape& shape = home_.shape();
    std::copy_n(point.begin(), shape.dimension, moved_.position(node_));
    if (shape.mixed) moved_.log_overt_precision(node_) = point.back();
    const double value = bound_.evaluate_around(node_, moved_, slopes_);
    std::copy_n(slopes_.position(node_), shape.dimension, gradient.begin());
    if (shape.mixed) gradient.back() = slopes_.log_overt_precision(node_);
    return value;
  }

 private:
  const MarginalBound& bound_;
  const Parameters& home_;
  Parameters moved_;
  Parameters slopes_;
  Index node_ = 0;
};

std::unique_ptr<NetworkBound> marginal_bound(const Model& model, const Engine& engine,
                                             const Shape& /*shape*/) {
  return std::make_unique<MarginalBound>(model, engine);
}

NodeTermsMaker marginal_node_terms(const Model& model, const Engine& engine,
                                   const Parameters& parameters) {
  const auto bound = std::make_shared<MarginalBound>(model, engine);
  return [bound, &parameters] { return std::make_unique<MarginalNodeTerms>(*bound, parameters); };
}

// The mean rate of a dyad at an intercept of 0, from a sample of each receiver's senders.
double mean_rate(const Model& model, const Parameters& parameters) {
  constexpr int kSenders = 50;
  const Block& block = model.parts[0].block;
  const LogRates rates = parameters.log_rates(model.terms, LogRates::Moment::kMeanOfLog);
  const std::vector<Index>& senders = block.members(Role::kSender);
  Random random(0);
  double total = 0;
  double dyads = 0;
  for (const Index to : block.members(Role::kReceiver)) {
    for (int draw = 0; draw < kSenders; ++draw) {
      const Index from = senders[random.below(senders.size())];
      if (from == to) continue;
      total += std::exp(rates.total(from, to) - squared_distance(parameters.position(from),
                                                                 parameters.position(to),
                                                                 parameters.shape().dimension));
      ++dyads;
    }
  }
  return total / dyads;
}

// The expected counts add up to the observed ones.
void complete_marginal_start(const Model& model, const Engine& /*engine*/, Parameters& parameters) {
  double counts = 0;
  double ties = 0;
  for (const Edge& edge : model.network.edges()) {
    counts += edge.observed() ? edge.count : 0;
    ties += edge.observed() ? 1 : 0;
  }
  const double share = model.network.dyad_weight() / model.parts[0].block.observed_dyads();
  const double intercept = std::log(share * counts / mean_rate(model, parameters));
  parameters.factor_mean(0) = std::isfinite(intercept) ? std::clamp(intercept, -30.0, 30.0) : 0;
  // At first the background explains a twentieth of the edges. As much of the counts would be
  // enough to explain every weak tie, and their nodes would drift off the map.
  const double log_background = std::log(0.05 * share * ties) - parameters.factor_mean(0);
  model.law(parameters.shape()).add_to(0, log_background, parameters.law_logs());
  guess_spreads(model, parameters);
}

}  // namespace

const Method kMarginalMethod{marginal_bound, marginal_node_terms, complete_marginal_start};

}  // namespace mlpcm
