#ifndef MLPCM_NETWORK_NETWORK_H
#define MLPCM_NETWORK_NETWORK_H

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "compute/spatial_tree.h"

namespace mlpcm {

enum class Role { kSender, kReceiver };

constexpr Role opposite(Role role) {
  return role == Role::kSender ? Role::kReceiver : Role::kSender;
}

// A dyad that is not a plain zero: its count is positive, or NaN if it was not observed.
struct Edge {
  Index sender;
  Index receiver;
  double count;
  [[nodiscard]] bool observed() const { return !std::isnan(count); }
};

// An edge as one of its ends sees it.
struct Tie {
  Index partner;
  Index edge;
  bool observed;
};

// A sparse network without loops or repeated dyads. An undirected one lists each edge both ways.
class Network {
 public:
  struct Ties {
    const Tie* first;
    const Tie* last;
    [[nodiscard]] const Tie* begin() const { return first; }
    [[nodiscard]] const Tie* end() const { return last; }
  };

  Network(std::size_t nodes, std::vector<Edge> edges, bool directed);

  [[nodiscard]] std::size_t nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  // What each ordered pair counts for in the likelihood: a half, if its reverse says the same.
  [[nodiscard]] double dyad_weight() const { return directed_ ? 1 : 0.5; }
  [[nodiscard]] bool directed() const { return directed_; }

  // The edges in which `node` has `role`.
  [[nodiscard]] Ties ties(std::size_t node, Role role) const {
    const Side& side = sides_[static_cast<std::size_t>(role)];
    return {side.ties.data() + side.offsets[node], side.ties.data() + side.offsets[node + 1]};
  }

  // The nodes joined to `node` by an observed edge. A mutual neighbour is listed twice.
  [[nodiscard]] std::vector<Index> neighbours(std::size_t node) const;

  // How many senders' dyads with `receiver` were observed. It has an overt position for each.
  [[nodiscard]] double observers(std::size_t receiver) const { return observers_[receiver]; }
  [[nodiscard]] double observed_dyads() const;
  // The sum of log y! over the listed edges.
  [[nodiscard]] double log_factorials() const { return log_factorials_; }

 private:
  struct Side {
    std::vector<std::size_t> offsets;
    std::vector<Tie> ties;
  };

  [[nodiscard]] Side index_by(Role role) const;

  std::size_t nodes_;
  std::vector<Edge> edges_;
  bool directed_;
  std::array<Side, 2> sides_;
  std::vector<double> observers_;
  double log_factorials_ = 0;
};

}  // namespace mlpcm

#endif
