#include "tree/consensus.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace mlpcm {
namespace {

std::size_t count_clusters(const Labels& labels) {
  int highest = 0;
  for (const int label : labels) highest = std::max(highest, label);
  return static_cast<std::size_t>(highest) + 1;
}

// How many nodes each cluster of one division shares with each of another.
struct Overlaps {
  Overlaps(const Labels& first, const Labels& second)
      : rows(count_clusters(first)),
        columns(count_clusters(second)),
        cells(rows.size() * columns.size()) {
    for (std::size_t node = 0; node < first.size(); ++node) {
      ++cells[static_cast<std::size_t>(first[node]) * columns.size() +
              static_cast<std::size_t>(second[node])];
    }
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (std::size_t column = 0; column < columns.size(); ++column) {
        rows[row] += cells[row * columns.size() + column];
        columns[column] += cells[row * columns.size() + column];
      }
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

// The adjusted Rand index
double agreement(const Labels& first, const Labels& second) {
  const double all = std::max(count_pairs({static_cast<double>(first.size())}), 1.0);
  const Overlaps overlaps(first, second);
  const double chance = count_pairs(overlaps.rows) * count_pairs(overlaps.columns) / all;
  const double most = (count_pairs(overlaps.rows) + count_pairs(overlaps.columns)) / 2;
  return most - chance < 1e-9 ? 1 : (count_pairs(overlaps.cells) - chance) / (most - chance);
}

// In each division, a node's companions are most often in one cluster of `labels`. Of those
// clusters it joins the one that has the largest share of its companions over all divisions.
Labels vote(const Labels& labels, const std::vector<Labels>& divisions) {
  const std::size_t count = count_clusters(labels);
  std::vector<std::vector<double>> shares;
  std::vector<std::vector<std::size_t>> favourites;
  for (const Labels& division : divisions) {
    Overlaps overlaps(division, labels);
    favourites.emplace_back();
    for (std::size_t row = 0; row < overlaps.rows.size(); ++row) {
      double* const cells = &overlaps.cells[row * count];
      for (std::size_t k = 0; k < count; ++k) cells[k] /= std::max(overlaps.rows[row], 1.0);
      favourites.back().push_back(
          static_cast<std::size_t>(std::max_element(cells, cells + count) - cells));
    }
    shares.push_back(std::move(overlaps.cells));
  }
  Labels result(labels.size());
  std::vector<std::size_t> rows(divisions.size());
  for (std::size_t node = 0; node < labels.size(); ++node) {
    for (std::size_t at = 0; at < rows.size(); ++at) {
      rows[at] = static_cast<std::size_t>(divisions[at][node]);
    }
    double most = -1;
    for (std::size_t voter = 0; voter < rows.size(); ++voter) {
      const std::size_t k = favourites[voter][rows[voter]];
      if (voter > 0 && static_cast<int>(k) == result[node]) continue;
      double votes = 0;
      for (std::size_t at = 0; at < rows.size(); ++at) votes += shares[at][rows[at] * count + k];
      if (votes > most) result[node] = static_cast<int>(k);
      most = std::max(most, votes);
    }
  }
  return result;
}

}  // namespace

double mean_agreement(const Labels& labels, const std::vector<Labels>& others) {
  double total = 0;
  for (const Labels& other : others) total += agreement(labels, other);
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
  std::vector<double> totals(std::min(divisions.size(), kMostTried));
  for (std::size_t one = 0; one < totals.size(); ++one) {
    for (std::size_t other = one + 1; other < divisions.size(); ++other) {
      const double own = agreement(divisions[one], divisions[other]);
      totals[one] += own;
      if (other < totals.size()) totals[other] += own;
    }
  }
  Labels labels =
      *(divisions.begin() + (std::max_element(totals.begin(), totals.end()) - totals.begin()));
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
