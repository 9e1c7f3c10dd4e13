#include "search/sketch_slopes.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "compute/single.h"

namespace mlpcm::sketch {
namespace {

// The narrowest vectors, so that every processor takes the same steps.
using Number = simd::Single<simd::Real2>;
constexpr std::size_t kLanes = 4;
// The nodes are shuffled into batches of at most this many, and zeros are taken within those.
constexpr std::size_t kBatch = 128;
using Column = std::array<float, kBatch + kLanes>;

Number load(const float* values) {
  Number result;
  std::memcpy(&result, values, sizeof result);
  return result;
}

void add_to(float* values, Number more) {
  more += load(values);
  std::memcpy(values, &more, sizeof more);
}

float total(Number x) { return (x.lanes[0] + x.lanes[1]) + (x.lanes[2] + x.lanes[3]); }

// Keeps products of odds finite.
Number bounded_exp(Number x) { return simd::exp(simd::min(x, simd::splat<Number>(25))); }

}  // namespace

Slopes::Slopes(const Pairs& pairs, const std::vector<Covariate>& covariates, std::size_t axes)
    : pairs_(pairs),
      covariates_(covariates),
      axes_(axes),
      order_(pairs.nodes),
      values_(kBatch * covariates.size()) {
  std::iota(order_.begin(), order_.end(), Index{0});
  double ties = 0;
  double mean = 0;
  double squares = 0;
  for (const Edge& edge : pairs.edges) {
    if (!edge.observed()) continue;
    const double gap = std::log(edge.count) - mean;
    mean += gap / ++ties;
    squares += gap * (std::log(edge.count) - mean);
  }
  if (squares < 1e-9) return;
  for (const Edge& edge : pairs.edges) {
    const double weight = (std::log(edge.count) - mean) / std::sqrt(squares / ties);
    weights_.push_back(edge.observed() ? static_cast<float>(weight) : 0);
  }
}

void Slopes::estimate(const Point& point, Point& slopes, Random& random) {
  std::fill(slopes.rows.begin(), slopes.rows.end(), Row{});
  std::fill(slopes.shared.begin(), slopes.shared.end(), 0);
  const std::size_t nodes = pairs_.nodes;
  const std::size_t batches = (nodes + kBatch - 1) / kBatch;
  for (std::size_t at = nodes; batches > 1 && at > 1; --at) {
    std::swap(order_[at - 1], order_[random.below(at)]);
  }
  for (std::size_t batch = 0; batch < batches; ++batch) {
    const std::size_t first = nodes * batch / batches;
    const std::size_t count = nodes * (batch + 1) / batches - first;
    add_zeros(&order_[first], count, static_cast<float>(nodes - 1) / static_cast<float>(count - 1),
              point, slopes);
  }
  add_edges(point, slopes);
}

double Slopes::covariate_sum(Index one, Index other, const Point& point, double* values) const {
  double sum = 0;
  for (std::size_t at = 0; at < covariates_.size(); ++at) {
    values[at] = (covariates_[at].at(one, other) + covariates_[at].at(other, one)) / 2;
    sum += values[at] * (covariates_[at].is_offset ? 1 : point.shared[kShared + at]);
  }
  return sum;
}

void Slopes::add_covariate_slopes(const double* values, double slope, Point& slopes) const {
  for (std::size_t at = 0; at < covariates_.size(); ++at) {
    slopes.shared[kShared + at] += slope * values[at];
  }
}

void Slopes::add_zeros(const Index* nodes, std::size_t count, float weight, const Point& point,
                       Point& slopes) {
  std::array<Column, kSketchAxes> positions{};
  std::array<Column, kSketchAxes> pushes{};
  Column effect_slopes{};
  Column activity{};
  // What a partner adds to the odds, by the side of the node: 0 where there is no dyad.
  std::array<Column, 2> partners{};
  const auto side = [&](std::size_t at) {
    return pairs_.sides.empty() ? 0U : static_cast<unsigned>(pairs_.sides[nodes[at]]);
  };
  for (std::size_t at = 0; at < count; ++at) {
    const Row& row = point.rows[nodes[at]];
    for (std::size_t axis = 0; axis < axes_; ++axis) positions[axis][at] = row[axis];
    activity[at] = std::exp(std::min(row[kEffect], 15.0F));
    partners[pairs_.sides.empty() ? 0 : 1 - side(at)][at] = activity[at];
  }
  const double peak = point.shared[kPeak];
  const double background = std::exp(point.shared[kBackground]);
  Column scaled{};
  Column pulls{};
  Column chances{};
  for (std::size_t own = 0; own + 1 < count; ++own) {
    const float* factors = partners[side(own)].data();
    if (!covariates_.empty()) {
      for (std::size_t at = own + 1; at < count; ++at) {
        const double sum =
            covariate_sum(nodes[own], nodes[at], point, &values_[at * covariates_.size()]);
        scaled[at] = factors[at] * std::exp(static_cast<float>(std::min(sum, 15.0)));
      }
      factors = scaled.data();
    }
    // Three short loops, whose turns do not wait for each other
    for (std::size_t at = own + 1; at < count; at += kLanes) {
      Number squares{};
      for (std::size_t axis = 0; axis < axes_; ++axis) {
        const Number way = load(&positions[axis][at]) - positions[axis][own];
        squares += way * way;
      }
      std::memcpy(&pulls[at], &squares, sizeof squares);
    }
    Number near_total{};
    Number all_total{};
    for (std::size_t at = own + 1; at < count; at += kLanes) {
      const Number level = load(factors + at) * activity[own];
      const Number near = level * bounded_exp(peak - load(&pulls[at]));
      const Number odds = near + level * background;
      const Number scale = weight / (1 + odds);
      const Number pull = near * scale;
      const Number chance = odds * scale;
      std::memcpy(&pulls[at], &pull, sizeof pull);
      std::memcpy(&chances[at], &chance, sizeof chance);
      near_total += pull;
      all_total += chance;
      add_to(&effect_slopes[at], -chance);
    }
    for (std::size_t axis = 0; axis < axes_; ++axis) {
      const float here = positions[axis][own];
      Number sum{};
      for (std::size_t at = own + 1; at < count; at += kLanes) {
        const Number push = load(&pulls[at]) * (load(&positions[axis][at]) - here);
        add_to(&pushes[axis][at], push);
        sum += push;
      }
      pushes[axis][own] -= total(sum);
    }
    effect_slopes[own] -= total(all_total);
    slopes.shared[kPeak] -= total(near_total);
    slopes.shared[kBackground] -= total(all_total - near_total);
    for (std::size_t at = own + 1; !covariates_.empty() && at < count; ++at) {
      add_covariate_slopes(&values_[at * covariates_.size()], -chances[at], slopes);
    }
  }
  for (std::size_t at = 0; at < count; ++at) {
    Row& row = slopes.rows[nodes[at]];
    for (std::size_t axis = 0; axis < axes_; ++axis) row[axis] += 2 * pushes[axis][at];
    row[kEffect] += effect_slopes[at];
  }
}

void Slopes::add_edges(const Point& point, Point& slopes) const {
  const std::vector<double>& shared = point.shared;
  const double background = std::exp(shared[kBackground]);
  const double precision = std::exp(-2 * shared[kLogNoise]);
  const Number last_axes{{1, 1, 0, 0}};
  std::vector<double> values(kLanes * covariates_.size());
  for (std::size_t first = 0; first < pairs_.edges.size(); first += kLanes) {
    const std::size_t count = std::min(kLanes, pairs_.edges.size() - first);
    std::array<std::array<Number, 3>, kLanes> ways{};
    Number squares{};
    Number log_level{};
    Number observed{};
    Number excess{};
    for (std::size_t lane = 0; lane < count; ++lane) {
      const Edge& edge = pairs_.edges[first + lane];
      const Row& one = point.rows[edge.sender];
      const Row& other = point.rows[edge.receiver];
      std::array<Number, 3>& way = ways[lane];
      way = {load(&one[0]) - load(&other[0]), load(&one[4]) - load(&other[4]),
             (load(&one[8]) - load(&other[8])) * last_axes};
      squares.lanes[lane] = total(way[0] * way[0] + way[1] * way[1] + way[2] * way[2]);
      log_level.lanes[lane] =
          one[kEffect] + other[kEffect] +
          static_cast<float>(covariate_sum(edge.sender, edge.receiver, point,
                                           values.data() + lane * covariates_.size()));
      observed.lanes[lane] = edge.observed() ? 1 : 0;
      if (weights_.empty()) continue;
      excess.lanes[lane] = weights_[first + lane] - one[kWeightEffect] - other[kWeightEffect];
    }
    const Number near = bounded_exp(shared[kPeak] - squares);
    const Number share = near / (near + background);
    const Number odds = bounded_exp(log_level) * (near + background);
    const Number chance = odds / (1 + odds);
    // In the log odds: a tie adds 1, and a pair that was not observed takes its zero back.
    Number slope = observed + (1 - observed) * chance;
    Number by_weight{};
    if (!weights_.empty()) {
      const Number regressor = simd::log(1 + odds);
      const Number residual = excess - shared[kMeanWeight] - shared[kWeightSlope] * regressor;
      by_weight = observed * residual * precision;
      slope += by_weight * shared[kWeightSlope] * chance;
      slopes.shared[kMeanWeight] += total(by_weight);
      slopes.shared[kWeightSlope] += total(by_weight * regressor);
      slopes.shared[kLogNoise] += total(by_weight * residual - observed);
    }
    for (std::size_t lane = 0; lane < count; ++lane) {
      const Edge& edge = pairs_.edges[first + lane];
      const float near_slope = slope.lanes[lane] * share.lanes[lane];
      const Number effects{{0, 0, slope.lanes[lane], by_weight.lanes[lane]}};
      for (std::size_t part = 0; part < 3; ++part) {
        const Number pull = ways[lane][part] * (2 * near_slope);
        const Number both = part == 2 ? effects : Number{};
        add_to(&slopes.rows[edge.sender][kLanes * part], both - pull);
        add_to(&slopes.rows[edge.receiver][kLanes * part], both + pull);
      }
      slopes.shared[kPeak] += near_slope;
      slopes.shared[kBackground] += slope.lanes[lane] - near_slope;
      add_covariate_slopes(values.data() + lane * covariates_.size(), slope.lanes[lane], slopes);
    }
  }
}

}  // namespace mlpcm::sketch
