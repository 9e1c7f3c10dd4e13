#ifndef MLPCM_TREE_PARTITION_H
#define MLPCM_TREE_PARTITION_H

#include <array>
#include <cstddef>
#include <vector>

#include "tree/ties.h"

namespace mlpcm {

// Positions, with the coordinates of the first node, then of the second, and so on.
struct Map {
  std::vector<double> positions;
  std::vector<double> blur;  // for each axis, the mean variance of a position

  [[nodiscard]] std::size_t axes() const { return blur.size(); }
  [[nodiscard]] const double* at(std::size_t node) const { return &positions[node * axes()]; }
};

// Which clusters merge first: those with the most ties between them, against what their degrees
// would give; or those that lose the least, by the measure that moves nodes.
enum class Merge { kMostTied, kLeastLoss };

// Clusters of nodes that are judged by their ties and by a map. It borrows both.
class Partition {
 public:
  // Labels count from 0, and leave no cluster empty.
  Partition(const Ties& ties, const Map& map, std::vector<int> labels);

  [[nodiscard]] const std::vector<int>& labels() const { return labels_; }
  [[nodiscard]] std::size_t size() const { return clusters_.size(); }

  // Lets each node go to the cluster of a partner, if that is better by the ties' score plus the
  // node's log density on the map. No cluster is emptied.
  void move_nodes();
  // Merges at most `count` pairs of clusters, and at least one.
  void merge(std::size_t count, Merge rule);
  // The log evidence of the ties, under a degree-corrected planted partition with a rate for each
  // cluster. Like the next, it is up to a constant.
  [[nodiscard]] double tie_score() const;
  // That of the map, under normal clusters of one shape.
  [[nodiscard]] double map_score() const;

 private:
  struct Cluster {
    double size = 0;
    double inside = 0;  // the weight of its own ties
    Strength strength;
    std::array<double, 10> sum{};  // of positions
    // These follow from the above.
    double log_rate = 0;  // of its ties, over what the degrees would give
    // What the last node added to the part of the score that is for sizes, and what one more would.
    double last_growth = 0;
    double next_growth = 0;
  };

  // What `rule` sees in merging two clusters that have ties of this `weight` between them.
  [[nodiscard]] double merit(const Cluster& a, const Cluster& b, double weight, Merge rule) const;
  // Each cluster joins its target, which is itself or an earlier one.
  void join(std::vector<int> targets);
  // Sets what follows from the clusters' sums.
  void tally();
  void take_logs(Cluster& cluster) const;
  // `weights` are those of the node's ties to each cluster, of which `rivals` has the ones in use,
  // its own first.
  [[nodiscard]] int best_cluster(std::size_t node, const std::vector<double>& weights,
                                 const std::vector<int>& rivals) const;
  void move(std::size_t node, int label, const std::vector<double>& weights,
            const std::vector<int>& rivals);
  // Adds a node that has ties of this `weight` to the cluster, or with a `sign` of -1 takes it out.
  void add(std::size_t node, Cluster& cluster, double weight, double sign);
  [[nodiscard]] double expected_inside(const Strength& strength) const {
    return ties_->expected(strength, strength) / 2;
  }
  [[nodiscard]] double own_score(double size, double inside, const Strength& strength) const;

  const Ties* ties_;
  const Map* map_;
  std::vector<int> labels_;
  std::vector<Cluster> clusters_;
  std::vector<double> links_;     // the weight of the ties between each two clusters, in a square
  std::vector<double> products_;  // of each two coordinates, summed over the nodes
  double between_ = 0;            // the weight of all ties between clusters
  double expected_between_ = 0;
  double variance_ = 1;  // within the clusters, along one axis
};

}  // namespace mlpcm

#endif
