#include "fit/node_moves.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "compute/special.h"
#include "fit/lbfgs.h"
#include "model/dyad_row.h"

namespace mlpcm {
namespace {

// A move shorter than this has only found the way back.
constexpr double kShortestMove = 0.5;

// The terms of the ELBO that change with one node's position and overt precision.
class NodeObjective final : public Objective {
 public:
  NodeObjective(const DyadField& field, const Engine& engine, const Mixture& mixture)
      : field_(field),
        shape_(field.parameters.shape()),
        mixture_(mixture),
        scores_(mixture.clusters),
        membership_(mixture.clusters.size()),
        sending_(field, engine, Role::kSender),
        receiving_(field, engine, Role::kReceiver),
        ignored_(sending_.empty_sums()) {}

  // Turns to `node`, and returns where it is now.
  arma::vec select(Index node) {
    node_ = node;
    const Parameters& parameters = field_.parameters;
    const auto degree = static_cast<double>(field_.model.network.neighbours(node).size());
    arma::vec point(static_cast<arma::uword>(shape_.dimension + (shape_.mixed ? 1 : 0)));
    std::copy_n(parameters.position(node), shape_.dimension, point.begin());
    curvature_.set_size(point.n_elem);
    curvature_.fill(2 * degree + held_precision(mixture_, node));
    if (shape_.mixed) {
      point.back() = parameters.log_overt_precision(node);
      curvature_.back() = 1 + field_.model.prior.overt_shape[node] + degree / 4;
      other_precision_ = std::max(
          1e-3, std::exp(-parameters.log_variance(node)) - std::exp(point.back()) * observers());
    }
    return point;
  }

  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    Focus sender = field_.focus(node_, Role::kSender);
    Focus receiver = field_.focus(node_, Role::kReceiver);
    sender.position = receiver.position = point.memptr();
    if (shape_.mixed) receiver.variance = std::exp(-point.back());
    const FocusTotals sent = sending_.sum_terms(node_, sender, ignored_);
    const FocusTotals received = receiving_.sum_terms(node_, receiver, ignored_);

    const double weight = field_.model.network.dyad_weight();
    double value = weight * (sent.value + received.value) +
                   scores_.assign(point.memptr(), sender.variance, membership_.data()).log_total;
    for (arma::uword axis = 0; axis < shape_.dimension; ++axis) {
      gradient[axis] = weight * (sent.position[axis] + received.position[axis]);
      for (std::size_t k = 0; k < membership_.size(); ++k) {
        const Cluster& cluster = mixture_.clusters[k];
        gradient[axis] +=
            membership_[k] * cluster.precision() * (cluster.centre[axis] - point[axis]);
      }
    }
    if (shape_.mixed) {
      gradient.back() = -received.variance * receiver.variance;
      value += precision_terms(point.back(), gradient.back());
    }
    return std::isfinite(value) ? value : -std::numeric_limits<double>::infinity();
  }

  const arma::vec& curvature() override { return curvature_; }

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
  const Mixture& mixture_;
  ClusterScores scores_;
  std::vector<double> membership_;
  DyadRow sending_;
  DyadRow receiving_;
  PartnerSums ignored_;
  Index node_ = 0;
  double other_precision_ = 0;
  arma::vec curvature_;
};

// A place beside or beyond a random neighbour.
arma::vec draw_place(const Parameters& parameters, arma::vec point,
                     const std::vector<Index>& neighbours, Random& random) {
  const double* anchor = parameters.position(neighbours[random.below(neighbours.size())]);
  const double overshoot = random.uniform() < 0.5 ? 1 : 0;
  for (arma::uword axis = 0; axis < parameters.shape().dimension; ++axis) {
    point[axis] = anchor[axis] + overshoot * (anchor[axis] - point[axis]) +
                  (overshoot > 0 ? 0.3 : 1.0) * random.normal();
  }
  return point;
}

std::optional<Move> best_move(NodeObjective& objective, const DyadField& field, Index node,
                              std::size_t trials, Random random) {
  constexpr StoppingRule kRule{1e-2, 8};
  const std::vector<Index> neighbours = field.model.network.neighbours(node);
  if (neighbours.empty()) return std::nullopt;
  const arma::vec home = objective.select(node);
  arma::vec gradient(home.n_elem);
  const double at_home = objective.evaluate(home, gradient);
  std::optional<Move> best;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    arma::vec point = draw_place(field.parameters, home, neighbours, random);
    const double gain = maximise(objective, point, kRule).value() - at_home;
    const double squares =
        squared_distance(point.memptr(), home.memptr(), field.parameters.shape().dimension);
    if (squares > square(kShortestMove) && (!best || gain > best->gain)) {
      best = Move{node, point, gain};
    }
  }
  return best;
}

}  // namespace

void Move::apply(Parameters& parameters) const {
  std::copy_n(target.begin(), parameters.shape().dimension, parameters.position(node));
  if (parameters.shape().mixed) parameters.log_overt_precision(node) = target.back();
}

std::vector<Move> propose_moves(const Model& model, const Engine& engine, const State& state,
                                const std::vector<Index>& nodes, std::size_t trials,
                                const Random& random) {
  const Shape& shape = state.parameters.shape();
  const Counts counts = counts_at(model, engine, state.parameters);
  SpatialTree tree(shape.nodes, shape.dimension);
  tree.rebuild(state.parameters.position());
  const DyadField field(model, state.parameters, tree, counts.by_edge);
  const Engine rough{engine.kernel, engine.executor, 1e-4};

  constexpr std::size_t kTasks = 16;
  std::vector<std::optional<Move>> found(nodes.size());
  engine.executor.for_each(kTasks, [&](std::size_t task) {
    NodeObjective objective(field, rough, state.mixture);
    for (std::size_t at = task; at < nodes.size(); at += kTasks) {
      engine.executor.checkpoint();
      found[at] = best_move(objective, field, nodes[at], trials, random.stream(nodes[at]));
    }
  });
  std::vector<Move> moves;
  for (std::optional<Move>& move : found) {
    if (move) moves.push_back(std::move(*move));
  }
  std::stable_sort(moves.begin(), moves.end(),
                   [](const Move& a, const Move& b) { return a.gain > b.gain; });
  return moves;
}

}  // namespace mlpcm
