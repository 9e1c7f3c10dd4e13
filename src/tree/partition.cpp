#include "tree/partition.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

#include "compute/special.h"

namespace mlpcm {
namespace {

// The log likelihood that a Poisson count gains from a rate of its own.
double gain(double count, double expected) {
  constexpr double kRounding = 1e-9;
  return count > kRounding ? count * std::log(count / std::max(expected, kRounding)) : 0;
}

std::size_t index(int label) { return static_cast<std::size_t>(label); }

}  // namespace

Partition::Partition(const Ties& ties, const Map& map, std::vector<int> labels)
    : ties_(&ties), map_(&map), labels_(std::move(labels)) {
  tally();
}

void Partition::add(std::size_t node, Cluster& cluster, double weight, double sign) {
  expected_between_ += expected_inside(cluster.strength);
  cluster.size += sign;
  cluster.inside += sign * weight;
  cluster.strength = cluster.strength + ties_->strength(node) * sign;
  for (std::size_t axis = 0; axis < map_->axes(); ++axis) {
    cluster.sum[axis] += sign * map_->at(node)[axis];
  }
  between_ -= sign * weight;
  expected_between_ -= expected_inside(cluster.strength);
}

void Partition::tally() {
  std::vector<int> numbers(labels_.size(), -1);
  int count = 0;
  for (int& label : labels_) {
    if (numbers[index(label)] < 0) numbers[index(label)] = count++;
    label = numbers[index(label)];
  }
  clusters_.assign(index(count), {});
  between_ = expected_between_ = ties_->total();
  for (std::size_t node = 0; node < labels_.size(); ++node) {
    double inside = 0;
    for (const Ties::Partner& partner : ties_->of(node)) {
      if (labels_[partner.node] == labels_[node]) inside += partner.weight / 2;
    }
    add(node, clusters_[index(labels_[node])], inside, 1);
  }
  double squares = 1e-9;
  for (std::size_t node = 0; node < labels_.size(); ++node) {
    squares += squared_gap(node, clusters_[index(labels_[node])]);
  }
  const std::size_t free = std::max<std::size_t>(labels_.size() - size(), 1);
  variance_ = squares / static_cast<double>(free * map_->axes());
}

double Partition::squared_gap(std::size_t node, const Cluster& cluster) const {
  const double share = 1 / cluster.size;
  double squares = 0;
  for (std::size_t axis = 0; axis < map_->axes(); ++axis) {
    const double way = map_->at(node)[axis] - cluster.sum[axis] * share;
    squares += way * way;
  }
  return squares;
}

double Partition::own_score(double size, double inside, const Strength& strength) const {
  return gain(inside, expected_inside(strength)) + gain(size, static_cast<double>(labels_.size()));
}

double Partition::tie_score() const {
  double score = gain(between_, expected_between_) -
                 static_cast<double>(size()) / 2 * std::log(ties_->total());
  for (const Cluster& cluster : clusters_) {
    score += own_score(cluster.size, cluster.inside, cluster.strength);
  }
  return score;
}

double Partition::map_score() const {
  const std::size_t axes = map_->axes();
  const auto nodes = static_cast<double>(labels_.size());
  std::vector<double> within(axes * axes);
  std::vector<double> way(axes);
  for (std::size_t node = 0; node < labels_.size(); ++node) {
    const Cluster& cluster = clusters_[index(labels_[node])];
    for (std::size_t row = 0; row < axes; ++row) {
      way[row] = map_->at(node)[row] - cluster.sum[row] / cluster.size;
      for (std::size_t column = 0; column <= row; ++column) {
        within[row * axes + column] += way[row] * way[column] / nodes;
      }
    }
  }
  double score = 0;
  // The determinant is the product of the pivots. The blur keeps chance gaps from counting.
  for (std::size_t axis = 0; axis < axes; ++axis) {
    const double pivot = within[axis * axes + axis] + map_->blur[axis];
    score -= nodes / 2 * std::log(pivot);
    for (std::size_t row = axis + 1; row < axes; ++row) {
      for (std::size_t column = axis + 1; column <= row; ++column) {
        within[row * axes + column] -=
            within[row * axes + axis] * within[column * axes + axis] / pivot;
      }
    }
  }
  for (const Cluster& cluster : clusters_) {
    score += gain(cluster.size, nodes) - static_cast<double>(axes) / 2 * std::log(cluster.size);
  }
  return score;
}

bool Partition::move(std::size_t node, std::vector<double>& weights, std::vector<int>& rivals) {
  const int home = labels_[node];
  rivals.assign(1, home);
  for (const Ties::Partner& partner : ties_->of(node)) {
    const int label = labels_[partner.node];
    if (label != home && weights[index(label)] == 0) rivals.push_back(label);
    weights[index(label)] += partner.weight;
  }
  if (rivals.size() > 1) {
    add(node, clusters_[index(home)], weights[index(home)], -1);
    double highest = -std::numeric_limits<double>::infinity();
    for (const int label : rivals) {
      const Cluster& cluster = clusters_[index(label)];
      const double weight = weights[index(label)];
      const Strength joined = cluster.strength + ties_->strength(node);
      const double expected = expected_inside(joined) - expected_inside(cluster.strength);
      const double value = own_score(cluster.size + 1, cluster.inside + weight, joined) -
                           own_score(cluster.size, cluster.inside, cluster.strength) +
                           gain(between_ - weight, expected_between_ - expected) -
                           squared_gap(node, cluster) / (2 * variance_);
      if (value > highest + 1e-9) {
        highest = value;
        labels_[node] = label;
      }
    }
    add(node, clusters_[index(labels_[node])], weights[index(labels_[node])], 1);
  }
  for (const int label : rivals) weights[index(label)] = 0;
  return labels_[node] != home;
}

void Partition::move_nodes() {
  // The next merge is followed by more moves, so these need not run to their end.
  constexpr int kSweeps = 5;
  constexpr std::size_t kNodesPerMove = 200;
  std::vector<double> weights(size());
  std::vector<int> rivals;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    std::size_t moved = 0;
    for (std::size_t node = 0; node < labels_.size(); ++node) {
      if (clusters_[index(labels_[node])].size > 1 && move(node, weights, rivals)) ++moved;
    }
    if (moved * kNodesPerMove < labels_.size()) break;
  }
  tally();
}

double Partition::merit(const Cluster& a, const Cluster& b, double weight, Merge rule) const {
  double squares = 0;
  for (std::size_t axis = 0; axis < map_->axes(); ++axis) {
    squares += square(a.sum[axis] / a.size - b.sum[axis] / b.size);
  }
  const double expected = ties_->expected(a.strength, b.strength);
  // Half a tie, fading with distance, lets the map rank the pairs that have none.
  if (rule == Merge::kMostTied) return (weight + std::exp(-squares) / 2) / (expected + 1e-300);
  return own_score(a.size + b.size, a.inside + b.inside + weight, a.strength + b.strength) -
         own_score(a.size, a.inside, a.strength) - own_score(b.size, b.inside, b.strength) +
         gain(between_ - weight, expected_between_ - expected) -
         squares * a.size * b.size / (a.size + b.size) / (2 * variance_);
}

void Partition::merge(std::size_t count, Merge rule) {
  std::vector<double> between(size() * size());
  for (std::size_t node = 0; node < labels_.size(); ++node) {
    for (const Ties::Partner& partner : ties_->of(node)) {
      between[index(labels_[node]) * size() + index(labels_[partner.node])] += partner.weight;
    }
  }
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t one = 0; one < size(); ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      const double weight = between[one * size() + other];
      pairs.emplace_back(-merit(clusters_[one], clusters_[other], weight, rule), one, other);
    }
  }
  const auto last = pairs.begin() + static_cast<std::ptrdiff_t>(std::min(count, pairs.size()));
  std::partial_sort(pairs.begin(), last, pairs.end());
  std::vector<int> targets(size());
  std::iota(targets.begin(), targets.end(), 0);
  std::vector<bool> is_taken(size());
  for (auto pair = pairs.begin(); pair != last; ++pair) {
    const auto [cost, one, other] = *pair;
    if (is_taken[one] || is_taken[other]) continue;
    is_taken[one] = is_taken[other] = true;
    targets[one] = static_cast<int>(other);
  }
  for (int& label : labels_) label = targets[index(label)];
  tally();
}

}  // namespace mlpcm
