#include "tree/divisions.h"

#include <algorithm>
#include <limits>

#include "compute/special.h"

namespace mlpcm {
namespace {

// Each centre is a node, drawn in proportion to its squared distance from those so far, as in
// k-means++. It keeps its own label, so that there are `count` clusters even where nodes coincide.
std::vector<int> cut_map(const Map& map, std::size_t nodes, std::size_t count, Random& random,
                         Executor& executor) {
  std::vector<int> labels(nodes);
  std::vector<double> gaps(nodes, std::numeric_limits<double>::infinity());
  std::size_t centre = random.below(nodes);
  for (std::size_t label = 0; label < count; ++label) {
    executor.checkpoint();
    gaps[centre] = 0;
    labels[centre] = static_cast<int>(label);
    double total = 0;
    for (std::size_t node = 0; node < nodes; ++node) {
      const double gap = squared_distance(map.at(node), map.at(centre), map.axes()) + 1e-12;
      if (gap < gaps[node]) {
        gaps[node] = gap;
        labels[node] = static_cast<int>(label);
      }
      total += gaps[node];
    }
    double rest = total * random.uniform();
    for (std::size_t node = 0; node < nodes && rest > 0; ++node) {
      if (gaps[node] > 0) centre = node;
      rest -= gaps[node];
    }
  }
  return labels;
}

// Merges up to a tenth of the clusters. The starts agree best on the most tied. But among few
// clusters that rule can miss a better division, so the other is tried too.
void merge_some(Partition& partition, std::size_t least) {
  const std::size_t count =
      std::clamp<std::size_t>(partition.size() / 10, 1, partition.size() - least);
  Partition rival = partition;
  partition.merge(count, Merge::kMostTied);
  partition.move_nodes();
  if (rival.size() >= 20) return;
  rival.merge(count, Merge::kLeastLoss);
  rival.move_nodes();
  if (rival.tie_score() + rival.map_score() > partition.tie_score() + partition.map_score())
    partition = rival;
}

}  // namespace

std::vector<Division> divide(const Ties& ties, const std::vector<Map>& maps,
                             const std::vector<int>& sizes, const Random& random,
                             Executor& executor) {
  constexpr std::size_t kFirstClusters = 250;
  const std::size_t first =
      std::max(std::min(kFirstClusters, ties.nodes() / 2), static_cast<std::size_t>(sizes.back()));
  std::vector<std::vector<Labels>> found(sizes.size(), std::vector<Labels>(maps.size()));
  const std::vector<double> blank(maps.size());
  std::vector<Division> divisions(sizes.size(), {{}, blank, blank});
  executor.for_each(maps.size(), [&](std::size_t start) {
    Random stream = random.stream(start);
    Partition partition(ties, maps[start],
                        cut_map(maps[start], ties.nodes(), first, stream, executor));
    partition.move_nodes();
    for (std::size_t at = sizes.size(); at-- > 0;) {
      const auto wanted = static_cast<std::size_t>(sizes[at]);
      while (partition.size() > wanted) {
        executor.checkpoint();
        merge_some(partition, wanted);
      }
      found[at][start] = partition.labels();
      divisions[at].tie_scores[start] = partition.tie_score();
      divisions[at].map_scores[start] = partition.map_score();
    }
  });

  executor.for_each(sizes.size(), [&](std::size_t at) {
    executor.checkpoint();
    Division& division = divisions[at];
    division.labels = consensus(found[at]);
    division.stability = mean_agreement(division.labels, found[at]);
    division.overlaps = cluster_overlaps(division.labels, found[at]);
  });
  return divisions;
}

}  // namespace mlpcm
