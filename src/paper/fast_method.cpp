#include "paper/fast_method.h"

#include <algorithm>
#include <cmath>

#include "paper/dyad_row.h"
#include "paper/edge_terms.h"
#include "paper/elbo.h"
#include "prior/factors.h"

namespace mlpcm {
namespace {

// What the threads share.
struct PaperScene {
  PaperScene(const Model& model, const Engine& engine, const Parameters& parameters)
      : counts(counts_at(model, engine, parameters)),
        tree(sorted_tree(parameters)),
        field(model, parameters, tree, counts.by_edge),
        rough{engine.path, engine.executor, 1e-4} {}

  static SpatialTree sorted_tree(const Parameters& parameters) {
    SpatialTree tree(parameters.shape().nodes, parameters.shape().dimension);
    tree.rebuild(parameters.position());
    return tree;
  }

  Counts counts;
  SpatialTree tree;
  DyadField field;
  Engine rough;
};

class PaperNodeTerms final : public NodeTerms {
 public:
  explicit PaperNodeTerms(const PaperScene& scene)
      : field_(scene.field),
        shape_(field_.parameters.shape()),
        sending_(field_, scene.rough, Role::kSender),
        receiving_(field_, scene.rough, Role::kReceiver),
        ignored_(sending_.empty_sums()) {}

  void select(Index node) override {
    node_ = node;
    if (!shape_.mixed) return;
    const Parameters& parameters = field_.parameters;
    other_precision_ =
        std::max(1e-3, std::exp(-parameters.log_variance(node)) -
                           std::exp(parameters.log_overt_precision(node)) * observers());
  }

  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    Focus sender = field_.focus(node_, Role::kSender);
    Focus receiver = field_.focus(node_, Role::kReceiver);
    sender.position = receiver.position = point.memptr();
    if (shape_.mixed) receiver.variance = std::exp(-point.back());
    const FocusTotals sent = sending_.sum_terms(node_, sender, ignored_);
    const FocusTotals received = receiving_.sum_terms(node_, receiver, ignored_);

    const double weight = field_.model.network.dyad_weight();
    double value = weight * (sent.value + received.value);
    for (arma::uword axis = 0; axis < shape_.dimension; ++axis) {
      gradient[axis] = weight * (sent.position[axis] + received.position[axis]);
    }
    if (shape_.mixed) {
      gradient.back() = -received.variance * receiver.variance;
      value += precision_terms(point.back(), gradient.back());
    }
    return value;
  }

 private:
  [[nodiscard]] double observers() const { return field_.model.network.observers(node_); }

  // The prior on the overt precision, and the node's own variance, which follows it closely.
  double precision_terms(double log_precision, double& slope) const {
    const double precision = std::exp(log_precision);
    const double shape = field_.model.prior.overt_shape[node_];
    const double cost = field_.model.prior.overt_rate[node_] * precision;
    const double held = precision * observers() + other_precision_;
    slope += shape - cost - shape_.half_dimension() * precision * observers() / held;
    return shape * log_precision - cost - shape_.half_dimension() * std::log(held);
  }

  const DyadField& field_;
  const Shape& shape_;
  DyadRow sending_;
  DyadRow receiving_;
  PartnerSums ignored_;
  Index node_ = 0;
  double other_precision_ = 0;
};

std::unique_ptr<NetworkBound> paper_bound(const Model& model, const Engine& engine,
                                          const Shape& shape) {
  return std::make_unique<NetworkElbo>(model, engine, shape);
}

NodeTermsMaker paper_node_terms(const Model& model, const Engine& engine,
                                const Parameters& parameters) {
  const auto scene = std::make_shared<PaperScene>(model, engine, parameters);
  return [scene] { return std::make_unique<PaperNodeTerms>(*scene); };
}

void complete_paper_start(const Model& model, const Engine& engine, Parameters& parameters) {
  const Shape& shape = parameters.shape();
  const Counts counts = observed_counts(model);
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    const double held =
        shape.mixed ? std::exp(parameters.log_overt_precision(node)) * model.network.observers(node)
                    : 2 * counts.received[node];
    parameters.log_variance(node) = -std::log(1 + 2 * counts.sent[node] + held);
  }
  const std::vector<FactorPrior> priors = factor_priors(model, parameters);
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    parameters.factor_log_variance(factor) =
        -std::log(1 + priors[factor].precision + counts.factors.quadratic[factor]);
  }
  // So low that no overt position is repelled, and the total is proportional to exp(intercept).
  constexpr double kProbe = -6;
  parameters.factor_mean(0) = kProbe;
  NetworkElbo elbo(model, engine, shape);
  Parameters gradient(shape);
  elbo.evaluate(parameters, gradient);
  const double shift = std::log(elbo.counts().factors.linear[0] / elbo.expected_counts().linear[0]);
  parameters.factor_mean(0) = std::isfinite(shift) ? std::clamp(kProbe + shift, -30.0, 30.0) : 0;
}

}  // namespace

const Method kFastMethod{paper_bound, paper_node_terms, complete_paper_start};

}  // namespace mlpcm
