#include "search/node_moves.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "compute/special.h"
#include "search/lbfgs.h"
#include "search/node_terms.h"

namespace mlpcm {
namespace {

// A move shorter than this has only found the way back.
constexpr double kShortestMove = 0.5;

// The terms of the bound that change with one node's position and overt precision.
class NodeObjective final : public Objective {
 public:
  NodeObjective(const Model& model, const State& state, NodeTerms& terms)
      : model_(model),
        state_(state),
        shape_(state.parameters.shape()),
        terms_(terms),
        scores_(state.mixture.clusters),
        membership_(state.mixture.clusters.size()) {}

  // Turns to `node`, and returns where it is now.
  arma::vec select(Index node, double degree) {
    terms_.select(node);
    variance_ = std::exp(state_.parameters.log_variance(node));
    arma::vec point(static_cast<arma::uword>(shape_.dimension + (shape_.mixed ? 1 : 0)));
    std::copy_n(state_.parameters.position(node), shape_.dimension, point.begin());
    arma::vec diagonal(point.n_elem);
    diagonal.fill(shape_.marginal ? 1 / variance_
                                  : 2 * degree + held_precision(state_.mixture, node));
    if (shape_.mixed) {
      point.back() = state_.parameters.log_overt_precision(node);
      diagonal.back() = 1 + model_.prior.overt_shape[node] + degree / 4;
    }
    curvature_ = Curvature(std::move(diagonal));
    return point;
  }

  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    const double value = terms_.evaluate(point, gradient) +
                         scores_.assign(point.memptr(), variance_, membership_.data()).log_total;
    for (arma::uword axis = 0; axis < shape_.dimension; ++axis) {
      for (std::size_t k = 0; k < membership_.size(); ++k) {
        const Cluster& cluster = state_.mixture.clusters[k];
        gradient[axis] +=
            membership_[k] * cluster.precision() * (cluster.centre[axis] - point[axis]);
      }
    }
    return std::isfinite(value) ? value : -std::numeric_limits<double>::infinity();
  }

  const Curvature& curvature() override { return curvature_; }

 private:
  const Model& model_;
  const State& state_;
  const Shape& shape_;
  NodeTerms& terms_;
  ClusterScores scores_;
  std::vector<double> membership_;
  double variance_ = 0;
  Curvature curvature_;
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

std::optional<Move> best_move(NodeObjective& objective, const Model& model,
                              const Parameters& parameters, Index node, std::size_t trials,
                              Random random) {
  constexpr StoppingRule kRule{1e-2, 8};
  const std::vector<Index> neighbours = model.network.neighbours(node);
  if (neighbours.empty()) return std::nullopt;
  const arma::vec home = objective.select(node, static_cast<double>(neighbours.size()));
  arma::vec gradient(home.n_elem);
  const double at_home = objective.evaluate(home, gradient);
  std::optional<Move> best;
  for (std::size_t trial = 0; trial < trials; ++trial) {
    arma::vec point = draw_place(parameters, home, neighbours, random);
    const double gain = maximise(objective, point, kRule).value() - at_home;
    const double squares =
        squared_distance(point.memptr(), home.memptr(), parameters.shape().dimension);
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

std::vector<Move> propose_moves(const Method& method, const Model& model, const Engine& engine,
                                const State& state, const std::vector<Index>& nodes,
                                std::size_t trials, const Random& random) {
  const auto make_terms = method.node_terms(model, engine, state.parameters);
  constexpr std::size_t kTasks = 16;
  std::vector<std::optional<Move>> found(nodes.size());
  engine.executor.for_each(kTasks, [&](std::size_t task) {
    const std::unique_ptr<NodeTerms> terms = make_terms();
    NodeObjective objective(model, state, *terms);
    for (std::size_t at = task; at < nodes.size(); at += kTasks) {
      engine.executor.checkpoint();
      found[at] = best_move(objective, model, state.parameters, nodes[at], trials,
                            random.stream(nodes[at]));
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
