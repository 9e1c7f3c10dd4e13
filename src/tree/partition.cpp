#include "tree/partition.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "compute/special.h"

namespace mlpcm {
namespace {

constexpr double kRounding = 1e-9;

double log_rate(double count, double expected) {
  return std::log(std::max(count, kRounding) / std::max(expected, kRounding));
}

// The log likelihood that a Poisson count gains from a rate of its own.
double gain(double count, double expected) {
  return count > kRounding ? count * log_rate(count, expected) : 0;
}

// A count whose gain is known.
struct Rate {
  double count;
  double expected;
  double log;

  // What the gain rises by if the two change by so much.
  [[nodiscard]] double rise(double by_count, double by_expected) const {
    return gain(count + by_count, expected + by_expected) - count * log;
  }
  // At least as much, since log x < x - 1.
  [[nodiscard]] double most_rise(double by_count, double by_expected) const {
    const double more = count + by_count;
    const double ratio = more * std::max(expected, kRounding) /
                         (std::max(count, kRounding) * std::max(expected + by_expected, kRounding));
    return by_count * log + more * (ratio - 1);
  }
};

std::size_t index(int label) { return static_cast<std::size_t>(label); }

}  // namespace

Partition::Partition(const Ties& ties, const Map& map, std::vector<int> labels)
    : ties_(&ties),
      map_(&map),
      labels_(std::move(labels)),
      clusters_(index(*std::max_element(labels_.begin(), labels_.end())) + 1),
      links_(size() * size()),
      products_(map.axes() * map.axes()),
      between_(ties.total()),
      expected_between_(ties.total()) {
  for (std::size_t node = 0; node < labels_.size(); ++node) {
    double inside = 0;
    for (const Ties::Partner& partner : ties.of(node)) {
      links_[index(labels_[node]) * size() + index(labels_[partner.node])] += partner.weight;
      if (labels_[partner.node] == labels_[node]) inside += partner.weight / 2;
    }
    add(node, clusters_[index(labels_[node])], inside, 1);
    for (std::size_t at = 0; at < products_.size(); ++at) {
      products_[at] += map.at(node)[at / map.axes()] * map.at(node)[at % map.axes()];
    }
  }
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

void Partition::take_logs(Cluster& cluster) const {
  const auto nodes = static_cast<double>(labels_.size());
  cluster.log_rate = log_rate(cluster.inside, expected_inside(cluster.strength));
  const double own = gain(cluster.size, nodes);
  cluster.last_growth = own - gain(cluster.size - 1, nodes);
  cluster.next_growth = gain(cluster.size + 1, nodes) - own;
}

void Partition::tally() {
  between_ = expected_between_ = ties_->total();
  double squares = 0;
  for (std::size_t axis = 0; axis < map_->axes(); ++axis) {
    squares += products_[axis * map_->axes() + axis];
  }
  for (Cluster& cluster : clusters_) {
    take_logs(cluster);
    between_ -= cluster.inside;
    expected_between_ -= expected_inside(cluster.strength);
    for (const double sum : cluster.sum) squares -= sum * sum / cluster.size;
  }
  const std::size_t free = std::max<std::size_t>(labels_.size() - size(), 1);
  variance_ = std::max(squares, kRounding) / static_cast<double>(free * map_->axes());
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
  for (std::size_t at = 0; at < within.size(); ++at) {
    within[at] = products_[at] / nodes;
    for (const Cluster& cluster : clusters_) {
      within[at] -= cluster.sum[at / axes] * cluster.sum[at % axes] / (cluster.size * nodes);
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

int Partition::best_cluster(std::size_t node, const std::vector<double>& weights,
                            const std::vector<int>& rivals) const {
  const Strength& strength = ties_->strength(node);
  const double* const position = map_->at(node);
  const double own_expected = expected_inside(strength);
  // On the map, against the centre of the other members. At home, the node is `among` them.
  const auto misfit = [&](const Cluster& cluster, double among) {
    double squares = 0;
    for (std::size_t axis = 0; axis < map_->axes(); ++axis) {
      squares += square(cluster.size * position[axis] - cluster.sum[axis]);
    }
    return squares / (2 * variance_ * square(cluster.size - among));
  };
  const auto rate_of = [&](const Cluster& cluster) {
    return Rate{cluster.inside, expected_inside(cluster.strength), cluster.log_rate};
  };

  // Each value is what the node adds to the division of all the others.
  int best = rivals[0];
  const Cluster& home = clusters_[index(best)];
  const double at_home = weights[index(best)];
  const double home_expected = ties_->expected(home.strength, strength) - own_expected;
  Rate between{between_ + at_home, expected_between_ + home_expected, 0};
  between.log = log_rate(between.count, between.expected);
  double highest = between.rise(-at_home, -home_expected) -
                   rate_of(home).rise(-at_home, -home_expected) + home.last_growth -
                   misfit(home, 1);
  for (std::size_t at = 1; at < rivals.size(); ++at) {
    const Cluster& cluster = clusters_[index(rivals[at])];
    const double weight = weights[index(rivals[at])];
    const double expected = ties_->expected(cluster.strength, strength) + own_expected;
    const Rate rate = rate_of(cluster);
    const double most = rate.most_rise(weight, expected) + between.most_rise(-weight, -expected);
    if (most + cluster.next_growth < highest) continue;
    const double rest = cluster.next_growth - misfit(cluster, 0);
    if (most + rest < highest) continue;
    const double value = rate.rise(weight, expected) + between.rise(-weight, -expected) + rest;
    if (value > highest + kRounding) {
      highest = value;
      best = rivals[at];
    }
  }
  return best;
}

void Partition::move(std::size_t node, int label, const std::vector<double>& weights,
                     const std::vector<int>& rivals) {
  for (const auto& [own, sign] : {std::pair{index(labels_[node]), -1.0}, {index(label), 1.0}}) {
    add(node, clusters_[own], weights[own], sign);
    take_logs(clusters_[own]);
    for (const int rival : rivals) {
      links_[own * size() + index(rival)] += sign * weights[index(rival)];
      links_[index(rival) * size() + own] += sign * weights[index(rival)];
    }
  }
  labels_[node] = label;
}

void Partition::move_nodes() {
  // The next merge is followed by more moves, so these need not run to their end.
  constexpr int kSweeps = 5;
  constexpr std::size_t kNodesPerMove = 200;
  std::vector<double> weights(size());
  std::vector<int> rivals;
  std::vector<char> is_due(labels_.size(), 1);  // a partner has moved since its last turn
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    std::size_t moved = 0;
    for (std::size_t node = 0; node < labels_.size(); ++node) {
      const int home = labels_[node];
      if (std::exchange(is_due[node], 0) == 0 || clusters_[index(home)].size == 1) continue;
      const std::vector<Ties::Partner>& partners = ties_->of(node);
      // Without a branch, which would be hard to predict
      rivals.resize(partners.size() + 2);
      rivals[0] = home;
      std::size_t count = 1;
      weights[index(home)] = kRounding * kRounding;
      for (const Ties::Partner& partner : partners) {
        const int label = rivals[count] = labels_[partner.node];
        count += weights[index(label)] == 0 ? 1U : 0U;
        weights[index(label)] += partner.weight;
      }
      rivals.resize(count);
      const int label = count > 1 ? best_cluster(node, weights, rivals) : home;
      if (label != home) {
        move(node, label, weights, rivals);
        for (const Ties::Partner& partner : partners) is_due[partner.node] = 1;
        ++moved;
      }
      for (const int rival : rivals) weights[index(rival)] = 0;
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
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t one = 0; one < size(); ++one) {
    for (std::size_t other = 0; other < one; ++other) {
      const double weight = std::max(links_[one * size() + other], 0.0);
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
  join(targets);
}

void Partition::join(std::vector<int> targets) {
  std::size_t count = 0;
  for (std::size_t at = 0; at < size(); ++at) {
    targets[at] =
        index(targets[at]) == at ? static_cast<int>(count++) : targets[index(targets[at])];
  }
  std::vector<Cluster> joined(count);
  std::vector<double> links(count * count);
  for (std::size_t at = 0; at < size(); ++at) {
    Cluster& cluster = joined[index(targets[at])];
    cluster.size += clusters_[at].size;
    cluster.strength = cluster.strength + clusters_[at].strength;
    for (std::size_t axis = 0; axis < map_->axes(); ++axis) {
      cluster.sum[axis] += clusters_[at].sum[axis];
    }
    for (std::size_t other = 0; other < size(); ++other) {
      links[index(targets[at]) * count + index(targets[other])] += links_[at * size() + other];
    }
  }
  for (std::size_t at = 0; at < count; ++at) joined[at].inside = links[at * count + at] / 2;
  for (int& label : labels_) label = targets[index(label)];
  clusters_ = std::move(joined);
  links_ = std::move(links);
  tally();
}

}  // namespace mlpcm
