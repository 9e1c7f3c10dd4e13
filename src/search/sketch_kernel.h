#ifndef MLPCM_SEARCH_SKETCH_KERNEL_H
#define MLPCM_SEARCH_SKETCH_KERNEL_H

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "compute/single.h"
#include "search/sketch_step.h"

// One step of a sketch, on vectors in single precision.
namespace mlpcm::sketch {

using simd::load;
using simd::splat;

// Keeps products of odds finite.
template <class Number>
MLPCM_INLINE Number bounded_exp(Number x) {
  return simd::exp(simd::min(x, splat<Number>(25)));
}

// A vector of nodes meets each node of the batch in turn. Every pair is thus met twice, which costs
// less than to add up across lanes.
template <class Number, std::size_t Axes>
void add_zeros_on(const Batch& batch, const Point& point, Point& slopes) {
  constexpr std::size_t kLanes = simd::kLanes<Number>;
  constexpr std::size_t kLength = Batch::kLength;
  // A node's parts of the near and the far odds. Nodes of one kind make no pair.
  enum Run : std::size_t { kLogNear = Axes, kFar, kKind, kRuns };
  alignas(64) std::array<std::array<float, kLength>, kRuns> runs{};
  for (std::size_t at = 0; at < batch.count; ++at) {
    const Row& row = point.rows[batch.nodes[at]];
    MLPCM_UNROLL
    for (std::size_t axis = 0; axis < Axes; ++axis) runs[axis][at] = row[axis];
    runs[kLogNear][at] = row[kEffect];
    runs[kKind][at] = static_cast<float>(batch.sides == nullptr ? static_cast<int>(at)
                                                                : batch.sides[batch.nodes[at]]);
  }
  for (std::size_t first = 0; first < batch.count; first += kLanes) {
    const Number effect = simd::min(load<Number>(&runs[kLogNear][first]), splat<Number>(15));
    Number log_near = effect + point.shared[kPeak] / 2;
    for (std::size_t axis = 0; axis < Axes; ++axis) {
      log_near -= load<Number>(&runs[axis][first]) * load<Number>(&runs[axis][first]);
    }
    simd::store(&runs[kLogNear][first], log_near);
    simd::store(&runs[kFar][first], bounded_exp(effect + point.shared[kBackground] / 2));
  }

  const std::size_t covariates = point.shared.size() - kShared;
  std::array<Number, kLength> nears, chances;
  for (std::size_t first = 0; first < batch.count; first += kLanes) {
    const auto own = [&](std::size_t run)
                         MLPCM_INLINE_LAMBDA { return load<Number>(&runs[run][first]); };
    const auto regressor = [&](std::size_t term, std::size_t at) MLPCM_INLINE_LAMBDA {
      return load<Number>(batch.regressors + (term * kLength + at) * kLength + first);
    };
    // Short loops, whose turns do not wait for each other
    std::array<Number, Axes> sums;
    MLPCM_UNROLL
    for (std::size_t axis = 0; axis < Axes; ++axis) sums[axis] = 2 * own(axis);
    for (std::size_t at = 0; at < batch.count; ++at) {
      Number log_near = own(kLogNear) + runs[kLogNear][at];
      MLPCM_UNROLL
      for (std::size_t axis = 0; axis < Axes; ++axis) log_near += sums[axis] * runs[axis][at];
      nears[at] = log_near;
    }
    for (std::size_t at = 0; at < batch.count; ++at) nears[at] = bounded_exp(nears[at]);
    Number pull{}, chance{};
    for (std::size_t at = 0; at < batch.count; ++at) {
      Number factor = simd::select(own(kKind) == runs[kKind][at], Number{}, splat<Number>(1));
      if (covariates > 0) {
        Number sum{};
        for (std::size_t term = 0; term < covariates; ++term) {
          sum += regressor(term, at) * point.shared[kShared + term];
        }
        factor *= bounded_exp(sum);
      }
      const Number odds = nears[at] + own(kFar) * runs[kFar][at];
      const Number scale = factor / (1 + odds * factor);
      nears[at] *= scale;
      chances[at] = odds * scale;
      pull += nears[at];
      chance += chances[at];
    }
    MLPCM_UNROLL
    for (std::size_t axis = 0; axis < Axes; ++axis) sums[axis] = pull * own(axis);
    for (std::size_t at = 0; at < batch.count; ++at) {
      MLPCM_UNROLL
      for (std::size_t axis = 0; axis < Axes; ++axis) sums[axis] -= nears[at] * runs[axis][at];
    }

    std::array<Number, Axes> pushes;
    MLPCM_UNROLL
    for (std::size_t axis = 0; axis < Axes; ++axis) pushes[axis] = 2 * batch.weight * sums[axis];
    Number halves{};  // of the weight, in the lanes that have a node
    for (std::size_t lane = 0; lane < std::min(kLanes, batch.count - first); ++lane) {
      Row& row = slopes.rows[batch.nodes[first + lane]];
      MLPCM_UNROLL
      for (std::size_t axis = 0; axis < Axes; ++axis) {
        row[axis] += simd::stored_lane<float>(pushes[axis], lane);
      }
      row[kEffect] -= static_cast<float>(batch.weight) * chance.lanes[lane];
      halves.lanes[lane] = static_cast<float>(batch.weight / 2);
    }
    slopes.shared[kPeak] -= simd::sum(halves * pull);
    slopes.shared[kBackground] -= simd::sum(halves * (chance - pull));
    for (std::size_t term = 0; term < covariates; ++term) {
      Number sum{};
      for (std::size_t at = 0; at < batch.count; ++at) sum += chances[at] * regressor(term, at);
      slopes.shared[kShared + term] -= simd::sum(halves * sum);
    }
  }
}

template <class Number>
void add_zeros(const Batch& batch, const Point& point, Point& slopes) {
  if (batch.axes <= 8) return add_zeros_on<Number, 8>(batch, point, slopes);
  add_zeros_on<Number, kAxes>(batch, point, slopes);
}

// The sums of neighbouring lanes, of `a` and then of `b`.
template <class Number, std::size_t... Lanes>
MLPCM_INLINE Number fold(Number a, Number b, std::index_sequence<Lanes...> /*lanes*/) {
#ifdef __clang__
  return {__builtin_shufflevector(a.lanes, b.lanes, (2 * Lanes)...) +
          __builtin_shufflevector(a.lanes, b.lanes, (2 * Lanes + 1)...)};
#else
  using Words = typename Number::Words;
  return {__builtin_shuffle(a.lanes, b.lanes, Words{(2 * Lanes)...}) +
          __builtin_shuffle(a.lanes, b.lanes, Words{(2 * Lanes + 1)...})};
#endif
}

// The total of each vector, as the lanes of one.
template <std::size_t Count, class Number>
MLPCM_INLINE Number totals(const Number* vectors) {
  if constexpr (Count == 1) {
    return *vectors;
  } else {
    return fold(totals<Count / 2>(vectors), totals<Count / 2>(vectors + Count / 2),
                std::make_index_sequence<simd::kLanes<Number>>{});
  }
}

template <class Number>
void add_edges(const Edges& edges, const Point& point, Point& slopes) {
  constexpr std::size_t kLanes = simd::kLanes<Number>;
  constexpr std::size_t kParts = (kFields + kLanes - 1) / kLanes;
  constexpr std::size_t kRun = 4 * kWidest;
  Row is_axis{}, is_effect{}, is_weight_effect{};
  std::fill_n(is_axis.begin(), kAxes, 1);
  is_effect[kEffect] = is_weight_effect[kWeightEffect] = 1;
  const auto part_of = [](const Row& row, std::size_t part)
                           MLPCM_INLINE_LAMBDA { return load<Number>(row.data() + part * kLanes); };
  const std::vector<double>& shared = point.shared;
  const double background = std::exp(shared[kBackground]);
  const double precision = std::exp(-2 * shared[kLogNoise]);
  const std::size_t size = edges.one.size();
  const Row* const rows = point.rows.data();
  Row* const row_slopes = slopes.rows.data();
  std::array<std::array<Number, kParts>, kRun> ways;
  std::array<Number, kRun> squares;
  alignas(64) std::array<float, kRun> levels, weights, pulls;
  std::array<Number, kShared> sums{};
  for (std::size_t first = 0; first < size; first += kRun) {
    const std::size_t count = std::min(kRun, size - first);
    const Index* const ones = &edges.one[first];
    const Index* const others = &edges.other[first];
    for (std::size_t at = 0; at < count; ++at) {
      const Row& one = rows[ones[at]];
      const Row& other = rows[others[at]];
      Number sum{};
      MLPCM_UNROLL
      for (std::size_t part = 0; part < kParts; ++part) {
        ways[at][part] = (part_of(one, part) - part_of(other, part)) * part_of(is_axis, part);
        sum += ways[at][part] * ways[at][part];
      }
      squares[at] = sum;
      levels[at] = one[kEffect] + other[kEffect];
      weights[at] = one[kWeightEffect] + other[kWeightEffect];
    }
    for (std::size_t at = 0; at < count; at += kLanes) {
      const auto regressor = [&](std::size_t term) MLPCM_INLINE_LAMBDA {
        return load<Number>(&edges.regressors[(term - kShared) * size + first + at]);
      };
      auto level = load<Number>(&levels[at]);
      for (std::size_t term = kShared; term < shared.size(); ++term) {
        level += regressor(term) * shared[term];
      }
      const Number near = bounded_exp(shared[kPeak] - totals<kLanes>(&squares[at]));
      const Number odds = bounded_exp(level) * (near + background);
      const Number chance = odds / (1 + odds);
      const auto is_tie = load<Number>(&edges.is_tie[first + at]);
      // In the log odds: a tie adds 1, and a pair that was not observed takes its zero back.
      Number slope = is_tie + load<Number>(&edges.is_unseen[first + at]) * chance;
      Number by_weight{};
      if (!edges.weights.empty()) {
        const Number strength = simd::log(1 + odds);
        const Number residual = load<Number>(&edges.weights[first + at]) -
                                load<Number>(&weights[at]) - shared[kMeanWeight] -
                                shared[kWeightSlope] * strength;
        by_weight = is_tie * residual * precision;
        slope += by_weight * shared[kWeightSlope] * chance;
        sums[kMeanWeight] += by_weight;
        sums[kWeightSlope] += by_weight * strength;
        sums[kLogNoise] += by_weight * residual - is_tie;
      }
      const Number near_slope = slope * near / (near + background);
      sums[kPeak] += near_slope;
      sums[kBackground] += slope - near_slope;
      for (std::size_t term = kShared; term < shared.size(); ++term) {
        slopes.shared[term] += simd::sum(slope * regressor(term));
      }
      simd::store(&levels[at], slope);
      simd::store(&weights[at], by_weight);
      simd::store(&pulls[at], 2 * near_slope);
    }
    for (std::size_t at = 0; at < count; ++at) {
      float* const one = row_slopes[ones[at]].data();
      float* const other = row_slopes[others[at]].data();
      MLPCM_UNROLL
      for (std::size_t part = 0; part < kParts; ++part) {
        const Number pull = ways[at][part] * pulls[at];
        const Number both =
            part_of(is_effect, part) * levels[at] + part_of(is_weight_effect, part) * weights[at];
        simd::add_to(one + part * kLanes, both - pull);
        simd::add_to(other + part * kLanes, both + pull);
      }
    }
  }
  for (std::size_t term = 0; term < kShared; ++term) slopes.shared[term] += simd::sum(sums[term]);
}

// One vector of a row takes a step of Adam. Returns its new value.
template <class Number>
MLPCM_INLINE Number climb(Adam<Row>& adam, std::size_t field, Number new_slope, double rate) {
  auto slope = load<Number>(&adam.slope[field]);
  auto square = load<Number>(&adam.square[field]);
  slope += 0.1 * (new_slope - slope);
  square += 0.01 * (new_slope * new_slope + 1e-12 - square);
  const Number value = load<Number>(&adam.value[field]) + rate * slope / simd::sqrt(square);
  simd::store(&adam.slope[field], slope);
  simd::store(&adam.square[field], square);
  simd::store(&adam.value[field], value);
  return value;
}

template <class Number>
void move(Move& step, std::vector<Node>& nodes, Point& point, Point& slopes) {
  Row precisions = step.variances;
  for (float& precision : precisions) precision = 1 / precision;
  const double rate = step.rate;
  const double weight = step.prior_weight;
  const std::size_t runs = step.normals.size() - kWidest;
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    Node& node = nodes[at];
    const float* const normals = &step.normals[step.random.index(runs)];
    MLPCM_UNROLL
    for (std::size_t field = 0; field < kFields; field += simd::kLanes<Number>) {
      const auto precision = load<Number>(&precisions[field]);
      const auto slope = load<Number>(&slopes.rows[at][field]);
      auto mean = load<Number>(&node.mean.value[field]);
      const Number noise = load<Number>(&point.rows[at][field]) - mean;
      const Number blur = simd::exp(2 * load<Number>(&node.log_deviation.value[field]));
      simd::add_to(&step.spreads[field], mean * mean);
      simd::add_to(&step.blurs[field], blur);
      mean = climb(node.mean, field, slope - weight * mean * precision, rate);
      const Number log_deviation =
          climb(node.log_deviation, field, slope * noise + weight * (1 - blur * precision), rate);
      const Number scores = load<Number>(normals + field) * load<Number>(&step.is_used[field]);
      simd::store(&point.rows[at][field], mean + scores * simd::exp(log_deviation));
      simd::store(&slopes.rows[at][field], Number{});
    }
  }
}

template <class Number>
constexpr Kernel kKernel{add_zeros<Number>, add_edges<Number>, move<Number>};

}  // namespace mlpcm::sketch

#endif
