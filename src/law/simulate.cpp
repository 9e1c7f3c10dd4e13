#include "law/simulate.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>

#include "compute/gauss_sum.h"
#include "compute/special.h"

namespace mlpcm {
namespace {

// Up to this size every dyad is drawn in turn, so that keeping the overt positions changes nothing.
constexpr std::size_t kLargestPlainDraw = 500;

class Simulator {
 public:
  Simulator(const Truth& truth, const Draws& draws)
      : truth_(truth),
        draws_(draws),
        dimension_(truth.law.dimension),
        background_(truth.law.background()) {}

  // Returns the overt position.
  const double* draw_dyad(Index sender, Index receiver) {
    const double rate = draw_rate(sender, receiver, 0);
    keep(sender, receiver, draws_.poisson(rate * draw_gain(false)));
    return overt_.data();
  }

  // The mean count over the overt position, which bounds the chance of an edge.
  [[nodiscard]] double mean_count(double log_rate, double squared_gap, Index receiver) const {
    const double closeness = truth_.law.closeness(squared_gap, truth_.overt_variance[receiver]);
    return std::exp(log_rate) * (closeness + background_);
  }

  // For a dyad that has been picked with the chance `bound`, which is at least its mean count.
  // The gain and the overt position are drawn in proportion to the rate, and then thinned to those
  // that give an edge. So weighted, the overt position is again Gaussian: as it was in the
  // background's share of the mean, and pulled towards the sender in the rest.
  void draw_picked(Index sender, Index receiver, double bound) {
    const double gap =
        squared_distance(truth_.position(sender), truth_.position(receiver), dimension_);
    const double log_rate = truth_.log_rates.total(sender, receiver);
    const double mark = draws_.uniform() * bound;
    if (mark >= mean_count(log_rate, gap, receiver)) return;
    const double spread =
        mark < std::exp(log_rate) * background_ ? 0 : 2 * truth_.overt_variance[receiver];
    double rate = draw_rate(sender, receiver, spread / (1 + spread));
    rate *= draw_gain(true);
    // The time of the first event, of which there is one if it comes before `rate`.
    const double first = -std::log1p(-std::min(1.0, draws_.uniform() * rate));
    if (first < rate) keep(sender, receiver, 1 + draws_.poisson(rate - first));
  }

  std::vector<Edge> edges;

 private:
  void keep(Index sender, Index receiver, double count) {
    if (!(count <= 0)) edges.push_back({sender, receiver, truth_.law.family->observed(count)});
  }

  double draw_gain(bool weighted) {
    return truth_.law.family->draw_gain(draws_, truth_.law.gain_precision, weighted);
  }

  // Draws the overt position, moved the share `pull` of the way to the sender.
  double draw_rate(Index sender, Index receiver, double pull) {
    const double deviation = std::sqrt(truth_.overt_variance[receiver] * (1 - pull));
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      overt_[axis] = (1 - pull) * truth_.position(receiver)[axis] +
                     pull * truth_.position(sender)[axis] +
                     (deviation > 0 ? deviation * draws_.normal() : 0);
    }
    const double log_rate = truth_.log_rates.total(sender, receiver);
    return std::exp(log_rate -
                    squared_distance(truth_.position(sender), overt_.data(), dimension_)) +
           (background_ > 0 ? std::exp(log_rate) * background_ : 0);
  }

  const Truth& truth_;
  const Draws& draws_;
  std::size_t dimension_;
  double background_;
  std::array<double, kMaxDimension> overt_{};
};

// The same distribution in near-linear time. Within a cell of the tree where edges are rare, it
// skips from one picked sender to the next.
std::vector<Edge> simulate_by_cells(const Truth& truth, const Draws& draws, Executor& executor) {
  constexpr double kLargestBound = 0.5;
  constexpr double kPicksPerCell = 3;
  SpatialTree tree(truth.nodes(), truth.law.dimension);
  tree.rebuild(truth.positions);
  std::vector<double> log_rates(tree.slots(), -1e4);
  for (Index node = 0; node < truth.nodes(); ++node) {
    log_rates[tree.slot_of(node)] = truth.log_rates.of_node(node, Role::kSender);
  }
  const std::vector<double> cell_log_rates = tree.cell_maxima(log_rates);
  Simulator simulator(truth, draws);
  for (Index receiver = 0; receiver < truth.nodes(); ++receiver) {
    executor.checkpoint();
    const double log_rate =
        truth.log_rates.of_node(receiver, Role::kReceiver) + truth.log_rates.pair_bound();
    const auto is_drawn = [&](Index sender) {
      return truth.directed ? sender != receiver : sender < receiver;
    };
    tree.visit_cells(truth.position(receiver), [&](std::size_t cell, double squared_gap,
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
  const Index nodes = truth.nodes();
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

void complete_ties(const Truth& truth, const TieLaw& ties, const LogRates* locations,
                   const Draws& draws, std::vector<Edge>& edges) {
  if (ties.reciprocity) {
    std::vector<std::pair<Index, Index>> arisen;
    arisen.reserve(edges.size());
    for (const Edge& edge : edges) arisen.emplace_back(edge.sender, edge.receiver);
    std::sort(arisen.begin(), arisen.end());
    for (const auto& [from, to] : arisen) {
      if (std::binary_search(arisen.begin(), arisen.end(), std::pair(to, from))) continue;
      const double lead = truth.log_rates.total(to, from) - truth.log_rates.total(from, to);
      if (draws.uniform() < ties.return_chance(lead)) edges.push_back({to, from, 1});
    }
  }
  if (!ties.weights) return;
  Random random(static_cast<std::uint64_t>(draws.uniform() * 0x1p53));
  for (Edge& edge : edges) {
    const double squared_gap = squared_distance(truth.position(edge.sender),
                                                truth.position(edge.receiver), truth.law.dimension);
    edge.count = ties.weights->draw(ties.location(locations->total(edge.sender, edge.receiver),
                                                  squared_gap, truth.overt_variance[edge.receiver]),
                                    random);
  }
}

}  // namespace mlpcm
