#include "tree/consensus.h"

#include <algorithm>
#include <cstddef>

namespace mlpcm {
namespace {

std::size_t count_clusters(const Labels& labels) {
  return static_cast<std::size_t>(*std::max_element(labels.begin(), labels.end())) + 1;
}

// How many nodes each cluster of one division shares with each of another.
struct Overlaps {
  Overlaps(const Labels& first, const Labels& second)
      : rows(count_clusters(first)),
        columns(count_clusters(second)),
        cells(rows.size() * columns.size()) {
    for (std::size_t node = 0; node < first.size(); ++node) {
      const auto row = static_cast<std::size_t>(first[node]);
      const auto column = static_cast<std::size_t>(second[node]);
      ++rows[row];
      ++columns[column];
      ++cells[row * columns.size() + column];
    }
  }

  std::vector<double> rows;
  std::vector<double> columns;
  std::vector<double> cells;
};

double count_pairs(const std::vector<double>& sizes) {
  double pairs = 0;
  for (const double size : sizes) pairs += size * (size - 1) / 2;
  return pairs;
}

Labels vote(const Labels& labels, const std::vector<Labels>& divisions) {
  std::vector<Overlaps> overlaps;
  overlaps.reserve(divisions.size());
  for (const Labels& division : divisions) overlaps.emplace_back(division, labels);
  Labels result(labels.size());
  std::vector<double> votes(count_clusters(labels));
  for (std::size_t node = 0; node < labels.size(); ++node) {
    std::fill(votes.begin(), votes.end(), 0);
    for (std::size_t at = 0; at < divisions.size(); ++at) {
      const auto row = static_cast<std::size_t>(divisions[at][node]);
      const double share = 1 / overlaps[at].rows[row];
      for (std::size_t k = 0; k < votes.size(); ++k) {
        votes[k] += share * overlaps[at].cells[row * votes.size() + k];
      }
    }
    result[node] = static_cast<int>(std::max_element(votes.begin(), votes.end()) - votes.begin());
  }
  return result;
}

}  // namespace

double mean_agreement(const Labels& labels, const std::vector<Labels>& others) {
  const double all = std::max(count_pairs({static_cast<double>(labels.size())}), 1.0);
  double total = 0;
  for (const Labels& other : others) {
    const Overlaps overlaps(labels, other);
    const double chance = count_pairs(overlaps.rows) * count_pairs(overlaps.columns) / all;
    const double most = (count_pairs(overlaps.rows) + count_pairs(overlaps.columns)) / 2;
    total += most - chance < 1e-9 ? 1 : (count_pairs(overlaps.cells) - chance) / (most - chance);
  }
  return total / static_cast<double>(others.size());
}

std::vector<double> cluster_overlaps(const Labels& labels, const std::vector<Labels>& others) {
  std::vector<double> means(count_clusters(labels));
  for (const Labels& other : others) {
    const Overlaps overlaps(labels, other);
    for (std::size_t row = 0; row < means.size(); ++row) {
      double best = 0;
      for (std::size_t column = 0; column < overlaps.columns.size(); ++column) {
        const double both = overlaps.cells[row * overlaps.columns.size() + column];
        if (both > 0)
          best = std::max(best, both / (overlaps.rows[row] + overlaps.columns[column] - both));
      }
      means[row] += best / static_cast<double>(others.size());
    }
  }
  std::vector<double> by_node;
  by_node.reserve(labels.size());
  for (const int label : labels) by_node.push_back(means[static_cast<std::size_t>(label)]);
  return by_node;
}

Labels consensus(const std::vector<Labels>& divisions) {
  constexpr std::size_t kMostTried = 16;
  constexpr int kRounds = 5;
  Labels labels;
  double highest = -2;
  for (std::size_t at = 0; at < std::min(divisions.size(), kMostTried); ++at) {
    const double agreement = mean_agreement(divisions[at], divisions);
    if (agreement > highest) labels = divisions[at];
    highest = std::max(highest, agreement);
  }
  for (int round = 0; round < kRounds; ++round) {
    const Labels voted = vote(labels, divisions);
    const std::vector<double> sizes = Overlaps(labels, voted).columns;
    const bool loses = sizes.size() < count_clusters(labels) ||
                       std::find(sizes.begin(), sizes.end(), 0) != sizes.end();
    if (loses || voted == labels) break;
    labels = voted;
  }
  return labels;
}

}  // namespace mlpcm
