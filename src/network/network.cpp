#include "network/network.h"

#include <numeric>
#include <utility>

#include "compute/special.h"

namespace mlpcm {

Network::Network(std::size_t nodes, std::vector<Edge> edges, bool directed)
    : nodes_(nodes),
      edges_(std::move(edges)),
      directed_(directed),
      sides_{index_by(Role::kSender), index_by(Role::kReceiver)},
      observers_(nodes, static_cast<double>(nodes) - 1) {
  for (const Edge& edge : edges_) {
    if (!edge.observed()) --observers_[edge.receiver];
    if (edge.count > 1) log_factorials_ += log_gamma(edge.count + 1);
  }
}

Network::Side Network::index_by(Role role) const {
  const bool sends = role == Role::kSender;
  Side side{std::vector<std::size_t>(nodes_ + 1), std::vector<Tie>(edges_.size())};
  for (const Edge& edge : edges_) ++side.offsets[(sends ? edge.sender : edge.receiver) + 1];
  std::partial_sum(side.offsets.begin(), side.offsets.end(), side.offsets.begin());
  std::vector<std::size_t> next = side.offsets;
  for (std::size_t at = 0; at < edges_.size(); ++at) {
    const Edge& edge = edges_[at];
    side.ties[next[sends ? edge.sender : edge.receiver]++] = {
        sends ? edge.receiver : edge.sender, static_cast<Index>(at), edge.observed()};
  }
  return side;
}

std::vector<Index> Network::neighbours(std::size_t node) const {
  std::vector<Index> found;
  for (const Role role : {Role::kSender, Role::kReceiver}) {
    for (const Tie& tie : ties(node, role)) {
      if (tie.observed) found.push_back(tie.partner);
    }
  }
  return found;
}

double Network::observed_dyads() const {
  return dyad_weight() * std::accumulate(observers_.begin(), observers_.end(), 0.0);
}

}  // namespace mlpcm
