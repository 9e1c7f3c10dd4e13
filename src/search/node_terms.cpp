#include "search/node_terms.h"

#include <algorithm>
#include <cmath>

#include "bound/marginal_bound.h"
#include "paper/dyad_row.h"
#include "paper/edge_terms.h"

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

// What the threads share under the paper's ELBO.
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

}  // namespace

std::function<std::unique_ptr<NodeTerms>()> node_terms_maker(const Model& model,
                                                             const Engine& engine,
                                                             const State& state) {
  const Parameters& parameters = state.parameters;
  if (parameters.shape().marginal) {
    const auto bound = std::make_shared<MarginalBound>(model, engine);
    return [bound, &parameters] { return std::make_unique<MarginalNodeTerms>(*bound, parameters); };
  }
  const auto scene = std::make_shared<PaperScene>(model, engine, parameters);
  return [scene] { return std::make_unique<PaperNodeTerms>(*scene); };
}

}  // namespace mlpcm
