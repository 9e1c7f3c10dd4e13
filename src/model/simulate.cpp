#include "model/simulate.h"

#include <array>
#include <cmath>

#include "compute/special.h"

namespace mlpcm {
namespace {

// Up to this size every dyad is drawn in turn, so that keeping the overt positions changes nothing.
constexpr std::size_t kLargestPlainDraw = 500;

class Simulator {
 public:
  Simulator(const Truth& truth, const Draws& draws)
      : truth_(truth), draws_(draws), dimension_(truth.positions.n_rows) {}

  // Returns the overt position.
  const double* draw_dyad(Index sender, Index receiver) {
    const double count = draws_.poisson(draw_rate(sender, receiver, 0));
    if (!(count <= 0)) edges.push_back({sender, receiver, count});
    return overt_.data();
  }

  // The mean count over the overt position, which bounds the chance of an edge.
  [[nodiscard]] double mean_count(double log_rate, double squared_gap, Index receiver) const {
    const double width = 1 + 2 * truth_.overt_variance[receiver];
    return std::exp(log_rate - squared_gap / width -
                    static_cast<double>(dimension_) / 2 * std::log(width));
  }

  // For a dyad that has been picked with the chance `bound`, which is at least its mean count.
  // Weighted by the rate, the overt position is again Gaussian, and is then thinned to those that
  // give an edge.
  void draw_picked(Index sender, Index receiver, double bound) {
    const double gap = squared_distance(position(sender), position(receiver), dimension_);
    if (draws_.uniform() * bound >=
        mean_count(truth_.log_rates.total(sender, receiver), gap, receiver))
      return;
    const double variance = truth_.overt_variance[receiver];
    const double rate = draw_rate(sender, receiver, 2 * variance / (1 + 2 * variance));
    // The time of the first event, of which there is one if it comes before `rate`.
    const double first = -std::log1p(-std::min(1.0, draws_.uniform() * rate));
    if (first < rate) edges.push_back({sender, receiver, 1 + draws_.poisson(rate - first)});
  }

  std::vector<Edge> edges;

 private:
  [[nodiscard]] const double* position(Index node) const { return truth_.positions.colptr(node); }

  // Draws the overt position, moved the share `pull` of the way to the sender.
  double draw_rate(Index sender, Index receiver, double pull) {
    const double deviation = std::sqrt(truth_.overt_variance[receiver] * (1 - pull));
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      overt_[axis] = (1 - pull) * position(receiver)[axis] + pull * position(sender)[axis] +
                     (deviation > 0 ? deviation * draws_.normal() : 0);
    }
    return std::exp(truth_.log_rates.total(sender, receiver) -
                    squared_distance(position(sender), overt_.data(), dimension_));
  }

  const Truth& truth_;
  const Draws& draws_;
  std::size_t dimension_;
  std::array<double, kMaxDimension> overt_{};
};

// The same distribution in near-linear time. Within a cell of the tree where edges are rare, it
// skips from one picked sender to the next.
std::vector<Edge> simulate_by_cells(const Truth& truth, const Draws& draws, Executor& executor) {
  constexpr double kLargestBound = 0.5;
  constexpr double kPicksPerCell = 3;
  SpatialTree tree(truth.positions.n_cols, truth.positions.n_rows);
  tree.rebuild(truth.positions.memptr());
  std::vector<double> log_rates(tree.slots(), kAbsentLogRate);
  for (Index node = 0; node < truth.positions.n_cols; ++node) {
    log_rates[tree.slot_of(node)] = truth.log_rates.of_node(node, Role::kSender);
  }
  const std::vector<double> cell_log_rates = tree.cell_maxima(log_rates);
  Simulator simulator(truth, draws);
  for (Index receiver = 0; receiver < truth.positions.n_cols; ++receiver) {
    executor.checkpoint();
    const double log_rate =
        truth.log_rates.of_node(receiver, Role::kReceiver) + truth.log_rates.pair_bound();
    const auto is_drawn = [&](Index sender) {
      return truth.directed ? sender != receiver : sender < receiver;
    };
    tree.visit_cells(truth.positions.colptr(receiver), [&](std::size_t cell, double squared_gap,
                                                           std::size_t first, std::size_t last) {
      const double bound =
          simulator.mean_count(log_rate + cell_log_rates[cell], squared_gap, receiver);
      const auto size = static_cast<double>(last - first);
      if (last - first > kBlockSize && bound * size > kPicksPerCell) return true;
      const bool skips = bound < kLargestBound;
      const auto skip = [&] {
        return skips ? std::floor(std::log(draws.uniform()) / std::log1p(-bound)) : 0;
      };
      double at = bound > 0 ? skip() : size;
      while (at < size) {
        const Index sender = tree.point_in(first + static_cast<std::size_t>(at));
        if (is_drawn(sender) && skips) simulator.draw_picked(sender, receiver, bound);
        if (is_drawn(sender) && !skips) simulator.draw_dyad(sender, receiver);
        at += 1 + skip();
      }
      return false;
    });
  }
  return std::move(simulator.edges);
}

}  // namespace

std::vector<Edge> simulate_edges(const Truth& truth, const Draws& draws, Executor& executor,
                                 const OvertObserver& see_overt) {
  const Index nodes = truth.positions.n_cols;
  if (nodes > kLargestPlainDraw && !see_overt) return simulate_by_cells(truth, draws, executor);
  Simulator simulator(truth, draws);
  for (Index receiver = 0; receiver < nodes; ++receiver) {
    executor.checkpoint();
    for (Index sender = 0; sender < (truth.directed ? nodes : receiver); ++sender) {
      if (sender == receiver) continue;
      const double* overt = simulator.draw_dyad(sender, receiver);
      if (see_overt) see_overt(sender, receiver, overt);
    }
  }
  return std::move(simulator.edges);
}

}  // namespace mlpcm
